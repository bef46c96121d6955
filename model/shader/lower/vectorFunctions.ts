/** The built-in functions on whole vectors and matrices (GLSL 3.30, sections 8.4 to 8.6 and 8.9; ES 3.00, section 8.4). */
import { numeric, type Numeric } from '../check/types.js';
import { ShaderFault } from '../faults.js';
import type { Builder, Operand, Operation } from './code.js';
import {
  ADD,
  AND,
  comparison,
  DIVIDE,
  MULTIPLY,
  ofBase,
  operation,
  OR,
  real,
  SELECT,
  slow,
  SUBTRACT,
} from './operations.js';
import { dot } from './operators.js';
import { scalar, withBase, type Value } from './values.js';

type Vector = readonly Operand[];
const NEGATE = real('-$0', 0);

const vector = (operands: Vector): Value<Numeric> => ({ type: numeric('float', operands.length), operands });
const scaled = (code: Builder, v: Vector, factor: Operand): Vector => v.map((x) => code.compute(MULTIPLY, x, factor));
const minus = (code: Builder, a: Vector, b: Vector): Vector => a.map((x, i) => code.compute(SUBTRACT, x, b[i]));
const length = (code: Builder, v: Vector): Operand =>
  v.length === 1 ? code.compute(real('Math.abs($0)', 0), v[0]) : code.compute(slow('Math.sqrt($0)'), dot(code, v, v));

/** The functions whose arguments are vectors of one size, by name and number of arguments. */
const GEOMETRIC: Readonly<Record<string, (code: Builder, a: Vector, b: Vector, c: Vector) => Vector>> = {
  'length 1': (code, v) => [length(code, v)],
  'distance 2': (code, a, b) => [length(code, minus(code, a, b))],
  'dot 2': (code, a, b) => [dot(code, a, b)],
  'cross 2': (code, a, b) =>
    a.map((_, i) => {
      const [j, k] = [(i + 1) % a.length, (i + 2) % a.length];
      return code.compute(SUBTRACT, code.compute(MULTIPLY, a[j], b[k]), code.compute(MULTIPLY, b[j], a[k]));
    }),
  'normalize 1': (code, v) => scaled(code, v, code.compute(slow('1 / Math.sqrt($0)'), dot(code, v, v))),
  'faceforward 3': (code, normal, incident, reference) =>
    scaled(code, normal, code.compute(operation('($0 < 0 ? 1 : -1)'), dot(code, reference, incident))),
  'reflect 2': (code, incident, normal) =>
    minus(code, incident, scaled(code, normal, code.compute(MULTIPLY, 2, dot(code, normal, incident)))),
  'refract 3': (code, incident, normal, [eta]) => {
    const cosine = dot(code, normal, incident);
    const k = code.compute(real('1 - $0 * $0 * (1 - $1 * $1)', 5), eta, cosine);
    const bend = code.compute(slow('$0 * $1 + Math.sqrt($2)'), eta, cosine, k);
    const reflects = code.compute(comparison('<'), k, 0);
    return minus(code, scaled(code, incident, eta), scaled(code, normal, bend)).map((x) =>
      code.compute(SELECT, reflects, 0, x),
    );
  },
};

/** The determinant of what is left of a square matrix in some of its columns and rows. */
function minor(code: Builder, matrix: Value<Numeric>, columns: number[], rows: number[]): Operand {
  const at = (row: number): Operand => matrix.operands[columns[0] * matrix.type.rows + row];
  if (rows.length === 1) return at(rows[0]);
  return rows
    .map((row, i) => code.compute(MULTIPLY, at(row), minor(code, matrix, columns.slice(1), rows.toSpliced(i, 1))))
    .reduce((sum, term, i) => code.compute(i % 2 === 1 ? SUBTRACT : ADD, sum, term));
}

