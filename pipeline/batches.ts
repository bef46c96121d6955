/**
 * What flows between the stages: a few thousand items at a time, one typed array per field. Each batch points to all
 * those that it was made from.
 *
 * A stage reuses its batch, so the contents are valid only until the subscriber returns. Copy what you keep, and put
 * no asynchronous or buffering operator between stages.
 */
import { Work, type CallSite, type Closing, type Draw, type RunTraits } from '../model/commands.js';
import type { Framebuffer } from '../model/fragment/framebuffer.js';
import type { RasterState } from '../model/state.js';
import type { Surface } from '../model/surface.js';
import { ClampRoundBeats, CoverageBeats, FragmentGenBeats, ResolveBeats, VertexBeats } from './beats.js';
import type { MemoryTraffic } from './memory/traffic.js';
import { plainTarget, type Target } from '../model/target.js';
import { ImageStore } from '../model/texture/pixels.js';
import { batchLoop } from './perBatch.js';
import { column } from './column.js';

export enum PrimitiveFlag {
  Line = 1,
  ResetsStipple = 2,
  BackFacing = 4,
  Triangle = 8,
  /** A point whose size a shader has set. */
  OwnSize = 16,
  /** With binning: it has come before, for another tile. */
  Repeat = 32,
}

/** Running counts, over the whole run, of what the vertex stage could not send on. */
export class Dropped {
  clipped = 0;
  notFinite = 0;
  firstNotFiniteAt = '';
  private firstNotFiniteId = Infinity;

  /** Two stages count these, a batch apart, so the first is told by its number. */
  countNotFinite(id: number, call: CallSite): void {
    this.notFinite++;
    if (id < this.firstNotFiniteId) [this.firstNotFiniteId, this.firstNotFiniteAt] = [id, call.at];
  }
}

/** Vertices in window coordinates. */
export class Corners {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly w: Float64Array;
  readonly r: Float32Array;
  readonly g: Float32Array;
  readonly b: Float32Array;
  readonly a: Float32Array;
  readonly fog: Float64Array;

  constructor(count: number) {
    this.x = column(Float64Array, count);
    this.y = column(Float64Array, count);
    this.z = column(Float64Array, count);
    this.w = column(Float64Array, count);
    this.r = column(Float32Array, count);
    this.g = column(Float32Array, count);
    this.b = column(Float32Array, count);
    this.a = column(Float32Array, count);
    this.fog = column(Float64Array, count);
  }
}

/**
 * Clipped primitives in window coordinates, all for one target. Primitive `i` has its start at index `2i` of the
 * per-end arrays and, unless it is a point, its end at `2i + 1`. A triangle's last corner is at `i` of `third`.
 */
export class PrimitiveBatch extends Corners {
  count = 0;
  frame = 0;
  target: Target;
  run: RunTraits = { hasShaders: false, timed: Work.All };
  /** False for work that `--only` leaves out. It is drawn, and the clock passes over it. */
  isTimed = true;
  /** A clear, a copy, or the end of the work in a target or a frame. It comes after the batch's primitives. */
  closing: Closing | undefined = undefined;
  readonly draws: Draw[] = [];
  /** Whether an image changes after this batch, so that none of its primitives may be held back. */
  precedesUpload = false;

  /** Counts from 0 over the whole run, clipped primitives included. */
  readonly id: Float64Array;
  /** An index into `draws`. */
  readonly draw: Int32Array;
  /** `PrimitiveFlag` bits. */
  readonly flags: Uint8Array;
  /** For a point with attenuation. */
  readonly eyeDistance: Float64Array;

  /** With a program: a point's size, its `gl_PrimitiveID`, and where its corners' varyings start, one after another. */
  readonly pointSize: Float64Array;
  readonly number: Int32Array;
  readonly varyingsAt: Int32Array;
  varyings = new Float64Array(0);

  readonly third: Corners;
  readonly beats: VertexBeats;

  constructor(
    /** That of the target. */
    public surface: Surface,
    readonly capacity: number,
    /** The memory of all targets and textures. */
    readonly images = new ImageStore(),
    readonly dropped = new Dropped(),
  ) {
    super(2 * capacity);
    this.target = plainTarget(surface);
    this.id = column(Float64Array, capacity);
    this.draw = column(Int32Array, capacity);
    this.flags = column(Uint8Array, capacity);
    this.eyeDistance = column(Float64Array, capacity);
    this.pointSize = column(Float64Array, capacity);
    this.number = column(Int32Array, capacity);
    this.varyingsAt = column(Int32Array, capacity);
    this.third = new Corners(capacity);
    this.beats = new VertexBeats(capacity);
  }

