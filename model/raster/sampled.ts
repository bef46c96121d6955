/** Which samples of a pixel a sprite or a triangle covers. Each gives a bit for each sample. */
import type { Surface } from '../surface.js';
import { samplePositions } from './samples.js';
import { heightOf, Triangle } from './triangle.js';

/** As with triangles, the left and the lower edge are inside. */
export class Square {
  private left = 0.5;
  private bottom = 0.5;
  private size = 0.5;

  set(x: number, y: number, size: number): void {
    this.left = x - size / 2;
    this.bottom = y - size / 2;
    this.size = size;
  }

  mask(x: number, y: number, positions: Float64Array): number {
    const { left, bottom, size } = this;
    let mask = 0;
    for (let i = 0; i < positions.length; i += 2) {
      const u = x + positions[i] - left;
      const v = y + positions[i + 1] - bottom;
      if (u >= 0 && u < size && v >= 0 && v < size) mask |= 1 << (i >> 1);
    }
    return mask;
  }
}

/** As many rows as the tallest stamp has. */
const ROWS = 64;

/** Finds each sample's run once for a row of pixels. */
export class TriangleSamples extends Triangle {
  private width = 0;
  private positions = samplePositions(1);
  private readonly rows = new Int32Array(ROWS);
  private readonly runs = new Int32Array(ROWS * 32);

  /** Call after `set`. */
  start({ width, samples }: Surface): void {
    this.width = width;
    this.positions = samplePositions(samples);
    this.rows.fill(-1);
  }

  mask(x: number, y: number): number {
    const { positions, runs } = this;
    const at = 32 * (y % ROWS);
    const isKnown = this.rows[y % ROWS] === y;
    this.rows[y % ROWS] = y;
    let mask = 0;
    for (let i = 0; i < positions.length; i += 2) {
      if (!isKnown) {
        this.row(heightOf(y, positions[i + 1]), positions[i], this.width);
        runs[at + i] = this.low;
        runs[at + i + 1] = this.high;
      }
      if (x >= runs[at + i] && x < runs[at + i + 1]) mask |= 1 << (i >> 1);
    }
    return mask;
  }
}
