/** Reads an architecture file. */
import { isMap, isScalar, type YAMLMap } from 'yaml';
import type { KeyValue } from '../model/arch/architecture.js';
import { KEY_NAMES } from '../model/arch/keys.js';
import { isPreset, PRESETS, type PresetName } from '../model/arch/presets.js';
import { checkKey, checkValue, KeyError, parseValue } from '../model/arch/schema.js';
import { InputError, suggestion } from '../model/errors.js';
import { readSettingsDocument } from './settingsDocument.js';

/** A preset and changes to it. Each key is valid alone; they have yet to be checked against each other. */
export interface ArchitectureSource {
  readonly base: PresetName;
  readonly settings: Readonly<Record<string, KeyValue>>;
  /** Where a key was written, such as `wide.yaml:4`. */
  readonly locate: (key: string) => string | undefined;
}

/** A number may be quoted, or written as in C. */
function valueOf(node: unknown, key: string): unknown {
  if (node === null) return null;
  if (!isScalar(node)) return isMap(node) ? {} : [];
  return typeof node.value === 'string' ? parseValue(node.value.replace(/;$/, ''), key) : node.value;
}

export function readArchitectureFile(bytes: Uint8Array, name: string): ArchitectureSource {
  const { root, at } = readSettingsDocument(bytes, name);
  if (root === undefined)
    throw new InputError(`${name}: it holds no settings. \`rastersim arch default\` prints a start.`);
  let base: PresetName = 'default';
  const settings: Record<string, KeyValue> = {};
  const places = new Map<string, string>();

  const read = (group: YAMLMap, prefix: string): void => {
    for (const { key: keyNode, value: node } of group.items) {
      const key = prefix + String(keyNode);
      const place = at(keyNode);
      const isGroup = KEY_NAMES.some((known) => known.startsWith(`${key}.`));
      if (key === 'extends') base = presetNamed(String(node).trim(), place);
      else if (prefix === '' && isMap(node) && node.items.length > 0) read(node, `${key}.`);
      else if (places.has(key)) throw new InputError(`${place}: ${key} is already set at ${places.get(key)}.`);
      else if (!(isGroup && (isMap(node) || valueOf(node, key) === null))) {
        settings[key] = checked(key, valueOf(node, key), place);
        places.set(key, place);
      }
    }
  };
  read(root, '');
  return { base, settings, locate: (key) => places.get(key) };
}

function checked(key: string, value: unknown, place: string): KeyValue {
  try {
    return checkValue(checkKey(key), value);
  } catch (error) {
    if (!(error instanceof KeyError)) throw error;
    const typo = suggestion(key, ['extends']);
    throw new InputError(`${place}: ${typo ? `${key} is not an architecture key.${typo}` : error.message}`);
  }
}

function presetNamed(name: string, place: string): PresetName {
  if (isPreset(name)) return name;
  const presets = Object.keys(PRESETS);
  throw new InputError(
    `${place}: extends must name a preset, not "${name}".${suggestion(name, presets) || ` There are ${presets.join(', ')}.`}`,
  );
}
