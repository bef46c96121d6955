/** Where a program's uniforms are in the one array of numbers that its kernels read. */
import type { Type } from './check/types.js';
import { MAX_SCALARS, ShaderFault, ShaderLimit, shown } from './faults.js';

export interface Uniform {
  readonly type: Type;
  readonly offset: number;
  readonly initial?: readonly number[];
  /** As its layout states it. */
  readonly location?: number;
  /** For a uniform block, or an array of them: the name that GL knows it by, and whether its matrices go row by row. */
  readonly block?: { readonly name: string; readonly isRowMajor: boolean; readonly binding: number };
}

/** Part of a uniform that has a name of its own, and how many elements of an array there are from it on. */
export interface UniformPart {
  readonly type: Type;
  readonly offset: number;
  readonly count: number;
}

/** The stages of a program share one table. It only grows. */
export class UniformTable {
  readonly byName = new Map<string, Uniform>();
  size = 0;

  /** Returns its offset. Of two declarations of an array, either may be the longer. */
  declare(name: string, uniform: Omit<Uniform, 'offset'>, line: number): number {
    const known = this.byName.get(name);
    const stem = ({ name }: Type): string => name.replace(/\[\d+\]$/, '[]');
    if (known && stem(known.type) !== stem(uniform.type))
      throw new ShaderFault(line, `the uniform ${shown(name)} has two types`);
    if (known && known.type.size >= uniform.type.size) {
      this.byName.set(name, { ...known, initial: known.initial ?? uniform.initial });
      return known.offset;
    }
    if (known) throw new UniformGrew(name, uniform);
    this.byName.set(name, { ...uniform, offset: this.size });
    if ((this.size += uniform.type.size) > MAX_SCALARS)
      throw new ShaderLimit(`has more than the limit of ${MAX_SCALARS} uniforms`);
    return this.size - uniform.type.size;
  }

  /** Gives a uniform new room. Code that was compiled against its old place must be compiled again. */
  grow({ uniformName, uniform }: UniformGrew): void {
    this.byName.delete(uniformName);
    this.declare(uniformName, uniform, 0);
  }

  /** What a name such as `lights[1].color` means. That of an array means its first element. */
  find(name: string): UniformPart | undefined {
    const [root, ...path] = name.match(/\w+|\[\d+\]/g) ?? [];
    const uniform = this.byName.get(root ?? '');
    let part: UniformPart | undefined = uniform && { type: uniform.type, offset: uniform.offset, count: 1 };
    for (const step of path) part &&= within(part, step);
    return part?.type.kind === 'array' ? within(part, '[0]') : part;
  }
}

export class UniformGrew extends Error {
  constructor(
    readonly uniformName: string,
    readonly uniform: Omit<Uniform, 'offset'>,
  ) {
    super();
  }
}

function within({ type, offset }: UniformPart, step: string): UniformPart | undefined {
  if (type.kind === 'array') {
    const index = Number(step.slice(1, -1));
    return index < type.length
      ? { type: type.element, offset: offset + index * type.element.size, count: type.length - index }
      : undefined;
  }
  const member = type.kind === 'struct' ? type.members.find(({ name }) => name === step) : undefined;
  return member && { type: member.type, offset: offset + member.offset, count: 1 };
}
