/** What every reader of a geometry file gives. */

const BLOCK_POINTS = 2 ** 15;

/** Consecutive points of a file. A reader fills one block again and again. */
export class PointBlock {
  count = 0;
  /** Three numbers a point each, as the file has them. */
  readonly places = new Float64Array(3 * BLOCK_POINTS);
  readonly colors = new Float32Array(3 * BLOCK_POINTS);

  get room(): number {
    return BLOCK_POINTS - this.count;
  }

  add(x: number, y: number, z: number, red = 0, green = 0, blue = 0): void {
    const { places, colors } = this;
    const at = 3 * this.count++;
    places[at] = x;
    places[at + 1] = y;
    places[at + 2] = z;
    colors[at] = red;
    colors[at + 1] = green;
    colors[at + 2] = blue;
  }

  /** Hands the block on if it is full, or if `isLast`, and then empties it. */
  *handOn(isLast = false): Iterable<PointBlock> {
    if (this.count === 0 || (this.room > 0 && !isLast)) return;
    yield this;
    this.count = 0;
  }
}

/** Paths through points, by their numbers from 0. */
export class Paths {
  /** Each path's length, and then its points. */
  private numbers = new Uint32Array(256);
  private end = 0;
  greatest = -1;

  get isEmpty(): boolean {
    return this.end === 0;
  }

  add(points: readonly number[]): void {
    if (this.end + points.length >= this.numbers.length) {
      const earlier = this.numbers;
      (this.numbers = new Uint32Array(2 * (this.end + points.length))).set(earlier);
    }
    this.numbers[this.end++] = points.length;
    for (const point of points) {
      this.numbers[this.end++] = point;
      this.greatest = Math.max(this.greatest, point);
    }
  }

  /** The number of points in all of them, or a little more. */
  get length(): number {
    return this.end;
  }

  each(visit: (points: Uint32Array) => void): void {
    for (let at = 0; at < this.end; at += 1 + this.numbers[at])
      visit(this.numbers.subarray(at + 1, at + 1 + this.numbers[at]));
  }
}

/** All that a file holds besides its points. */
export class Structure {
  readonly faces = new Paths();
  readonly lines = new Paths();
  readonly warnings = new Set<string>();
  /** Whether its colours are whole numbers, so that 1 is nearly black. */
  hasWholeColors = false;
}

/** Reads a file from its start. It throws a `DataFault` for what is wrong with it. */
export type GeometryReader = (structure: Structure) => AsyncIterable<PointBlock>;
