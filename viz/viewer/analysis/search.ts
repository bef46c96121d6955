/** A stretch of cycles, from the first up to but not including the second. */
export type Span = readonly [from: number, to: number];

/** How many of some ascending values are less than `value`. */
export function countBelow(values: ArrayLike<number>, value: number, low = 0, high = values.length): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The index of the last of some ascending whole numbers that is at most `value`, or −1. */
export function lastAtMost(values: ArrayLike<number>, value: number): number {
  return countBelow(values, Math.floor(value) + 1) - 1;
}

/** Each value's predecessors summed, and then the total. */
export function runningSums(values: ArrayLike<number>): Float64Array {
  const sums = new Float64Array(values.length + 1);
  for (let i = 0; i < values.length; i++) sums[i + 1] = sums[i] + values[i];
  return sums;
}
