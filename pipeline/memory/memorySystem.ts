import type { Architecture } from '../../model/arch/architecture.js';
import { allocatingFor, type Surface } from '../../model/surface.js';
import type { ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';
import { perBatch } from '../perBatch.js';
import { CachedMemory } from './cachedMemory.js';

/** Stamps are numbered from here in each raster unit, so that 0 is further back than anything can be in flight. */
const FIRST_STAMP = 2 ** 20;

/**
 * Works out what each stamp's accesses cost: the earlier stamp that it must wait for, and its cache lookups and
 * misses. All of that follows from the order of the stamps and not from their times, so the clock comes afterwards.
 */
export class MemorySystem {
  /** By raster unit: the number of its latest stamp. */
  private readonly stampNumber: Int32Array;
  private readonly stampColumns: number;
  /** By stamp position: the number of the last stamp that accessed it. */
  private readonly lastAt: Int32Array | undefined;
  private readonly cached: CachedMemory | undefined;

  constructor(arch: Architecture, surface: Surface) {
    const { stampWidth, stampHeight } = arch.fragmentGen;
    this.stampNumber = new Int32Array(arch.rasterUnits).fill(FIRST_STAMP);
    this.stampColumns = Math.ceil(surface.width / stampWidth);
    const positions = this.stampColumns * Math.ceil(surface.height / stampHeight);
    this.lastAt = arch.resolve.hazards ? allocatingFor(surface, () => new Int32Array(positions)) : undefined;
    this.cached = arch.memory.ideal ? undefined : new CachedMemory(arch, surface);
  }

  /** Fills in the batch's `hazard`, `lookups`, misses, `bulk` and `traffic`. */
  price(batch: ResolvedBatch): void {
    const { stampNumber, lastAt, cached } = this;
    const { covered, beats } = batch;
    const { stamps } = covered;
    for (const column of [beats.hazard, beats.lookups, beats.missCount]) column.fill(0, 0, stamps.count);
    if (lastAt || cached) this.accessor(batch)();

    const { closing } = stamps;
    batch.traffic = cached?.traffic;
    beats.bulk = closing && cached ? cached.close(closing) : [];
    // Nothing is in flight between frames, so that is when the numbers can start again before they overflow.
    if (closing?.kind === 'frameEnd' && stampNumber.some((number) => number > 2 ** 29)) {
      stampNumber.fill(FIRST_STAMP);
      lastAt?.fill(0);
    }
  }

  /** Numbers the stamps that reach resolve, finds their hazards, and takes them through the caches. */
  private readonly accessor = perBatch((batch: ResolvedBatch) => {
    const { stampNumber, stampColumns, lastAt, cached } = this;
    const { stamps } = batch.covered;
    const { live } = batch.covered.beats;
    const { access, hazard } = batch.beats;
    const accessTiles = cached?.accessorFor(batch);
    return (): void => {
      cached?.begin(batch);
      for (let stamp = 0; stamp < stamps.count; stamp++) {
        if (live[stamp] === 0) continue;
        const number = ++stampNumber[stamps.rasterUnit[stamp]];
        if (access[stamp] === 0) continue;
        if (lastAt !== undefined) {
          const position = stamps.row[stamp] * stampColumns + stamps.column[stamp];
          if (access[stamp] & Access.Reads) hazard[stamp] = number - lastAt[position];
          lastAt[position] = number;
        }
        accessTiles?.(stamp, number);
      }
    };
  });
}
