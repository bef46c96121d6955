import { expect } from 'chai';
import { Attribute } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { initialGeometryState, initialRasterState } from '../../driver/initialState.js';
import { CAPABILITIES, POINT, SURFACE, expectClose, run } from './support.js';

describe('immediate mode', () => {
  it('sends one draw for a Begin and End, with the initial state', () => {
    const gl = run(
      '\nglBegin(GL_LINE_STRIP);\nglVertex2i(1.9, 2); glVertex3dv({3, 4, 5}); glVertex4s(6, 7, 8, 9); glEnd();',
    );
    const [draw] = gl.draws;
    expect(gl.pieces).to.equal('[3]');
    expect(gl.positions.flat()).to.deep.equal([1, 2, 0, 1, 3, 4, 5, 1, 6, 7, 8, 9]);
    expect([draw.mode, draw.call.name, draw.call.at]).to.deep.equal([GL.LINE_STRIP, 'glBegin', 't.gl:2']);
    expect(draw.raster).to.deep.equal(initialRasterState(CAPABILITIES, SURFACE));
    expect(draw.geometry).to.deep.equal(initialGeometryState(SURFACE));
  });

  // prettier-ignore
  const attributes: [call: string, attribute: Attribute, value: number[]][] = [
    ['glColor4f(0, 0, 0, 0); glColor3f(2, -1, 0.5)', Attribute.Color, [2, -1, 0.5, 1]],
    ['glColor4ubv({255, 0, 51, 102})', Attribute.Color, [1, 0, 0.2, 0.4]],
    ['glColor3b(127, -128, 0)', Attribute.Color, [1, -1, 1 / 255, 1]],
    ['glColor3us(65535, 13107, 0)', Attribute.Color, [1, 0.2, 0, 1]],
    ['glColor3sv({32767, -32768, 0})', Attribute.Color, [1, -1, 1 / 65535, 1]],
    ['glColor4ui(4294967295, 858993459, 0, 0)', Attribute.Color, [1, 0.2, 0, 0]],
    ['glColor3i(2147483647, -2147483648, 1)', Attribute.Color, [1, -1, 0, 1]],
    ['glNormal3bv({127, -128, 25})', Attribute.Normal, [1, -1, 0.2]],
    ['glSecondaryColor3ubEXT(255, 51, 0)', Attribute.SecondaryColor, [1, 0.2, 0]],
    ['glFogCoorddv({7})', Attribute.FogCoord, [7]],
    ['glEdgeFlag(GL_FALSE)', Attribute.EdgeFlag, [0]],
  ];
  for (const [call, attribute, value] of attributes) {
    it(`${call} gives (${value})`, () => {
      expectClose(run(`${call}; ${POINT}`).attribute(attribute, value.length)[0], value);
    });
  }

  it('takes generic attribute 0 as the position', () => {
    const gl = run(`glBegin(GL_POINTS); glVertexAttrib1fARB(0, 3); glVertexAttrib2f(1, 5, 5);
      glVertexAttrib4Nub(0, 255, 0, 0, 255); glVertexAttrib4ubv(0, {255, 0, 0, 2}); glEnd();`);
    expect(gl.positions.flat()).to.deep.equal([3, 0, 0, 1, 1, 0, 0, 1, 255, 0, 0, 2]);
  });

  it('ignores vertices outside Begin and End, and a second Begin', () => {
    const gl = run('glVertex2f(9, 9); glBegin(GL_POINTS); glBegin(GL_LINES); glVertex2f(1, 1); glEnd();');
    expect([gl.xs, gl.draws[0].mode, gl.errors]).to.deep.equal([[1], GL.POINTS, ['INVALID_OPERATION']]);
  });

  it('draws a rectangle as a polygon', () => {
    const gl = run('glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); glRectiv({1, 2}, {3, 4});');
    expect(gl.draws[0].mode).to.equal(GL.POLYGON);
    expect(gl.positions.flatMap(([x, y]) => [x, y])).to.deep.equal([1, 2, 3, 2, 3, 4, 1, 4]);
  });

  it('splits a long draw into pieces, and never overwrites what it has sent', () => {
    const xs = Array.from({ length: 5000 }, (_, index) => index);
    const gl = run(`${POINT} glBegin(GL_LINE_STRIP); ${xs.map((x) => `glVertex2f(${x}, 0);`).join('')} glEnd();`);
    expect(gl.pieces).to.equal('[1] [2048 2048 904]');
    expect(gl.xs).to.deep.equal([0, ...xs]);
    expect(gl.draws[3].call).to.equal(gl.draws[1].call);
  });
});

