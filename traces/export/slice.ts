/** Part of a frame, as if only that had been recorded. */
import type { Report } from '../../pipeline/report.js';
import type { FrameDetail } from '../rtrace/contents.js';
import type { Counted } from '../rtrace/tables.js';
import { completionOf } from './activity.js';

/** Rows from the first up to but not including the second. */
type Rows = readonly [first: number, end: number];

/** The first row for which a test holds, given that it then holds for all later ones. */
export function firstWhere(count: number, holds: (row: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

const within = (column: ArrayLike<number>, [from, to]: Rows): Rows => [
  firstWhere(column.length, (row) => column[row] >= from),
  firstWhere(column.length, (row) => column[row] >= to),
];

/** `shifts` are taken off the columns that refer to other tables' rows. */
function sliced<Table extends Counted>(
  table: Table,
  [first, end]: Rows,
  shifts: Partial<Record<keyof Table, number>> = {},
): Table {
  const columns = Object.entries(table).map(([name, column]: [string, Float64Array]) => {
    if (name === 'count') return [name, end - first];
    const shift = shifts[name as keyof Table];
    return [
      name,
      shift ? column.slice(first, end).map((row) => (row < 0 ? row : row - shift)) : column.subarray(first, end),
    ];
  });
  return Object.fromEntries(columns) as Table;
}

/** The primitives that are in the hardware during some cycles, with any between them, and all their beats. */
export function sliceFrame(frame: FrameDetail, { units }: Report, from: number, to: number): FrameDetail {
  if (from <= frame.start && to >= frame.start + frame.cycles - 1) return frame;
  const inTime = frame.beats.map((beats, unit): Rows => [
    firstWhere(beats.count, (beat) => completionOf(beats, beat, units[unit]) > from),
    firstWhere(beats.count, (beat) => beats.issue[beat] > to),
  ]);
  const owners = frame.beats.map(({ primitive }, unit) =>
    primitive.subarray(...inTime[unit]).filter((row) => row >= 0),
  );
  const last = Math.max(-1, ...owners.map((rows) => rows.at(-1) ?? -1));
  const primitives: Rows = [Math.min(last + 1, ...owners.map((rows) => rows.at(0) ?? Infinity)), last + 1];
  const stamps = within(frame.stamps.primitive, primitives);
  const beats = frame.beats.map(({ primitive }, unit): Rows => {
    const isKept = (row: number): boolean => row >= primitives[0] && row < primitives[1];
    const [first, final] = [primitive.findIndex(isKept), primitive.findLastIndex(isKept)];
    const [start, end] = inTime[unit];
    if (first < 0) return [start, Math.max(start, end)];
    return start < end ? [Math.min(first, start), Math.max(final + 1, end)] : [first, final + 1];
  });
  const { requests } = frame;
  return {
    ...frame,
    complete: false,
    selection: { ...frame.selection, cycles: [from, to] },
    beats: frame.beats.map((table, unit) => sliced(table, beats[unit], { primitive: primitives[0], stamp: stamps[0] })),
    fifos: frame.fifos.map((table) => sliced(table, within(table.cycle, [from, to + 1]))),
    primitives: sliced(frame.primitives, primitives),
    stamps: sliced(frame.stamps, stamps, { primitive: primitives[0] }),
    fragments: sliced(frame.fragments, within(frame.fragments.stamp, stamps), { stamp: stamps[0] }),
    triangles: sliced(frame.triangles, within(frame.triangles.primitive, primitives), { primitive: primitives[0] }),
    requests: { ...requests, beat: requests.beat.map((beat, row) => beat - beats[requests.unit[row]][0]) },
  };
}
