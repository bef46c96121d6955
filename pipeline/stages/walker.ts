import type { Architecture } from '../../model/arch/architecture.js';
import { rasterUnitAt } from '../../model/arch/interleave.js';
import type { Spans } from '../../model/raster/spans.js';
import { stippleKeeps } from '../../model/raster/stipple.js';
import type { RasterState } from '../../model/state.js';
import type { StampBatch } from '../batches.js';
import { blockNumbers } from '../blockNumbers.js';
import { MAX_SIDE, type Surface } from '../../model/surface.js';
import { MAX_SMALL_SIDE, SmallBoxes } from './smallBoxes.js';

/**
 * Appends a primitive's stamps to a batch: their `column`, `row` and `first`, and their fragments' `x` and `y`.
 *
 * A *step* is one stamp's worth of columns along the major axis. `plan` and `walk` handle any primitive; `walkSquare`
 * and `walkThinLine` give the same rows for the two commonest kinds, in a fraction of the time.
 */
export class Walker {
  /** For an aliased line with stipple: its state, and the counter at its first column. */
  stipple: RasterState | undefined = undefined;
  stippleCounter = 0;

  // The plan: the steps `from` up to `to`, each with the stamps `low[step]` up to `high[step]` across.
  private from = 0;
  private to = 0;
  private readonly low = new Int32Array(MAX_SIDE);
  private readonly high = new Int32Array(MAX_SIDE);
  // How many steps, and how many stamps of the next step, have been walked.
  private stepsDone = 0;
  private stampsDone = 0;

  private readonly stampWidth: number;
  private readonly stampHeight: number;
  // By coordinate, up to the longest `side` so far:
  private readonly stampOfX = new Uint16Array(MAX_SIDE + 1);
  private readonly stampOfY = new Uint16Array(MAX_SIDE + 1);
  private side = 0;
  private readonly smallBoxes: SmallBoxes;

  constructor(
    private readonly arch: Architecture,
    private readonly spans: Spans,
    private readonly batch: StampBatch,
  ) {
    this.stampWidth = arch.fragmentGen.stampWidth;
    this.stampHeight = arch.fragmentGen.stampHeight;
    this.smallBoxes = new SmallBoxes(this.stampWidth, this.stampHeight);
  }

  /** Call this before walking in a framebuffer. */
  enter(surface: Surface): void {
    this.spans.surface = surface;
    if (Math.max(surface.width, surface.height) <= this.side) return;
    this.side = Math.max(surface.width, surface.height);
    blockNumbers(this.side, this.stampWidth, this.stampOfX);
    blockNumbers(this.side, this.stampHeight, this.stampOfY);
  }

  /** Finds the stamps that the architecture's traversal visits for the current spans. */
  readonly plan = (): void => {
    const { xMajor, from, to, low, high } = this.spans;
    const stampAlong = xMajor ? this.stampOfX : this.stampOfY;
    const stampAcross = xMajor ? this.stampOfY : this.stampOfX;
    const along = xMajor ? this.stampWidth : this.stampHeight;
    this.stepsDone = this.stampsDone = 0;
    this.from = stampAlong[from];
    this.to = from === to ? this.from : stampAlong[to - 1] + 1;
    for (let step = this.from, column = from; step < this.to; step++) {
      let least = stampAcross.length;
      let greatest = 0;
      for (const end = Math.min(to, (step + 1) * along); column < end; column++) {
        if (low[column] >= high[column]) continue;
        least = Math.min(least, low[column]);
        greatest = Math.max(greatest, high[column]);
      }
      this.low[step] = greatest === 0 ? 0 : stampAcross[least];
      this.high[step] = greatest === 0 ? 0 : stampAcross[greatest - 1] + 1;
    }
    if (this.arch.fragmentGen.traversal === 'boundingBox') this.widenToBox();
  };

  /** Goes on with the plan. Returns false if the batch fills up first. */
  readonly walk = (): boolean => {
    const { batch, spans, stipple } = this;
    const { xMajor, backward, falling, low, high } = spans;
    const { first, fragments, capacity } = batch;
    const along = xMajor ? this.stampWidth : this.stampHeight;
    const across = xMajor ? this.stampHeight : this.stampWidth;
    const fragmentLimit = fragments.capacity - along * across;
    const direction = backward ? -1 : 1;
    for (; this.stepsDone < this.to - this.from; this.stepsDone++, this.stampsDone = 0) {
      const step = backward ? this.to - 1 - this.stepsDone : this.from + this.stepsDone;
      const from = Math.max(spans.from, step * along);
      const to = Math.min(spans.to, (step + 1) * along);
      const lowest = this.low[step];
      for (const stamps = this.high[step] - lowest; this.stampsDone < stamps; this.stampsDone++) {
        let count = fragments.count;
        if (batch.count === capacity || count > fragmentLimit) return false;
        const stamp = lowest + (falling ? stamps - 1 - this.stampsDone : this.stampsDone);
        for (let column = backward ? to - 1 : from, left = to - from; left > 0; column += direction, left--) {
          if (stipple !== undefined && !this.keeps(column, stipple)) continue;
          const end = Math.min((stamp + 1) * across, high[column]);
          for (let pixel = Math.max(stamp * across, low[column]); pixel < end; pixel++) {
            fragments.x[count] = xMajor ? column : pixel;
            fragments.y[count++] = xMajor ? pixel : column;
          }
        }
        batch.column[batch.count] = xMajor ? step : stamp;
        batch.row[batch.count] = xMajor ? stamp : step;
        first[++batch.count] = fragments.count = count;
      }
    }
    return true;
  };

