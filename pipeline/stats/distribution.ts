import { column } from '../column.js';

const LEAST_DENSE = 1024;
/** Values up to here have a count each, in an array that grows to hold them. */
const MAX_DENSE = 2 ** 15;

/** An exact histogram of whole numbers. Its size follows the range of the values, not how many there are. */
export class Distribution {
  count = 0;
  private dense = new Float64Array(0);
  private readonly sparse = new Map<number, number>();

  add(value: number): void {
    this.count++;
    if (value >= this.dense.length && value < MAX_DENSE) {
      const { dense } = this;
      (this.dense = column(Float64Array, 2 ** Math.ceil(Math.log2(Math.max(LEAST_DENSE, value + 1))))).set(dense);
    }
    if (value < MAX_DENSE) this.dense[value | 0]++;
    else this.sparse.set(value, (this.sparse.get(value) ?? 0) + 1);
  }

  addAll(values: Float64Array, count: number): void {
    for (let i = 0; i < count; i++) this.add(values[i]);
  }

  /** For each percentage, in rising order, the least value that this share of all values does not exceed. 0 if there are none. */
  percentiles(percentages: readonly number[]): number[] {
    const { dense, sparse } = this;
    const large = Float64Array.from(sparse.keys()).sort();
    let [at, passed] = [0, 0];
    const countAt = (index: number): number =>
      index < dense.length ? dense[index] : sparse.get(large[index - dense.length])!;
    return percentages.map((percentage) => {
      const wanted = Math.max(1, Math.ceil((percentage * this.count) / 100));
      if (this.count === 0) return 0;
      while (passed < wanted) passed += countAt(at++);
      return at <= dense.length ? at - 1 : large[at - 1 - dense.length];
    });
  }
}
