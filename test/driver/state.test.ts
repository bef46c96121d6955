import { expect } from 'chai';
import { GL } from '../../model/enums/gl.js';
import { Bench, expectClose, run } from './support.js';

describe('point and line state', () => {
  // prettier-ignore
  const rows: [pname: string, initial: number[], setter: string, after: number[]][] = [
    ['POINT_SIZE', [1], 'glPointSize(1000.3)', [1000.3]],
    ['LINE_WIDTH', [1], 'glLineWidth(0.1)', [0.1]],
    ['POINT_SIZE_MIN', [0], 'glPointParameterf(GL_POINT_SIZE_MIN, 2.5)', [2.5]],
    ['POINT_SIZE_MAX', [255], 'glPointParameteriv(GL_POINT_SIZE_MAX, {9})', [9]],
    ['POINT_FADE_THRESHOLD_SIZE', [1], 'glPointParameteri(GL_POINT_FADE_THRESHOLD_SIZE, 0)', [0]],
    ['POINT_DISTANCE_ATTENUATION', [1, 0, 0], 'glPointParameterfvARB(GL_POINT_DISTANCE_ATTENUATION, {0, -1, 0.01})', [0, -1, 0.01]],
    ['LINE_STIPPLE_PATTERN', [0xffff], 'glLineStipple(1, 0x1f0f0)', [0xf0f0]],
    ['LINE_STIPPLE_REPEAT', [1], 'glLineStipple(300, 1)', [256]],
    ['SAMPLE_COVERAGE_VALUE', [1], 'glSampleCoverage(-2, GL_FALSE)', [0]],
    ['SAMPLE_COVERAGE_INVERT', [0], 'glSampleCoverage(0.5, GL_TRUE)', [1]],
    ['POINT_SMOOTH', [0], 'glEnable(GL_POINT_SMOOTH)', [1]],
    ['LINE_SMOOTH', [0], 'glEnable(GL_LINE_SMOOTH)', [1]],
    ['LINE_STIPPLE', [0], 'glEnable(GL_LINE_STIPPLE)', [1]],
    ['MULTISAMPLE', [1], 'glDisable(GL_MULTISAMPLE)', [0]],
  ];
  for (const [pname, initial, setter, after] of rows) {
    it(`${pname} starts as ${initial}, and is set by ${setter} except between Begin and End`, () => {
      const gl = run(`glBegin(GL_POINTS); ${setter}; glEnd();`);
      expect(gl.get(pname)).to.deep.equal(initial);
      expect(gl.run(setter).get(pname)).to.deep.equal(after);
      expect(gl.errors).to.deep.equal(['INVALID_OPERATION']);
    });
  }

  it('clamps the stipple factor from below and the coverage value from above', () => {
    const gl = run('glLineStipple(-3, 1); glSampleCoverage(7, GL_FALSE);');
    expect([gl.get('LINE_STIPPLE_REPEAT'), gl.get('SAMPLE_COVERAGE_VALUE')]).to.deep.equal([[1], [1]]);
  });

  it("answers the architecture's limits under their old and new names", () => {
    const expected = {
      ALIASED_POINT_SIZE_RANGE: [1, 255],
      SMOOTH_POINT_SIZE_RANGE: [0.5, 64],
      POINT_SIZE_RANGE: [0.5, 64],
      SMOOTH_POINT_SIZE_GRANULARITY: [0.125],
      POINT_SIZE_GRANULARITY: [0.125],
      ALIASED_LINE_WIDTH_RANGE: [1, 127],
      SMOOTH_LINE_WIDTH_RANGE: [0.25, 32],
      LINE_WIDTH_RANGE: [0.25, 32],
      SMOOTH_LINE_WIDTH_GRANULARITY: [0.0625],
      LINE_WIDTH_GRANULARITY: [0.0625],
      SUBPIXEL_BITS: [6],
    };
    for (const [pname, value] of Object.entries(expected)) expect(new Bench().get(pname), pname).to.deep.equal(value);
  });
});

