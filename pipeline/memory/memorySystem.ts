import type { Architecture } from '../../model/arch/architecture.js';
import { allocatingFor } from '../../model/surface.js';
import { isSameTarget, type Target } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';
import { Access, Hidden } from '../beats.js';
import { CachedMemory } from './cachedMemory.js';
import { perBatch } from '../perBatch.js';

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
  private stampColumns = 0;

  constructor(private readonly arch: Architecture) {
    this.stampNumber = new Int32Array(arch.rasterUnits).fill(FIRST_STAMP);
    this.cached = arch.memory.ideal ? undefined : new CachedMemory(arch);
  }

  /** A stamp in one target never waits for one in another. */
  enter(target: Target): void {
    if (this.target && isSameTarget(this.target, target)) return;
    const { surface } = (this.target = target);
    const { fragmentGen, resolve } = this.arch;
    this.stampColumns = Math.ceil(surface.width / fragmentGen.stampWidth);
    const positions = this.stampColumns * Math.ceil(surface.height / fragmentGen.stampHeight);
    if (this.lastAt && this.lastAt.length >= positions) this.lastAt.fill(0, 0, positions);
    else if (resolve.hazards) this.lastAt = allocatingFor(surface, () => new Int32Array(positions));
    this.cached?.enter(target);
  }

  /** Fills in the batch's `hazard`, `lookups`, misses, `bulk` and `traffic`. */
  price(batch: ResolvedBatch): void {
    this.enter(batch.primitives.target);
    const { stampNumber, lastAt, cached } = this;
    if (!batch.primitives.isTimed) return cached?.passOver(batch);
    const { covered, beats } = batch;
    const { stamps } = covered;
    for (const column of [beats.hazard, beats.lookups, beats.missCount]) column.fill(0, 0, stamps.count);
    const numbers = lastAt || cached ? this.numberer(batch)() : undefined;
    cached?.access(batch, numbers!);

    const { closing } = stamps;
    batch.traffic = cached?.traffic;
    beats.bulk = closing && cached ? cached.close(closing) : [];
    // Nothing is in flight between frames, so that is when the numbers can start again before they overflow.
    if (closing?.kind === 'frameEnd' && stampNumber.some((number) => number > 2 ** 29)) {
      stampNumber.fill(FIRST_STAMP);
      lastAt?.fill(0);
    }
  }

  /** Finds the stamps' hazards. Gives the number of each in its raster unit, or 0 if it accesses nothing. */
  private readonly numberer = perBatch(({ stamps, covered, beats }: ResolvedBatch) => {
    const kept = new Int32Array(stamps.capacity);
    return (): Int32Array => {
      const numbers = kept;
      const { stampNumber, lastAt, stampColumns } = this;
      const { count, rasterUnit, column, row } = stamps;
      const { live, hidden } = covered.beats;
      const { access, hazard } = beats;
      numbers.fill(0, 0, count);
      for (let stamp = 0; stamp < count; stamp++) {
        if (live[stamp] === 0 || hidden[stamp] === Hidden.Hierarchical) continue;
        const number = ++stampNumber[rasterUnit[stamp]];
        if (access[stamp] === 0) continue;
        numbers[stamp] = number;
        if (lastAt === undefined) continue;
        const position = row[stamp] * stampColumns + column[stamp];
        if (access[stamp] & Access.Reads) hazard[stamp] = number - lastAt[position];
        lastAt[position] = number;
      }
      return numbers;
    };
  });
}
