/** Regroups a frame's beats, which a trace keeps unit by unit, into the rows of a pipeline diagram. */
import type { Report } from '../../pipeline/report.js';
import type { FrameDetail } from '../rtrace/index.js';
import { firstWhere } from './slice.js';

export interface BeatRef {
  /** An index into the report's units. */
  readonly unit: number;
  readonly beat: number;
}

/** One unit's beats by kind. Each list is in order of time, which is also the order of its stamps or primitives. */
interface SortedBeats {
  readonly unit: number;
  readonly onStamps: number[];
  /** On a primitive as a whole. In fragmentGen that is the only beat of a primitive that meets no pixel. */
  readonly onPrimitives: number[];
  readonly chores: number[];
}

export class FrameRows {
  private readonly units: SortedBeats[];
  private readonly byRasterUnit: SortedBeats[][];

  constructor(
    private readonly frame: FrameDetail,
    private readonly report: Report,
  ) {
    this.units = frame.beats.map(({ count, primitive, stamp }, unit) => {
      const sorted: SortedBeats = { unit, onStamps: [], onPrimitives: [], chores: [] };
      for (let beat = 0; beat < count; beat++) {
        if (stamp[beat] >= 0) sorted.onStamps.push(beat);
        else (primitive[beat] >= 0 ? sorted.onPrimitives : sorted.chores).push(beat);
      }
      return sorted;
    });
    this.byRasterUnit = Array.from({ length: report.arch.rasterUnits }, (_, index) =>
      this.units.filter(({ unit }) => report.units[unit].rasterUnit === index),
    );
  }

  /** The rows of the frame's `stamps` from `first` up to but not including `end`. */
  stampsOf(primitive: number): { first: number; end: number } {
    const { count, primitive: owner } = this.frame.stamps;
    const from = (wanted: number): number => firstWhere(count, (stamp) => owner[stamp] >= wanted);
    return { first: from(primitive), end: from(primitive + 1) };
  }

  /** The beats that all of a primitive's stamps share, in the order of the pipeline. */
  beatsOfPrimitive(primitive: number): BeatRef[] {
    return this.units.flatMap(({ unit, onPrimitives }) => this.find(unit, onPrimitives, 'primitive', primitive));
  }

  /** In the order of the pipeline. */
  beatsOfStamp(stamp: number): BeatRef[] {
    const units = this.byRasterUnit[this.frame.stamps.rasterUnit[stamp]];
    return units.flatMap(({ unit, onStamps }) => this.find(unit, onStamps, 'stamp', stamp));
  }

  reachesResolve(stamp: number): boolean {
    return this.report.units[this.beatsOfStamp(stamp).at(-1)!.unit].role === 'resolve';
  }

  /** For each clear or flush in each raster unit: its lookup beat, and its beat on the port if it has one. */
  *bulkOperations(): Iterable<BeatRef[]> {
    for (const units of this.byRasterUnit) {
      const withRole = (role: string): SortedBeats | undefined =>
        units.find(({ unit }) => this.report.units[unit].role === role);
      const [lookup, port] = [withRole('lookup'), withRole('port')];
      if (lookup === undefined || port === undefined) return;
      let transfers = 0;
      for (const beat of lookup.chores) {
        const row = [{ unit: lookup.unit, beat }];
        if (this.frame.beats[lookup.unit].emits[beat] && transfers < port.chores.length)
          row.push({ unit: port.unit, beat: port.chores[transfers++] });
        yield row;
      }
    }
  }

  private find(unit: number, beats: number[], column: 'primitive' | 'stamp', wanted: number): BeatRef[] {
    const keys = this.frame.beats[unit][column];
    const found: BeatRef[] = [];
    let index = firstWhere(beats.length, (at) => keys[beats[at]] >= wanted);
    for (; index < beats.length && keys[beats[index]] === wanted; index++) found.push({ unit, beat: beats[index] });
    return found;
  }
}
