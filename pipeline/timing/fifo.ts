import type { ClockListener, ClockOptions } from './beatLog.js';
import type { Unit } from './unit.js';

/**
 * The link from a producer to a consumer: its credits, and a histogram of how many tokens wait in it.
 *
 * Beats are visited depth first, so the consumer is done with a token before the next is pushed. For each token:
 * read `creditAt`, then `push`, then `release` on each of the consumer's beats; the last release counts.
 */
export class Fifo {
  /** By number of tokens: the cycles spent holding that many. Complete only after `drain`. */
  readonly histogram: Float64Array;
  /** A ring of the cycles in which the credits are usable again, which is also when their tokens have left. */
  private readonly returns: number[];
  private readonly listener: ClockListener | undefined;
  private readonly counts: boolean;
  private newest = 0;
  private next = 0;
  private newestLeftAt = 0;
  // The histogram is counted up to the cycle `since`, when `tokens` were in. The other two are yet to be added.
  private since = 0;
  private tokens = 0;
  private heldOne = 0;
  private heldNone = 0;

  constructor(
    readonly index: number,
    /** The architecture key that sizes it. */
    readonly key: string,
    readonly producer: Unit,
    /** None for the memory's slots, which hold a request from its issue until it completes. */
    readonly consumer: Unit | undefined,
    readonly credits: number,
    { listener, countsFifos = true }: ClockOptions,
  ) {
    this.listener = listener;
    this.counts = countsFifos;
    this.returns = Array.from({ length: credits }, () => 0);
    this.histogram = new Float64Array(credits + 1);
  }

  /** The first cycle in which the producer holds a credit for its next token. */
  get creditAt(): number {
    return this.returns[this.next];
  }

  /** Spends a credit on a token that is ready at `cycle`. */
  push(cycle: number): void {
    if (this.counts === true) this.count(cycle);
    this.newest = this.next;
    this.next = this.next + 1 === this.credits ? 0 : this.next + 1;
  }

  /** The consumer issued a beat on the newest token in `cycle`, so the credit is usable in the next. */
  release(cycle: number): void {
    this.returns[this.newest] = this.newestLeftAt = cycle + 1;
  }

  /** Counts the histogram up to the end of a frame, when every token has left. */
  drain(cycle: number): void {
    const { histogram, credits } = this;
    while (this.tokens > 0) {
      const left = Math.min(cycle, this.returns[(this.next - this.tokens + credits) % credits]);
      histogram[this.tokens--] += left - this.since;
      this.since = left;
      this.listener?.fifo(this.index, left, this.tokens);
    }
    histogram[1] += this.heldOne;
    histogram[0] += this.heldNone + cycle - this.since;
    this.heldOne = this.heldNone = 0;
    this.since = cycle;
  }

  /** Counts the departures up to `cycle`, and then one arrival. */
  private count(cycle: number): void {
    // In a pipeline that flows, each token has left before the next arrives.
    if (this.tokens === 1 && this.newestLeftAt <= cycle && this.listener === undefined) {
      this.heldOne += this.newestLeftAt - this.since;
      this.heldNone += cycle - this.newestLeftAt;
    } else this.countBacklog(cycle);
    this.since = cycle;
  }

  private countBacklog(cycle: number): void {
    const { returns, histogram, credits } = this;
    let { tokens, since } = this;
    let oldest = this.next < tokens ? this.next - tokens + credits : this.next - tokens;
    while (tokens > 0 && returns[oldest] <= cycle) {
      histogram[tokens--] += returns[oldest] - since;
      since = returns[oldest];
      oldest = oldest + 1 === credits ? 0 : oldest + 1;
      this.listener?.fifo(this.index, since, tokens);
    }
    histogram[tokens] += cycle - since;
    this.tokens = tokens + 1;
    this.listener?.fifo(this.index, cycle, tokens + 1);
  }
}
