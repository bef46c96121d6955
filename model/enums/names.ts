/**
 * Between the constants of OpenGL 1.0 to 2.1 and their names. Use these, and never `GL` as an object: the build then
 * inlines every constant and leaves the object out, which shortens the command's start-up a little.
 */
import { CLASSIC_ENUMS, LATER_ENUMS } from './registry.js';

let table: { values: Map<string, number>; names: Map<number, string> } | undefined;

/** The `NAME=hex` words of a table in registry.ts. */
export function readEnums(words: string): Map<string, number> {
  const values = new Map<string, number>();
  for (const word of words.trim().split(/\s/)) {
    const equals = word.indexOf('=');
    values.set(word.slice(0, equals), Number.parseInt(word.slice(equals + 1), 16));
  }
  return values;
}

function classic(): NonNullable<typeof table> {
  if (table) return table;
  const values = readEnums(CLASSIC_ENUMS);
  const names = new Map<number, string>();
  values.forEach((value, name) => names.set(value, name));
  return (table = { values, names });
}

/** By name, without the `GL_` prefix. */
export function enumValues(): ReadonlyMap<string, number> {
  return classic().values;
}

const found = new Map<string, number>();

/** The same for one name. Most programs use so few that searching for them is quicker than making the table. */
export function classicValue(name: string): number | undefined {
  if (found.has(name) || !/^\w+$/.test(name)) return found.get(name);
  const at = Math.max(CLASSIC_ENUMS.indexOf(` ${name}=`), CLASSIC_ENUMS.indexOf(`\n${name}=`));
  if (at >= 0) found.set(name, Number.parseInt(CLASSIC_ENUMS.slice(at + name.length + 2, at + name.length + 12), 16));
  return found.get(name);
}

/** Without the `GL_` prefix. Of several names for one value, the latest. */
export function classicName(value: number): string | undefined {
  return classic().names.get(value);
}

/** The same for a constant that a later version added. Of several names, the first. */
export function laterName(value: number): string | undefined {
  return new RegExp(`(\\w+)=${(value >>> 0).toString(16)}\\s`).exec(LATER_ENUMS)?.[1];
}
