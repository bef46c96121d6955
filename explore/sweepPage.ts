import { isMeasured, type Outcome } from './outcome.js';
import type { Overview } from './overview.js';
import type { Plan } from './plan.js';
import type { DesignResult } from './results.js';
import { htmlPage } from '../traces/pages/html.js';
import type { Design, Row, SweepData } from '../traces/pages/sweepData.js';
import { pageBundle } from '../host/pageBundle.js';

function rowOf(outcome: Outcome): Row | null {
  if (!isMeasured(outcome)) return null;
  const { cycles, energy, primitives, fragments, coverageError = 0, bottleneck } = outcome;
  return { cycles, energy, primitives, fragments, coverageError, bottleneck };
}

function designOf({ values, options, outcomes, onFront }: DesignResult): Design {
  return { values, options, area: outcomes.find(isMeasured)!.area, onFront, rows: outcomes.map(rowOf) };
}

/** A sweep's index.html. */
export function sweepPage({ study, designs, cases, measuresQuality }: Plan, overview: Overview): string {
  const { front, others, skippedRows } = overview;
  const data: SweepData = {
    workloads: study.workloads,
    keys: designs.axes,
    options: study.axes.filter((axis) => !designs.axes.includes(axis)),
    cases: cases.map(({ workload, options, command }) => ({ workload, options, command })),
    designs: [...front.items(), ...others.items()].map(designOf),
    measured: front.seen + others.seen,
    onFront: front.seen,
    space: designs.size,
    skippedRows,
    measuresQuality,
    isPhysical: study.arch.cost.units === 'physical',
    caveats: overview.caveats(),
  };
  const title = `Sweep of ${study.workloads.join(', ')}`;
  return htmlPage(pageBundle('sweep'), { title, data: { sweep: JSON.stringify(data) } });
}
