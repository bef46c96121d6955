import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { rasterUnitAt } from '../../model/arch/interleave.js';
import { clamp } from '../../model/clamp.js';
import { isLine, isSprite, Kind } from '../../model/raster/kind.js';
import { Spans, squareEdge } from '../../model/raster/spans.js';
import { PrimitiveFlag, StampBatch, type SizedBatch } from '../batches.js';
import { StampFlag } from '../beats.js';
import { priceFragmentGen } from '../costs.js';
import { stageOperator } from '../operator.js';
import { interpolate } from './interpolate.js';
import { Walker } from './walker.js';
import { Triangle } from '../../model/raster/triangle.js';
import { keepToTile, spanOut, spriteBox, stippleAfter } from './footprint.js';

export interface FragmentGenOptions {
  /**
   * Interpolate only once the values are read, which for plain points and lines is never: resolve then works out what it
   * needs as it goes. It is for a pipe in which nothing keeps a column, changes a batch or reads a primitive's colour.
   */
  readonly defers?: boolean;
}

/**
 * The third stage: walks each primitive in aligned stamps, stipples aliased lines and interpolates. One beat is a
 * stamp. A batch in gives as many batches out as its stamps need, so one huge primitive takes no more memory.
 *
 * The walk advances along a line from its start, and upwards through a point or a triangle. At each step it takes the stamps across
 * the primitive, in the direction that a line leans and otherwise from the left. It never leaves the framebuffer.
 */
export function fragmentGen(
  arch: Architecture,
  { defers = false }: FragmentGenOptions = {},
): OperatorFunction<SizedBatch, StampBatch> {
  return stageOperator((first, send) => {
    const emit = (batch: StampBatch): void => {
      if (!defers) batch.fragments.values();
      send(batch);
    };
    let stage = new FragmentGenStage(arch, first, emit, 0);
    return {
      next(sized): void {
        if (sized !== stage.batch.sized) stage = new FragmentGenStage(arch, sized, emit, stage.stippleCounter);
        stage.next();
      },
    };
  });
}

class FragmentGenStage {
  readonly batch: StampBatch;
  private readonly spans: Spans;
  private readonly walker: Walker;
  private readonly triangle: Triangle;
  private readonly walksExactly: boolean;
  private readonly box = { left: 0, right: 0, bottom: 0, top: 0 };

  // The primitive being walked:
  private primitive = 0;
  /** Its first row in the batch. */
  private firstRow = 0;
  /** A bit for each raster unit that has had a beat of it. */
  private unitsBegun = 0;

  constructor(
    private readonly arch: Architecture,
    first: SizedBatch,
    private readonly emit: (batch: StampBatch) => void,
    public stippleCounter: number,
  ) {
    const { surface } = first.primitives;
    this.walksExactly = arch.fragmentGen.traversal === 'exact';
    this.batch = new StampBatch(first, arch.fragmentGen.stampWidth * arch.fragmentGen.stampHeight);
    this.spans = new Spans(surface);
    this.walker = new Walker(arch, this.spans, this.batch);
    this.triangle = new Triangle(arch.subpixelBits);
  }

  readonly next = (): void => {
    const { batch } = this;
    const { sized } = batch;
    this.walker.enter(sized.primitives.surface);
    for (let i = 0; i < sized.primitives.count; i++) {
      this.primitive = i;
      this.unitsBegun = 0;
      if (isLine(sized.kind[i])) this.line();
      else if (sized.bins) this.anyShape();
      else if (sized.kind[i] === Kind.AliasedPoint) this.aliasedPoint();
      else if (isSprite(sized.kind[i])) this.sprite();
      else this.anyShape();
      if (this.unitsBegun === 0 && batch.count === this.firstRow) this.idle();
      this.finishRows(0);
    }
    this.flush(true);
  };

  private readonly aliasedPoint = (): void => {
    const { batch, primitive } = this;
    const { sized } = batch;
    const { width, height } = sized.primitives.surface;
    const size = sized.size[primitive] | 0;
    const x = sized.x[2 * primitive];
    const y = sized.y[2 * primitive];
    if (!this.makeRoom(size * size)) return this.anyShape();
    const left = squareEdge(x, size);
    const bottom = squareEdge(y, size);
    const right = clamp(left + size, 0, width) | 0;
    const top = clamp(bottom + size, 0, height) | 0;
    this.walker.walkSquare(clamp(left, 0, width) | 0, right, clamp(bottom, 0, height) | 0, top);
  };

  private readonly sprite = (): void => {
    const { left, right, bottom, top } = spriteBox(this.batch.sized, this.primitive, this.box);
    if (this.makeRoom((right - left) * (top - bottom))) this.walker.walkSquare(left, right, bottom, top);
    else this.anyShape();
  };

  private anyShape(): void {
    if (spanOut(this.spans, this.triangle, this.batch.sized, this.primitive)) this.walkSpans();
  }

