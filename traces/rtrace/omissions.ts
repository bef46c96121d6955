/** Words for what a trace leaves out. */
import { grouped, rounded } from '../../model/format.js';

const MAX_RUNS_NAMED = 6;

export const mebibytes = (sizeBytes: number): string => `${rounded(sizeBytes / 2 ** 20)} MiB`;

/** `frame 3`, or `frames 0–4, 7`. The indexes must ascend. */
export function describeFrames(indexes: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const index of indexes) {
    const run = runs.at(-1);
    if (run?.[1] === index - 1) run[1] = index;
    else runs.push([index, index]);
  }
  const named = runs.slice(0, MAX_RUNS_NAMED).map(([first, last]) => (first === last ? first : `${first}–${last}`));
  const others = runs.slice(MAX_RUNS_NAMED).reduce((sum, [first, last]) => sum + last - first + 1, 0);
  return `frame${indexes.length === 1 ? '' : 's'} ${named.join(', ')}${others > 0 ? ` and ${grouped(others)} more` : ''}`;
}
