/**
 * The places in an array that describe a box with sides along and across a line, measured from a pixel's centre. An
 * array, because V8 would allocate for each fraction passed to or from a function that it does not inline.
 */
export enum Side {
  Start = 0,
  End = 1,
  Right = 2,
  Left = 3,
  /** The result. */
  Area = 4,
}

/** A pixel as a line sees it: a tilted unit square, with its corners at (reach, reach − minor) and its rotations. */
export class TiltedPixel {
  /** What `addOverlap` works on, by `Side`. */
  readonly box = new Float64Array(Side.Area + 1);
  /** How far it reaches from its centre, along and across alike. */
  reach = 0.5;
  /** The greater and the lesser component of the line's direction, and what is divided by most often. */
  private major = 0.5;
  private minor = 0.5;
  private perMajor = 0.5;
  private perCorner = 0.5;
  /** Whether it is the mirror image, with that corner at (reach − minor, reach). */
  private mirrored = false;

  /** (ux, uy) is the line's direction, of length 1. */
  tilt(ux: number, uy: number): void {
    const xMajor = Math.abs(ux) >= Math.abs(uy);
    this.major = Math.abs(xMajor ? ux : uy);
    this.minor = Math.abs(xMajor ? uy : ux);
    this.reach = (this.major + this.minor) / 2;
    this.perMajor = 1 / this.major;
    this.perCorner = this.minor === 0 ? 0 : 1 / (2 * this.major * this.minor);
    this.mirrored = ux * uy < 0 === xMajor;
  }

  /**
   * Adds the area that the pixel shares with `box` to its `Side.Area`. Each side of the box cuts off a tail of the
   * pixel; where two tails overlap, at a corner, that part was counted twice.
   */
  readonly addOverlap = (): void => {
    const { box, reach } = this;
    const start = box[Side.Start];
    const end = box[Side.End];
    const right = box[Side.Right];
    const left = box[Side.Left];
    const sideways = this.upTo(left) - this.upTo(right);
    if (start <= -reach && end >= reach) {
      box[Side.Area] += sideways;
      return;
    }
    const lengthwise = this.upTo(end) - this.upTo(start);
    const withinEnds = start < 0 && end >= 0 ? 1 : 0;
    const withinSides = right < 0 && left >= 0 ? 1 : 0;
    let area = withinEnds * sideways + withinSides * lengthwise - withinEnds * withinSides;
    for (let cap = Side.Start; cap <= Side.End; cap++) {
      const a = box[cap];
      if (Math.abs(a) >= reach) continue;
      for (let side = Side.Right; side <= Side.Left; side++) {
        const b = box[side];
        if (Math.abs(b) >= reach) continue;
        const opposite = a < 0 !== b < 0;
        const swapped = opposite !== this.mirrored;
        const overlap = this.beyondBoth(Math.abs(swapped ? b : a), Math.abs(swapped ? a : b));
        area += opposite === (side - Side.Right === cap - Side.Start) ? -overlap : overlap;
      }
    }
    box[Side.Area] += area;
  };

  /**
   * The share of the pixel between its centre and `offset`, along or across, with the offset's sign: a strip, less what
   * that has too much past a corner. It has no branch, because none could be predicted.
   */
  upTo(offset: number): number {
    const inside = within(offset, this.reach);
    const pastCorner = inside - within(inside, this.reach - this.minor);
    return inside * this.perMajor - pastCorner * Math.abs(pastCorner) * this.perCorner;
  }

  /**
   * The share beyond both `a` and `b`, which are at least 0: a triangle above the pixel's corner, and a trapezium or a
   * second triangle below it.
   */
  private beyondBoth(a: number, b: number): number {
    const { major, minor } = this;
    const width = this.reach - a;
    const height = this.reach - minor - b;
    if (height <= 0) {
      const depth = width * minor + height * major;
      return depth > 0 ? depth * depth * this.perCorner : 0;
    }
    const slope = minor * this.perMajor;
    if (height * slope > width) return width * width * this.perCorner;
    return (width * width * slope) / 2 + height * (width - (height * slope) / 2);
  }
}

/** `value` brought into −`limit`..`limit`. */
function within(value: number, limit: number): number {
  return (Math.abs(value + limit) - Math.abs(value - limit)) * 0.5;
}
