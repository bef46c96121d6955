import { pipe, Subject, tap, type OperatorFunction } from 'rxjs';
import { STAGE_NAMES, valueOf, type Architecture } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import type { PresetName } from '../model/arch/presets.js';
import type { Command } from '../model/commands.js';
import { InputError, suggestion } from '../model/errors.js';
import { Framebuffer, type Image } from '../model/fragment/framebuffer.js';
import type { Surface } from '../model/surface.js';
import {
  Dropped,
  type CoveredBatch,
  type PrimitiveBatch,
  type ResolvedBatch,
  type SizedBatch,
  type StampBatch,
} from './batches.js';
import { clock, type TimedBatch } from './clock.js';
import { buildReport, type Findings, type Report } from './report.js';
import { RASTERIZATION_KEYS, Retimer } from './retime.js';
import { clampRound } from './stages/clampRound.js';
import { coverage } from './stages/coverage.js';
import { fragmentGen } from './stages/fragmentGen.js';
import { resolve } from './stages/resolve.js';
import { vertex } from './stages/vertex.js';
import { CoverageErrorMeter } from './stats/coverageError.js';
import type { Timing } from './stats/timing.js';
import type { ClockOptions } from './timing/beatLog.js';
import { replay } from '../driver/replay.js';
import { survey } from '../driver/survey.js';
import type { Workload } from '../driver/workload.js';

/** The operators of a pipeline, in order. */
export interface Stages {
  readonly vertex: OperatorFunction<Command, PrimitiveBatch>;
  readonly clampRound: OperatorFunction<PrimitiveBatch, SizedBatch>;
  readonly fragmentGen: OperatorFunction<SizedBatch, StampBatch>;
  readonly coverage: OperatorFunction<StampBatch, CoveredBatch>;
  readonly resolve: OperatorFunction<CoveredBatch, ResolvedBatch>;
  readonly clock: OperatorFunction<ResolvedBatch, TimedBatch>;
}

/** A frame that has just ended. */
export interface FinishedFrame {
  /** Counts from 0. */
  readonly index: number;
  /** How many frames the workload seems to have, for showing progress. */
  readonly expected: number;
  /** Copies the picture. Call it before returning: the next frame draws over it. */
  image(): Image;
}

