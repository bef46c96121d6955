/** What a study varies: a key and its values, as typed after `--vary` or in a study file. */
import type { KeyValue } from '../model/arch/architecture.js';
import { isKey, KEYS } from '../model/arch/keys.js';
import { checkKey, checkValue, parseValue } from '../model/arch/schema.js';
import { InputError, suggestion } from '../model/errors.js';
import { grouped } from '../model/format.js';
import { SAMPLE_COUNTS } from '../model/surface.js';
import { checkOptions, GENERATOR_OPTIONS } from '../workloads/generate/options.js';
import { checkViewValue, isViewOption, VIEW_NAMES } from '../driver/view.js';

export interface Axis {
  /** An architecture key, or one of `WORKLOAD_OPTIONS`. */
  readonly key: string;
  readonly values: readonly KeyValue[];
}

/** The options that every workload takes, and then those of generated ones. */
export const COMMON_OPTIONS: readonly string[] = ['samples', 'pointSize', 'lineWidth', 'smooth'];
const WORKLOAD_OPTIONS: readonly string[] = [
  ...new Set([...COMMON_OPTIONS, ...VIEW_NAMES, ...Object.keys(GENERATOR_OPTIONS)]),
];

const MAX_VALUES = 100_000;
const RANGE = /^(.+?)\s*\.\.\s*([^:]+?)(?:\s*:\s*([x×*]?)(.+))?$/;
const RANGE_HELP = 'Write a range as 1..8, with a step as 0..100:25, or with a factor as 1..64:x2.';

function expandRange(
  key: string,
  text: string,
  [, fromText, toText, times, stepText = '1']: RegExpExecArray,
): number[] {
  const [from, to, step] = [fromText, toText, stepText].map((part) => parseValue(part, key));
  if (typeof from !== 'number' || typeof to !== 'number' || typeof step !== 'number' || text.includes('...')) {
    throw new InputError(`${text} is not a range of numbers. ${RANGE_HELP}`);
  }
  if (to < from || (times ? step <= 1 || from <= 0 : step <= 0)) {
    throw new InputError(`the range ${text} must rise from its start to its end. ${RANGE_HELP}`);
  }
  const values: number[] = [];
  while (values.length <= MAX_VALUES) {
    // Rounded, so that 0.1..0.3:0.1 ends at 0.3.
    const value = Number((times ? from * step ** values.length : from + step * values.length).toPrecision(14));
    if (value > to) break;
    values.push(value);
  }
  return values;
}

function expand(key: string, item: string): KeyValue[] {
  if (item === '') throw new InputError('a value is missing. Write the values as 1,2,4.');
  if (/^0\d\d$/.test(item)) throw new InputError(`${item} looks like part of a number. Write 1000, not 1,000.`);
  const range = RANGE.exec(item);
  return range ? expandRange(key, item, range) : [parseValue(item, key)];
}

function checkOption(key: string, value: KeyValue): KeyValue {
  if (isViewOption(key)) return checkViewValue(key, value);
  if (key === 'samples') {
    if (SAMPLE_COUNTS.includes(value as number)) return value;
    throw new InputError(`samples must be one of ${SAMPLE_COUNTS.join(', ')}, not ${value}.`);
  }
  if (key === 'pointSize' || key === 'lineWidth') {
    if (typeof value === 'number' && value > 0) return value;
    throw new InputError(`${key} must be a number above 0, not ${value}.`);
  }
  // This kind takes every option.
  return Object.values(checkOptions('lines', { [key]: value }, 'a workload option'))[0];
}

/** A number outside its key's domain passes: like any invalid design, it is listed and skipped. */
function checkAxisValue(key: string, value: KeyValue): KeyValue {
  if (!isKey(key)) return checkOption(key, value);
  return typeof value === 'number' && typeof KEYS[key].default === 'number' ? value : checkValue(key, value);
}

function checkAxisKey(key: string): void {
  if (isKey(key) || WORKLOAD_OPTIONS.includes(key)) return;
  try {
    checkKey(key);
  } catch (error) {
    const { message } = error as InputError;
    const option = suggestion(key, WORKLOAD_OPTIONS) || ` The workload options are ${WORKLOAD_OPTIONS.join(', ')}.`;
    throw new InputError(/Did you mean|group/.test(message) ? message : message + option);
  }
}

/** Reads values and ranges separated by commas, such as `1,2,4..32:x2`. `origin` starts the message of an error. */
export function parseAxis(key: string, text: string, origin: string): Axis {
  try {
    checkAxisKey(key);
    const given: KeyValue[] = [];
    for (const item of text.split(',')) {
      for (const value of expand(key, item.trim())) given.push(value);
      if (given.length > MAX_VALUES) {
        throw new InputError(`${key} has more than ${grouped(MAX_VALUES)} values. ${RANGE_HELP}`);
      }
    }
    return { key, values: [...new Set(given.map((value) => checkAxisValue(key, value)))] };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${origin}: ${error.message}`) : error;
  }
}
