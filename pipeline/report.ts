import type { Architecture } from '../model/arch/architecture.js';
import type { DrawShare, GlLog, PrimitiveShare, Unmodelled } from '../driver/log.js';
import type { Surface } from '../model/surface.js';
import type { Dropped } from './batches.js';
import type { CoverageError } from './stats/coverageError.js';
import { costOf, type Cost } from './stats/energy.js';
import { couldChangeVerdict, isPartial, noVerdict } from './stats/grounds.js';
import type { Timing } from './stats/timing.js';
import type { WorkKind } from '../model/commands.js';

const REPORT_VERSION = 1;

/** The result of a run. docs/report.md explains each field. */
export interface Report extends Timing, Cost, Omit<GlLog, 'draws' | 'primitives' | 'doubt'> {
  readonly version: number;
  readonly workload: string;
  /** That of the last frame. */
  readonly framebuffer: Surface;
  /** Whether the workload's viewports reach past the framebuffer that was asked for. */
  readonly cropped: boolean;
  readonly arch: Architecture;
  readonly clippedPrimitives: number;
  readonly drawShare: DrawShare;
  /** Only when some draws were left out or approximated. */
  readonly primitiveShare?: PrimitiveShare;
  /** What was wrong with the workload but did not stop the run, such as a capture that is cut off. */
  readonly warnings: readonly string[];
  /** The kinds of work that were timed, if not all were. */
  readonly only?: readonly WorkKind[];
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
  readonly assumptions: readonly string[];
  readonly only: readonly WorkKind[] | undefined;
  readonly coverageError: CoverageError | undefined;
}

/** GL's own list, with what only the pipeline could see. */
function allUnmodelled(
  { unmodelled }: GlLog,
  { notFinite: count, firstNotFiniteAt: at }: Dropped,
): readonly Unmodelled[] {
  return count > 0 ? [...unmodelled, { what: 'primitives with NaN or infinite values', count, at }] : unmodelled;
}

export function buildReport(arch: Architecture, timing: Timing, findings: Findings): Report {
  const { workload, surface, cropped, log, dropped, warnings, assumptions, only, coverageError } = findings;
  const { queries, queryCount, glErrors, glErrorCount } = log;
  const unmodelled = allUnmodelled(log, dropped);
  return {
    version: REPORT_VERSION,
    workload,
    framebuffer: surface,
    cropped,
    arch,
    ...timing,
    ...(couldChangeVerdict(log.doubt, timing) && noVerdict(unmodelled)),
    ...costOf(arch, timing),
    clippedPrimitives: dropped.clipped,
    ...(coverageError && { coverageError }),
    ...{ queries, queryCount, glErrors, glErrorCount, unmodelled },
    drawShare: log.draws,
    ...(isPartial(log.draws) && { primitiveShare: log.primitives }),
    warnings,
    assumptions,
    ...(only && { only }),
  };
}
