import { expect } from 'chai';
import fc from 'fast-check';
import { box, draw, names, shape } from '../support/drawing.js';

const SEED = 20261220;
const SIZE = 16;
const STEPS = 256;

/** In subpixels. Most lie on whole or half pixels, where the ties are. */
const coordinate = fc.oneof(
  fc.integer({ min: 0, max: 2 * SIZE }).map((halves) => (halves * STEPS) / 2),
  fc.integer({ min: 0, max: SIZE * STEPS }),
);
const corner = fc.tuple(coordinate, coordinate);
const inPixels = (corners) => corners.map((point) => point.map((value) => value / STEPS));

/** The rule in big integers: a pixel's centre, moved by (ε, ε²), is strictly inside. */
function exactPixels(corners) {
  const [epsilon, one] = [2n ** 40n, 2n ** 80n];
  const at = corners.map((point) => point.map((value) => BigInt(value) * one));
  return box(0, SIZE - 1, 0, SIZE - 1).filter((name) => {
    const [x, y] = name
      .split(',')
      .map((value, axis) => BigInt((Number(value) + 0.5) * STEPS) * one + [epsilon, 1n][axis]);
    const sides = at.map(([x0, y0], i) => (at[(i + 1) % 3][0] - x0) * (y - y0) - (at[(i + 1) % 3][1] - y0) * (x - x0));
    return sides.every((side) => side > 0n) || sides.every((side) => side < 0n);
  });
}

describe('filled triangles', () => {
  it('cover the pixels that exact arithmetic gives', async () => {
    const property = fc.asyncProperty(corner, corner, corner, async (...corners) => {
      expect((await draw(shape('TRIANGLES', ...inPixels(corners)))).pixels).to.deep.equal(exactPixels(corners));
    });
    await fc.assert(property, { seed: SEED, numRuns: 300 });
  });

  for (const samples of [1, 4, 16]) {
    it(`cover each of ${samples} samples exactly once in a mesh that clipping cuts`, async () => {
      // A grid of 4 × 4 cells that reaches past the window. No corner moves far enough to fold a cell.
      const jitter = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 50, maxLength: 50 });
      const property = fc.asyncProperty(jitter, async (moves) => {
        const at = (i, j) => [6 * i - 4 + moves[2 * (5 * j + i)] / 4, 6 * j - 4 + moves[2 * (5 * j + i) + 1] / 4];
        const strips = [0, 1, 2, 3].map((j) =>
          shape('TRIANGLE_STRIP', ...[0, 1, 2, 3, 4].flatMap((i) => [at(i, j), at(i, j + 1)])),
        );
        const { fragments } = await draw(strips.join(''), { samples });
        const covered = fragments.flatMap(({ x, y, mask }) =>
          Array.from({ length: samples }, (_, bit) =>
            samples === 1 || (mask >> bit) & 1 ? [`${x},${y},${bit}`] : [],
          ).flat(),
        );
        expect([covered.length, new Set(covered).size]).to.deep.equal([SIZE * SIZE * samples, SIZE * SIZE * samples]);
      });
      await fc.assert(property, { seed: SEED, numRuns: 25 });
    });
  }

  it('interpolate with perspective', async () => {
    // Red goes from 0 at w = 1 to 1 at w = 3. At t across the window it is (t / 3) / (1 − t + t / 3).
    const corners = [
      'glColor3f(0, 0, 0);',
      [0, 16, 0, 1],
      [0, 0, 0, 1],
      'glColor3f(1, 0, 0);',
      [48, 0, 0, 3],
      [48, 48, 0, 3],
    ];
    const { at } = await draw(shape('QUADS', ...corners));
    for (const x of [0, 7, 15]) expect(at(x, 5).r).to.be.closeTo((x + 0.5) / (48 - 2 * (x + 0.5)), 1e-6);
  });

  it('are stippled by window position', async () => {
    const everyOther = `{${Array(128).fill(0xaa)}}`;
    const { fragments } = await draw(
      `glEnable(GL_POLYGON_STIPPLE); glPolygonStipple(${everyOther}); glRecti(1, 0, 5, 1);`,
    );
    expect(names(fragments)).to.deep.equal(['2,0', '4,0']);
  });
});
