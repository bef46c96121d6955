import { least, rollups } from 'd3';
import { seriesColor } from '../shared/palette.js';
import type { Design, SweepData } from '../../traces/pages/sweepData.js';
import { pointsOf, type Measure, type Point } from './points.js';

/** What happened. A change of `view` moves every point, so the brushes go with it. */
export type Change = 'view' | 'brush' | 'selection';

/** The last of the palette is grey, and stands for all the rarer bottlenecks. */
const NAMED_COLORS = 7;

/** What the user has chosen. The charts read it, change it, and redraw when told. */
export class SweepState {
  /** None for all cases together. */
  caseIndex: number | undefined;
  measure: Measure = 'cycles';
  points: readonly Point[] = [];
  /** The points that pass every brush. */
  brushed: readonly Point[] = [];
  selected!: Design;
  /** The commonest of the first view come first. The order is then fixed, so that each keeps its colour. */
  private readonly bottlenecks: readonly string[];
  private readonly brushes = new Map<string, (point: Point) => boolean>();
  private readonly listeners: ((change: Change) => void)[] = [];

  constructor(readonly data: SweepData) {
    const together = data.keys.length > 0 && data.cases.length > 1 && data.onFront > 0;
    this.view(together ? undefined : data.designs[0].rows.findIndex(Boolean), this.measure);
    const counts = rollups(
      this.points,
      (same) => same.length,
      (point) => point.bottleneck,
    );
    const elsewhere = data.designs.flatMap(({ rows }) => rows.flatMap((row) => row?.bottleneck ?? []));
    this.bottlenecks = [...new Set([...counts.sort((a, b) => b[1] - a[1]).map(([name]) => name), ...elsewhere])];
    // A fair first choice: the front's best product of cycles and area.
    const front = this.points.filter((point) => point.onFront);
    this.selected = least(front, (point) => point.cycles * point.area)?.design ?? data.designs[0];
  }

  get isBrushing(): boolean {
    return this.brushes.size > 0;
  }

  /** What a point's bottleneck is, as a label. */
  get limitLabel(): string {
    return this.caseIndex === undefined ? 'slowest case limited by' : 'limited by';
  }

  get selectedPoint(): Point | undefined {
    return this.points.find((point) => point.design === this.selected);
  }

  colorOf(bottleneck: string): string {
    return seriesColor(Math.min(NAMED_COLORS, this.bottlenecks.indexOf(bottleneck)));
  }

  listen(listener: (change: Change) => void): void {
    this.listeners.push(listener);
  }

  view(caseIndex: number | undefined, measure: Measure): void {
    this.caseIndex = caseIndex;
    this.measure = measure;
    this.brushes.clear();
    this.brushed = this.points = pointsOf(this.data, caseIndex);
    this.tell('view');
  }

  /** With no test, removes the brush. */
  brush(name: string, passes?: (point: Point) => boolean): void {
    if (passes) this.brushes.set(name, passes);
    else this.brushes.delete(name);
    const tests = [...this.brushes.values()];
    this.brushed = this.points.filter((point) => tests.every((test) => test(point)));
    this.tell('brush');
  }

  select(design: Design): void {
    this.selected = design;
    this.tell('selection');
  }

  private tell(change: Change): void {
    for (const listener of this.listeners) listener(change);
  }
}