describe('other state', () => {
  // prettier-ignore
  const rows: [pname: string, initial: number[], setter: string, after: number[], group: string][] = [
    ['POINT_SIZE', [1], 'glPointSize(2)', [2], 'POINT'],
    ['POINT_SPRITE', [0], 'glEnable(GL_POINT_SPRITE)', [1], 'POINT'],
    ['LINE_STIPPLE_REPEAT', [1], 'glLineStipple(3, 1)', [3], 'LINE'],
    ['LINE_SMOOTH', [0], 'glEnable(GL_LINE_SMOOTH)', [1], 'LINE'],
    ['SAMPLE_COVERAGE_VALUE', [1], 'glSampleMaskSGIS(0.5, 0)', [0.5], 'MULTISAMPLE'],
    ['VIEWPORT', [0, 0, 64, 48], 'glViewport(-1, 2, 99999, 4)', [-1, 2, 16384, 4], 'VIEWPORT'],
    ['DEPTH_RANGE', [0, 1], 'glDepthRange(2, 0.25)', [1, 0.25], 'VIEWPORT'],
    ['SCISSOR_BOX', [0, 0, 64, 48], 'glScissor(1, 2, 3, 4)', [1, 2, 3, 4], 'SCISSOR'],
    ['MATRIX_MODE', [GL.MODELVIEW], 'glMatrixMode(GL_TEXTURE)', [GL.TEXTURE], 'TRANSFORM'],
    ['CLIP_PLANE5', [0], 'glEnable(GL_CLIP_PLANE5)', [1], 'TRANSFORM'],
    ['SHADE_MODEL', [GL.SMOOTH], 'glShadeModel(GL_FLAT)', [GL.FLAT], 'LIGHTING'],
    ['LIGHT7', [0], 'glEnable(GL_LIGHT7)', [1], 'LIGHTING'],
    ['LIGHT_MODEL_AMBIENT', [0.2, 0.2, 0.2, 1], 'glLightModelfv(GL_LIGHT_MODEL_AMBIENT, {2, 0, 0, 1})', [2, 0, 0, 1], 'LIGHTING'],
    ['LIGHT_MODEL_TWO_SIDE', [0], 'glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 5)', [1], 'LIGHTING'],
    ['LIGHT_MODEL_LOCAL_VIEWER', [0], 'glLightModelf(GL_LIGHT_MODEL_LOCAL_VIEWER, 1)', [1], 'LIGHTING'],
    ['COLOR_MATERIAL_FACE', [GL.FRONT_AND_BACK], 'glColorMaterial(GL_BACK, GL_EMISSION)', [GL.BACK], 'LIGHTING'],
    ['POLYGON_MODE', [GL.FILL, GL.FILL], 'glPolygonMode(GL_BACK, GL_LINE)', [GL.FILL, GL.LINE], 'POLYGON'],
    ['CULL_FACE_MODE', [GL.BACK], 'glCullFace(GL_FRONT)', [GL.FRONT], 'POLYGON'],
    ['FRONT_FACE', [GL.CCW], 'glFrontFace(GL_CW)', [GL.CW], 'POLYGON'],
    ['POLYGON_OFFSET_UNITS', [0], 'glPolygonOffsetEXT(1, 0.5)', [2 ** 23], 'POLYGON'],
    ['FOG_MODE', [GL.EXP], 'glFogf(GL_FOG_MODE, GL_LINEAR)', [GL.LINEAR], 'FOG'],
    ['FOG_END', [1], 'glFogiv(GL_FOG_END, {-4})', [-4], 'FOG'],
    ['FOG_COLOR', [0, 0, 0, 0], 'glFogfv(GL_FOG_COLOR, {2, -1, 0.5, 1})', [1, 0, 0.5, 1], 'FOG'],
    ['FOG_COORD_SRC', [GL.FRAGMENT_DEPTH], 'glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD)', [GL.FOG_COORD], 'FOG'],
    ['ALPHA_TEST_REF', [0], 'glAlphaFunc(GL_LESS, 3)', [1], 'COLOR_BUFFER'],
    ['BLEND_DST_ALPHA', [GL.ZERO], 'glBlendFuncSeparate(GL_ONE, GL_ONE, GL_ONE, GL_DST_COLOR)', [GL.DST_COLOR], 'COLOR_BUFFER'],
    ['BLEND_SRC_ALPHA', [GL.ONE], 'glBlendFunc(GL_SRC_ALPHA_SATURATE, GL_ONE)', [GL.SRC_ALPHA_SATURATE], 'COLOR_BUFFER'],
    ['BLEND_EQUATION_ALPHA', [GL.FUNC_ADD], 'glBlendEquationEXT(GL_MAX)', [GL.MAX], 'COLOR_BUFFER'],
    ['BLEND_COLOR', [0, 0, 0, 0], 'glBlendColor(0.1, 2, 0, 1)', [0.1, 1, 0, 1], 'COLOR_BUFFER'],
    ['LOGIC_OP_MODE', [GL.COPY], 'glLogicOp(GL_XOR)', [GL.XOR], 'COLOR_BUFFER'],
    ['COLOR_WRITEMASK', [1, 1, 1, 1], 'glColorMask(0, 1, 0, 1)', [0, 1, 0, 1], 'COLOR_BUFFER'],
    ['DRAW_BUFFER', [GL.BACK], 'glDrawBuffer(GL_NONE)', [GL.NONE], 'COLOR_BUFFER'],
    ['COLOR_CLEAR_VALUE', [0, 0, 0, 0], 'glClearColor(1, 2, 0.5, -1)', [1, 1, 0.5, 0], 'COLOR_BUFFER'],
    ['DITHER', [1], 'glDisable(GL_DITHER)', [0], 'COLOR_BUFFER'],
    ['STENCIL_BACK_REF', [0], 'glStencilFunc(GL_LESS, 300, 1)', [255], 'STENCIL_BUFFER'],
    ['STENCIL_BACK_PASS_DEPTH_FAIL', [GL.KEEP], 'glStencilOpSeparate(GL_BACK, GL_ZERO, GL_INCR_WRAP, GL_ZERO)', [GL.INCR_WRAP], 'STENCIL_BUFFER'],
    ['STENCIL_WRITEMASK', [255], 'glStencilMask(3); glStencilMaskSeparate(GL_BACK, 7)', [3], 'STENCIL_BUFFER'],
    ['DEPTH_FUNC', [GL.LESS], 'glDepthFunc(GL_GEQUAL)', [GL.GEQUAL], 'DEPTH_BUFFER'],
    ['DEPTH_WRITEMASK', [1], 'glDepthMask(GL_FALSE)', [0], 'DEPTH_BUFFER'],
    ['DEPTH_CLEAR_VALUE', [1], 'glClearDepth(0.3)', [0.3], 'DEPTH_BUFFER'],
    ['CURRENT_COLOR', [1, 1, 1, 1], 'glColor3f(0.1, 2, 0)', [0.1, 2, 0, 1], 'CURRENT'],
    ['CURRENT_NORMAL', [0, 0, 1], 'glNormal3f(1, 2, 3)', [1, 2, 3], 'CURRENT'],
    ['LIST_BASE', [0], 'glListBase(7)', [7], 'LIST'],
    ['MAP1_GRID_DOMAIN', [0, 1], 'glMapGrid1f(4, 2, 3)', [2, 3], 'EVAL'],
    ['TEXTURE_2D', [0], 'glEnable(GL_TEXTURE_2D)', [1], 'TEXTURE'],
    ['TEXTURE_BINDING_2D', [0], 'glBindTexture(GL_TEXTURE_2D, 4)', [4], 'TEXTURE'],
  ];
  for (const [pname, initial, setter, after, group] of rows) {
    it(`${pname} is set, and restored by ${group}_BIT`, () => {
      const gl = run(`glPushAttrib(GL_${group}_BIT); glPushAttrib(~(GL_${group}_BIT | GL_ENABLE_BIT));`);
      expect(gl.get(pname)).to.deep.equal(initial);
      expect(gl.run(setter).get(pname)).to.deep.equal(after);
      expect(gl.run('glPopAttrib()').get(pname), 'the other groups').to.deep.equal(after);
      expect(gl.run('glPopAttrib()').get(pname)).to.deep.equal(initial);
      expect(gl.errors).to.deep.equal([]);
    });
  }

  it('restores every capability, and nothing else, with ENABLE_BIT', () => {
    const names = ['BLEND', 'LIGHTING', 'LIGHT2', 'CLIP_PLANE0', 'TEXTURE_2D', 'AUTO_NORMAL'];
    const gl = run(`glPushAttrib(GL_ENABLE_BIT); ${names.map((name) => `glEnable(GL_${name});`).join('')}`);
    gl.run('glPointSize(2); glPopAttrib();');
    expect([...names, 'POINT_SIZE'].map((name) => gl.get(name)![0])).to.deep.equal([0, 0, 0, 0, 0, 0, 2]);
  });
});

