/** What a unit is doing in one cycle, and for a stall, which units downstream are the cause. */
import type { FifoEnds } from '../../../traces/rtrace/index.js';
import { State } from './activity.js';
import type { FrameIndex } from './frameIndex.js';
import { lastAtMost } from './search.js';

export interface Moment {
  readonly unit: number;
  readonly state: State;
  /** The beat that the unit is busy with or waiting to issue. None after its last. */
  readonly beat: number | undefined;
  /** For a stall: the FIFO that has no credit. */
  readonly fifo?: number;
}

/** The unit's moment, then that of the consumer that stalls it, and so on to the first that is not stalled. */
export function explain(frame: FrameIndex, ends: readonly FifoEnds[], unit: number, cycle: number): Moment[] {
  const moment = momentOf(frame, unit, cycle);
  if (moment.state !== State.Stalled) return [moment];
  const fifo = blockingFifo(frame, ends, unit, moment.beat!);
  const { consumer } = ends[fifo];
  return [{ ...moment, fifo }, ...(consumer === null ? [] : explain(frame, ends, consumer, cycle))];
}

export function momentOf({ detail }: FrameIndex, unit: number, cycle: number): Moment {
  const { count, issue, occupancy, tokenAt, dataAt, readyAt } = detail.beats[unit];
  const last = lastAtMost(issue, cycle);
  if (last >= 0 && cycle < issue[last] + occupancy[last]) return { unit, state: State.Busy, beat: last };
  const beat = last + 1;
  if (beat === count) return { unit, state: State.Starved, beat: undefined };
  if (cycle >= readyAt[beat]) return { unit, state: State.Stalled, beat };
  if (cycle >= dataAt[beat]) return { unit, state: State.OrderWait, beat };
  return { unit, state: cycle >= tokenAt[beat] ? State.MemoryWait : State.Starved, beat };
}

/**
 * Where a unit feeds several FIFOs, the one to blame is the one whose credit came back in the very cycle of the issue.
 * The misses' FIFO is listed last, and is to blame when no other is.
 */
function blockingFifo(frame: FrameIndex, ends: readonly FifoEnds[], unit: number, beat: number): number {
  const { beats } = frame.detail;
  const { issue, primitive, stamp } = beats[unit];
  const fed = ends.flatMap(({ producer }, fifo) => (producer === unit ? [fifo] : []));
  const returnsAtIssue = (fifo: number): boolean => {
    const consumer = ends[fifo].consumer!;
    const isFork = stamp[beat] < 0;
    const [first, end] = frame.beatsOf(consumer, primitive[beat], isFork ? undefined : stamp[beat]);
    if (first === end) return false;
    // The credit is that of the token `capacity` back. Behind the fork, a token is all the beats of a primitive.
    let last = first - 1;
    for (let back = 1; back < frame.report.fifos[fifo].capacity && last >= 0; back++) {
      last = (isFork ? frame.beatsOf(consumer, beats[consumer].primitive[last])[0] : last) - 1;
    }
    return last >= 0 && beats[consumer].issue[last] + 1 === issue[beat];
  };
  return (primitive[beat] < 0 ? undefined : fed.slice(0, -1).find(returnsAtIssue)) ?? fed.at(-1)!;
}
