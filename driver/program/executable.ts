/** A linked program: its sources, compiled when first needed, and the values of its uniforms. */
import type { Stage } from '../../model/shader/check/builtInVariables.js';
import { leavesOf, type SamplerShape } from '../../model/shader/check/types.js';
import { compileProgram, type ProgramSource } from '../../model/shader/compile.js';
import { ShaderFault } from '../../model/shader/faults.js';
import type { Kernels } from '../../model/shader/kernels.js';
import { UniformTable, type Uniform, type UniformPart } from '../../model/shader/uniforms.js';

/** What one `glUniform` call gives. Matrices go column by column. */
export interface UniformValues {
  /** The numbers in one element. */
  readonly size: number;
  readonly values: readonly number[];
}

/** The kernels of a program, and what a draw must give them. */
export interface Compiled {
  readonly kernels: Kernels;
  /** The samplers that are read: each has its unit among the uniforms. */
  readonly samplers: readonly { readonly offset: number; readonly shape: SamplerShape }[];
  /** The built-in uniforms and the uniform blocks that are read. */
  readonly state: readonly (readonly [string, Uniform])[];
  readonly blocks: readonly Uniform[];
}

export class Executable {
  /** What `glGetUniformLocation` and `glGetUniformBlockIndex` answered. */
  readonly locations = new Map<number, string>();
  readonly blockNames = new Map<number, string>();
  /** By a block's name, or by its index where the program never asked for that. */
  readonly blockBindings = new Map<string | number, number>();
  /** Whether something was set that we could not find. */
  hasLostUniforms = false;
  /** Goes up whenever a uniform or a binding changes. */
  revision = 0;
  values = new Float64Array(0);
  private readonly table = new UniformTable();
  /** By the key that `compile` was given, since fixed-function texturing varies from draw to draw. */
  private readonly compiled = new Map<string, Compiled | ShaderFault>();
  /** What was set before the first compilation, oldest first. */
  private waiting: Map<number | string, UniformValues> | undefined = new Map();
  writesClipDistances = false;

  /** From GLSL 1.30 on, a comparison's result is a number of its own, and no longer a texel. */
  readonly comparesToScalars: boolean;

  constructor(public source: ProgramSource) {
    this.comparesToScalars = Object.values(source.shaders)
      .flat()
      .some((text) => /^\s*#\s*version\s+(1[3-9]|[2-9])/m.test(text));
  }

  /** The binding point of one element of a block. Drivers number the blocks in the order of their declarations. */
  bindingOf({ block, type }: Uniform, element: number): number {
    const { name, binding } = block!;
    const before = [...this.table.byName.values()].filter((other) => other.block);
    const index = before
      .slice(
        0,
        before.findIndex((other) => other.block!.name === name),
      )
      .reduce((sum, other) => sum + (other.type.kind === 'array' ? other.type.length : 1), element);
    const keys = [`${name}[${element}]`, ...(element === 0 ? [name] : []), index];
    return (
      keys.map((key) => this.blockBindings.get(key)).find((point) => point !== undefined) ??
      binding + (binding && type.kind === 'array' ? element : 0)
    );
  }

  has(stage: Stage): boolean {
    return this.source.shaders[stage].length > 0;
  }

  /** Takes in where the recording driver put an attribute. */
  placeAttribute(name: string, location: number): void {
    if (this.source.attributes?.get(name) === location) return;
    this.source = { ...this.source, attributes: new Map(this.source.attributes).set(name, location) };
    this.compiled.clear();
  }

  /** `where` is a location, or a name as a script may give it. */
  set(where: number | string, given: UniformValues): void {
    this.waiting?.delete(where);
    this.waiting?.set(where, given);
    const part = this.waiting ? undefined : this.find(where);
    if (!part || part.type.size !== given.size) return;
    const { values } = this;
    const base = part.type.kind === 'numeric' ? part.type.base : 'int';
    for (let index = 0; index < Math.min(given.values.length, part.count * given.size); index++) {
      const value = base === 'bool' ? Number(given.values[index] !== 0) : given.values[index];
      const stored = base === 'float' ? Math.fround(value) : value;
      if (values[part.offset + index] !== stored) this.revision++;
      values[part.offset + index] = stored;
    }
  }

  /** With `texturing`, that text is the fragment shader. Throws a `ShaderLimit`. */
  compile(texturing = ''): Compiled | ShaderFault {
    if (!this.compiled.has(texturing)) this.compiled.set(texturing, this.build(texturing));
    return this.compiled.get(texturing)!;
  }

  private build(texturing: string): Compiled | ShaderFault {
    const { source, table } = this;
    const before = new Map(table.byName);
    let kernels: Kernels;
    try {
      kernels = compileProgram(
        texturing ? { ...source, shaders: { ...source.shaders, fragment: [texturing] }, fogs: true } : source,
        table,
      );
    } catch (error) {
      if (error instanceof ShaderFault) return error;
      throw error;
    } finally {
      this.makeRoom(before);
    }
    const { waiting } = this;
    this.waiting = undefined;
    waiting?.forEach((given, where) => this.set(where, given));
    this.writesClipDistances = kernels.record.clipDistances >= 0;

    const offsets = [...kernels.uniformsRead];
    const read = [...table.byName].filter(([, { offset, type }]) =>
      offsets.some((at) => at >= offset && at < offset + type.size),
    );
    const leaves = read.flatMap(([, { type, offset, block }]) =>
      block || type.kind === 'numeric' ? [] : leavesOf(type, offset),
    );
    return {
      kernels,
      samplers: leaves.flatMap(({ type, offset }) => (type.kind === 'sampler' ? [{ offset, shape: type.shape }] : [])),
      state: read.filter(([name]) => name.startsWith('gl_')),
      blocks: read.flatMap(([, uniform]) => (uniform.block ? [uniform] : [])),
    };
  }

  /** Gives the uniforms that a compilation added their first values. */
  private makeRoom(before: ReadonlyMap<string, Uniform>): void {
    const values = new Float64Array(this.table.size);
    values.set(this.values);
    for (const [name, { offset, initial }] of this.table.byName)
      if (initial && before.get(name)?.offset !== offset) values.set(initial, offset);
    this.values = values;
    this.revision++;
  }

  /** The elements of an array have consecutive locations, so a program need only ask for the first. */
  private find(where: number | string): UniformPart | undefined {
    const { table, locations } = this;
    const name = typeof where === 'string' ? where : locations.get(where);
    if (name !== undefined) return table.find(name);
    const stated = [...table.byName].flatMap(([known, { location }]) =>
      location === undefined ? [] : [[location, known] as const],
    );
    const [nearest] = [...locations, ...stated]
      .filter(([location]) => location <= (where as number))
      .sort(([a], [b]) => b - a);
    const first = nearest && table.find(nearest[1]);
    const steps = (where as number) - nearest?.[0];
    if (first && steps < first.count)
      return { type: first.type, offset: first.offset + steps * first.type.size, count: first.count - steps };
    this.hasLostUniforms = true;
    return undefined;
  }
}
