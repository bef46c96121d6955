import type { Architecture } from '../model/arch/architecture.js';
import type { DrawShare, GlLog, PrimitiveShare, Unmodelled } from '../driver/log.js';
import type { Surface } from '../model/surface.js';
import type { Dropped } from './batches.js';
import type { CoverageError } from './stats/coverageError.js';
import { costOf, type Cost } from './stats/energy.js';
import { couldChangeVerdict, isPartial, noVerdict } from './stats/grounds.js';
import type { Timing } from './stats/timing.js';

const REPORT_VERSION = 1;

/** The result of a run. docs/report.md explains each field. */
export interface Report extends Timing, Cost, Omit<GlLog, 'draws' | 'primitives' | 'doubt'> {
  readonly version: number;
  readonly workload: string;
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

/** GL's own shares, with the polygons that turned out to face the way that is filled. */
function sharesOf({ draws, primitives }: GlLog, dropped: Dropped): Pick<Report, 'drawShare' | 'primitiveShare'> {
  const approximated = draws.approximated + dropped.partlyFilledDraws - dropped.partlyFilledAndApproximated;
  const drawShare = { ...draws, approximated };
  const polygons = {
    total: primitives.polygons.total,
    leftOut: primitives.polygons.leftOut + dropped.filledPolygons,
    approximated: primitives.polygons.approximated - dropped.filledAndApproximated,
  };
  return { drawShare, ...(isPartial(drawShare) && { primitiveShare: { ...primitives, polygons } }) };
}

export function buildReport(arch: Architecture, timing: Timing, findings: Findings): Report {
  const { workload, surface, cropped, log, dropped, warnings, coverageError } = findings;
  const { queries, queryCount, glErrors, glErrorCount } = log;
  const unmodelled = allUnmodelled(log, dropped);
  const doubt = { ...log.doubt, pixels: log.doubt.pixels + dropped.filledPolygons * surface.width * surface.height };
  return {
    version: REPORT_VERSION,
    workload,
    framebuffer: surface,
    cropped,
    arch,
    ...timing,
    ...(couldChangeVerdict(doubt, timing) && noVerdict(unmodelled)),
    ...costOf(arch, timing, surface),
    clippedPrimitives: dropped.clipped,
    ...(coverageError && { coverageError }),
    ...{ queries, queryCount, glErrors, glErrorCount, unmodelled },
    ...sharesOf(log, dropped),
    warnings,
  };
}
