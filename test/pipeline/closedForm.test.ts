import { expect } from 'chai';
import { architecture } from '../../model/arch/build.js';
import { clock } from '../../pipeline/clock.js';
import { Scheduler } from '../../pipeline/timing/scheduler.js';
import { hardware } from '../../pipeline/hardware.js';
import { writeProgram } from '../support/program.js';
import { draw, lines, points, shape } from '../support/drawing.js';

// On `scalar` the five latencies are 12 + 4 + 4 + 3 + 4 = 27, so a run whose slowest unit is busy for B cycles without
// a gap takes B + 26.
const N = 200;
const run = async (script, set = {}, options = {}) =>
  (await draw(script, { size: 128, preset: 'scalar', set, ...options })).report;
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
/** Points at the centres of successive 4×4 tiles. */
const inTiles = (count) => points(...times(count, (i) => [2 + 4 * (i % 32), 2 + 4 * Math.floor(i / 32)]));
const BLEND = 'glEnable(GL_BLEND);';

describe('a waveform', () => {
  /** For each unit: # busy, ! stalled, . starved. */
  async function waveform(script, set) {
    const beats = [];
    const listener = { beat: (beat) => beats.push({ ...beat }), fifo: () => {} };
    const { units, cycles } = await run(script, set, {
      stages: { clock: clock(architecture('scalar', set), { listener }) },
    });
    return units.map(({ name }, index) => {
      let wave = '';
      for (const { readyAt, issue, occupancy } of beats.filter(({ unit }) => unit === index)) {
        wave = wave.padEnd(readyAt, '.').padEnd(issue, '!') + '#'.repeat(occupancy);
      }
      return `${wave.padEnd(cycles, '.')} ${name}`;
    });
  }

  it('shows a slow resolve stage backing up through the credits', async () => {
    const tight = { latency: 1, fifoDepth: 1 };
    const set = {
      vertex: tight,
      clampRound: tight,
      fragmentGen: tight,
      coverage: tight,
      resolve: { latency: 1, interval: 3 },
    };
    expect(await waveform(inTiles(6), set)).to.deep.equal([
      '######................ vertex',
      '.######............... clampRound',
      '..#####!!#............ fragmentGen',
      '...###!!#!!#!!#....... coverage',
      '....################## resolve',
    ]);
  });
});