describe('errors', () => {
  const cases: Record<string, string[]> = {
    INVALID_VALUE: [
      ...['0', '-1', 'NAN'].flatMap((size) => [`glPointSize(${size})`, `glLineWidth(${size})`]),
      ...['SIZE_MIN', 'SIZE_MAX', 'FADE_THRESHOLD_SIZE'].map((name) => `glPointParameterf(GL_POINT_${name}, -0.5)`),
      'glViewport(0, 0, -1, 1)',
      'glScissor(0, 0, 1, -1)',
      'glOrtho(1, 1, 0, 1, 0, 1)',
      'glFrustum(0, 1, 0, 1, 0, 1)',
      'glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91)',
      'glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, -1)',
      'glMaterialf(GL_FRONT, GL_SHININESS, 129)',
      'glFogf(GL_FOG_DENSITY, -1)',
      'glClear(1)',
    ],
    INVALID_ENUM: [
      'glPointParameterf(GL_POINT_DISTANCE_ATTENUATION, 2)',
      'glPointParameteri(GL_POINT_SIZE, 2)',
      'glEnable(0x1234)',
      'glEnable(0x9999)',
      'glDisable(GL_POINT_SIZE)',
      'glEnable(GL_VERTEX_ARRAY_SIZE)',
      'glBegin(99)',
      'glBlendFunc(GL_SRC_ALPHA, GL_SRC_ALPHA_SATURATE)',
      'glStencilOp(GL_ZERO, GL_ZERO, GL_LESS)',
      'glPolygonMode(GL_FRONT, GL_LINES)',
      'glLightf(GL_LIGHT0, GL_POSITION, 1)',
      'glLightf(GL_LIGHT0 + 8, GL_SPOT_CUTOFF, 1)',
      'glMaterialf(GL_FRONT, GL_DIFFUSE, 1)',
    ],
    INVALID_OPERATION: ['glEnd()', 'glEndList()', 'glDrawBuffer(GL_AUX0)'],
    STACK_UNDERFLOW: ['glPopMatrix()', 'glPopAttrib()', 'glPopClientAttrib()'],
  };
  const stateAfter = (script: string) => {
    const { raster, geometry } = run(`${script}; glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();`).draws[0];
    return { raster, geometry };
  };
  for (const [error, calls] of Object.entries(cases)) {
    for (const call of calls) {
      it(`${call} raises ${error} and changes nothing`, () => {
        expect(run(call).errors).to.deep.equal([error]);
        expect(stateAfter(call)).to.deep.equal(stateAfter('glFlush()'));
      });
    }
  }

  it('overflows each stack at its stated depth', () => {
    expect(run('glPushMatrix();'.repeat(32)).errors).to.deep.equal(['STACK_OVERFLOW']);
    expect(run('glPushAttrib(0);'.repeat(17)).errors).to.deep.equal(['STACK_OVERFLOW']);
    expect(run('glPushClientAttrib(0);'.repeat(17)).errors).to.deep.equal(['STACK_OVERFLOW']);
  });

  it('logs every error with its place, and keeps the first for glGetError', () => {
    const gl = run('glPointSize(0);\nglEnable(1);');
    expect(gl.driver.log.glErrors).to.deep.equal([
      { error: 'GL_INVALID_VALUE', call: 'glPointSize', at: 't.gl:1' },
      { error: 'GL_INVALID_ENUM', call: 'glEnable', at: 't.gl:2' },
    ]);
    expect([gl.ask('glGetError()'), gl.ask('glGetError()')]).to.deep.equal([[GL.INVALID_VALUE], [GL.NO_ERROR]]);
  });

  it('keeps 10,000 errors and queries, and counts the rest', () => {
    const { log } = run('glPointSize(0); glGetError();'.repeat(10_005)).driver;
    expect([log.glErrors.length, log.queries.length]).to.deep.equal([10_000, 10_000]);
    expect([log.glErrorCount, log.queryCount]).to.deep.equal([10_005, 10_005]);
  });
});