  private readonly line = (): void => {
    const { spans, walker, primitive, batch } = this;
    const { x, y, primitives, bins } = batch.sized;
    const aliased = batch.sized.kind[primitive] === Kind.AliasedLine;
    const width = batch.sized.size[primitive];
    const start = 2 * primitive;
    if (aliased) spans.diamonds(x[start], y[start], x[start + 1], y[start + 1], width);
    else spans.rectangle(x[start], y[start], x[start + 1], y[start + 1], width);

    const state = primitives.stateOf(primitive);
    if (state.lineStipple) {
      if (primitives.flags[primitive] & PrimitiveFlag.ResetsStipple) this.stippleCounter = 0;
      if (bins) this.stippleCounter = bins.stippleCounter[primitive];
      walker.stippleCounter = batch.stippleCounter[primitive] = this.stippleCounter;
      this.stippleCounter = stippleAfter(this.stippleCounter, spans, batch.sized, primitive);
      // Smooth and multisample lines are stippled by the coverage stage.
      if (aliased) walker.stipple = state;
    }
    const isThin = aliased && width === 1 && !state.lineStipple && this.walksExactly && !bins;
    if (isThin && this.makeRoom(spans.to - spans.from)) return walker.walkThinLine();
    if (aliased) spans.widen(width | 0);
    this.walkSpans();
    walker.stipple = undefined;
  };

  /** Sees to it that the batch has room for this many pixels, each in a stamp of its own, if any batch has. */
  private makeRoom(pixels: number): boolean {
    const { batch } = this;
    if (pixels > batch.capacity) return false;
    if (batch.count + pixels > batch.capacity || batch.fragments.count + pixels > batch.fragments.capacity)
      this.flush(false);
    return true;
  }

  private walkSpans(): void {
    const { walker } = this;
    keepToTile(this.spans, this.batch.sized, this.primitive);
    walker.plan();
    while (!walker.walk()) {
      // The fork has to know all the primitive's units on its first row, which goes out before the rest are walked.
      this.finishRows(this.unitsBegun === 0 && this.arch.rasterUnits > 1 ? walker.unitsInPlan() : 0);
      this.flush(false);
    }
  }

  /** A primitive that meets no pixel still takes a beat, in the raster unit nearest to its start. */
  private idle(): void {
    this.makeRoom(1);
    const { batch, primitive } = this;
    const { x, y, primitives } = batch.sized;
    const { stampWidth, stampHeight } = this.arch.fragmentGen;
    const row = batch.count++;
    batch.column[row] = clamp(x[2 * primitive], 0, primitives.surface.width - 1) / stampWidth;
    batch.row[row] = clamp(y[2 * primitive], 0, primitives.surface.height - 1) / stampHeight;
    batch.first[row + 1] = batch.fragments.count;
    batch.beats.flags[row] = StampFlag.Idle;
  }

  /** Deals the primitive's new rows out to the raster units. */
  private readonly finishRows = (unitsToCome: number): void => {
    const { batch, firstRow } = this;
    const { count, beats } = batch;
    if (firstRow === count) return;
    const isFirst = this.unitsBegun === 0;
    batch.primitive[firstRow] = this.primitive;
    if (this.arch.rasterUnits > 1) this.deal();
    else if (isFirst) {
      beats.flags[firstRow] |= StampFlag.Setup;
      this.unitsBegun = 1;
    }
    if (isFirst) beats.fork[firstRow] = this.unitsBegun | unitsToCome;
    this.firstRow = count;
  };

  private deal(): void {
    const { batch, arch } = this;
    const { stampWidth, stampHeight } = arch.fragmentGen;
    for (let row = this.firstRow; row < batch.count; row++) {
      const unit = rasterUnitAt(batch.column[row] * stampWidth, batch.row[row] * stampHeight, arch);
      batch.rasterUnit[row] = unit;
      if ((this.unitsBegun & (1 << unit)) === 0) batch.beats.flags[row] |= StampFlag.Setup;
      this.unitsBegun |= 1 << unit;
    }
  }

  /** Every primitive has a row, and only its first has a fork, so the first row's primitive tells all the others'. */
  private readonly numberRows = (): void => {
    const {
      primitive,
      count,
      beats: { fork },
    } = this.batch;
    for (let row = 1, current = primitive[0]; row < count; row++) primitive[row] = current += +(fork[row] !== 0);
  };

  private flush(isLast: boolean): void {
    const { batch } = this;
    batch.isLast = isLast;
    this.numberRows();
    batch.fragments.defer((values) => interpolate(batch, values));
    priceFragmentGen(batch, this.arch);
    this.emit(batch);
    if (batch.count > 0)
      batch.beats.before = { column: batch.column[batch.count - 1], row: batch.row[batch.count - 1] };
    batch.beats.flags.fill(0, 0, batch.count);
    batch.beats.fork.fill(0, 0, batch.count);
    batch.count = batch.fragments.count = this.firstRow = 0;
  }
}