describe('each resource in turn as the limit', () => {
  const expectLimit = (report, cycles, bottleneck) => expect(report).to.include({ cycles, bottleneck });

  it('fragmentGen: N points of size s take the latencies + N·s² − 1', async () => {
    expectLimit(await run(`glPointSize(3); ${inTiles(N)}`), 27 + 9 * N - 1, 'fragmentGen');
    expect(
      (await run(`glClear(GL_COLOR_BUFFER_BIT); glPointSize(4); ${inTiles(N)}`, { 'coverage.latency': 50 })).cycles,
    ).to.equal(74 + 16 * N - 1);
  });

  for (const stage of ['vertex', 'clampRound', 'fragmentGen', 'coverage', 'resolve']) {
    it(`the interval of ${stage}`, async () => {
      expectLimit(await run(inTiles(N), { [`${stage}.interval`]: 5 }), 5 * N + 26, stage);
    });
  }

  it('lights and clip planes', async () => {
    const state = 'glEnable(GL_LIGHTING); glEnable(GL_LIGHT0); glEnable(GL_LIGHT5); glEnable(GL_CLIP_PLANE1);';
    expectLimit(
      await run(state + inTiles(N), { vertex: { lightCycles: 3, clipPlaneCycles: 2 } }),
      (1 + 2 * 3 + 2) * N + 26,
      'vertex',
    );
  });

  it('attenuation', async () => {
    const state = 'glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, {4, 0, 0});';
    expectLimit(await run(state + inTiles(N), { 'clampRound.attenuationCycles': 7 }), 8 * N + 26, 'clampRound');
  });

  it('setup', async () => {
    expectLimit(
      await run(`glPointSize(2); ${inTiles(N)}`, { 'fragmentGen.setupCycles': 5 }),
      (4 + 5) * N + 26,
      'fragmentGen',
    );
  });

  it('lanes, and the extra cost of each smooth or blended pass', async () => {
    const wide = (coverage, resolve) => ({ fragmentGen: { stampWidth: 4, stampHeight: 4 }, coverage, resolve });
    const squares = `glPointSize(4); ${inTiles(N)}`;
    expectLimit(await run(squares, wide({ lanes: 3 }, { lanes: 16 })), 6 * N + 26, 'coverage');
    expectLimit(
      await run(`glEnable(GL_POINT_SMOOTH); ${squares}`, wide({ lanes: 8, smoothCycles: 2 }, { lanes: 16 })),
      6 * N + 26,
      'coverage',
    );
    expectLimit(await run(BLEND + squares, wide({ lanes: 16 }, { lanes: 4, blendCycles: 1 })), 8 * N + 26, 'resolve');
  });

  it('samples', async () => {
    const report = await run(
      `glDisable(GL_MULTISAMPLE); ${inTiles(N)}`,
      { 'resolve.samplesPerCycle': 2 },
      { samples: 8 },
    );
    expectLimit(report, 4 * N + 26, 'resolve');
  });

  it('hazards: each stamp waits out the latency of the one before', async () => {
    const samePixel = points(...times(N, () => [5, 5]));
    const report = await run(BLEND + samePixel, { 'resolve.hazards': true });
    expectLimit(report, 23 + 4 * N, 'resolve.hazards');
    expect(report.hazardCycles).to.equal(3 * (N - 1));
    expect((await run(samePixel, { 'resolve.hazards': true })).cycles).to.equal(N + 26);
  });

  it('state changes: each point goes through alone, and then 8 cycles load the state', async () => {
    const script = times(N, () => `glPointSize(1); ${points([5, 5])}`).join('');
    expectLimit(await run(script, { 'stateChange.mode': 'drain' }), (27 + 8) * (N - 1) + 27, 'stateChange');
    const slow = { stateChange: { mode: 'drain', drainCycles: 500 } };
    expectLimit(await run(script, slow), (27 + 500) * (N - 1) + 27, 'stateChange');
    expect((await run(script, { stateChange: { mode: 'drain', filterRedundant: true } })).cycles).to.equal(N + 26);
    expect((await run(script)).cycles).to.equal(N + 26);
  });

  it('the latency of the pipeline, when frames are tiny', async () => {
    expectLimit(await run(`${points([5, 5])} glXSwapBuffers(0, 0);`.repeat(3)), 3 * 27, 'pipelineLatency');
    expectLimit(await run(`${points([-5, 5])} glXSwapBuffers(0, 0);`.repeat(3)), 3 * 12, 'pipelineLatency');
  });

  it('a short FIFO, between bursts for the vertex stage and bursts for fragmentGen', async () => {
    // While a 100-cycle point is walked, only 3 of the 32 small ones that follow get past the vertex stage. It starts on
    // the fourth 101 cycles into the walk, issues the next large point 29 × 4 later, and that arrives after 5 more.
    const period = `glPointSize(10); ${points([64, 64])} glPointSize(1); ${inTiles(32)}`;
    const tight = { latency: 1, fifoDepth: 1 };
    const set = {
      vertex: { ...tight, interval: 4 },
      clampRound: tight,
      fragmentGen: tight,
      coverage: tight,
      'resolve.latency': 1,
    };
    const report = await run(period.repeat(20), set);
    expect(report.cycles).to.equal(222 * 20 + 4);
    expect(report.bottleneck).to.be.oneOf(['vertex.fifoDepth', 'clampRound.fifoDepth']);
    expect(
      (await run(period.repeat(20), { ...set, clampRound: { latency: 1, fifoDepth: 64 } })).bottleneck,
    ).to.not.match(/fifo/);
  });

  describe('with memory', () => {
    // Every point misses. Its request reaches the port at cycle 24 + i, a 64-byte line takes T cycles there, and resolve
    // completes 4 after the data. The flush then takes a cycle of lookup, T a line, and the latency less 1.
    const cached = (count, memory, cache = {}) =>
      run(BLEND + inTiles(count), { memory: { ideal: false, ...memory }, cache: { sizeBytes: 2 ** 20, ...cache } });

    it('bandwidth', async () => {
      const report = await cached(N, { bytesPerCycle: 4 });
      expectLimit(report, 24 + 16 * N - 1 + 60 + 4 + (16 * N + 60), 'memory.bandwidth');
      expect(report.memory).to.include({ hitRate: 0, bytesRead: 64 * N, bytesWritten: 64 * N });
    });

    it('bandwidth that does not divide a line is delivered in full', async () => {
      const portBusy = async (bytesPerCycle) =>
        (await cached(210, { bytesPerCycle })).units.find(({ role }) => role === 'port').busy;
      expect([await portBusy(48), await portBusy(44.8)]).to.deep.equal([2 * 280, 2 * 300]);
    });

    it('a stamp over several tiles pays only for those that it touches', async () => {
      const set = { 'memory.ideal': false, fragmentGen: { stampWidth: 16, stampHeight: 16 } };
      const { memory } = await run(
        `glEnable(GL_SCISSOR_TEST); glScissor(5, 5, 1, 1); glPointSize(16); ${points([8, 8])}`,
        set,
      );
      expect(memory).to.include({ misses: 1, bytesMoved: 64 });
    });

    it('multisample lines that make no whole number of sets are all used', async () => {
      const set = { 'memory.ideal': false, 'cache.sizeBytes': 6 * 1024 };
      const { memory } = await run(`glDisable(GL_MULTISAMPLE); ${inTiles(6).repeat(10)}`, set, { samples: 16 });
      expect(memory).to.include({ misses: 6, hits: 54 });
    });

    it('latency: 32 misses go out every 1,001 cycles', async () => {
      expectLimit(await cached(320, { latency: 1000 }), 24 + 9 * 1001 + 31 + 1000 + 4 + (320 + 1000), 'memory.latency');
    });

    it('outstanding misses: one goes out every 61 cycles', async () => {
      expectLimit(
        await cached(100, { maxOutstanding: 1 }),
        24 + 99 * 61 + 60 + 4 + (100 + 60),
        'memory.maxOutstanding',
      );
    });

    it('the FIFO behind the lookup: two stamps go through every 62 cycles', async () => {
      expectLimit(await cached(100, {}, { fifoDepth: 1 }), 24 + 49 * 62 + 1 + 60 + 4 + (100 + 60), 'cache.fifoDepth');
    });

    it('a cache of one line: each miss waits for the stamp before, then writes back and fills', async () => {
      const report = await cached(100, {}, { sizeBytes: 64, ways: 1 });
      expectLimit(report, 24 + 60 + 4 + 99 * (1 + 60 + 4) + (1 + 60), 'cache.sizeBytes');
    });

    it('a clear: all 1,024 tiles are written, or else marked 64 at a time', async () => {
      const clear = 'glClear(GL_COLOR_BUFFER_BIT);';
      expectLimit(await run(clear, { 'memory.ideal': false, 'cache.fastClear': false }), 1024 + 60, 'memory.bandwidth');
      expectLimit(await run(clear, { 'memory.ideal': false }), 16, 'cache.lookup');
    });

    it('counts on exactly past 2³¹ cycles, even within one beat', async () => {
      // Each of the 32 ports clears its share of 2²⁴ bytes at 1/256 of a byte a cycle; then the point is drawn and flushed.
      const set = {
        rasterUnits: 32,
        'cache.fastClear': false,
        memory: { ideal: false, bytesPerCycle: 0.125 },
        screenTileSize: 4,
      };
      const clears = 'glClear(GL_COLOR_BUFFER_BIT);'.repeat(20);
      const { cycles } = await run(clears + points([2, 2]), set, { size: 2048 });
      expect(cycles).to.equal(20 * (2 ** 27 + 60) + (64 * 256 + 60));
      const scheduler = new Scheduler(hardware(architecture()));
      const clear = { op: 'bulk', costs: [{ lookupCycles: 1, portCycles: 2 ** 33 + 5 }] };
      for (const tape of writeProgram([[clear]], scheduler.hardware)) scheduler.run(tape);
      expect(scheduler.clock.now).to.equal(2 ** 33 + 5 + 60);
    });

    it('the multisample resolve: every sample is read and every pixel written', async () => {
      const { memory } = await run(points([2, 2]), { 'memory.ideal': false }, { samples: 4 });
      expect(memory).to.include({
        flushBytes: 256,
        resolveReadBytes: 128 * 128 * 16,
        resolveWriteBytes: 128 * 128 * 4,
      });
    });
  });
});

