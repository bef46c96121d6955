/** Designs as the charts see them: the figures of one case, or of all cases together. */
import { greatest, mean } from 'd3';
import { areaText, grouped, rounded, scaled } from '../../model/format.js';
import type { Design, Row, SweepData } from '../../traces/pages/sweepData.js';

export interface Figures {
  readonly cycles: number;
  readonly energy: number;
  readonly fragmentsPerCycle: number;
  readonly primitivesPerCycle: number;
  readonly coverageError: number;
  readonly bottleneck: string;
}

export interface Point extends Figures {
  readonly design: Design;
  readonly area: number;
  readonly onFront: boolean;
}

export type Measure = Exclude<keyof Figures, 'bottleneck'>;

export const MEASURES: Readonly<Record<Measure | 'area', { label: string; format: (value: number) => string }>> = {
  cycles: { label: 'cycles', format: grouped },
  area: { label: 'area', format: areaText },
  energy: { label: 'energy', format: scaled },
  fragmentsPerCycle: { label: 'fragments per cycle', format: rounded },
  primitivesPerCycle: { label: 'primitives per cycle', format: rounded },
  coverageError: { label: 'coverage error', format: (error) => `${rounded(100 * error)}%` },
};

/** Over several rows: geometric means, the mean coverage error, and the bottleneck of the slowest. */
function figuresOf(rows: readonly Row[]): Figures {
  const overall = (figure: (row: Row) => number): number =>
    rows.length === 1 ? figure(rows[0]) : Math.exp(mean(rows, (row) => Math.log(figure(row)))!);
  const least = rows.length === 1 ? 0 : 1;
  return {
    cycles: overall((row) => Math.max(row.cycles, least)),
    energy: overall((row) => row.energy),
    fragmentsPerCycle: overall((row) => row.cycles && row.fragments / row.cycles),
    primitivesPerCycle: overall((row) => row.cycles && row.primitives / row.cycles),
    coverageError: mean(rows, (row) => row.coverageError)!,
    bottleneck: greatest(rows, (row) => row.cycles)!.bottleneck,
  };
}

/** A design's figures in one case, or with no case in all. None if it is invalid there. */
export function figuresIn({ rows }: Design, caseIndex: number | undefined): Figures | undefined {
  const chosen = caseIndex === undefined ? rows : [rows[caseIndex]];
  return chosen.every((row) => row !== null) ? figuresOf(chosen) : undefined;
}

function beats(a: Point, b: Point): boolean {
  const gaps = [b.cycles - a.cycles, b.area - a.area, b.coverageError - a.coverageError];
  return gaps.every((gap) => gap >= 0) && gaps.some((gap) => gap > 0);
}

/** In order of area. The front of one case out of several is worked out here, among the designs that the page has. */
export function pointsOf({ designs, cases }: SweepData, caseIndex: number | undefined): Point[] {
  const points = designs
    .flatMap((design) => {
      const figures = figuresIn(design, caseIndex);
      return figures ? [{ ...figures, design, area: design.area, onFront: design.onFront }] : [];
    })
    .sort((a, b) => a.area - b.area || a.cycles - b.cycles || a.coverageError - b.coverageError);
  if (caseIndex === undefined || cases.length === 1) return points;
  const front: Point[] = [];
  for (const point of points) {
    point.onFront = !front.some((earlier) => beats(earlier, point));
    if (point.onFront) front.push(point);
  }
  return points;
}
