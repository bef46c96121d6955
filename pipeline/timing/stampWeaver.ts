import type { ResolvedBatch } from '../batches.js';
import { Miss, StampFlag } from '../beats.js';
import type { Totals } from '../stats/ledger.js';
import { Op, StampWord, type Tape } from './tape.js';

/** Writes a batch's stamps to a tape, and counts them. */
export class StampWeaver {
  /** Where the next miss is in the batch. */
  private miss = 0;

  constructor(
    private readonly batch: ResolvedBatch,
    private readonly tape: Tape,
    private readonly totals: Totals,
    private readonly fragmentsByUnit: Float64Array,
  ) {}

  /** Writes the rows of one primitive, starting at `from`. Returns the row after them. */
  readonly weave = (from: number): number => {
    const { tape, fragmentsByUnit } = this;
    const { covered, beats: resolve } = this.batch;
    const { stamps, beats: coverage } = covered;
    const { count, beats: fragmentGen } = stamps;
    const { misses } = resolve;
    const words = tape.roomFor((count - from) * StampWord.Length + misses.length);
    const isIdle = (fragmentGen.flags[from] & StampFlag.Idle) !== 0;
    let at = tape.length;
    let miss = from === 0 ? 0 : this.miss;
    let fragments = 0;
    let row = from;
    do {
      const live = coverage.live[row];
      words[at] = Op.Stamp;
      words[at + StampWord.Unit] = stamps.rasterUnit[row];
      words[at + StampWord.Row] = row;
      words[at + StampWord.FragmentGen] = checked(fragmentGen.occupancy[row], 'fragmentGen');
      words[at + StampWord.Coverage] = isIdle ? 0 : checked(coverage.occupancy[row], 'coverage');
      words[at + StampWord.Resolve] = live > 0 ? checked(resolve.occupancy[row], 'resolve') : 0;
      words[at + StampWord.Lookup] = resolve.lookups[row] || 1;
      words[at + StampWord.Hazard] = resolve.hazard[row];
      words[at + StampWord.MissCount] = resolve.missCount[row];
      at += StampWord.Length;
      for (const end = miss + resolve.missCount[row] * Miss.Stride; miss < end;) words[at++] = misses[miss++];
      fragments += live;
      if (fragmentsByUnit.length > 1) fragmentsByUnit[stamps.rasterUnit[row]] += live;
    } while (++row < count && fragmentGen.fork[row] === 0);

    tape.length = at;
    this.miss = miss;
    if (!isIdle) this.totals.stamps += row - from;
    this.totals.fragments += fragments;
    if (fragmentsByUnit.length === 1) fragmentsByUnit[0] += fragments;
    return row;
  };
}

/** Guards against a user's stage that forgot to price its beats, which would otherwise pass for very fast hardware. */
export function checked(occupancy: number, stage: string): number {
  if (occupancy < 1) refuse(occupancy, stage);
  return occupancy;
}

function refuse(occupancy: number, stage: string): never {
  throw new RangeError(`the ${stage} stage declared an occupancy of ${occupancy}; the least is 1`);
}
