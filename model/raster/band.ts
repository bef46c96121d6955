import { saturate } from '../clamp.js';
import type { RasterState } from '../state.js';
import { denoised, type Pixels, type Shape } from './shape.js';
import { stippleKeeps } from './stipple.js';
import { Side, TiltedPixel } from './tiltedPixel.js';

/** Far below the spacing of sample and vertex positions, and far above rounding error. */
const NUDGE = 2 ** -30;

/**
 * A smooth or multisample line: the width × length rectangle around a segment, less the pieces that the stipple
 * removes. GL 2.1 §3.4.2 and §3.4.4. `along` is measured from the start towards the end, `across` to the left.
 */
export class Band implements Shape {
  private x = 0.5;
  private y = 0.5;
  /** The unit vector towards the end. */
  private ux = 0.5;
  private uy = 0.5;
  private length = 0.5;
  private halfWidth = 0.5;
  private readonly pixel = new TiltedPixel();
  private stipple: RasterState | undefined = undefined;
  private stippleCounter = 0;

  /** The ends must differ. */
  set(x0: number, y0: number, x1: number, y1: number, width: number): void {
    this.x = x0;
    this.y = y0;
    this.length = segmentLength(x1 - x0, y1 - y0);
    this.ux = (x1 - x0) / this.length;
    this.uy = (y1 - y0) / this.length;
    this.halfWidth = width / 2;
    this.pixel.tilt(this.ux, this.uy);
  }

  /** `counter` is the stipple counter at the start. */
  setStipple(state: RasterState, counter: number): void {
    this.stipple = state.lineStipple ? state : undefined;
    this.stippleCounter = counter;
  }

  readonly areas = ({ x, y }: Pixels, from: number, to: number, result: Float32Array): void => {
    const { length, halfWidth, pixel } = this;
    const { box, reach } = pixel;
    // Nearer to the middle than this, a pixel meets neither end.
    const middleReach = this.stipple === undefined ? length / 2 - reach : -1;
    for (let i = from; i < to; i++) {
      const along = this.along(x[i] + 0.5, y[i] + 0.5);
      const across = this.across(x[i] + 0.5, y[i] + 0.5);
      if (Math.abs(along - length / 2) <= middleReach) {
        result[i] = denoised(pixel.upTo(halfWidth - across) + pixel.upTo(halfWidth + across));
        continue;
      }
      box[Side.Right] = -this.halfWidth - across;
      box[Side.Left] = this.halfWidth - across;
      box[Side.Area] = 0;
      if (this.stipple === undefined) {
        box[Side.Start] = -along;
        box[Side.End] = length - along;
        this.pixel.addOverlap();
      } else {
        for (let piece = Math.floor(along - reach); piece < along + reach; piece++) {
          box[Side.Start] = piece - along;
          box[Side.End] = Math.min(piece + 1, length) - along;
          if (this.keeps(piece)) this.pixel.addOverlap();
        }
      }
      result[i] = denoised(box[Side.Area]);
    }
  };

  ramp(x: number, y: number): number {
    const along = this.along(x + 0.5, y + 0.5);
    const across = this.across(x + 0.5, y + 0.5);
    let lengthwise = 0;
    for (let piece = Math.floor(along - 0.5); piece < along + 0.5; piece++) {
      if (this.keeps(piece)) lengthwise += unitOverlap(piece - along, Math.min(piece + 1, this.length) - along);
    }
    return lengthwise * unitOverlap(-this.halfWidth - across, this.halfWidth - across);
  }

  /** A sample on the outline is inside on a left or top edge, so abutting lines share no sample and miss none. */
  contains(x: number, y: number): boolean {
    const along = this.along(x, y) + NUDGE * Math.sign(this.ux || -this.uy);
    const across = this.across(x, y) - NUDGE * Math.sign(this.uy || this.ux);
    return Math.abs(across) < this.halfWidth && along < this.length && this.keeps(Math.floor(along));
  }

  private along(x: number, y: number): number {
    return (x - this.x) * this.ux + (y - this.y) * this.uy;
  }

  private across(x: number, y: number): number {
    return (y - this.y) * this.ux - (x - this.x) * this.uy;
  }

  private keeps(piece: number): boolean {
    if (piece < 0 || piece >= this.length) return false;
    return this.stipple === undefined || stippleKeeps(this.stippleCounter + piece, this.stipple);
  }
}

export function segmentLength(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}

/** The length that `from`..`to` shares with −½..½. */
function unitOverlap(from: number, to: number): number {
  return saturate(Math.min(to, 0.5) - Math.max(from, -0.5));
}
