const DENSE = 4096;

/** An exact histogram of whole numbers. Its size follows the range of the values, not how many there are. */
export class Distribution {
  count = 0;
  private readonly dense = new Float64Array(DENSE);
  private readonly sparse = new Map<number, number>();

  add(value: number): void {
    this.count++;
    if (value < DENSE) this.dense[value | 0]++;
    else this.sparse.set(value, (this.sparse.get(value) ?? 0) + 1);
  }

  /** For each percentage, the least value that this share of all values does not exceed. 0 if there are none. */
  percentiles(percentages: readonly number[]): number[] {
    const sparse = [...this.sparse].sort(([a], [b]) => a - b);
    return percentages.map((percentage) => {
      let left = Math.max(1, Math.ceil((percentage * this.count) / 100));
      const inDense = this.dense.findIndex((count) => (left -= count) <= 0);
      return inDense >= 0 ? inDense : (sparse.find(([, count]) => (left -= count) <= 0)?.[0] ?? 0);
    });
  }
}
