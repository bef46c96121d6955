/** GLSL's tokens (GLSL 3.30, chapter 3), a line at a time. */
import { ShaderFault } from '../faults.js';

export interface Token {
  readonly kind: 'word' | 'number' | 'symbol';
  readonly text: string;
  readonly line: number;
  /** Whether space comes before it, which tells `#define f(x)` from `#define f (x)`. */
  readonly spaced: boolean;
}

const TOKEN =
  /(\s*)(?:([A-Za-z_]\w*)|(\.?\d(?:[eE][+-]|[\w.])*)|(<<=|>>=|\+\+|--|<<|>>|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=|\S))/y;
const HEXADECIMAL = /0[xX][\da-fA-F]+[uU]?/y;

export function tokensOfLine(text: string, line: number): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [, space, word, , symbol] = match;
    let number = match[3];
    if (number && /^0[xX].*[+-]/.test(number)) {
      // The e of 0x1e+2 is a digit.
      HEXADECIMAL.lastIndex = TOKEN.lastIndex - number.length;
      number = HEXADECIMAL.exec(text)?.[0] ?? number;
      TOKEN.lastIndex -= match[3].length - number.length;
    }
    const kind = (word && 'word') || (number ? 'number' : 'symbol');
    tokens.push({ kind, text: word ?? number ?? symbol, line, spaced: space !== '' });
  }
  return tokens;
}

/** The lines of a shader, without comments, and with those that end in a backslash joined to the next. */
export function linesOf(source: string): { text: string; line: number }[] {
  const lines = [{ text: '', line: 1 }];
  const whole = source.replace(/\r\n?/g, '\n').replace(/\0/g, ' ');
  const special = /\\\n|\n|\/\/|\/\*/g;
  let [at, line] = [0, 1];
  for (let match = special.exec(whole); match; match = special.exec(whole)) {
    const current = lines[lines.length - 1];
    current.text += whole.slice(at, match.index);
    at = special.lastIndex;
    if (match[0] === '\n') lines.push({ text: '', line: ++line });
    else if (match[0] === '\\\n') line++;
    else if (match[0] === '//') at = (whole.indexOf('\n', at) + 1 || whole.length + 1) - 1;
    else {
      const end = whole.indexOf('*/', at);
      if (end < 0) throw new ShaderFault(line, 'a comment is never closed');
      line += whole.slice(at, end).split('\n').length - 1;
      current.text += ' ';
      at = end + 2;
    }
    special.lastIndex = at;
  }
  lines[lines.length - 1].text += whole.slice(at);
  return lines;
}

/** The value and the type of a number's token. */
export function numberOf({ text, line }: Token): { value: number; base: 'int' | 'uint' | 'float' } {
  const [, digits, unsigned] = /^(0[xX][\da-fA-F]+|\d+)([uU]?)$/.exec(text) ?? [];
  if (digits) {
    const whole = Number(BigInt.asUintN(32, BigInt(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits.slice(0, 400))));
    return unsigned ? { value: whole, base: 'uint' } : { value: whole | 0, base: 'int' };
  }
  const real = text.replace(/[fF]$/, '');
  if (Number.isNaN(Number(real)) || /[^-+\d.eE]/.test(real))
    throw new ShaderFault(line, `"${text.slice(0, 60)}" is not a number`);
  return { value: Math.fround(Number(real)), base: 'float' };
}
