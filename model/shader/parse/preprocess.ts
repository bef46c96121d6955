/** The preprocessor (GLSL 3.30, section 3.3). */
import { MAX_SOURCE_CHARS, ShaderFault, ShaderLimit, shown } from '../faults.js';
import { ExpressionParser } from './expressions.js';
import { Macros } from './macros.js';
import type { Expression } from './syntax.js';
import { linesOf, tokensOfLine, type Token } from './tokens.js';

/** The extensions whose features we have, and whose macros are therefore defined. */
const EXTENSIONS = [
  ...['ARB_texture_rectangle', 'ARB_draw_buffers', 'ARB_shader_texture_lod', 'ARB_explicit_attrib_location'],
  ...['ARB_fragment_coord_conventions', 'ARB_uniform_buffer_object', 'ARB_draw_instanced', 'ARB_shader_bit_encoding'],
  ...['ARB_texture_multisample', 'ARB_explicit_uniform_location', 'EXT_texture_array', 'EXT_gpu_shader4'],
];
const ES_EXTENSIONS = [
  'OES_standard_derivatives',
  'OES_texture_3D',
  'EXT_frag_depth',
  'EXT_shader_texture_lod',
  'EXT_draw_buffers',
];

export interface Preprocessed {
  readonly tokens: Token[];
  /** Such as 330. 100 and 300 are ES. */
  readonly version: number;
}

const OPERATORS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '*': (a, b) => a * b,
  '/': (a, b) => (a / b) | 0,
  '%': (a, b) => a % b || 0,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
  '&&': (a, b) => a !== 0 && b !== 0,
  '||': (a, b) => a !== 0 || b !== 0,
};

/** A name that is no macro counts as 0. */
function evaluate(node: Expression): number {
  if (node.kind === 'literal') return node.value;
  if (node.kind === 'name') return 0;
  if (node.kind === 'binary' && Object.hasOwn(OPERATORS, node.operator)) {
    return Number(OPERATORS[node.operator](evaluate(node.left), evaluate(node.right)));
  }
  if (node.kind !== 'unary') throw new ShaderFault(node.line, 'an #if cannot work this out');
  const value = evaluate(node.operand);
  return { '-': -value, '!': Number(value === 0), '~': ~value }[node.operator] ?? value;
}

class Preprocessor {
  readonly tokens: Token[] = [];
  version = 0;
  private readonly macros = new Macros();
  /** Text since the last directive. A macro's arguments may span lines. */
  private pending: Token[] = [];
  /** For each open #if: whether its current branch is read, and whether an earlier one was or none may be. */
  private readonly conditions: { reads: boolean; settled: boolean }[] = [];
  private lineShift = 0;

  constructor(isEs: boolean) {
    this.setVersion(isEs ? 100 : 110, '');
    this.macros.defineNumber('__FILE__', 0);
  }

  read(text: string, physicalLine: number): void {
    const reads = this.conditions.at(-1)?.reads ?? true;
    const isDirective = text.trimStart().startsWith('#');
    if (!isDirective && !reads) return;
    const tokens = tokensOfLine(text, physicalLine + this.lineShift);
    if (!isDirective) return tokens.forEach((token) => this.pending.push(token));
    this.flush();
    const [{ line }, name, ...rest] = tokens;
    if (name && !this.conditional(name.text, rest, line, reads) && reads) this.directive(name.text, rest, line);
  }

  finish(line: number): void {
    this.flush();
    if (this.conditions.length > 0) throw new ShaderFault(line, 'an #if has no #endif');
  }

  private flush(): void {
    for (const token of this.macros.expand(this.pending)) this.tokens.push(token);
    this.pending = [];
  }

