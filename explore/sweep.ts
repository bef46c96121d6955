/** What `rastersim sweep` does. */
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { Plan, type PinnedStudy } from './plan.js';
import { WorkerPool } from './pool.js';
import { inputDifference, SweepFolder } from './saved/folder.js';
import { withLock } from './saved/lock.js';
import { ResultStore } from './saved/store.js';
import { WHOLE } from './schedule.js';
import { checkSbatchOptions, sweepOnSlurm } from './slurm/sweep.js';
import type { Study } from './study.js';
import { Sweeper } from './sweeper.js';
import { InputError } from '../model/errors.js';
import { counted, grouped } from '../model/format.js';
import { survey } from '../driver/survey.js';
import { packageFile } from '../host/packageFiles.js';
import { Progress } from '../cli/progress.js';
import { exitOnSignals, printable, printStatus, warn } from '../cli/terminal.js';
import { openWorkloadFile } from '../host/workloadFile.js';
import { modelDigest, WORKER_FILE, workloadDigest, workloadIn } from './digests.js';
import { loadStudy } from './loadStudy.js';
import type { SweepFlags } from '../cli/exploreOptions.js';
import { NothingValid, writeResults } from './writeResults.js';

const DEFAULT_RETRIES = 2;

const status = (message: string): void => printStatus(`${printable(message)}\n`);

function pin(study: Study, home = '.'): PinnedStudy {
  return {
    study,
    model: modelDigest(),
    digests: study.workloads.map((name) => workloadDigest(workloadIn(home, name))),
  };
}

/** Faults in the workloads show here, before anything is written or submitted. */
async function newStudy(workloads: readonly string[], flags: SweepFlags): Promise<PinnedStudy> {
  const pinned = pin(await loadStudy(workloads, flags));
  for (const name of pinned.study.workloads) await survey(await openWorkloadFile(name), pinned.study.framebuffer);
  return pinned;
}

/** The folder that a saved study's files are named from: this one, or the one where the sweep began. */
function homeOf(folder: SweepFolder, pinned: PinnedStudy): string {
  const { study } = pinned;
  const lacking = (home: string): string | undefined =>
    study.workloads.find((name) => !name.startsWith('gen:') && !existsSync(workloadIn(home, name)));
  const began = folder.homes();
  const homes = ['.', ...began].filter((home) => lacking(home) === undefined);
  if (homes.length === 0) {
    const where = began.at(-1) ?? 'the folder where its command was given';
    throw new InputError(
      `${folder.path}: this sweep began in ${where}, and its workload ${lacking(began.at(-1) ?? '.')} is named from there. ` +
        'Resume it from a folder where that name leads to the file.',
    );
  }
  const home = homes.find((each) => !inputDifference(pinned, pin(study, each)));
  if (home !== undefined) return home;
  const changedInput = inputDifference(pinned, pin(study, homes.at(-1)));
  throw new InputError(`${folder.path}: ${changedInput} has changed since this sweep began. Run its command again.`);
}

function checkFlags({ strategy }: Study, { slurm, sbatch, tasks, retries, shard }: SweepFlags): void {
  if (!slurm && (sbatch ?? tasks ?? retries) !== undefined) {
    throw new InputError('--sbatch, --tasks and --retries need --slurm.');
  }
  checkSbatchOptions(sbatch ?? []);
  if (strategy.kind === 'search' && (shard?.count ?? tasks ?? 1) > 1) {
    throw new InputError('a search cannot be split, as each round needs the last. Use --jobs, or --random instead.');
  }
}

async function runHere(plan: Plan, store: ResultStore, home: string, { jobs, shard }: SweepFlags): Promise<void> {
  const pool = new WorkerPool(WORKER_FILE, plan.pinned.model, jobs ?? availableParallelism(), home);
  const progress = new Progress('rows');
  const sweeper = new Sweeper(plan, store, pool, ({ total, simulated, skipped, reused }) =>
    progress.update(simulated + skipped, Math.max(total - reused, simulated + skipped)),
  );
  try {
    await sweeper.run(shard);
  } finally {
    progress.clear();
    await pool.close();
  }
  const { simulated, reused } = sweeper.tally;
  status(`Simulated ${counted(simulated, 'row')}; ${grouped(reused)} already saved.`);
}

async function runOnSlurm(
  plan: Plan,
  folder: SweepFolder,
  store: ResultStore,
  home: string,
  flags: SweepFlags,
): Promise<void> {
  const progress = new Progress('rows');
  const rows = plan.designCount * plan.cases.length;
  // The store may also hold rows of other studies, so this can be too low. It only shapes the bar.
  const toDo = rows > store.count ? rows - store.count : rows;
  await sweepOnSlurm(plan, folder, store, {
    program: [process.execPath, packageFile('dist', 'bin', 'rastersim.cjs')],
    sbatch: [...(flags.jobs ? [`--cpus-per-task=${flags.jobs}`] : []), ...(flags.sbatch ?? [])],
    home: resolve(home),
    tasks: flags.tasks,
    retries: flags.retries ?? DEFAULT_RETRIES,
    onStatus(message) {
      progress.clear();
      status(message);
    },
    onProgress: (saved) => progress.update(saved, Math.max(toDo, saved)),
  }).finally(() => progress.clear());
}

export async function sweep(workloads: readonly string[], flags: SweepFlags): Promise<void> {
  const { shard } = flags;
  const folder = new SweepFolder(flags.out);
  if (flags.resume && workloads.length > 0)
    throw new InputError('--resume takes the workloads from the folder. Name none.');
  const pinned = flags.resume ? folder.require() : await newStudy(workloads, flags);
  const home = flags.resume ? homeOf(folder, pinned) : '.';
  checkFlags(pinned.study, flags);
  const plan = new Plan(pinned);

  exitOnSignals();
  const earlier = flags.resume ? pinned : folder.claim(pinned, flags.replace === true);
  if (!flags.resume) folder.rememberHome();
  const changedInput = earlier && inputDifference(pinned, earlier);
  if (changedInput) warn(`${changedInput} has changed, so its rows in ${folder.path} are run again and replaced.`);

  const { index, count } = shard ?? WHOLE;
  const lock = join(folder.saved, shard ? `${index}-of-${count}.lock` : 'sweep.lock');
  const onWait = (holder: string): void => status(`Waiting for ${holder}, which is at work in ${folder.path}.`);
  await withLock(lock, onWait, async () => {
    const store = new ResultStore(folder.saved);
    try {
      await (flags.slurm ? runOnSlurm(plan, folder, store, home, flags) : runHere(plan, store, home, flags));
      if (shard) status(`Shard ${index}/${count} is saved. When all are, \`rastersim merge\` writes the results.`);
      else await writeResults(plan, store, folder);
    } catch (error) {
      const cameToNothing = error instanceof NothingValid || (store.count === 0 && !flags.slurm && !shard);
      if (cameToNothing && !earlier && !flags.replace) folder.disown();
      throw error;
    } finally {
      store.close();
    }
  });
}
