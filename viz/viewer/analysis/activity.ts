/** What the units and FIFOs did in any stretch of the run, at a cost that does not depend on its length. */
import type { Beats, FifoChanges, FrameDetail, Timeline } from '../../../traces/rtrace/index.js';
import { countBelow, lastAtMost, runningSums, type Span } from './search.js';

/** The report counts the last three together as starved. */
export enum State {
  Busy = 0,
  Stalled = 1,
  MemoryWait = 2,
  OrderWait = 3,
  Starved = 4,
}

/** The states before `Starved`, which is whatever they leave. */
export const COUNTED_STATES = 4;

/** Running totals of one or more series over some stretch of the run. */
interface Integral {
  readonly span: Span;
  at(cycle: number, totals: Float64Array): void;
}

/** Exact at the edges of bins, and linear between them. */
class BinIntegral implements Integral {
  readonly span: Span;
  /** Made on first use: a view that stays inside the detailed frame never needs them. */
  private sums: Float64Array[] | undefined = undefined;

  constructor(
    private readonly series: readonly Float64Array[],
    private readonly binCycles: number,
    cycles: number,
  ) {
    this.span = [0, cycles];
  }

  at(cycle: number, totals: Float64Array): void {
    const { binCycles } = this;
    const sums = (this.sums ??= this.series.map(runningSums));
    const [, end] = this.span;
    const bin = Math.max(0, Math.min(Math.floor(cycle / binCycles), sums[0].length - 2));
    const start = bin * binCycles;
    const share = Math.min(1, (cycle - start) / Math.min(binCycles, end - start));
    for (let i = 0; i < sums.length; i++) totals[i] = sums[i][bin] + share * (sums[i][bin + 1] - sums[i][bin]) || 0;
  }
}

/** Totals are kept for every so many beats, and the beats since are added on demand. */
const CHECKPOINT_BEATS = 16;

class BeatIntegral implements Integral {
  private readonly checkpoints: Float64Array;

  constructor(
    private readonly beats: Beats,
    readonly span: Span,
  ) {
    this.checkpoints = new Float64Array(COUNTED_STATES * (Math.floor(beats.count / CHECKPOINT_BEATS) + 1));
    const totals = new Float64Array(COUNTED_STATES);
    for (let end = CHECKPOINT_BEATS; end <= beats.count; end += CHECKPOINT_BEATS) {
      this.add(end - CHECKPOINT_BEATS, end, Infinity, totals);
      this.checkpoints.set(totals, (end / CHECKPOINT_BEATS) * COUNTED_STATES);
    }
  }

  at(cycle: number, totals: Float64Array): void {
    const next = countBelow(this.beats.issue, cycle);
    const checkpoint = Math.floor(Math.max(0, next - 1) / CHECKPOINT_BEATS);
    for (let i = 0; i < COUNTED_STATES; i++) totals[i] = this.checkpoints[checkpoint * COUNTED_STATES + i];
    this.add(checkpoint * CHECKPOINT_BEATS, Math.min(next + 1, this.beats.count), cycle, totals);
  }

  /** Adds some beats, and the wait before each, as far as the cycle `until`. */
  private add(first: number, end: number, until: number, totals: Float64Array): void {
    const { issue, occupancy, tokenAt, dataAt, readyAt } = this.beats;
    let free = first === 0 ? 0 : issue[first - 1] + occupancy[first - 1];
    for (let i = first; i < end; i++) {
      if (issue[i] > free) {
        totals[State.MemoryWait] += overlap(tokenAt[i], dataAt[i], free, until);
        totals[State.OrderWait] += overlap(dataAt[i], readyAt[i], free, until);
        totals[State.Stalled] += overlap(readyAt[i], issue[i], free, until);
      }
      free = issue[i] + occupancy[i];
      totals[State.Busy] += overlap(issue[i], free, 0, until);
    }
  }
}

function overlap(from: number, to: number, earliest: number, latest: number): number {
  return Math.max(0, Math.min(to, latest) - Math.max(from, earliest));
}

class FifoIntegral implements Integral {
  private readonly sums: Float64Array;

