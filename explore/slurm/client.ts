/** Slurm's own commands. They find the cluster as they do for the user, through the environment. */
import { execFile } from 'node:child_process';
import { userInfo } from 'node:os';
import { InputError } from '../../model/errors.js';

/** Slurm's default MaxArraySize. */
const DEFAULT_ARRAY_LIMIT = 1001;

function slurm(program: string, args: readonly string[]): Promise<string> {
  // SQUEUE_PARTITION and its kin would hide jobs from us.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_')));
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const message =
        error.code === 'ENOENT'
          ? `${program} is not on PATH. Run this on a login node of the cluster, or use --shard with another scheduler.`
          : `${program} failed: ${stderr.trim().replace(/\s*\n\s*/g, '; ') || error.message}. See that sinfo works here.`;
      reject(new InputError(`--slurm: ${message}`));
    });
  });
}

/** The most tasks in one job array whose indexes start at 0. */
export async function arrayLimit(): Promise<number> {
  const config = await slurm('scontrol', ['show', 'config']);
  const size = /^MaxArraySize\s*=\s*(\d+)/m.exec(config)?.[1] ?? DEFAULT_ARRAY_LIMIT;
  const tasks = /max_array_tasks=(\d+)/.exec(config)?.[1] ?? Infinity;
  const limit = Math.min(Number(size), Number(tasks));
  if (limit > 0) return limit;
  throw new InputError('--slurm: this cluster allows no job arrays. Submit a job for each --shard instead.');
}

/** Returns the job's number. */
export async function submit(args: readonly string[]): Promise<string> {
  return (await slurm('sbatch', ['--parsable', ...args])).trim().split(';')[0];
}

/** How many of this user's tasks with a job name are pending or running. */
export async function activeTasks(name: string): Promise<number> {
  const options = ['--noheader', '--all', '--array', `--user=${userInfo().uid}`, `--name=${name}`, '--format=%i'];
  return (await slurm('squeue', options)).split('\n').filter(Boolean).length;
}
