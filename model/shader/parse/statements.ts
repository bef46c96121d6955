/** Declarations, functions and statements, by recursive descent (GLSL 3.30, chapters 4 and 6). */
import { ExpressionParser } from './expressions.js';
import { preprocess } from './preprocess.js';
import type {
  Declaration,
  Declarator,
  Expression,
  FunctionSyntax,
  Qualifiers,
  Statement,
  TypeSyntax,
} from './syntax.js';

const PRECISIONS = ['lowp', 'mediump', 'highp'];
const QUALIFIERS = new Set([
  ...['const', 'attribute', 'varying', 'uniform', 'in', 'out', 'inout'],
  ...['centroid', 'flat', 'smooth', 'noperspective', 'invariant', ...PRECISIONS],
]);

class Parser extends ExpressionParser {
  unit(): Statement[] {
    const body: Statement[] = [];
    while (this.peek() !== '') if (!this.accept(';')) body.push(this.declaration());
    return body;
  }

  /** Older versions may use the later qualifiers as names. A qualifier always has a word after it, or ends a layout. */
  private isQualifier(): boolean {
    if (this.peek() === 'layout') return this.peek(1) === '(';
    return QUALIFIERS.has(this.peek()) && (this.isWord(1) || ['in', 'out', 'uniform'].includes(this.peek()));
  }

  private qualifiers(): Qualifiers {
    const words: string[] = [];
    const layout = new Map<string, Expression | null>();
    while (this.isQualifier()) {
      const word = this.word();
      if (word !== 'layout') words.push(word);
      else if (this.accept('('))
        this.list(')', () => layout.set(this.word().toLowerCase(), this.accept('=') ? this.assignment() : null));
    }
    return { words, layout };
  }

  private type(): TypeSyntax {
    const { line } = this;
    const isStruct = this.accept('struct');
    const name = isStruct && this.peek() === '{' ? '' : this.word();
    if (!this.accept('{')) return { line, name, sizes: this.sizes() };
    const members: Declaration[] = [];
    while (!this.accept('}')) members.push(this.depth.within(() => this.variables(this.qualifiers())));
    return { line, name, members, sizes: this.sizes() };
  }

  private declarator(): Declarator {
    const { line } = this;
    return {
      line,
      name: this.word(),
      sizes: this.sizes(),
      initializer: this.accept('=') ? this.assignment() : undefined,
    };
  }

  private variables(qualifiers: Qualifiers, end = ';'): Declaration {
    const { line } = this;
    const isBlock = this.peek() !== 'struct' && this.peek(1) === '{';
    const isTypeless =
      this.peek() === ';' || (qualifiers.words.includes('invariant') && [';', ','].includes(this.peek(1)));
    const type = isTypeless ? undefined : this.type();
    return {
      kind: 'declaration',
      line,
      qualifiers,
      type,
      isBlock,
      declarators: this.list(end, () => this.declarator()),
    };
  }

  private declaration(): Declaration | FunctionSyntax {
    const { line } = this;
    const statesPrecision =
      this.peek() === 'precision' && PRECISIONS.includes(this.peek(1)) && this.accept('precision');
    const qualifiers = this.qualifiers();
    const name = this.pastBrackets(1);
    if (statesPrecision || !this.isWord() || !this.isWord(name) || this.peek(name + 1) !== '(')
      return this.variables(qualifiers);
    const head = { line, returns: this.type(), name: this.word() };
    this.expect('(');
    const parameters = this.list(')', () => this.parameter());
    return { kind: 'function', ...head, parameters, body: this.accept(';') ? undefined : this.block() };
  }

  private parameter(): Declaration {
    const { line } = this;
    const [qualifiers, type] = [this.qualifiers(), this.type()];
    const declarator = this.isWord() ? this.declarator() : { line, name: '', sizes: [] };
    return { kind: 'declaration', line, qualifiers, type, isBlock: false, declarators: [declarator] };
  }

  private block(): Statement[] {
    this.expect('{');
    const body: Statement[] = [];
    while (!this.accept('}')) body.push(this.statement());
    return body;
  }

  private isDeclaration(): boolean {
    return this.isQualifier() || this.peek() === 'struct' || (this.isWord() && this.isWord(this.pastBrackets(1)));
  }

  private statement(): Statement {
    return this.depth.within(() => this.control() ?? this.simple());
  }

  private simple(): Statement {
    const { line } = this;
    if (this.isDeclaration()) return this.declaration();
    const value = this.upTo(';');
    return value ? { kind: 'expression', line, value } : { kind: 'block', line, body: [] };
  }

  /** An expression, if there is one, and then `end`. */
  private upTo(end: string): Expression | undefined {
    const value = this.peek() === end ? undefined : this.expression();
    this.expect(end);
    return value;
  }

  private enclosed(): Expression {
    this.expect('(');
    const value = this.expression();
    this.expect(')');
    return value;
  }

  private condition(end: string): Expression | Declaration | undefined {
    return this.isDeclaration() ? this.variables(this.qualifiers(), end) : this.upTo(end);
  }

  private control(): Statement | undefined {
    const { line } = this;
    if (this.peek() === '{') return { kind: 'block', line, body: this.block() };
    if (this.accept('if')) {
      const [condition, then] = [this.enclosed(), this.statement()];
      return { kind: 'if', line, condition, then, otherwise: this.accept('else') ? this.statement() : undefined };
    }
    if (this.accept('return')) return { kind: 'return', line, value: this.upTo(';') };
    if (this.accept('switch')) return { kind: 'switch', line, value: this.enclosed(), body: this.block() };
    if (this.accept('case') || this.accept('default')) return { kind: 'case', line, value: this.upTo(':') };
    const kind = (['break', 'continue', 'discard'] as const).find((word) => this.accept(word));
    if (kind) this.expect(';');
    return kind ? { kind, line } : this.loop();
  }

  private loop(): Statement | undefined {
    const { line } = this;
    if (this.accept('do')) {
      const body = this.statement();
      this.expect('while');
      const condition = this.enclosed();
      this.expect(';');
      return { kind: 'loop', line, condition, testsFirst: false, body };
    }
    const isFor = this.accept('for');
    if (!isFor && !this.accept('while')) return undefined;
    this.expect('(');
    const head = isFor
      ? { start: this.simple(), condition: this.condition(';'), step: this.upTo(')') }
      : { condition: this.condition(')') };
    return { kind: 'loop', line, ...head, testsFirst: true, body: this.statement() };
  }
}

export interface ParsedShader {
  readonly version: number;
  readonly body: readonly Statement[];
}

/** Throws a `ShaderFault` or a `ShaderLimit`. */
export function parse(source: string, isEs = false): ParsedShader {
  const { tokens, version } = preprocess(source, isEs);
  return { version, body: new Parser(tokens).unit() };
}