  empty(): void {
    const { beats } = this;
    this.count = this.draws.length = beats.count = beats.calls.length = beats.reused = beats.binFlushes = 0;
    beats.requests.fetch.clear();
    beats.requests.binning.clear();
    this.closing = undefined;
  }

  stateOf(primitive: number): RasterState {
    return this.draws[this.draw[primitive]].raster;
  }
}

export interface BinColumns {
  readonly tileSize: number;
  /** By primitive: the corner of the tile in which to draw it, and its stipple counter at its start. */
  readonly left: Uint16Array;
  readonly bottom: Uint16Array;
  readonly stippleCounter: Int32Array;
}

/** The same primitives, with their sizes settled and their ends on the subpixel grid. */
export class SizedBatch {
  /** A `Kind`. */
  readonly kind: Uint8Array;
  /** The line width, or the point size after attenuation. */
  readonly askedSize: Float64Array;
  /** After the program's and the hardware's limits. */
  readonly clampedSize: Float64Array;
  /** As drawn. 0 for a point whose size is not a number, which draws nothing. */
  readonly size: Float64Array;
  /** What fading multiplies alpha by. */
  readonly fade: Float32Array;
  // Per end:
  readonly x: Float64Array;
  readonly y: Float64Array;
  // For a triangle:
  readonly thirdX: Float64Array;
  readonly thirdY: Float64Array;
  readonly beats: ClampRoundBeats;
  /** Only with binning. A primitive then comes once for each tile that it meets. */
  bins: BinColumns | undefined = undefined;

  constructor(readonly primitives: PrimitiveBatch) {
    const { capacity } = primitives;
    this.kind = column(Uint8Array, capacity);
    this.askedSize = column(Float64Array, capacity);
    this.clampedSize = column(Float64Array, capacity);
    this.size = column(Float64Array, capacity);
    this.fade = column(Float32Array, capacity);
    this.x = column(Float64Array, 2 * capacity);
    this.y = column(Float64Array, 2 * capacity);
    this.thirdX = column(Float64Array, capacity);
    this.thirdY = column(Float64Array, capacity);
    this.beats = new ClampRoundBeats(capacity);
  }
}

/** The depth of a fragment that its shader has discarded. */
export const DISCARDED = -1;

/** What is interpolated for each fragment. The resolve stage puts a shader's or a texture's results in place. */
export class FragmentValues {
  readonly z: Float64Array;
  /** Within 0..1. Alpha includes fade but not coverage. */
  readonly r: Float32Array;
  readonly g: Float32Array;
  readonly b: Float32Array;
  readonly a: Float32Array;
  /** Has a meaning only while fog is on. */
  readonly fog: Float32Array;

  constructor(capacity: number) {
    this.z = column(Float64Array, capacity);
    this.r = column(Float32Array, capacity);
    this.g = column(Float32Array, capacity);
    this.b = column(Float32Array, capacity);
    this.a = column(Float32Array, capacity);
    this.fog = column(Float32Array, capacity);
  }
}

/** The pixels that may be covered, stamp by stamp. Their values may be put off until something reads them. */
export class FragmentColumns {
  count = 0;
  readonly x: Uint16Array;
  readonly y: Uint16Array;
  private readonly held: FragmentValues;
  private interpolate: ((values: FragmentValues) => void) | undefined = undefined;

  constructor(readonly capacity: number) {
    this.x = column(Uint16Array, capacity);
    this.y = column(Uint16Array, capacity);
    this.held = new FragmentValues(capacity);
  }

  get z(): Float64Array {
    return this.values().z;
  }
  get r(): Float32Array {
    return this.values().r;
  }
  get g(): Float32Array {
    return this.values().g;
  }
  get b(): Float32Array {
    return this.values().b;
  }
  get a(): Float32Array {
    return this.values().a;
  }
  get fog(): Float32Array {
    return this.values().fog;
  }

  /** Whether nothing has read the values of this batch, so that they still follow from its primitives. */
  get isDeferred(): boolean {
    return this.interpolate !== undefined;
  }

  /** Says how to work out the values of a new batch. */
  defer(interpolate: (values: FragmentValues) => void): void {
    this.interpolate = interpolate;
  }

  /** All the columns of values, for this batch only. */
  values(): FragmentValues {
    const { interpolate } = this;
    this.interpolate = undefined;
    interpolate?.(this.held);
    return this.held;
  }
}