describe('the state that draws carry', () => {
  it('is the same object until a value differs, and says when it was written', () => {
    const steps = ['', '', 'glPointSize(1);', 'glPointSize(2); glClear(GL_COLOR_BUFFER_BIT); glPointSize(1);'];
    const { draws } = run([...steps, 'glScissor(0, 0, 64, 48);', 'glPointSize(2);'].join(POINT) + POINT);
    expect(draws.map(({ raster }) => raster === draws[0].raster)).to.deep.equal([true, true, true, true, true, false]);
    expect(draws.map(({ rasterWritten }) => rasterWritten)).to.deep.equal([false, false, true, true, true, true]);
    expect(draws[5].geometry).to.equal(draws[0].geometry);
  });

  it('does not change once sent', () => {
    const { draws } = run(`glTranslatef(1, 0, 0); ${POINT} glTranslatef(1, 0, 0); glLineWidth(5);
      glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 9); ${POINT} glTranslatef(1, 0, 0);`);
    const seen = draws.map(({ geometry, raster }) => [
      geometry.modelview[12],
      geometry.lights[0].spotCutoff,
      raster.lineWidth,
    ]);
    expect(seen.flat()).to.deep.equal([1, 180, 1, 2, 9, 5]);
  });
});

describe('lighting', () => {
  it('keeps positions and spot directions in eye coordinates', () => {
    const gl = run(`glTranslatef(1, 2, 3); glScalef(2, 2, 2); glLightfv(GL_LIGHT1, GL_POSITION, {1, 0, 0, 1});
      glLightiv(GL_LIGHT1, GL_SPOT_DIRECTION, {0, 1, 0}); glLightiv(GL_LIGHT1, GL_AMBIENT, {2147483647, 0, 0, 0});`);
    expect(gl.ask('glGetLightfv(GL_LIGHT1, GL_POSITION)')).to.deep.equal([3, 2, 3, 1]);
    expect(gl.ask('glGetLightiv(GL_LIGHT1, GL_SPOT_DIRECTION)')).to.deep.equal([0, 2, 0]);
    expectClose(gl.ask('glGetLightfv(GL_LIGHT1, GL_AMBIENT)'), [1, 0, 0, 0]);
    expect(gl.ask('glGetLightfv(GL_LIGHT1, GL_DIFFUSE)')).to.deep.equal([0, 0, 0, 1]);
    expect(gl.ask('glGetLightfv(GL_LIGHT0, GL_DIFFUSE)')).to.deep.equal([1, 1, 1, 1]);
  });

  const shine = (value: number): string => `glMaterialf(GL_FRONT, GL_SHININESS, ${value});`;
  const body = `glBegin(GL_LINE_STRIP); ${shine(1)} glVertex2f(0, 0); ${shine(1)} glVertex2f(1, 0); ${shine(2)}
    glVertex2f(2, 0); ${shine(3)} glEnd();`;
  for (const [how, script] of [
    ['directly', body],
    ['from a list', `glNewList(1, GL_COMPILE); ${body} glEndList(); glCallList(1);`],
  ]) {
    it(`splits a draw where its material changes, ${how}`, () => {
      const gl = run(script);
      expect(gl.pieces).to.equal('[2 1]');
      expect(gl.draws.map(({ geometry }) => geometry.frontMaterial.shininess)).to.deep.equal([1, 2]);
      expect(gl.ask('glGetMaterialfv(GL_FRONT, GL_SHININESS)')).to.deep.equal([3]);
      expect(gl.ask('glGetMaterialfv(GL_BACK, GL_SHININESS)')).to.deep.equal([0]);
    });
  }

  it('leaves the current colour in the material when tracking stops, moves or is queried', () => {
    const gl = run('glEnable(GL_COLOR_MATERIAL); glColor3f(1, 0, 0);');
    expect(gl.ask('glGetMaterialfv(GL_BACK, GL_AMBIENT)')).to.deep.equal([1, 0, 0, 1]);
    gl.run('glColor3f(0, 1, 0); glColorMaterial(GL_FRONT, GL_EMISSION); glColor3f(0, 0, 1);');
    const { geometry } = gl.run(`glDisable(GL_COLOR_MATERIAL); glColor3f(1, 1, 1); ${POINT}`).draws[0];
    expect(geometry.frontMaterial.diffuse).to.deep.equal([0, 1, 0, 1]);
    expect(geometry.frontMaterial.emission).to.deep.equal([0, 0, 1, 1]);
    expect(geometry.backMaterial.emission).to.deep.equal([0, 0, 0, 1]);
  });

  it('does so too when glPopAttrib stops the tracking', () => {
    const gl = run('glPushAttrib(GL_ENABLE_BIT); glEnable(GL_COLOR_MATERIAL); glColor3f(1, 0, 0); glPopAttrib();');
    expect(gl.ask('glColor3f(0, 0, 0); glGetMaterialfv(GL_FRONT, GL_DIFFUSE)')).to.deep.equal([1, 0, 0, 1]);
  });
});