function matrixFunction(code: Builder, name: string, matrix: Value<Numeric>): Value<Numeric> | undefined {
  const { rows, columns } = matrix.type;
  const all = Array.from({ length: rows }, (_, i) => i);
  if (name === 'transpose') {
    const operands = matrix.operands.map((_, i) => matrix.operands[(i % columns) * rows + Math.floor(i / columns)]);
    return { type: numeric('float', columns, rows), operands };
  }
  if (rows !== columns || (name !== 'determinant' && name !== 'inverse')) return undefined;
  const determinant = minor(code, matrix, all, all);
  if (name === 'determinant') return scalar('float', determinant);
  const operands = matrix.operands.map((_, i) => {
    const [column, row] = [Math.floor(i / rows), i % rows];
    const cofactor = minor(code, matrix, all.toSpliced(row, 1), all.toSpliced(column, 1));
    return (column + row) % 2 === 1 ? code.compute(NEGATE, cofactor) : cofactor;
  });
  return { type: matrix.type, operands: scaled(code, operands, code.compute(DIVIDE, 1, determinant)) };
}

/** To and from the 16 bits of one half of a uint. */
const PACKINGS: Readonly<Record<string, readonly [pack: Operation, unpack: Operation]>> = {
  Snorm: [
    ofBase('uint', 'Math.round(Math.max(-1, Math.min(1, $0)) * 32767) & 65535'),
    real('Math.max(-1, (($0 << 16) >> 16) / 32767)'),
  ],
  Unorm: [ofBase('uint', 'Math.round(Math.max(0, Math.min(1, $0)) * 65535)'), real('($0 & 65535) / 65535')],
  Half: [ofBase('uint', 'runtime.toHalf($0)'), real('runtime.fromHalf($0 & 65535)')],
};

function packing(code: Builder, name: string, { operands }: Value<Numeric>): Value<Numeric> | undefined {
  const [, unpacks, format] = /^(un)?pack(Snorm|Unorm|Half)2x16$/.exec(name) ?? [];
  if (!format || operands.length !== (unpacks ? 1 : 2)) return undefined;
  const [pack, unpack] = PACKINGS[format];
  if (unpacks)
    return vector(
      [operands[0], code.compute(operation('($0 >>> 16)'), operands[0])].map((half) => code.compute(unpack, half)),
    );
  return scalar('uint', code.compute(ofBase('uint', '$0 | ($1 << 16)'), ...operands.map((x) => code.compute(pack, x))));
}

/** Nothing if there is no such function. */
export function vectorFunction(
  code: Builder,
  name: string,
  args: readonly Value<Numeric>[],
  line: number,
): Value<Numeric> | undefined {
  const key = `${name} ${args.length}`;
  const floats = (): Vector[] => args.map((arg) => withBase(code, arg, 'float').operands);
  if (Object.hasOwn(GEOMETRIC, key)) {
    const [a, b, c] = floats();
    const sizes = args.slice(0, name === 'refract' ? 2 : 3).map(({ type }) => (type.columns > 1 ? NaN : type.size));
    if (sizes.some((size) => size !== a.length)) throw new ShaderFault(line, `${name} takes vectors of one size`);
    return vector(GEOMETRIC[key](code, a, b, c));
  }
  if (key === 'any 1' || key === 'all 1') {
    return scalar(
      'bool',
      withBase(code, args[0], 'bool').operands.reduce((a, b) => code.compute(name === 'any' ? OR : AND, a, b)),
    );
  }
  if (key === 'outerProduct 2' && args.every(({ type }) => type.columns === 1 && type.rows > 1)) {
    const [column, row] = floats();
    return { type: numeric('float', column.length, row.length), operands: row.flatMap((x) => scaled(code, column, x)) };
  }
  // Drivers give no noise either, and GLSL 4.40 made that the rule.
  if (/^noise[1-4] 1$/.test(key)) return vector(new Array<number>(Number(name.at(-1))).fill(0));
  if (args.length !== 1) return undefined;
  return args[0].type.columns > 1 ? matrixFunction(code, name, args[0]) : packing(code, name, args[0]);
}
