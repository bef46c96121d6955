import { expect } from 'chai';
import fc from 'fast-check';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { architecture } from '../../model/arch/build.js';
import { PRESETS } from '../../model/arch/presets.js';
import { FRAME_END_CALLS } from '../../driver/frameEnds.js';
import { generateWorkload } from '../../workloads/generate/index.js';
import { needCapture, needProgram } from '../support/needs.js';
import { firstDisagreement } from '../support/program.js';
import { anyArchitecture, anyScene, anyUnits, sceneWorkload } from '../support/randomHardware.js';
import { recordFeeds } from './stimulus.js';
import { BUILD_TOOLS, Twin } from './verilator.js';
import { hardware } from '../../pipeline/hardware.js';

const SEED = 20240613;
const RASTER_UNITS = 8;
/** A build's speed follows its size, so most descriptions get a small one. */
const SIZES = [
  { units: 12, links: 13 },
  { units: 88, links: 96 },
];

const every = (timing) =>
  Object.fromEntries(['vertex', 'clampRound', 'fragmentGen', 'coverage', 'cache'].map((group) => [group, timing]));

/** Each is the default preset with one resource made the limit. */
const VARIANTS = {
  'latencies and FIFOs of 1': { ...every({ latency: 1, fifoDepth: 1 }), 'resolve.latency': 1, 'memory.latency': 1 },
  'long latencies behind FIFOs of 1': { ...every({ latency: 23, fifoDepth: 1 }), 'resolve.latency': 17 },
  'deep FIFOs': every({ fifoDepth: 500 }),
  'a slow vertex stage': { 'vertex.interval': 9 },
  'slow setup': { 'fragmentGen.setupCycles': 11, 'clampRound.interval': 3 },
  'one coverage lane': { 'coverage.lanes': 1, 'coverage.smoothCycles': 2 },
  'a slow resolve stage': { resolve: { lanes: 1, interval: 3 } },
  'long hazards and ideal memory': { 'resolve.latency': 30, 'memory.ideal': true },
  'no hazard check': { resolve: { latency: 30, hazards: false } },
  'a bounding-box scan': { fragmentGen: { traversal: 'boundingBox', stampWidth: 8, stampHeight: 8 } },
  'stamps that span tiles': { fragmentGen: { stampWidth: 8, stampHeight: 3 }, cache: { tileWidth: 2, tileHeight: 2 } },
  'a cache of one multisample line': { cache: { sizeBytes: 256, ways: 1 }, 'memory.latency': 7 },
  'far memory': { 'memory.latency': 400, 'cache.fifoDepth': 24 },
  'narrow memory and no fast clear': { 'memory.bytesPerCycle': 12.5, 'cache.fastClear': false },
  'one outstanding miss': { memory: { maxOutstanding: 1, latency: 12 } },
  'draining state changes': { 'stateChange.mode': 'drain', rasterUnits: 2 },
  'two raster units behind a short fork': { rasterUnits: 2, clampRound: { latency: 1, fifoDepth: 1 } },
  'three raster units and ideal memory': { rasterUnits: 3, screenTileSize: 6, 'memory.ideal': true },
  'five raster units with small caches': { rasterUnits: 5, screenTileSize: 4, 'cache.sizeBytes': 512 },
  'three raster units on one narrow bus': { rasterUnits: 3, memory: { shared: true, banks: 4, bytesPerCycle: 24 } },
  'fetch and bins on separate buses': { rasterUnits: 2, 'vertex.fetch': true, 'binning.tileSize': 16 },
  'a front end three wide': { vertex: { width: 3, latency: 2, fifoDepth: 1 }, 'depth.early': 'hierarchical' },
  'eight raster units': { rasterUnits: RASTER_UNITS, screenTileSize: 8, 'memory.bytesPerCycle': 256 },
};

const ARCHITECTURES = [
  ...Object.keys(PRESETS).map((name) => [`the ${name} preset`, architecture(name)]),
  ...Object.entries(VARIANTS).map(([name, settings]) => [name, architecture('default', settings)]),
];

const small = { width: 160, height: 120, frames: 2 };
const GENERATED = [
  [generateWorkload('points', { ...small, count: 400, size: 1 }), 1],
  [generateWorkload('particles', { ...small, count: 150, smooth: true, stateChanges: true }), 1],
  [generateWorkload('long-lines', { ...small, count: 12, length: 150, size: 2, blend: true }), 1],
  [generateWorkload('mesh', { ...small, count: 200 }), 4],
];