  private conditional(name: string, rest: Token[], line: number, reads: boolean): boolean {
    const { conditions } = this;
    if (name === 'if' || name === 'ifdef' || name === 'ifndef') {
      const holds = reads && (name === 'if' ? this.holds(rest, line) : this.isDefined(rest[0]) === (name === 'ifdef'));
      conditions.push({ reads: holds, settled: holds || !reads });
      return true;
    }
    if (name !== 'elif' && name !== 'else' && name !== 'endif') return false;
    const open = conditions.pop();
    if (!open) throw new ShaderFault(line, `#${name} has no #if`);
    if (name === 'endif') return true;
    const holds = !open.settled && (name === 'else' || this.holds(rest, line));
    conditions.push({ reads: holds, settled: open.settled || holds });
    return true;
  }

  private isDefined(name: Token | undefined): boolean {
    return name !== undefined && (this.macros.defined.has(name.text) || name.text === '__LINE__');
  }

  private holds(tokens: Token[], line: number): boolean {
    const answered: Token[] = [];
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at];
      if (token.text !== 'defined') {
        answered.push(token);
        continue;
      }
      const enclosed = tokens[at + 1]?.text === '(';
      answered.push({ ...token, kind: 'number', text: this.isDefined(tokens[at + (enclosed ? 2 : 1)]) ? '1' : '0' });
      at += enclosed ? 3 : 1;
    }
    if (answered.length === 0) throw new ShaderFault(line, 'an #if has no condition');
    return evaluate(new ExpressionParser(this.macros.expand(answered)).expression()) !== 0;
  }

  private directive(name: string, rest: Token[], line: number): void {
    const [first, second] = rest.map(({ text }) => text);
    if (name === 'define') this.define(rest, line);
    else if (name === 'undef') this.macros.defined.delete(first);
    else if (name === 'version') this.setVersion(Number(first), second);
    else if (name === 'error') throw new ShaderFault(line, `#error ${shown(rest.map(({ text }) => text).join(' '))}`);
    else if (name === 'line') {
      const next = Number(this.macros.expand(rest)[0]?.text) + (this.version < 300 && this.version !== 100 ? 1 : 0);
      if (Number.isInteger(next)) this.lineShift += next - line - 1;
    } else if (name !== 'extension' && name !== 'pragma')
      throw new ShaderFault(line, `${shown(`#${name}`)} is not a directive`);
  }

  private define([name, ...rest]: Token[], line: number): void {
    if (name?.kind !== 'word') throw new ShaderFault(line, '#define needs a name');
    const close = rest[0]?.text === '(' && !rest[0].spaced ? rest.findIndex(({ text }) => text === ')') : -1;
    const parameters = rest.slice(0, Math.max(0, close)).flatMap(({ kind, text }) => (kind === 'word' ? [text] : []));
    this.macros.defined.set(name.text, { parameters: close < 0 ? undefined : parameters, body: rest.slice(close + 1) });
  }

  private setVersion(version: number, profile: string | undefined): void {
    const { macros } = this;
    const isEs = version === 100 || profile === 'es';
    this.version = version;
    for (const name of macros.defined.keys()) if (name.startsWith('GL_')) macros.defined.delete(name);
    macros.defineNumber('__VERSION__', version || 0);
    const flags = [
      ...(isEs ? ['ES', ...ES_EXTENSIONS] : EXTENSIONS),
      ...(isEs || version >= 130 ? ['FRAGMENT_PRECISION_HIGH'] : []),
      ...(!isEs && version >= 150 ? [profile === 'compatibility' ? 'compatibility_profile' : 'core_profile'] : []),
    ];
    for (const flag of flags) macros.defineNumber(`GL_${flag}`, 1);
  }
}

/** `isEs` is of the context, and decides the version of a shader that states none. */
export function preprocess(source: string, isEs: boolean): Preprocessed {
  if (source.length > MAX_SOURCE_CHARS)
    throw new ShaderLimit(`is longer than the limit of ${MAX_SOURCE_CHARS} characters`);
  const preprocessor = new Preprocessor(isEs);
  const lines = linesOf(source);
  for (const { text, line } of lines) preprocessor.read(text, line);
  preprocessor.finish(lines[lines.length - 1].line);
  return preprocessor;
}
