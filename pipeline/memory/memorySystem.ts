import type { Architecture } from '../../model/arch/architecture.js';
import { allocatingFor } from '../../model/surface.js';
import { isSameTarget, type Target } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';
import { Access, Hidden } from '../beats.js';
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
  private target: Target | undefined = undefined;
  /** By stamp position in the target: the number of the last stamp that accessed it. */
  private lastAt: Int32Array | undefined = undefined;
  private readonly cached: CachedMemory | undefined;
  /** Numbers the stamps that reach resolve, finds their hazards, and takes them through the caches. */
  private accessor!: (batch: ResolvedBatch) => () => void;

  constructor(private readonly arch: Architecture) {
    this.stampNumber = new Int32Array(arch.rasterUnits).fill(FIRST_STAMP);
    this.cached = arch.memory.ideal ? undefined : new CachedMemory(arch);
  }

  /** A stamp in one target never waits for one in another. */
  enter(target: Target): void {
    if (this.target && isSameTarget(this.target, target)) return;
    const { surface } = (this.target = target);
    const { fragmentGen, resolve } = this.arch;
    const stampColumns = Math.ceil(surface.width / fragmentGen.stampWidth);
    const positions = stampColumns * Math.ceil(surface.height / fragmentGen.stampHeight);
    if (this.lastAt && this.lastAt.length >= positions) this.lastAt.fill(0, 0, positions);
    else if (resolve.hazards) this.lastAt = allocatingFor(surface, () => new Int32Array(positions));
    this.cached?.enter(target);
    this.accessor = perBatch((batch: ResolvedBatch) => this.accessorFor(batch, stampColumns));
  }

  /** Fills in the batch's `hazard`, `lookups`, misses, `bulk` and `traffic`. */
  price(batch: ResolvedBatch): void {
    this.enter(batch.primitives.target);
    const { stampNumber, lastAt, cached } = this;
    if (!batch.primitives.isTimed) return cached?.passOver(batch);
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

  private accessorFor(batch: ResolvedBatch, stampColumns: number): () => void {
    const { stampNumber, lastAt, cached } = this;
    const { stamps } = batch.covered;
    const { live, hidden } = batch.covered.beats;
    const { access, hazard } = batch.beats;
    const accessTiles = cached?.accessorFor(batch);
    return (): void => {
      cached?.begin(batch);
      for (let stamp = 0; stamp < stamps.count; stamp++) {
        if (live[stamp] === 0 || hidden[stamp] === Hidden.Hierarchical) continue;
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
  }
}
