/** Reads an architecture file: YAML or JSON, as people and their editors save them. */
import { isAlias, isMap, isScalar, LineCounter, parseDocument, visit, type Node, type YAMLMap } from 'yaml';
import type { KeyValue } from '../model/arch/architecture.js';
import { KEY_NAMES } from '../model/arch/keys.js';
import { isPreset, PRESETS, type PresetName } from '../model/arch/presets.js';
import { checkKey, checkValue, KeyError, parseValue } from '../model/arch/schema.js';
import { InputError, suggestion } from '../model/errors.js';
import { ChunkDecoder, controlShare, encodingOf } from './text/encoding.js';

/** A preset and changes to it. Each key is valid alone; they have yet to be checked against each other. */
export interface ArchitectureSource {
  readonly base: PresetName;
  readonly settings: Readonly<Record<string, KeyValue>>;
  /** Where a key was written, such as `wide.yaml:4`. */
  readonly locate: (key: string) => string | undefined;
}

/** A YAML mapping with the means to say where its parts are. */
export interface SettingsDocument {
  /** None if the file holds only comments. */
  readonly root: YAMLMap | undefined;
  readonly at: (node: unknown) => string;
}

/** Quoted text and `#` comments, which stay, or a C comment, which goes. */
const C_COMMENT = /"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|(?<=^|\s)#.*|((?<=^|[\s,{}[\]])(?:\/\/.*|\/\*[^]*?\*\/))/gm;

/** YAML as it is typed: any encoding and line ends, C comments, odd spaces, and tabs for indentation. */
function tidy(bytes: Uint8Array, name: string): string {
  if (controlShare(bytes) > 0) throw new InputError(`${name}: this is not a text file. Give YAML or JSON.`);
  const text = new ChunkDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/\r\n?/g, '\n')
    .replace(/\p{Zs}/gu, ' ')
    .replaceAll('\x1a', '')
    .replace(C_COMMENT, (whole, comment?: string) => comment?.replace(/[^\n]/g, '') ?? whole);
  const indents = text.match(/^[ \t]+(?=[^\s#])/gm)?.join('') ?? '';
  if (indents.includes('\t') && indents.includes(' ') && !text.trimStart().startsWith('{')) {
    throw new InputError(
      `${name}: it is indented with both tabs and spaces, so its nesting is ambiguous. Use only one.`,
    );
  }
  return text.replaceAll('\t', '  ');
}

/** Parses a file of `key: value` settings. */
export function readSettingsDocument(bytes: Uint8Array, name: string): SettingsDocument {
  const lines = new LineCounter();
  const document = parseDocument(tidy(bytes, name), { lineCounter: lines, prettyErrors: false });
  const atOffset = (offset: number): string => `${name}:${lines.linePos(offset).line}`;
  const at = (node: unknown): string => atOffset((node as Node | null)?.range?.[0] ?? 0);
  const [error] = document.errors;
  if (error?.code === 'MULTIPLE_DOCS')
    throw new InputError(`${atOffset(error.pos[0])}: a second document starts here. Keep one in a file.`);
  if (error) throw new InputError(`${atOffset(error.pos[0])}: this is not valid YAML or JSON: ${error.message}.`);
  visit(document, {
    Scalar(_key, node) {
      if (typeof node.value !== 'number' || !/^0\d/.test(node.source ?? '')) return;
      throw new InputError(`${at(node)}: ${node.source} could be octal or decimal. Write it without the leading zero.`);
    },
    Pair(_key, pair, ancestors) {
      if (!isAlias(pair.value)) return;
      const target = pair.value.resolve(document);
      if (!target || ancestors.includes(target))
        throw new InputError(`${at(pair.key)}: *${pair.value.source} names no earlier, finished value.`);
      pair.value = target;
      return visit.SKIP;
    },
  });
  const root = document.contents;
  if (isMap(root)) return { root, at };
  if (root === null || (isScalar(root) && root.value === null)) return { root: undefined, at };
  throw new InputError(`${at(root)}: expected lines of the form \`key: value\`, with a space after the colon.`);
}

/** A number may be quoted, or written as in C. */
function valueOf(node: unknown): unknown {
  if (!isScalar(node)) return node === null ? null : isMap(node) ? {} : [];
  return typeof node.value === 'string' ? parseValue(node.value.replace(/;$/, '')) : node.value;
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
      else if (!(isGroup && (isMap(node) || valueOf(node) === null))) {
        settings[key] = checked(key, valueOf(node), place);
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