  /** A box of pixels inside the framebuffer, for which the batch has room. */
  readonly walkSquare = (left: number, right: number, bottom: number, top: number): void => {
    const width = right - left;
    const height = top - bottom;
    if (width <= 0 || height <= 0) return;
    if (width === 1 && height === 1) this.walkPixel(left, bottom);
    else if (width <= MAX_SMALL_SIDE && height <= MAX_SMALL_SIDE) this.walkSmall(left, bottom, width, height);
    else this.walkLarge(left, right, bottom, top);
  };

  private readonly walkSmall = (left: number, bottom: number, width: number, height: number): void => {
    const { batch, smallBoxes: boxes } = this;
    const { column: columns, row: rows, first, fragments, count: stamp } = batch;
    const { x, y, count } = fragments;
    const column = this.stampOfX[left];
    const row = this.stampOfY[bottom];
    const at = boxes.find(width, height, (column + 1) * this.stampWidth - left, (row + 1) * this.stampHeight - bottom);
    for (let i = 0; i < width * height; i++) {
      x[count + i] = left + boxes.x[at + i];
      y[count + i] = bottom + boxes.y[at + i];
    }
    // Rows past the box's own are overwritten by the next primitive.
    for (let i = 0, most = boxes.most[at]; i < most; i++) {
      columns[stamp + i] = column + boxes.column[at + i];
      rows[stamp + i] = row + boxes.row[at + i];
      first[stamp + i + 1] = count + boxes.end[at + i];
    }
    batch.count = stamp + boxes.stamps[at];
    fragments.count = count + width * height;
  };

  private readonly walkLarge = (left: number, right: number, bottom: number, top: number): void => {
    const { batch, stampWidth, stampHeight } = this;
    const { column: columns, row: rows, first, fragments } = batch;
    const { x, y } = fragments;
    let stamp = batch.count;
    let count = fragments.count;
    for (let row = this.stampOfY[bottom], y0 = bottom; y0 < top; y0 = ++row * stampHeight) {
      const y1 = Math.min(top, (row + 1) * stampHeight);
      for (let column = this.stampOfX[left], x0 = left; x0 < right; x0 = ++column * stampWidth) {
        const x1 = Math.min(right, (column + 1) * stampWidth);
        for (let py = y0; py < y1; py++) {
          for (let px = x0; px < x1; px++) {
            x[count] = px;
            y[count++] = py;
          }
        }
        columns[stamp] = column;
        rows[stamp] = row;
        first[++stamp] = count;
      }
    }
    batch.count = stamp;
    fragments.count = count;
  };

  private readonly walkPixel = (x: number, y: number): void => {
    const { batch } = this;
    const { fragments } = batch;
    fragments.x[fragments.count] = x;
    fragments.y[fragments.count] = y;
    batch.column[batch.count] = this.stampOfX[x];
    batch.row[batch.count] = this.stampOfY[y];
    batch.first[++batch.count] = ++fragments.count;
  };

  /** The exact walk of the current spans, if they are a solid aliased line of width 1 for which the batch has room. */
  readonly walkThinLine = (): void => {
    const { batch } = this;
    const { xMajor, backward, from, to, base } = this.spans;
    const { first, fragments } = batch;
    const { stampOfX, stampOfY } = this;
    const minorSize = xMajor ? this.spans.surface.height : this.spans.surface.width;
    const direction = backward ? -1 : 1;
    let stamp = batch.count - 1;
    let count = fragments.count;
    let current = -1;
    for (let column = backward ? to - 1 : from, left = to - from; left > 0; column += direction, left--) {
      const pixel = base[column];
      if (pixel < 0 || pixel >= minorSize) continue;
      const x = xMajor ? column : pixel;
      const y = xMajor ? pixel : column;
      // Whether a pixel starts a stamp is too irregular to predict, so this finds out without a branch.
      const place = (stampOfX[x] << 14) | stampOfY[y];
      stamp += ((place ^ current) | -(place ^ current)) >>> 31;
      current = place;
      batch.column[stamp] = place >> 14;
      batch.row[stamp] = place & 0x3fff;
      fragments.x[count] = x;
      fragments.y[count++] = y;
      first[stamp + 1] = count;
    }
    batch.count = stamp + 1;
    fragments.count = count;
  };

  /** A bit for each raster unit that has a stamp of the plan. The interleave treats x and y alike. */
  unitsInPlan(): number {
    const [along, across] = this.spans.xMajor
      ? [this.stampWidth, this.stampHeight]
      : [this.stampHeight, this.stampWidth];
    let units = 0;
    for (let step = this.from; step < this.to; step++) {
      for (let stamp = this.low[step]; stamp < this.high[step]; stamp++) {
        units |= 1 << rasterUnitAt(step * along, stamp * across, this.arch);
      }
    }
    return units;
  }

  private widenToBox(): void {
    const { low, high } = this;
    while (this.from < this.to && high[this.from] === 0) this.from++;
    while (this.from < this.to && high[this.to - 1] === 0) this.to--;
    let least = low.length;
    let greatest = 0;
    for (let step = this.from; step < this.to; step++) {
      if (high[step] !== 0) least = Math.min(least, low[step]);
      greatest = Math.max(greatest, high[step]);
    }
    low.fill(least, this.from, this.to);
    high.fill(greatest, this.from, this.to);
  }

  private keeps(column: number, state: RasterState): boolean {
    return stippleKeeps(this.stippleCounter + Math.abs(column - this.spans.firstColumn), state);
  }
}
