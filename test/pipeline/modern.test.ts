/** The units that the plain presets lack, each against a hand derivation or a plain twin. */
import { expect } from 'chai';
import fc from 'fast-check';
import { pipe, tap } from 'rxjs';
import { architecture } from '../../model/arch/build.js';
import { Channel } from '../../pipeline/memory/channel.js';
import { MemoryTraffic } from '../../pipeline/memory/traffic.js';
import { clampRound } from '../../pipeline/stages/clampRound.js';
import { Random } from '../../workloads/generate/random.js';
import { draw, lines, points, shape, sum, useProgram } from '../support/drawing.js';

const SEED = 20261221;
const DEPTH = 'glEnable(GL_DEPTH_TEST);';
const range = (count) => [...Array(count).keys()];
const grid = (width, height, step = 1) =>
  range(width * height).map((i) => [(i % width) * step + 0.5, Math.floor(i / width) * step + 0.5]);
const reportOf = async (script, set, options = {}) => (await draw(script, { size: 128, set, ...options })).report;
const busy = (report, role) => sum(report.units.filter((unit) => unit.role === role).map((unit) => unit.busy));

function shuffled(items) {
  const random = new Random(SEED);
  return items
    .map((item) => [random.between(0, 1), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

describe('bursts, banks and rows', () => {
  const tiny = { 'cache.tileWidth': 1, 'cache.tileHeight': 1 };

  it('move a whole burst for a 4-byte line', async () => {
    // Each point reads its depth, and writes that and its colour.
    const { memory } = await reportOf(DEPTH + points(...grid(128, 64)), { ...tiny, 'memory.banks': 8 });
    expect([memory.bytesRead, memory.bytesWritten]).to.deep.equal([8192 * 32, 2 * 8192 * 32]);
  });

  it('charge for each change of row', async () => {
    // A row of 2,048 bytes is 32×16 pixels of colour. With no cache, each point is a write of 64 bytes in 1 cycle.
    const set = { 'cache.bypass': true, 'memory.banks': 1 };
    const [left, right] = [grid(10, 10), grid(10, 10).map(([x, y]) => [x + 32, y])];
    const inOrder = await reportOf(points(...left, ...right), set);
    const alternating = await reportOf(points(...left.flatMap((point, i) => [point, right[i]])), set);
    expect([busy(inOrder, 'port'), busy(alternating, 'port')]).to.deep.equal([200 + 2 * 24, 200 + 200 * 24]);
  });

  it('make shuffled points slower than the same points in order', async () => {
    const cloud = grid(128, 64, 4);
    const [ordered, mixed] = await Promise.all(
      [cloud, shuffled(cloud)].map((some) => reportOf(DEPTH + points(...some), { 'memory.banks': 8 }, { size: 512 })),
    );
    expect(mixed.memory.bytesMoved).to.equal(ordered.memory.bytesMoved);
    expect(mixed.cycles).to.be.above(1.2 * ordered.cycles);
  });

  it('price reads, writes, requests and turnarounds apart', async () => {
    const memory = { requestCycles: 1, readCycles: 10, writeCycles: 100, turnaroundCycles: 1000 };
    const report = await reportOf(`glEnable(GL_BLEND); ${points(...grid(3, 1, 8))}`, { 'cache.bypass': true, memory });
    expect(busy(report, 'port')).to.equal(6 * (1 + 1) + 3 * 10 + 3 * 100 + 5 * 1000);
  });

  it('agree with a twin that searches its history', () => {
    const request = fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 4 }), fc.boolean());
    const property = fc.property(
      fc.integer({ min: 1, max: 5 }),
      fc.array(request, { size: 'large' }),
      (banks, requests) => {
        const { memory } = architecture('default', {
          memory: { banks, rowBytes: 64, rowMissCycles: 7, turnaroundCycles: 2 },
        });
        const channel = new Channel(memory, 32, new MemoryTraffic());
        const history = [];
        for (const [row, bursts, isWrite] of requests) {
          const bank = banks === 1 ? 0 : sum([...row.toString(banks)].map(Number)) % banks;
          const last = history.findLastIndex((earlier) => earlier.bank === bank);
          const since = sum(history.slice(last + 1).map(({ cycles }) => cycles));
          const extra =
            (history[last]?.row === row ? 0 : Math.max(0, 7 - since)) + (history.at(-1)?.isWrite === !isWrite ? 2 : 0);
          expect(channel.serve(64 * row, 32 * bursts, isWrite)).to.equal(extra);
          history.push({ row, bank, isWrite, cycles: extra + bursts });
        }
      },
    );
    fc.assert(property, { seed: SEED });
  });
});

