/**
 * What each stage did, a row a beat, and what that cost. A stage fills in the work columns; `occupancy` is its price
 * for them (costs.ts), and is all that the clock needs. The work does not depend on any timing key, so one
 * rasterization can be priced again for other hardware.
 */
import type { CallSite } from '../model/commands.js';
import { column } from './column.js';

export enum VertexFlag {
  /** The beat sends a primitive on. */
  Emits = 1,
  /** The beat takes in a vertex. The others only complete a further primitive. */
  NewVertex = 2,
  /** The beat completes a primitive, even if clipping then leaves nothing to send. */
  Completes = 4,
  /** The first beat of the next entry in `calls`. */
  NewCall = 8,
  /** Raster state was set between this beat and the frame's previous draw. */
  StateWritten = 16,
  /** …and some value in it differs. */
  StateChanged = 32,
  /** Nothing is transformed: the vertex is in the vertex cache, or the beat is only the binning unit's. */
  Light = 64,
}

/** Requests to memory, in order. */
export class Requests {
  /** The beat that makes each. */
  readonly beat: number[] = [];
  readonly address: number[] = [];
  readonly bytes: number[] = [];
  readonly isWrite: boolean[] = [];

  get count(): number {
    return this.beat.length;
  }

  add(beat: number, address: number, bytes: number, isWrite: boolean): void {
    this.beat.push(beat);
    this.address.push(address);
    this.bytes.push(bytes);
    this.isWrite.push(isWrite);
  }

  clear(): void {
    this.beat.length = this.address.length = this.bytes.length = this.isWrite.length = 0;
  }
}

export class VertexBeats {
  count = 0;
  readonly flags: Uint8Array;
  /** The lights and the user clip planes that the vertex paid for. */
  readonly lights: Uint8Array;
  readonly clipPlanes: Uint8Array;
  /** The scalar operations of its vertex shader, and of the geometry shader that it sets off. */
  readonly operations: Int32Array;
  /** 1 if it puts a primitive on a bin's list, or takes one off. */
  readonly bins: Uint8Array;
  /** What the fetch unit and the binning unit ask of memory. */
  readonly requests = { fetch: new Requests(), binning: new Requests() };
  /** How many of the beats found their vertex in the cache, and how often the bins were drawn. */
  reused = 0;
  binFlushes = 0;
  readonly calls: CallSite[] = [];
  readonly occupancy: Int32Array;
  /** If not 0, a beat of this occupancy comes first, once the pipeline has drained. */
  readonly drain: Int32Array;

  constructor(capacity: number) {
    this.flags = column(Uint8Array, capacity);
    this.bins = column(Uint8Array, capacity);
    this.lights = column(Uint8Array, capacity);
    this.clipPlanes = column(Uint8Array, capacity);
    this.operations = column(Int32Array, capacity);
    this.occupancy = column(Int32Array, capacity);
    this.drain = column(Int32Array, capacity);
  }
}

/** One beat for each primitive. */
export class ClampRoundBeats {
  readonly attenuated: Uint8Array;
  readonly occupancy: Int32Array;

  constructor(capacity: number) {
    this.attenuated = column(Uint8Array, capacity);
    this.occupancy = column(Int32Array, capacity);
  }
}

export enum StampFlag {
  /** The primitive's first beat in its raster unit. */
  Setup = 1,
  /** Not a stamp: the only beat of a primitive that meets no pixel. It sends nothing on. */
  Idle = 2,
}

/** One beat for each stamp. */
export class FragmentGenBeats {
  /** The column and the row of the stamp before the batch's first. */
  before = { column: 0, row: 0 };
  readonly flags: Uint8Array;
  /** On a primitive's first row, a bit for each raster unit that it goes to. 0 on the others. */
  readonly fork: Int32Array;
  readonly occupancy: Int32Array;

  constructor(capacity: number) {
    this.flags = column(Uint8Array, capacity);
    this.fork = column(Int32Array, capacity);
    this.occupancy = column(Int32Array, capacity);
  }
}

/** Whether a stamp's fragments were all found to fail the depth test ahead of coverage. */
export enum Hidden {
  No = 0,
  /** It goes on only for its read of depth. */
  Early = 1,
  /** By its tile's farthest depth. It goes no further. */
  Hierarchical = 2,
}

