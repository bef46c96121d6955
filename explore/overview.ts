/** A bounded digest of a study's results, for the terminal and the page. */
import type { ArchitectureKey } from '../model/arch/architecture.js';
import { isPriced } from '../model/arch/area.js';
import { idleKeys } from '../model/arch/build.js';
import { NO_VERDICT } from '../pipeline/stats/grounds.js';
import { Random } from '../workloads/generate/random.js';
import { changed } from './changes.js';
import { isMeasured } from './outcome.js';
import type { Plan } from './plan.js';
import type { DesignResult } from './results.js';

const MAX_DESIGNS = 4000;
const MAX_ROWS = 20_000;
const MAX_CAVEATS = 40;
const MAX_SKIPS = 5;

/** An even random sample of a stream of unknown length. */
class Reservoir<T> {
  seen = 0;
  private readonly kept: [order: number, item: T][] = [];
  private readonly random = new Random(1);

  constructor(private readonly size: number) {}

  add(item: T): void {
    const slot = this.seen < this.size ? this.seen : Math.floor(this.random.between(0, this.seen + 1));
    if (slot < this.size) this.kept[slot] = [this.seen, item];
    this.seen++;
  }

  /** In the order in which they came. */
  items(): T[] {
    return this.kept.toSorted((a, b) => a[0] - b[0]).map(([, item]) => item);
  }
}

export class Overview {
  rows = 0;
  skippedRows = 0;
  /** Whether some row has no verdict, and so neither has the front. */
  lacksGrounds = false;
  /** The first few, each as its values and its problem. */
  readonly skips: string[] = [];
  readonly front: Reservoir<DesignResult>;
  /** Designs off the front with at least one row. */
  readonly others: Reservoir<DesignResult>;
  private readonly workloadCaveats = new Set<string>();
  /** By key: why it has had no effect on any design so far. */
  private readonly idle = new Map<string, string>();

  constructor(private readonly plan: Plan) {
    const size = Math.max(1, Math.min(MAX_DESIGNS, Math.floor(MAX_ROWS / plan.cases.length)));
    this.front = new Reservoir(size);
    this.others = new Reservoir(size);
    for (const { key } of plan.designs.axes) this.idle.set(key, '');
  }

  add(design: DesignResult): void {
    const { cases, study } = this.plan;
    design.outcomes.forEach((outcome, index) => {
      if (isMeasured(outcome)) {
        this.rows++;
        this.lacksGrounds ||= outcome.bottleneck === NO_VERDICT;
        for (const caveat of outcome.caveats ?? []) {
          if (this.workloadCaveats.size < MAX_CAVEATS) this.workloadCaveats.add(`${cases[index].workload}: ${caveat}.`);
        }
      } else {
        this.skippedRows++;
        if (this.skips.length === MAX_SKIPS) return;
        const values = Object.entries({ ...design.values, ...cases[index].options }).map((entry) => entry.join('='));
        const skip = `${values.join(' ')}: ${outcome.problem}`;
        if (!this.skips.includes(skip)) this.skips.push(skip);
      }
    });
    if (!design.outcomes.some(isMeasured)) return;
    (design.onFront ? this.front : this.others).add(design);
    for (const key of this.idle.keys()) {
      const [reason] = idleKeys(changed(study.arch, design.values), [key]);
      if (reason) this.idle.set(key, reason);
      else this.idle.delete(key);
    }
  }

  /** What a reader must know before trusting the results, as sentences. */
  caveats(): string[] {
    const varied = this.plan.designs.axes.filter(({ values }) => values.length > 1);
    const unpriced = varied
      .map(({ key }) => key as ArchitectureKey)
      .filter((key) => !isPriced(key) && key !== 'clockMHz');
    return [
      ...this.workloadCaveats,
      ...[...this.idle.values()].map((reason) => `${reason}.`),
      ...(varied.some(({ key }) => key === 'clockMHz')
        ? ['the Pareto front is of cycles, so it ignores clockMHz; compare the seconds column.']
        : []),
      ...(unpriced.length > 0
        ? [`the area model has no price for a better ${unpriced.join(' or ')}, so the Pareto front takes it as free.`]
        : []),
    ];
  }
}
