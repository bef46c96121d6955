/** The unit of work of sweeps and advice: one workload on some architectures. */
import type { Architecture } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import { InputError } from '../model/errors.js';
import type { Surface } from '../model/surface.js';
import { TileLayout } from '../pipeline/memory/tileLayout.js';
import { rasterizationKey } from '../pipeline/retime.js';
import { simulateEach } from '../traces/simulate.js';
import type { Workload } from '../traces/workload.js';
import { measuresOf, type Outcome } from './outcome.js';
import { withOverrides, type Overrides } from './overrides.js';

/** Everything about a run but the hardware. */
export interface RunSpec {
  /** A file's name or a `gen:` spec. */
  readonly workload: string;
  /** The digest of the workload's content. A file that no longer has it must not be run. */
  readonly digest: string;
  readonly framebuffer: Partial<Surface>;
  readonly overrides: Overrides;
  readonly coverageError: boolean;
}

export interface Task {
  readonly run: RunSpec;
  /** Not yet checked. */
  readonly archs: readonly Architecture[];
}

/** Runs tasks, here or elsewhere. */
export interface Evaluator {
  /** How many it can run at once. */
  readonly jobs: number;
  /** The outcome for each architecture, in order. */
  evaluate(task: Task): Promise<Outcome[]>;
}

/** The most architectures worth putting in one task. By then the shared rasterization is a small part of the time. */
export const TASK_ARCHS = 64;

/** What the retimers that share one rasterization may hold between them. */
const GROUP_BYTES = 2 ** 27;

/** Roughly what a retimer holds. Throws an `InputError` if the cache cannot take this framebuffer's tiles. */
function retimerBytes(arch: Architecture, surface: Surface): number {
  const stamps = (surface.width * surface.height) / (arch.fragmentGen.stampWidth * arch.fragmentGen.stampHeight);
  const queues = [arch.vertex, arch.clampRound, arch.fragmentGen, arch.coverage, arch.cache];
  const credits = queues.reduce((sum, { latency, fifoDepth }) => sum + latency + fifoDepth, arch.memory.maxOutstanding);
  const layout = arch.memory.ideal ? undefined : new TileLayout(arch, surface);
  const tiles = layout ? layout.columns * layout.rows : 0;
  const lines = layout ? layout.sets * layout.ways : 0;
  return 2 ** 20 + 4 * stamps + 10 * tiles + arch.rasterUnits * (17 * lines + 32 * credits);
}

interface Group {
  readonly indexes: number[];
  bytes: number;
}

/** Does a task in this thread, with one rasterization for architectures that can share one. */
export async function evaluate(workload: Workload, surface: Surface, { run, archs }: Task): Promise<Outcome[]> {
  const outcomes = new Array<Outcome>(archs.length);
  const groups: Group[] = [];
  const openGroups = new Map<string, Group>();
  archs.forEach((arch, index) => {
    try {
      const bytes = retimerBytes(architecture(arch), surface);
      const key = rasterizationKey(arch);
      let group = openGroups.get(key);
      if (!group || group.bytes + bytes > GROUP_BYTES) groups.push((group = { indexes: [], bytes: 0 }));
      openGroups.set(key, group);
      group.indexes.push(index);
      group.bytes += bytes;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes[index] = { problem: error.message };
    }
  });

  const options = { framebuffer: surface, coverageError: run.coverageError };
  for (const { indexes } of groups) {
    const members = indexes.map((index) => archs[index]);
    const reports = await simulateEach(withOverrides(workload, run.overrides), members, options);
    indexes.forEach((index, member) => (outcomes[index] = measuresOf(reports[member])));
  }
  return outcomes;
}
