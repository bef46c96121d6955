/** The options of `sweep` and `advise`. This file loads with every command, so it stays light. */
import { InvalidArgumentError, type Command } from 'commander';
import { describeRange, isInRange, isShard, MAX_TASKS, type CountName } from '../explore/checkOptions.js';
import type { Shard } from '../explore/schedule.js';

export function wholeNumber(name: CountName): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && isInRange(name, Number(text))) return Number(text);
    throw new InvalidArgumentError(`Give ${describeRange(name)}.`);
  };
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (isShard({ index, count })) return { index, count };
  throw new InvalidArgumentError(`Give I/N, such as 1/4. I counts from 1 to N, and N is at most ${MAX_TASKS}.`);
}

export function addJobsOption(command: Command): Command {
  return command.option('--jobs <N>', 'worker threads (default: one for each core)', wholeNumber('jobs'));
}
