import { expect } from 'chai';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { needCapture } from '../support/needs.js';
import { Bench, POINT, TRIANGLE, expectRefusal, run } from './support.js';

const LINE = 'glBegin(GL_LINES); glVertex2f(0, 0); glVertex2f(1, 0); glEnd();';
const ARRAY = 'glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, {0, 0});';

describe('what is not modelled', () => {
  const leftOut = [
    ['tessellation', TRIANGLE.replace('GL_TRIANGLES', 'GL_PATCHES')],
    ['indirect draws', 'glDrawArraysIndirect(GL_POINTS, 0)'],
    ['program pipelines', `glBindProgramPipeline(1); ${ARRAY} glDrawArrays(GL_POINTS, 0, 1)`],
  ];
  for (const [what, script] of leftOut) {
    it(`leaves out ${what}: ${script.slice(0, 50)}`, () => {
      const gl = run(script);
      expect([gl.pieces, gl.unmodelled, gl.errors]).to.deep.equal(['', { [what]: 1 }, []]);
      expect(gl.driver.log.draws).to.deep.equal({ total: 1, leftOut: 1, approximated: 0 });
    });
  }

  const approximated = [
    ['assembly programs', `glEnable(GL_FRAGMENT_PROGRAM_ARB); ${POINT}`],
    ['smooth polygons', `glEnable(GL_POLYGON_SMOOTH); glEnable(GL_BLEND); ${TRIANGLE}`],
    ['colour index', 'glBegin(GL_POINTS); glIndexi(3); glVertex2f(0, 0); glEnd();'],
    ['depth clamp', `glEnable(GL_DEPTH_CLAMP); ${POINT}`],
    ['clip planes 6 and 7', `glEnable(0x3006); glEnable(0x3007); ${POINT}`],
  ];
  for (const [what, script] of approximated) {
    it(`draws without ${what}: ${script.slice(0, 50)}`, () => {
      const gl = run(script);
      expect([gl.draws[0].approximated, gl.unmodelled, gl.errors]).to.deep.equal([true, { [what]: 1 }, []]);
      expect(gl.driver.log.draws).to.deep.equal({ total: 1, leftOut: 0, approximated: 1 });
    });
  }

  it('lets a capture set the clip planes that drivers have beyond six, but not a script', () => {
    const script = 'glClipPlane(0x3007, {1, 0, 0, 0});';
    expect(new Bench().run(script, { recorded: true }).errors).to.deep.equal([]);
    expect(run(script).errors).to.deep.equal(['INVALID_ENUM']);
  });

  it('counts the draw calls of extensions in the share that is left out', () => {
    const script = 'glMultiModeDrawArraysIBM({0}, {0}, {1}, 1, 4); glDrawElementArrayAPPLE(GL_POINTS, 0, 1);';
    const { draws } = new Bench().run(script, { recorded: true }).driver.log;
    expect(draws).to.deep.equal({ total: 2, leftOut: 2, approximated: 0 });
  });

  const harmless: [why: string, script: string, draws: number][] = [
    ['a texture with no image', `glEnable(GL_TEXTURE_2D); ${POINT}`, 1],
    ['the first-vertex convention under smooth shading', `glProvokingVertex(GL_FIRST_VERTEX_CONVENTION); ${LINE}`, 1],
    ['point sprites on lines', `glEnable(GL_POINT_SPRITE); ${LINE}`, 1],
    ['an index beside a colour', `glColor3f(1, 0, 0); glIndexi(1); ${POINT}`, 1],
    ['a framebuffer that is only read', `glBindFramebuffer(GL_READ_FRAMEBUFFER, 1); ${POINT}`, 1],
    ['smooth polygons without blending', `glEnable(GL_POLYGON_SMOOTH); ${TRIANGLE}`, 1],
    ['polygons that are all culled', `glEnable(GL_CULL_FACE); glCullFace(GL_FRONT_AND_BACK); ${TRIANGLE}`, 0],
    ['a polygon with two vertices', LINE.replace('GL_LINES', 'GL_POLYGON'), 1],
    ['selection', `glRenderMode(GL_SELECT); glInitNames(); ${POINT} ${TRIANGLE} glClear(GL_COLOR_BUFFER_BIT);`, 0],
    ['blank bitmaps', 'glRasterPos2i(0, 0); glBitmap(0, 0, 0, 0, 5, 0, NULL); glBitmap(8, 1, 0, 0, 8, 0, {0});', 0],
    ['a list that is never called', `glNewList(1, GL_COMPILE); ${TRIANGLE} glClipControl(0, 0); glEndList();`, 0],
    [
      'calls with no effect',
      'glHint(GL_FOG_HINT, GL_NICEST); glFinish(); glEnable(GL_POLYGON_STIPPLE); eglWaitGL();',
      0,
    ],
    ['texture coordinates', POINT.replace('glV', 'glTexCoord2f(0, 0); glMultiTexCoord1fARB(GL_TEXTURE1, 0); glV'), 1],
  ];
  for (const [why, script, draws] of harmless) {
    it(`reports nothing for ${why}`, () => {
      const gl = run(script);
      expect([gl.commands.length, gl.unmodelled, gl.errors]).to.deep.equal([draws, {}, []]);
    });
  }

  it('counts each draw, from the place of the first', () => {
    const gl = run(`glEnable(GL_DEPTH_CLAMP);\n${POINT}\n${POINT}`);
    expect(gl.driver.log.unmodelled).to.deep.include({ what: 'depth clamp', count: 2, at: 't.gl:2' });
    expect(gl.driver.log.draws).to.deep.equal({ total: 2, leftOut: 0, approximated: 2 });
  });

  it('counts what is not a draw without changing the share of draws', () => {
    const gl = run(`glAccum(GL_LOAD, 1); glAccum(GL_RETURN, 1); glClipControl(0, 0);`);
    expect(gl.unmodelled).to.deep.equal({ 'accumulation buffer': 1, glClipControl: 1 });
    expect([gl.commands, gl.driver.log.draws.total]).to.deep.equal([[], 0]);
  });

  it("counts a capture's extensions, by value or by name, instead of raising errors", () => {
    const gl = new Bench().replay('glFancyNV', []).replay('glGetFancyNV', []).replay('glEnable', [0x8522]);
    gl.replay('glDisable', [0x8522]).replay('glFogi', ['GL_FOG_DISTANCE_MODE_NV', 'GL_EYE_RADIAL_NV']);
    const expected = { glFancyNV: 1, 'glEnable with 0x8522': 1, 'glFogi with GL_FOG_DISTANCE_MODE_NV': 1 };
    expect([gl.unmodelled, gl.errors]).to.deep.equal([expected, []]);
  });
});

