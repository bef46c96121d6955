/** Expressions, by recursive descent (GLSL 3.30, section 5.1). */
import { Depth, MAX_NESTING, ShaderFault, ShaderLimit, shown } from '../faults.js';
import type { Expression, Sizes } from './syntax.js';
import { numberOf, type Token } from './tokens.js';

/** From the loosest to the tightest. */
const LEVELS = ['||', '^^', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((operator) => [operator, index + 1])));
const ASSIGNMENT = /^(|[-+*/%&|^]|<<|>>)=$/;

export class ExpressionParser {
  protected at = 0;
  protected readonly depth = new Depth();

  constructor(protected readonly tokens: readonly Token[]) {}

  expression(): Expression {
    let left = this.assignment();
    for (let length = 0; this.accept(','); checkChain(++length)) {
      left = { kind: 'binary', line: this.line, operator: ',', left, right: this.assignment() };
    }
    return left;
  }

  protected get line(): number {
    return (this.tokens[this.at] ?? this.tokens.at(-1))?.line ?? 1;
  }

  protected peek(ahead = 0): string {
    return this.tokens[this.at + ahead]?.text ?? '';
  }

  protected isWord(ahead = 0): boolean {
    return this.tokens[this.at + ahead]?.kind === 'word';
  }

  protected accept(text: string): boolean {
    return this.peek() === text && ++this.at > 0;
  }

  protected expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`"${text}"`);
  }

  protected word(): string {
    if (!this.isWord()) throw this.unexpected('a name');
    return this.tokens[this.at++].text;
  }

  protected unexpected(wanted: string): ShaderFault {
    return new ShaderFault(this.line, `expected ${wanted}, and found ${this.peek() ? shown(this.peek()) : 'the end'}`);
  }

  /** Items with commas between them, up to and including `close`. */
  protected list<Item>(close: string, item: () => Item): Item[] {
    const items: Item[] = [];
    if (this.peek() === 'void' && this.peek(1) === close) this.at++;
    if (this.accept(close)) return items;
    do items.push(item());
    while (this.accept(','));
    this.expect(close);
    return items;
  }

  protected sizes(): Sizes {
    const sizes: (Expression | null)[] = [];
    while (this.accept('[')) {
      checkChain(sizes.push(this.peek() === ']' ? null : this.expression()));
      this.expect(']');
    }
    return sizes;
  }

  /** How far ahead the token after any brackets at `ahead` is. */
  protected pastBrackets(ahead: number): number {
    let past = ahead;
    for (let open = 0; this.peek(past) === '[' || (open > 0 && this.peek(past) !== ''); past++) {
      open += Number(this.peek(past) === '[') - Number(this.peek(past) === ']');
    }
    return past;
  }

  protected assignment(): Expression {
    return this.depth.within((): Expression => {
      const left = this.binary(0);
      const { line } = this;
      if (this.accept('?')) {
        const chosen = this.expression();
        this.expect(':');
        return { kind: 'choose', line, condition: left, left: chosen, right: this.assignment() };
      }
      const operator = ASSIGNMENT.exec(this.peek())?.[1];
      if (operator === undefined) return left;
      this.at++;
      return { kind: 'assign', line, operator, left, right: this.assignment() };
    });
  }

  private binary(floor: number): Expression {
    let left = this.unary();
    for (let length = 0; (PRECEDENCE.get(this.peek()) ?? 0) > floor; checkChain(++length)) {
      const { text: operator, line } = this.tokens[this.at++];
      left = { kind: 'binary', line, operator, left, right: this.binary(PRECEDENCE.get(operator)!) };
    }
    return left;
  }

  private unary(): Expression {
    const { line } = this;
    const operator = this.peek();
    if (!['++', '--', '+', '-', '!', '~'].includes(operator)) return this.postfix();
    this.at++;
    const operand = this.depth.within(() => this.unary());
    return operator.length === 2
      ? { kind: 'step', line, operator, operand, isPrefix: true }
      : { kind: 'unary', line, operator, operand };
  }

  private postfix(): Expression {
    let operand = this.primary();
    for (let length = 0; ; checkChain(++length)) {
      const { line } = this;
      const operator = this.peek();
      if (this.accept('[')) {
        operand = { kind: 'index', line, operand, index: this.expression() };
        this.expect(']');
      } else if (this.accept('.')) {
        const name = this.word();
        const isCall = name === 'length' && this.accept('(');
        if (isCall) this.expect(')');
        operand = isCall ? { kind: 'length', line, operand } : { kind: 'field', line, operand, name };
      } else if (this.accept('++') || this.accept('--'))
        operand = { kind: 'step', line, operator, operand, isPrefix: false };
      else return operand;
    }
  }

  private primary(): Expression {
    const { line } = this;
    if (this.tokens[this.at]?.kind === 'number') return { kind: 'literal', line, ...numberOf(this.tokens[this.at++]) };
    if (this.accept('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (!this.isWord()) throw this.unexpected('a value');
    const name = this.word();
    if (name === 'true' || name === 'false')
      return { kind: 'literal', line, value: Number(name === 'true'), base: 'bool' };
    if (this.peek(this.pastBrackets(0)) !== '(') return { kind: 'name', line, name };
    const sizes = this.sizes();
    this.expect('(');
    return { kind: 'call', line, name, sizes, args: this.list(')', () => this.assignment()) };
  }
}

/** A chain such as `a + b + c` nests in the tree, though not in the text. */
function checkChain(length: number): void {
  if (length > MAX_NESTING) throw new ShaderLimit(`nests deeper than the limit of ${MAX_NESTING}`);
}
