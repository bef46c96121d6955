/** Which pixels a primitive meets, GL 2.1 §3.3 and §3.4. */
import { clamp } from '../clamp.js';
import { MAX_SIDE, type Surface } from '../surface.js';
import { heightOf, type Triangle } from './triangle.js';

/** Less than any step of the diamond walk's error term, which moves on a grid of 2⁻³². */
const TIE_BREAK = 2 ** -33;
/** The finest subpixel grid. */
const STEPS = 2 ** 16;
const FAR = 2 ** 20;

/**
 * The pixels of one primitive inside the framebuffer. A primitive is convex, so each *column* across its major axis
 * holds one run of pixels, from `low[column]` up to but not including `high[column]` on the minor axis. Points are
 * y-major, so their columns are rows of the screen.
 *
 * Each method replaces the contents. Arguments are window coordinates.
 */
export class Spans {
  xMajor = false;
  /** Whether the primitive runs towards lower columns. */
  backward = false;
  /** Whether it runs towards lower pixels on the minor axis. */
  falling = false;
  /** The columns are `from` up to but not including `to`. */
  from = 0;
  to = 0;
  readonly low = new Int32Array(MAX_SIDE);
  readonly high = new Int32Array(MAX_SIDE);

  /** For an aliased line: each column's width-1 pixel, even when that is outside the framebuffer. */
  readonly base = new Int32Array(MAX_SIDE);
  /** For an aliased line: its first column and its number of columns, even those outside the framebuffer. */
  firstColumn = 0;
  columnCount = 0;

  private minorSize = 0;

  constructor(public surface: Surface) {}

  /** The pixels in which a triangle covers any of these sample positions. */
  triangle(triangle: Triangle, positions: Float64Array): void {
    this.falling = false;
    this.setColumns(false, false, Math.floor(triangle.bottom), Math.ceil(triangle.top));
    for (let row = this.from; row < this.to; row++) {
      let low = this.minorSize;
      let high = 0;
      for (let i = 0; i < positions.length; i += 2) {
        triangle.row(heightOf(row, positions[i + 1]), positions[i], this.minorSize);
        if (triangle.low === triangle.high) continue;
        low = Math.min(low, triangle.low);
        high = Math.max(high, triangle.high);
      }
      this.low[row] = low;
      this.high[row] = high;
    }
  }

  /** Drops all that is outside a square. */
  keepWithin(left: number, bottom: number, side: number): void {
    const [along, across] = this.xMajor ? [left, bottom] : [bottom, left];
    this.from = Math.max(this.from, along);
    this.to = Math.max(this.from, Math.min(this.to, along + side));
    for (let column = this.from; column < this.to; column++) {
      this.low[column] = Math.max(this.low[column], across);
      this.high[column] = Math.min(this.high[column], across + side);
    }
  }

  /** An aliased point. */
  square(x: number, y: number, size: number): void {
    const left = squareEdge(x, size);
    const bottom = squareEdge(y, size);
    this.box(left, left + size, bottom, bottom + size);
  }

  box(left: number, right: number, bottom: number, top: number): void {
    this.falling = false;
    this.setColumns(false, false, bottom, top);
    const low = clamp(left, 0, this.minorSize);
    const high = clamp(right, 0, this.minorSize);
    for (let row = this.from; row < this.to; row++) {
      this.low[row] = low;
      this.high[row] = high;
    }
  }

  /** The pixels whose squares share some area with a disc. */
  readonly disc = (x: number, y: number, radius: number): void => {
    this.falling = false;
    this.setColumns(false, false, Math.floor(y - radius), Math.ceil(y + radius));
    for (let row = this.from; row < this.to; row++) {
      const nearest = clamp(y, row, row + 1) - y;
      const halfChord = Math.sqrt(radius * radius - nearest * nearest);
      this.setRun(row, Math.floor(x - halfChord), Math.ceil(x + halfChord));
    }
  };

  /**
   * An aliased line by the diamond-exit rule, with both ends moved by (−ε, −ε²). It sets `base`; see `widen`.
   *
   * With a slope of at most 1, the line meets exactly one diamond in each column: that of the pixel where it crosses
   * the column's centre. So the columns drawn run from the first that the start has not yet left, up to the first
   * that the end has not yet left. The ends must be multiples of 2⁻¹⁶ and at most 2¹⁴ apart; every sum and product
   * below is then exact in a double.
   */
  readonly diamonds = (x0: number, y0: number, x1: number, y1: number, width: number): void => {
    const xMajor = Math.abs(x1 - x0) >= Math.abs(y1 - y0);
    const shift = (width - 1) / 2;
    const a0 = xMajor ? x0 : y0;
    const a1 = xMajor ? x1 : y1;
    const b0 = (xMajor ? y0 : x0) - shift;
    const b1 = (xMajor ? y1 : x1) - shift;
    const backward = a1 < a0;
    const first = firstColumnNotLeft(a0, b0, xMajor, backward);
    const stop = firstColumnNotLeft(a1, b1, xMajor, backward);
    this.falling = b1 < b0;
    this.firstColumn = first;
    this.columnCount = Math.abs(stop - first);
    this.setColumns(xMajor, backward, backward ? stop + 1 : first, backward ? first + 1 : stop);
    const { from, to, base } = this;
    if (from === to) return;

    // The line crosses the centre of the current column at `pixel + error / run`.
    const run = Math.abs(a1 - a0);
    const rise = backward ? b0 - b1 : b1 - b0;
    const wholeRise = (from - Math.floor(a0)) * rise;
    const wholePixels = Math.floor(wholeRise / run);
    let error = wholeRise - wholePixels * run + (b0 - Math.floor(b0)) * run + (0.5 - (a0 - Math.floor(a0))) * rise;
    // On a pixel border, −ε in x outweighs −ε² in y: only a rising x-major line ends up above the border.
    if (!(xMajor && rise > 0)) error -= TIE_BREAK;
    let pixel = Math.floor(b0) + wholePixels;
    for (; error >= run; error -= run) pixel++;
    for (; error < 0; error += run) pixel--;

    // A line this far from the framebuffer never reaches it, and whole numbers are faster once they are known to fit.
    let row = clamp(pixel, -FAR, FAR) | 0;
    // From here on the error moves in whole steps, so integers do. A falling line is the mirror image of a rising one.
    const runSteps = (run * STEPS) | 0;
    const riseSteps = (Math.abs(rise) * STEPS) | 0;
    const direction = rise < 0 ? -1 : 1;
    let steps = rise < 0 ? runSteps - 1 - ((error * STEPS) | 0) : (error * STEPS) | 0;
    for (let column = from; column < to; column++) {
      base[column] = row;
      // Whether it moves to the next row is too irregular to predict, so this finds out without a branch.
      const stays = (steps = (steps + riseSteps - runSteps) | 0) >> 31;
      steps = (steps + (runSteps & stays)) | 0;
      row = (row + (direction & ~stays)) | 0;
    }
  };

