/** The macros of the preprocessor, and their expansion. */
import { Depth, MAX_TOKENS, ShaderFault, ShaderLimit, shown } from '../faults.js';
import { tokensOfLine, type Token } from './tokens.js';

export interface Macro {
  /** None for a macro that takes no parentheses. */
  readonly parameters?: readonly string[];
  readonly body: readonly Token[];
}

export class Macros {
  readonly defined = new Map<string, Macro>();
  private readonly depth = new Depth();
  private spent = 0;

  defineNumber(name: string, value: number): void {
    this.defined.set(name, { body: tokensOfLine(String(value), 0) });
  }

  /** `active` are the macros being expanded, which stay as they are. */
  expand(tokens: readonly Token[], active: readonly string[] = []): Token[] {
    const result: Token[] = [];
    let rest = tokens;
    for (let at = 0; at < rest.length; at++) {
      const token = rest[at];
      this.spend(1);
      const macro = active.includes(token.text) ? undefined : this.defined.get(token.text);
      if (!macro || (macro.parameters && rest[at + 1]?.text !== '(')) {
        result.push(token.text === '__LINE__' ? { ...token, kind: 'number', text: String(token.line) } : token);
        continue;
      }
      const given: Token[][] = [];
      if (macro.parameters) at = readArguments(rest, at, given);
      const expanded = this.depth.within(() =>
        this.expand(this.substitute(token, macro, given, active), [...active, token.text]),
      );
      // An expansion may end in the name of a macro whose arguments follow it.
      const last = expanded.at(-1);
      if (last && last.text !== token.text && this.defined.get(last.text)?.parameters && rest[at + 1]?.text === '(') {
        [rest, at] = [[expanded.pop()!, ...rest.slice(at + 1)], -1];
        this.spend(rest.length >> 4);
      }
      this.spend(expanded.length);
      for (const each of expanded) result.push(each);
    }
    return result;
  }

  private substitute({ text: name, line }: Token, macro: Macro, given: Token[][], active: readonly string[]): Token[] {
    const { parameters = [], body } = macro;
    if (macro.parameters && given.length !== Math.max(1, parameters.length)) {
      throw new ShaderFault(line, `the macro ${shown(name)} takes ${parameters.length} arguments`);
    }
    const result: Token[] = [];
    body.forEach((token, index) => {
      if (token.text === '##') return;
      const argument = given[parameters.indexOf(token.text)];
      const [joinsLast, joinsNext] = [body[index - 1]?.text === '##', body[index + 1]?.text === '##'];
      const pieces =
        argument && !joinsLast && !joinsNext ? this.expand(argument, active) : (argument ?? [{ ...token, line }]);
      const joined = joinsLast && pieces.length > 0 ? (result.pop()?.text ?? '') + pieces[0].text : undefined;
      this.spend(pieces.length + (joined?.length ?? 0));
      for (const piece of joined === undefined ? pieces : [...tokensOfLine(joined, line), ...pieces.slice(1)])
        result.push(piece);
    });
    return result;
  }

  private spend(tokens: number): void {
    if ((this.spent += tokens) > MAX_TOKENS)
      throw new ShaderLimit(`expands to more than the limit of ${MAX_TOKENS} tokens`);
  }
}

/** Reads the arguments after the name at `start`. Returns the place of their closing parenthesis. */
function readArguments(tokens: readonly Token[], start: number, given: Token[][]): number {
  given.push([]);
  for (let at = start + 2, depth = 0; at < tokens.length; at++) {
    const { text } = tokens[at];
    if (text === ')' && depth === 0) return at;
    depth += Number(text === '(') - Number(text === ')');
    if (text === ',' && depth === 0) given.push([]);
    else given[given.length - 1].push(tokens[at]);
  }
  throw new ShaderFault(tokens[start].line, `the arguments of the macro ${shown(tokens[start].text)} never end`);
}
