/** Checks single keys against the table in keys.ts. */
import * as z from 'zod/mini';
import { InputError, suggestion } from '../errors.js';
import type { ArchitectureKey, KeyValue } from './architecture.js';
import { isKey, KEY_NAMES, KEYS, type KeySpec } from './keys.js';

function schemaOf(spec: KeySpec): z.ZodMiniType<KeyValue> {
  if (spec.type === 'boolean') return z.boolean();
  if (spec.type === 'choice') return z.enum(spec.choices);
  return (spec.type === 'integer' ? z.int() : z.number()).check(z.minimum(spec.min), z.maximum(spec.max));
}

const schemas = new Map<ArchitectureKey, z.ZodMiniType<KeyValue>>();

/** The values that a key takes, in words. */
export function describeDomain(spec: KeySpec): string {
  if (spec.type === 'boolean') return 'true or false';
  if (spec.type === 'choice') return `one of ${spec.choices.join(', ')}`;
  return `a ${spec.type === 'integer' ? 'whole ' : ''}number from ${spec.min} to ${spec.max}`;
}

/** A fault in one key, so that a caller who knows where the key was written can say so. */
export class KeyError extends InputError {
  constructor(
    readonly key: string,
    message: string,
  ) {
    super(message);
  }
}

export function checkKey(name: string): ArchitectureKey {
  if (isKey(name)) return name;
  const members = KEY_NAMES.filter((key) => key.startsWith(`${name}.`));
  if (members.length > 0)
    throw new KeyError(name, `${name} is a group of keys; set one of them, such as ${members[0]}.`);
  const inGroups = KEY_NAMES.filter((key) => key.endsWith(`.${name}`));
  const hint = inGroups.length > 0 ? ` Did you mean ${inGroups.join(' or ')}?` : suggestion(name, KEY_NAMES);
  throw new KeyError(name, `${name} is not an architecture key.${hint || ' `rastersim arch --keys` lists them.'}`);
}

export function checkValue(key: ArchitectureKey, value: unknown): KeyValue {
  const spec = KEYS[key];
  const schema = schemas.get(key) ?? schemaOf(spec);
  schemas.set(key, schema);
  const checked = schema.safeParse(value);
  if (checked.success) return checked.data;
  const shown = typeof value === 'number' ? value : JSON.stringify(value);
  const hint = spec.type === 'choice' && typeof value === 'string' ? suggestion(value, spec.choices) : '';
  throw new KeyError(key, `${key} must be ${describeDomain(spec)}, not ${shown}.${hint}`);
}

/** By how a key's name ends: the units that its value may be written in. As on any data sheet, a KB of cache is 1024 bytes. */
const UNITS: readonly (readonly [key: RegExp, units: Readonly<Record<string, number>>])[] = [
  [/Bytes$/, { b: 1, bytes: 1, k: 2 ** 10, kb: 2 ** 10, kib: 2 ** 10, m: 2 ** 20, mb: 2 ** 20, mib: 2 ** 20 }],
  [/bytesPerCycle$/, { b: 1, bytes: 1, 'b/cycle': 1, 'bytes/cycle': 1 }],
  [/MHz$/, { khz: 1e-3, mhz: 1, ghz: 1000 }],
  [/(latency|interval|Cycles)$/, { cycle: 1, cycles: 1 }],
];

/** `true`, `Yes`, `OFF` and their kin; nothing for any other word. */
export function parseSwitch(text: string): boolean | undefined {
  if (/^(true|yes|on)$/i.test(text)) return true;
  return /^(false|no|off)$/i.test(text) ? false : undefined;
}

function parseNumber(word: string, key: string): number | undefined {
  const digits = word.replace(/(?<=\d)_(?=\d)/g, '').replace(/^([\d.]+)f$/i, '$1');
  if (digits !== '' && Number.isFinite(Number(digits))) return Number(digits);
  const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([a-z/]+)$/.exec(digits.toLowerCase()) ?? [];
  const units = UNITS.find(([names]) => names.test(key))?.[1] ?? {};
  // A small b after a prefix is bits.
  if (!Object.hasOwn(units, unit) || /[KM]i?b$/.test(word)) return undefined;
  return Number((Number(amount) * units[unit]).toPrecision(14));
}

/**
 * Reads the value of a key as a person types it: a number (also as in C, `0x40` or `1.f`, or in a unit that suits the
 * key, `64KiB`), a switch or a choice in any case, or else a word.
 */
export function parseValue(text: string, key: string): KeyValue {
  const word = text.trim();
  const spec = isKey(key) ? KEYS[key] : undefined;
  if (spec?.type === 'choice')
    return spec.choices.find((choice) => choice.toLowerCase() === word.toLowerCase()) ?? word;
  return parseSwitch(word) ?? parseNumber(word, key) ?? word;
}
