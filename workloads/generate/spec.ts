import { InputError } from '../../model/errors.js';
import { checkOptions, type GeneratorKind, generatorKind, type GeneratorSettings } from './options.js';

const PREFIX = 'gen:';

/** A generated workload, by its kind and the options that were given. */
export interface GeneratorSpec {
  readonly kind: GeneratorKind;
  readonly options: Partial<GeneratorSettings>;
}

/**
 * Reads a spec such as `gen:points,count=1000,size=4,smooth`. A switch without a value is on, and a later option
 * replaces an earlier one. Returns nothing for text that does not start with `gen:`.
 */
export function parseGeneratorSpec(text: string): GeneratorSpec | undefined {
  if (!text.startsWith(PREFIX)) return undefined;
  const [name, ...parts] = text.slice(PREFIX.length).split(',');
  const kind = generatorKind(name.trim(), text);
  const entries = parts.filter((part) => part.trim() !== '').map((part) => entryOf(part, text));
  return { kind, options: checkOptions(kind, Object.fromEntries(entries), text) };
}

export function formatGeneratorSpec({ kind, options }: GeneratorSpec): string {
  return [PREFIX + kind, ...Object.entries(options).map(([name, value]) => `${name}=${value}`)].join(',');
}

function entryOf(part: string, spec: string): [string, string] {
  const [, name, value = 'true'] = /^([^=]*)(?:=(.*))?$/s.exec(part.trim())!;
  if (/^\d/.test(name)) {
    throw new InputError(
      `${spec}: "${part}" is not NAME=VALUE. Commas separate options; write numbers as 2.5 or 10000.`,
    );
  }
  // The command line spells the same names with dashes.
  return [name.trim().replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase()), value];
}
