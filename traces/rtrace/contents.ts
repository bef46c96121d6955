/**
 * What a trace holds, as a reader gets it. Tables have one typed array for each field. Cycles count from the start of
 * the run, y is up, and colours are packed with red in the low byte. Equal columns may share one array, so write to none.
 */
import type { Report } from '../../pipeline/report.js';
import type { ChunkRef } from './container.js';
import type { Counted, Schema } from './tables.js';
import type { Surface } from '../../model/surface.js';

/** The beats of one unit, in order of time. A beat completes at `issue + occupancy − 1 + latency`. */
export interface Beats extends Counted {
  readonly issue: Float64Array;
  readonly occupancy: Float64Array;
  /**
   * When the token arrived, when its tiles had too, and when the beat was ready; none is earlier than the one before,
   * or than the frame's start. A free unit is starved until `readyAt`, and stalled from then until `issue`.
   */
  readonly tokenAt: Float64Array;
  readonly dataAt: Float64Array;
  readonly readyAt: Float64Array;
  /** 1 if the beat sends a token on. */
  readonly emits: Uint8Array;
  /** A row of the frame's `primitives`. −1 for a vertex that sends none on, a drain, a clear or a flush. */
  readonly primitive: Int32Array;
  /** A row of the frame's `stamps`, or −1. */
  readonly stamp: Int32Array;
}

/** From `cycle[i]` on, a FIFO holds `tokens[i]`. It is empty when a frame starts and when it ends. */
export interface FifoChanges extends Counted {
  readonly cycle: Float64Array;
  readonly tokens: Int32Array;
}

/** The primitives that clipping left, in order. */
export interface Primitives extends Counted {
  /** Its number in the run, as `rastersim fragments` prints it. */
  readonly id: Float64Array;
  /** An index into the frame's `calls`. */
  readonly call: Int32Array;
  /** Aliased, smooth and multisample are 0, 2 and 4 for a point, and 1 more for a line. `Kind` has the rest. */
  readonly kind: Uint8Array;
  /** Window coordinates on the subpixel grid. A point's two ends are the same. */
  readonly x0: Float64Array;
  readonly y0: Float64Array;
  readonly x1: Float64Array;
  readonly y1: Float64Array;
  /** As given to glPointSize or glLineWidth; after attenuation; after the limits; and as drawn. */
  readonly setSize: Float64Array;
  readonly askedSize: Float64Array;
  readonly clampedSize: Float64Array;
  readonly size: Float64Array;
  /** What fading multiplies alpha by. */
  readonly fade: Float32Array;
}

/** The stamps walked, in order, the empty ones included. */
export interface Stamps extends Counted {
  readonly primitive: Int32Array;
  /** Counted in stamps. */
  readonly column: Uint16Array;
  readonly row: Uint16Array;
  readonly rasterUnit: Uint8Array;
}

/** The fragments with coverage above 0, in order. */
export interface Fragments extends Counted {
  readonly stamp: Int32Array;
  readonly x: Uint16Array;
  readonly y: Uint16Array;
  /** As it is compared and stored: 0 to 2^24 − 1. */
  readonly depth: Int32Array;
  readonly coverage: Float32Array;
  /** The fragment's own colour as it meets the tests. */
  readonly color: Int32Array;
  /** 1 to 5 for failing the scissor, sample coverage, alpha, stencil or depth test, 6 for passing, and 7 for a shader's discard. */
  readonly outcome: Uint8Array;
  /** The pixel's colour, resolved under multisampling. */
  readonly before: Int32Array;
  readonly after: Int32Array;
}

/** The last corner of each of the primitives that is a triangle. */
export interface Triangles extends Counted {
  readonly primitive: Int32Array;
  readonly x2: Float64Array;
  readonly y2: Float64Array;
}

/** Each change of target. The frame starts in the first of its `targets`. */
export interface Passes extends Counted {
  /** An index into the frame's `targets`. */
  readonly target: Int32Array;
  /** How many of the frame's stamps, and of its clears, come before it. */
  readonly stamps: Int32Array;
  readonly clears: Int32Array;
}

/** The rows of `clears` that are copies, and whether each writes colour. */
export interface Copies extends Counted {
  readonly clear: Int32Array;
  readonly writesColor: Uint8Array;
}