describe('raster units', () => {
  const squares = (xs) => `glPointSize(4); ${points(...xs.map((x) => [x, 2]))}`;

  it('halve the time of work that alternates between two of them', async () => {
    const report = await run(squares(times(N, (i) => 2 + 16 * (i % 2))), { rasterUnits: 2 });
    expect(report).to.include({ cycles: 8 * N + 1 + 26, imbalance: 1 });
  });

  it('gain nothing on work that lands in one, and say so', async () => {
    const report = await run(squares(times(N, () => 2)), { rasterUnits: 2 });
    expect(report).to.include({ cycles: 16 * N + 26, imbalance: 2, bottleneck: 'imbalance' });
    expect(report.rasterUnits.map(({ fragments }) => fragments)).to.deep.equal([16 * N, 0]);
  });

  it('each pay setup for a primitive that they share', async () => {
    const { units } = await run(squares([16]), { rasterUnits: 3, 'fragmentGen.setupCycles': 5 });
    expect(units.filter(({ role }) => role === 'fragmentGen').map(({ busy }) => busy)).to.deep.equal([13, 13, 0]);
  });
});

describe('the report', () => {
  it('charges a bounding-box scan for its empty stamps', async () => {
    const diagonal = lines([0.5, 0.5], [8.5, 8.5]);
    expect(await run(diagonal)).to.include({ cycles: 1 + 8 + 26, stampEfficiency: 1 });
    const scanned = await run(diagonal, { 'fragmentGen.traversal': 'boundingBox' });
    expect(scanned).to.include({ cycles: 1 + 64 + 26, stampEfficiency: 1 / 8 });
    expect(scanned.stages.map(({ busy }) => busy)).to.deep.equal([2, 1, 64, 64, 8]);
  });

  it('gives the vertex stage a beat for each further primitive that a vertex completes', async () => {
    const corners = [
      [1, 1],
      [9, 1],
      [9, 9],
    ];
    expect((await run(shape('LINE_LOOP', ...corners))).stages[0].busy).to.equal(4);
    expect((await run(`glPolygonMode(GL_FRONT, GL_LINE); ${shape('TRIANGLES', ...corners)}`)).stages[0].busy).to.equal(
      5,
    );
  });

  it('has totals per frame, per call and per kind, and percentiles of latency', async () => {
    const report = await run(
      `glPointSize(2); ${inTiles(10)}\n${lines([0.5, 0.5], [20.5, 0.5])}\nglXSwapBuffers(0, 0);\n${points([-9, 0])}`,
    );
    expect(report.frames.map(({ cycles, fragments }) => [cycles, fragments])).to.deep.equal([
      [86, 60],
      [12, 0],
    ]);
    expect(
      report.draws
        .filter(({ call }) => call === 'glBegin')
        .map(({ at, frame, cycles, primitives }) => [at, frame, cycles, primitives]),
    ).to.deep.equal([
      ['test.gl:2', 0, 66, 10],
      ['test.gl:3', 0, 20, 1],
      ['test.gl:5', 1, 12, 1],
    ]);
    expect(report.kinds.map(({ kind, cycles }) => [kind, cycles])).to.deep.equal([
      ['aliased point', 66],
      ['aliased line', 20],
      ['nothing visible', 12],
    ]);
    // Point i leaves the vertex stage at cycle i and is done at 30 + 4i. The line leaves at 11 and is done at 86.
    expect(report.primitiveLatency).to.deep.equal({ min: 30, p50: 45, p90: 57, p99: 75, max: 75 });
  });

  it('lists the costliest calls of a long run and adds up the rest', async () => {
    const script = times(5000, (i) => `glPointSize(${i % 1000 === 999 ? 9 : 1}); ${points([64, 64])}`).join('\n');
    const { draws, unlistedDraws, cycles } = await run(script);
    expect(draws).to.have.length(2000);
    expect(draws.filter(({ fragments }) => fragments === 81)).to.have.length(5);
    expect(draws.reduce((total, draw) => total + draw.cycles, unlistedDraws.cycles)).to.equal(cycles);
  });

  it('turns cycles into seconds at the clock', async () => {
    const { seconds, throughput } = await run(inTiles(74), { clockMHz: 50 });
    expect([seconds, throughput.fragmentsPerCycle, throughput.primitivesPerSecond]).to.deep.equal([2e-6, 0.74, 37e6]);
  });
});
