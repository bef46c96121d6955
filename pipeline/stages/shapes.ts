import { Band } from '../../model/raster/band.js';
import { Disc } from '../../model/raster/disc.js';
import { isLine } from '../../model/raster/kind.js';
import type { Shape } from '../../model/raster/shape.js';
import type { SizedBatch, StampBatch } from '../batches.js';
import type { Triangle } from '../../model/raster/triangle.js';

/** The per-end window coordinates of a batch, before or after snapping. */
export interface Ends {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** Gives the shape of a smooth or multisample primitive without allocating. Each call replaces the last shape. */
export class Shapes {
  private readonly disc = new Disc();
  private readonly band = new Band();

  of(stamps: StampBatch, primitive: number, { x, y }: Ends, size: number): Shape {
    const start = 2 * primitive;
    if (!isLine(stamps.sized.kind[primitive])) {
      this.disc.set(x[start], y[start], size);
      return this.disc;
    }
    this.band.set(x[start], y[start], x[start + 1], y[start + 1], size);
    this.band.setStipple(stamps.primitives.stateOf(primitive), stamps.stippleCounter[primitive]);
    return this.band;
  }
}

/** Returns false if it has no area. */
export function setTriangle(triangle: Triangle, { x, y, thirdX, thirdY }: SizedBatch, primitive: number): boolean {
  const start = 2 * primitive;
  return triangle.set(x[start], y[start], x[start + 1], y[start + 1], thirdX[primitive], thirdY[primitive]);
}
