/** Current vertex attributes, and the packing of vertices into runs. */
import { Attribute, type VertexRun } from '../../model/commands.js';

/** The most vertices in one piece of a draw. */
export const PIECE_VERTICES = 2048;
const FIRST_CHUNK_VERTICES = 64;
const CHUNK_VERTICES = 2 * PIECE_VERTICES;

/** A set of attributes, as a bit for each of their floats in a packed vertex. */
export type AttributeSet = number;
export const ALL_ATTRIBUTES: AttributeSet = 0xfff0;

export function widthOf(attribute: Attribute): number {
  if (attribute <= Attribute.Color) return 4;
  return attribute === Attribute.EdgeFlag || attribute === Attribute.FogCoord ? 1 : 3;
}

export function setOf(attribute: Attribute): AttributeSet {
  return ((1 << widthOf(attribute)) - 1) << attribute;
}

/** The attributes that any vertex of a run inherits. */
export function inheritedBy(run: VertexRun): AttributeSet {
  return (
    (run.inheritedColors > 0 ? setOf(Attribute.Color) : 0) |
    (run.inheritedNormals > 0 ? setOf(Attribute.Normal) : 0) |
    (run.inheritedEdgeFlags > 0 ? setOf(Attribute.EdgeFlag) : 0) |
    (run.inheritedFogCoords > 0 ? setOf(Attribute.FogCoord) : 0) |
    (run.inheritedSecondaryColors > 0 ? setOf(Attribute.SecondaryColor) : 0)
  );
}

const INITIAL_VERTEX = [0, 0, 0, 1, 1, 1, 1, 1, 0, 0, 1, 1, 0, 0, 0, 0];

/** The attributes that the next vertex will have (GL 2.1, section 2.7), laid out as a packed vertex. */
export class CurrentValues {
  readonly values = new Float64Array(INITIAL_VERTEX);
  /** The attributes that have been set at all. */
  written: AttributeSet = 0;
  private packed = new Float32Array(INITIAL_VERTEX);
  /** Where `packed` may be out of date. */
  private stale: AttributeSet = 0;

  read(attribute: Attribute): number[] {
    return Array.from(this.values.subarray(attribute, attribute + widthOf(attribute)));
  }

  /** Takes as many of the four numbers as the attribute has. */
  set(attribute: Attribute, x: number, y: number, z: number, w: number): void {
    const { values } = this;
    const width = widthOf(attribute);
    values[attribute] = x;
    if (width > 1) {
      values[attribute + 1] = y;
      values[attribute + 2] = z;
      if (width > 3) values[attribute + 3] = w;
    }
    this.written |= setOf(attribute);
    this.stale |= setOf(attribute);
  }

  /** Takes some attributes from a whole vertex. */
  assign(attributes: AttributeSet, vertex: readonly number[]): void {
    const { values } = this;
    for (let rest = attributes; rest !== 0; rest &= rest - 1) {
      const index = 31 - Math.clz32(rest & -rest);
      if (values[index] === vertex[index]) continue;
      values[index] = vertex[index];
      this.stale |= 1 << index;
    }
    this.written |= attributes;
  }

  /** A packed vertex that never changes. Only the `needed` attributes are sure to be current, which saves copies. */
  snapshot(needed: AttributeSet): Float32Array {
    if (this.stale & needed) {
      this.packed = new Float32Array(this.values);
      this.stale = 0;
    }
    return this.packed;
  }
}

/** For each attribute, at its offset, how many vertices at a run's start inherit it. */
export type InheritedCounts = Int32Array;
export const NOTHING_INHERITED: InheritedCounts = new Int32Array(Attribute.Stride);

/** Packs vertices into chunks of memory, which runs point into. */
export class VertexWriter {
  data = new Float32Array(0);
  /** The run being written lies between these two indices. */
  private start = 0;
  private end = 0;
  /** The chunk before `data`, and for each `ExtraSlot` the columns of the last two runs. */
  private earlier = new Float32Array(0);
  private readonly columns: Float64Array[][] = [];

  /** `recycles` says whether all runs but the latest are done with. Otherwise a chunk is written once, and lasts for ever. */
  constructor(private readonly recycles: () => boolean = () => false) {}

  /** The vertices in the run being written. Callers keep it within `PIECE_VERTICES`. */
  get count(): number {
    return (this.end - this.start) / Attribute.Stride;
  }

  /** Adds room for some vertices to the run, and returns the index in `data` at which to write them. */
  reserve(count: number): number {
    const floats = count * Attribute.Stride;
    if (this.end + floats > this.data.length) this.moveToNewChunk(floats);
    this.end += floats;
    return this.end - floats;
  }

  /** Room for an extra attribute of the run being written. Ask once for each run. */
  column(slot: number, count: number): Float64Array {
    if (!this.recycles()) return new Float64Array(4 * count);
    const [older, newer] = this.columns[slot] ?? [];
    const values = older?.length >= 4 * count ? older : new Float64Array(4 * count);
    this.columns[slot] = [newer, values];
    return values;
  }

  /** Adds a vertex with this position and the other attributes of `values`. */
  append(x: number, y: number, z: number, w: number, values: Float64Array): void {
    const at = this.reserve(1);
    const { data } = this;
    data[at] = x;
    data[at + 1] = y;
    data[at + 2] = z;
    data[at + 3] = w;
    for (let index = Attribute.Color; index < Attribute.Stride; index++) data[at + index] = values[index];
  }

  /** Ends the run and starts the next. */
  take(inherited: InheritedCounts, extras?: VertexRun['extras'], origin?: VertexRun['origin']): VertexRun {
    const run: VertexRun = {
      data: this.data,
      offset: this.start,
      count: this.count,
      inheritedColors: inherited[Attribute.Color],
      inheritedNormals: inherited[Attribute.Normal],
      inheritedEdgeFlags: inherited[Attribute.EdgeFlag],
      inheritedFogCoords: inherited[Attribute.FogCoord],
      inheritedSecondaryColors: inherited[Attribute.SecondaryColor],
      extras,
      origin,
    };
    this.start = this.end;
    return run;
  }

  /** Chunks start small, for the sake of small workloads. The unfinished run moves along, to stay in one piece. */
  private moveToNewChunk(extraFloats: number): void {
    const unfinished = this.data.subarray(this.start, this.end);
    const wanted = Math.max(FIRST_CHUNK_VERTICES * Attribute.Stride, 2 * this.data.length, 2 * extraFloats);
    const whole = CHUNK_VERTICES * Attribute.Stride;
    const next =
      this.earlier.length === whole && this.recycles() ? this.earlier : new Float32Array(Math.min(wanted, whole));
    [this.earlier, this.data] = [this.data, next];
    this.data.set(unfinished);
    this.start = 0;
    this.end = unfinished.length;
  }
}
