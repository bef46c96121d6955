import type { CallTotals } from '../../../pipeline/stats/ledger.js';
import { hull, type FrameIndex } from './frameIndex.js';
import { countBelow, type Span } from './search.js';

/** When the vertex stage works on each drawing call of a frame: from its first primitive to its last. */
export interface CallSpans {
  readonly call: readonly number[];
  readonly from: readonly number[];
  readonly to: readonly number[];
}

export function callSpans({ detail }: FrameIndex): CallSpans {
  const spans = { call: [] as number[], from: [] as number[], to: [] as number[] };
  const { count, primitive, issue, occupancy } = detail.beats[0];
  for (let i = 0; i < count; i++) {
    if (primitive[i] < 0) continue;
    const call = detail.primitives.call[primitive[i]];
    if (call !== spans.call.at(-1)) {
      spans.call.push(call);
      spans.from.push(issue[i]);
    }
    spans.to[spans.call.length - 1] = issue[i] + occupancy[i];
  }
  return spans;
}

/**
 * The cycles from the first beat to the last completion of a call in the report, unless it left nothing to draw.
 * Calls that share a line of a script cannot be told apart, so they are taken together.
 */
export function spanOfCall(frame: FrameIndex, { call, at }: CallTotals): Span | undefined {
  const { calls, primitives, clears } = frame.detail;
  const matches = ({ name, at: place }: (typeof calls)[number]): boolean => name === call && place === at;
  const [first, last] = [calls.findIndex(matches), calls.findLastIndex(matches)];
  const rowsOf = (column: Int32Array): number[] => {
    const [from, end] = [countBelow(column, first), countBelow(column, last + 1)];
    return from === end ? [] : [from, end - 1];
  };
  const drawn = rowsOf(primitives.call);
  const span = hull([
    ...drawn.flatMap((primitive) => frame.stageSpans(primitive)),
    ...rowsOf(clears.call).map((clear): Span => [clears.start[clear], clears.end[clear]]),
  ]);
  if (span === undefined || drawn.length === 0) return span;
  // With several raster units, the last primitive need not be the last to complete.
  const stamps = frame.stampDone.subarray(frame.stampsOf(drawn[0])[0], frame.stampsOf(drawn[1])[1]);
  return [span[0], stamps.reduce((latest, done) => Math.max(latest, done), span[1])];
}
