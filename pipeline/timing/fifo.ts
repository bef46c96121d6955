import type { ClockListener } from './beatLog.js';

export const ringLength = (atLeast: number): number => 2 ** Math.ceil(Math.log2(atLeast));

export function ringOf(atLeast: number): Float64Array {
  return new Float64Array(ringLength(atLeast));
}

/**
 * The state of a link. The scheduler's loop notes in two rings when each token arrives and leaves; the histogram of
 * how many wait in the link is counted from those afterwards.
 */
export class Fifo {
  /** How many were ever sent. Token n is at index n & `mask` of the rings. */
  tokens = 0;
  mask: number;
  arrivedAt: Float64Array = new Float64Array(0);
  /** The cycle in which its credit is usable again. */
  leftAt: Float64Array;
  /** By number of tokens: the cycles spent holding that many. Complete only after `drain`. */
  readonly histogram: Float64Array;

  // The histogram is counted up to the cycle `since`, by when so many tokens had arrived and so many had left.
  private since = 0;
  private arrived = 0;
  private left = 0;

  constructor(
    readonly index: number,
    readonly credits: number,
  ) {
    this.leftAt = ringOf(credits);
    this.mask = this.leftAt.length - 1;
    this.histogram = new Float64Array(credits + 1);
  }

  /** Sees to it that the rings can keep the times of this many more tokens until they are counted. */
  reserve(tokens: number): void {
    if (this.arrivedAt.length >= this.credits + tokens) return;
    const grown = ringOf(this.credits + tokens);
    const mask = grown.length - 1;
    for (let token = this.tokens - this.credits; token < this.tokens; token++)
      grown[token & mask] = this.leftAt[token & this.mask];
    [this.leftAt, this.arrivedAt, this.mask] = [grown, ringOf(grown.length), mask];
  }

  /** Counts the histogram up to the newest token's arrival. */
  count(listener: ClockListener | undefined): void {
    const { tokens, mask, arrivedAt, leftAt, histogram } = this;
    let { since, arrived, left } = this;
    let [heldNone, heldOne] = [0, 0];
    for (; arrived < tokens; arrived++) {
      const cycle = arrivedAt[arrived & mask];
      let leaves = leftAt[left & mask];
      // In a pipeline that flows, each token has left before the next arrives.
      if (arrived === left + 1 && leaves <= cycle && listener === undefined) {
        heldOne += leaves - since;
        heldNone += cycle - leaves;
        left++;
      } else {
        for (; left < arrived && leaves <= cycle; leaves = leftAt[++left & mask]) {
          histogram[arrived - left] += leaves - since;
          since = leaves;
          listener?.fifo(this.index, since, arrived - left - 1);
        }
        histogram[arrived - left] += cycle - since;
        listener?.fifo(this.index, cycle, arrived - left + 1);
      }
      since = cycle;
    }
    histogram[0] += heldNone;
    histogram[1] += heldOne;
    [this.since, this.arrived, this.left] = [since, arrived, left];
  }

  /** Counts the histogram up to the end of a frame, when every token has left. */
  drain(cycle: number, listener: ClockListener | undefined): void {
    for (; this.left < this.arrived; this.left++) {
      const leaves = Math.min(cycle, this.leftAt[this.left & this.mask]);
      this.histogram[this.arrived - this.left] += leaves - this.since;
      this.since = leaves;
      listener?.fifo(this.index, leaves, this.arrived - this.left - 1);
    }
    this.histogram[0] += cycle - this.since;
    this.since = cycle;
  }
}
