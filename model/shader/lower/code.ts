/**
 * The form that shaders are lowered to: structured code on scalars, with every call inlined. An instruction is a
 * template of our own and its operands, so nothing of a shader's text is in it but numbers.
 */
import { MAX_INSTRUCTIONS, MAX_SCALARS, ShaderLimit } from '../faults.js';
import { RUNTIME } from '../runtime.js';

/** A run of scalars. They are local variables of the kernel, unless something indexes them with a value. */
export class Variable {
  isIndexed = false;
  readonly scalars: Scalar[] = [];

  /** `home` is where a variable that nothing assigns to is: in the uniforms, or in a table of constants. */
  constructor(
    readonly size: number,
    readonly home?: { readonly uniformAt: number } | { readonly constants: readonly number[] },
  ) {}

  at(index: number): Scalar {
    return (this.scalars[index] ??= { variable: this, index });
  }

  operand(index: number): Operand {
    return this.home && 'constants' in this.home ? this.home.constants[index] : this.at(index);
  }
}

export interface Scalar {
  readonly variable: Variable;
  readonly index: number;
}

export type Operand = number | Scalar;

/** In a template, `$0` is the first operand. `cost` is in operations of a shader core. */
export interface Operation {
  readonly template: string;
  readonly cost: number;
  /** Whether constant operands are not enough to work it out now. */
  readonly needsRun?: boolean;
}

/** Where `break` leads: past a block, or out of a loop. */
export type Label = object;

export type Instruction =
  /** With several results the template is a statement that leaves them in `result`. With none it is an effect. */
  | {
      readonly kind: 'compute';
      readonly operation: Operation;
      readonly args: readonly Operand[];
      readonly results: readonly Scalar[];
    }
  | { readonly kind: 'load'; readonly from: Variable; readonly index: Operand; readonly result: Scalar }
  | { readonly kind: 'store'; readonly to: Variable; readonly index: Operand; readonly value: Operand }
  | {
      readonly kind: 'if';
      readonly condition: Operand;
      readonly then: Instruction[];
      readonly otherwise: Instruction[];
    }
  | { readonly kind: 'block' | 'loop'; readonly label: Label; readonly body: Instruction[] }
  | { readonly kind: 'break'; readonly label: Label };

export const MOVE: Operation = { template: '$0', cost: 0 };

type Folder = (runtime: typeof RUNTIME, ...args: number[]) => number;
const folders = new Map<string, Folder>();

/** Constants are worked out by the same text that a kernel would run, so the two cannot disagree. */
function fold({ template }: Operation, args: readonly number[]): number {
  let folder = folders.get(template);
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- templates are our own text.
  folder ??= new Function('runtime', '$0', '$1', '$2', `return ${template};`) as Folder;
  folders.set(template, folder);
  return folder(RUNTIME, ...args);
}

/** Collects the instructions of one shader. */
export class Builder {
  body: Instruction[] = [];
  private instructions = 0;
  private scalars = 0;

  variable(size: number): Variable {
    if ((this.scalars += size) > MAX_SCALARS)
      throw new ShaderLimit(`has more than the limit of ${MAX_SCALARS} scalars`);
    return new Variable(size);
  }

  /** Counts work that makes no instruction too, so that nothing can go on for ever. */
  spend(amount = 1): void {
    if ((this.instructions += amount) <= MAX_INSTRUCTIONS) return;
    throw new ShaderLimit(`comes to more than the limit of ${MAX_INSTRUCTIONS} operations, with its calls inlined`);
  }

  add(instruction: Instruction): void {
    this.spend();
    this.body.push(instruction);
  }

  compute(operation: Operation, ...args: Operand[]): Operand {
    if (!operation.needsRun && args.every((arg) => typeof arg === 'number')) {
      this.spend();
      return fold(operation, args);
    }
    return this.computeMany(operation, args, 1)[0];
  }

  computeMany(operation: Operation, args: readonly Operand[], count: number): Scalar[] {
    const results = Array.from({ length: count }, () => new Variable(1).at(0));
    this.add({ kind: 'compute', operation, args, results });
    return results;
  }

  effect(template: string, ...args: Operand[]): void {
    this.computeMany({ template, cost: 0 }, args, 0);
  }

  move(to: Scalar, value: Operand): void {
    this.add({ kind: 'compute', operation: MOVE, args: [value], results: [to] });
  }

  /** The instructions that `build` makes, apart from the rest. */
  apart(build: () => void): Instruction[] {
    const outer = this.body;
    const inner = (this.body = []);
    build();
    this.body = outer;
    return inner;
  }

  when(condition: Operand, then: () => void, otherwise: () => void = () => {}): void {
    const branches = [this.apart(then), this.apart(otherwise)];
    if (typeof condition !== 'number') this.add({ kind: 'if', condition, then: branches[0], otherwise: branches[1] });
    else for (const instruction of branches[condition ? 0 : 1]) this.body.push(instruction);
  }

  labelled(kind: 'block' | 'loop', build: (label: Label) => void): void {
    const label = {};
    this.add({ kind, label, body: this.apart(() => build(label)) });
  }
}