/** One beat for each stamp. */
export class CoverageBeats {
  /** A `Hidden`. The resolve stage sets it, since that has the depths. */
  readonly hidden: Uint8Array;
  hasHidden = false;
  /** The stamp's fragments with coverage above 0. A stamp with none is dropped. */
  readonly live: Uint16Array;
  readonly smooth: Uint8Array;
  readonly occupancy: Int32Array;

  constructor(capacity: number) {
    this.hidden = column(Uint8Array, capacity);
    this.live = column(Uint16Array, capacity);
    this.smooth = column(Uint8Array, capacity);
    this.occupancy = column(Int32Array, capacity);
  }
}

/** What a stamp does to the framebuffer. Depth includes stencil; its bits are colour's, two places up. */
export enum Access {
  ReadColor = 1,
  WriteColor = 2,
  ReadDepth = 4,
  WriteDepth = 8,
  Reads = ReadColor | ReadDepth,
  Writes = WriteColor | WriteDepth,
}

/** The fields of one cache miss within `ResolveBeats.misses`. */
export enum Miss {
  /** Cycles on the memory port. Where ports compete for a bus these are the bus's, and may be 0. */
  Occupancy = 0,
  /** The victim line is in use until the stamp this many back in the raster unit completes. 0 for none. */
  After = 1,
  /** 1 if the stamp must wait for the data, 0 for a write-back alone. */
  Fills = 2,
  Stride = 3,
}

/** What a clear, a copy or a flush costs one raster unit. */
export interface BulkCost {
  readonly lookupCycles: number;
  readonly portCycles: number;
}

/** One beat for each stamp that coverage kept. Rows are numbered as the stamps are. */
export class ResolveBeats {
  /** `Access` bits. */
  readonly access: Uint8Array;
  /** 1 with blending or a logic op. */
  readonly readsColor: Uint8Array;
  /** The most texture lookups of any of its fragments. */
  readonly textureLookups: Uint16Array;
  /** Under a fragment shader: its fragments, the 2×2 quads that it starts, and the operations of all pixels of those. */
  readonly shadedFragments: Uint16Array;
  readonly quads: Uint16Array;
  readonly operations: Int32Array;
  /** Whether any stamp of the batch has any of those four. If none has, they are all 0. */
  isShaded = false;
  /** Whether any stamp of the run so far had the stencil test on. */
  usesStencil = false;
  readonly occupancy: Int32Array;
  /** The stamp waits for the one this many back in its raster unit to complete. 0 for none. */
  readonly hazard: Int32Array;
  /** The cache tiles looked up. */
  readonly lookups: Int32Array;
  /** The misses that use the memory port. They follow one another in `misses`, `Miss.Stride` numbers each. */
  readonly missCount: Int32Array;
  misses: Int32Array = new Int32Array(1024 * Miss.Stride);
  /** For each raster unit, the cost of the command that ends the batch. Empty when that is free. */
  bulk: readonly BulkCost[] = [];
  /** By vertex beat: the cycles of a bus that the fetch unit and the binning unit need. */
  busCycles: Partial<Record<'fetch' | 'binning', Int32Array>> = {};
  /** Only with the batch's history: each unit's requests, by the unit's name. Its beats are counted through the frame. */
  requests: ReadonlyMap<string, Requests> | undefined = undefined;

  constructor(capacity: number) {
    this.access = column(Uint8Array, capacity);
    this.readsColor = column(Uint8Array, capacity);
    this.textureLookups = column(Uint16Array, capacity);
    this.shadedFragments = column(Uint16Array, capacity);
    this.quads = column(Uint16Array, capacity);
    this.operations = column(Int32Array, capacity);
    this.occupancy = column(Int32Array, capacity);
    this.hazard = column(Int32Array, capacity);
    this.lookups = column(Int32Array, capacity);
    this.missCount = column(Int32Array, capacity);
  }

  get shading(): (Uint16Array | Int32Array)[] {
    return [this.textureLookups, this.shadedFragments, this.quads, this.operations];
  }

  clearShading(): void {
    if (this.isShaded) for (const counts of this.shading) counts.fill(0);
    this.isShaded = false;
  }
}
