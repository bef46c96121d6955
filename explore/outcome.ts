/** What a sweep keeps of a run. The saved results hold these objects as JSON, so a field's meaning is fixed. */
import { counted, grouped } from '../model/format.js';
import type { Report } from '../pipeline/report.js';
import { describeShares, NO_VERDICT } from '../pipeline/stats/grounds.js';

export interface Measures {
  readonly cycles: number;
  readonly area: number;
  readonly energy: number;
  readonly bottleneck: string;
  readonly seconds: number;
  readonly primitives: number;
  readonly fragments: number;
  readonly stampEfficiency: number;
  readonly hitRate: number;
  readonly bytesMoved: number;
  /** The report's `coverageError.relative`, when it was asked for. */
  readonly coverageError?: number;
  /** What a reader must know before trusting the rest. */
  readonly caveats?: readonly string[];
}

/** A design that is not valid hardware, or not for this framebuffer. */
export interface Skipped {
  readonly problem: string;
}

export type Outcome = Measures | Skipped;

export function isMeasured(outcome: Outcome): outcome is Measures {
  return !('problem' in outcome);
}

const NO_VERDICT_CAVEAT =
  'no verdict, since what was left out or approximated could change both the bottleneck and which designs are best';

/** No caveat names the workload, because a result outlives the name of its file. */
function caveatsOf(report: Report): string[] {
  const { workload, drawShare, unmodelled, glErrorCount, warnings, coverageError, cropped } = report;
  const ofDraws = (count: number): string => `${grouped(count)} of ${counted(drawShare.total, 'draw')}`;
  return [
    drawShare.leftOut > 0 && `PARTIAL PROFILE: ${ofDraws(drawShare.leftOut)} left out`,
    drawShare.approximated > 0 && `PARTIAL PROFILE: ${ofDraws(drawShare.approximated)} approximated`,
    ...describeShares(report).slice(1),
    report.bottleneck === NO_VERDICT && NO_VERDICT_CAVEAT,
    unmodelled.length > 0 && `not modelled: ${unmodelled.map(({ what }) => what).join(', ')}`,
    cropped && 'the framebuffer cuts off part of the viewports',
    glErrorCount > 0 && counted(glErrorCount, 'GL error'),
    coverageError?.pixels === 0 && 'nothing is smooth or multisampled, so the coverage error is 0 at any quality',
    ...warnings.map((warning) => warning.replace(workload, '').replace(/^:\s*|\.$/g, '')),
  ].filter((caveat) => caveat !== false);
}

export function measuresOf(report: Report): Measures {
  const { cycles, area, energy, bottleneck, seconds, primitives, fragments, stampEfficiency, memory } = report;
  const caveats = caveatsOf(report);
  return {
    ...{ cycles, area, energy, bottleneck, seconds, primitives, fragments, stampEfficiency },
    hitRate: memory.hitRate,
    bytesMoved: memory.bytesMoved,
    ...(report.coverageError && { coverageError: report.coverageError.relative }),
    ...(caveats.length > 0 && { caveats }),
  };
}
