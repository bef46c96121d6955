/** The options of `sweep`, `merge` and `advise`. This file loads with every command, so it stays light. */
import { InvalidArgumentError, type Command } from 'commander';
import type { Shard } from '../explore/schedule.js';
import type { RunFlags } from './runOptions.js';

export interface JobFlags {
  readonly jobs?: number;
}

export interface SweepFlags extends RunFlags, JobFlags {
  readonly out: string;
  readonly vary?: readonly string[];
  readonly study?: string;
  readonly random?: number;
  readonly search?: number;
  readonly seed?: number;
  readonly replace?: boolean;
  readonly resume?: boolean;
  readonly shard?: Shard;
  readonly slurm?: boolean;
  readonly sbatch?: readonly string[];
  readonly tasks?: number;
  readonly retries?: number;
}

export interface MergeFlags {
  readonly out?: string;
  readonly replace?: boolean;
}

export interface AdviseFlags extends RunFlags, JobFlags {
  readonly json?: boolean;
}

export const MAX_TASKS = 10_000;
const MAX_JOBS = 1024;

export function wholeNumber(least: number, most = 2 ** 32 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MAX_TASKS) return { index, count };
  throw new InvalidArgumentError(`Give I/N, such as 1/4. I counts from 1 to N, and N is at most ${MAX_TASKS}.`);
}

export function addJobsOption(command: Command): Command {
  return command.option('--jobs <N>', 'worker threads (default: one for each core)', wholeNumber(1, MAX_JOBS));
}
