import { expect } from 'chai';
import fc from 'fast-check';
import { Spans } from '../../model/raster/spans.js';
import { draw, lines, names } from '../support/drawing.js';

// The twin works in big integers, with ε a real number so small that no product of inputs can make up for it.
const EPSILON = 2n ** 96n;
const ONE = EPSILON * EPSILON;
const HALF = ONE / 2n;
const exact = (value) => BigInt(value * 2 ** 17) * (ONE >> 17n);
const abs = (value) => (value < 0n ? -value : value);

/** Whether the segment meets the open diamond: in u = x + y, v = x − y that is a square, so clip t against its sides. */
function meets([x0, y0], [x1, y1]) {
  let [from, to] = [
    [0n, 1n],
    [1n, 1n],
  ];
  const less = ([a, b], [c, d]) => a * d < c * b;
  for (const [start, end] of [
    [x0 + y0, x1 + y1],
    [x0 - y0, x1 - y1],
  ]) {
    if (start === end && abs(start) >= HALF) return false;
    if (start === end) continue;
    const behind = end > start ? -start : start;
    const [enters, leaves] = [
      [behind - HALF, abs(end - start)],
      [behind + HALF, abs(end - start)],
    ];
    if (less(from, enters)) from = enters;
    if (less(leaves, to)) to = leaves;
  }
  return less(from, to);
}

/** The rule as it is defined, tried on every pixel that could reach a `size`×`size` framebuffer. */
function byDefinition([x0, y0, x1, y1], width, size) {
  const xMajor = Math.abs(x1 - x0) >= Math.abs(y1 - y0);
  const [shiftX, shiftY] = xMajor ? [0, (width - 1) / 2] : [(width - 1) / 2, 0];
  const pixels = [];
  for (let x = -width; x < size; x++) {
    for (let y = -width; y < size; y++) {
      const moved = (px, py) => [exact(px - shiftX - x - 0.5) - EPSILON, exact(py - shiftY - y - 0.5) - 1n];
      const end = moved(x1, y1);
      if (!meets(moved(x0, y0), end) || abs(end[0]) + abs(end[1]) < HALF) continue;
      for (let i = 0; i < width; i++) pixels.push(xMajor ? { x, y: y + i } : { x: x + i, y });
    }
  }
  return names(pixels.filter(({ x, y }) => x >= 0 && y >= 0 && x < size && y < size));
}

function walked(ends, width, size) {
  const spans = new Spans({ width: size, height: size, samples: 1 });
  spans.diamonds(...ends, width);
  spans.widen(width);
  const pixels = [];
  for (let column = spans.from; column < spans.to; column++) {
    for (let across = spans.low[column]; across < spans.high[column]; across++) {
      pixels.push(spans.xMajor ? { x: column, y: across } : { x: across, y: column });
    }
  }
  return names(pixels);
}

const onGrid = (steps, min, max) => fc.integer({ min: min * steps, max: max * steps }).map((value) => value / steps);
const endsOn = (steps, min, max) => fc.array(onGrid(steps, min, max), { minLength: 4, maxLength: 4 });
const widths = fc.integer({ min: 1, max: 5 });

describe('the diamond-exit rule', () => {
  it('matches its definition for every line on a half-pixel grid, where nearly all are ties', () => {
    const grid = [1, 1.5, 2, 2.5, 3, 3.5];
    for (const ends of grid.flatMap((a) => grid.flatMap((b) => grid.flatMap((c) => grid.map((d) => [a, b, c, d]))))) {
      for (const width of [1, 2]) expect(walked(ends, width, 5), `${ends}`).to.deep.equal(byDefinition(ends, width, 5));
    }
  });

  for (const steps of [4, 256, 65536]) {
    it(`matches it for wide lines on a grid of 1/${steps} that may leave the framebuffer`, () => {
      const property = fc.property(endsOn(steps, -3, 11), widths, (ends, width) => {
        expect(walked(ends, width, 8)).to.deep.equal(byDefinition(ends, width, 8));
      });
      fc.assert(property, { seed: steps, numRuns: 1200 });
    });
  }

  it('stays exact on the longest lines with the finest grid, through and right beside a tie', () => {
    const reach = onGrid(65536, -8000, 8000);
    const nudge = fc.constantFrom(0, 2 ** -16, -(2 ** -16));
    const property = fc.property(onGrid(2, 0, 6), onGrid(2, 0, 6), reach, reach, nudge, (x, y, dx, dy, off) => {
      const ends = [x - dx, y - dy, x + dx, y + dy + off];
      expect(walked(ends, 1, 6)).to.deep.equal(byDefinition(ends, 1, 6));
    });
    fc.assert(property, { seed: 7, numRuns: 1500 });
  });

  it('holds through the whole pipeline, for any stamp shape and traversal', async () => {
    const side = fc.integer({ min: 1, max: 5 });
    const fragmentGen = fc.record({
      stampWidth: side,
      stampHeight: side,
      traversal: fc.constantFrom('exact', 'boundingBox'),
    });
    const property = fc.asyncProperty(endsOn(8, 0, 16), widths, fragmentGen, async (ends, width, fragmentGen) => {
      const { pixels } = await draw(`glLineWidth(${width}); ${lines(ends.slice(0, 2), ends.slice(2))}`, {
        set: { fragmentGen },
      });
      expect(pixels).to.deep.equal(byDefinition(ends, width, 16));
    });
    await fc.assert(property, { seed: 11, numRuns: 200 });
  });

  it('snaps the ends to the subpixel grid first', async () => {
    const line = lines([1.5, 3.1], [5.5, 3.1]);
    expect((await draw(line)).fragments[0].y).to.equal(3);
    expect((await draw(line, { set: { subpixelBits: 2 } })).fragments[0].y).to.equal(2);
  });
});
