import { STAGE_NAMES } from '../../../model/arch/architecture.js';
import type { Report } from '../../../pipeline/report.js';
import { detailShare, type DetailShare, type FrameDetail, type TracedTarget } from '../../../traces/rtrace/index.js';
import { countBelow, type Span } from './search.js';
import { isPort, traitsOf } from '../../../pipeline/hardware.js';
import { targetsOfRows, usualTarget } from './targets.js';

export interface Pixel {
  readonly x: number;
  /** GL's: up. */
  readonly y: number;
}

/** Rows from the first up to but not including the second. */
export type RowRange = readonly [first: number, end: number];

/** A unit's beats on one primitive or stamp. */
export interface Visit {
  readonly unit: number;
  readonly beats: RowRange;
  /** From the issue of the first to the completion of the last. */
  readonly span: Span;
}

const NONE = -1;

/**
 * The links between a frame's pixels, fragments, stamps, primitives and beats. All of them are given by their rows.
 * Pixels are those of one target.
 */
export class FrameIndex {
  readonly surface: TracedTarget;
  readonly targetOfStamp: Int32Array;
  readonly targetOfClear: Int32Array;
  /** The unit that assembles primitives. */
  readonly vertexUnit: number;
  /** By stamp: the cycle in which its last beat completes, and its pixels are written. */
  readonly stampDone: Float64Array;
  /** Stamp `i` has the fragments from `firstFragment[i]` up to but not including `firstFragment[i + 1]`. */
  readonly firstFragment: Int32Array;
  /** The frame's cycles, or those of its start if that is all that the trace has. */
  readonly span: Span;
  /** Set if the trace has only part of the frame. Whatever shows or counts part of it must say so. */
  readonly part: DetailShare | undefined;
  /** By pixel, bottom row first: its last fragment. And by fragment: the one before it on its pixel. */
  private readonly lastAtPixel: Int32Array;
  private readonly previous: Int32Array;
  /** By unit and beat: the latest primitive so far. Unlike the beats' own column, this ascends. */
  private readonly latestPrimitive: Int32Array[];

  constructor(
    readonly detail: FrameDetail,
    readonly report: Report,
    readonly target = usualTarget(detail),
  ) {
    const { stamps, fragments, start } = detail;
    const { width, height } = (this.surface = detail.targets[target]);
    this.targetOfStamp = targetsOfRows(detail, 'stamps');
    this.targetOfClear = targetsOfRows(detail, 'clears');
    this.vertexUnit = report.units.findIndex(({ role }) => role === 'vertex');
    this.stampDone = new Float64Array(stamps.count);
    let end = start;
    this.latestPrimitive = detail.beats.map(({ count, primitive, stamp }, unit) => {
      const latest = new Int32Array(count);
      // A write-back may outlast the stamp that caused it.
      const holdsStamps = !isPort(report.units[unit].role);
      for (let i = 0, seen = NONE; i < count; i++) {
        latest[i] = seen = Math.max(seen, primitive[i]);
        if (holdsStamps && stamp[i] >= 0) this.stampDone[stamp[i]] = this.doneAt(unit, i);
      }
      if (count > 0) end = Math.max(end, this.doneAt(unit, count - 1));
      return latest;
    });
    this.span = [detail.selection?.cycles ? (detail.beats[0].issue.at(0) ?? start) : start, end];
    this.part = detailShare(detail, report);

    this.firstFragment = new Int32Array(stamps.count + 1);
    this.lastAtPixel = new Int32Array(width * height).fill(NONE);
    this.previous = new Int32Array(fragments.count);
    for (let i = 0; i < fragments.count; i++) {
      this.firstFragment[fragments.stamp[i] + 1]++;
      if (this.targetOfStamp[fragments.stamp[i]] !== target) continue;
      const pixel = fragments.y[i] * width + fragments.x[i];
      this.previous[i] = this.lastAtPixel[pixel];
      this.lastAtPixel[pixel] = i;
    }
    for (let i = 0; i < stamps.count; i++) this.firstFragment[i + 1] += this.firstFragment[i];
  }

  /** Whether a stamp is in the target, and is done by a cycle. */
  shows(stamp: number, cycle: number): boolean {
    return this.stampDone[stamp] <= cycle && this.targetOfStamp[stamp] === this.target;
  }

  /** Whether a row of the clears is a copy that writes the target's colour. */
  isCopy(clear: number): boolean {
    const { copies } = this.detail;
    const row = countBelow(copies.clear, clear);
    return copies.clear[row] === clear && copies.writesColor[row] === 1;
  }

