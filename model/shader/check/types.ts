/** GLSL's types (GLSL 3.30, section 4.1). A value of any of them is a flat list of scalars; a matrix goes column by column. */
import { MAX_VARIABLE_SCALARS, ShaderLimit } from '../faults.js';

export type Base = 'float' | 'int' | 'uint' | 'bool';

interface Common {
  /** As GLSL writes it. Two types are the same if their names are. */
  readonly name: string;
  /** In scalars. */
  readonly size: number;
}

/** A scalar, a vector or a matrix. */
export interface Numeric extends Common {
  readonly kind: 'numeric';
  readonly base: Base;
  readonly rows: number;
  readonly columns: number;
}

export const SAMPLER_SHAPES = [
  '1D',
  '2D',
  '3D',
  'Cube',
  '2DRect',
  '1DArray',
  '2DArray',
  'Buffer',
  '2DMS',
  '2DMSArray',
] as const;
export type SamplerShape = (typeof SAMPLER_SHAPES)[number];

export interface SamplerType extends Common {
  readonly kind: 'sampler';
  readonly base: Base;
  readonly shape: SamplerShape;
  readonly isShadow: boolean;
}

export interface Member {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
  readonly qualifiers: readonly string[];
}

export interface Struct extends Common {
  readonly kind: 'struct';
  readonly members: readonly Member[];
}

export interface ArrayType extends Common {
  readonly kind: 'array';
  readonly element: Type;
  readonly length: number;
}

export type Type = Numeric | SamplerType | Struct | ArrayType;

const PREFIXES: Readonly<Record<Base, string>> = { float: '', int: 'i', uint: 'u', bool: 'b' };
const BASES = Object.keys(PREFIXES) as Base[];
const baseOf = (prefix: string): Base => BASES.find((base) => PREFIXES[base] === prefix)!;

export function numeric(base: Base, rows = 1, columns = 1): Numeric {
  const vector = rows === 1 ? base : `${PREFIXES[base]}vec${rows}`;
  return {
    kind: 'numeric',
    name: columns > 1 ? `mat${columns}x${rows}` : vector,
    size: rows * columns,
    base,
    rows,
    columns,
  };
}

export const [FLOAT, INT, BOOL] = [numeric('float'), numeric('int'), numeric('bool')];
export const VOID: Struct = { kind: 'struct', name: 'void', size: 0, members: [] };

function checked(size: number): number {
  if (size <= MAX_VARIABLE_SCALARS) return size;
  throw new ShaderLimit(`has a variable of more than the limit of ${MAX_VARIABLE_SCALARS} scalars`);
}

export function arrayOf(element: Type, length: number): ArrayType {
  return {
    kind: 'array',
    name: `${element.name}[${length}]`,
    size: checked(Math.max(1, element.size) * length),
    element,
    length,
  };
}

export function structOf(name: string, fields: readonly Omit<Member, 'offset'>[]): Struct {
  let size = 0;
  const members = fields.map((field) => ({ ...field, offset: (size += field.type.size) - field.type.size }));
  return { kind: 'struct', name: `struct ${name}`, size: checked(size), members };
}

/** The type that a keyword names. */
export function builtInType(name: string): Type | undefined {
  if (name === 'void') return VOID;
  if ((BASES as string[]).includes(name)) return numeric(name as Base);
  const vector = /^([iub]?)vec([234])$/.exec(name);
  if (vector) return numeric(baseOf(vector[1]), Number(vector[2]));
  const matrix = /^mat([234])(?:x([234]))?$/.exec(name);
  if (matrix) return numeric('float', Number(matrix[2] ?? matrix[1]), Number(matrix[1]));
  const [, prefix, written, shadow] = /^([iu]?)sampler(\w+?)(Shadow)?$/.exec(name) ?? [];
  const shape = SAMPLER_SHAPES.find((known) => known === written);
  return shape && { kind: 'sampler', name, size: 1, base: baseOf(prefix), shape, isShadow: shadow !== undefined };
}

/** What indexing gives, and how many there are. */
export function elementsOf(type: Type): { element: Type; length: number } | undefined {
  if (type.kind === 'array') return type;
  if (type.kind !== 'numeric' || type.size === 1) return undefined;
  if (type.columns === 1) return { element: numeric(type.base), length: type.rows };
  return { element: numeric(type.base, type.rows), length: type.columns };
}

/** GLSL converts integers to floats unasked, and nothing else (section 4.1.10). */
export function converts(from: Type, to: Type): boolean {
  if (from.name === to.name) return true;
  if (from.kind !== 'numeric' || to.kind !== 'numeric') return false;
  const widens = to.base === 'float' ? from.base !== 'bool' : to.base === 'uint' && from.base === 'int';
  return widens && from.rows === to.rows && from.columns === to.columns;
}

/** The parts of a type that are neither structs nor arrays, each with its offset. */
export function leavesOf(type: Type, offset = 0): { type: Numeric | SamplerType; offset: number }[] {
  if (type.kind === 'struct') return type.members.flatMap((member) => leavesOf(member.type, offset + member.offset));
  if (type.kind !== 'array') return [{ type, offset }];
  return Array.from({ length: type.length }, (_, index) =>
    leavesOf(type.element, offset + index * type.element.size),
  ).flat();
}
