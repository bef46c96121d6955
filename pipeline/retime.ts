import { valueOf, type Architecture } from '../model/arch/architecture.js';
import { KEY_NAMES, shapesStamps } from '../model/arch/keys.js';
import type { ResolvedBatch } from './batches.js';
import { COSTS } from './costs.js';
import { MemorySystem } from './memory/memorySystem.js';
import { summarize, type Timing } from './stats/timing.js';
import { Taper } from './timing/taper.js';
import { Timer, type TimerOptions } from './timing/timer.js';

/** The keys that decide which stamps there are. */
export const RASTERIZATION_KEYS = KEY_NAMES.filter(shapesStamps);

/** Two architectures with the same key make the same stamps, so they can share one rasterization. */
export function rasterizationKey(arch: Architecture): string {
  return RASTERIZATION_KEYS.map((key) => valueOf(arch, key)).join();
}

/** Two architectures with the same rasterization and the same key have the same hazards, misses and clears. */
export function memoryKey({ cache, memory, resolve }: Architecture): string {
  const caching = {
    ...cache,
    latency: 0,
    fifoDepth: 0,
    memory: { ...memory, latency: memory.blockingReads && memory.latency, maxOutstanding: 0 },
  };
  return JSON.stringify([resolve.hazards, memory.ideal || caching]);
}

/** The keys that only the clock reads, and never a price. `memoryKey` has the memory's latency where that is in one. */
const CLOCK_KEYS = new Set<string>([
  ...['vertex', 'clampRound', 'fragmentGen', 'coverage', 'cache'].flatMap((unit) => [
    `${unit}.latency`,
    `${unit}.fifoDepth`,
  ]),
  ...['resolve.latency', 'memory.latency', 'memory.maxOutstanding', 'clockMHz'],
]);
const PRICE_KEYS = KEY_NAMES.filter((key) => !CLOCK_KEYS.has(key));

/** Two architectures with the same key have the same tapes. */
export function tapeKey(arch: Architecture): string {
  return memoryKey(arch) + PRICE_KEYS.map((key) => valueOf(arch, key)).join();
}

const PRICED = Object.values(COSTS).filter((cost) => cost.price !== undefined);

/** Timers with the same tapes. */
interface Family {
  readonly timers: Timer[];
  /** For each of `PRICED`, the values of its keys. */
  readonly prices: readonly string[];
}

/**
 * Times any number of architectures from batches that were rasterized once, for one with the same `rasterizationKey`.
 * It overwrites each batch's prices.
 */
export class Retimer {
  /** In the order of the architectures. */
  private readonly timers: readonly Timer[];
  private readonly groups = new Map<
    string,
    { readonly memory: MemorySystem; readonly families: Map<string, Family> }
  >();
  private readonly taper: Taper;

  constructor(archs: readonly Architecture[], options: TimerOptions = {}) {
    this.taper = new Taper(archs[0].rasterUnits, options.units);
    this.timers = archs.map((arch) => {
      const { timers } = this.familyOf(arch);
      timers.push(new Timer(arch, { ...options, sharesCode: archs.length > 1 }, this.taper, timers[0]?.sample));
      return timers.at(-1)!;
    });
  }

  add(batch: ResolvedBatch): void {
    const { isTimed } = batch.primitives;
    if (isTimed) this.taper.next(batch);
    let current: readonly string[] = [];
    for (const { memory, families } of this.groups.values()) {
      memory.price(batch);
      if (!isTimed) continue;
      this.taper.refresh('lookup');
      for (const { timers, prices } of families.values()) {
        PRICED.forEach((cost, index) => prices[index] !== current[index] && cost.price!(batch, timers[0].arch));
        current = prices;
        const tape = timers[0].nextTape();
        for (const timer of timers) timer.time(batch, tape);
      }
    }
  }

  timings(): Timing[] {
    return this.timers.map(summarize);
  }

  private familyOf(arch: Architecture): Family {
    const [ofMemory, ofTapes] = [memoryKey(arch), tapeKey(arch)];
    const group = this.groups.get(ofMemory) ?? { memory: new MemorySystem(arch), families: new Map<string, Family>() };
    const family = group.families.get(ofTapes) ?? {
      timers: [],
      prices: PRICED.map(({ keys }) => JSON.stringify(keys!.map((name) => arch[name]))),
    };
    this.groups.set(ofMemory, group);
    group.families.set(ofTapes, family);
    return family;
  }
}