function firstFrameOf(workload) {
  return {
    name: workload.name,
    locate: workload.locate,
    async *calls(warn) {
      for await (const calls of workload.calls(warn)) {
        const swap = calls.findIndex(({ name }) => FRAME_END_CALLS.has(name));
        yield swap < 0 ? calls : calls.slice(0, swap + 1);
        if (swap >= 0) return;
      }
    },
  };
}

describe('the clock against the RTL twin', () => {
  let twins;
  const run = (wiring, feeds) =>
    twins
      .find((twin) => twin.fits(wiring))
      .load(wiring, feeds)
      .run();
  const checked = { beats: 0, cycles: 0 };

  before(function () {
    this.timeout(300_000);
    for (const tool of BUILD_TOOLS) needProgram(this, tool);
    twins = SIZES.map((size) => Twin.general(size));
  });

  after(() => twins && console.log(`      (compared ${checked.beats} beats in ${checked.cycles} cycles)`));

  async function expectSameBeats(workload, arch, samples = 1, units = []) {
    const { wiring, feeds, issues, report } = await recordFeeds(workload, arch, { framebuffer: { samples }, units });
    const result = run(wiring, feeds);
    const difference = firstDisagreement(result.issues, issues);
    expect(difference, `${workload.name}: ${difference}`).to.equal(undefined);
    expect(result.cycles, workload.name).to.equal(report.cycles);
    checked.beats += feeds.reduce((sum, { beats }) => sum + beats, 0);
    checked.cycles += result.cycles;
    return report;
  }

  describe('issues every beat of generated workloads in the same cycle', () => {
    for (const [name, arch] of ARCHITECTURES) {
      it(`with ${name}`, async () => {
        for (const [workload, samples] of GENERATED) {
          expect((await expectSameBeats(workload, arch, samples)).fragments).to.be.above(500);
        }
      });
    }

    it('with random architectures, inserted units and scenes', async () => {
      const property = fc.asyncProperty(
        anyArchitecture(),
        anyUnits,
        anyScene,
        fc.boolean(),
        async (arch, units, scene, hasShaders) => {
          await expectSameBeats(sceneWorkload(scene, hasShaders), arch, 1, units);
        },
      );
      await fc.assert(property, { seed: SEED, numRuns: 50 });
    });
  });

  describe('issues every beat of a capture in the same cycle', () => {
    let capture;
    before(async function () {
      capture = await openWorkloadFile(needCapture(this, 'gears-wire.trace'));
    });

    for (const [name, arch] of ARCHITECTURES) {
      const whole = name.endsWith('preset');
      it(`with ${name}, in ${whole ? 'every frame' : 'the first frame'}`, async () => {
        expect((await expectSameBeats(whole ? capture : firstFrameOf(capture), arch)).fragments).to.be.above(10_000);
      });
    }
  });

  describe('notices a fault', () => {
    const arch = architecture('default', {
      ...every({ latency: 1, fifoDepth: 1 }),
      'cache.fastClear': false,
      'cache.sizeBytes': 256,
      memory: { maxOutstanding: 1, latency: 5 },
    });
    const workload = generateWorkload('particles', { ...small, count: 150, size: 3 });

    const units = [{ name: 'mine', after: 'fragmentGen', latency: 1, fifoDepth: 1, cost: 1 }];

    for (const role of new Set(hardware(arch, units).links.map(({ producer }) => producer))) {
      it(`when the credits of ${role} come back one cycle late`, async () => {
        const { wiring, feeds, issues } = await recordFeeds(workload, arch, { units });
        expect(firstDisagreement(run(wiring, feeds).issues, issues)).to.equal(undefined);
        const difference = firstDisagreement(run({ ...wiring, late: role }, feeds).issues, issues);
        const [, unit, twinCycle, clockCycle] = /^(\w+), .* says (\d+) and the clock (\d+)$/.exec(difference) ?? [];
        expect([unit, twinCycle - clockCycle], difference).to.deep.equal([role, 1]);
      });
    }

    it('when the clock is told of no hazards, because the twin finds its own', async () => {
      const careless = architecture('default', { resolve: { latency: 30, hazards: false } });
      const { wiring, feeds, issues } = await recordFeeds(workload, careless);
      expect(firstDisagreement(run({ ...wiring, hazards: true }, feeds).issues, issues)).to.match(/^resolve, beat/);
    });
  });
});