describe('queries', () => {
  it('logs the call, the parameter, the answer and the place', () => {
    expect(run('glPointSize(3);\nglGetDoublev(GL_POINT_SIZE, &size);').driver.log.queries).to.deep.equal([
      { call: 'glGetDoublev', value: [3], parameter: 'GL_POINT_SIZE', at: 't.gl:2' },
    ]);
  });

  it('rounds to the nearest integer, and is false only for 0', () => {
    const gl = run('glPointSize(2.6); glLineWidth(0.4);');
    expect(gl.ask('glGetIntegerv(GL_POINT_SIZE)')).to.deep.equal([3]);
    expect(gl.ask('glGetIntegerv(GL_LINE_WIDTH)')).to.deep.equal([0]);
    expect(gl.ask('glGetBooleanv(GL_LINE_WIDTH)')).to.deep.equal([1]);
    expect(gl.ask('glGetBooleanv(GL_POINT_DISTANCE_ATTENUATION)')).to.deep.equal([1, 0, 0]);
    expect(gl.ask('glPointSize(1e20); glGetIntegerv(GL_POINT_SIZE)')).to.deep.equal([2 ** 31 - 1]);
  });

  it('scales colours to the whole range of integers', () => {
    const answer = run('glColor4f(1, -1, 0, 0.5)').ask('glGetIntegerv(GL_CURRENT_COLOR)');
    expect(answer).to.deep.equal([2 ** 31 - 1, -(2 ** 31), 0, 2 ** 30 - 1]);
  });

  it('fails between Begin and End, where what returns a value returns 0', () => {
    const gl = run('glPointSize(0); glBegin(GL_POINTS);');
    expect(gl.get('POINT_SIZE')).to.equal(undefined);
    expect([gl.ask('glIsEnabled(GL_MULTISAMPLE)'), gl.ask('glGetError()')]).to.deep.equal([[0], [0]]);
    expect(gl.errors).to.deep.equal(['INVALID_VALUE', ...Array(3).fill('INVALID_OPERATION')]);
    expect(gl.ask('glEnd(); glGetError()')).to.deep.equal([GL.INVALID_VALUE]);
  });

  it('tells a name that is not state from state that is not modelled', () => {
    const gl = new Bench();
    expect([gl.get('ACCUM_CLEAR_VALUE'), gl.get('MAX_PATCH_VERTICES'), gl.errors]).to.deep.equal([[], [], []]);
    gl.run('glGetFloatv(GL_LINES); glGetFloatv(0x9999); glIsEnabled(GL_POINT_SIZE);');
    expect(gl.errors).to.deep.equal(Array(3).fill('INVALID_ENUM'));
  });

  it('never repeats the answer that a capture holds', () => {
    expect(new Bench().replay('glGetFloatv', [GL.POINT_SIZE, [9]]).driver.result).to.deep.equal([1]);
    expect(new Bench().replay('glGetError', [], GL.INVALID_ENUM).driver.result).to.deep.equal([0]);
  });
});

