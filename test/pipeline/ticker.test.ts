import { expect } from 'chai';
import fc from 'fast-check';
import { architecture } from '../../model/arch/build.js';
import { PRESETS } from '../../model/arch/presets.js';
import { vertex } from '../../pipeline/stages/vertex.js';
import { noTotals, Overhead } from '../../pipeline/stats/ledger.js';
import { summarize } from '../../pipeline/stats/timing.js';
import { hardware } from '../../pipeline/hardware.js';
import { Timer } from '../../pipeline/timing/timer.js';
import { generateWorkload } from '../../workloads/generate/index.js';
import { simulate } from '../../pipeline/simulate.js';
import { firstDisagreement, IssueLog, recordRun, writeProgram } from '../support/program.js';
import { anyArchitecture, anyScene, anyUnits, between, mostly, sceneWorkload } from '../support/randomHardware.js';
import { tick } from '../support/ticker.js';

const SEED = 20240611;

const cost = mostly(1, 2, 9);
/** Far distances reach past the scheduler's memory of completions, which it claims cannot matter. */
const distance = mostly(0, 3, 80);

function anyProgram({ rasterUnits, units }) {
  const on = (...kinds) => units.filter(({ beat }) => kinds.includes(beat));
  const costsOn = (...kinds) => fc.record(Object.fromEntries(on(...kinds).map(({ name }) => [name, cost])));
  const hasMemory = on('miss').length > 0;
  const miss = fc.record({ occupancy: cost, after: distance, fills: fc.boolean() });
  const droppers = on('stamp').flatMap(({ name, drops }) => (drops ? [name] : []));
  const stamp = fc
    .record({
      unit: between(0, rasterUnits - 1),
      costs: costsOn('stamp'),
      droppedBy: fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, fc.constantFrom(...droppers)),
      hazard: distance,
      misses: fc.oneof(fc.constant([]), fc.array(miss, { maxLength: hasMemory ? 3 : 0 })),
    })
    .map((made) => (made.droppedBy ? { ...made, hazard: 0, misses: [] } : made));
  const stamps = fc.oneof(...[2, 2, 30].map((maxLength) => fc.array(stamp, { minLength: 1, maxLength, size: 'max' })));
  const drain = fc.oneof({ weight: 14, arbitrary: fc.constant(0) }, cost);
  const vertexBeat = {
    op: fc.constant('vertex'),
    drain,
    costs: costsOn('vertex', 'primitive'),
    bus: fc.record({ fetch: mostly(0, 1, 9), binning: mostly(0, 1, 9) }),
  };
  const costs = fc.array(fc.record({ lookupCycles: cost, portCycles: mostly(0, 2, 40) }), {
    minLength: rasterUnits,
    maxLength: rasterUnits,
  });
  const step = fc.oneof(
    { weight: 12, arbitrary: fc.record({ ...vertexBeat, stamps }) },
    { weight: 3, arbitrary: fc.record(vertexBeat) },
    { weight: hasMemory ? 2 : 0, arbitrary: fc.record({ op: fc.constant('bulk'), costs }) },
  );
  return fc.array(fc.array(step, { maxLength: 25, size: 'max' }), { minLength: 1, maxLength: 3 });
}

/** The clock's statistics for a program that reaches the scheduler at most `tapeLength` stamps at a time. */
function schedule(arch, program, tapeLength, options) {
  const timer = new Timer(arch, options);
  for (const tape of writeProgram(program, timer.hardware, tapeLength)) timer.scheduler.run(tape);
  const cycles = timer.scheduler.clock.now;
  timer.ledger.book({ ...noTotals(), cycles, account: Overhead.NothingVisible, primitivesDrawn: 0 });
  return summarize(timer);
}

const mapValues = (object, pick) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, pick(value)]));
const byName = (list, pick) => Object.fromEntries(list.map((item) => [item.name, pick(item)]));
const activity = ({ busy, stalled, starved }) => ({ busy, stalled, starved });

