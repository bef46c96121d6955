import { expect } from 'chai';
import { InputError } from '../../model/errors.js';
import { MissingData, type Value } from '../../driver/call.js';
import { WATCHED_CALLS } from '../../driver/calls/unmodelled.js';
import { expand } from '../../driver/definition.js';
import { MODELLED_CALLS, coreCalls, resolve } from '../../driver/dispatch.js';
import { GL } from '../../model/enums/gl.js';
import { Kind } from '../../driver/signature.js';
import { Bench } from './support.js';

const PATTERNS = [...Object.values(MODELLED_CALLS), WATCHED_CALLS].flatMap((table) => Object.keys(table).map(expand));
const CORE = coreCalls();
const ODD = [-1, -0, 0.5, 255, 2 ** 31, 2 ** 32 - 1, -(2 ** 31), 1e300, NaN, Infinity, -Infinity];
const ENUMS = Object.values(GL).filter((value) => typeof value === 'number');

/** Values that get a call past its first checks, by the name of the parameter. */
const LIKELY: Record<string, number[]> = {
  mode: [GL.POINTS, GL.LINE_STRIP, GL.QUADS, GL.COMPILE, GL.COMPILE_AND_EXECUTE, GL.LINE, GL.POINT, GL.FILL],
  type: [GL.FLOAT, GL.UNSIGNED_BYTE, GL.SHORT, GL.UNSIGNED_INT, GL.DOUBLE, GL['3_BYTES']],
  target: [GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER, GL.MAP1_VERTEX_3, GL.MAP2_VERTEX_4, GL.TEXTURE_2D],
  array: [GL.VERTEX_ARRAY, GL.COLOR_ARRAY, GL.EDGE_FLAG_ARRAY],
  cap: [GL.MAP1_VERTEX_3, GL.MAP2_VERTEX_4, GL.AUTO_NORMAL, GL.COLOR_MATERIAL, GL.TEXTURE_2D, 0x8d69],
  pname: [GL.DIFFUSE, GL.POSITION, GL.SHININESS, GL.FOG_COLOR, GL.POINT_DISTANCE_ATTENUATION, ...ENUMS.slice(50, 90)],
  face: [GL.FRONT, GL.FRONT_AND_BACK],
  light: [GL.LIGHT0],
  plane: [GL.CLIP_PLANE0],
  format: [GL.C4UB_V2F, GL.T4F_C4F_N3F_V4F],
  usage: [GL.STATIC_DRAW],
  access: [GL.READ_WRITE],
  mask: [GL.ALL_ATTRIB_BITS, GL.COLOR_BUFFER_BIT],
};

function fuzz(seed: number): Bench {
  let state = seed;
  const below = (limit: number): number => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % limit;
  const pick = <T>(items: readonly T[]): T => items[below(items.length)];
  const number = (name = ''): number =>
    below(8) === 0 ? pick(ODD) : below(12) === 0 ? pick(ENUMS) : pick(LIKELY[name] ?? [0, 0, 1, 2, 3, 4, 8]);
  const numbers = (): number[] => Array.from({ length: pick([0, 1, 4, 4, 16, 64]) }, () => number());
  const anything = (): Value =>
    pick([
      number,
      numbers,
      numbers,
      () => Uint8Array.from(numbers()),
      () => pick([null, 'GL_X', new MissingData(8)]),
      () => [anything(), anything()],
    ])();

  const gl = new Bench()
    .run(`glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, {${Array(32).fill(1)}});
    glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, 64, NULL, GL_STATIC_DRAW);`);
  for (let position = 0; position < 600; position++) {
    const name = below(12) === 0 ? pick(['glEnd', 'glEndList', 'glCallList', pick(CORE)]) : pick(pick(PATTERNS));
    const { parameters, most } = resolve({ name, recorded: true })!.signature;
    const args = parameters.map(({ name, kind }) =>
      below(40) === 0 || kind > Kind.Numbers ? anything() : kind === Kind.Number ? number(name) : numbers(),
    );
    if (most === Infinity) args.push(...Array.from({ length: below(5) }, anything));
    const call = {
      name,
      args,
      result: below(2) ? null : number(),
      thread: +!below(30),
      position,
      recorded: seed % 2 === 0,
    };
    try {
      gl.driver.execute(call);
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`seed ${seed}: ${JSON.stringify(call)}`, { cause: error });
    }
  }
  gl.driver.finish();
  return gl;
}

describe('calls with odd arguments', () => {
  it('end only in an InputError, or in well-formed commands @slow', () => {
    let drawn = 0;
    for (let seed = 1; seed <= 450; seed++) {
      const gl = fuzz(seed);
      expect(gl.pieces, `seed ${seed}`).to.match(/^(\[[1-9][\d ]*\] ?)*$/);
      for (const { vertices } of gl.draws)
        expect(vertices.offset + 16 * vertices.count).to.be.at.most(vertices.data.length);
      const { total, leftOut, approximated } = gl.driver.log.draws;
      expect(leftOut + approximated).to.be.at.most(total);
      drawn += gl.draws.length;
    }
    expect(drawn, 'draws that the calls reached').to.be.above(200);
  });
});
