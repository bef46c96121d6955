/** What expressions come to: values, and places that hold them. */
import { converts, elementsOf, numeric, type Base, type Numeric, type Type } from '../check/types.js';
import { ShaderFault, shown } from '../faults.js';
import { MOVE, Variable, type Builder, type Operand } from './code.js';
import { conversion, operation } from './operations.js';

export interface Value<Of extends Type = Type> {
  readonly type: Of;
  readonly operands: readonly Operand[];
}

/** A variable, or part of one. */
export interface Place {
  readonly type: Type;
  readonly variable: Variable;
  readonly offset: number;
  /** A further offset that only a run can tell. It is within bounds. */
  readonly shift?: Operand;
  /** The components that a swizzle picks. */
  readonly picks?: readonly number[];
}

export const isPlace = (item: Value | Place): item is Place => 'variable' in item;
export const isConstant = ({ operands }: Value): boolean => operands.every((operand) => typeof operand === 'number');
export const scalar = (base: Base, operand: Operand): Value<Numeric> => ({ type: numeric(base), operands: [operand] });

const PLUS = operation('($0 + $1)', 0);
/** An index out of range is undefined in GLSL. Ours goes to the nearest element. */
const ELEMENT = operation('(Math.max(0, Math.min($0, $1)) * $2)');

export function read(code: Builder, item: Value | Place): Value {
  if (!isPlace(item)) return item;
  const { type, variable, offset, shift, picks } = item;
  code.spend(type.size >> 3);
  const operands = Array.from({ length: type.size }, (_, component) => {
    const at = offset + (picks?.[component] ?? component);
    if (shift === undefined) return variable.operand(at);
    const result = new Variable(1).at(0);
    code.add({ kind: 'load', from: variable, index: code.compute(PLUS, shift, at), result });
    return result;
  });
  return { type, operands };
}

/** A value that later assignments leave as it is. `of` limits the copies to one variable's scalars. */
export function snapshot<Of extends Type>(code: Builder, { type, operands }: Value<Of>, of?: Variable): Value<Of> {
  const mayChange = (operand: Operand): boolean =>
    typeof operand !== 'number' && !operand.variable.home && (of ?? operand.variable) === operand.variable;
  return { type, operands: operands.map((operand) => (mayChange(operand) ? code.compute(MOVE, operand) : operand)) };
}

export function write(code: Builder, { variable, offset, shift, picks }: Place, value: Value): void {
  snapshot(code, value, variable).operands.forEach((operand, component) => {
    const at = offset + (picks?.[component] ?? component);
    if (shift === undefined) code.move(variable.at(at), operand);
    else code.add({ kind: 'store', to: variable, index: code.compute(PLUS, shift, at), value: operand });
  });
}

export function newPlace(code: Builder, type: Type): Place {
  return { type, variable: code.variable(type.size), offset: 0 };
}

/** A place that holds a value. Constants need no instructions for that. */
export function placeFor(code: Builder, value: Value): Place {
  const { type, operands } = value;
  if (isConstant(value))
    return { type, variable: new Variable(type.size, { constants: operands as number[] }), offset: 0 };
  const place = newPlace(code, type);
  write(code, place, value);
  return place;
}

function partOf(item: Value | Place, type: Type, offset: number): Value | Place {
  if (!isPlace(item)) return { type, operands: item.operands.slice(offset, offset + type.size) };
  return item.picks ? { ...item, type, picks: [item.picks[offset]] } : { ...item, type, offset: item.offset + offset };
}

export function indexed(code: Builder, item: Value | Place, index: Value, line: number): Value | Place {
  const elements = elementsOf(item.type);
  if (!elements) throw new ShaderFault(line, `a ${item.type.name} cannot be indexed`);
  if (index.type.name !== 'int' && index.type.name !== 'uint')
    throw new ShaderFault(line, 'an index must be an integer');
  const { element, length } = elements;
  const shift = code.compute(ELEMENT, index.operands[0], length - 1, element.size);
  if (typeof shift === 'number') return partOf(item, element, shift);
  const { variable, offset, picks, shift: outer = 0 } = isPlace(item) ? item : placeFor(code, item);
  variable.isIndexed = true;
  const picked =
    picks && read(code, indexed(code, { type: numeric('int', length), operands: picks }, index, line)).operands[0];
  return { type: element, variable, offset, shift: code.compute(PLUS, outer, picked ?? shift) };
}

/** A struct's member, or a swizzle. */
export function field(item: Value | Place, name: string, line: number): Value | Place {
  const { type } = item;
  const member = type.kind === 'struct' && type.members.find((known) => known.name === name);
  if (member) return partOf(item, member.type, member.offset);
  const letters = ['xyzw', 'rgba', 'stpq'].find((set) => set.includes(name[0])) ?? '';
  const picks = [...name].map((letter) => letters.indexOf(letter));
  if (
    type.kind !== 'numeric' ||
    type.columns > 1 ||
    picks.length > 4 ||
    picks.some((pick) => pick < 0 || pick >= type.rows)
  ) {
    throw new ShaderFault(line, `a ${type.name} has no ${shown(name)}`);
  }
  const picked = numeric(type.base, picks.length);
  if (!isPlace(item)) return { type: picked, operands: picks.map((pick) => item.operands[pick]) };
  return { ...item, type: picked, picks: picks.map((pick) => item.picks?.[pick] ?? pick) };
}

export function withBase(code: Builder, { type, operands }: Value<Numeric>, base: Base): Value<Numeric> {
  const convert = conversion(type.base, base);
  return {
    type: numeric(base, type.rows, type.columns),
    operands: convert ? operands.map((operand) => code.compute(convert, operand)) : operands,
  };
}

/** A value as a type that it has, or that GLSL converts it to unasked. */
export function coerced(code: Builder, value: Value, type: Type, line: number): Value {
  if (!converts(value.type, type)) throw new ShaderFault(line, `a ${value.type.name} is given for a ${type.name}`);
  return type.kind === 'numeric' ? withBase(code, value as Value<Numeric>, type.base) : value;
}

export function asNumeric(value: Value, line: number): Value<Numeric> {
  if (value.type.kind !== 'numeric')
    throw new ShaderFault(line, `a ${value.type.name} is given for a number, a vector or a matrix`);
  return value as Value<Numeric>;
}

/** The base that several values convert to. */
export function commonBase(values: readonly Value<Numeric>[]): Base {
  return (['float', 'uint', 'int'] as const).find((base) => values.some(({ type }) => type.base === base)) ?? 'bool';
}

/** Applies `apply` to each component. A scalar stands for all of them. */
export function componentwise(
  values: readonly Value<Numeric>[],
  base: Base,
  line: number,
  apply: (...operands: Operand[]) => Operand,
): Value<Numeric> {
  const { rows, columns } = (values.find(({ type }) => type.size > 1) ?? values[0]).type;
  if (values.some(({ type }) => type.size > 1 && (type.rows !== rows || type.columns !== columns))) {
    throw new ShaderFault(line, `the sizes of ${values.map(({ type }) => type.name).join(' and ')} do not match`);
  }
  const operands = Array.from({ length: rows * columns }, (_, i) =>
    apply(...values.map(({ operands }) => operands[i] ?? operands[0])),
  );
  return { type: numeric(base, rows, columns), operands };
}