/** Stamps in the order walked. A primitive batch becomes one or more of these, and every primitive has a row. */
export class StampBatch {
  count = 0;
  /** Whether this is the last batch made from the current primitive batch. */
  isLast = false;
  readonly capacity: number;
  /** An index into the primitive batch. */
  readonly primitive: Int32Array;
  /** The stamp's column and row, counted in stamps. */
  readonly column: Uint16Array;
  readonly row: Uint16Array;
  readonly rasterUnit: Uint8Array;
  /** Stamp `i` has fragments `first[i]` up to but not including `first[i + 1]`. */
  readonly first: Int32Array;
  readonly fragments: FragmentColumns;
  /** By primitive: the stipple counter at its start. */
  readonly stippleCounter: Int32Array;
  readonly beats: FragmentGenBeats;
  readonly primitives: PrimitiveBatch;

  constructor(
    readonly sized: SizedBatch,
    stampPixels: number,
  ) {
    this.primitives = sized.primitives;
    const capacity = (this.capacity = 2 * sized.primitives.capacity);
    this.primitive = column(Int32Array, capacity);
    this.column = column(Uint16Array, capacity);
    this.row = column(Uint16Array, capacity);
    this.rasterUnit = column(Uint8Array, capacity);
    this.first = column(Int32Array, capacity + 1);
    this.fragments = new FragmentColumns(2 * capacity + stampPixels);
    this.stippleCounter = column(Int32Array, sized.primitives.capacity);
    this.beats = new FragmentGenBeats(capacity);
  }

  /** The command that comes after this batch, if any. */
  get closing(): Closing | undefined {
    return this.isLast ? this.sized.primitives.closing : undefined;
  }

  /** The row after the last one of the primitive that row `stamp` belongs to. */
  endOfPrimitive(stamp: number): number {
    const { primitive, count } = this;
    let end = stamp + 1;
    while (end < count && primitive[end] === primitive[stamp]) end++;
    return end;
  }
}

/** The same stamps, with each fragment's coverage. A fragment with coverage 0 is no fragment. */
export class CoveredBatch {
  /** The share of the pixel, or of its samples. */
  readonly coverage: Float32Array;
  /** For a multisample primitive, a bit for each covered sample. */
  readonly sampleMask: Uint16Array;
  readonly beats: CoverageBeats;
  readonly sized: SizedBatch;
  readonly primitives: PrimitiveBatch;

  constructor(readonly stamps: StampBatch) {
    this.sized = stamps.sized;
    this.primitives = stamps.sized.primitives;
    this.coverage = column(Float32Array, stamps.fragments.capacity);
    this.sampleMask = column(Uint16Array, stamps.fragments.capacity);
    this.beats = new CoverageBeats(stamps.capacity);
  }

  /** Sets `beats.live` from `coverage`. An operator that sets or changes coverage calls this before it emits. */
  countLive(): void {
    countLive(this);
  }
}

/** Which fragments are covered is too irregular to predict, so this takes differences of a running count. */
const countLive = batchLoop((batch: CoveredBatch) => {
  const kept = new Int32Array(batch.coverage.length + 1);
  return (): void => {
    const before = kept;
    const { stamps, coverage } = batch;
    const { live } = batch.beats;
    const { count, first } = stamps;
    for (let i = 0, covered = 0; i < first[count]; i++) before[i + 1] = covered += +(coverage[i] > 0);
    for (let stamp = 0; stamp < count; stamp++) live[stamp] = before[first[stamp + 1]] - before[first[stamp]];
  };
});

/** What became of each fragment. Colours are packed, and resolved under multisampling. */
export interface FragmentHistory {
  /** An `Outcome`. */
  readonly outcome: Uint8Array;
  readonly before: Int32Array;
  readonly after: Int32Array;
}

/** The same stamps, written to the framebuffer. The clear or the copy that ends the batch, if any, is done too. */
export class ResolvedBatch {
  readonly beats: ResolveBeats;
  /** By covered fragment: its `Access` bits. A stamp's are those of all its fragments together. */
  readonly access: Uint8Array;
  /** With compression, at `2i` for colour and `2i + 1` for depth: how many values fragment `i` left its pixel with. */
  distinct: Uint8Array | undefined = undefined;
  /** Only when the resolve stage was asked to keep it. */
  history: FragmentHistory | undefined = undefined;
  /** Running counts over the whole run. None with ideal memory. */
  traffic: MemoryTraffic | undefined = undefined;
  readonly stamps: StampBatch;
  readonly sized: SizedBatch;
  readonly primitives: PrimitiveBatch;

  constructor(
    readonly covered: CoveredBatch,
    /** The memory of the batch's target. */
    public framebuffer: Framebuffer,
  ) {
    this.stamps = covered.stamps;
    this.sized = this.stamps.sized;
    this.primitives = this.sized.primitives;
    this.access = column(Uint8Array, covered.stamps.fragments.capacity);
    this.beats = new ResolveBeats(covered.stamps.capacity);
  }
}
