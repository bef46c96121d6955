/** The unit of work of sweeps and advice: one workload on some architectures. */
import type { Architecture } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import { InputError } from '../model/errors.js';
import type { Surface } from '../model/surface.js';
import { TileLayout } from '../pipeline/memory/tileLayout.js';
import { memoryKey, rasterizationKey, tapeKey } from '../pipeline/retime.js';
import { simulateEach } from '../pipeline/simulate.js';
import type { Workload } from '../driver/workload.js';
import { measuresOf, type Outcome } from './outcome.js';
import { withOverrides, type Overrides } from '../driver/overrides.js';
import { plainTarget } from '../model/target.js';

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

/** The architectures in an ordinary task. By then the shared rasterization is a small part of the time. */
export const TASK_ARCHS = 64;

/** What timing holds whatever the architecture: for each design, for each `tapeKey` and for each `memoryKey`. */
const DESIGN_BYTES = 0.15 * 2 ** 20;
const BEAT_SAMPLE_BYTES = 2 ** 20;
const ACCESS_LIST_BYTES = 2 ** 19;

/**
 * Roughly what a design adds to those whose keys are `met`. Throws an `InputError` if the cache cannot take this
 * framebuffer's tiles.
 */
function retimerBytes(arch: Architecture, surface: Surface, met: Set<string>): number {
  const queues = [arch.vertex, arch.clampRound, arch.fragmentGen, arch.coverage, arch.cache];
  const credits = queues.reduce((sum, { latency, fifoDepth }) => sum + latency + fifoDepth, arch.memory.maxOutstanding);
  const once = (key: string, bytes: () => number): number => {
    const added = met.has(key) ? 0 : bytes();
    met.add(key);
    return added;
  };
  const shared =
    once(rasterizationKey(arch) + memoryKey(arch), () => memoryBytes(arch, surface)) +
    once(tapeKey(arch), () => BEAT_SAMPLE_BYTES);
  return DESIGN_BYTES + arch.rasterUnits * 32 * credits + shared;
}

function memoryBytes(arch: Architecture, surface: Surface): number {
  const stamps = (surface.width * surface.height) / (arch.fragmentGen.stampWidth * arch.fragmentGen.stampHeight);
  if (arch.memory.ideal) return 4 * stamps;
  const { columns, rows, sets, ways } = new TileLayout(arch, plainTarget(surface));
  return ACCESS_LIST_BYTES + 4 * stamps + 10 * columns * rows + arch.rasterUnits * 17 * sets * ways;
}

interface Member {
  readonly arch: Architecture;
  readonly index: number;
  readonly bytes: number;
}

/** As few parts as keep each to about `limitBytes`, and as even as they can be. */
function split(members: readonly Member[], limitBytes: number): Member[][] {
  const total = members.reduce((sum, { bytes }) => sum + bytes, 0);
  const share = total / Math.ceil(total / limitBytes);
  const parts: Member[][] = [];
  let before = 0;
  for (const member of members) {
    (parts[Math.floor(before / share)] ??= []).push(member);
    before += member.bytes;
  }
  return parts.filter(Boolean);
}

/**
 * Does a task in this thread. Architectures share a rasterization where they can, as long as their retimers together
 * take no more than about `limitBytes`.
 */
export async function evaluate(
  workload: Workload,
  surface: Surface,
  { run, archs }: Task,
  limitBytes: number,
): Promise<Outcome[]> {
  const outcomes = new Array<Outcome>(archs.length);
  const groups = new Map<string, Member[]>();
  const met = new Set<string>();
  archs.forEach((given, index) => {
    try {
      const arch = architecture(given);
      const bytes = retimerBytes(arch, surface, met);
      const key = rasterizationKey(arch);
      (groups.get(key) ?? groups.set(key, []).get(key)!).push({ arch, index, bytes });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes[index] = { problem: error.message };
    }
  });

  const options = {
    framebuffer: run.framebuffer,
    coverageError: run.coverageError,
    countsFifos: false,
    listsCalls: false,
  };
  for (const members of [...groups.values()].flatMap((group) => split(group, limitBytes))) {
    const together = members.map(({ arch }) => arch);
    const reports = await simulateEach(withOverrides(workload, run.overrides), together, options);
    members.forEach(({ index }, place) => (outcomes[index] = measuresOf(reports[place])));
  }
  return outcomes;
}
