import { isMeasured, type Outcome } from './outcome.js';

/** What is to be made small, as `[cycles, area, coverage error]`. */
export type Objectives = readonly [cycles: number, area: number, coverageError: number];

/**
 * A design's objectives over all its cases: the geometric mean of the cycles, so that a long workload counts no more
 * than a short one, and the mean coverage error. There are none if any case was skipped.
 */
export function objectivesOf(outcomes: readonly Outcome[]): Objectives | undefined {
  if (!outcomes.every(isMeasured)) return undefined;
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const meanLog = mean(outcomes.map(({ cycles }) => Math.log(Math.max(cycles, 1))));
  const cycles = outcomes.length === 1 ? outcomes[0].cycles : Number(Math.exp(meanLog).toPrecision(12));
  return [cycles, outcomes[0].area, mean(outcomes.map(({ coverageError = 0 }) => coverageError))];
}

const isNoWorse = (a: Objectives, b: Objectives): boolean => a[0] <= b[0] && a[1] <= b[1] && a[2] <= b[2];

/** The objectives that nothing seen so far beats. Designs that tie are all on the front, and take no memory. */
export class ParetoFront {
  points: readonly Objectives[] = [];

  add(point: Objectives): void {
    if (this.points.some((known) => isNoWorse(known, point))) return;
    this.points = [...this.points.filter((known) => !isNoWorse(point, known)), point];
  }

  /** Whether a point that was added is on the front. */
  has(point: Objectives): boolean {
    return this.points.some((known) => isNoWorse(point, known));
  }
}
