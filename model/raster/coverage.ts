/** How much of a pixel a shape covers, by the architecture's method. */
import type { Architecture } from '../arch/architecture.js';
import { gridPositions } from './samples.js';
import type { Shape } from './shape.js';

/** Where a shape only touches a pixel, rounding can leave an area this small. It is no fragment. */
const ROUNDING_NOISE = 1e-11;

export function exactCoverage(shape: Shape, x: number, y: number): number {
  const area = shape.area(x, y);
  return area > ROUNDING_NOISE ? (area < 1 ? area : 1) : 0;
}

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

  of(shape: Shape, x: number, y: number): number {
    const { method, steps } = this;
    const coverage =
      method === 'exact' ? exactCoverage(shape, x, y) : method === 'ramp' ? shape.ramp(x, y) : this.onGrid(shape, x, y);
    return steps === 0 ? coverage : Math.round(coverage * steps) / steps;
  }

  private onGrid(shape: Shape, x: number, y: number): number {
    const { grid } = this;
    let inside = 0;
    for (let i = 0; i < grid.length; i += 2) if (shape.contains(x + grid[i], y + grid[i + 1])) inside++;
    return (2 * inside) / grid.length;
  }
}
