/** What a run is given, and what it gives. */
import type { OperatorFunction } from 'rxjs';
import type { Workload } from '../driver/workload.js';
import { STAGE_NAMES, type Architecture } from '../model/arch/architecture.js';
import type { PresetName } from '../model/arch/presets.js';
import type { Command, WorkKind } from '../model/commands.js';
import { InputError, suggestion } from '../model/errors.js';
import type { Image } from '../model/fragment/framebuffer.js';
import type { Surface } from '../model/surface.js';
import type { CoveredBatch, PrimitiveBatch, ResolvedBatch, SizedBatch, StampBatch } from './batches.js';
import type { TimedBatch } from './clock.js';
import type { InsertedUnit } from './insertedUnit.js';
import type { Report } from './report.js';
import { isViewOption } from '../driver/view.js';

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
  /** Copies the picture, or that of a target. Call it before returning: the next frame draws over it. */
  image(target?: string): Image;
}

export interface SimulateOptions {
  /** `default` if not given. */
  readonly arch?: Architecture | PresetName;
  /** The parts that are not given come from the workload. */
  readonly framebuffer?: Partial<Surface>;
  /** The kinds of work to time. The rest is still drawn, and takes no beats. */
  readonly only?: readonly WorkKind[];
  /** Operators to use in place of the usual ones. */
  readonly stages?: Partial<Stages>;
  /** Units of your own, to time between the stages. */
  readonly units?: readonly InsertedUnit[];
  /** Adds `coverageError` to the report. That is slower. */
  readonly coverageError?: boolean;
  /** False leaves the report's `fifos` empty, which is faster. Nothing else depends on them. */
  readonly countsFifos?: boolean;
  /** The most threads to use, under Node. A run has work for two. No result depends on it. */
  readonly jobs?: number;
  readonly onFrame?: (frame: FinishedFrame) => void;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

export interface Simulation {
  readonly report: Report;
  /** The last frame, or a target as the run left it: `framebuffer 2`, or with a buffer, `framebuffer 2/depth` or `framebuffer 2/1`. */
  image(target?: string): Image;
}

/** For callers without types, whose misspelt stage would otherwise give the usual hardware's numbers. */
export function checkOptions(workload: Workload, options: SimulateOptions): void {
  const { stages = {}, units = [], jobs = 1 } = options;
  if (typeof workload?.calls !== 'function') {
    throw new InputError(
      'that is not a workload. Make one with openWorkloadFile, scriptWorkload or a Context, and await it.',
    );
  }
  const misplaced = Object.keys(options).find(isViewOption);
  if (misplaced) throw new InputError(`${misplaced} belongs to the workload. Give it to withOverrides.`);
  if (!Number.isInteger(jobs) || jobs < 1) throw new InputError(`jobs must be a whole number above 0, not ${jobs}.`);
  const names: readonly string[] = [...STAGE_NAMES, 'clock'];
  const unknown = Object.keys(stages).find((name) => !names.includes(name));
  if (unknown !== undefined) throw new InputError(`stages.${unknown} is not a stage.${suggestion(unknown, names)}`);
  if (stages.clock && units.length > 0) {
    throw new InputError(
      'stages.clock takes the place of the clock that times units. Give them to clock(arch, { units }).',
    );
  }
}
