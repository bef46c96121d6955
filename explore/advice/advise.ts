import { valueOf, type Architecture, type ArchitectureKey, type KeyValue } from '../../model/arch/architecture.js';
import { isPriced } from '../../model/arch/area.js';
import { architecture } from '../../model/arch/build.js';
import { InputError } from '../../model/errors.js';
import { NO_VERDICT } from '../../pipeline/stats/grounds.js';
import { changed, difference, entriesOf, nearestPreset } from '../changes.js';
import { hardwareOptions, runCommand } from '../commandLine.js';
import type { Evaluator, RunSpec } from '../evaluate.js';
import { isMeasured } from '../outcome.js';
import { checkCounts } from '../checkOptions.js';
import { modelDigest, workloadDigest } from '../digests.js';
import { architectureOf } from '../loadStudy.js';
import { framebufferOf, overridesOf, type ExploreOptions } from '../options.js';
import { WorkerPool } from '../pool.js';
import { Bench } from './bench.js';
import { combinedChanges, singleChanges, type Trial } from './speedUps.js';
import { TOLERANCE, trimmedDesign } from './trim.js';
import { areaUnits } from '../../model/format.js';

const ADVICE_VERSION = 1;
/** Single changes, combinations and trimming. */
const STEPS = 3;

/** A design that was simulated. Its cycles are measured; its area and energy come from the cost model. */
export interface Suggestion {
  readonly changes: readonly { readonly key: ArchitectureKey; readonly from: KeyValue; readonly to: KeyValue }[];
  readonly cycles: number;
  /** The present cycles over these. */
  readonly speedUp: number;
  readonly area: number;
  /** As a share of the present area; below 0 for a saving. Null where the cost model has no price for a change. */
  readonly addedArea: number | null;
  readonly energy: number;
  readonly bottleneck: string;
  readonly command: string;
}

export interface Advice {
  readonly version: number;
  readonly workload: string;
  readonly present: Suggestion;
  /** Changes to one key, fastest first. */
  readonly singles: readonly Suggestion[];
  /** Changes that help more together than apart, fastest first. */
  readonly combinations: readonly Suggestion[];
  /** The smallest design found whose cycles are at most `tolerance` above the present ones. */
  readonly trimmed: Suggestion;
  readonly tolerance: number;
  /** `mm²` or `relative units`. */
  readonly areaUnits: string;
  readonly designsSimulated: number;
  readonly caveats: readonly string[];
}

/**
 * Says what to change for a workload, which is a file's name or a `gen:` spec, by simulating each change. One that has no
 * verdict gets no suggestions either, since they would be for some other workload.
 */
export async function advise(workload: string, options: ExploreOptions = {}): Promise<Advice> {
  checkCounts(options);
  const { jobs, onProgress } = options;
  const design = await architectureOf(options);
  const run = {
    workload,
    digest: workloadDigest(workload),
    framebuffer: framebufferOf(options),
    overrides: overridesOf(options),
    coverageError: false,
  };
  const pool = new WorkerPool(modelDigest(), jobs);
  return adviceOn(design, run, pool, (done) => onProgress?.(done, STEPS, 'steps')).finally(() => pool.close());
}

async function adviceOn(
  arch: Architecture,
  run: RunSpec,
  evaluator: Evaluator,
  onProgress: (steps: number) => void,
): Promise<Advice> {
  let stepsDone = 0;
  const bench = new Bench(arch, run, evaluator, () => onProgress(stepsDone));
  const [present] = await bench.outcomesOf([{}]);
  if (!isMeasured(present)) throw new InputError(present.problem);
  const isGrounded = present.bottleneck !== NO_VERDICT;
  if (present.cycles === 0 && isGrounded)
    throw new InputError(`${run.workload}: it takes no cycles, so there is nothing to improve.`);

  const preset = nearestPreset(arch);
  const describe = ({ changes, measures: { cycles, area, energy, bottleneck } }: Trial): Suggestion => ({
    changes: entriesOf(changes).map(([key, to]) => ({ key, from: valueOf(arch, key), to })),
    cycles,
    speedUp: cycles === present.cycles ? 1 : present.cycles / cycles,
    area,
    addedArea: entriesOf(changes).every(([key]) => isPriced(key)) ? present.area && area / present.area - 1 : null,
    energy,
    bottleneck,
    command: runCommand(run) + hardwareOptions(preset, difference(architecture(preset), changed(arch, changes))),
  });

  const unchanged: Trial = { changes: {}, measures: present };
  const singles = isGrounded ? await singleChanges(bench, present) : [];
  stepsDone++;
  const combinations = isGrounded ? await combinedChanges(bench, present) : [];
  stepsDone++;
  const trimmed = isGrounded ? await trimmedDesign(bench, present) : unchanged;
  return {
    version: ADVICE_VERSION,
    workload: run.workload,
    present: describe(unchanged),
    singles: singles.map(describe),
    combinations: combinations.map(describe),
    trimmed: describe(trimmed),
    tolerance: TOLERANCE,
    areaUnits: areaUnits(arch),
    designsSimulated: bench.simulated,
    caveats: present.caveats ?? [],
  };
}
