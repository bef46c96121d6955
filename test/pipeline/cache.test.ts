import { expect } from 'chai';
import fc from 'fast-check';
import { pipe, tap } from 'rxjs';
import { architecture } from '../../model/arch/build.js';
import { Miss } from '../../pipeline/beats.js';
import { resolve } from '../../pipeline/stages/resolve.js';
import { vertex } from '../../pipeline/stages/vertex.js';
import { generateWorkload } from '../../workloads/generate/index.js';
import { simulate } from '../../pipeline/simulate.js';
import { PlainCache } from '../support/plainCache.js';
import { anyArchitecture, anyScene, sceneWorkload } from '../support/randomHardware.js';

/** A distance this great is the model's way of saying that no stamp has been there. */
const NEVER = 2 ** 20;

/** Hands a batch's stamps and its closing command to the twin, and requires the same cost for each. */
function expectSameCosts(twin, { covered, beats, access }, seen) {
  const { count, first, fragments, rasterUnit, closing } = covered.stamps;
  let at = 0;
  for (let stamp = 0; stamp < count; stamp++) {
    const pixels = [];
    for (let i = first[stamp]; i < first[stamp + 1]; i++) {
      if (covered.coverage[i] > 0) pixels.push([fragments.x[i], fragments.y[i], access[i]]);
    }
    if (pixels.length === 0) continue;
    const misses = Array.from({ length: beats.missCount[stamp] }, () => {
      const miss = beats.misses.subarray(at, (at += Miss.Stride));
      return { occupancy: miss[Miss.Occupancy], after: miss[Miss.After], fills: miss[Miss.Fills] > 0 };
    });
    const hazard = beats.hazard[stamp] >= NEVER ? 0 : beats.hazard[stamp];
    const cost = { unit: rasterUnit[stamp], hazard, lookups: beats.lookups[stamp], misses };
    expect(cost, `the stamp at ${pixels[0]}`).to.deep.equal(twin.stamp(pixels));
    if (hazard > 0) seen.add('a hazard');
    if (cost.unit > 0) seen.add('another raster unit');
    if (cost.lookups > 1) seen.add('a stamp over several tiles');
    if (misses.some(({ after }) => after > 1)) seen.add('a victim');
    if (misses.some(({ fills }) => !fills)) seen.add('a write-back alone');
  }
  const bulk = closing === undefined ? [] : closing.kind === 'clear' ? twin.clear(closing) : twin.endFrame();
  expect(beats.bulk, closing?.call.at).to.deep.equal(bulk);
  if (bulk.some(({ lookupCycles }) => lookupCycles > 1)) seen.add('a fast clear');
}

/** Runs a workload beside the twin. Returns the report's `memory`, and the names of what the run met. */
async function compare(workload, arch, { samples = 1, batchSize = 1024 } = {}) {
  const seen = new Set<string>();
  let twin;
  const stages = {
    vertex: pipe(
      tap((command) => {
        twin ??= new PlainCache(arch, command.surface);
        if (command.kind === 'draw' && command.vertices.count > 0 && command.raster.stencilTest)
          twin.stencilInUse = true;
      }),
      vertex(arch, { batchSize }),
    ),
    resolve: pipe(
      resolve(arch),
      tap((batch) => expectSameCosts(twin, batch, seen)),
    ),
  };
  const { memory } = (await simulate(workload, { arch, framebuffer: { samples }, stages })).report;
  const { hits, misses, ...bytes } = twin.traffic;
  const bytesRead = bytes.fillBytes + bytes.resolveReadBytes;
  const bytesMoved = Object.values(bytes).reduce((sum, count) => sum + count);
  expect(memory).to.include({ ...twin.traffic, bytesRead, bytesMoved, bytesWritten: bytesMoved - bytesRead });
  expect(memory.hitRate).to.equal(hits / (hits + misses) || 0);
  return { memory, seen: [...seen, ...Object.keys(twin.traffic).filter((kind) => twin.traffic[kind] > 0)] };
}

const points = (...xs) => `glBegin(GL_POINTS); ${xs.map((x) => `glVertex2f(${x}.5, 0.5);`).join(' ')} glEnd();`;

describe('the cache', () => {
  // One set of two 64-byte lines. The scenes have 11 × 8 tiles.
  const twoLines = architecture('default', { cache: { sizeBytes: 128, ways: 2 } });
  const traffic = async (lines, options?) => (await compare(sceneWorkload(lines), twoLines, options)).memory;

  it('evicts the line that was used longest ago', async () => {
    const memory = await traffic(['glEnable(GL_BLEND);', points(0, 4, 0, 8, 0, 4)]);
    expect(memory).to.include({ hits: 2, misses: 4, fillBytes: 256, evictionBytes: 128, flushBytes: 128 });
  });

  it('fills a line that was only written when it is first read', async () => {
    const memory = await traffic([points(0, 1), 'glEnable(GL_BLEND);', points(2, 3)]);
    expect(memory).to.include({ hits: 2, misses: 2, fillBytes: 64, flushBytes: 64 });
  });

  it('drops the dirty lines that a clear overwrites, and fills no tile that a fast clear marked', async () => {
    const memory = await traffic([points(0), 'glClear(GL_COLOR_BUFFER_BIT); glEnable(GL_BLEND);', points(4)]);
    expect(memory).to.include({ misses: 2, bytesMoved: 64, flushBytes: 64 });
  });

  it('writes the tiles that a scissored clear covers only in part', async () => {
    const memory = await traffic(['glEnable(GL_SCISSOR_TEST); glScissor(2, 0, 8, 4); glClear(GL_COLOR_BUFFER_BIT);']);
    expect(memory).to.include({ bytesMoved: 128, clearBytes: 128 });
  });

  it('resolves samples by reading the tiles that were drawn on and writing them all', async () => {
    const memory = await traffic(['glClear(GL_COLOR_BUFFER_BIT);', points(1)], { samples: 2 });
    expect(memory).to.include({ flushBytes: 128, resolveReadBytes: 128, resolveWriteBytes: 88 * 64 });
  });

  it('agrees with its plain twin on every stamp, clear and flush of random scenes @slow', async () => {
    const runs = {};
    const cases = fc
      .constantFrom(1, 1, 2, 4, 16)
      .chain((samples) => fc.tuple(anyArchitecture({ 'memory.ideal': false }, samples, true), fc.constant(samples)));
    const batchSizes = fc.constantFrom(1, 3, 1024);
    const property = fc.asyncProperty(cases, anyScene, batchSizes, async ([arch, samples], scene, batchSize) => {
      const { seen } = await compare(sceneWorkload(scene), arch, { samples, batchSize });
      for (const what of seen) runs[what] = (runs[what] ?? 0) + 1;
    });
    await fc.assert(property, { seed: 20240612, numRuns: 300 });
    // The six cases that `expectSameCosts` notes, and the eight counts.
    expect(
      Object.values(runs).filter((count) => count >= 10),
      JSON.stringify(runs),
    ).to.have.length(14);
  });

  for (const preset of ['default', 'embedded', 'workstation']) {
    it(`agrees with its plain twin on a blended, depth-tested mesh on the ${preset} preset`, async () => {
      const workload = generateWorkload('mesh', { count: 400, smooth: true, width: 250, height: 150, frames: 2 });
      const { memory } = await compare(workload, architecture(preset), { samples: 4 });
      expect(memory.evictionBytes).to.be.above(0);
    });
  }
});
