import type { KeyValue } from '../model/arch/architecture.js';
import { Random } from '../workloads/generate/random.js';
import type { Axis } from './axes.js';

/**
 * Every combination of some axes' values, numbered from 0 with the last axis changing fastest. A combination is made
 * only when it is asked for, so the size of a space costs nothing.
 */
export class Space {
  readonly size: number;
  /** By axis: how far apart the numbers of two combinations are that differ by one step along it. */
  readonly strides: readonly number[];

  constructor(readonly axes: readonly Axis[]) {
    const after = (first: number): number => axes.slice(first).reduce((size, axis) => size * axis.values.length, 1);
    this.size = after(0);
    this.strides = axes.map((_, index) => after(index + 1));
  }

  /** Where a combination is along each axis. */
  positionsOf(index: number): number[] {
    return this.axes.map(({ values }, axis) => Math.floor(index / this.strides[axis]) % values.length);
  }

  valuesOf(index: number): Record<string, KeyValue> {
    const positions = this.positionsOf(index);
    return Object.fromEntries(this.axes.map(({ key, values }, axis) => [key, values[positions[axis]]]));
  }

  /** Turns the number of a combination here into its number in a space with the same axes in another order. */
  renumberingTo(other: Space): (index: number) => number {
    const strides = this.axes.map((axis) => other.strides[other.axes.indexOf(axis)]);
    return (index) => this.positionsOf(index).reduce((sum, position, axis) => sum + position * strides[axis], 0);
  }

  draw(random: Random): number {
    const along = ({ values }: Axis): number => Math.floor(random.between(0, values.length));
    return this.axes.reduce((sum, axis, index) => sum + along(axis) * this.strides[index], 0);
  }

  /** `count` different combinations in rising order, each as likely as any other; or all, if there are no more. */
  sample(count: number, seed: number): Float64Array {
    const random = new Random(seed);
    const picked = new Float64Array(Math.min(count, this.size));
    let found = 0;
    if (this.size <= 16 * count) {
      // Selection sampling: where draws would often repeat, take each with the chance that is left.
      for (let index = 0; found < picked.length; index++) {
        if (random.between(0, this.size - index) < picked.length - found) picked[found++] = index;
      }
    }
    while (found < picked.length) {
      for (let i = found; i < picked.length; i++) picked[i] = this.draw(random);
      picked.sort();
      found = 1;
      for (const index of picked) if (index !== picked[found - 1]) picked[found++] = index;
    }
    return picked;
  }
}