  constructor(
    private readonly changes: FifoChanges,
    readonly span: Span,
  ) {
    const { count, cycle, tokens } = changes;
    this.sums = new Float64Array(count);
    for (let i = 1; i < count; i++) this.sums[i] = this.sums[i - 1] + tokens[i - 1] * (cycle[i] - cycle[i - 1]);
  }

  at(cycle: number, totals: Float64Array): void {
    const { changes } = this;
    const i = lastAtMost(changes.cycle, cycle);
    totals[0] = i < 0 ? 0 : this.sums[i] + changes.tokens[i] * (cycle - changes.cycle[i]);
  }
}

/** One unit or FIFO over the whole run: from the beats where the trace has them, and from the bins elsewhere. */
class Series {
  constructor(
    /** How many numbers each answer has. */
    readonly width: number,
    private readonly binCycles: number,
    private readonly coarse: Integral,
    private readonly fine: Integral | undefined,
  ) {}

  /** Whether `mean` is exact, and not an estimate that spreads a bin's cycles evenly. */
  isExact([from, to]: Span): boolean {
    const isEdge = (cycle: number): boolean => cycle % this.binCycles === 0 || cycle >= this.coarse.span[1];
    return this.binCycles === 1 || this.sourceOf(from, to) === this.fine || (isEdge(from) && isEdge(to));
  }

  /** A unit's share of the cycles in each `State`, or a FIFO's mean number of tokens. */
  mean(span: Span): Float64Array {
    return this.means(span, 1);
  }

  /** `mean` for each of some equal columns, one after another. A column narrower than a cycle shows just one. */
  profile([from, to]: Span, columns: number): Float64Array {
    if (to - from >= columns) return this.means([from, to], columns);
    const { width } = this;
    const [first, end] = [Math.floor(from), Math.ceil(to)];
    const byCycle = this.means([first, end], end - first);
    const profile = new Float64Array(columns * width);
    for (let column = 0; column < columns; column++) {
      const cycle = Math.floor(from + ((to - from) * (column + 0.5)) / columns) - first;
      for (let i = 0; i < width; i++) profile[column * width + i] = byCycle[cycle * width + i];
    }
    return profile;
  }

  private means([from, to]: Span, columns: number): Float64Array {
    const { width } = this;
    const means = new Float64Array(columns * width);
    const [before, after] = [new Float64Array(width), new Float64Array(width)];
    let previous: Integral | undefined;
    for (let column = 0, left = from; column < columns; column++) {
      const right = column + 1 === columns ? to : from + ((to - from) * (column + 1)) / columns;
      const source = this.sourceOf(left, right);
      if (source !== previous) source.at(left, before);
      source.at(right, after);
      for (let i = 0; i < width; i++) {
        means[column * width + i] = (after[i] - before[i]) / (right - left);
        before[i] = after[i];
      }
      previous = source;
      left = right;
    }
    return means;
  }

  private sourceOf(from: number, to: number): Integral {
    const { fine } = this;
    return fine && from >= fine.span[0] && to <= fine.span[1] ? fine : this.coarse;
  }
}

export interface Activity {
  readonly units: readonly Series[];
  readonly fifos: readonly Series[];
}

export function activityOf({ binCycles, units, fifos }: Timeline, cycles: number, frame?: FrameDetail): Activity {
  /** In a frame that is not complete, each table is whole from its own first row to its last, unless it is of a region. */
  const spanOf = ({ start, cycles, complete, selection }: FrameDetail, times: Float64Array): Span => {
    if (complete || selection?.region) return [start, complete ? start + cycles : start];
    return [selection ? (times.at(0) ?? start) : start, times.at(-1) ?? start];
  };
  return {
    units: units.map(({ busy, stalled, memoryWait, orderWait }, i) => {
      const coarse = new BinIntegral([busy, stalled, memoryWait, orderWait], binCycles, cycles);
      const fine = frame && new BeatIntegral(frame.beats[i], spanOf(frame, frame.beats[i].issue));
      return new Series(COUNTED_STATES, binCycles, coarse, fine);
    }),
    fifos: fifos.map(({ tokenCycles }, i) => {
      const fine = frame && new FifoIntegral(frame.fifos[i], spanOf(frame, frame.fifos[i].cycle));
      return new Series(1, binCycles, new BinIntegral([tokenCycles], binCycles, cycles), fine);
    }),
  };
}
