import { saturate } from '../clamp.js';
import type { RasterState } from '../state.js';
import type { Shape } from './shape.js';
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
  }

  /** `counter` is the stipple counter at the start. */
  setStipple(state: RasterState, counter: number): void {
    this.stipple = state.lineStipple ? state : undefined;
    this.stippleCounter = counter;
  }

  area(x: number, y: number): number {
    const along = this.along(x + 0.5, y + 0.5);
    const across = this.across(x + 0.5, y + 0.5);
    if (this.stipple === undefined) return this.boxArea(-along, this.length - along, across);
    let area = 0;
    for (let piece = Math.floor(along - this.reach); piece < along + this.reach; piece++) {
      if (this.keeps(piece)) area += this.boxArea(piece - along, Math.min(piece + 1, this.length) - along, across);
    }
    return area;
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

  /** The pixel's area in the full-width box from `start` to `end`, both measured along from the pixel's centre. */
  private boxArea(start: number, end: number, across: number): number {
    const { reach, halfWidth } = this;
    const right = -halfWidth - across;
    const left = halfWidth - across;
    if (start <= -reach && end >= reach) return this.below(left) - this.below(right);
    if (right <= -reach && left >= reach) return this.below(end) - this.below(start);
    // Near a corner. In (along, across) the pixel is a tilted square with corners (p, q), (−q, p), (−p, −q), (q, −p).
    const p = (this.ux + this.uy) / 2;
    const q = (this.ux - this.uy) / 2;
    return (
      underEdge(p, q, -q, p, start, end, right, left) +
      underEdge(-q, p, -p, -q, start, end, right, left) +
      underEdge(-p, -q, q, -p, start, end, right, left) +
      underEdge(q, -p, p, q, start, end, right, left)
    );
  }

  /** The share of a pixel that lies less than `offset` from its centre, along or across. */
  private below(offset: number): number {
    const depth = this.reach - Math.abs(offset);
    let beyond = 0;
    if (depth >= this.minor) beyond = (depth - this.minor / 2) / this.major;
    else if (depth > 0) beyond = (depth * depth) / (2 * this.major * this.minor);
    return offset > 0 ? 1 - beyond : beyond;
  }
}

export function segmentLength(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}

/** The length that `from`..`to` shares with −½..½. */
function unitOverlap(from: number, to: number): number {
  return saturate(Math.min(to, 0.5) - Math.max(from, -0.5));
}

/**
 * The area of a box that lies under the edge (x0, y0) → (x1, y1), counted positive when the edge runs leftwards.
 * Summed round an anticlockwise outline, that is the area which the outline and the box share.
 */
function underEdge(
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  minX: number,
  maxX: number,
  minY: number,
  maxY: number,
): number {
  const from = x0 < minX ? minX : x0 > maxX ? maxX : x0;
  const to = x1 < minX ? minX : x1 > maxX ? maxX : x1;
  if (from === to) return 0;
  const slope = (y1 - y0) / (x1 - x0);
  const yFrom = y0 + (from - x0) * slope;
  const yTo = y0 + (to - x0) * slope;
  return (from - to) * (meanAbove(yFrom - minY, yTo - minY) - meanAbove(yFrom - maxY, yTo - maxY));
}

/** The mean of max(0, y) as y goes evenly from `a` to `b`. */
function meanAbove(a: number, b: number): number {
  if (a >= 0 && b >= 0) return (a + b) / 2;
  if (a <= 0 && b <= 0) return 0;
  const peak = a > b ? a : b;
  return (peak * peak) / (2 * Math.abs(a - b));
}
