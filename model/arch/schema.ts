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

/** Reads a value as typed on a command line: a number (also as in C: `0x40`, `1.f`), true or false, or else a word. */
export function parseValue(text: string): KeyValue {
  const word = text.trim().replace(/^([\d.]+)f$/i, '$1');
  if (word === 'true' || word === 'false') return word === 'true';
  return word !== '' && Number.isFinite(Number(word)) ? Number(word) : word;
}
