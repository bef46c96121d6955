/**
 * Runs a study as Slurm job arrays, a shard to a task.
 *
 * It keeps no state of its own. The store says which shards are finished, and the queue says what is still running,
 * under a job name that comes from the folder and the study. So the process that waits can be killed at any moment, and
 * the next one takes over.
 */
import { createHash } from 'node:crypto';
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../model/errors.js';
import { counted } from '../../model/format.js';
import { quoted, shellWords } from '../commandLine.js';
import { TASK_ARCHS } from '../evaluate.js';
import type { Plan } from '../plan.js';
import { unfinishedShards } from '../results.js';
import { onDisk } from '../saved/diskError.js';
import type { SweepFolder } from '../saved/folder.js';
import type { ResultStore } from '../saved/store.js';
import { activeTasks, arrayLimit, submit } from './client.js';

export interface SlurmOptions {
  /** The words that start rastersim on a compute node. */
  readonly program: readonly string[];
  /** Passed to sbatch as they are. */
  readonly sbatch: readonly string[];
  readonly tasks?: number;
  /** How many times unfinished tasks are submitted again. */
  readonly retries: number;
  readonly onStatus: (message: string) => void;
  /** Hears how many rows have been saved since the start. */
  readonly onProgress: (rows: number) => void;
}

const DEFAULT_MAX_TASKS = 100;
const FIRST_POLL_MS = 500;
const LONGEST_POLL_MS = 30_000;
/** A busy controller times out now and then. */
const MAX_FAILED_POLLS = 5;
const RESERVED_OPTION = /^(-[aJWM]|--(array|job-name|wait|wrap|clusters?|test-only)(=|\s|$))/;

export function checkSbatchOptions(options: readonly string[]): void {
  for (const option of options) {
    if (RESERVED_OPTION.test(option)) {
      throw new InputError(`--sbatch ${option}: the sweep names, submits and follows its arrays itself. Leave it out.`);
    }
    if (!/^(-[^-\s]|--[^=\s]+(=|$))/.test(option) || /\s--\w/.test(option)) {
      throw new InputError(`--sbatch ${option}: give one sbatch option each time, such as --sbatch=--partition=short.`);
    }
  }
}

/** Its arguments are shards, and each task of the array takes the one at its index. */
function taskScript(folder: SweepFolder, program: readonly string[]): string {
  return `#!/bin/sh
set -e
shift "$SLURM_ARRAY_TASK_ID"
cd ${quoted(process.cwd())}
exec ${shellWords([...program, 'sweep', '--resume', '--out', resolve(folder.path)])} \\
  --shard "$1" --jobs "\${SLURM_CPUS_PER_TASK:-1}"
`;
}

/** In an sbatch file name `%` starts a pattern, and a backslash turns patterns off. */
function logPattern(logs: string): string {
  if (logs.includes('\\')) return join(logs.replaceAll('\\', '\\\\'), 'tasks.log');
  return join(logs.replaceAll('%', '%%'), '%A_%a.log');
}

function taskCount(plan: Plan, asked: number | undefined): number {
  if (plan.study.strategy.kind === 'search') return 1;
  const rows = plan.designCount * plan.cases.length;
  return Math.min(rows, asked ?? Math.min(DEFAULT_MAX_TASKS, Math.ceil((4 * rows) / TASK_ARCHS)));
}

async function waitForQueue(name: string, onPoll: () => void): Promise<void> {
  const startedAt = Date.now();
  for (let failures = 0; ;) {
    await sleep(Math.min(LONGEST_POLL_MS, FIRST_POLL_MS + (Date.now() - startedAt) / 20));
    try {
      if ((await activeTasks(name)) === 0) return;
      failures = 0;
    } catch (error) {
      if (++failures === MAX_FAILED_POLLS) throw error;
    }
    onPoll();
  }
}

/** When this resolves, every row is in the store. The folder must be claimed, and shared with the compute nodes. */
export async function sweepOnSlurm(
  plan: Plan,
  folder: SweepFolder,
  store: ResultStore,
  { program, sbatch, tasks, retries, onStatus, onProgress }: SlurmOptions,
): Promise<void> {
  const identity = JSON.stringify([realpathSync(folder.path), plan.pinned]);
  const name = `rastersim-${createHash('sha256').update(identity).digest('hex').slice(0, 12)}`;
  const logs = resolve(folder.path, 'slurm');
  const script = join(logs, 'task.sh');
  const count = taskCount(plan, tasks);
  const savedAtStart = store.count;
  const wait = (): Promise<void> => {
    onStatus(`Waiting. The tasks go on if you stop this; \`scancel --name=${name}\` ends them.`);
    return waitForQueue(name, () => {
      store.refresh();
      onProgress(store.count - savedAtStart);
    });
  };

  const earlier = await activeTasks(name);
  if (earlier > 0) {
    onStatus(`Slurm still has ${counted(earlier, 'task')} of this sweep.`);
    await wait();
  }
  for (let attempt = 0; ; attempt++) {
    store.refresh();
    const shards = (await unfinishedShards(plan, store, count)).map((index) => `${index}/${count}`);
    if (shards.length === 0) return;
    if (attempt > retries) {
      throw new InputError(
        `--slurm: ${counted(shards.length, 'task')} did not finish in ${counted(attempt, 'attempt')}. ` +
          `See the logs in ${logs}. The same command carries on from what is saved.`,
      );
    }
    const limit = await arrayLimit();
    onDisk(logs, () => {
      mkdirSync(logs, { recursive: true });
      writeFileSync(script, taskScript(folder, program));
    });
    for (let first = 0; first < shards.length; first += limit) {
      const part = shards.slice(first, first + limit);
      const job = await submit([
        ...[`--output=${logPattern(logs)}`, '--open-mode=append', ...sbatch],
        ...[`--job-name=${name}`, `--array=0-${part.length - 1}`, script, ...part],
      ]);
      onStatus(`${attempt === 0 ? 'Submitted' : 'Resubmitted'} ${counted(part.length, 'task')} as job ${job}.`);
    }
    await wait();
  }
}
