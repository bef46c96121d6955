/** Small dense least-squares problems. A matrix is a list of columns. */

export const dot = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The weights of the columns whose sum is nearest to `target`. `damping` pulls each towards 0, and must be above 0. */
export function leastSquares(
  columns: readonly (readonly number[])[],
  target: readonly number[],
  damping: number,
): number[] {
  const rows = columns.map((column, i) => [
    ...columns.map((other, j) => dot(column, other) * (i === j ? 1 + damping : 1) || Number(i === j)),
    dot(column, target),
  ]);
  // The normal equations are positive definite, so elimination needs no pivoting.
  rows.forEach((pivot, i) => {
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i] / pivot[i];
      row.forEach((_, j) => (row[j] -= factor * pivot[j]));
    }
  });
  return rows.map((row, i) => row[columns.length] / row[i]);
}
