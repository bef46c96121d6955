/** All that the clock reads of a batch: costs and dependencies, as columns, and no times. */
import { Miss, type BulkCost } from '../beats.js';

export type Column = Int32Array | Uint16Array | Uint8Array;

/** One unit's columns. Their rows are those of the vertex beats, of the primitives or of the stamps. */
export interface UnitColumns {
  readonly occupancy: Int32Array;
  /** For a unit on stamps that drops some: 0 where its beat sends no token on. */
  readonly sends?: Column;
  /** For a unit on vertices that is on a bus: the cycles of it that each beat needs. */
  readonly bus?: Int32Array;
}

/** A flag for a vertex beat, beside those of `VertexFlag`: of this beat, only the drain before it is on the tape. */
export const DRAIN_ONLY = 128;

/**
 * The beats are timed depth first: a vertex beat, the primitive that it emits, that primitive's stamps. The first
 * stamps may belong to the last primitive of the tape before.
 */
export interface Tape {
  readonly units: ReadonlyMap<string, UnitColumns>;

  /** The vertex beats from `firstBeat` up to but not including `endBeat`. `VertexBeats` explains the columns. */
  firstBeat: number;
  endBeat: number;
  flags: Uint8Array;
  drain: Int32Array;

  /** By primitive: its number in the run, for the beat log. */
  id: Float64Array;

  /** The stamps. `StampBatch` and its beats explain the columns. */
  stamps: number;
  fork: Int32Array;
  primitive: Int32Array;
  rasterUnit: Uint8Array;
  hazard: Int32Array;
  missCount: Int32Array;
  misses: Int32Array;

  /** What follows the beats: a clear or a flush, for hardware with a memory system, and then perhaps the frame's end. */
  bulk: readonly BulkCost[];
  endsFrame: boolean;
}

export function columnsOf(tape: Tape): (Column | Float64Array | undefined)[] {
  const { flags, drain, id, fork, primitive, rasterUnit, hazard, missCount, misses } = tape;
  const columns: ReturnType<typeof columnsOf> = [
    flags,
    drain,
    id,
    fork,
    primitive,
    rasterUnit,
    hazard,
    missCount,
    misses,
  ];
  for (const { occupancy, sends, bus } of tape.units.values()) columns.push(occupancy, sends, bus);
  return columns;
}

/** A place between two beats of a tape: the next vertex beat, and the next stamp. */
export interface Place {
  readonly beat: number;
  readonly row: number;
}

/** Where a stamp's misses start in `misses`. */
export function firstMiss({ missCount }: Tape, row: number): number {
  let count = 0;
  for (let earlier = 0; earlier < row; earlier++) count = (count + missCount[earlier]) | 0;
  return count * Miss.Stride;
}
