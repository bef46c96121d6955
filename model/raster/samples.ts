/** The standard Vulkan sample positions, as x, y pairs in sixteenths of a pixel from its top-left corner. */
const SIXTEENTHS: Readonly<Record<number, readonly number[]>> = {
  1: [8, 8],
  2: [12, 12, 4, 4],
  4: [6, 2, 14, 6, 2, 10, 10, 14],
  8: [9, 5, 7, 11, 13, 9, 5, 3, 3, 13, 1, 7, 11, 15, 15, 1],
  // prettier-ignore
  16: [9, 9, 7, 5, 5, 10, 12, 7, 3, 6, 10, 13, 13, 11, 11, 3, 6, 14, 8, 1, 4, 2, 2, 12, 0, 8, 15, 4, 14, 15, 1, 0],
};

const positions: Float64Array[] = [];

/** Where a pixel's samples are, as x, y pairs from its bottom-left corner with y up. */
export function samplePositions(samples: number): Float64Array {
  return (positions[samples] ??= Float64Array.from(SIXTEENTHS[samples], (value, index) =>
    index % 2 === 0 ? value / 16 : 1 - value / 16,
  ));
}

/** The centres of the cells of an n×n grid over a pixel, in the same form. */
export function gridPositions(n: number): Float64Array {
  return Float64Array.from({ length: 2 * n * n }, (_, index) => {
    const cell = index >> 1;
    return ((index % 2 === 0 ? cell % n : Math.floor(cell / n)) + 0.5) / n;
  });
}

/** The number of set bits in a 32-bit mask. */
export function countBits(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}
