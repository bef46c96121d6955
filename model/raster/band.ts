import { saturate } from '../clamp.js';
import type { RasterState } from '../state.js';
import { denoised, type Pixels, type Shape } from './shape.js';
import { stippleKeeps } from './stipple.js';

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
  /** The greater and the lesser of |ux| and |uy|. */
  private major = 0.5;
  private minor = 0.5;
  /** How far a pixel reaches from its centre, along and across alike. */
  private reach = 0.5;
  /** Whether the pixel's corner in the first quadrant reaches further across than along. */
  private leansAcross = false;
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
    this.major = Math.max(Math.abs(this.ux), Math.abs(this.uy));
    this.minor = Math.min(Math.abs(this.ux), Math.abs(this.uy));
    this.reach = (this.major + this.minor) / 2;
    this.leansAcross = this.ux * this.uy < 0 === Math.abs(this.ux) >= Math.abs(this.uy);
  }

  /** `counter` is the stipple counter at the start. */
  setStipple(state: RasterState, counter: number): void {
    this.stipple = state.lineStipple ? state : undefined;
    this.stippleCounter = counter;
  }

  areas({ x, y }: Pixels, from: number, to: number, result: Float32Array): void {
    for (let i = from; i < to; i++) {
      const along = this.along(x[i] + 0.5, y[i] + 0.5);
      const across = this.across(x[i] + 0.5, y[i] + 0.5);
      // A solid line is one long piece.
      const solid = this.stipple === undefined;
      let piece = solid ? 0 : Math.floor(along - this.reach);
      let area = 0;
      do {
        const end = solid ? this.length : Math.min(piece + 1, this.length);
        if (solid || this.keeps(piece)) area += this.boxArea(piece - along, end - along, across);
      } while (!solid && ++piece < along + this.reach);
      result[i] = denoised(area);
    }
  }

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

  /**
   * The pixel's area in the full-width box from `start` to `end`, both measured along from the pixel's centre. Each side
   * of the box cuts off a tail of the pixel; where two tails overlap, at a corner, that part was counted twice.
   */
  private boxArea(start: number, end: number, across: number): number {
    const { reach, halfWidth } = this;
    const right = -halfWidth - across;
    const left = halfWidth - across;
    const sideways = this.beyond(right) - this.beyond(left);
    if (start <= -reach && end >= reach) return sideways;
    const lengthwise = this.beyond(start) - this.beyond(end);
    const withinEnds = start < 0 && end >= 0 ? 1 : 0;
    const withinSides = right < 0 && left >= 0 ? 1 : 0;
    let area = withinEnds * sideways + withinSides * lengthwise - withinEnds * withinSides;
    for (let corner = 0; corner < 4; corner++) {
      const a = corner & 1 ? end : start;
      const b = corner & 2 ? left : right;
      if (Math.abs(a) >= reach || Math.abs(b) >= reach) continue;
      const mirrored = a < 0 !== b < 0;
      const swapped = mirrored !== this.leansAcross;
      const overlap = this.outsideCorner(Math.abs(swapped ? b : a), Math.abs(swapped ? a : b));
      area += mirrored === (corner === 0 || corner === 3) ? -overlap : overlap;
    }
    return area;
  }

  /** The share of a pixel that lies more than `offset` from its centre, along or across. */
  private beyond(offset: number): number {
    const depth = this.reach - Math.abs(offset);
    if (depth <= 0) return offset < 0 ? 1 : 0;
    const tail = (depth >= this.minor ? depth - this.minor / 2 : (depth * depth) / (2 * this.minor)) / this.major;
    return offset < 0 ? 1 - tail : tail;
  }

  /**
   * The share of a pixel beyond both `a` and `b`, which are at least 0. Seen from the line, the pixel is a tilted square
   * with a corner at (reach, reach − minor). The part is a triangle above that corner, and a trapezium or a second
   * triangle below it.
   */
  private outsideCorner(a: number, b: number): number {
    const { major, minor } = this;
    const width = this.reach - a;
    const height = this.reach - minor - b;
    if (height <= 0) {
      const depth = width * minor + height * major;
      return depth > 0 ? (depth * depth) / (2 * major * minor) : 0;
    }
    const slope = minor / major;
    const below = height * slope <= width ? height * (width - (height * slope) / 2) : (width * width) / (2 * slope);
    return (width * width * slope) / 2 + below;
  }
}

export function segmentLength(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}

/** The length that `from`..`to` shares with −½..½. */
function unitOverlap(from: number, to: number): number {
  return saturate(Math.min(to, 0.5) - Math.max(from, -0.5));
}
