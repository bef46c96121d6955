import {
  partsOf,
  valueOf,
  type Architecture,
  type ArchitectureKey,
  type KeyValue,
} from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';
import { KEY_NAMES } from '../model/arch/keys.js';
import { PRESETS, type PresetName } from '../model/arch/presets.js';

/** New values by dotted key. */
export type Changes = Readonly<Partial<Record<ArchitectureKey, KeyValue>>>;

export function entriesOf(changes: Changes): [ArchitectureKey, KeyValue][] {
  return Object.entries(changes) as [ArchitectureKey, KeyValue][];
}

/** Like `architecture(base, changes)`, but unchecked and so fast enough for millions. The keys keep their order. */
export function changed(base: Architecture, changes: Changes): Architecture {
  const arch: Record<string, unknown> = { ...base };
  for (const [key, value] of entriesOf(changes)) {
    const [group, member] = partsOf(key);
    arch[group] = member === undefined ? value : { ...(arch[group] as object), [member]: value };
  }
  return arch as unknown as Architecture;
}

/** The changes that turn one architecture into another. A key that a saved architecture lacks has not changed. */
export function difference(from: Architecture, to: Architecture): Changes {
  const keys = KEY_NAMES.filter((key) => (valueOf(to, key) ?? valueOf(from, key)) !== valueOf(from, key));
  return Object.fromEntries(keys.map((key) => [key, valueOf(to, key)]));
}

/** The preset from which the fewest changes lead to an architecture. */
export function nearestPreset(arch: Architecture): PresetName {
  const distance = (name: PresetName): number => Object.keys(difference(architecture(name), arch)).length;
  return (Object.keys(PRESETS) as PresetName[]).reduce((best, name) => (distance(name) < distance(best) ? name : best));
}
