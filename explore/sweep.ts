/** Runs a study into a folder, here or on a cluster. */
import { existsSync } from 'node:fs';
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
import { openWorkloadFile } from '../host/workloadFile.js';
import { modelDigest, workloadDigest, workloadIn } from './digests.js';
import { loadStudy } from './loadStudy.js';
import { checkCounts, isShard } from './checkOptions.js';
import type { SweepOptions } from './options.js';
import { NothingValid, writeResults, type SweepResults } from './writeResults.js';

const DEFAULT_RETRIES = 2;

function pin(study: Study, home = '.'): PinnedStudy {
  return {
    study,
    model: modelDigest(),
    digests: study.workloads.map((name) => workloadDigest(workloadIn(home, name))),
  };
}

/** Faults in the workloads show here, before anything is written or submitted. */
async function newStudy(options: SweepOptions): Promise<PinnedStudy> {
  const pinned = pin(await loadStudy(options));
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

function checkOptions({ strategy }: Study, { slurm, sbatch, tasks, retries, shard }: SweepOptions): void {
  if (!slurm && (sbatch ?? tasks ?? retries) !== undefined) {
    throw new InputError('--sbatch, --tasks and --retries need --slurm.');
  }
  if (shard && (slurm || !isShard(shard)))
    throw new InputError('shard must be an index from 1 to its count, without slurm.');
  checkSbatchOptions(sbatch ?? []);
  if (strategy.kind === 'search' && (shard?.count ?? tasks ?? 1) > 1) {
    throw new InputError('a search cannot be split, as each round needs the last. Use --jobs, or --random instead.');
  }
}

async function runHere(
  plan: Plan,
  store: ResultStore,
  home: string,
  { jobs, shard, onStatus, onProgress }: SweepOptions,
): Promise<void> {
  const pool = new WorkerPool(plan.pinned.model, jobs, home);
  const sweeper = new Sweeper(plan, store, pool, ({ total, simulated, skipped, reused }) =>
    onProgress?.(simulated + skipped, Math.max(total - reused, simulated + skipped), 'rows'),
  );
  try {
    await sweeper.run(shard);
  } finally {
    await pool.close();
  }
  const { simulated, reused } = sweeper.tally;
  onStatus?.(`Simulated ${counted(simulated, 'row')}; ${grouped(reused)} already saved.`);
}

async function runOnSlurm(
  plan: Plan,
  folder: SweepFolder,
  store: ResultStore,
  home: string,
  options: SweepOptions,
): Promise<void> {
  const rows = plan.designCount * plan.cases.length;
  // The store may also hold rows of other studies, so this can be too low. It only shapes the bar.
  const toDo = rows > store.count ? rows - store.count : rows;
  await sweepOnSlurm(plan, folder, store, {
    program: [process.execPath, packageFile('dist', 'bin', 'rastersim.cjs')],
    sbatch: [...(options.jobs ? [`--cpus-per-task=${options.jobs}`] : []), ...(options.sbatch ?? [])],
    home: resolve(home),
    tasks: options.tasks,
    retries: options.retries ?? DEFAULT_RETRIES,
    onStatus: (message) => options.onStatus?.(message),
    onProgress: (saved) => options.onProgress?.(saved, Math.max(toDo, saved), 'rows'),
  });
}

/** Runs the rows that are not saved yet, and writes the results. A shard has none of its own: `merge` writes them. */
export async function sweep(options: SweepOptions): Promise<SweepResults | undefined> {
  const { shard, workloads = [], onStatus, onWarning } = options;
  checkCounts(options);
  const folder = new SweepFolder(options.out);
  if (options.resume && workloads.length > 0)
    throw new InputError('--resume takes the workloads from the folder. Name none.');
  const pinned = options.resume ? folder.require() : await newStudy(options);
  const home = options.resume ? homeOf(folder, pinned) : '.';
  checkOptions(pinned.study, options);
  const plan = new Plan(pinned);

  options.onClaim?.();
  const earlier = options.resume ? pinned : folder.claim(pinned, options.replace === true);
  if (!options.resume) folder.rememberHome();
  const changedInput = earlier && inputDifference(pinned, earlier);
  if (changedInput)
    onWarning?.(`${changedInput} has changed, so its rows in ${folder.path} are run again and replaced.`);

  const { index, count } = shard ?? WHOLE;
  const lock = join(folder.saved, shard ? `${index}-of-${count}.lock` : 'sweep.lock');
  const onWait = (holder: string): void => onStatus?.(`Waiting for ${holder}, which is at work in ${folder.path}.`);
  return withLock(lock, onWait, async () => {
    const store = new ResultStore(folder.saved);
    try {
      await (options.slurm ? runOnSlurm(plan, folder, store, home, options) : runHere(plan, store, home, options));
      if (!shard) return await writeResults(plan, store, folder);
      onStatus?.(`Shard ${index}/${count} is saved. When all are, \`rastersim merge\` writes the results.`);
      return undefined;
    } catch (error) {
      const cameToNothing = error instanceof NothingValid || (store.count === 0 && !options.slurm && !shard);
      if (cameToNothing && !earlier && !options.replace) folder.disown();
      throw error;
    } finally {
      store.close();
    }
  });
}
