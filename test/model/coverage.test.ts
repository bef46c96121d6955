import { expect } from 'chai';
import fc from 'fast-check';
import { draw, lines, points, sum } from '../support/drawing.js';

const SIZE = 32;
const coordinate = fc.oneof(
  fc.integer({ min: 8 * 256, max: 24 * 256 }).map((value) => value / 256),
  fc.integer({ min: 16, max: 48 }).map((value) => value / 2),
);
const position = fc.tuple(coordinate, coordinate);
const size = fc.integer({ min: 4, max: 96 }).map((eighths) => eighths / 8);
const segment = fc.tuple(position, position).filter(([a, b]) => a[0] !== b[0] || a[1] !== b[1]);

const smoothPoint = (centre, diameter) => `glEnable(GL_POINT_SMOOTH); glPointSize(${diameter}); ${points(centre)}`;
const smoothLine = ([a, b], width) => `glEnable(GL_LINE_SMOOTH); glLineWidth(${width}); ${lines(a, b)}`;

/** The area of a pixel inside a disc, by the midpoint rule over thin vertical strips. */
function discArea([cx, cy], radius, x, y) {
  if (Math.hypot(x + 0.5 - cx, y + 0.5 - cy) > radius + 1) return 0;
  const strips = 4096;
  let area = 0;
  for (let i = 0; i < strips; i++) {
    const half = Math.sqrt(Math.max(0, radius ** 2 - (x + (i + 0.5) / strips - cx) ** 2));
    area += Math.max(0, Math.min(y + 1, cy + half) - Math.max(y, cy - half)) / strips;
  }
  return area;
}

/** The four sides of a line's rectangle, each as a function that is positive inside. */
function sidesOf([[x0, y0], [x1, y1]], width) {
  const length = Math.hypot(x1 - x0, y1 - y0);
  const along = ([x, y]) => ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / length;
  const across = ([x, y]) => ((y - y0) * (x1 - x0) - (x - x0) * (y1 - y0)) / length;
  return [along, (p) => length - along(p), (p) => width / 2 - across(p), (p) => width / 2 + across(p)];
}

/** The area of a pixel inside all the sides, by clipping its square and applying the shoelace formula. */
function clippedArea(sides, x, y) {
  let polygon = [
    [x, y],
    [x + 1, y],
    [x + 1, y + 1],
    [x, y + 1],
  ];
  for (const side of sides) {
    polygon = polygon.flatMap((p, i, all) => {
      const q = all[(i + 1) % all.length];
      const t = side(p) / (side(p) - side(q));
      const crossing = side(p) >= 0 !== side(q) >= 0 ? [[p[0] + t * (q[0] - p[0]), p[1] + t * (q[1] - p[1])]] : [];
      return [...(side(p) >= 0 ? [p] : []), ...crossing];
    });
  }
  return sum(polygon.map((p, i, all) => p[0] * all[(i + 1) % all.length][1] - p[1] * all[(i + 1) % all.length][0])) / 2;
}

/** Compares every pixel of the framebuffer, so that a missing fragment fails too. A twin may abstain with NaN. */
function expectCoverage(fragments, expected, tolerance) {
  const found = new Map(fragments.map(({ x, y, coverage }) => [y * SIZE + x, coverage]));
  expect(found.size).to.equal(fragments.length);
  for (let x = 0; x < SIZE; x++) {
    for (let y = 0; y < SIZE; y++) {
      const [actual, wanted] = [found.get(y * SIZE + x) ?? 0, expected(x, y)];
      if (Math.abs(actual - wanted) > tolerance) expect.fail(`pixel ${x},${y} has coverage ${actual}, not ${wanted}`);
    }
  }
}

