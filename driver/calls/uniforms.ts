/** The calls that set uniforms (GL 3.3, section 2.11.4). A script may give a uniform's name in place of its location. */
import { GL } from '../../model/enums/gl.js';
import type { Value } from '../call.js';
import type { CallTable, Definition, Variant } from '../definition.js';
import type { GlProcess } from '../glProcess.js';
import { programNamed } from './programs.js';

function uniform({ name }: Variant): Definition {
  const [, byName, matrix, first, second, type, vector] =
    /^gl(Program)?Uniform(Matrix)?(\d)(?:x(\d))?(f|i|ui)(v?)/.exec(name)!;
  const [columns, rows] = matrix ? [Number(first), Number(second ?? first)] : [1, Number(first)];
  const size = columns * rows;
  const convert =
    { i: (value: number): number => value | 0, ui: (value: number): number => value >>> 0 }[type] ?? Number;

  function valuesOf(gl: GlProcess, rest: Value[]): number[] | undefined {
    if (!vector) return rest as number[];
    const [count, list] = [rest[0] as number, (rest.at(-1) ?? []) as number[]];
    if (count < 0) return void gl.raise(GL.INVALID_VALUE);
    if (!Array.isArray(list) || list.length < count * size)
      throw gl.refusal(`takes a list of ${count * size} numbers in braces for a count of ${count}.`);
    const isTransposed = matrix && rest[1] !== 0;
    const within = (index: number): number => (index % rows) * columns + Math.floor(index / rows);
    return list
      .slice(0, count * size)
      .map((value, index) => (isTransposed ? list[index - (index % size) + within(index % size)] : value));
  }

  return {
    takes: `${byName ? 'program ' : ''}location! ${vector ? `count ${matrix ? 'transpose ' : ''}value*` : 'v0 v1 v2 v3'.slice(0, 3 * rows - 1)}`,
    run(gl, ...args: Value[]) {
      const program = byName ? programNamed(gl, args.shift()!) : gl.context.program;
      const [where, ...rest] = args;
      if (typeof where !== 'number' && typeof where !== 'string')
        throw gl.refusal('takes a location, or the name of a uniform in double quotes.');
      if (!program) return void (gl.context.programPipeline || byName || gl.raise(GL.INVALID_OPERATION));
      const values = where === -1 ? undefined : valuesOf(gl, rest);
      if (values) program.executable?.set(where, { size, values: values.map(convert) });
    },
  };
}

export const UNIFORM_CALLS: CallTable = {
  'glUniform{1,2,3,4}{f,i,ui}{,v}': uniform,
  'glUniformMatrix{2,3,4,2x3,3x2,2x4,4x2,3x4,4x3}fv': uniform,
  'glProgramUniform{1,2,3,4}{f,i,ui}{,v}': uniform,
  'glProgramUniformMatrix{2,3,4,2x3,3x2,2x4,4x2,3x4,4x3}fv': uniform,
};
