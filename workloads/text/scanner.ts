import { InputError } from '../../model/errors.js';
import type { Locate } from '../../driver/call.js';
import { MAX_STATEMENT_CHARS, MIB } from '../limits.js';

/** Thrown when a call or a comment runs past the text at hand. */
export const OUT_OF_TEXT = new Error('out of text');

export const enum Char {
  End = -1,
  /** The start of a comment that the text at hand does not close. */
  OpenComment = -2,
  Newline = 10,
  Space = 32,
  Quote = 34,
  Hash = 35,
  Ampersand = 38,
  OpenParen = 40,
  CloseParen = 41,
  Star = 42,
  Plus = 43,
  Comma = 44,
  Minus = 45,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Semicolon = 59,
  Less = 60,
  Equals = 61,
  Question = 63,
  At = 64,
  OpenBracket = 91,
  Backslash = 92,
  OpenBrace = 123,
  Bar = 124,
  CloseBrace = 125,
  Tilde = 126,
  /** The typographic minus sign, U+2212. */
  TrueMinus = 0x2212,
}

export const DECIMAL_COMMA_REMEDY = 'If a comma marks decimals here, write a point instead.';

/** Tabs, and the spaces that come with text copied from a web page or joined from several files. */
const ODD_SPACE = /[\s\u200b]/;
const END_OF_FILE_MARK = 26;
const NUMBER =
  /(0[xX][\da-fA-F]+)[uUlL]{0,3}|(\d+)[uUlL]{0,3}(?![.\deEfF])|((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)[fFlL]?/y;
/** As old Microsoft libraries print infinities and NaNs. */
const MICROSOFT_NOT_FINITE = /1\.#(INF|IND|QNAN|SNAN)\d*/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', '\n': '' };

/** Up to this many digits, and ten to that power, are exact in a double, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

export function isWordStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}

/** Reads the tokens of C from `text`, which holds whole lines that each end in `\n`. */
export class Scanner {
  text = '';
  at = 0;
  line = 1;
  /** Whether C would give the last value read an integer type. */
  protected integral = false;

  constructor(private readonly locate: Locate) {}

  /** Passes over spaces and comments, and returns the character after them. */
  peek(): Char {
    const text = this.text;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code > Char.Slash && code < 128) return code;
      if (code === Char.Newline) this.line++;
      else if (code === Char.Slash) {
        if (!this.skipComment()) return text.charCodeAt(this.at + 1) === Char.Star ? Char.OpenComment : code;
      } else if (code !== Char.Space && ((code > Char.Space && code < 128) || !isOddSpace(code))) return code;
    }
    return Char.End;
  }

  /** Whether there is no further token in the text at hand. */
  isExhausted(): boolean {
    return this.peek() < 0;
  }

  /** Consumes the next character if it is the given one. */
  accept(char: Char): boolean {
    if (this.peek() !== char) return false;
    this.at++;
    return true;
  }

  /** Consumes what a sticky pattern matches right here. It must not match a line break. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** Consumes the rest of the line, but not its break. */
  restOfLine(): string {
    const rest = this.text.slice(this.at, (this.at = this.text.indexOf('\n', this.at)));
    this.checkLength(rest.length, this.line);
    return rest;
  }

  word(): string {
    const { text, at: start } = this;
    let at = start;
    for (let code = text.charCodeAt(at); isWordStart(code) || isDigit(code);) code = text.charCodeAt(++at);
    this.at = at;
    return text.slice(start, at);
  }

  /** A number without a sign. Plain decimals are summed here, and all else is left to `unusualNumber`. */
  number(): number {
    const { text, at: start } = this;
    let at = start;
    let digits = 0;
    let point = -1;
    let code = text.charCodeAt(at);
    for (; isDigit(code) || (code === Char.Dot && point < 0); code = text.charCodeAt(++at)) {
      if (code === Char.Dot) point = at;
      else digits = digits * 10 + code - Char.Zero;
    }
    const count = at - start - Number(point >= 0);
    const mayBeOctal = point < 0 && count > 1 && text.charCodeAt(start) === Char.Zero;
    const goesOn = isWordStart(code) || code === Char.Dot || code === Char.Hash;
    if (count === 0 || count > EXACT_DIGITS || mayBeOctal || goesOn) return this.unusualNumber();
    this.at = at;
    this.integral = point < 0;
    return point < 0 ? digits : digits / POWERS_OF_TEN[at - point - 1];
  }

  /** A string in double quotes. It may run over several lines, as a dump prints shader source. */
  string(): string {
    const text = this.text;
    const start = this.at + 1;
    let end = start;
    for (; end < text.length && text.charCodeAt(end) !== Char.Quote; end++) {
      if (text.charCodeAt(end) === Char.Backslash) end++;
    }
    if (end >= text.length) throw OUT_OF_TEXT;
    this.moveTo(end);
    this.at++;
    return text
      .slice(start, end)
      .replace(/\\([0-7]{1,3}|[^])/g, (_, escape: string) =>
        /[0-7]/.test(escape) ? String.fromCharCode(Number.parseInt(escape, 8)) : (ESCAPES[escape] ?? escape),
      );
  }

  /** Refuses a line, call or comment of this many characters, if that is too many. */
  checkLength(chars: number, line: number): void {
    if (chars <= MAX_STATEMENT_CHARS) return;
    throw this.fault(`a line, call or comment is over the limit of ${MAX_STATEMENT_CHARS / MIB} Mi characters.`, line);
  }

  fault(message: string, line = this.line): InputError {
    return new InputError(`${this.locate(line)}: ${message}`);
  }

  /** The error for finding something other than `wanted` next; `OUT_OF_TEXT` if there is nothing. */
  unexpected(wanted: string, remedy = ''): Error {
    if (this.isExhausted()) return OUT_OF_TEXT;
    const code = this.text.codePointAt(this.at)!;
    if (code > Char.Space && code < 127) {
      const found = /^(?:[\w.]+|.)/.exec(this.text.slice(this.at, this.at + 40))![0];
      return this.fault(`expected ${wanted}, but found "${found}".${remedy && ' '}${remedy}`);
    }
    const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
    const char = String.fromCodePoint(code);
    return this.fault(
      /\p{C}/u.test(char)
        ? `expected ${wanted}, but found the invisible character ${name}. Remove it.`
        : `expected ${wanted}, but found "${char}" (${name}). Outside comments, use plain ASCII.`,
    );
  }

  private unusualNumber(): number {
    const start = this.at;
    this.integral = false;
    const notFinite = this.match(MICROSOFT_NOT_FINITE);
    if (notFinite) return notFinite[1] === 'INF' ? Infinity : NaN;
    const found = this.match(NUMBER);
    if (!found || /[\w.]/.test(this.text[this.at])) {
      const written = /^[\w.]+/.exec(this.text.slice(start, start + 40))![0];
      throw this.fault(`"${written}" is not a number. Write numbers as in C, such as 12, 0.5f, 1e-3 or 0xFF.`);
    }
    const [, hex, integer, real] = found;
    if (integer?.startsWith('0') && Number(integer) > 7) {
      const remedy = /\d,$/.test(this.text.slice(Math.max(0, start - 2), start))
        ? DECIMAL_COMMA_REMEDY
        : 'Drop the zero, or write it in hex.';
      throw this.fault(`${integer.slice(0, 40)} is ambiguous, because a leading zero means octal in C. ${remedy}`);
    }
    this.integral = real === undefined;
    return Number(hex ?? integer ?? real);
  }

  /** At a slash: if a whole comment starts here, moves to its last character. */
  private skipComment(): boolean {
    const { text, at } = this;
    const next = text.charCodeAt(at + 1);
    if (next !== Char.Slash && next !== Char.Star) return false;
    const last = next === Char.Slash ? text.indexOf('\n', at) - 1 : text.indexOf('*/', at + 2) + 1;
    if (last <= at) return false;
    this.checkLength(last + 1 - at, this.line);
    if (next === Char.Slash) this.at = last;
    else this.moveTo(last);
    return true;
  }

  private moveTo(end: number): void {
    for (; this.at < end; this.at++) if (this.text.charCodeAt(this.at) === Char.Newline) this.line++;
  }
}

function isOddSpace(code: number): boolean {
  return code === END_OF_FILE_MARK || ODD_SPACE.test(String.fromCharCode(code));
}
