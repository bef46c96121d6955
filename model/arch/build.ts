import { InputError, suggestion } from '../errors.js';
import {
  partsOf,
  valueOf,
  type Architecture,
  type ArchitectureKey,
  type KeyValue,
  type Settings,
} from './architecture.js';
import { KEY_NAMES, KEYS } from './keys.js';
import { isPreset, PRESETS, type PresetName } from './presets.js';
import { checkRules } from './rules.js';
import { checkKey, checkValue } from './schema.js';

/** The architectures made here. They are frozen, so they need no second check. */
const valid = new WeakSet<Architecture>();

function isGroup(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Settings as pairs of a dotted key and a value, not yet checked. */
export function flatten(settings: object): [string, unknown][] {
  return Object.entries(settings).flatMap(([name, value]: [string, unknown]): [string, unknown][] =>
    isGroup(value) ? Object.entries(value).map(([member, inner]) => [`${name}.${member}`, inner]) : [[name, value]],
  );
}

function assemble(valueFor: (key: ArchitectureKey) => KeyValue): Architecture {
  const arch: Record<string, KeyValue | Record<string, KeyValue>> = {};
  for (const key of KEY_NAMES) {
    const { 0: group, 1: member } = partsOf(key);
    if (member === undefined) arch[group] = valueFor(key);
    else ((arch[group] ??= {}) as Record<string, KeyValue>)[member] = valueFor(key);
  }
  Object.values(arch).forEach(Object.freeze);
  return Object.freeze(arch) as unknown as Architecture;
}

function preset(name: string): Architecture {
  if (!isPreset(name)) {
    const names = Object.keys(PRESETS);
    throw new InputError(`${name} is not a preset.${suggestion(name, names) || ` There are ${names.join(', ')}.`}`);
  }
  const changes = new Map(flatten(PRESETS[name].settings));
  return assemble((key) => (changes.get(key) as KeyValue | undefined) ?? KEYS[key].default);
}

/**
 * A preset or another architecture, with changes. Throws an `InputError` that names the key if the result is not
 * valid hardware.
 *
 * @example architecture('default', { rasterUnits: 4, 'memory.latency': 200 })
 */
export function architecture(base: PresetName | Architecture = 'default', settings: Settings = {}): Architecture {
  const start = typeof base === 'string' ? preset(base) : base;
  const changes = new Map<ArchitectureKey, KeyValue>();
  for (const [name, value] of flatten(settings)) {
    const key = checkKey(name);
    changes.set(key, checkValue(key, value));
  }
  // An object from a caller may have been put together by hand, so its keys are checked too.
  const inherited = (key: ArchitectureKey): KeyValue =>
    start === base && !valid.has(start)
      ? checkValue(key, valueOf(start, key) ?? (KEYS[key].isOptional && KEYS[key].default))
      : valueOf(start, key);
  const isUnchanged = changes.size === 0 && (start !== base || valid.has(start));
  const arch = isUnchanged ? start : assemble((key) => changes.get(key) ?? inherited(key));
  checkRules(arch);
  valid.add(arch);
  return arch;
}

/** Of the given keys, those that change nothing on this architecture, each with the reason. */
export function idleKeys(given: Architecture, keys: readonly string[]): string[] {
  // One from a saved sweep may lack keys.
  const arch = valid.has(given) ? given : assemble((key) => valueOf(given, key) ?? KEYS[key].default);
  const conditions: [RegExp, boolean, string][] = [
    [/^cache\.|^memory\.(?!ideal)/, arch.memory.ideal, 'memory.ideal is true'],
    [/^vertex\.fetch/, arch.memory.ideal, 'memory.ideal is true'],
    [/^vertex\.fetch./, !arch.vertex.fetch && !arch.memory.ideal, 'vertex.fetch is false'],
    [/^binning\.(?!tileSize)/, arch.binning.tileSize === 0, 'binning.tileSize is 0'],
    [/^depth\.(?!early|tileSize)/, arch.depth.early === 'off', 'depth.early is off'],
    [/^depth\.tileSize/, arch.depth.early !== 'hierarchical', 'depth.early is not hierarchical'],
    [/^cache\.(sizeBytes|ways|fastClear)/, arch.cache.bypass && !arch.memory.ideal, 'cache.bypass is true'],
    [/^memory\.(burst|row)/, arch.memory.banks === 0 && !arch.memory.ideal, 'memory.banks is 0'],
    [/^stateChange\.(?!mode)/, arch.stateChange.mode !== 'drain', 'stateChange.mode is pipelined'],
    [/^coverage\.gridSize/, arch.coverage.method !== 'grid', 'coverage.method is not grid'],
    [/^screenTileSize/, arch.rasterUnits === 1, 'rasterUnits is 1'],
  ];
  return conditions.flatMap(([pattern, idle, reason]) =>
    keys.filter((key) => idle && pattern.test(key)).map((key) => `${key} has no effect while ${reason}`),
  );
}
