/**
 * Between the constants of OpenGL 1.0 to 2.1 and their names. Use these, and never `GL` as an object: the build then
 * inlines every constant and leaves the object out, which shortens the command's start-up a little.
 */
import { CLASSIC_ENUMS, LATER_ENUMS } from './registry.js';

const MAX_REMEMBERED = 4096;

let values: Map<string, number> | undefined;

/** The `NAME=hex` words of a table in registry.ts. */
export function readEnums(words: string): Map<string, number> {
  const read = new Map<string, number>();
  for (const word of words.trim().split(/\s/)) {
    const equals = word.indexOf('=');
    read.set(word.slice(0, equals), Number.parseInt(word.slice(equals + 1), 16));
  }
  return read;
}

/** By name, without the `GL_` prefix. */
export function enumValues(): ReadonlyMap<string, number> {
  return (values ??= readEnums(CLASSIC_ENUMS));
}

/** Most programs use so few constants that searching for them is quicker than making a table. */
function remembering<Key, Found>(search: (key: Key) => Found | undefined): (key: Key) => Found | undefined {
  const known = new Map<Key, Found | undefined>();
  return (key) => {
    if (known.size === MAX_REMEMBERED) known.clear();
    if (!known.has(key)) known.set(key, search(key));
    return known.get(key);
  };
}

/** The value of a name, without the `GL_` prefix. */
export const classicValue = remembering((name: string) => {
  const at = Math.max(CLASSIC_ENUMS.indexOf(` ${name}=`), CLASSIC_ENUMS.indexOf(`\n${name}=`));
  const start = at + name.length + 2;
  return at < 0 || /\W/.test(name) ? undefined : Number.parseInt(CLASSIC_ENUMS.slice(start, start + 10), 16);
});

/** Without the `GL_` prefix. Of several names for one value, the latest. */
export const classicName = remembering((value: number) => {
  const hex = `=${value.toString(16)}`;
  const end = Math.max(CLASSIC_ENUMS.lastIndexOf(`${hex} `), CLASSIC_ENUMS.lastIndexOf(`${hex}\n`));
  return end < 0 ? undefined : /\w+$/.exec(CLASSIC_ENUMS.slice(Math.max(0, end - 64), end))![0];
});

/** The same for a constant that a later version added. Of several names, the first. */
export function laterName(value: number): string | undefined {
  return new RegExp(`(\\w+)=${(value >>> 0).toString(16)}\\s`).exec(LATER_ENUMS)?.[1];
}
