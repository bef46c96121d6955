import { valueOf, type Architecture } from '../model/arch/architecture.js';
import { KEY_NAMES, shapesStamps } from '../model/arch/keys.js';
import type { Surface } from '../model/surface.js';
import type { ResolvedBatch } from './batches.js';
import { priceClampRound, priceCoverage, priceFragmentGen, priceResolve, priceVertex } from './costs.js';
import { MemorySystem } from './memory/memorySystem.js';
import { summarize, type Timing } from './stats/timing.js';
import { Timer } from './timing/timer.js';

/** Two architectures with the same key make the same stamps, so they can share one rasterization. */
export function rasterizationKey(arch: Architecture): string {
  return KEY_NAMES.filter(shapesStamps)
    .map((key) => valueOf(arch, key))
    .join();
}

/**
 * Times one architecture from batches that were rasterized for another with the same `rasterizationKey`. Any number
 * can listen to one run. Each overwrites the batch's prices, so they must come after that run's own clock.
 */
export class Retimer {
  private readonly memory: MemorySystem;
  private readonly timer: Timer;

  constructor(
    private readonly arch: Architecture,
    surface: Surface,
  ) {
    this.memory = new MemorySystem(arch, surface);
    this.timer = new Timer(arch);
  }

  add(batch: ResolvedBatch): void {
    const { arch } = this;
    const { stamps } = batch.covered;
    priceVertex(stamps.sized.primitives, arch);
    priceClampRound(stamps.sized, arch);
    priceFragmentGen(stamps, arch);
    priceCoverage(batch.covered, arch);
    priceResolve(batch, arch);
    this.memory.price(batch);
    this.timer.add(batch);
  }

  timing(): Timing {
    return summarize(this.timer);
  }
}