describe("a script's mistakes", () => {
  const mistakes = [
    ['\nglPointSze(2)', 't.gl:2: glPointSze is not a GL call. Did you mean glPointSize?'],
    ['glXSwapBufers(0, 0)', 'Did you mean glXSwapBuffers?'],
    ['glVertex5f(0, 0, 0, 0, 0)', 'glVertex5f is not a GL call.'],
    ['glVertex3f(1, 2)', 't.gl:1: glVertex3f takes 3 arguments (x, y, z), but was given 2.'],
    ['glEnd(1)', 'glEnd takes no arguments, but was given 1.'],
    ['glPointSize({1})', 'takes (size), where size is a number, but was given a list of 1 number.'],
    ['glColor4fv({1, 1, 1})', 'where v is a list of 4 numbers in braces, but was given a list of 3 numbers.'],
    ['glLightfv(GL_LIGHT0, GL_POSITION, {1, 1})', 'glLightfv takes 4 numbers for GL_POSITION, but was given 2.'],
    ['glMaterialfv(GL_FRONT, GL_DIFFUSE, {1})', 'glMaterialfv takes 4 numbers for GL_DIFFUSE, but was given 1.'],
    ['glCallLists(2, GL_INT, {1})', 'asks for 2 lists, but its array holds 1.'],
    ['glGenLists(2000000000)', 'more than the limit of 2097152 display lists'],
    ['glEnable(GL_MAP2_VERTEX_3); glEvalMesh2(GL_LINE, 0, 99999, 0, 99999)', 'more than the limit'],
  ];
  for (const [script, message] of mistakes) it(`refuses ${script.trim()}`, () => expectRefusal(script, message));
});

describe('real captures', () => {
  const demos = ['boing', 'crackberg', 'dangerball', 'gears', 'geodesic', 'lament', 'spheremonics'];
  const names = [...demos.map((demo) => `${demo}-wire`), 'cubicgrid', 'gravitywell', 'piglit-linestipple'];
  for (const name of [...names, 'formats/partly-filled']) {
    it(`${name} raises no error, and lacks nothing`, async function () {
      const workload = await openWorkloadFile(needCapture(this, `${name}.trace`));
      const gl = new Bench();
      for await (const calls of workload.calls(() => {})) for (const call of calls) gl.driver.execute(call);
      expect(gl.draws).not.to.have.lengthOf(0);
      expect([gl.errors, Object.keys(gl.unmodelled)]).to.deep.equal([[], []]);
    });
  }
});
