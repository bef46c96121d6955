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
function memoryKey({ cache, memory, resolve }: Architecture): string {
  const caching = {
    ...cache,
    latency: 0,
    fifoDepth: 0,
    memory: { ...memory, latency: memory.blockingReads && memory.latency, maxOutstanding: 0 },
  };
  return JSON.stringify([resolve.hazards, memory.ideal || caching]);
}

/**
 * Times any number of architectures from batches that were rasterized once, for one with the same `rasterizationKey`.
 * It overwrites each batch's prices.
 */
export class Retimer {
  /** In the order of the architectures. */
  private readonly timers: readonly Timer[];
  private readonly groups = new Map<string, { readonly memory: MemorySystem; readonly timers: Timer[] }>();
  private readonly taper: Taper;

  constructor(archs: readonly Architecture[], options: TimerOptions = {}) {
    this.taper = new Taper(archs[0].rasterUnits, options.units);
    this.timers = archs.map((arch) => {
      const key = memoryKey(arch);
      const group = this.groups.get(key) ?? { memory: new MemorySystem(arch), timers: [] };
      const timer = new Timer(arch, { ...options, sharesCode: archs.length > 1 }, this.taper);
      group.timers.push(timer);
      this.groups.set(key, group);
      return timer;
    });
  }

  add(batch: ResolvedBatch): void {
    const { isTimed } = batch.primitives;
    if (isTimed) this.taper.next(batch);
    for (const { memory, timers } of this.groups.values()) {
      memory.price(batch);
      this.taper.forget('lookup');
      for (const timer of isTimed ? timers : []) {
        for (const cost of Object.values(COSTS)) cost.price?.(batch, timer.arch);
        timer.time(batch);
      }
    }
  }

  timings(): Timing[] {
    return this.timers.map(summarize);
  }
}