/** The frame's requests to memory, a batch's at a time for each unit. */
export interface MemoryRequests extends Counted {
  /** An index into `report.units`, and a row of that unit's beats. */
  readonly unit: Int32Array;
  readonly beat: Int32Array;
  readonly address: Float64Array;
  readonly bytes: Int32Array;
  readonly isWrite: Uint8Array;
}

export interface TracedTarget extends Surface {
  readonly name: string;
  /** Whether it is the one that the frame shows. */
  readonly isShown?: boolean;
}

/** The frame's clears and copies, in order. A copy has a `mask` of 0. */
export interface Clears extends Counted {
  readonly call: Int32Array;
  /** How many of the frame's stamps come before it. */
  readonly stamps: Int32Array;
  /** When it starts, and when it and all before it have completed. They are equal for a clear that is free. */
  readonly start: Float64Array;
  readonly end: Float64Array;
  /** The pixels from (left, bottom) up to but not including (right, top). */
  readonly left: Int32Array;
  readonly bottom: Int32Array;
  readonly right: Int32Array;
  readonly top: Int32Array;
  /** The bits of `mask` are set to those of `color`. The mask is 0 if colour is not cleared. */
  readonly color: Int32Array;
  readonly mask: Int32Array;
}

export interface TracedCall {
  readonly name: string;
  /** Such as `scene.gl:4`. */
  readonly at: string;
}

/** A frame whose beats and fragments are in the trace. */
/** The part of a frame that gets detail. */
export interface Selection {
  /** The first and the last, counted from the start of the run. Detail starts and ends with whole primitives. */
  readonly cycles?: readonly [first: number, last: number];
  /** The primitives whose boxes meet these pixels, with y up. Other primitives come between their beats. */
  readonly region?: readonly [x: number, y: number, width: number, height: number];
}

/** A number for each pixel of a target, top row first, over a whole frame, with the frame's total of it. */
export type HeatMaps = Readonly<
  Record<'overdraw' | 'cycles' | 'misses', { readonly values: Float32Array; readonly total: number }>
>;

/** The three maps in one chunk, and their totals. */
export interface StoredHeat {
  readonly chunk: ChunkRef;
  readonly totals: readonly number[];
}

export interface DetailedFrame {
  readonly index: number;
  /** Its first cycle. */
  readonly start: number;
  readonly cycles: number;
  /** False if the budget ran out inside the frame, or if only part of it was asked for. */
  readonly complete: boolean;
  /** What was asked for, if not all. Without it, a frame that is not complete has its start. */
  readonly selection?: Selection;
}

export interface FrameDetail extends DetailedFrame {
  /** In the order of `report.units`, which has each unit's name and latency. */
  readonly beats: readonly Beats[];
  /** In the order of `report.fifos`. */
  readonly fifos: readonly FifoChanges[];
  /** The calls that the primitives and the clears come from, in order. */
  readonly calls: readonly TracedCall[];
  readonly primitives: Primitives;
  readonly stamps: Stamps;
  readonly fragments: Fragments;
  readonly clears: Clears;
  readonly triangles: Triangles;
  readonly copies: Copies;
  readonly passes: Passes;
  readonly requests: MemoryRequests;
  /** By target. Only for a frame that is not complete, since the tables tell as much of any other. */
  readonly heat?: readonly (HeatMaps | undefined)[];
  /** What the frame drew to. */
  readonly targets: readonly TracedTarget[];
}

/** A unit's cycles in each bin. The two waits are kinds of starving, and so is whatever is left of the bin. */
export interface UnitBins extends Counted {
  readonly busy: Float64Array;
  readonly stalled: Float64Array;
  /** From `tokenAt` to `dataAt`: tiles on their way from memory. */
  readonly memoryWait: Float64Array;
  /** From `dataAt` to `readyAt`: a drain (vertex), a victim line in use (port) or a hazard (resolve). */
  readonly orderWait: Float64Array;
}

export interface FifoBins extends Counted {
  /** The tokens held, summed over the bin's cycles. */
  readonly tokenCycles: Float64Array;
}

/** The whole run in bins of equal width. The last bin may be short. */
export interface Timeline {
  readonly binCycles: number;
  readonly units: readonly UnitBins[];
  readonly fifos: readonly FifoBins[];
}

/** The ends of a FIFO, as indexes into `report.units`. The memory's slots have no consumer. */
export interface FifoEnds {
  readonly producer: number;
  readonly consumer: number | null;
}

/** With its pictures as the frame starts and as it ends, unless they were left out. */
export interface StoredTarget extends TracedTarget {
  readonly pictures?: readonly [start: ChunkRef, end: ChunkRef];
}