describe('a shared memory', () => {
  it('gives one raster unit all the bandwidth that the others do not use', async () => {
    // 100 lines of 8 stamps in the first screen tile, each stamp a write of 64 bytes at 8 bytes a cycle.
    const scene = lines(
      ...range(100).flatMap((i) => [
        [0.5, (i % 16) + 0.5],
        [16.5, (i % 16) + 0.5],
      ]),
    );
    const cyclesOn = async (rasterUnits, shared) => {
      const report = await reportOf(scene, { rasterUnits, 'cache.bypass': true, memory: { bytesPerCycle: 8, shared } });
      return [busy(report, 'port'), report.cycles];
    };
    const [, alone] = await cyclesOn(1, false);
    for (const units of [1, 2, 4]) {
      expect((await cyclesOn(units, false))[0]).to.equal(800 * 8 * units);
      expect(await cyclesOn(units, true)).to.deep.equal([800 * 8, alone]);
    }
  });
});

describe('vertex fetch', () => {
  const set = { 'vertex.fetch': true, 'memory.bytesPerCycle': 2 };

  it('takes as long as the bytes of the vertices do', async () => {
    const report = await reportOf(points(...range(2000).map(() => [0.5, 0.5])), set);
    // 16 bytes a vertex, and one line of colour at the end.
    expect([report.memory.fetchBytes, report.buses, report.bottleneck]).to.deep.equal([32_000, [16_000 + 32], 'fetch']);
    // A block's first vertex waits 32 cycles for it, and the other three take one each.
    expect(busy(report, 'fetch')).to.equal(500 * (32 + 3));
  });

  it('reads the blocks that arrays and indices lie in', async () => {
    const array = `glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, {${grid(8, 4)}});`;
    expect((await reportOf(`${array} glDrawArrays(GL_POINTS, 7, 10);`, set)).memory.fetchBytes).to.equal(3 * 64);
    expect(
      (await reportOf(`${array} glDrawElements(GL_POINTS, 3, GL_UNSIGNED_SHORT, {0, 31, 1});`, set)).memory.fetchBytes,
    ).to.equal(64 + 2 * 64);
  });
});

describe('the vertex cache', () => {
  const indexed = (
    indices,
  ) => `glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, {${grid(40, 40)}});
    glDrawElements(GL_LINES, ${indices.length}, GL_UNSIGNED_SHORT, {${indices}});`;

  it('transforms each vertex of a wireframe once, if it holds two rows', async () => {
    const edges = range(1600).flatMap((i) => [...(i % 40 < 39 ? [i, i + 1] : []), ...(i < 1560 ? [i, i + 40] : [])]);
    const [without, cached] = await Promise.all(
      [0, 128].map((entries) => reportOf(indexed(edges), { 'vertex.cacheEntries': entries })),
    );
    expect([without.vertices, busy(without, 'vertex')]).to.deep.equal([6240, 2 * 6240]);
    expect([cached.vertices, busy(cached, 'vertex')]).to.deep.equal([1600, 2 * 1600 + 4640]);
  });

  it('agrees with a list that is searched', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 6 }),
      fc.array(fc.nat(9), { minLength: 1, size: 'large' }),
      async (entries, indices) => {
        const transformed = [];
        for (const index of indices) if (!transformed.slice(-entries).includes(index)) transformed.push(index);
        expect((await reportOf(indexed(indices), { 'vertex.cacheEntries': entries })).vertices).to.equal(
          transformed.length,
        );
      },
    );
    await fc.assert(property, { seed: SEED, numRuns: 30 });
  });
});

describe('a wide front end', () => {
  it('lets four raster units draw four points a cycle', async () => {
    const scene = points(...range(4000).map((i) => [(i % 4) * 16 + 0.5, 0.5]));
    const cyclesAt = async (width) =>
      (await reportOf(scene, { rasterUnits: 4, 'vertex.width': width }, { preset: 'scalar' })).cycles;
    // The latencies of the five stages add up to 27.
    expect(await cyclesAt(1)).to.equal(4000 - 1 + 27);
    expect(await cyclesAt(4)).to.be.within(1000 - 3 + 27, 1000 - 1 + 27);
  });
});