  doneAt(unit: number, beat: number): number {
    const { issue, occupancy } = this.detail.beats[unit];
    return issue[beat] + occupancy[beat] - 1 + this.report.units[unit].latency;
  }

  /** A pixel's fragments, the latest first, as far as they were done by the cycle `until`. */
  *fragmentsAt({ x, y }: Pixel, until = Infinity): Iterable<number> {
    const { width, height } = this.surface;
    if (x < 0 || y < 0 || x >= width || y >= height) return;
    for (let i = this.lastAtPixel[y * width + x]; i !== NONE; i = this.previous[i]) {
      if (this.stampDone[this.detail.fragments.stamp[i]] <= until) yield i;
    }
  }

  primitiveOf(fragment: number): number {
    return this.detail.stamps.primitive[this.detail.fragments.stamp[fragment]];
  }

  pixelOf(fragment: number): Pixel {
    return { x: this.detail.fragments.x[fragment], y: this.detail.fragments.y[fragment] };
  }

  /** A primitive has at most one fragment on a pixel. */
  fragmentOf(primitive: number, pixel: Pixel): number | undefined {
    for (const fragment of this.fragmentsAt(pixel)) if (this.primitiveOf(fragment) === primitive) return fragment;
    return undefined;
  }

  /** The row of the primitive with a number in the run, if this frame has it. */
  primitiveWithId(id: number | undefined, pixel?: Pixel): number | undefined {
    const ids = this.detail.primitives.id;
    if (id === undefined) return undefined;
    if (ids[countBelow(ids, id)] === id && !this.report.arch.binning?.tileSize) return countBelow(ids, id);
    // With binning, numbers do not ascend, and a primitive has a row for each tile.
    const own =
      pixel &&
      [...this.fragmentsAt(pixel)].map((fragment) => this.primitiveOf(fragment)).find((row) => ids[row] === id);
    return own ?? (ids.includes(id) ? ids.indexOf(id) : undefined);
  }

  stampsOf(primitive: number): RowRange {
    const owners = this.detail.stamps.primitive;
    return [countBelow(owners, primitive), countBelow(owners, primitive + 1)];
  }

  /** The first primitive that the vertex stage sends on in `cycle` or later. It may be one past the last. */
  primitiveFrom(cycle: number): number {
    const before = countBelow(this.detail.beats[this.vertexUnit].issue, cycle);
    return before === 0 ? 0 : this.latestPrimitive[this.vertexUnit][before - 1] + 1;
  }

  /** A unit's beats on a primitive, or on one of its stamps. If there are none, where they would be. */
  beatsOf(unit: number, primitive: number, stamp?: number): RowRange {
    const beats = this.detail.beats[unit];
    const latest = this.latestPrimitive[unit];
    const first = countBelow(latest, primitive);
    // The primitive's own beats are followed by any that belong to none.
    let [low, end] = [first, countBelow(latest, primitive + 1)];
    while (low < end) {
      const middle = (low + end) >>> 1;
      if (beats.primitive[middle] === primitive) low = middle + 1;
      else end = middle;
    }
    if (stamp === undefined || this.report.units[unit].rasterUnit === null) return [first, end];
    return [countBelow(beats.stamp, stamp, first, end), countBelow(beats.stamp, stamp + 1, first, end)];
  }

  /** The units that a primitive, or one of its stamps, passes through, in the order of the pipeline. */
  visits(primitive: number, stamp?: number): Visit[] {
    return this.detail.beats.flatMap(({ issue }, unit) => {
      const beats = this.beatsOf(unit, primitive, stamp);
      const [first, end] = beats;
      return first === end ? [] : [{ unit, beats, span: [issue[first], this.doneAt(unit, end - 1)] as const }];
    });
  }

  /** When a primitive is in each of the five stages, over all raster units. Resolve starts with the cache lookup. */
  stageSpans(primitive: number): (Span | undefined)[] {
    const visits = this.visits(primitive);
    const isIn = (stage: string, { role }: Report['units'][number]): boolean =>
      traitsOf(role).stage === stage && !isPort(role);
    return STAGE_NAMES.map((stage) =>
      hull(visits.filter(({ unit }) => isIn(stage, this.report.units[unit])).map(({ span }) => span)),
    );
  }
}

/** The least span that holds all of some others. */
export function hull(spans: readonly (Span | undefined)[]): Span | undefined {
  const given = spans.filter((span) => span !== undefined);
  if (given.length === 0) return undefined;
  return [Math.min(...given.map(([from]) => from)), Math.max(...given.map(([, to]) => to))];
}
