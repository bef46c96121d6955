/**
 * Which samples a triangle covers, GL 2.1 §3.5.1. A sample on an edge belongs to the triangle on its right, and on a
 * level edge to the one above, so triangles that share an edge cover each sample once.
 */

/** Up to this many subpixel bits, an edge function is exact in doubles. */
const EXACT_BITS = 11;
/** Beyond them, a value that is further from 0 than this has the right sign all the same. */
const DOUBT = 2 ** -20;

/** One of 16 samples is on its pixel's top edge. It is taken from just below, or no triangle would cover the top row's. */
export const heightOf = (row: number, offset: number): number => row + Math.min(offset, 1 - 2 ** -11);

const whole = (coordinate: number): bigint => BigInt(coordinate * 2 ** 16);

export class Triangle {
  bottom = 0.5;
  top = 0.5;
  /** The run of the latest `row`: from `low` up to but not including `high`. */
  low = 0;
  high = 0;
  /** For each edge, anticlockwise: x and y of its start, and then of its end less its start. */
  private readonly edges = new Float64Array(12);
  private readonly isExact: boolean;

  constructor(subpixelBits: number) {
    this.isExact = subpixelBits <= EXACT_BITS;
  }

  /** The corners must be on the subpixel grid, and may go round either way. Returns false if there is no area. */
  set(x0: number, y0: number, x1: number, y1: number, x2: number, y2: number): boolean {
    this.setEdge(0, x0, y0, x1, y1);
    const turn = this.side(0, x2, y2);
    if (turn > 0) {
      this.setEdge(4, x1, y1, x2, y2);
      this.setEdge(8, x2, y2, x0, y0);
    } else {
      this.setEdge(0, x1, y1, x0, y0);
      this.setEdge(4, x0, y0, x2, y2);
      this.setEdge(8, x2, y2, x1, y1);
    }
    this.bottom = Math.min(y0, y1, y2);
    this.top = Math.max(y0, y1, y2);
    return turn !== 0;
  }

  /** Finds the pixels, among the first `width`, whose sample at `offset` from their left and at height `y` is covered. */
  row(y: number, offset: number, width: number): void {
    const { edges } = this;
    let low = 0;
    let high = y >= this.bottom && y < this.top ? width : 0;
    for (let edge = 0; edge < 12 && low < high; edge += 4) {
      const dy = edges[edge + 3];
      if (dy === 0) continue;
      const crossing = edges[edge] + ((y - edges[edge + 1]) * edges[edge + 2]) / dy - offset;
      if (crossing < -1 || crossing > width + 1) {
        if (dy < 0 === crossing > 0) high = 0;
        continue;
      }
      // The first pixel whose sample is on the edge or to its right. The division may be a hair out, and the test is exact.
      let first = Math.round(crossing) | 0;
      if (this.side(edge, first + offset, y) * dy > 0) first++;
      if (dy < 0) low = Math.max(low, first);
      else high = Math.min(high, first);
    }
    this.low = low;
    this.high = Math.max(low, high);
  }

  private setEdge(edge: number, x0: number, y0: number, x1: number, y1: number): void {
    const { edges } = this;
    edges[edge] = x0;
    edges[edge + 1] = y0;
    edges[edge + 2] = x1 - x0;
    edges[edge + 3] = y1 - y0;
  }

  /** Above 0 for a point on an edge's left, and 0 for one on it. */
  private side(edge: number, x: number, y: number): number {
    const { edges } = this;
    const [dx, dy] = [edges[edge + 2], edges[edge + 3]];
    const value = dx * (y - edges[edge + 1]) - dy * (x - edges[edge]);
    if (this.isExact || Math.abs(value) > DOUBT) return value;
    return Number(whole(dx) * whole(y - edges[edge + 1]) - whole(dy) * whole(x - edges[edge]));
  }
}