  /** After `diamonds`: sets each column's run to `width` pixels from its base. A walk that reads only `base` can skip it. */
  widen(width: number): void {
    const { from, to, low, high, base, minorSize } = this;
    for (let column = from; column < to; column++) {
      low[column] = Math.max(0, Math.min(minorSize, base[column]));
      high[column] = Math.max(0, Math.min(minorSize, base[column] + width));
    }
  }

  /** The pixels whose squares share some area with the rectangle of a smooth or multisample line. */
  readonly rectangle = (x0: number, y0: number, x1: number, y1: number, width: number): void => {
    const xMajor = Math.abs(x1 - x0) >= Math.abs(y1 - y0);
    const da = xMajor ? x1 - x0 : y1 - y0;
    if (da === 0) return this.setColumns(xMajor, false, 0, 0);
    const db = xMajor ? y1 - y0 : x1 - x0;
    this.falling = db < 0;
    const centreA = (xMajor ? x0 : y0) + da / 2;
    const centreB = (xMajor ? y0 : x0) + db / 2;
    const run = Math.abs(da);
    const rise = Math.abs(db);
    const scale = width / Math.sqrt(da * da + db * db);
    const reachA = (run + rise * scale) / 2;
    const reachB = (rise + run * scale) / 2;
    this.setColumns(xMajor, da < 0, Math.floor(centreA - reachA), Math.ceil(centreA + reachA));

    // The outline climbs from its lowest corner along a side one way and along a cap the other. The highest corner
    // is its mirror image through the centre.
    const rising = da * db >= 0;
    const toHighest = ((rising ? 1 : -1) * (run - rise * scale)) / 2;
    const leftGradient = rising ? run / rise : rise / run;
    const rightGradient = rising ? rise / run : run / rise;
    for (let column = this.from; column < this.to; column++) {
      const left = column - centreA;
      const aboveLowest = climb(left + toHighest, leftGradient, rightGradient);
      const belowHighest = climb(left - toHighest, rightGradient, leftGradient);
      this.setRun(column, Math.floor(centreB - reachB + aboveLowest), Math.ceil(centreB + reachB - belowHighest));
    }
  };

  private setColumns(xMajor: boolean, backward: boolean, from: number, to: number): void {
    const { width, height } = this.surface;
    this.xMajor = xMajor;
    this.backward = backward;
    this.minorSize = xMajor ? height : width;
    this.from = clamp(from, 0, xMajor ? width : height) | 0;
    this.to = clamp(to, this.from, xMajor ? width : height) | 0;
  }

  private setRun(column: number, low: number, high: number): void {
    this.low[column] = clamp(low, 0, this.minorSize);
    this.high[column] = clamp(high, 0, this.minorSize);
  }
}

/** The first pixel, on one axis, of an aliased point: it is centred on a pixel (odd size) or a corner (even size). */
export function squareEdge(centre: number, size: number): number {
  return Math.floor(centre + 0.5 - size / 2);
}

/** The least height, within the column `left`..`left + 1`, of a V whose tip is at 0. */
function climb(left: number, leftGradient: number, rightGradient: number): number {
  if (left > 0) return left * rightGradient;
  return left + 1 < 0 ? -(left + 1) * leftGradient : 0;
}

/** The first column whose diamond a line has not left on reaching the point (a, b), moved by (−ε, −ε²). */
function firstColumnNotLeft(a: number, b: number, xMajor: boolean, backward: boolean): number {
  const column = Math.ceil(a) - 1;
  const alongMajor = a - column - 0.5;
  const alongMinor = b - Math.ceil(b) + 0.5;
  const distance = Math.abs(alongMajor) + Math.abs(alongMinor);
  // From a diamond's border, −ε in x leads inside only on its right-hand side.
  const inDiamond = distance < 0.5 || (distance === 0.5 && (xMajor ? alongMajor : alongMinor) > 0);
  if (inDiamond || (backward ? alongMajor > 0 : alongMajor <= 0)) return column;
  return backward ? column - 1 : column + 1;
}