function expectSameBeats(counts, log, { units }) {
  const ticked = (column) => mapValues(counts.units, (unit) => unit[column]);
  expect(firstDisagreement(ticked('issues'), log.byName(units))).to.equal(undefined);
  expect(firstDisagreement(ticked('stalls'), log.byName(units, 'stalls')), 'stalls').to.equal(undefined);
}

function expectSameStatistics(counts, report) {
  const latencies = counts.latencies.toSorted((a, b) => a - b);
  const percentile = (share) => latencies[Math.max(0, Math.ceil((share * latencies.length) / 100) - 1)] ?? 0;
  expect({
    cycles: report.cycles,
    units: byName(report.units, activity),
    beats: byName(report.units, ({ beats }) => beats),
    histograms: byName(report.fifos, ({ histogram }) => histogram),
    hazardCycles: report.hazardCycles,
    memoryWaitCycles: report.memory.waitCycles,
    drainCycles: report.stateChanges.cycles,
    latency: report.primitiveLatency,
  }).to.deep.equal({
    cycles: counts.cycles,
    units: mapValues(counts.units, activity),
    beats: mapValues(counts.units, ({ issues }) => issues.length),
    histograms: counts.histograms,
    hazardCycles: counts.waits.hazard,
    memoryWaitCycles: counts.waits.memory,
    drainCycles: counts.drainCycles,
    latency: mapValues({ min: 0, p50: 50, p90: 90, p99: 99, max: 100 }, percentile),
  });
}

/** Counts the runs in which each kind of wait happened, so that a property cannot pass by never meeting one. */
class Exercised {
  runs = {};

  add({ waits: others, units, busWaits, riders }) {
    const waits = { ...others, busWaits, riders };
    const stalls = Object.entries(units).filter(([, { stalled }]) => stalled > 0);
    const met = [
      ...Object.keys(waits).filter((wait) => waits[wait] > 0),
      ...stalls.map(([name]) => name.split('[')[0]),
    ];
    for (const what of new Set(met)) this.runs[what] = (this.runs[what] ?? 0) + 1;
  }

  expectAll() {
    const waits = ['drain', 'victim', 'memory', 'hazard', 'busWaits', 'riders', 'fetch', 'binning', 'earlyDepth'];
    for (const what of [
      ...waits,
      'vertex',
      'clampRound',
      'fragmentGen',
      'coverage',
      'lookup',
      'port',
      'vertexShader',
      'fragmentShader',
      'my "unit" 0',
    ]) {
      expect(this.runs[what] ?? 0, `runs that met ${what}`).to.be.at.least(5);
    }
  }
}

async function expectSameRun(workload, arch, options = {}) {
  const { program, described, log, report } = await recordRun(workload, arch, options);
  const counts = tick(described, program);
  expectSameBeats(counts, log, report);
  expect(report.frames.map(({ cycles }) => cycles)).to.deep.equal(counts.frames);
  expectSameStatistics(counts, report);
  // Most runs have no listener, and the clock is free to take another path for them.
  expectSameStatistics(counts, (await simulate(workload, { ...options, arch })).report);
  return counts;
}