export interface SimulateOptions {
  /** `default` if not given. */
  readonly arch?: Architecture | PresetName;
  /** The parts that are not given come from the workload. */
  readonly framebuffer?: Partial<Surface>;
  /** Operators to use in place of the usual ones. */
  readonly stages?: Partial<Stages>;
  /** Adds `coverageError` to the report. That is slower. */
  readonly coverageError?: boolean;
  readonly onFrame?: (frame: FinishedFrame) => void;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface Simulation {
  readonly report: Report;
  /** The last frame. */
  image(): Image;
}

/** Runs a workload on an architecture. Rejects with an `InputError` if either is at fault. */
export async function simulate(workload: Workload, options: SimulateOptions = {}): Promise<Simulation> {
  const arch = architecture(options.arch);
  let timed: TimedBatch | undefined;
  const rasterized = await rasterize(workload, arch, options, () =>
    pipe(
      options.stages?.clock ?? clock(arch),
      tap((batch) => (timed = batch)),
    ),
  );
  return simulation(arch, rasterized, timed?.timing());
}

/** Does the work of the memory system and the clock in some other way. */
export interface ExternalClock {
  /** The batch has the five stages' prices, but no hazards or misses. */
  add(batch: ResolvedBatch): void;
  /** Nothing if there was no batch. */
  timing(): Promise<Timing | undefined>;
}

/** `simulate`, with an external clock. */
export async function simulateWith(
  workload: Workload,
  options: Omit<SimulateOptions, 'stages'>,
  external: ExternalClock,
): Promise<Simulation> {
  const arch = architecture(options.arch);
  const rasterized = await rasterize(workload, withoutMemory(arch), options, () => tap((batch) => external.add(batch)));
  return simulation(arch, rasterized, await external.timing());
}

/**
 * Rasterizes a workload once and times it on several architectures, which must all have the same `rasterizationKey`.
 * Each report equals the one that `simulate` gives for that architecture.
 */
export async function simulateEach(
  workload: Workload,
  archs: readonly Architecture[],
  options: Omit<SimulateOptions, 'arch' | 'stages'> & Pick<ClockOptions, 'countsFifos'> = {},
): Promise<Report[]> {
  if (archs.length === 0) return [];
  const [first] = archs.map((arch) => architecture(arch));
  const differing = RASTERIZATION_KEYS.find((key) => archs.some((arch) => valueOf(arch, key) !== valueOf(first, key)));
  if (differing) throw new InputError(`architectures that differ in ${differing} cannot share a rasterization.`);
  let retimer!: Retimer;
  const { findings } = await rasterize(workload, withoutMemory(first), options, (surface) => {
    retimer = new Retimer(archs, surface, options.countsFifos);
    return tap((batch) => retimer.add(batch));
  });
  return retimer.timings().map((timing, index) => buildReport(archs[index], timing, findings));
}

/** The same picture and the same stamps, for a run whose memory system is modelled elsewhere or not at all. */
export function withoutMemory(arch: Architecture): Architecture {
  return { ...arch, memory: { ...arch.memory, ideal: true }, resolve: { ...arch.resolve, hazards: false } };
}

interface Rasterized {
  readonly findings: Findings;
  /** None if the workload never drew. */
  readonly framebuffer: Framebuffer | undefined;
}

function simulation(arch: Architecture, { findings, framebuffer }: Rasterized, timing: Timing | undefined): Simulation {
  return {
    report: buildReport(arch, timing ?? new Retimer([arch], findings.surface).timings()[0], findings),
    image: () => (framebuffer ?? new Framebuffer(findings.surface)).image(),
  };
}

/** For callers without types, whose misspelt stage would otherwise give the usual hardware's numbers. */
function checkArguments(workload: Workload, stages: Partial<Stages>): void {
  if (typeof workload?.calls !== 'function') {
    throw new InputError(
      'that is not a workload. Make one with openWorkloadFile, scriptWorkload or a Context, and await it.',
    );
  }
  const names: readonly string[] = [...STAGE_NAMES, 'clock'];
  const unknown = Object.keys(stages).find((name) => !names.includes(name));
  if (unknown !== undefined) throw new InputError(`stages.${unknown} is not a stage.${suggestion(unknown, names)}`);
}

/** Replays a workload through the five stages, and on into an operator that times it. */
async function rasterize(
  workload: Workload,
  arch: Architecture,
  { framebuffer: given, stages = {}, coverageError, onFrame, signal }: SimulateOptions,
  makeClock: (surface: Surface) => OperatorFunction<ResolvedBatch, unknown>,
): Promise<Rasterized> {
  checkArguments(workload, stages);
  const { surface, frames, cropped, warnings: assumed } = await survey(workload, given);
  const meter = coverageError ? new CoverageErrorMeter(arch, surface) : undefined;
  let last: ResolvedBatch | undefined;
  const watch = (batch: ResolvedBatch): void => {
    last = batch;
    meter?.add(batch.covered);
    const { closing, sized } = batch.covered.stamps;
    if (closing?.kind !== 'frameEnd') return;
    const index = sized.primitives.frame;
    onFrame?.({ index, expected: Math.max(frames, index + 1), image: () => batch.framebuffer.image() });
  };

  const commands$ = new Subject<Command>();
  let failure: { error: unknown } | undefined;
  const subscription = commands$
    .pipe(
      stages.vertex ?? vertex(arch),
      stages.clampRound ?? clampRound(arch),
      stages.fragmentGen ?? fragmentGen(arch),
      stages.coverage ?? coverage(arch),
      stages.resolve ?? resolve(arch),
      tap(watch),
      makeClock(surface),
    )
    .subscribe({ error: (error: unknown) => (failure = { error }) });

  try {
    const { log, warnings } = await replay(workload, arch, surface, {
      next: (command) => commands$.next(command),
      get closed() {
        return subscription.closed || signal?.aborted === true;
      },
    });
    signal?.throwIfAborted();
    if (subscription.closed && !failure) throw new RangeError('a stage completed before the workload ended');
    commands$.complete();
    if (failure) throw failure.error;
    const dropped = last?.covered.stamps.sized.primitives.dropped ?? new Dropped();
    return {
      findings: {
        workload: workload.name,
        surface,
        cropped,
        log,
        dropped,
        warnings: [...assumed, ...warnings],
        coverageError: meter?.result(),
      },
      framebuffer: last?.framebuffer,
    };
  } finally {
    subscription.unsubscribe();
  }
}
