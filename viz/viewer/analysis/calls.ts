import { extent } from 'd3';
import type { CallTotals } from '../../../pipeline/stats/ledger.js';
import { hull, type FrameIndex } from './frameIndex.js';
import { countBelow, type Span } from './search.js';

/** When the vertex stage works on each drawing call of a frame: from its first primitive to its last. */
export interface CallSpans {
  readonly call: readonly number[];
  readonly from: readonly number[];
  readonly to: readonly number[];
}

export function callSpans({ detail, vertexUnit }: FrameIndex): CallSpans {
  const spans = { call: [] as number[], from: [] as number[], to: [] as number[] };
  const { count, primitive, issue, occupancy } = detail.beats[vertexUnit];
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

export interface CallTimes {
  /** From its first beat to its last completion. */
  readonly life: Span;
  /** The brush that just holds the completions of its stamps. None if it has no stamps. */
  readonly writes: Span | undefined;
}

/**
 * When one of `report.draws` happens, unless it left nothing to draw. Calls that share a line of a script are told
 * apart by their order, or taken together if either list lacks some.
 */
export function timesOfCall(frame: FrameIndex, draw: CallTotals): CallTimes | undefined {
  const { calls, primitives, clears } = frame.detail;
  const traced = calls.flatMap(({ name, at }, i) => (name === draw.call && at === draw.at ? [i] : []));
  const listed = frame.report.draws.filter((d) => d.frame === draw.frame && d.call === draw.call && d.at === draw.at);
  const own = listed.length === traced.length ? [traced[listed.indexOf(draw)]] : traced;
  const [first, last] = [own[0] ?? -1, own.at(-1) ?? -1];
  const rowsOf = (column: Int32Array): number[] => {
    const [from, end] = [countBelow(column, first), countBelow(column, last + 1)];
    return from === end ? [] : [from, end - 1];
  };
  const drawn = rowsOf(primitives.call);
  // With several raster units, the first and the last stamp need not be the first and the last to complete.
  const done =
    drawn.length === 0 ? [] : frame.stampDone.subarray(frame.stampsOf(drawn[0])[0], frame.stampsOf(drawn[1])[1]);
  const [earliest, latest] = extent(done);
  const writes: Span | undefined = earliest === undefined ? undefined : [earliest - 1, latest];
  const life = hull([
    ...drawn.flatMap((primitive) => frame.stageSpans(primitive)),
    ...rowsOf(clears.call).map((clear): Span => [clears.start[clear], clears.end[clear]]),
    writes,
  ]);
  return life && { life, writes };
}
