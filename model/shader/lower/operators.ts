/** Operators and constructors on whole values (GLSL 3.30, sections 5.4 and 5.9). */
import { BOOL, converts, numeric, type Numeric, type Type } from '../check/types.js';
import { ShaderFault } from '../faults.js';
import type { Builder, Operand } from './code.js';
import { ADD, AND, arithmetic, comparison, MULTIPLY, NOT, ofBase } from './operations.js';
import { asNumeric, coerced, commonBase, componentwise, scalar, withBase, type Value } from './values.js';

export function dot(code: Builder, left: readonly Operand[], right: readonly Operand[]): Operand {
  return left
    .map((operand, i) => code.compute(MULTIPLY, operand, right[i]))
    .reduce((sum, term) => code.compute(ADD, sum, term));
}

/** A vector is a row on the left of a matrix, and a column on the right. */
function product(code: Builder, left: Value<Numeric>, right: Value<Numeric>, line: number): Value {
  const [rows, inner] = left.type.columns > 1 ? [left.type.rows, left.type.columns] : [1, left.type.rows];
  if (inner !== right.type.rows)
    throw new ShaderFault(line, `a ${left.type.name} cannot multiply a ${right.type.name}`);
  const { columns } = right.type;
  const operands = Array.from({ length: rows * columns }, (_, i) => {
    const column = Math.floor(i / rows);
    const row = left.operands.filter((_, at) => at % rows === i % rows);
    return dot(code, row, right.operands.slice(column * inner, (column + 1) * inner));
  });
  return { type: rows === 1 ? numeric('float', columns) : numeric('float', rows, columns), operands };
}

function equality(code: Builder, operator: string, left: Value, right: Value, line: number): Value {
  const type = converts(left.type, right.type) ? right.type : left.type;
  const [first, second] = [left, right].map((value) => coerced(code, value, type, line).operands);
  const equal = first.reduce<Operand>((all, operand, i) => {
    const same = code.compute(comparison('=='), operand, second[i]);
    return i === 0 ? same : code.compute(AND, all, same);
  }, 1);
  return scalar('bool', operator === '==' ? equal : code.compute(NOT, equal));
}

/** Any binary operator but the three that do not always work out both sides. */
export function binary(code: Builder, operator: string, first: Value, second: Value, line: number): Value {
  if (operator === '==' || operator === '!=') return equality(code, operator, first, second, line);
  if (operator === '^^') return equality(code, '!=', coerced(code, first, BOOL, line), second, line);
  const given = [asNumeric(first, line), asNumeric(second, line)];
  const shifts = operator === '<<' || operator === '>>';
  const base = shifts ? given[0].type.base : commonBase(given);
  const compares = !shifts && /[<>]/.test(operator);
  const isValid = given.every(
    ({ type }) => type.base !== 'bool' && (type.base !== 'float' || /^[-+*/]$/.test(operator) || compares),
  );
  if (!isValid || (compares && given.some(({ type }) => type.size > 1))) {
    throw new ShaderFault(line, `${operator} does not take a ${first.type.name} and a ${second.type.name}`);
  }
  const [left, right] = shifts ? given : given.map((value) => withBase(code, value, base));
  const isProduct =
    operator === '*' && left.type.size > 1 && right.type.size > 1 && left.type.columns + right.type.columns > 2;
  if (isProduct) return product(code, left, right, line);
  const operation = compares ? comparison(operator) : arithmetic(operator, base);
  return componentwise([left, right], compares ? 'bool' : base, line, (a, b) => code.compute(operation, a, b));
}

export function unary(code: Builder, operator: string, given: Value, line: number): Value {
  const value = asNumeric(given, line);
  const { base, name } = value.type;
  if ((operator === '!') !== (base === 'bool') || (operator === '~' && base === 'float')) {
    throw new ShaderFault(line, `${operator} does not take a ${name}`);
  }
  // A core negates an operand for nothing.
  const operation = operator === '!' ? NOT : ofBase(base, `${operator}$0`, Number(operator === '~'));
  return componentwise([value], base, line, (operand) => code.compute(operation, operand));
}

export function construct(code: Builder, type: Type, args: readonly Value[], line: number): Value {
  if (type.kind === 'numeric') return constructNumeric(code, type, args, line);
  const parts = type.kind === 'array' ? Array.from({ length: type.length }, () => type.element) : [];
  if (type.kind === 'struct') parts.push(...type.members.map((member) => member.type));
  if (parts.length !== args.length || parts.length === 0)
    throw new ShaderFault(line, `a ${type.name} is not made of ${args.length} values`);
  return { type, operands: args.flatMap((arg, i) => coerced(code, arg, parts[i], line).operands) };
}

function constructNumeric(code: Builder, type: Numeric, args: readonly Value[], line: number): Value {
  const given = args.map((arg) => withBase(code, asNumeric(arg, line), type.base));
  const all = given.flatMap(({ operands }) => operands);
  const from =
    given.length === 1 && (all.length === 1 || (type.columns > 1 && given[0].type.columns > 1)) && given[0].type;
  if (!from && all.length < type.size) throw new ShaderFault(line, `a ${type.name} needs ${type.size} components`);
  const componentAt = (column: number, row: number): Operand => {
    if (!from) return all[column * type.rows + row];
    if (from.size === 1) return type.columns === 1 || column === row ? all[0] : 0;
    return column < from.columns && row < from.rows ? all[column * from.rows + row] : Number(column === row);
  };
  return {
    type,
    operands: Array.from({ length: type.size }, (_, i) => componentAt(Math.floor(i / type.rows), i % type.rows)),
  };
}
