import { saturate } from '../../model/clamp.js';
import { isLine, isTriangle, Kind } from '../../model/raster/kind.js';
import type { SizedBatch } from '../batches.js';

/** How much of a primitive's second and third corner a pixel's centre has. The first has the rest. GL 2.1 §3.4.1 and §3.5.1. */
export class Weights {
  /** On the screen, and then corrected for perspective. */
  linearB = 0.5;
  linearC = 0.5;
  b = 0.5;
  c = 0.5;
  depth = 0.5;
  /** 1 / w. */
  inverseW = 0.5;
  /** How depth changes from a pixel to the next, on a triangle. */
  depthPerX = 0.5;
  depthPerY = 0.5;
  private isSegment = false;
  /** The first corner's x and y less half a pixel; the slopes of the two weights; z of each corner; 1 / w of each. */
  private readonly terms = new Float64Array(12);

  set({ kind, size, x, y, thirdX, thirdY, primitives: { z, w, third } }: SizedBatch, primitive: number): void {
    const { terms } = this;
    const start = 2 * primitive;
    const dx = x[start + 1] - x[start];
    const dy = y[start + 1] - y[start];
    this.isSegment = isLine(kind[primitive]);
    terms[0] = x[start] - 0.5;
    terms[1] = y[start] - 0.5;
    terms[2] = terms[3] = terms[4] = terms[5] = terms[7] = terms[8] = terms[10] = terms[11] = 0;
    terms[6] = z[start];
    terms[9] = 1 / w[start];
    if (!this.isSegment && !isTriangle(kind[primitive])) return;
    terms[7] = z[start + 1] - z[start];
    terms[10] = 1 / w[start + 1];
    if (this.isSegment) {
      // Each column of a wide aliased line is one fragment repeated.
      const isWide = kind[primitive] === Kind.AliasedLine && size[primitive] > 1;
      const [alongX, alongY] = isWide && Math.abs(dx) >= Math.abs(dy) ? [dx, 0] : [isWide ? 0 : dx, dy];
      terms[2] = alongX / (alongX * alongX + alongY * alongY);
      terms[3] = alongY / (alongX * alongX + alongY * alongY);
      return;
    }
    const [ex, ey] = [thirdX[primitive] - x[start], thirdY[primitive] - y[start]];
    const perArea = 1 / (dx * ey - ex * dy);
    terms[2] = ey * perArea;
    terms[3] = -ex * perArea;
    terms[4] = -dy * perArea;
    terms[5] = dx * perArea;
    terms[8] = third.z[primitive] - z[start];
    terms[11] = 1 / third.w[primitive];
    this.depthPerX = terms[2] * terms[7] + terms[4] * terms[8];
    this.depthPerY = terms[3] * terms[7] + terms[5] * terms[8];
  }

  at(x: number, y: number): void {
    const { terms } = this;
    const along = (x - terms[0]) * terms[2] + (y - terms[1]) * terms[3];
    const b = (this.linearB = this.isSegment ? saturate(along) : along);
    const c = (this.linearC = (x - terms[0]) * terms[4] + (y - terms[1]) * terms[5]);
    const inverseW = (this.inverseW = (1 - b - c) * terms[9] + b * terms[10] + c * terms[11]);
    this.depth = terms[6] + b * terms[7] + c * terms[8];
    this.b = (b * terms[10]) / inverseW;
    this.c = (c * terms[11]) / inverseW;
  }
}
