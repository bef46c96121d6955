/** The rows of the timeline, in the order that tokens flow. */
import type { Report } from '../../../pipeline/report.js';
import type { FifoEnds } from '../../../traces/rtrace/index.js';

/** One kind of unit or FIFO. It has a member for each raster unit that is shown. */
export interface Lane {
  readonly kind: 'unit' | 'fifo';
  readonly name: string;
  /** Indexes into the report's units or FIFOs. */
  readonly members: readonly number[];
  /** None for FIFOs. */
  readonly strips: readonly Strip[];
  readonly top: number;
  readonly height: number;
}

/** A strip of a unit lane: one unit, or where there is no room for each, the mean of them all. */
export interface Strip {
  readonly units: readonly number[];
  readonly top: number;
  readonly height: number;
}

const GAP = 2;
/** A strip that stacks shares needs more height to be read than one that shows single cycles. */
const MIN_STRIP_PITCH = { stacked: 7, single: 4 };
/** Heights relative to a lane with one unit. */
const FIFO_WEIGHT = 0.62;
const SHARED_WEIGHT = 1.35;
const MAX_UNIT_HEIGHT = 46;

/** Fills the space from `top` to `bottom`. `rasterUnit` picks one; otherwise all are shown. */
export function layOutLanes(
  { units }: Report,
  ends: readonly FifoEnds[],
  rasterUnit: number | undefined,
  [top, bottom]: readonly [number, number],
  cyclesPerPixel: number,
): Lane[] {
  const isShown = (unit: number): boolean =>
    rasterUnit === undefined || (units[unit].rasterUnit ?? rasterUnit) === rasterUnit;
  const rows: Pick<Lane, 'kind' | 'name' | 'members'>[] = [];
  const addFifos = (name: string, matches: (fifo: FifoEnds) => boolean): void => {
    const members = ends.flatMap((fifo, i) => (matches(fifo) && isShown(fifo.consumer ?? fifo.producer) ? [i] : []));
    if (members.length > 0) rows.push({ kind: 'fifo', name, members });
  };
  for (const role of new Set(units.map((unit) => unit.role))) {
    addFifos(`to ${role}`, ({ consumer }) => consumer !== null && units[consumer].role === role);
    const members = units.flatMap((unit, i) => (unit.role === role && isShown(i) ? [i] : []));
    rows.push({ kind: 'unit', name: members.length === 1 ? units[members[0]].name : role, members });
    addFifos('in memory', ({ producer, consumer }) => consumer === null && units[producer].role === role);
  }

  const weights: number[] = rows.map(
    ({ kind, members }) => ({ fifo: FIFO_WEIGHT, unit: members.length > 1 ? SHARED_WEIGHT : 1 })[kind],
  );
  const scale = Math.min(MAX_UNIT_HEIGHT, (bottom - top) / weights.reduce((sum, weight) => sum + weight));
  let y = top;
  return rows.map((row, i) => {
    const start = Math.round(y);
    y += weights[i] * scale;
    const box = { top: start, height: Math.round(y) - start - GAP };
    const strips = row.kind === 'unit' ? split({ units: row.members, ...box }, cyclesPerPixel) : [];
    return { ...row, ...box, strips };
  });
}

function split(whole: Strip, cyclesPerPixel: number): Strip[] {
  const { units, top, height } = whole;
  const pitch = (height + 1) / units.length;
  if (pitch < MIN_STRIP_PITCH[cyclesPerPixel > 1 ? 'stacked' : 'single']) return [whole];
  const edge = (i: number): number => top + Math.round(i * pitch);
  return units.map((unit, i) => ({ units: [unit], top: edge(i), height: edge(i + 1) - edge(i) - 1 }));
}
