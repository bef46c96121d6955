/** Reads the small part of JavaScript that generate.ts writes. A general parser would be a tenth of the command's size. */

/** An operator, a keyword, or one of `number`, `name`, `index`, `call`, `block`, `label` and `post` (`x++`). A name may have a dot. */
export interface Node {
  readonly op: string;
  readonly args: readonly Node[];
  readonly text?: string;
}

/** By rising precedence. */
const BINARY = [
  ['||'],
  ['&&'],
  ['|'],
  ['&'],
  ['===', '!=='],
  ['<', '<=', '>', '>='],
  ['>>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const ASSIGNMENTS = ['=', '+=', '-=', '&='];
const TOKEN = /\/\/.*|[\w.]+|[=!]==|>>>|[-+&<>]=|\+\+|--|&&|\|\||\S/g;

const node = (op: string, ...args: Node[]): Node => ({ op, args });
const ONE: Node = { op: 'number', args: [], text: '1' };

export function parse(source: string): Node {
  return new Parser(`{${source}\n}`).statement();
}

class Parser {
  private readonly tokens: string[];
  private at = 0;

  constructor(source: string) {
    this.tokens = source.match(TOKEN)!.filter((token) => !token.startsWith('//'));
  }

  statement(): Node {
    if (this.takes('{')) {
      const statements: Node[] = [];
      while (!this.takes('}')) statements.push(this.statement());
      return node('block', ...statements);
    }
    if (this.takes('if')) return node('if', this.enclosed('(', ')'), this.statement());
    if (this.takes('while'))
      return node('for', node('block'), this.enclosed('(', ')'), node('block'), this.statement());
    if (this.takes('for'))
      return node('for', this.enclosed('(', ';'), this.until(';'), this.until(')'), this.statement());
    if (this.takes('throw')) return node('throw', this.until(';'));
    const word = this.tokens[this.at++];
    if (this.takes(':')) return { op: 'label', args: [this.statement()], text: word };
    if (word === 'break' || word === 'continue') {
      const label = this.tokens[this.at] === ';' ? word : this.tokens[this.at++];
      this.expect(';');
      return { op: 'break', args: [], text: label };
    }
    this.at--;
    return this.until(';');
  }

  private enclosed(opening: string, closing: string): Node {
    this.expect(opening);
    return this.until(closing);
  }

  /** A declaration counts as its assignments, so no variable may hide another that is still needed. */
  private until(closing: string): Node {
    if (!this.takes('let')) this.takes('const');
    const parts = this.list(closing);
    return parts.length === 1 ? parts[0] : node('block', ...parts);
  }

  private list(closing: string): Node[] {
    const parts = [this.assignment()];
    while (this.takes(',')) parts.push(this.assignment());
    this.expect(closing);
    return parts;
  }

  private assignment(): Node {
    const left = this.binary(0);
    if (this.takes('?')) return node('?', left, this.until(':'), this.assignment());
    const op = this.takes(...ASSIGNMENTS);
    if (!op) return left;
    return node('=', left, op === '=' ? this.assignment() : node(op[0], left, this.assignment()));
  }

  private binary(level: number): Node {
    if (level === BINARY.length) return this.unary();
    let left = this.binary(level + 1);
    for (let op; (op = this.takes(...BINARY[level]));) left = node(op, left, this.binary(level + 1));
    return left;
  }

  private unary(): Node {
    if (this.takes('!')) return node('!', this.unary());
    if (this.takes('-')) return node('-', { ...ONE, text: '0' }, this.unary());
    const operand = this.operand();
    const step = this.takes('++', '--');
    return step ? node('post', operand, node('=', operand, node(step[0], operand, ONE))) : operand;
  }

  private operand(): Node {
    if (this.takes('(')) return this.until(')');
    const text = this.tokens[this.at++];
    if (!/^\w/.test(text)) throw new SyntaxError(`the scheduler's source has an unexpected ${text}`);
    if (this.takes('[')) return { op: 'index', args: [this.until(']')], text };
    if (this.takes('(')) return { op: 'call', args: this.list(')'), text };
    return { op: /^\d/.test(text) ? 'number' : 'name', args: [], text };
  }

  private takes(...wanted: string[]): string | undefined {
    return wanted.includes(this.tokens[this.at]) ? this.tokens[this.at++] : undefined;
  }

  private expect(token: string): void {
    if (!this.takes(token)) throw new SyntaxError(`the scheduler's source has ${this.tokens[this.at]} for ${token}`);
  }
}
