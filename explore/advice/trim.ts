/** Finds how small the FIFOs, the cache and the lane counts can be at nearly the same speed. */
import { SAMPLE_BYTES, valueOf, type Architecture, type ArchitectureKey } from '../../model/arch/architecture.js';
import { idleKeys } from '../../model/arch/build.js';
import type { Changes } from '../changes.js';
import type { Measures } from '../outcome.js';
import type { Bench } from './bench.js';
import type { Trial } from './speedUps.js';

/** The share by which the cycles may grow. */
export const TOLERANCE = 0.01;

/** The earlier keys get the first call on the tolerance, so those that usually save most area come first. */
const TRIMMED_KEYS: readonly ArchitectureKey[] = [
  'cache.sizeBytes',
  'resolve.lanes',
  'coverage.lanes',
  'cache.fifoDepth',
  'clampRound.fifoDepth',
  'vertex.fifoDepth',
  'fragmentGen.fifoDepth',
  'coverage.fifoDepth',
  'memory.maxOutstanding',
];

/** The most values of one key that are tried at once. */
const PROBES = 8;

/** A cache shrinks by whole sets. */
function stepOf({ cache }: Architecture, key: ArchitectureKey): number {
  return key === 'cache.sizeBytes' ? cache.ways * cache.tileWidth * cache.tileHeight * SAMPLE_BYTES : 1;
}

/** Whole numbers spread evenly between two others. */
function between(low: number, high: number): number[] {
  const count = Math.min(PROBES, high - low - 1);
  return Array.from({ length: count }, (_, index) => low + Math.round(((index + 1) * (high - low)) / (count + 1)));
}

/**
 * Every trial is of the design as trimmed so far, so the result as a whole is measured to be within the tolerance. One
 * step less of any key is measured to be outside it, or invalid.
 */
export async function trimmedDesign(bench: Bench, present: Measures): Promise<Trial> {
  const { arch } = bench;
  const keys = TRIMMED_KEYS.filter((key) => idleKeys(arch, [key]).length === 0);
  const holds = (measures: Measures | undefined): boolean =>
    !!measures && measures.cycles - present.cycles <= TOLERANCE * present.cycles;
  let trimmed: Trial = { changes: {}, measures: present };
  const stepsOf = (key: ArchitectureKey): number =>
    ((trimmed.changes[key] ?? valueOf(arch, key)) as number) / stepOf(arch, key);
  const withSteps = (key: ArchitectureKey, steps: number): Changes => ({
    ...trimmed.changes,
    [key]: steps * stepOf(arch, key),
  });

  const shrink = async (key: ArchitectureKey): Promise<void> => {
    for (let tooFew = 0; stepsOf(key) - tooFew > 1;) {
      const probes = between(tooFew, stepsOf(key));
      const results = await bench.measure(probes.map((steps) => withSteps(key, steps)));
      const first = results.findIndex(holds);
      if (first >= 0) trimmed = { changes: withSteps(key, probes[first]), measures: results[first]! };
      tooFew = probes[(first >= 0 ? first : probes.length) - 1] ?? tooFew;
    }
  };

  // Less of one thing can make less of another harmless, so go round until nothing gives.
  for (let open = keys; open.length > 0;) {
    for (const key of open) await shrink(key);
    const results = await bench.measure(keys.map((key) => withSteps(key, stepsOf(key) - 1)));
    const next = results.findIndex(holds);
    if (next >= 0) trimmed = { changes: withSteps(keys[next], stepsOf(keys[next]) - 1), measures: results[next]! };
    open = keys.filter((_, index) => holds(results[index]));
  }
  return trimmed;
}
