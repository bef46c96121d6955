/** Reads a file of settings: YAML or JSON, as people and their editors save them. */
import { isAlias, isCollection, isMap, isPair, isScalar, LineCounter, parseDocument } from 'yaml';
import type { Document, Node, YAMLMap } from 'yaml';
import { InputError } from '../model/errors.js';
import { grouped } from '../model/format.js';
import { MAX_NESTING, MIB } from './limits.js';
import { ChunkDecoder, controlShare, encodingOf } from './text/encoding.js';

/** A YAML mapping with the means to say where its parts are. */
export interface SettingsDocument {
  /** None if the file holds only comments. */
  readonly root: YAMLMap | undefined;
  readonly at: (node: unknown) => string;
}

/** Aliases can name each other, so that a few lines stand for billions of values. A value counts as its characters. */
const MAX_EXPANDED_SIZE = 4 * MIB;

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

/** Puts each alias's value in its place, and refuses whatever would be ambiguous or too large to read. */
function resolveAliases(document: Document, at: SettingsDocument['at']): void {
  const anchors = new Map<string, unknown>();
  const finished = new Map<unknown, { size: number; depth: number }>();
  const refusal = (node: unknown, problem: string): InputError => new InputError(`${at(node)}: ${problem}`);

  const resolve = (node: unknown, level: number): unknown => {
    if (isAlias(node)) {
      if (finished.has(anchors.get(node.source))) return anchors.get(node.source);
      throw refusal(node, `*${node.source} names no earlier, finished value.`);
    }
    if (isScalar(node) && typeof node.value === 'number' && /^0\d/.test(node.source ?? '')) {
      throw refusal(node, `${node.source} could be octal or decimal. Write it without the leading zero.`);
    }
    if ((isScalar(node) || isCollection(node)) && node.anchor) anchors.set(node.anchor, node);
    const own = { size: 1 + (isScalar(node) ? (node.source?.length ?? 0) : 0), depth: 0 };
    const child = (part: unknown): unknown => {
      const resolved = level < MAX_NESTING ? resolve(part, level + 1) : undefined;
      const { size, depth } = finished.get(resolved) ?? { size: 0, depth: Infinity };
      [own.size, own.depth] = [own.size + size, Math.max(own.depth, depth + 1)];
      if (own.depth > MAX_NESTING) throw refusal(part, `values are nested deeper than the limit of ${MAX_NESTING}.`);
      if (own.size <= MAX_EXPANDED_SIZE) return resolved;
      throw refusal(
        part,
        `its aliases expand to over the limit of ${grouped(MAX_EXPANDED_SIZE)} characters. Write the values out.`,
      );
    };
    if (isCollection(node)) {
      node.items = (node.items as unknown[]).map((item) =>
        isPair(item) ? Object.assign(item, { key: child(item.key), value: child(item.value) }) : child(item),
      );
    }
    if (isMap(node)) checkKeys(node, at);
    finished.set(node, own);
    return node;
  };
  resolve(document.contents, 0);
}

/** The library's own check compares every key with every other. */
function checkKeys({ items }: YAMLMap, at: SettingsDocument['at']): void {
  const seen = new Set<string>();
  for (const { key } of items) {
    if (seen.has(String(key))) {
      throw new InputError(`${at(key)}: this is not valid YAML or JSON: Map keys must be unique.`);
    }
    seen.add(String(key));
  }
}

/** Parses a file of `key: value` settings. */
export function readSettingsDocument(bytes: Uint8Array, name: string): SettingsDocument {
  const lines = new LineCounter();
  const document = parseDocument(tidy(bytes, name), { lineCounter: lines, prettyErrors: false, uniqueKeys: false });
  const atOffset = (offset: number): string => `${name}:${lines.linePos(offset).line}`;
  const at = (node: unknown): string => atOffset((node as Node | null)?.range?.[0] ?? 0);
  const [error] = document.errors;
  if (error?.code === 'MULTIPLE_DOCS')
    throw new InputError(`${atOffset(error.pos[0])}: a second document starts here. Keep one in a file.`);
  if (error) throw new InputError(`${atOffset(error.pos[0])}: this is not valid YAML or JSON: ${error.message}.`);
  resolveAliases(document, at);
  const root = document.contents;
  if (isMap(root)) return { root, at };
  if (root === null || (isScalar(root) && root.value === null)) return { root: undefined, at };
  throw new InputError(`${at(root)}: expected lines of the form \`key: value\`, with a space after the colon.`);
}
