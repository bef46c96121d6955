import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { rasterUnitAt } from '../../model/arch/interleave.js';
import { clamp } from '../../model/clamp.js';
import { segmentLength } from '../../model/raster/band.js';
import { isLine, Kind } from '../../model/raster/kind.js';
import { Spans } from '../../model/raster/spans.js';
import { stippleKeeps } from '../../model/raster/stipple.js';
import type { RasterState } from '../../model/state.js';
import { PrimitiveFlag, StampBatch, type SizedBatch } from '../batches.js';
import { StampFlag } from '../beats.js';
import { priceFragmentGen } from '../costs.js';
import { stageOperator, type StageWorker } from '../operator.js';
import { fillPoint, interpolateLine } from './interpolate.js';
import { StampGrid } from './stampGrid.js';

/**
 * The third stage: walks each primitive in aligned stamps, stipples aliased lines and interpolates. One beat is a
 * stamp. A batch in gives as many batches out as its stamps need, so one huge primitive takes no more memory.
 *
 * The walk advances along a line from its start, and upwards through a point. At each step it takes the stamps across
 * the primitive in ascending order. It never leaves the framebuffer.
 */
export function fragmentGen(arch: Architecture): OperatorFunction<SizedBatch, StampBatch> {
  return stageOperator((first, emit) => new FragmentGenStage(arch, first, emit));
}

class FragmentGenStage implements StageWorker<SizedBatch> {
  private readonly batch: StampBatch;
  private readonly spans: Spans;
  private readonly grid: StampGrid;
  /** The batch is full when it has more fragments than this, as another stamp might not fit. */
  private readonly fragmentLimit: number;
  private stippleCounter = 0;

  // The primitive being walked:
  private primitive = 0;
  /** Its state, if it is an aliased line with stipple. */
  private stipple: RasterState | undefined = undefined;
  /** Its first fragment in the batch. */
  private firstFragment = 0;
  /** A bit for each raster unit that it goes to, and the same for those that have had a beat of it. */
  private units = 0;
  private unitsBegun = 0;

  constructor(
    private readonly arch: Architecture,
    private readonly sized: SizedBatch,
    private readonly emit: (batch: StampBatch) => void,
  ) {
    const stampPixels = arch.fragmentGen.stampWidth * arch.fragmentGen.stampHeight;
    this.batch = new StampBatch(sized, stampPixels);
    this.fragmentLimit = this.batch.fragments.capacity - stampPixels;
    this.spans = new Spans(sized.primitives.surface);
    this.grid = new StampGrid(arch, sized.primitives.surface);
  }

  next({ primitives }: SizedBatch): void {
    for (let i = 0; i < primitives.count; i++) {
      this.primitive = i;
      this.firstFragment = this.batch.fragments.count;
      this.findSpans();
      this.units = this.grid.cover(this.spans);
      this.unitsBegun = 0;
      if (this.units === 0) this.idle();
      else this.walk();
      this.interpolate();
    }
    this.flush(true);
  }

  private findSpans(): void {
    const { spans, primitive } = this;
    const { x, y, primitives } = this.sized;
    const kind: Kind = this.sized.kind[primitive];
    const size = this.sized.size[primitive];
    const start = 2 * primitive;
    this.stipple = undefined;
    if (kind === Kind.AliasedPoint || size === 0) return spans.square(x[start], y[start], size);
    if (!isLine(kind)) return spans.disc(x[start], y[start], size / 2);

    if (kind === Kind.AliasedLine) spans.diamonds(x[start], y[start], x[start + 1], y[start + 1], size);
    else spans.rectangle(x[start], y[start], x[start + 1], y[start + 1], size);

    const state = primitives.stateOf(primitive);
    if (!state.lineStipple) return;
    if (primitives.flags[primitive] & PrimitiveFlag.ResetsStipple) this.stippleCounter = 0;
    this.batch.stippleCounter[primitive] = this.stippleCounter;
    if (kind === Kind.AliasedLine) this.stipple = state;
    const steps =
      kind === Kind.AliasedLine
        ? spans.columnCount
        : Math.ceil(segmentLength(x[start + 1] - x[start], y[start + 1] - y[start]));
    this.stippleCounter = (this.stippleCounter + steps) % (16 * state.lineStippleRepeat);
  }

