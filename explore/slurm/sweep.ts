/**
 * Runs a study as Slurm job arrays, a shard to a task.
 *
 * It keeps no state of its own. The store says which shards are finished, and the queue says what is still running,
 * under a job name that comes from the folder and the study. So the process that waits can be killed at any moment, and
 * the next one takes over.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync, writeFileSync } from 'node:fs';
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
import { SlurmClient, SlurmError } from './client.js';

export interface SlurmOptions {
  /** The words that start rastersim on a compute node. */
  readonly program: readonly string[];
  /** The folder that the workloads are named from. */
  readonly home: string;
  /** Passed to sbatch as they are. */
  readonly sbatch: readonly string[];
  readonly tasks?: number;
  /** How many times unfinished tasks are submitted again. */
  readonly retries: number;
  readonly onStatus: (message: string) => void;
  /** Hears how many rows have been saved since the start. */
  readonly onProgress: (rows: number) => void;
  /** Stands in for the passing of time, which here is measured in minutes. */
  readonly clock?: { now(): number; sleep(ms: number): Promise<unknown> };
}

const DEFAULT_MAX_TASKS = 100;
const FIRST_POLL_MS = 500;
const LONGEST_POLL_MS = 30_000;
/** NFS may keep what it knows of a folder for 60 s, so results can show that long after their task has ended. */
const NFS_DELAY_MS = 70_000;
/** On top of the time that a failover takes: the backup has to load the state, and clients to find it. */
const RECOVERY_MS = 180_000;
const FAILED_STATE = /^(FAILED|CANCELLED|TIMEOUT|OUT_OF_MEMORY|NODE_FAIL|BOOT_FAIL|PREEMPTED|DEADLINE)/;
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
function taskScript(folder: SweepFolder, { program, home }: SlurmOptions): string {
  return `#!/bin/sh
set -e
shift "$SLURM_ARRAY_TASK_ID"
cd ${quoted(home)}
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

/** When this resolves, every row is in the store. The folder must be claimed, and shared with the compute nodes. */
export function sweepOnSlurm(
  plan: Plan,
  folder: SweepFolder,
  store: ResultStore,
  options: SlurmOptions,
): Promise<void> {
  return new SlurmSweep(plan, folder, store, options).run();
}

class SlurmSweep {
  private readonly slurm: SlurmClient;
  private readonly clock: NonNullable<SlurmOptions['clock']>;
  private readonly logs: string;
  private readonly savedAtStart: number;
  /** The shards that the study is cut into. They become fewer if the cluster will not take so many. */
  private count: number;
  /** The jobs that have been submitted or seen in the queue since results were last waited for. */
  private readonly jobs = new Set<string>();
  /** Of their tasks, those that have never been seen to start. */
  private readonly unstarted = new Set<string>();
  private isFirstLook = true;
  /** How long submissions have been put off, since the last that went through. */
  private readonly submitOutage = { ms: 0 };

  constructor(
    private readonly plan: Plan,
    private readonly folder: SweepFolder,
    private readonly store: ResultStore,
    private readonly options: SlurmOptions,
  ) {
    const identity = JSON.stringify([realpathSync(folder.path), plan.pinned]);
    this.slurm = new SlurmClient(`rastersim-${createHash('sha256').update(identity).digest('hex').slice(0, 12)}`);
    this.clock = options.clock ?? { now: Date.now, sleep };
    this.logs = resolve(folder.path, 'slurm');
    this.savedAtStart = store.count;
    this.count = taskCount(plan, options.tasks);
  }

  async run(): Promise<void> {
    for (let attempt = 0; ;) {
      await this.waitForQueue();
      const shards = await this.waitForResults();
      if (shards.length === 0) return;
      if (attempt > this.options.retries) {
        throw new InputError(
          `--slurm: ${counted(shards.length, 'task')} did not finish in ${counted(attempt, 'attempt')}. ` +
            `See the logs in ${this.logs}. The same command carries on from what is saved.`,
        );
      }
      if (await this.submit(shards, attempt)) attempt++;
    }
  }

  /** Says whether that was an attempt: whether Slurm took all the tasks. If not, the queue tells what it did take. */
  private async submit(shards: readonly string[], attempt: number): Promise<boolean> {
    const { logs, slurm, options } = this;
    const limit = await this.patiently(() => slurm.arrayLimit());
    const script = join(logs, 'task.sh');
    onDisk(logs, () => {
      mkdirSync(logs, { recursive: true });
      writeFileSync(script, taskScript(this.folder, options));
    });
    const sbatch = [`--output=${logPattern(logs)}`, '--open-mode=append', ...options.sbatch];
    for (let first = 0; first < shards.length; first += limit) {
      const part = shards.slice(first, first + limit);
      try {
        const job = await slurm.submit(sbatch, part.length, [script, ...part]);
        this.jobs.add(job);
        this.submitOutage.ms = 0;
        options.onStatus(
          `${attempt === 0 ? 'Submitted' : 'Resubmitted'} ${counted(part.length, 'task')} as job ${job}.`,
        );
      } catch (error) {
        if (error instanceof SlurmError && error.isSubmitLimit) this.useFewerTasks(error);
        else await this.sitOut(error, false, this.submitOutage);
        return false;
      }
    }
    return true;
  }

  private useFewerTasks(refusal: SlurmError): void {
    if (this.count === 1) {
      throw new InputError(
        `${refusal.message.replace(/ See that .*/, '')} That is even with --tasks 1, so wait until fewer of your other jobs are queued.`,
      );
    }
    this.count = Math.ceil(this.count / 2);
    this.options.onStatus(`Each task counts against MaxSubmitJobs, so going on as with --tasks ${this.count}.`);
  }

  private async waitForQueue(): Promise<void> {
    const { slurm, options } = this;
    const startedAt = this.clock.now();
    for (let polls = 0; ; polls++) {
      const hasSubmitted = this.jobs.size > 0;
      const active = await this.patiently(() => slurm.activeTasks(), hasSubmitted);
      if (active.length === 0) return;
      for (const { id, job, state } of active) {
        this.jobs.add(job);
        this.unstarted[state === 'PENDING' ? 'add' : 'delete'](id);
      }
      if (!hasSubmitted) options.onStatus(`Slurm still has ${counted(active.length, 'task')} of this sweep.`);
      if (polls === 0) {
        options.onStatus(
          `Waiting. The tasks go on if you stop this; \`${shellWords(slurm.cancelCommand)}\` ends them.`,
        );
      }
      await this.pause(startedAt);
      this.refresh();
    }
  }

  /** Returns the shards that are not finished, once each is known to have failed or its results have had time to show. */
  private async waitForResults(): Promise<string[]> {
    let shards = await this.unfinished();
    // Tasks may also have ended just before this process began.
    const isTakingOver = this.isFirstLook && this.jobs.size === 0 && existsSync(this.logs);
    this.isFirstLook = false;
    if (shards.length === 0 || (this.jobs.size === 0 && !isTakingOver)) return shards;
    const listed = await this.patiently(() => this.slurm.allTasks(), !isTakingOver);
    const ended = listed.filter(({ job }) => isTakingOver || this.jobs.has(job));
    const failed = ended.filter(({ state }) => FAILED_STATE.test(state));
    const mayBeLate = !isTakingOver || ended.length > failed.length;
    // A task that is cancelled before it starts leaves no record beside those of the others.
    for (const { id } of ended) this.unstarted.delete(id);
    const failures = failed.length + (ended.length > 0 ? this.unstarted.size : 0);
    this.jobs.clear();
    this.unstarted.clear();
    const startedAt = this.clock.now();
    for (let polls = 0; mayBeLate && shards.length > failures && this.clock.now() < startedAt + NFS_DELAY_MS; polls++) {
      if (polls === 1)
        this.options.onStatus(
          `The queue is empty. Waiting up to ${NFS_DELAY_MS / 1000} s for results to show in the folder.`,
        );
      await this.pause(startedAt);
      shards = await this.unfinished();
    }
    return shards;
  }

  private async unfinished(): Promise<string[]> {
    this.refresh();
    return (await unfinishedShards(this.plan, this.store, this.count)).map((index) => `${index}/${this.count}`);
  }

  private refresh(): void {
    this.store.refresh();
    this.options.onProgress(this.store.count - this.savedAtStart);
  }

  /** Polls grow further apart as a wait goes on. */
  private pause(since: number): Promise<unknown> {
    return this.clock.sleep(Math.min(LONGEST_POLL_MS, FIRST_POLL_MS + (this.clock.now() - since) / 20));
  }

  /** Asks until the controller answers. With jobs to lose sight of, any failure is taken for an outage. */
  private async patiently<T>(ask: () => Promise<T>, hasJobs = false): Promise<T> {
    for (const outage = { ms: 0 }; ;) {
      try {
        return await ask();
      } catch (error) {
        await this.sitOut(error, hasJobs, outage);
      }
    }
  }

  /** Pauses if a failure may be an outage that has not yet lasted longer than a failover, and otherwise throws it. */
  private async sitOut(error: unknown, hasJobs: boolean, outage: { ms: number }): Promise<void> {
    if (!(error instanceof SlurmError) || !(error.isOutage || hasJobs)) throw error;
    const patienceMs = 1000 * this.slurm.failoverSeconds + RECOVERY_MS;
    if (outage.ms > patienceMs)
      throw new InputError(`${error.message} The same command carries on from what is saved.`);
    if (outage.ms === 0) {
      this.options.onStatus(
        `Slurm does not answer. Trying for up to ${patienceMs / 1000} s, in case it is failing over.`,
      );
    }
    const before = this.clock.now();
    await this.pause(before - outage.ms);
    outage.ms += this.clock.now() - before;
  }
}
