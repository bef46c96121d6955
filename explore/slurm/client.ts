/** Slurm's own commands. They find the cluster as they do for the user, through the environment. */
import { execFile } from 'node:child_process';
import { userInfo } from 'node:os';
import { InputError } from '../../model/errors.js';

/** Slurm's defaults for MaxArraySize and SlurmctldTimeout. */
const DEFAULT_ARRAY_LIMIT = 1001;
const DEFAULT_FAILOVER_SECONDS = 120;

/** SQUEUE_PARTITION and its kin would hide jobs from us, and SBATCH_WAIT would make a failed task a failed submission. */
const UNWANTED_VARIABLE = /^(SQUEUE_|SBATCH_WAIT$)/;

const OUTAGE =
  /unable to contact|timed out|standby mode|zero bytes were|not connected|connection (refused|reset|failure)|temporarily (unavailable|unable)|(send|receive|shutdown) failure|try again/i;
/** The limits have names such as AssocMaxSubmitJobLimit. Some clusters give only the sentence that all limits share. */
const SUBMIT_LIMIT = /Submit\w*Limit|MaxSubmit/;
const ANY_LIMIT = /job submit limit/;
const OTHER_LIMIT = /\b(QOS|Assoc)(Max|Grp|Min)\w+/;

export class SlurmError extends InputError {
  constructor(
    message: string,
    /** What the command wrote to standard error. */
    private readonly said: string,
  ) {
    super(`--slurm: ${message}`);
  }

  /** Whether the controller did not answer, as during a failover. A job that was being submitted may have got through. */
  get isOutage(): boolean {
    return OUTAGE.test(this.said);
  }

  /** Whether the user may not have so many jobs. Each task of an array counts as one. */
  get isSubmitLimit(): boolean {
    return SUBMIT_LIMIT.test(this.said) || (ANY_LIMIT.test(this.said) && !OTHER_LIMIT.test(this.said));
  }
}

function slurm(program: string, args: readonly string[]): Promise<string> {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNWANTED_VARIABLE.test(name)));
  return new Promise((resolve, reject) => {
    execFile(program, args, { env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const message =
        error.code === 'ENOENT'
          ? `${program} is not on PATH. Run this on a login node of the cluster, or use --shard with another scheduler.`
          : `${program} failed: ${stderr.trim().replace(/\s*\n\s*/g, '; ') || error.message}. See that sinfo works here.`;
      reject(new SlurmError(message, stderr));
    });
  });
}

/** One task of a job array. */
export interface SlurmTask {
  /** Such as `7_0`. */
  readonly id: string;
  /** The number of its array. */
  readonly job: string;
  /** Such as `COMPLETED`. */
  readonly state: string;
}

/** Submits and follows this user's jobs of one name. */
export class SlurmClient {
  /** How long the backup controller waits before it takes over. */
  failoverSeconds = DEFAULT_FAILOVER_SECONDS;
  /** Where sbatch sends jobs, if not to the local cluster. The other commands do not read SBATCH_CLUSTERS. */
  private readonly clusters = new Set(
    (process.env.SBATCH_CLUSTERS || process.env.SLURM_CLUSTERS || '').split(',').filter(Boolean),
  );

  constructor(private readonly name: string) {}

  /** The words that end the jobs. */
  get cancelCommand(): string[] {
    return ['scancel', ...this.clusterOption(), `--name=${this.name}`];
  }

  /** The most tasks in one job array whose indexes start at 0. */
  async arrayLimit(): Promise<number> {
    // scontrol takes one cluster at a time.
    const named = [...this.clusters].filter((cluster) => cluster !== 'all').map((cluster) => [`--clusters=${cluster}`]);
    let limit = Infinity;
    for (const options of named.length > 0 ? named : [[]]) {
      const config = await slurm('scontrol', [...options, 'show', 'config']);
      const setting = (pattern: RegExp, otherwise: number): number => Number(pattern.exec(config)?.[1] ?? otherwise);
      const size = setting(/^MaxArraySize\s*=\s*(\d+)/m, DEFAULT_ARRAY_LIMIT);
      limit = Math.min(limit, size, setting(/max_array_tasks=(\d+)/, Infinity));
      this.failoverSeconds = Math.max(this.failoverSeconds, setting(/^SlurmctldTimeout\s*=\s*(\d+)/m, 0));
    }
    if (limit > 0) return limit;
    throw new InputError('--slurm: this cluster allows no job arrays. Submit a job for each --shard instead.');
  }

  /** Returns the job's number. `command` is the script and its arguments. */
  async submit(options: readonly string[], tasks: number, command: readonly string[]): Promise<string> {
    const own = [`--job-name=${this.name}`, `--array=0-${tasks - 1}`];
    const answer = await slurm('sbatch', ['--parsable', ...options, ...own, ...command]);
    const [job, cluster] = answer.trim().split('\n').at(-1)!.split(';');
    if (cluster && !this.clusters.has('all')) this.clusters.add(cluster);
    return job;
  }

  /** The tasks that are pending or running. */
  activeTasks(): Promise<SlurmTask[]> {
    return this.tasks([]);
  }

  /** Those, and the ones that have ended as far as the controller remembers them. */
  allTasks(): Promise<SlurmTask[]> {
    return this.tasks(['--states=all']);
  }

  private async tasks(filter: readonly string[]): Promise<SlurmTask[]> {
    const whose = [...this.clusterOption(), `--user=${userInfo().uid}`, `--name=${this.name}`];
    const listing = await slurm('squeue', ['--noheader', '--all', '--array', ...whose, ...filter, '--format=%i %T']);
    // Each cluster's name heads its jobs, even without a header.
    return [...listing.matchAll(/^ *((\d+)\S*) *(\w*)/gm)].map(([, id, job, state]) => ({ id, job, state }));
  }

  private clusterOption(): string[] {
    return this.clusters.size > 0 ? [`--clusters=${[...this.clusters].join()}`] : [];
  }
}