describe('clears and frames', () => {
  const kinds = (script: string): string => {
    const gl = run(script);
    gl.driver.finish();
    return gl.commands.map(({ kind }) => kind).join(' ');
  };

  it('gives a clear the values of the buffers that it names', () => {
    const gl = run(`glClearColor(1, 0, 0, 1); glClearStencil(0x1ff); glEnable(GL_SCISSOR_TEST);
      glClear(GL_COLOR_BUFFER_BIT | GL_STENCIL_BUFFER_BIT); glClear(GL_ACCUM_BUFFER_BIT);`);
    expect(gl.commands).to.have.lengthOf(1);
    expect(gl.commands[0]).to.deep.include({ color: [1, 0, 0, 1], depth: undefined, stencil: 0xff });
    expect(gl.commands[0]).to.have.nested.property('raster.scissorTest', true);
  });

  it('ends a last frame only if something was drawn or cleared after the last swap', () => {
    expect(kinds('glPointSize(2);')).to.equal('');
    expect(kinds(`${POINT} glXSwapBuffers(0, 0); glFlush();`)).to.equal('draw frameEnd');
    expect(kinds('eglSwapBuffers(0, 0); glClear(GL_DEPTH_BUFFER_BIT);')).to.equal('frameEnd clear frameEnd');
    expect(kinds('glRectf(0, 0, 1, 1);')).to.equal('draw frameEnd');
  });

  it('closes an open draw at the end, and at a swap', () => {
    expect(kinds('glBegin(GL_POINTS); glVertex2f(0, 0);')).to.equal('draw frameEnd');
    const gl = run('glBegin(GL_POINTS); glVertex2f(0, 0); wglSwapBuffers(0);');
    expect([gl.pieces, gl.commands[1].kind, gl.errors]).to.deep.equal(['[1]', 'frameEnd', ['INVALID_OPERATION']]);
  });
});

describe('evaluators', () => {
  const CURVE = 'glMap1f(GL_MAP1_VERTEX_3, 0, 2, 4, 3, {0,0,0,9, 2,4,0,9, 4,0,0}); glEnable(GL_MAP1_VERTEX_3);';
  /** The plane (2u, 4v, 2u). */
  const PATCH = `glMap2d(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, {0,0,0, 2,0,2, 0,4,0, 2,4,2});
    glEnable(GL_MAP2_VERTEX_3); glMapGrid2f(2, 0, 1, 1, 0, 1);`;

  it('walks a Bézier curve over its grid', () => {
    const gl = run(`${CURVE} glMapGrid1f(4, 0, 2); glEvalMesh1(GL_LINE, 0, 4);`);
    expect(gl.draws[0].mode).to.equal(GL.LINE_STRIP);
    expect(gl.positions.flatMap(([x, y]) => [x, y])).to.deep.equal([0, 0, 1, 1.5, 2, 2, 3, 1.5, 4, 0]);
  });

  it('evaluates colours without changing the current one', () => {
    const gl = run(`${CURVE} glMap1f(GL_MAP1_COLOR_4, 0, 1, 4, 2, {0,0,0,1, 1,0,0,1}); glEnable(GL_MAP1_COLOR_4);
      glBegin(GL_POINTS); glEvalCoord1f(0.25); glVertex2f(0, 0); glEnd();`);
    expect(gl.reds).to.deep.equal([0.25, 1]);
  });

  it('draws a mesh as rows and columns, as points, or as strips of quads', () => {
    const lines = run(`${PATCH} glEvalMesh2(GL_LINE, 0, 2, 0, 1);`);
    expect([lines.pieces, lines.xs]).to.deep.equal(['[3] [3] [2] [2] [2]', [0, 1, 2, 0, 1, 2, 0, 0, 1, 1, 2, 2]]);
    expect(run(`${PATCH} glEvalMesh2(GL_POINT, 0, 2, 0, 1);`).pieces).to.equal('[6]');
    const quads = run(`${PATCH} glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); glEvalMesh2(GL_FILL, 0, 2, 0, 1);`);
    expect([quads.draws[0].mode, quads.positions.map(([, y]) => y)]).to.deep.equal([GL.QUAD_STRIP, [0, 4, 0, 4, 0, 4]]);
  });

  it('works out normals, also of rational surfaces', () => {
    const normal = (patch: string): number[] =>
      run(`${patch} glEnable(GL_AUTO_NORMAL); glBegin(GL_POINTS); glEvalCoord2f(0.3, 0.6); glEnd();`).attribute(
        Attribute.Normal,
        3,
      )[0];
    // The same plane, with weights of 1, 2, 3 and 4 at its corners.
    const rational = `glMap2d(GL_MAP2_VERTEX_4, 0, 1, 4, 2, 0, 1, 8, 2, {0,0,0,1, 4,0,4,2, 0,12,0,3, 8,16,8,4});
      glEnable(GL_MAP2_VERTEX_4);`;
    expectClose(normal(PATCH), [-Math.SQRT1_2, 0, Math.SQRT1_2]);
    expectClose(normal(rational), [-Math.SQRT1_2, 0, Math.SQRT1_2]);
  });

  it('draws nothing without a map of positions, and rejects bad maps', () => {
    const gl = run(
      'glEvalMesh1(GL_LINE, 0, 4); glMap1f(GL_MAP1_VERTEX_3, 0, 1, 2, 1, {0, 0, 0}); glMapGrid1f(0, 0, 1);',
    );
    expect([gl.pieces, gl.errors]).to.deep.equal(['', ['INVALID_VALUE', 'INVALID_VALUE']]);
  });
});