  /** A primitive that meets no pixel still takes a beat, in the raster unit nearest to its start. */
  private idle(): void {
    const { sized, primitive, arch } = this;
    const { width, height } = sized.primitives.surface;
    const x = clamp(sized.x[2 * primitive], 0, width - 1) | 0;
    const y = clamp(sized.y[2 * primitive], 0, height - 1) | 0;
    this.units = 1 << rasterUnitAt(x, y, arch);
    this.addStamp((x / arch.fragmentGen.stampWidth) | 0, (y / arch.fragmentGen.stampHeight) | 0, StampFlag.Idle);
    this.batch.first[this.batch.count] = this.batch.fragments.count;
  }

  private walk(): void {
    const { spans, grid, batch } = this;
    const { xMajor } = spans;
    const direction = spans.backward ? -1 : 1;
    const stop = spans.backward ? grid.from - 1 : grid.to;
    for (let step = spans.backward ? grid.to - 1 : grid.from; step !== stop; step += direction) {
      const from = Math.max(spans.from, step * grid.along);
      const to = Math.min(spans.to, (step + 1) * grid.along);
      for (let across = grid.low[step]; across < grid.high[step]; across++) {
        this.addStamp(xMajor ? step : across, xMajor ? across : step, 0);
        this.addFragments(from, to, across * grid.across, (across + 1) * grid.across);
        batch.first[batch.count] = batch.fragments.count;
      }
    }
  }

  private addStamp(column: number, row: number, flags: number): void {
    const { batch, arch } = this;
    if (batch.count === batch.capacity || batch.fragments.count > this.fragmentLimit) {
      this.interpolate();
      this.flush(false);
    }
    const unit = rasterUnitAt(column * arch.fragmentGen.stampWidth, row * arch.fragmentGen.stampHeight, arch);
    const stamp = batch.count++;
    batch.primitive[stamp] = this.primitive;
    batch.column[stamp] = column;
    batch.row[stamp] = row;
    batch.rasterUnit[stamp] = unit;
    batch.beats.fork[stamp] = this.unitsBegun === 0 ? this.units : 0;
    batch.beats.flags[stamp] = this.unitsBegun & (1 << unit) ? flags : flags | StampFlag.Setup;
    this.unitsBegun |= 1 << unit;
  }

  /** The primitive's pixels in the columns `from`..`to`, between `low` and `high` on the minor axis. */
  private addFragments(from: number, to: number, low: number, high: number): void {
    const { spans, stipple } = this;
    const { fragments } = this.batch;
    const major = spans.xMajor ? fragments.x : fragments.y;
    const minor = spans.xMajor ? fragments.y : fragments.x;
    let count = fragments.count;
    for (let column = from; column < to; column++) {
      if (stipple !== undefined && !this.keeps(column, stipple)) continue;
      const end = Math.min(high, spans.high[column]);
      for (let pixel = Math.max(low, spans.low[column]); pixel < end; pixel++) {
        major[count] = column;
        minor[count++] = pixel;
      }
    }
    fragments.count = count;
  }

  private keeps(column: number, state: RasterState): boolean {
    return stippleKeeps(this.batch.stippleCounter[this.primitive] + Math.abs(column - this.spans.firstColumn), state);
  }

  private interpolate(): void {
    const { batch, primitive, firstFragment } = this;
    if (firstFragment === batch.fragments.count) return;
    if (isLine(this.sized.kind[primitive])) interpolateLine(batch, primitive, firstFragment, this.spans);
    else fillPoint(batch, primitive, firstFragment);
  }

  private flush(isLast: boolean): void {
    const { batch } = this;
    batch.isLast = isLast;
    priceFragmentGen(batch, this.arch);
    this.emit(batch);
    batch.count = batch.fragments.count = this.firstFragment = 0;
  }
}
