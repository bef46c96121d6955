import { suggestion } from '../../model/errors.js';
import { MissingData, type Value } from '../../driver/call.js';
import { MAX_ARGUMENTS, MAX_ELEMENTS, MAX_NESTING } from '../limits.js';
import { constantNames, constantValue } from './constants.js';
import { Char, DECIMAL_COMMA_REMEDY, isDigit, isWordStart, OUT_OF_TEXT, Scanner } from './scanner.js';

const TYPE = String.raw`(?:const +)?(?:unsigned +)?(GL[a-z]+\d*|void|char|short|int|long|unsigned|float|double|\w+_t)`;
const CAST = new RegExp(String.raw`\( *${TYPE}(?: +const)? *(\*+|\[\d*\])? *\)`, 'y');
const SIZEOF_OPERAND = new RegExp(String.raw` *\( *${TYPE} *\)`, 'y');
const BLOB_OPERAND = /\((?:(\d+)|"[^"\n]*")\)/y;
const NAN_PAYLOAD = /\(\w*\)/y;
const SUBSCRIPT = /\[\w*\]|(?:\.|->)\w+/y;
const REAL_TYPE = /float|double|clamp[fd]/;

/** Functions that write through some of their arguments, and those of window systems, whose handles have no use here. */
const TAKES_VARIABLES = /^gl(Get|Gen[A-Z]|Read|Are|\w+Buffer$)/;
const WINDOW_SYSTEM = /^(glX|egl|wgl|CGL|glut|glfw|SDL_|SwapBuffers)/;

function precedenceOf(operator: Char): number {
  if (operator === Char.Star || operator === Char.Slash) return 4;
  if (operator === Char.Plus || operator === Char.Minus || operator === Char.TrueMinus) return 3;
  if (operator === Char.Less) return 2;
  return operator === Char.Bar ? 1 : 0;
}

/** Reads arguments: constant expressions of C, and values as `apitrace dump` prints them. */
export class ValueParser extends Scanner {
  /** Whether the call has a comma with a digit on each side. */
  hasTightComma = false;
  private callName = '';
  private recorded = false;
  private elements = 0;
  private argumentIndex = 0;

  /** The arguments of a call, from after its opening parenthesis. */
  argumentsOf(callName: string, recorded: boolean): Value[] {
    this.callName = callName;
    this.recorded = recorded;
    this.elements = 0;
    this.hasTightComma = false;
    const args: Value[] = [];
    if (this.accept(Char.CloseParen)) return args;
    do {
      this.argumentIndex = args.length;
      if (args.push(this.member(0)) > MAX_ARGUMENTS)
        throw this.fault(`${callName} has over ${MAX_ARGUMENTS} arguments.`);
    } while (this.comma());
    if (this.accept(Char.CloseParen)) return args;
    const remedy = this.peek() === Char.Semicolon ? 'Close the call, or separate its arguments with commas.' : '';
    throw this.unexpected(`"," or ")" in the call to ${callName}`, remedy);
  }

  /** Operators bind as in C. Only those above `floor` are taken. */
  expression(depth: number, floor = 0): Value {
    let left = this.operand(depth);
    for (let operator = this.peek(); precedenceOf(operator) > floor; operator = this.peek()) {
      const leftIntegral = this.integral;
      this.at++;
      if (operator === Char.Less && !this.accept(Char.Less)) throw this.unexpected('"<<"');
      const right = this.expression(depth, precedenceOf(operator));
      this.integral &&= leftIntegral;
      left = operator === Char.Bar ? this.union(left, right) : this.apply(operator, this.real(left), this.real(right));
    }
    return left;
  }

  /** A value, after the `name =` that a dump puts before arguments and struct members. */
  private member(depth: number): Value {
    if (isWordStart(this.peek())) {
      const { at, line } = this;
      this.word();
      if (!this.accept(Char.Equals)) {
        if (this.isExhausted()) throw OUT_OF_TEXT;
        this.at = at;
        this.line = line;
      }
    }
    return this.expression(depth);
  }

  private comma(): boolean {
    if (!this.accept(Char.Comma)) return false;
    this.hasTightComma ||= isDigit(this.text.charCodeAt(this.at)) && isDigit(this.text.charCodeAt(this.at - 2));
    return true;
  }

  private operand(depth: number): Value {
    const first = this.peek();
    if (isDigit(first) || first === Char.Dot) return this.number();
    if (isWordStart(first)) return this.named(this.word());
    if (first === Char.Quote) return this.strings();
    if (depth >= MAX_NESTING) throw this.fault(`values are nested deeper than the limit of ${MAX_NESTING}.`);
    if (first === Char.OpenParen) return this.parenthesized(depth + 1);
    this.at++;
    switch (first) {
      case Char.Minus:
      case Char.TrueMinus:
        return -this.real(this.operand(depth + 1));
      case Char.Plus:
        return this.real(this.operand(depth + 1));
      case Char.Tilde:
        return ~this.real(this.operand(depth + 1)) >>> 0;
      case Char.OpenBrace:
        return this.list(depth + 1);
      case Char.Ampersand:
        return this.address(depth + 1);
      case Char.Question:
        if (this.recorded) return null;
    }
    this.at--;
    throw this.unexpected(
      `a value in the call to ${this.callName}`,
      first === Char.OpenBracket ? 'Put lists in braces.' : '',
    );
  }

  private list(depth: number): Value[] {
    const list: Value[] = [];
    while (!this.accept(Char.CloseBrace)) {
      if (++this.elements > MAX_ELEMENTS) throw this.fault(`a call has over the limit of ${MAX_ELEMENTS} elements.`);
      list.push(this.member(depth));
      if (!this.comma() && this.peek() !== Char.CloseBrace) throw this.unexpected('"," or "}" in a list');
    }
    return list;
  }

  /** A dump prints a list of one as `&value`; a person writes `&variable` for an output. */
  private address(depth: number): Value {
    const isNamed = isWordStart(this.peek());
    const target = this.expression(depth);
    return isNamed && target === null && !this.recorded ? null : [target];
  }

  private parenthesized(depth: number): Value {
    const cast = this.match(CAST);
    if (cast) {
      const value = this.operand(depth);
      if (cast[2] || typeof value !== 'number') return value;
      this.integral = !REAL_TYPE.test(cast[1]);
      return this.integral ? Math.trunc(value) : value;
    }
    this.at++;
    const value = this.expression(depth);
    if (this.accept(Char.CloseParen)) return value;
    throw this.unexpected('")"', this.comma() && this.hasTightComma ? DECIMAL_COMMA_REMEDY : '');
  }

  private named(word: string): Value {
    const constant = constantValue(word);
    if (constant !== undefined) {
      if (word === 'nan') this.match(NAN_PAYLOAD);
      this.integral = Number.isSafeInteger(constant);
      return constant;
    }
    if (word === 'L' && this.text.charCodeAt(this.at) === Char.Quote) return this.string();
    const blob = word === 'blob' && this.match(BLOB_OPERAND);
    if (blob) return new MissingData(Number(blob[1] ?? 0));
    const type = word === 'sizeof' && this.match(SIZEOF_OPERAND);
    if (type) return this.sizeOf(type[1]);
    if (this.recorded) return word;

    const isConstant = word.startsWith('GL_');
    const mayBeOutput = this.argumentIndex > 0 && TAKES_VARIABLES.test(this.callName);
    if (!isConstant && WINDOW_SYSTEM.test(this.callName)) return word;
    if (!isConstant && mayBeOutput) {
      while (this.match(SUBSCRIPT));
      return null;
    }
    const shown = word.slice(0, 80);
    const hint = suggestion(isConstant || word.length < 4 || /^gl_/i.test(word) ? word : `GL_${word}`, constantNames());
    if (isConstant) throw this.fault(`${shown} is not a GL constant.${hint || ' Give its value as a number.'}`);
    const advice = 'A script has no variables or functions; write the value itself, and an array in braces.';
    throw this.fault(`${shown} is not a constant.${/^[A-Z_\d]{4,}$|^gl_/.test(word) ? hint : ''} ${advice}`);
  }

  /** As in C, neighbouring strings are one. */
  private strings(): string {
    let text = this.string();
    while (this.peek() === Char.Quote) text += this.string();
    return text;
  }

  private sizeOf(type: string): number {
    this.integral = true;
    if (/byte|char|boolean|int8/.test(type)) return 1;
    if (/short|half|int16/.test(type)) return 2;
    return /double|clampd|64|long|ptr|size_t/.test(type) ? 8 : 4;
  }

  /** Mask bits joined by `|`. A GL bit that only an extension names is dropped; other names stay as text. */
  private union(left: Value, right: Value): Value {
    if (typeof left !== 'string' && typeof right !== 'string') return (this.real(left) | this.real(right)) >>> 0;
    const parts = [left, right].map((part) => (typeof part === 'string' ? part : this.real(part)));
    const known = parts.filter((part) => typeof part === 'number' || !part.startsWith('GL_'));
    return known.length === 1 ? known[0] : parts.join(' | ');
  }

  private apply(operator: Char, left: number, right: number): number {
    if (operator === Char.Plus) return left + right;
    if (operator === Char.Star) return left * right;
    if (operator === Char.Less) return left * 2 ** right;
    if (operator !== Char.Slash) return left - right;
    if (this.integral && left % right !== 0) {
      throw this.fault(
        `${left}/${right} is ambiguous, because C divides integers without a fraction. Write ${left}.0/${right}.`,
      );
    }
    return left / right;
  }

  private real(value: Value): number {
    if (typeof value === 'number') return value;
    throw this.fault(`in the call to ${this.callName}, an operator is applied to something that is not a number.`);
  }
}
