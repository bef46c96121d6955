/** Texture lookups and derivatives (GLSL 3.30, sections 8.7 and 8.8), under all the names that the versions give them. */
import { numeric, SAMPLER_SHAPES, type Numeric, type SamplerShape, type SamplerType } from '../check/types.js';
import { ShaderFault } from '../faults.js';
import type { Builder, Operand, Operation } from './code.js';
import { ADD, DIVIDE, real } from './operations.js';
import { asNumeric, withBase, type Value } from './values.js';

const NAME =
  /^(texture|shadow|texelFetch)(?:[123]D(?:Rect|Array)?|Cube|Buffer)?(Proj)?(Lod|Grad)?(Offset)?(?:ARB|EXT|OES)?$/;
const SIZE_NAME = /^textureSize(?:[123]D(?:Rect|Array)?|Cube|Buffer)?$/;

/** By shape: the coordinates, and how many of those are not a layer. */
const COORDINATES: Readonly<Record<SamplerShape, readonly [all: number, spatial: number]>> = {
  '1D': [1, 1],
  '2D': [2, 2],
  '3D': [3, 3],
  Cube: [3, 3],
  '2DRect': [2, 2],
  '1DArray': [2, 1],
  '2DArray': [3, 2],
  Buffer: [1, 1],
  '2DMS': [2, 2],
  '2DMSArray': [3, 2],
};

/** A sampler's index in a draw's list of them. */
export const samplerSlot = (unit: number, shape: SamplerShape): number =>
  unit * SAMPLER_SHAPES.length + SAMPLER_SHAPES.indexOf(shape);

const atRun = (template: string, cost = 0): Operation => ({ template, cost, needsRun: true });
const padded = (operands: readonly Operand[]): Operand[] => [0, 1, 2].map((i) => operands[i] ?? 0);

/** Lowers the calls of one shader that need the texture units or the other pixels of a quad. */
export class Lookups {
  /** The places where a derivative is taken. */
  sites = 0;

  constructor(
    private readonly code: Builder,
    private readonly hasQuads: boolean,
  ) {}

  /** Nothing if there is no such function. */
  call(name: string, args: readonly Value[], line: number): Value | undefined {
    if (args.length === 1 && this.hasQuads && /^(dFd[xy]|fwidth)$/.test(name))
      return this.derivative(name, asNumeric(args[0], line));
    const [first, ...others] = args;
    const match = NAME.exec(name);
    if (first?.type.kind !== 'sampler' || !(match ?? SIZE_NAME.test(name))) return undefined;
    const { type } = first;
    const sampler = this.code.compute(
      atRun(`($0 * ${SAMPLER_SHAPES.length} + ${samplerSlot(0, type.shape)})`),
      first.operands[0],
    );
    const rest = others.map((arg) => asNumeric(arg, line).operands);
    if (!match) {
      const sizes = this.code.computeMany(atRun('samplerAt($0).size($1, result)', 1), [sampler, rest[0]?.[0] ?? 0], 3);
      const count = type.shape === 'Cube' ? 2 : COORDINATES[type.shape][0];
      return { type: numeric('int', count), operands: sizes.slice(0, count) };
    }
    if ((rest[0]?.length ?? 0) < COORDINATES[type.shape][0])
      throw new ShaderFault(line, `${name} is given too few coordinates`);
    const texel =
      match[1] === 'texelFetch' ? this.fetch(sampler, type, rest, match) : this.sample(sampler, type, rest, match);
    const isScalar = type.isShadow && match[1] === 'texture';
    return { type: numeric(type.base, isScalar ? 1 : 4), operands: isScalar ? texel.slice(0, 1) : texel };
  }

  private derivative(name: string, value: Value<Numeric>): Value {
    const { code } = this;
    const { type, operands } = withBase(code, value, 'float');
    const slopes = operands.map((operand) => {
      if (typeof operand === 'number') return 0;
      const [x, y] = code.computeMany(atRun(`quad.slopes(${this.sites++}, $0, result)`, 1), [operand], 2);
      return { dFdx: x, dFdy: y }[name] ?? code.compute(real('Math.abs($0) + Math.abs($1)'), x, y);
    });
    return { type, operands: slopes };
  }

  private fetch(
    sampler: Operand,
    { shape }: SamplerType,
    [where, ...rest]: (readonly Operand[])[],
    match: RegExpExecArray,
  ): Operand[] {
    const offset = match[4] ? (rest.pop() ?? []) : [];
    const moved = where
      .slice(0, COORDINATES[shape][0])
      .map((x, i) => (i < offset.length ? this.code.compute(ADD, x, offset[i]) : x));
    const operation = atRun('lookups++; samplerAt($0).fetch($1, $2, $3, $4, result)', 1);
    return this.code.computeMany(operation, [sampler, ...padded(moved), rest[0]?.[0] ?? 0], 4);
  }

  private sample(
    sampler: Operand,
    type: SamplerType,
    [given, ...rest]: (readonly Operand[])[],
    match: RegExpExecArray,
  ): Operand[] {
    const { code } = this;
    const [, , projects, detail, offsets] = match;
    const [count, spatial] = COORDINATES[type.shape];
    const where = projects ? given.slice(0, -1).map((x) => code.compute(DIVIDE, x, given[given.length - 1])) : given;
    const [s, t, r] = padded(where.slice(0, count));
    const reference = (type.isShadow && where[Math.max(2, count)]) || 0;

    let level: Operand = 0;
    if (detail === 'Lod') level = rest.shift()?.[0] ?? 0;
    else if (detail === 'Grad') {
      const slopes = [rest.shift(), rest.shift()].flatMap((slope) => padded(slope?.slice(0, spatial) ?? []));
      level = code.compute(
        atRun('samplerAt($0).detail($1, $2, $3, $4, $5, $6, $7, $8, $9)'),
        sampler,
        s,
        t,
        r,
        ...slopes,
      );
    } else if (this.hasQuads) {
      level = code.compute(atRun(`quad.detail(${this.sites}, samplerAt($0), $1, $2, $3)`), sampler, s, t, r);
      this.sites += 3;
    }
    const offset = padded(offsets ? (rest.shift() ?? []) : []);
    if (rest.length > 0) level = code.compute(ADD, level, rest[0][0]);
    const operation = atRun('lookups++; samplerAt($0).sample($1, $2, $3, $4, $5, $6, $7, $8, result)', 1);
    return code.computeMany(operation, [sampler, s, t, r, reference, level, ...offset], 4);
  }
}
