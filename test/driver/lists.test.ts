import { expect } from 'chai';
import fc from 'fast-check';
import { Attribute } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { Bench, POINT, expectRefusal, run } from './support.js';

const list = (name: number, body: string): string => `glNewList(${name}, GL_COMPILE); ${body} glEndList();`;
const pointAt = (x: number): string => `glBegin(GL_POINTS); glVertex2f(${x}, 0); glEnd();`;

describe('display lists', () => {
  it('change nothing until they are called, and then share their vertices between calls', () => {
    const gl = run(list(1, `glPointSize(3); glColor3f(0, 0, 0); ${POINT}`));
    expect([gl.pieces, gl.get('POINT_SIZE'), gl.get('CURRENT_COLOR')]).to.deep.equal(['', [1], [1, 1, 1, 1]]);
    gl.run('glCallList(1); glCallList(1);');
    expect([gl.pieces, gl.get('POINT_SIZE'), gl.get('CURRENT_COLOR')]).to.deep.equal(['[1] [1]', [3], [0, 0, 0, 1]]);
    expect(gl.draws[1].vertices).to.equal(gl.draws[0].vertices);
  });

  it('take the attributes that they do not set from the caller', () => {
    const gl = run(list(1, 'glBegin(GL_LINES); glVertex2f(0, 0); glColor3f(0.5, 0, 0); glVertex2f(1, 0); glEnd();'));
    expect(gl.run('glColor3f(0.25, 0, 0); glCallList(1); glCallList(1);').reds).to.deep.equal([0.25, 0.5, 0.5, 0.5]);
  });

  it('may hold a Begin, vertices or an End alone', () => {
    const gl = run(list(1, 'glBegin(GL_LINE_STRIP);') + list(2, 'glVertex2f(2, 0);') + list(3, 'glEnd();'));
    gl.run('glCallList(1); glVertex2f(1, 0); glCallList(2); glVertex2f(3, 0); glCallList(3);');
    expect([gl.pieces, gl.xs, gl.errors]).to.deep.equal(['[1 1 1]', [1, 2, 3], []]);
  });

  it('find nested lists when they are called, and give every command the outermost call', () => {
    const gl = run(`${list(1, `glCallList(2); glCallList(9); ${pointAt(1)}`)} ${list(2, pointAt(2))}\nglCallList(1);`);
    expect(gl.xs).to.deep.equal([2, 1]);
    expect([gl.draws[0].call.name, gl.draws[0].call.at]).to.deep.equal(['glCallList', 't.gl:2']);
    expect(gl.draws[1].call).to.equal(gl.draws[0].call);
  });

  it('keep the old definition until glEndList', () => {
    const gl = run(`${list(1, pointAt(1))} glNewList(1, GL_COMPILE_AND_EXECUTE); glCallList(1); ${pointAt(2)}`);
    expect([gl.xs, gl.get('LIST_MODE'), gl.get('LIST_INDEX')]).to.deep.equal([[1, 2], [GL.COMPILE_AND_EXECUTE], [1]]);
  });

  it('raise their errors at each call, at the line that was compiled', () => {
    const gl = run(list(1, '\nglPointSize(0);\nglDrawArrays(GL_POINTS, 0, -1);\n'));
    expect(gl.errors).to.deep.equal([]);
    const places = gl.run('glCallList(1); glCallList(1);').driver.log.glErrors.map(({ call, at }) => `${call} ${at}`);
    expect(places).to.deep.equal(Array(2).fill(['glPointSize t.gl:2', 'glDrawArrays t.gl:3']).flat());
  });

  it('reject a bad glNewList', () => {
    const gl = run(
      'glNewList(0, GL_COMPILE); glNewList(1, GL_LINES); glNewList(1, GL_COMPILE); glNewList(2, GL_COMPILE);',
    );
    expect(gl.errors).to.deep.equal(['INVALID_VALUE', 'INVALID_ENUM', 'INVALID_OPERATION']);
  });

  it('are called in groups, from the list base, with names of any type', () => {
    const gl = run([1, 2, 65, 259].map((name) => list(name, pointAt(name))).join(''));
    gl.run(`glCallLists(1, GL_UNSIGNED_BYTE, "A"); glCallLists(1, GL_2_BYTES, {1, 3}); glListBase(3);
      glCallLists(2, GL_BYTE, {-1, -2, 62}); glCallLists(1, GL_FLOAT, {256.5}); glCallList(1);`);
    gl.replay('glCallLists', [1, GL.UNSIGNED_SHORT, Uint8Array.of(0, 1)]);
    expect(gl.xs).to.deep.equal([65, 259, 2, 1, 259, 1, 259]);
  });

  it('are generated, tested and deleted', () => {
    const gl = run(list(1, ''));
    expect(gl.ask('glGenLists(2)')).to.deep.equal([2]);
    gl.replay('glGenLists', [1], 40).run('glDeleteLists(1, 2);');
    const defined = (): number[] => [1, 2, 3, 4, 40].map((name) => gl.ask(`glIsList(${name})`)![0]);
    expect(defined()).to.deep.equal([0, 0, 1, 0, 1]);
    gl.run('glDeleteLists(4, 2000000000);');
    expect(defined()).to.deep.equal([0, 0, 1, 0, 0]);
  });

  it('copy arrays when they are compiled', () => {
    const gl = run(`glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, {1, 0, 2, 0});
      ${list(1, 'glDrawArrays(GL_POINTS, 0, 2); glBegin(GL_POINTS); glArrayElement(1); glEnd();')}
      glVertexPointer(2, GL_FLOAT, 0, {8, 0, 9, 0}); glColor3f(0.5, 0, 0); glCallList(1);`);
    expect([gl.xs, gl.reds]).to.deep.equal([
      [1, 2, 2],
      [0.5, 0.5, 0.5],
    ]);
  });

  it('stop nesting at depth 64', () => {
    expect(run(`${list(1, `${POINT} glCallList(1);`)} glCallList(1);`).draws).to.have.lengthOf(64);
  });

  it('are refused at once, with nothing drawn, when they would expand without end', () => {
    const doubling = Array.from({ length: 40 }, (_, at) => list(at + 2, `glCallList(${at + 1});`.repeat(2))).join('');
    for (const script of [
      `${list(1, `${POINT} glCallList(1); glCallList(1);`)} glCallList(1);`,
      `${list(1, POINT)} ${doubling} glCallList(41);`,
      `${list(8, `${POINT} glListBase(7); glCallLists(2, GL_INT, {1, 1});`)} glCallList(8);`,
    ]) {
      const gl = new Bench();
      const start = performance.now();
      expectRefusal(() => gl.run(script), /^t\.gl:1: glCallList expands to more than the limit/);
      expect(performance.now() - start).to.be.below(500);
      expect(gl.draws).to.deep.equal([]);
    }
  });

  it('do just what their calls would do directly', () => {
    const value = fc.constantFrom(0, 0.5, 1);
    const call = fc.oneof(
      { weight: 3, arbitrary: value.map((x) => `glVertex2f(${x}, 0);`) },
      value.map((x) => `glColor3f(${x}, 0, 0);`),
      value.map((x) => `glNormal3f(${x}, 0, 0); glFogCoordf(${x});`),
      value.map((x) => `glEdgeFlag(${x}); glSecondaryColor3f(${x}, 0, 0);`),
      fc
        .tuple(fc.constantFrom('FRONT', 'FRONT_AND_BACK'), fc.constantFrom('DIFFUSE', 'AMBIENT_AND_DIFFUSE'), value)
        .map(([face, pname, x]) => `glMaterialfv(GL_${face}, GL_${pname}, {${x}, 0, 0, 1});`),
      { weight: 2, arbitrary: fc.constantFrom('glBegin(GL_POINTS);', 'glEnd();', POINT) },
      fc.constantFrom('glPushAttrib(GL_CURRENT_BIT | GL_LIGHTING_BIT);', 'glPopAttrib();', 'glCallList(9);'),
      fc.constantFrom(
        'glEnable(GL_COLOR_MATERIAL);',
        'glDisable(GL_COLOR_MATERIAL);',
        'glDrawArrays(GL_POINTS, 0, 1);',
      ),
      fc.constantFrom('glColorMaterial(GL_FRONT, GL_DIFFUSE);', 'glColorMaterial(GL_BACK, GL_AMBIENT);'),
    );
    const setUp = `glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_INT, 0, {7, 7});
      ${list(9, 'glColor3f(0.25, 0, 0); glMaterialfv(GL_FRONT, GL_DIFFUSE, {0.25, 0, 0, 1});')}`;
    const outcome = (script: string): unknown => {
      const gl = run(`${setUp} ${script} glEnd(); glDisable(GL_COLOR_MATERIAL); ${POINT}`);
      const attributes = [Attribute.Normal, Attribute.EdgeFlag, Attribute.FogCoord, Attribute.SecondaryColor];
      const materials = gl.draws.flatMap(({ geometry, vertices }) =>
        Array(vertices.count).fill(geometry.colorMaterial || [geometry.frontMaterial, geometry.backMaterial]),
      );
      return [gl.xs, gl.reds, attributes.map((attribute) => gl.attribute(attribute, 1)), materials, gl.errors];
    };
    fc.assert(
      fc.property(fc.array(call, { maxLength: 40, size: 'max' }), (calls) => {
        const body = calls.join(' ');
        expect(outcome(`${list(1, body)} glCallList(1); glCallList(1);`)).to.deep.equal(outcome(body + body));
      }),
      { seed: 1, numRuns: 400 },
    );
  });
});