describe('smooth coverage', () => {
  it('of a point is the area of its disc in each pixel, and sums to πr²', async () => {
    const property = fc.asyncProperty(position, size, async (centre, diameter) => {
      const { fragments } = await draw(smoothPoint(centre, diameter), { size: SIZE });
      expect(sum(fragments.map(({ coverage }) => coverage))).to.be.closeTo((Math.PI * diameter ** 2) / 4, 1e-5);
      expectCoverage(fragments, (x, y) => discArea(centre, diameter / 2, x, y), 1e-5);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it('of a line is the area of its rectangle in each pixel, and sums to width × length @slow', async () => {
    const short = fc.tuple(position, fc.integer({ min: 1, max: 300 }), fc.integer({ min: -300, max: 300 }));
    const ends = fc.oneof(
      segment,
      short.map(([[x, y], dx, dy]) => [
        [x, y],
        [x + dx / 256, y + dy / 256],
      ]),
    );
    const property = fc.asyncProperty(ends, size, async ([a, b], width) => {
      const { fragments } = await draw(smoothLine([a, b], width), { size: SIZE });
      expect(sum(fragments.map(({ coverage }) => coverage))).to.be.closeTo(
        width * Math.hypot(b[0] - a[0], b[1] - a[1]),
        1e-5,
      );
      const sides = sidesOf([a, b], width);
      expectCoverage(fragments, (x, y) => clippedArea(sides, x, y), 1e-7);
    });
    await fc.assert(property, { seed: 2, numRuns: 400 });
  });

  it('multiplies alpha only', async () => {
    const { at } = await draw(`glColor4f(1, 0.5, 0, 0.5); ${smoothPoint([4, 4], 2)}`);
    expect([at(4, 4).r, at(4, 4).g]).to.deep.equal([1, 0.5]);
    expect(at(4, 4).a).to.be.closeTo(Math.PI / 8, 1e-7);
  });
});

describe('multisample coverage', () => {
  // prettier-ignore
  const POSITIONS = {
    2: [[12, 12], [4, 4]],
    4: [[6, 2], [14, 6], [2, 10], [10, 14]],
    8: [[9, 5], [7, 11], [13, 9], [5, 3], [3, 13], [1, 7], [11, 15], [15, 1]],
    16: [[9, 9], [7, 5], [5, 10], [12, 7], [3, 6], [10, 13], [13, 11], [11, 3], [6, 14], [8, 1], [4, 2], [2, 12], [0, 8],
      [15, 4], [14, 15], [1, 0]],
  };
  const counts = fc.constantFrom(2, 4, 8, 16);
  const share = (samples, depth) => (x, y) => {
    const depths = POSITIONS[samples].map(([sx, sy]) => depth([x + sx / 16, y + 1 - sy / 16]));
    return depths.some((value) => Math.abs(value) < 1e-9) ? NaN : depths.filter((value) => value > 0).length / samples;
  };

  it("is the share of the samples inside a point's disc", async () => {
    const property = fc.asyncProperty(position, size, counts, async (centre, diameter, samples) => {
      const { fragments } = await draw(
        'glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 0);' + smoothPoint(centre, diameter),
        { size: SIZE, samples },
      );
      expectCoverage(
        fragments,
        share(samples, ([x, y]) => diameter / 2 - Math.hypot(x - centre[0], y - centre[1])),
        0,
      );
    });
    await fc.assert(property, { seed: 3, numRuns: 100 });
  });

  it("is the share of the samples inside a line's rectangle", async () => {
    const property = fc.asyncProperty(segment, size, counts, async (ends, width, samples) => {
      const { fragments } = await draw(smoothLine(ends, width), { size: SIZE, samples });
      const sides = sidesOf(ends, width);
      expectCoverage(
        fragments,
        share(samples, (p) => Math.min(...sides.map((side) => side(p)))),
        0,
      );
    });
    await fc.assert(property, { seed: 4, numRuns: 100 });
  });
});

describe('cheaper coverage', () => {
  // Rows 4 and 5 are covered for 0.3125 and 0.6875 of their height.
  const line = smoothLine(
    [
      [2, 5.1875],
      [6, 5.1875],
    ],
    1,
  );
  const rows = async (coverage) => {
    const { at } = await draw(line, { set: { coverage } });
    return [at(3, 4).coverage, at(3, 5).coverage];
  };

  it('counts the samples of an N×N grid', async () => {
    expect(await rows({ method: 'grid', gridSize: 4 })).to.deep.equal([0.25, 0.75]);
    expect(await rows({ method: 'grid', gridSize: 2 })).to.deep.equal([0.5, 0.5]);
  });

  it('ramps over one pixel of distance', async () => {
    expect(await rows({ method: 'ramp' })).to.deep.equal([0.3125, 0.6875]);
    const { at } = await draw(smoothPoint([4, 4], 2), { set: { 'coverage.method': 'ramp' } });
    expect(at(4, 4).coverage).to.be.closeTo(1.5 - Math.SQRT1_2, 1e-7);
  });

  it('rounds to coverage.bits', async () => {
    expect(await rows({ bits: 2 })).to.deep.equal([Math.fround(1 / 3), Math.fround(2 / 3)]);
  });

  it('is measured against the exact area on request', async () => {
    const error = async (set, script = line) => (await draw(script, { set, coverageError: true })).report.coverageError;
    expect(await error({})).to.deep.equal({ pixels: 8, mean: 0, rms: 0, max: 0, relative: 0 });
    expect(await error({ 'coverage.method': 'grid' })).to.deep.equal({
      pixels: 8,
      mean: 0.0625,
      rms: 0.0625,
      max: 0.0625,
      relative: 0.125,
    });
    // With whole subpixels the line moves to y = 5, and each row gets one half.
    expect((await error({ subpixelBits: 0 })).max).to.equal(0.1875);
    // Width 3 drawn as 1 misses two of its three rows.
    const thin = await error(
      { 'limits.smoothLineMax': 1 },
      smoothLine(
        [
          [2, 5.5],
          [6, 5.5],
        ],
        3,
      ),
    );
    expect([thin.pixels, thin.relative]).to.deep.equal([12, 2 / 3]);
    const limits = { aliasedPointMax: 4, smoothPointMax: 4 };
    expect((await error({ limits }, smoothPoint([8, 8], 8))).relative).to.be.closeTo(0.75, 1e-6);
    expect((await draw(line)).report).to.not.have.property('coverageError');
  });
});