describe('matrices', () => {
  /** Where the modelview matrix of a script takes a point. */
  function moved(script: string, point: number[]): number[] {
    const m = run(script).get('MODELVIEW_MATRIX')!;
    return [0, 1, 2, 3].map((row) => point.reduce((sum, value, column) => sum + m[4 * column + row] * value, 0));
  }
  const SHEAR = '{1, 2, 0, 0,  0, 1, 0, 0,  0, 0, 1, 0,  0, 0, 0, 1}';

  // prettier-ignore
  const cases: [script: string, from: number[], to: number[]][] = [
    ['glTranslatef(1, 2, 3); glScaled(2, 3, 4)', [1, 1, 1, 1], [3, 5, 7, 1]],
    ['glRotatef(120, 2, 2, 2)', [1, 2, 3, 1], [3, 1, 2, 1]],
    ['glRotatef(30, 0, 0, 0)', [1, 2, 3, 1], [1, 2, 3, 1]],
    ['glOrtho(2, 6, 1, 3, 1, 5)', [6, 1, -5, 1], [1, -1, 1, 1]],
    ['gluOrtho2D(0, 8, 0, 4)', [2, 3, 0.5, 1], [-0.5, 0.5, -0.5, 1]],
    ['glFrustum(0, 2, -1, 3, 2, 6)', [6, -3, -6, 1], [6, -6, 6, 6]],
    ['gluPerspective(90, 2, 1, 3)', [2, 1, -1, 1], [1, 1, -1, 1]],
    ['gluLookAt(5, 0, 0,  0, 0, 0,  1, 0, 2)', [0, 1, 2, 1], [1, 2, -5, 1]],
    [`glScalef(9, 9, 9); glLoadMatrixf(${SHEAR})`, [1, 1, 0, 1], [1, 3, 0, 1]],
    [`glLoadTransposeMatrixd(${SHEAR})`, [1, 1, 0, 1], [3, 1, 0, 1]],
    [`glScalef(2, 1, 1); glMultTransposeMatrixfARB(${SHEAR})`, [1, 1, 0, 1], [6, 1, 0, 1]],
    ['glScalef(2, 2, 2); glPushMatrix(); glLoadIdentity(); glPopMatrix()', [1, 0, 0, 1], [2, 0, 0, 1]],
    ['glMatrixMode(GL_TEXTURE); glScalef(2, 2, 2)', [1, 0, 0, 1], [1, 0, 0, 1]],
  ];
  for (const [script, from, to] of cases) {
    it(`${script} takes (${from}) to (${to})`, () => expectClose(moved(script, from), to, 1e-12));
  }

  it('makes quarter turns exactly', () => {
    expect(moved('glRotated(450, 0, 0, 1)', [1, 0, 0, 1])).to.deep.equal([0, 1, 0, 1]);
  });

  it('keeps a clip plane in eye coordinates', () => {
    // The plane x ≥ 1 is doubled to x ≥ 2, turned to y ≥ 2, and moved to y ≥ 7.
    const gl = run('glTranslatef(3, 5, 0); glRotatef(90, 0, 0, 1); glScalef(2, 2, 2);');
    gl.run('glClipPlane(GL_CLIP_PLANE2, {1, 0, 0, -1}); glLoadIdentity();');
    expectClose(gl.ask('glGetClipPlane(GL_CLIP_PLANE2)'), [0, 0.5, 0, -3.5]);
  });
});
