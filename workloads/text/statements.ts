import { InputError } from '../../model/errors.js';
import type { Call, Locate } from '../../driver/call.js';
import { helperAdvice } from '../../driver/helpers.js';
import { intern } from '../intern.js';
import { MAX_STATEMENT_CHARS } from '../limits.js';
import { otherApiOf } from '../otherApis.js';
import { GROUP_CALLS } from '../../driver/workload.js';
import { hasSurplusValues } from './decimalCommas.js';
import { Char, DECIMAL_COMMA_REMEDY, isDigit, isWordStart, OUT_OF_TEXT } from './scanner.js';
import { ThreadDoubt } from './threadDoubt.js';
import { ValueParser } from './values.js';

// eslint-disable-next-line no-control-regex -- a terminal's colour codes start with the escape character
const COLOUR_CODE = /\x1b\[[\d;]*[mK]/g;
const DUMP_HEADER = /^\s*\/\/ process\.\w+ = "/;
const DUMPED_CALL = /(?=(?:\d+ )?(?:@[\da-f]+ )?\w+\()/y;
const THREAD = /@([\da-f]+)/y;
const HARMLESS_DIRECTIVE = /#(?: *include\b| *pragma\b|!|#|\s(?! *(?:define|if|ifdef|ifndef)\b))/y;
/** The first word of a declaration. */
const DECLARES =
  /^(GL[a-z]+(64)?|static|extern|const|volatile|register|auto|(un)?signed|void|bool|char|short|int|long|float|double|\w+_t)$/;
const DIMENSION = /\[[\w \t*+-]*\]/y;
const CONTROL_WORD = /^(for|while|if|switch)$/;
const ONLY_CALLS = 'A script holds only GL calls, such as glPointSize(2); it has no variables, loops or functions.';
const MAX_REMEMBERED_NAMES = 8192;

/**
 * Turns the text of a script or a dump into calls. `push` text, then call `next` until it returns no calls; after the
 * last text, `end` and do so again.
 *
 * A call is read in one go. One that runs past the text at hand is read again when there is twice as much.
 */
export class StatementParser {
  private readonly parser: ValueParser;
  private readonly names = new Map<string, string>();
  /** Text that the parser has not been given yet. */
  private pending = '';
  private wantedChars = 0;
  private ended = false;
  /** Whether the text stops in the middle of a line. */
  private endsAbruptly = false;
  /** Whether the text is cut off and that has yet to be said. */
  private cut = false;
  private started = false;
  /** Whether this is a dump without call numbers, in which only the header shows that the calls are recorded. */
  private unnumberedDump = false;
  private inBacktrace = false;
  private recorded = false;
  private readonly threads = new ThreadDoubt();

  constructor(
    private readonly locate: Locate,
    private readonly warn: (message: string) => void,
  ) {
    this.parser = new ValueParser(locate);
  }

  /** The line being read. */
  get line(): number {
    return this.parser.line;
  }

  push(text: string): void {
    this.pending += text;
    if (this.pending.length < this.wantedChars) return;
    // A final CR waits, in case it is half of a CRLF.
    const cut = Math.max(this.pending.lastIndexOf('\n'), this.pending.slice(0, -1).lastIndexOf('\r')) + 1;
    this.feed(this.pending.slice(0, cut));
    this.pending = this.pending.slice(cut);
    this.wantedChars = cut === 0 ? this.nextAttempt(this.pending.length) : 0;
  }

  /** @param cut Whether the text is known to stop short, as when its container does. */
  end(cut = false): void {
    this.ended = true;
    this.cut = cut;
    this.endsAbruptly = this.pending !== '' && !/[\r\n]/.test(this.pending.at(-1)!);
    this.feed(`${this.pending}\n`);
    this.pending = '';
  }

  /** The next group of calls; an empty one when it takes more text. */
  next(): Call[] {
    const parser = this.parser;
    const calls: Call[] = [];
    if (this.wantedChars > 0 && !this.ended) return calls;
    let { at, line } = parser;
    try {
      while (calls.length < GROUP_CALLS) {
        this.recorded = false;
        const first = parser.peek();
        if (first === Char.End) break;
        ({ at, line } = parser);
        this.statement(first, calls);
      }
    } catch (error) {
      if (error !== OUT_OF_TEXT && !(error instanceof InputError)) throw error;
      this.recover(error as Error, at, line);
    }
    if (this.cut && calls.length === 0) {
      this.cut = false;
      this.warn(`${this.locate(line)}: the file is cut off here; it runs up to the cut.`);
    }
    return calls;
  }

  /** Deals with a statement at `at` that could not be read: waits for more text, ends a cut-off dump, or gives up. */
  private recover(error: Error, at: number, line: number): void {
    const parser = this.parser;
    const isOnLastLine = this.endsAbruptly && parser.text.indexOf('\n', parser.at) === parser.text.length - 1;
    if (error === OUT_OF_TEXT && !this.ended) {
      parser.at = at;
      parser.line = line;
      const held = parser.text.length - at;
      this.wantedChars = this.nextAttempt(held) - held;
    } else if ((this.recorded || this.cut) && (error === OUT_OF_TEXT || isOnLastLine)) {
      this.cut = true;
      parser.line = line;
      parser.at = parser.text.length;
    } else if (error !== OUT_OF_TEXT) throw error;
    else if (parser.text.startsWith('/*', at))
      throw parser.fault('this comment is never closed. End it with */.', line);
    else throw parser.fault('the file ends inside this call. Look for a missing ), }, " or */.', line);
  }

  /** How much of a statement to have before it is read again, when this much was not enough. */
  private nextAttempt(chars: number): number {
    this.parser.checkLength(chars, this.parser.line);
    return Math.min(2 * chars, MAX_STATEMENT_CHARS + 1);
  }

  private feed(lines: string): void {
    const parser = this.parser;
    const clean = lines.replace(/\r\n?/g, '\n').replace(COLOUR_CODE, '');
    if (!this.started && clean !== '') {
      this.started = true;
      this.unnumberedDump = DUMP_HEADER.test(clean);
    }
    // Joining makes one flat string, which is faster to index than the rope that + makes.
    parser.text = [parser.text.slice(parser.at), clean].join('');
    parser.at = 0;
  }

  private statement(first: Char, calls: Call[]): void {
    const parser = this.parser;
    if (first === Char.OpenComment) throw OUT_OF_TEXT;
    if (this.inBacktrace && !parser.match(DUMPED_CALL)) parser.restOfLine();
    else if (first === Char.Semicolon || first === Char.OpenBrace || first === Char.CloseBrace) parser.at++;
    else if (first === Char.Hash) this.directive();
    else this.call(calls);
  }

  private directive(): void {
    const parser = this.parser;
    HARMLESS_DIRECTIVE.lastIndex = parser.at;
    if (!HARMLESS_DIRECTIVE.test(parser.text)) {
      throw parser.fault('a script has no preprocessor. Write the values themselves, and start a comment with //.');
    }
    parser.restOfLine();
  }

  private call(calls: Call[]): void {
    const parser = this.parser;
    const { line: position, at: start } = parser;
    this.inBacktrace = false;
    if (isDigit(parser.peek())) {
      this.callNumber();
      this.unnumberedDump = false;
      this.recorded = true;
    }
    const thread = parser.peek() === Char.At ? parser.match(THREAD) : null;
    this.recorded ||= this.unnumberedDump || thread !== null;
    if (!isWordStart(parser.peek())) throw parser.unexpected('a GL call', ONLY_CALLS);
    const name = this.remember(parser.word(), position);
    if (parser.text.charCodeAt(parser.at) !== Char.OpenParen && this.skipNonCall(name)) return;
    if (!parser.accept(Char.OpenParen)) {
      if (parser.isExhausted() && (this.recorded || !this.ended)) throw OUT_OF_TEXT;
      const remedy = /^gl[A-Z]/.test(name) ? 'Put its arguments in parentheses.' : ONLY_CALLS;
      throw parser.fault(`"${name.slice(0, 80)}" is not followed by "(". ${remedy}`, position);
    }
    if (name.length < 7 && CONTROL_WORD.test(name)) throw parser.fault(`"${name}" is not a GL call. ${ONLY_CALLS}`);

    const { recorded } = this;
    const args = parser.argumentsOf(name, recorded);
    if (parser.hasTightComma && hasSurplusValues(name, args)) {
      throw parser.fault(`${name} has too many values, and a comma between digits. ${DECIMAL_COMMA_REMEDY}`, position);
    }
    parser.checkLength(parser.at - start, position);
    const result = parser.accept(Char.Equals) ? parser.expression(0) : null;
    const call = { name, args, result, thread: thread ? Number.parseInt(thread[1], 16) : 0, position, recorded };
    const doubt = recorded && !thread && this.threads.doubtAt(call);
    if (doubt) this.warn(`${this.locate(position)}: ${doubt}`);
    calls.push(call);
  }

  private callNumber(): void {
    const parser = this.parser;
    const start = parser.at;
    while (isDigit(parser.text.charCodeAt(parser.at))) parser.at++;
    const isCutHere = this.ended && parser.at === parser.text.length - 1 && this.names.size > 0;
    if (isCutHere || /[ \t\xa0]/.test(parser.text[parser.at])) return;
    parser.at = start;
    throw parser.unexpected('a GL call', ONLY_CALLS);
  }

  /** After a word: passes over a statement that starts with it and is harmless, though no call. */
  private skipNonCall(word: string): boolean {
    const parser = this.parser;
    if (DECLARES.test(word)) return this.skipDeclaration();
    if (parser.text[parser.at] !== ':') return false;
    // Backtraces are part of a dump, and apitrace's warnings join it under 2>&1.
    if (word === 'Backtrace') this.inBacktrace = true;
    else if (word !== 'warning') return false;
    const rest = parser.restOfLine();
    if (word === 'warning') this.warn(`${this.locate(parser.line)}: apitrace warned${rest.slice(0, 200)}`);
    return true;
  }

  /** Passes over the rest of `static GLfloat size, *p, m[4][4];`, which declares only somewhere for a query to write. */
  private skipDeclaration(): boolean {
    const parser = this.parser;
    const { at, line } = parser;
    for (let next = parser.peek(); next !== Char.Semicolon; next = parser.peek()) {
      if (isWordStart(next)) parser.word();
      else if (next === Char.Star || next === Char.Comma) parser.at++;
      else if (next < 0 && !this.ended) throw OUT_OF_TEXT;
      else if (!parser.match(DIMENSION)) break;
    }
    if (parser.at > at && parser.accept(Char.Semicolon)) return true;
    [parser.at, parser.line] = [at, line];
    return false;
  }

  /** Each name is checked once. */
  private remember(name: string, line: number): string {
    let shared = this.names.get(name);
    if (shared === undefined) {
      const other = otherApiOf(this.parser.text.startsWith('::', this.parser.at) ? `${name}::` : name);
      if (other) throw this.parser.fault(`${other.cause}. ${other.remedy}`, line);
      const helper = this.recorded ? undefined : helperAdvice(name);
      if (helper) throw this.parser.fault(`${name.slice(0, 80)} ${helper}`, line);
      shared = intern(name);
      if (this.names.size < MAX_REMEMBERED_NAMES) this.names.set(shared, shared);
    }
    return shared;
  }
}
