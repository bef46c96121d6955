/** One beat as the clock timed it. Cycles count from the start of the run. The object is reused. */
export interface TimedBeat {
  /** An index into the run's units. */
  unit: number;
  issue: number;
  occupancy: number;
  emits: boolean;
  /**
   * When the beat's token arrived, when its tiles had too, and when it was ready; none is earlier than the one before.
   * What holds a beat between the last two depends on the unit: a drain (vertex), a victim line still in use (port), or
   * a hazard (resolve). A free unit is starved until `readyAt`, and stalled from then until `issue`.
   */
  tokenAt: number;
  dataAt: number;
  readyAt: number;
  /** The primitive's number in the run, or −1 for a beat that belongs to none. */
  primitive: number;
  /** The stamp's row in the current batch, or −1. */
  stamp: number;
}

/** Hears of everything that the clock does. Each unit's beats, and each FIFO's changes, come in order of time. */
export interface ClockListener {
  beat(beat: Readonly<TimedBeat>): void;
  /** From `cycle` on, FIFO number `fifo` holds this many tokens. Several changes may share a cycle. */
  fifo(fifo: number, cycle: number, tokens: number): void;
}

/** What the clock keeps track of besides the cycles. */
export interface ClockOptions {
  /** Hears of every beat and every change in a FIFO. Without one, that costs nothing. */
  readonly listener?: ClockListener;
  /** False leaves the FIFOs' occupancy uncounted, which is faster. The report's `fifos` is then empty. */
  readonly countsFifos?: boolean;
}