describe('binning', () => {
  const set = { 'binning.tileSize': 32 };

  it('moves each line of the framebuffer once, and pays for its lists', async () => {
    // 16 points in each of 1,024 cache tiles, and so 1,024 in each of 16 bins.
    const scene = points(...shuffled(grid(128, 128)));
    const [immediate, binned] = [await reportOf(scene, {}), await reportOf(scene, set)];
    expect(binned.memory.evictionBytes + binned.memory.flushBytes).to.equal(1024 * 64);
    expect(binned.memory).to.include({ binWriteBytes: 16_384 * (16 + 4), binReadBytes: 16_384 * (16 + 4) });
    expect(immediate.memory.bytesMoved).to.be.above(binned.memory.bytesMoved);
  });

  it('draws the bins whenever the buffer is full', async () => {
    const report = await reportOf(points(...grid(10, 10)), { ...set, 'binning.bufferBytes': 30 * 20 });
    expect(report.savings).to.include({ binEntries: 100, binFlushes: 4 });
  });

  it('agrees with sorting the fragments of immediate mode', async () => {
    const end = fc.tuple(fc.integer({ min: -8, max: 72 }), fc.integer({ min: -8, max: 72 }));
    const shapes = fc.array(fc.tuple(fc.constantFrom('POINTS', 'LINES', 'TRIANGLES'), end, end, end), { minLength: 1 });
    const property = fc.asyncProperty(shapes, fc.constantFrom(7, 16), async (drawn, side) => {
      const script = `glPointSize(5); glLineWidth(3); ${drawn.map(([mode, ...ends]) => shape(mode, ...ends)).join('')}`;
      const { fragments } = await draw(script, { size: 64 });
      const wanted = new Set(
        fragments.map(({ x, y, primitive }) => 1e6 * Math.floor(y / side) + 1e3 * Math.floor(x / side) + primitive),
      );
      const entries = [];
      const note = ({ primitives: { count, id }, bins }) =>
        entries.push(...range(count).map((i) => (1e6 * bins.bottom[i] + 1e3 * bins.left[i]) / side + id[i]));
      const own = { 'binning.tileSize': side };
      await draw(script, {
        size: 64,
        set: own,
        stages: { clampRound: pipe(clampRound(architecture('default', own)), tap(note)) },
      });
      expect(entries).to.deep.equal([...wanted].sort((a, b) => a - b));
    });
    await fc.assert(property, { seed: SEED, numRuns: 40 });
  });

  it('draws with the texture that a primitive was sent with', async () => {
    const texel = (color) => `glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, {${color}});`;
    const { pixel } = await draw(
      `glEnable(GL_TEXTURE_2D); ${texel([255, 0, 0])} ${points([1.5, 1.5])} ${texel([0, 255, 0])} ${points([2.5, 1.5])}`,
      { set },
    );
    expect([pixel(1, 1), pixel(2, 1)]).to.deep.equal([
      [255, 0, 0, 255],
      [0, 255, 0, 255],
    ]);
  });
});

describe('early depth', () => {
  const behind = 'glClearDepth(0.25); glClear(GL_DEPTH_BUFFER_BIT);';
  /** 32 stamps of 4 fragments. */
  const LINE = `${DEPTH} glEnable(GL_LINE_SMOOTH); glEnable(GL_BLEND); glLineWidth(2); ${lines([0, 9], [64, 9])}`;
  const workOf = async (script, early) => {
    const report = await reportOf(script, { 'depth.early': early });
    return [busy(report, 'coverage'), busy(report, 'resolve'), report.memory.fillBytes];
  };
  const whole = [32 * 2, 32 * 2, 16 * 64];

  it('spares a hidden smooth line its coverage, its blending and its reads of colour', async () => {
    expect(await workOf(behind + LINE, 'off')).to.deep.equal(whole);
    expect(await workOf(behind + LINE, 'early')).to.deep.equal([32, 32, 0]);
    expect(await workOf(behind + LINE, 'hierarchical')).to.deep.equal([0, 0, 0]);
    expect(await workOf(`glClear(GL_DEPTH_BUFFER_BIT); ${LINE}`, 'hierarchical')).to.deep.equal(whole);
  });

  it('rejects by the tile only where all of the tile is nearer', async () => {
    const hole = `${behind} glEnable(GL_SCISSOR_TEST); glScissor(3, 15, 1, 1); glClearDepth(1); glClear(GL_DEPTH_BUFFER_BIT); glDisable(GL_SCISSOR_TEST);`;
    expect((await reportOf(hole + LINE, { 'depth.early': 'hierarchical' })).savings).to.include({
      earlyStamps: 4,
      hierarchicalStamps: 28,
    });
  });

  for (const [why, script] of Object.entries({
    'the alpha test': 'glEnable(GL_ALPHA_TEST);',
    'the stencil test': 'glEnable(GL_STENCIL_TEST);',
    discard: useProgram({ fragment: 'void main() { if (gl_Color.a < .5) discard; gl_FragColor = gl_Color; }' }),
    gl_FragDepth: useProgram({ fragment: 'void main() { gl_FragDepth = .9; gl_FragColor = gl_Color; }' }),
  })) {
    it(`gives way to ${why}`, async () =>
      expect(await workOf(behind + script + LINE, 'hierarchical')).to.deep.equal(whole));
  }
});

describe('compression', () => {
  const flushed = async (script, compression = true) =>
    (await reportOf(`glClear(GL_COLOR_BUFFER_BIT); ${script}`, { 'cache.compression': compression }, { samples: 4 }))
      .memory;

  it('moves a word for each value that a pixel holds', async () => {
    // Along the middle of a row, a line of width 1 covers every sample. Between two rows it covers half of each.
    const [centred, between] = [lines([0, 1.5], [4, 1.5]), lines([0, 2], [4, 2])];
    expect(await flushed(between, false)).to.include({ flushBytes: 256, resolveReadBytes: 256 });
    expect(await flushed(centred)).to.include({ flushBytes: 64, resolveReadBytes: 64 });
    expect(await flushed(between)).to.include({ flushBytes: (16 + 8) * 4 + (16 * 4 * 2) / 8 });
  });

  it('follows what is written, and not what is covered', async () => {
    expect(await flushed(`glColor4f(0, 0, 0, 0); ${lines([0, 2], [4, 2])}`)).to.include({ flushBytes: 64 });
  });
});
