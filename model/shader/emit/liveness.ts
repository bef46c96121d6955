/** Finds the scalars that a shader's effects depend on. The rest is dead code, which no real compiler would keep or time. */
import type { Instruction, Operand, Scalar, Variable } from '../lower/code.js';

export class Liveness {
  private readonly live = new Set<Scalar>();
  /** Variables of which any scalar may be read, and variables of which some scalar is. */
  private readonly wholly = new Set<Variable>();
  private readonly partly = new Set<Variable>();
  private readonly writers = new Map<Scalar | Variable, Instruction[]>();
  private readonly parents = new Map<Instruction, Instruction | undefined>();
  private readonly kept = new Set<Instruction>();
  private readonly queue: Instruction[] = [];

  constructor(body: readonly Instruction[]) {
    this.index(body, undefined);
    for (let next = this.queue.pop(); next; next = this.queue.pop()) this.follow(next);
  }

  isLive(scalar: Scalar): boolean {
    return this.live.has(scalar) || this.wholly.has(scalar.variable);
  }

  keeps(instruction: Instruction): boolean {
    return this.kept.has(instruction);
  }

  /** The variables that live code reads. */
  get read(): ReadonlySet<Variable> {
    return this.partly;
  }

  /** Whether any instruction, live or not, assigns to a variable. */
  isAssigned(variable: Variable): boolean {
    return this.writers.has(variable) || variable.scalars.some((scalar) => this.writers.has(scalar));
  }

  private index(body: readonly Instruction[], parent: Instruction | undefined): void {
    for (const instruction of body) {
      this.parents.set(instruction, parent);
      if ('body' in instruction) this.index(instruction.body, instruction);
      if (instruction.kind === 'if')
        for (const branch of [instruction.then, instruction.otherwise]) this.index(branch, instruction);
      const targets = targetsOf(instruction);
      for (const target of targets) this.writers.set(target, appended(this.writers.get(target), instruction));
      // A jump at the very end of the block that it leaves changes nothing.
      const isIdle =
        instruction.kind === 'break' &&
        parent?.kind === 'block' &&
        parent.label === instruction.label &&
        body.at(-1) === instruction;
      if (targets.length === 0 && instruction.kind !== 'if' && instruction.kind !== 'block' && !isIdle)
        this.keep(instruction);
    }
  }

  private keep(instruction: Instruction | undefined): void {
    if (!instruction || this.kept.has(instruction)) return;
    this.kept.add(instruction);
    this.queue.push(instruction);
  }

  private follow(instruction: Instruction): void {
    this.keep(this.parents.get(instruction));
    for (const operand of operandsOf(instruction)) {
      if (typeof operand === 'number' || this.live.has(operand)) continue;
      this.live.add(operand);
      this.readFrom(operand.variable, [operand]);
    }
    if (instruction.kind !== 'load' || this.wholly.has(instruction.from)) return;
    this.wholly.add(instruction.from);
    this.readFrom(instruction.from, instruction.from.scalars);
  }

  private readFrom(variable: Variable, scalars: readonly Scalar[]): void {
    const keepWriters = (target: Scalar | Variable): void =>
      this.writers.get(target)?.forEach((writer) => this.keep(writer));
    if (!this.partly.has(variable)) keepWriters(variable);
    this.partly.add(variable);
    scalars.forEach(keepWriters);
  }
}

function appended<Item>(list: Item[] = [], item: Item): Item[] {
  list.push(item);
  return list;
}

function targetsOf(instruction: Instruction): readonly (Scalar | Variable)[] {
  if (instruction.kind === 'compute') return instruction.results;
  if (instruction.kind === 'load') return [instruction.result];
  return instruction.kind === 'store' ? [instruction.to] : [];
}

function operandsOf(instruction: Instruction): readonly Operand[] {
  if (instruction.kind === 'compute') return instruction.args;
  if (instruction.kind === 'load') return [instruction.index];
  if (instruction.kind === 'store') return [instruction.index, instruction.value];
  return instruction.kind === 'if' ? [instruction.condition] : [];
}
