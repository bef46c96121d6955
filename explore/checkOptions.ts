import { InputError } from '../model/errors.js';

export const MAX_TASKS = 10_000;

/** The least and the greatest value of each option that is a whole number. */
const RANGES = {
  jobs: [1, 1024],
  random: [1, 2 ** 32 - 1],
  search: [1, 2 ** 32 - 1],
  seed: [0, 2 ** 32 - 1],
  tasks: [1, MAX_TASKS],
  retries: [0, 100],
} as const;

export type CountName = keyof typeof RANGES;

export function isInRange(name: CountName, value: number): boolean {
  return Number.isInteger(value) && value >= RANGES[name][0] && value <= RANGES[name][1];
}

export const describeRange = (name: CountName): string => `a whole number from ${RANGES[name].join(' to ')}`;

export function isShard({ index, count }: { index: number; count: number }): boolean {
  return isInRange('tasks', index) && isInRange('tasks', count) && index <= count;
}

export function checkCounts(options: Readonly<Partial<Record<CountName, number>>>): void {
  for (const name of Object.keys(RANGES) as CountName[]) {
    const value = options[name];
    if (value !== undefined && !isInRange(name, value))
      throw new InputError(`${name} must be ${describeRange(name)}, not ${value}.`);
  }
}
