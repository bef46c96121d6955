/** What a unit was doing in each cycle of a frame, worked out from its beats. */
import type { UnitActivity } from '../../pipeline/stats/timing.js';
import { traitsOf, type Wait } from '../../pipeline/hardware.js';
import type { Beats, DetailedFrame, FifoChanges } from '../rtrace/index.js';

/** `unknown` is the rest of a frame that the trace has only part of. */
export type State = 'busy' | 'stalled' | 'starved' | Wait | 'unknown';

/** The cycles from `start` up to but not including `end`. */
export interface Span {
  readonly state: State;
  readonly start: number;
  readonly end: number;
  /** The beat that the unit is busy with or waits to issue; −1 after its last. */
  readonly beat: number;
}

export function completionOf(beats: Beats, beat: number, { latency }: UnitActivity): number {
  return beats.issue[beat] + beats.occupancy[beat] - 1 + latency;
}

/** A unit's states from the end of the beat before this one to the end of this one. None is empty. */
export function spansOfBeat(beats: Beats, beat: number, { role }: UnitActivity, frame: DetailedFrame): Span[] {
  const spans: Span[] = [];
  let start = beat === 0 ? frame.start : beats.issue[beat - 1] + beats.occupancy[beat - 1];
  const until = (end: number, state: State): void => {
    if (end <= start) return;
    spans.push({ state, start, end, beat });
    start = end;
  };
  if (frame.selection && (beat === 0 || frame.selection.region)) until(beats.issue[beat], 'unknown');
  until(beats.tokenAt[beat], 'starved');
  until(beats.dataAt[beat], 'memory');
  until(beats.readyAt[beat], traitsOf(role).waits.at(-1) ?? 'starved');
  until(beats.issue[beat], 'stalled');
  until(beats.issue[beat] + beats.occupancy[beat], 'busy');
  return spans;
}

/** Spans that cover the frame exactly, in order. */
export function* spansOfUnit(beats: Beats, unit: UnitActivity, frame: DetailedFrame): Iterable<Span> {
  for (let beat = 0; beat < beats.count; beat++) yield* spansOfBeat(beats, beat, unit, frame);
  const last = beats.count - 1;
  const start = last < 0 ? frame.start : beats.issue[last] + beats.occupancy[last];
  const end = frame.start + frame.cycles;
  if (start < end) yield { state: frame.complete ? 'starved' : 'unknown', start, end, beat: -1 };
}

/** From `cycle` on, a FIFO holds `tokens`; none if the trace does not say. */
export interface Level {
  readonly cycle: number;
  readonly tokens: number | undefined;
}

/** A FIFO's levels from the frame's first cycle on. Their cycles ascend strictly. */
export function* levelsOfFifo({ count, cycle, tokens }: FifoChanges, frame: DetailedFrame): Iterable<Level> {
  if (count === 0 || cycle[0] > frame.start) yield { cycle: frame.start, tokens: frame.selection ? undefined : 0 };
  for (let change = 0; change < count; change++) yield { cycle: cycle[change], tokens: tokens[change] };
  // Where a frame is cut short, the last level is sure for one cycle only.
  if (!frame.complete) yield { cycle: (count === 0 ? frame.start : cycle[count - 1]) + 1, tokens: undefined };
}
