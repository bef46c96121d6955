/** Reads a study file: the options of `rastersim sweep` as YAML or JSON. */
import { isMap, isScalar, isSeq, type YAMLMap } from 'yaml';
import type { KeyValue } from '../model/arch/architecture.js';
import { checkKey, checkValue, parseValue } from '../model/arch/schema.js';
import { InputError, suggestion } from '../model/errors.js';
import { sizeIn, SAMPLE_COUNTS } from '../model/surface.js';
import { readSettingsDocument } from '../workloads/settingsDocument.js';
import { parseAxis, type Axis } from './axes.js';
import type { WorkKind } from '../model/commands.js';
import { workOf } from '../driver/overrides.js';

/** File names are as they were written, relative to the study file. */
export interface StudyFile {
  workloads?: string[];
  arch?: string;
  set?: Record<string, KeyValue>;
  size?: { width: number; height: number };
  samples?: number;
  only?: WorkKind[];
  vary?: Axis[];
  random?: number;
  search?: number;
  seed?: number;
}

type Locate = (node: unknown) => string;
type Readers = { [Field in keyof StudyFile]-?: (node: unknown, place: string, at: Locate) => StudyFile[Field] };

function textOf(node: unknown, place: string): string {
  if (!isScalar(node) || node.value === null) throw new InputError(`${place}: expected one value after the colon.`);
  // A number stays as it was typed, so that `010` or `1.50` is read by one rule here and on the command line.
  return typeof node.value === 'boolean' ? String(node.value) : (node.source ?? '').replace(/;$/, '').trim();
}

function listOf(node: unknown, place: string): string[] {
  return (isSeq(node) ? node.items : [node]).map((item) => textOf(item, place));
}

/** The entries of a mapping whose keys are dotted, nested or both. */
function entriesOf(node: unknown, place: string, at: Locate, prefix = ''): [string, unknown, string][] {
  if (!isMap(node)) throw new InputError(`${place}: expected indented lines of the form \`key: value\` below this.`);
  return node.items.flatMap(({ key, value }): [string, unknown, string][] =>
    isMap(value) ? entriesOf(value, place, at, `${prefix}${String(key)}.`) : [[prefix + String(key), value, at(key)]],
  );
}

function wholeNumber(least: number): (node: unknown, place: string) => number {
  return (node, place) => {
    const text = textOf(node, place);
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) < 2 ** 32) return Number(text);
    throw new InputError(`${place}: expected a whole number of at least ${least}, in plain digits, not ${text}.`);
  };
}

function kindsOf(node: unknown, place: string): WorkKind[] {
  const kinds = listOf(node, place).flatMap((item) => item.toLowerCase().split(/\s*,\s*/));
  try {
    workOf(kinds);
  } catch (error) {
    throw new InputError(`${place}: ${(error as Error).message.replace('--', '')}`);
  }
  return kinds as WorkKind[];
}

function setting(key: string, node: unknown, place: string): [string, KeyValue] {
  const value = parseValue(textOf(node, place), key);
  try {
    return [key, checkValue(checkKey(key), value)];
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}

const READERS: Readers = {
  workloads(node, place) {
    const names = listOf(node, place);
    const option = names.find((name, index) => /^\w+=/.test(name) && names[index - 1]?.startsWith('gen:'));
    if (option) throw new InputError(`${place}: a comma cut ${option} from its gen: spec. Put the spec in quotes.`);
    return names;
  },
  arch: textOf,
  set: (node, place, at) => Object.fromEntries(entriesOf(node, place, at).map((entry) => setting(...entry))),
  size(node, place) {
    const size = sizeIn(textOf(node, place));
    if (!size) throw new InputError(`${place}: give the size as a width and a height, such as 640x480.`);
    return size;
  },
  samples(node, place) {
    const samples = wholeNumber(0)(node, place) || 1;
    if (SAMPLE_COUNTS.includes(samples)) return samples;
    throw new InputError(`${place}: samples must be one of ${SAMPLE_COUNTS.join(', ')}.`);
  },
  vary: (node, place, at) =>
    entriesOf(node, place, at).map(([key, values, line]) => parseAxis(key, listOf(values, line).join(), line)),
  only: kindsOf,
  random: wholeNumber(1),
  search: wholeNumber(1),
  seed: wholeNumber(0),
};

function readFields(root: YAMLMap, at: Locate): StudyFile {
  const fields = Object.keys(READERS);
  const entries = root.items.map(({ key, value }) => {
    const field = String(key);
    if (fields.includes(field)) return [field, READERS[field as keyof StudyFile](value, at(key), at)];
    const hint = suggestion(field, fields) || ` There are ${fields.join(', ')}.`;
    throw new InputError(`${at(key)}: ${field} is not a field of a study.${hint}`);
  });
  return Object.fromEntries(entries) as StudyFile;
}

export function readStudyFile(bytes: Uint8Array, name: string): StudyFile {
  const { root, at } = readSettingsDocument(bytes, name);
  if (root === undefined) throw new InputError(`${name}: it holds no study. It needs \`workloads:\` and \`vary:\`.`);
  const study = readFields(root, at);
  if (study.random !== undefined && study.search !== undefined) {
    throw new InputError(`${name}: it has both \`random\` and \`search\`. Keep one.`);
  }
  return study;
}
