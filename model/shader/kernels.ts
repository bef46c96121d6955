/** What a program compiles to: a function for each of its stages that runs over columns of numbers. */
import type { Sampler } from '../texture/sampler.js';
import type { Quad } from './quad.js';

/** What all kernels of a draw read. */
export interface Environment {
  readonly uniforms: Float64Array;
  /** By `samplerSlot`. */
  samplerAt(slot: number): Sampler;
}

/** One scalar that a stage hands on: a component of an output, by the output's name. */
export interface Output {
  readonly name: string;
  readonly component: number;
}

/**
 * The numbers that describe a vertex on its way to clipping. The position is first. The others are offsets, and −1
 * for what the program has no use for.
 */
export interface VertexRecord {
  readonly outputs: readonly Output[];
  readonly clipVertex: number;
  readonly clipDistances: number;
  readonly pointSize: number;
  readonly primitiveId: number;
  readonly fog: number;
  /** Front, back, front secondary and back secondary, where no fragment kernel reads them as varyings. */
  readonly colors: number;
  /** The offsets of what is interpolated without perspective. */
  readonly linear: readonly number[];
}

/** One scalar that a fragment kernel reads of each corner of its primitive. */
export interface Varying {
  /** Its offset in a vertex's record. Only a colour has another for a polygon that faces back. */
  readonly front: number;
  readonly back: number;
  /** Whether all corners take the provoking vertex's. A colour with no qualifier does as `glShadeModel` says. */
  readonly flat: boolean | 'shadeModel';
}

/** Where a vertex kernel finds one attribute: component c of vertex i is `data[start + i × stride + c]`. */
export interface AttributeColumn {
  data: Float32Array | Float64Array;
  start: number;
  stride: number;
}

export interface VertexKernel {
  /** For each column that it reads: a generic attribute's location, or a built-in attribute's name. */
  readonly attributes: readonly (number | string)[];
  /** The numbers in each record that it writes. */
  readonly stride: number;
  /** Writes a record for each vertex, and the operations that it took. */
  run(
    environment: Environment,
    columns: AttributeColumn[],
    count: number,
    records: Float64Array,
    work: Int32Array,
  ): void;
}

export interface GeometryKernel {
  /** The vertices of each primitive that it takes, and the `GL` mode of those that it emits. */
  readonly inputVertices: number;
  readonly outputMode: number;
  readonly maxVertices: number;
  /** Returns how many records it emitted. `starts` marks those that begin a strip, and `work[0]` gets the operations. */
  run(
    environment: Environment,
    inputs: Float64Array,
    id: number,
    records: Float64Array,
    starts: Uint8Array,
    work: Int32Array,
  ): number;
}

/** The numbers that a fragment kernel is given for each fragment. */
export enum Given {
  /** Where the varyings of the primitive's corners start. */
  First,
  Second,
  Third,
  /** The weights of the second and the third corner, with perspective and then without. */
  Weights,
  LinearWeights = Weights + 2,
  FragCoord = LinearWeights + 2,
  PointCoord = FragCoord + 4,
  FrontFacing = PointCoord + 2,
  PrimitiveId,
  /** A bit for each texture unit whose coordinates a sprite replaces. */
  Replaces,
  Stride,
}

/** The numbers that it gives back. The colours of its draw buffers follow. */
export enum Shaded {
  Discarded,
  Operations,
  Lookups,
  Depth,
  Colors,
}

export interface FragmentKernel {
  readonly varyings: readonly Varying[];
  /** The colours that it writes. With `broadcasts` there is one, for every draw buffer. */
  readonly colors: number;
  readonly broadcasts: boolean;
  readonly writesDepth: boolean;
  readonly discards: boolean;
  readonly looksUp: boolean;
  /** Whether the operations that a fragment takes depend on its inputs. */
  readonly branches: boolean;
  /** The places where it compares the pixels of a quad, and whether any of those is for more than a level of detail. */
  readonly sites: number;
  readonly takesDerivatives: boolean;
  /** Whether it reads where its fragment is, on the screen or in a point; and whether it reads what a sprite may replace. */
  readonly readsPlace: boolean;
  readonly readsTexCoords: boolean;
  /** How it wants `gl_FragCoord`. */
  readonly originIsUpperLeft: boolean;
  readonly centresAreWhole: boolean;
  /** Shades the fragments `from` up to but not including `to`. */
  run(
    environment: Environment,
    quad: Quad,
    varyings: Float64Array,
    given: Float64Array,
    from: number,
    to: number,
    shaded: Float64Array,
  ): void;
}

/** A stage that has no kernel is fixed function. */
export interface Kernels {
  readonly vertex?: VertexKernel;
  readonly geometry?: GeometryKernel;
  readonly fragment?: FragmentKernel;
  readonly record: VertexRecord;
  /** The offsets of the uniforms that the kernels read. */
  readonly uniformsRead: ReadonlySet<number>;
}
