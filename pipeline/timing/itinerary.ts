import type { CallSite } from '../../model/commands.js';
import { PrimitiveFlag, type ResolvedBatch } from '../batches.js';
import { StampFlag, VertexFlag } from '../beats.js';
import { WINDOW_PRIMITIVES } from '../stats/beatSample.js';
import { Overhead, type Stretch } from '../stats/ledger.js';
import type { Place } from './tape.js';
import { Tally } from '../stats/tally.js';
import { batchLoop } from '../perBatch.js';

/** The end of a stretch of beats. */
export interface Stop {
  readonly stretch: Stretch;
  /** Where it is, as an index into the scheduler's `marks`. */
  readonly mark: number;
  /** The call that starts there, if one does. */
  readonly next: CallSite | undefined;
}

const OVERHEADS = {
  clear: Overhead.Clear,
  frameEnd: Overhead.EndOfFrame,
  retarget: Overhead.Retarget,
  copy: Overhead.Copy,
};

const sum = (counts: Float64Array): number => counts.reduce((total, count) => total + count);

const emptyStretch = (account: number): Stretch => ({
  cycles: 0,
  vertices: 0,
  primitives: 0,
  stamps: 0,
  fragments: 0,
  account,
  primitivesDrawn: 0,
});

/**
 * Follows a run's batches in the order in which the clock visits their beats, and cuts that into stretches that belong
 * to one call and one kind of primitive. None of it depends on a timing key, so many clocks can share one.
 */
export class Itinerary {
  // Of the latest batch:
  /** The vertex beats that go with its stamps. A primitive batch may be spread over many. */
  firstBeat = 0;
  endBeat = 0;
  startsPrimitiveBatch = true;
  readonly stops: Stop[] = [];
  /** Where the windows of `BeatSample` begin: at a beat that emits, but after its drain. */
  readonly windows: Place[] = [];

  readonly fragmentsByUnit: Float64Array;
  readonly tally = new Tally();
  private stretch = emptyStretch(Overhead.NothingVisible);
  private nextCall = 0;
  private untilWindow = 0;
  private wasLast = true;

  constructor(rasterUnits: number) {
    this.fragmentsByUnit = new Float64Array(rasterUnits);
  }

  follow(batch: ResolvedBatch): void {
    const { stamps } = batch;
    this.startsPrimitiveBatch = this.wasLast;
    if (this.wasLast) this.endBeat = this.nextCall = 0;
    this.wasLast = stamps.isLast;
    this.firstBeat = this.endBeat;
    this.stops.length = this.windows.length = 0;
    const fragmentsBefore = sum(this.fragmentsByUnit);

    this.followStamps(batch);
    if (stamps.isLast) this.countVertices(batch);
    this.tally.add(batch, sum(this.fragmentsByUnit) - fragmentsBefore);
    const { closing } = stamps;
    if (closing === undefined) return;
    this.stop(2 * this.endBeat, closing.call, OVERHEADS[closing.kind]);
    this.stop(2 * this.endBeat + 1, undefined, Overhead.NothingVisible);
  }

  private readonly followStamps = batchLoop((resolved: ResolvedBatch) => (): void => {
    const batch = resolved;
    const { stamps } = batch;
    for (let row = 0; row < stamps.count; row = this.countStamps(batch, row)) {
      if (stamps.beats.fork[row] !== 0) this.beginPrimitive(batch, row);
    }
  });

  private beginPrimitive(batch: ResolvedBatch, row: number): void {
    const flags = this.countVertices(batch);
    const beat = this.endBeat - 1;
    const kind = batch.sized.kind[batch.stamps.primitive[row]];
    if (this.stretch.account === Overhead.NothingVisible) this.stretch.account = kind;
    else if (this.stretch.account !== kind) this.stop(2 * beat + 1, undefined, kind);
    if (this.untilWindow-- === 0) {
      this.windows.push({ beat, row });
      this.untilWindow = WINDOW_PRIMITIVES - 1;
    }
    this.countBeat(flags);
    if ((batch.primitives.flags[batch.stamps.primitive[row]] & PrimitiveFlag.Repeat) === 0)
      this.stretch.primitivesDrawn++;
  }

  /** Passes the vertex beats as far as the next that emits. Returns that one's flags, and counts the others. */
  private countVertices({ primitives: { beats } }: ResolvedBatch): number {
    while (this.endBeat < beats.count) {
      const flags = beats.flags[this.endBeat++];
      if (flags & VertexFlag.NewCall)
        this.stop(2 * this.endBeat - 2, beats.calls[this.nextCall++], Overhead.NothingVisible);
      if (flags & VertexFlag.Emits) return flags;
      this.countBeat(flags);
    }
    return 0;
  }

  private countBeat(flags: number): void {
    if (flags & VertexFlag.NewVertex) this.stretch.vertices++;
    if (flags & VertexFlag.Completes) this.stretch.primitives++;
  }

  /** Counts the rows of one primitive. Returns the row after them. */
  private countStamps({ stamps, covered }: ResolvedBatch, from: number): number {
    const { fragmentsByUnit, stretch } = this;
    const { count, rasterUnit } = stamps;
    const { fork, flags } = stamps.beats;
    const { live } = covered.beats;
    const isSplit = fragmentsByUnit.length > 1;
    let fragments = 0;
    let row = from;
    do {
      fragments += live[row];
      if (isSplit) fragmentsByUnit[rasterUnit[row]] += live[row];
    } while (++row < count && fork[row] === 0);
    if ((flags[from] & StampFlag.Idle) === 0) stretch.stamps += row - from;
    if (!isSplit) fragmentsByUnit[0] += fragments;
    stretch.fragments += fragments;
    return row;
  }

  private stop(mark: number, next: CallSite | undefined, account: number): void {
    this.stops.push({ stretch: this.stretch, mark, next });
    this.stretch = emptyStretch(account);
  }
}
