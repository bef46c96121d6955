/** The scalar operations. Floats are rounded to 32 bits after each, integers wrap, and a bool is 0 or 1. */
import type { Base } from '../check/types.js';
import type { Operation } from './code.js';

/** What a division, a root or a transcendental function costs, where an addition costs 1. */
const SLOW = 4;

export const operation = (template: string, cost = 1): Operation => ({ template, cost });
export const real = (template: string, cost = 1): Operation => operation(`Math.fround(${template})`, cost);
export const slow = (template: string): Operation => real(template, SLOW);
export const test = (template: string): Operation => operation(`(${template} ? 1 : 0)`);

const WRAPS: Readonly<Record<Base, (template: string, cost?: number) => Operation>> = {
  float: real,
  int: (template, cost) => operation(`((${template}) | 0)`, cost),
  uint: (template, cost) => operation(`((${template}) >>> 0)`, cost),
  bool: operation,
};

/** An expression whose result is brought into a type's range. */
export const ofBase = (base: Base, template: string, cost = 1): Operation => WRAPS[base](template, cost);

/** The operation of an arithmetic or bitwise operator. */
export function arithmetic(operator: string, base: Base): Operation {
  if (operator === '*' && base !== 'float') return ofBase(base, 'Math.imul($0, $1)');
  if (operator === '>>' && base === 'uint') return operation('($0 >>> $1)');
  return ofBase(base, `$0 ${operator} $1`, operator === '/' || operator === '%' ? SLOW : 1);
}

export const comparison = (operator: string): Operation => test(`$0 ${operator.replace(/^([=!])=$/, '$1==')} $1`);

export const [ADD, SUBTRACT, MULTIPLY, DIVIDE] = [...'+-*/'].map((operator) => arithmetic(operator, 'float'));
export const [AND, OR, NOT] = [operation('($0 & $1)'), operation('($0 | $1)'), operation('($0 ^ 1)')];
export const SELECT = operation('($0 ? $1 : $2)');
/** If one of the two is NaN, these give the other, as GPUs do. */
export const MIN = operation('($1 < $0 || $0 !== $0 ? $1 : $0)');
export const MAX = operation('($1 > $0 || $0 !== $0 ? $1 : $0)');

export function conversion(from: Base, to: Base): Operation | undefined {
  if (from === to || from === 'bool') return undefined;
  return to === 'bool' ? test('$0 !== 0') : ofBase(to, '$0');
}