describe('the ticker', () => {
  const costs = { vertex: 1, clampRound: 1, fragmentGen: 1, coverage: 1, lookup: 1, resolve: 1 };
  const stamp = { unit: 0, costs, hazard: 0, misses: [] };
  const primitive = (...stamps) => ({ op: 'vertex', drain: 0, costs, stamps });
  const shortest = { latency: 1, fifoDepth: 1 };
  const tiny = architecture('scalar', {
    ...Object.fromEntries(['vertex', 'clampRound', 'fragmentGen', 'coverage', 'cache'].map((key) => [key, shortest])),
    'resolve.latency': 2,
  });

  it('holds a producer back until the cycle after its consumer issues', () => {
    const slow = { ...stamp, costs: { ...costs, resolve: 4 } };
    const { units, cycles } = tick(hardware(tiny), [[primitive(slow, slow, slow, slow)]]);
    // Coverage has two credits. Resolve takes its tokens in cycles 4 and 8, so they are back in 5 and 9.
    expect(units.coverage.issues).to.deep.equal([3, 4, 5, 9]);
    expect(units.resolve.issues).to.deep.equal([4, 8, 12, 16]);
    expect(activity(units.coverage)).to.deep.equal({ busy: 4, stalled: 3, starved: 14 });
    expect(cycles).to.equal(21);
  });

  it('makes a miss wait for a slot and for its victim, and a stamp for its fill', () => {
    const arch = architecture(tiny, { memory: { ideal: false, latency: 10, maxOutstanding: 1 } });
    const missing = (after) => ({ ...stamp, misses: [{ occupancy: 2, after, fills: true }] });
    const { units } = tick(hardware(arch), [[primitive(missing(0), missing(0), missing(1))]]);
    // The first fill completes in 16 and frees its slot for 17. The second stamp completes in 30, after that slot's 29.
    expect(units.port.issues).to.deep.equal([5, 17, 30]);
    expect(units.resolve.issues).to.deep.equal([16, 28, 41]);
  });

  it('reports a deadlock instead of ticking for ever', () => {
    const noSlots = { ...tiny, memory: { ...tiny.memory, ideal: false, maxOutstanding: 0 } };
    const missing = { ...stamp, misses: [{ occupancy: 1, after: 0, fills: true }] };
    expect(() => tick(hardware(noSlots), [[primitive(missing)]])).to.throw('deadlock in cycle 5');
  });
});

describe('the clock against the ticker', () => {
  it('agrees on every beat and every statistic of random descriptions and tapes, and never deadlocks @slow', () => {
    const exercised = new Exercised();
    const archs = fc.oneof({ weight: 20, arbitrary: anyArchitecture() }, anyArchitecture({ rasterUnits: 32 }));
    const cases = fc
      .tuple(archs, anyUnits, fc.boolean())
      .chain(([arch, units, hasShaders]) =>
        fc.tuple(
          fc.constant([arch, units, hasShaders]),
          anyProgram(hardware(arch, units, hasShaders)),
          mostly(1, 5, 1000),
        ),
      );
    const property = fc.property(cases, ([[arch, units, hasShaders], program, tapeLength]) => {
      const counts = tick(hardware(arch, units, hasShaders), program);
      const log = new IssueLog();
      const timing = schedule(arch, program, tapeLength, { units, hasShaders, listener: log });
      expectSameBeats(counts, log, timing);
      expectSameStatistics(counts, timing);
      expectSameStatistics(counts, schedule(arch, program, tapeLength, { units, hasShaders, sharesCode: true }));
      const translated = { units, hasShaders, engine: 'webassembly' } as const;
      expectSameStatistics(counts, schedule(arch, program, tapeLength, translated));
      const shared = schedule(arch, program, tapeLength, { ...translated, sharesCode: true, countsFifos: false });
      expect({ ...shared, fifos: timing.fifos }).to.deep.equal(timing);
      exercised.add(counts);
    });
    fc.assert(property, { seed: SEED, numRuns: 400 });
    exercised.expectAll();
  });

  it('agrees on random scenes through the five stages, at any batch size @slow', async () => {
    const exercised = new Exercised();
    const cases = [
      anyArchitecture({}, 4),
      anyUnits,
      anyScene,
      fc.constantFrom(1, 1, 4),
      fc.constantFrom(1, 3, 1024),
      fc.boolean(),
    ];
    const property = fc.asyncProperty(...cases, async (arch, units, scene, samples, batchSize, hasShaders) => {
      const options = { framebuffer: { samples }, units, stages: { vertex: vertex(arch, { batchSize }) } };
      exercised.add(await expectSameRun(sceneWorkload(scene, hasShaders), arch, options));
    });
    await fc.assert(property, { seed: SEED, numRuns: 200 });
    exercised.expectAll();
  });

  for (const preset of Object.keys(PRESETS)) {
    it(`agrees on generated workloads on the ${preset} preset`, async () => {
      const small = { width: 96, height: 64, frames: 2 };
      const arch = architecture(preset);
      await expectSameRun(generateWorkload('mesh', { ...small, count: 150, smooth: true }), arch);
      await expectSameRun(generateWorkload('particles', { ...small, count: 60, stateChanges: true }), arch);
    });
  }
});
