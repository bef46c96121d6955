/** A run: a workload's commands, through the five stages, into a clock. */
import { pipe, tap, type OperatorFunction } from 'rxjs';
import { survey } from '../driver/survey.js';
import type { Workload } from '../driver/workload.js';
import { valueOf, type Architecture } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import { InputError } from '../model/errors.js';
import type { RunTraits } from '../model/commands.js';
import type { ResolvedBatch } from './batches.js';
import { clock, type TimedBatch } from './clock.js';
import { drive } from './drive.js';
import { checkOptions, type SimulateOptions, type Simulation } from './options.js';
import { buildReport, type Report } from './report.js';
import { RASTERIZATION_KEYS, Retimer } from './retime.js';
import { clampRound } from './stages/clampRound.js';
import { coverage } from './stages/coverage.js';
import { fragmentGen } from './stages/fragmentGen.js';
import { resolve } from './stages/resolve.js';
import { vertex } from './stages/vertex.js';
import type { Timing } from './stats/timing.js';
import { Witness } from './witness.js';
import { withOverrides } from '../driver/overrides.js';
import type { TimerOptions } from './timing/timer.js';

/** What times a run: the last operator of its pipe. */
export interface Timekeeper {
  /** Whether it models the memory system itself, so that the resolve stage need not. */
  readonly modelsMemory: boolean;
  operator(run: RunTraits): OperatorFunction<ResolvedBatch, unknown>;
  /** One for each architecture. None if no batch came. */
  timings(): Timing[] | Promise<Timing[]>;
}

/** The one path of every run. The architectures must all rasterize as the first does. */
export async function simulateWith(
  workload: Workload,
  archs: readonly Architecture[],
  options: SimulateOptions,
  timekeeper: Timekeeper,
): Promise<Simulation[]> {
  checkOptions(workload, options);
  const { stages = {}, units } = options;
  const arch = timekeeper.modelsMemory ? withoutMemory(archs[0]) : archs[0];
  const surveyed = await survey(withOverrides(workload, { only: options.only }), options.framebuffer);
  const witness = new Witness(arch, surveyed, options);

  const pipeline = pipe(
    stages.vertex ?? vertex(arch),
    stages.clampRound ?? clampRound(arch),
    stages.fragmentGen ?? fragmentGen(arch, { defers: options.stages === undefined }),
    stages.coverage ?? coverage(arch),
    stages.resolve ?? resolve(arch),
    tap((batch) => witness.see(batch)),
    timekeeper.operator(surveyed.run),
  );

  const findings = witness.findings(workload, await drive(workload, arch, surveyed, pipeline, options));
  const timed = await timekeeper.timings();
  const timings = timed.length > 0 ? timed : new Retimer(archs, { units }).timings();
  return timings.map((timing, i) => ({
    report: buildReport(archs[i], timing, findings),
    image: (target) => witness.image(target),
  }));
}

/** Runs a workload on an architecture. Rejects with an `InputError` if either is at fault. */
export async function simulate(workload: Workload, options: SimulateOptions = {}): Promise<Simulation> {
  const arch = architecture(options.arch);
  let last: TimedBatch | undefined;
  const [simulation] = await simulateWith(workload, [arch], options, {
    modelsMemory: false,
    operator: () =>
      pipe(
        options.stages?.clock ?? clock(arch, { units: options.units, countsFifos: options.countsFifos }),
        tap((batch) => (last = batch)),
      ),
    timings: () => (last ? [last.timing()] : []),
  });
  return simulation;
}

/**
 * Rasterizes a workload once and times it on several architectures, which must all have the same `rasterizationKey`.
 * Each report equals the one that `simulate` gives for that architecture.
 */
export async function simulateEach(
  workload: Workload,
  given: readonly Architecture[],
  options: Omit<SimulateOptions, 'arch' | 'stages'> & Pick<TimerOptions, 'listsCalls'> = {},
): Promise<Report[]> {
  if (given.length === 0) return [];
  const archs = given.map((arch) => architecture(arch));
  const differing = RASTERIZATION_KEYS.find((key) =>
    archs.some((arch) => valueOf(arch, key) !== valueOf(archs[0], key)),
  );
  if (differing) throw new InputError(`architectures that differ in ${differing} cannot share a rasterization.`);
  let retimer!: Retimer;
  const simulations = await simulateWith(workload, archs, options, {
    modelsMemory: true,
    operator: ({ hasShaders }) => {
      const { countsFifos, listsCalls, units } = options;
      retimer = new Retimer(archs, { hasShaders, countsFifos, listsCalls, units });
      return tap((batch) => retimer.add(batch));
    },
    timings: () => retimer.timings(),
  });
  return simulations.map(({ report }) => report);
}

/** The same picture and the same stamps, for a run whose memory system is modelled elsewhere or not at all. */
export function withoutMemory(arch: Architecture): Architecture {
  return { ...arch, memory: { ...arch.memory, ideal: true }, resolve: { ...arch.resolve, hazards: false } };
}
