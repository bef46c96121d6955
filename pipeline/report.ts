import type { Architecture } from '../model/arch/architecture.js';
import { counted, grouped, percent } from '../model/format.js';
import type { DrawShare, GlLog, Unmodelled } from '../model/gl/log.js';
import type { Surface } from '../model/surface.js';
import type { Dropped } from './batches.js';
import type { CoverageError } from './stats/coverageError.js';
import { costOf, type Cost } from './stats/energy.js';
import type { Timing } from './stats/timing.js';

const REPORT_VERSION = 1;

/** The result of a run. docs/report.md explains each field. */
export interface Report extends Timing, Cost, Omit<GlLog, 'draws'> {
  readonly version: number;
  readonly workload: string;
  readonly framebuffer: Surface;
  /** Whether the workload's viewports reach past the framebuffer that was asked for. */
  readonly cropped: boolean;
  readonly arch: Architecture;
  readonly clippedPrimitives: number;
  readonly drawShare: DrawShare;
  /** What was wrong with the workload but did not stop the run, such as a capture that is cut off. */
  readonly warnings: readonly string[];
  /** Only on request. */
  readonly coverageError?: CoverageError;
}

/** What a run finds out apart from its timing. Architectures that share a rasterization share this too. */
export interface Findings {
  readonly workload: string;
  readonly surface: Surface;
  readonly cropped: boolean;
  readonly log: GlLog;
  readonly dropped: Dropped;
  readonly warnings: readonly string[];
  readonly coverageError: CoverageError | undefined;
}

const FILLED_POLYGONS = 'filled polygons';

/** GL's own list, with what only the pipeline could see. */
function allUnmodelled({ unmodelled }: GlLog, dropped: Dropped): Unmodelled[] {
  const filled = unmodelled.find(({ what }) => what === FILLED_POLYGONS);
  return [
    {
      what: FILLED_POLYGONS,
      count: (filled?.count ?? 0) + dropped.partlyFilledDraws,
      at: filled?.at ?? dropped.firstPartlyFilledAt,
    },
    ...unmodelled.filter((entry) => entry !== filled),
    { what: 'primitives with NaN or infinite values', count: dropped.notFinite, at: dropped.firstNotFiniteAt },
  ].filter(({ count }) => count > 0);
}

export function buildReport(arch: Architecture, timing: Timing, findings: Findings): Report {
  const { workload, surface, cropped, log, dropped, warnings, coverageError } = findings;
  const { draws, ...answers } = log;
  return {
    version: REPORT_VERSION,
    workload,
    framebuffer: surface,
    cropped,
    arch,
    ...timing,
    ...costOf(arch, timing, surface),
    clippedPrimitives: dropped.clipped,
    ...(coverageError && { coverageError }),
    ...answers,
    unmodelled: allUnmodelled(log, dropped),
    drawShare: {
      ...draws,
      approximated: draws.approximated + dropped.partlyFilledDraws - dropped.partlyFilledAndApproximated,
    },
    warnings,
  };
}

/** Such as `of 291 draws, 3 (1.0%) left out`. Nothing if the run covers all of the workload's drawing. */
export function describeShare({ total, leftOut, approximated }: DrawShare): string | undefined {
  const parts = [
    leftOut > 0 && `${grouped(leftOut)} (${percent(leftOut, total)}) left out`,
    approximated > 0 && `${grouped(approximated)} (${percent(approximated, total)}) approximated`,
  ].filter(Boolean);
  return parts.length > 0 ? `of ${counted(total, 'draw')}, ${parts.join(' and ')}` : undefined;
}
