import { existsSync } from 'node:fs';
import { valueOf, type Architecture } from '../model/arch/architecture.js';
import { architecture, idleKeys } from '../model/arch/build.js';
import { isKey } from '../model/arch/keys.js';
import { isPreset, PRESETS } from '../model/arch/presets.js';
import { KeyError, parseValue } from '../model/arch/schema.js';
import { InputError, suggestion } from '../model/errors.js';
import type { ArchitectureSource } from '../workloads/architectureFile.js';
import { readSmallFile } from './inputFile.js';
import type { Listener } from './listener.js';

export interface ArchitectureChoice {
  /** A preset's name, or a file's. */
  readonly arch?: string;
  /** Each is `KEY=VALUE`. */
  readonly set?: readonly string[];
}

/** Splits `KEY=VALUE`. `option` is for the message. */
export function splitAssignment(text: string, option: string): [key: string, value: string] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InputError(`${option} ${text}: write it as KEY=VALUE, such as fragmentGen.latency=6.`);
  return [text.slice(0, equals).trim(), text.slice(equals + 1)];
}

async function sourceOf(name: string): Promise<ArchitectureSource> {
  if (isPreset(name)) return { base: name, settings: {}, locate: () => undefined };
  if (!/[./\\]/.test(name) && !existsSync(name)) {
    const presets = Object.keys(PRESETS);
    throw new InputError(
      `${name} is neither a preset nor a file.${suggestion(name, presets) || ` The presets are ${presets.join(', ')}.`}`,
    );
  }
  const { readArchitectureFile } = await import('../workloads/architectureFile.js');
  return readArchitectureFile(readSmallFile(name), name);
}

/** The architecture that `--arch` and `--set` describe. They are checked together, so one may mend the other. */
export async function loadArchitecture(
  { arch: name = 'default', set = [] }: ArchitectureChoice,
  { onWarning }: Listener = {},
): Promise<Architecture> {
  const { base, settings, locate } = await sourceOf(name);
  const assignments = set.map((text) => splitAssignment(text, '--set'));
  const changes = Object.fromEntries(assignments.map(([key, value]) => [key, parseValue(value, key)]));
  try {
    const arch = architecture(base, { ...settings, ...changes });
    // A complete file names every key, so only what differs from its preset can have been meant to matter.
    const preset = architecture(base);
    const meant = Object.keys(settings).filter((key) => isKey(key) && valueOf(preset, key) !== settings[key]);
    idleKeys(arch, [...new Set([...meant, ...Object.keys(changes)])]).forEach((message) => onWarning?.(`${message}.`));
    return arch;
  } catch (error) {
    if (!(error instanceof KeyError)) throw error;
    const origin = Object.hasOwn(changes, error.key)
      ? '--set'
      : (locate(error.key) ?? (set.length > 0 ? '--set' : name));
    throw new InputError(`${origin}: ${error.message}`);
  }
}
