/** Prints lowered code as JavaScript. Every name in it is made here, and every literal is printed from its value. */
import type { Instruction, Label, Operand, Scalar, Variable } from '../lower/code.js';
import type { Liveness } from './liveness.js';

/** Past this many, scalars go to memory, so that a kernel's stack frame stays small. */
const MAX_LOCALS = 8192;

function literal(value: number): string {
  if (Object.is(value, -0)) return '(-0)';
  return value < 0 ? `(${value})` : String(value);
}

export class Printer {
  /** What the code reads as `constants`. */
  readonly constants: number[] = [];
  /** The length of what it uses as `memory`. */
  memorySize = 0;
  /** Whether the operations that a run takes depend on its inputs. */
  branches = false;
  private readonly locals = new Map<Scalar, string>();
  private readonly starts = new Map<Variable, number>();
  private readonly labels = new Map<Label, string>();
  private readonly uniformsRead = new Set<number>();

  constructor(private readonly liveness: Liveness) {}

  /** To come before the loop over a batch. */
  get hoisted(): string {
    return [...this.uniformsRead].map((at) => `const u${at} = uniforms[${at}];`).join('\n');
  }

  /** To come before each run. What a shader reads before it assigns is undefined in GLSL, and 0 here. */
  get fresh(): string {
    const locals = [...this.locals.values()].map((name) => `${name} = 0`).join(', ');
    return `${locals && `let ${locals};`}${this.memorySize > 0 ? '\nmemory.fill(0);' : ''}`;
  }

  label(label: Label): string {
    if (!this.labels.has(label)) this.labels.set(label, `L${this.labels.size}`);
    return this.labels.get(label)!;
  }

  operand(operand: Operand): string {
    if (typeof operand === 'number') return literal(operand);
    const { variable, index } = operand;
    const { home } = variable;
    if (home && 'uniformAt' in home && this.uniformsRead.size < MAX_LOCALS) {
      this.uniformsRead.add(home.uniformAt + index);
      return `u${home.uniformAt + index}`;
    }
    const isLocal = !home && !variable.isIndexed && !this.starts.has(variable) && this.locals.size < MAX_LOCALS;
    if (isLocal && !this.locals.has(operand)) this.locals.set(operand, `v${this.locals.size}`);
    return this.locals.get(operand) ?? this.element(variable, String(index));
  }

  /** Operations are counted in `operations`, once for each stretch without a jump. */
  body(instructions: readonly Instruction[]): string {
    const lines: string[] = [];
    let cost = 0;
    const count = (): void => {
      if (cost > 0) lines.push(`operations += ${cost};`);
      cost = 0;
    };
    for (const instruction of instructions) {
      if (!this.liveness.keeps(instruction)) continue;
      if (instruction.kind === 'compute') cost += instruction.operation.cost;
      else if (instruction.kind !== 'load' && instruction.kind !== 'store') count();
      lines.push(this.instruction(instruction));
    }
    count();
    return lines.join('\n');
  }

  private instruction(instruction: Instruction): string {
    switch (instruction.kind) {
      case 'compute': {
        const { operation, args, results } = instruction;
        const text = operation.template.replace(/\$(\d)/g, (_, index: string) => this.operand(args[Number(index)]));
        if (results.length === 1) return `${this.operand(results[0])} = ${text};`;
        const taken = results.map((result, i) =>
          this.liveness.isLive(result) ? ` ${this.operand(result)} = result[${i}];` : '',
        );
        return `${text};${taken.join('')}`;
      }
      case 'load':
        return `${this.operand(instruction.result)} = ${this.element(instruction.from, this.operand(instruction.index))};`;
      case 'store':
        return `${this.element(instruction.to, this.operand(instruction.index))} = ${this.operand(instruction.value)};`;
      case 'if':
        this.branches = true;
        return `if (${this.operand(instruction.condition)}) {\n${this.body(instruction.then)}\n} else {\n${this.body(instruction.otherwise)}\n}`;
      case 'block':
        return `${this.label(instruction.label)}: {\n${this.body(instruction.body)}\n}`;
      case 'loop':
        return `${this.label(instruction.label)}: for (;;) {\nif (--iterations < 0) throw endless();\n${this.body(instruction.body)}\n}`;
      case 'break':
        return `break ${this.label(instruction.label)};`;
    }
  }

  private element(variable: Variable, index: string): string {
    const { home, size } = variable;
    if (home && 'uniformAt' in home) return `uniforms[${home.uniformAt} + ${index}]`;
    if (!this.starts.has(variable)) {
      this.starts.set(variable, home ? this.constants.length : (this.memorySize += size) - size);
      for (const value of home?.constants ?? []) this.constants.push(value);
    }
    return `${home ? 'constants' : 'memory'}[${this.starts.get(variable)} + ${index}]`;
  }
}