/** The content of the INDX chunk. */
export interface TraceIndex {
  readonly writer: string;
  readonly report: Report;
  readonly fifoEnds: readonly FifoEnds[];
  /** Finest first. */
  readonly timelines: readonly { readonly binCycles: number; readonly chunk: ChunkRef }[];
  /** A frame has `targets` if it drew to any but the one that it shows. */
  readonly frames: readonly (DetailedFrame & {
    readonly parts: readonly ChunkRef[];
    readonly heat?: readonly (StoredHeat | null)[];
    readonly targets?: readonly StoredTarget[];
  })[];
  /** A picture has a `surface` if that is not the report's. */
  readonly pictures: readonly { readonly frame: number; readonly chunk: ChunkRef; readonly surface?: Surface }[];
  readonly omissions: readonly string[];
  /** The command that repeats the run, where that is known and some frame is not complete. */
  readonly command?: string;
}

const CYCLE = { type: Float64Array, encoding: 'delta' } as const;
const INTEGER = { type: Int32Array, encoding: 'delta' } as const;
const POSITION = { type: Uint16Array, encoding: 'delta' } as const;
const CODE = { type: Uint8Array, encoding: 'delta' } as const;
const COLOR = { type: Int32Array, encoding: 'int32' } as const;
const SINGLE = { type: Float32Array, encoding: 'float32' } as const;
const DOUBLE = { type: Float64Array, encoding: 'float64' } as const;

export const BEATS: Schema<Beats> = {
  name: 'beats',
  columns: {
    issue: CYCLE,
    occupancy: CYCLE,
    tokenAt: CYCLE,
    dataAt: { type: Float64Array, encoding: 'offset', base: 'tokenAt' },
    readyAt: { type: Float64Array, encoding: 'offset', base: 'dataAt' },
    emits: CODE,
    primitive: INTEGER,
    stamp: INTEGER,
  },
};

export const FIFO_CHANGES: Schema<FifoChanges> = { name: 'fifoChanges', columns: { cycle: CYCLE, tokens: INTEGER } };

export const PRIMITIVES: Schema<Primitives> = {
  name: 'primitives',
  columns: {
    id: CYCLE,
    call: INTEGER,
    kind: CODE,
    x0: DOUBLE,
    y0: DOUBLE,
    x1: DOUBLE,
    y1: DOUBLE,
    setSize: DOUBLE,
    askedSize: DOUBLE,
    clampedSize: DOUBLE,
    size: DOUBLE,
    fade: SINGLE,
  },
};

export const STAMPS: Schema<Stamps> = {
  name: 'stamps',
  columns: { primitive: INTEGER, column: POSITION, row: POSITION, rasterUnit: CODE },
};

export const FRAGMENTS: Schema<Fragments> = {
  name: 'fragments',
  columns: {
    stamp: INTEGER,
    x: POSITION,
    y: POSITION,
    depth: INTEGER,
    coverage: SINGLE,
    color: COLOR,
    outcome: CODE,
    before: COLOR,
    after: COLOR,
  },
};

export const CLEARS: Schema<Clears> = {
  name: 'clears',
  columns: {
    call: INTEGER,
    stamps: INTEGER,
    start: CYCLE,
    end: CYCLE,
    left: INTEGER,
    bottom: INTEGER,
    right: INTEGER,
    top: INTEGER,
    color: COLOR,
    mask: COLOR,
  },
};

export const TRIANGLES: Schema<Triangles> = {
  name: 'triangles',
  columns: { primitive: INTEGER, x2: DOUBLE, y2: DOUBLE },
};
export const REQUESTS: Schema<MemoryRequests> = {
  name: 'requests',
  columns: { unit: INTEGER, beat: INTEGER, address: CYCLE, bytes: INTEGER, isWrite: CODE },
};
export const COPIES: Schema<Copies> = { name: 'copies', columns: { clear: INTEGER, writesColor: CODE } };
export const PASSES: Schema<Passes> = {
  name: 'passes',
  columns: { target: INTEGER, stamps: INTEGER, clears: INTEGER },
};

export const UNIT_BINS: Schema<UnitBins> = {
  name: 'unitBins',
  columns: { busy: CYCLE, stalled: CYCLE, memoryWait: CYCLE, orderWait: CYCLE },
};

export const FIFO_BINS: Schema<FifoBins> = { name: 'fifoBins', columns: { tokenCycles: CYCLE } };
