/** How much of a pixel a shape covers, by the architecture's method. */
import type { Architecture } from '../arch/architecture.js';
import { gridPositions } from './samples.js';
import type { Pixels, Shape } from './shape.js';

/** A bit for each of the positions that the shape contains. */
export function sampleMask(shape: Shape, x: number, y: number, positions: Float64Array): number {
  let mask = 0;
  for (let i = 0; i < positions.length; i += 2) {
    if (shape.contains(x + positions[i], y + positions[i + 1])) mask |= 1 << (i >> 1);
  }
  return mask;
}

export class SmoothCoverage {
  private readonly method: Architecture['coverage']['method'];
  private readonly grid: Float64Array;
  /** 0 for no rounding. */
  private readonly steps: number;

  constructor({ method, gridSize, bits }: Architecture['coverage']) {
    this.method = method;
    this.grid = gridPositions(gridSize);
    this.steps = 2 ** bits - 1;
  }

  /** Sets `result[i]` for the pixels `from` up to but not including `to`. */
  cover(shape: Shape, pixels: Pixels, from: number, to: number, result: Float32Array): void {
    const { method, steps } = this;
    const { x, y } = pixels;
    if (method === 'exact') shape.areas(pixels, from, to, result);
    else if (method === 'ramp') for (let i = from; i < to; i++) result[i] = shape.ramp(x[i], y[i]);
    else for (let i = from; i < to; i++) result[i] = this.onGrid(shape, x[i], y[i]);
    if (steps > 0) for (let i = from; i < to; i++) result[i] = Math.round(result[i] * steps) / steps;
  }

  private onGrid(shape: Shape, x: number, y: number): number {
    const { grid } = this;
    let inside = 0;
    for (let i = 0; i < grid.length; i += 2) if (shape.contains(x + grid[i], y + grid[i + 1])) inside++;
    return (2 * inside) / grid.length;
  }
}
