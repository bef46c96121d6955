/** What the kernels of the three stages have in common: lowering, handing outputs on, and becoming a function. */
import type { Stage } from '../check/builtInVariables.js';
import { MAX_ITERATIONS, ShaderLimit } from '../faults.js';
import type { Output } from '../kernels.js';
import type { Operand, Scalar } from '../lower/code.js';
import type { Port } from '../lower/declarations.js';
import { MAX, MIN } from '../lower/operations.js';
import { Lowering } from '../lower/statements.js';
import type { Place } from '../lower/values.js';
import type { Statement } from '../parse/syntax.js';
import { RUNTIME } from '../runtime.js';
import type { UniformTable } from '../uniforms.js';
import { Liveness } from './liveness.js';
import { Printer } from './print.js';

export const isColor = (name: string): boolean => /^gl_(Front|Back)(Secondary)?Color$/.test(name);

/** A scalar of an input that the shader reads. */
export interface LiveInput {
  readonly port: Port;
  /** Which of the port's places, and which component of that. */
  readonly vertex: number;
  readonly component: number;
  readonly scalar: Scalar;
}

const endless = (): ShaderLimit => new ShaderLimit(`loops more than the limit of ${MAX_ITERATIONS} times in one run`);

export class StageCompiler {
  readonly shader: Lowering;
  private liveness!: Liveness;
  printer!: Printer;
  /** The shader's code, once `seal` has printed it. */
  private text = '';

  constructor(stage: Stage, uniforms: UniformTable) {
    this.shader = new Lowering(stage, uniforms);
  }

  /** Lowers the shader. `discard` leaves it early. */
  lower(body: readonly Statement[]): void {
    const { code, end } = this.shader;
    code.add({ kind: 'block', label: end, body: code.apart(() => this.shader.lower(body)) });
    this.liveness = new Liveness(code.body);
  }

  /** The place of an output that the shader assigns to. */
  assigned(name: string): Place | undefined {
    const place = this.shader.outputs.get(name)?.places[0];
    return place && this.liveness.isAssigned(place.variable) ? place : undefined;
  }

  /** Adds the code that copies outputs to `records`, from index `at` on. Colours are clamped (GL 2.1, section 2.14.6). */
  handOn(outputs: readonly Output[]): void {
    const { code } = this.shader;
    outputs.forEach(({ name, component }, index) => {
      const place = this.shader.outputs.get(name)?.places[0];
      const unset = Number(component === 3 && (name === 'gl_Position' || isColor(name)));
      let value: Operand =
        place && component < place.type.size ? place.variable.operand(place.offset + component) : unset;
      if (isColor(name)) value = code.compute({ ...MIN, cost: 0 }, code.compute({ ...MAX, cost: 0 }, value, 0), 1);
      code.effect(`records[at + ${index}] = $0`, value);
    });
  }

  /** Call when all code is there. Returns the inputs that are needed. */
  seal(): LiveInput[] {
    const { code, inputs } = this.shader;
    this.liveness = new Liveness(code.body);
    this.printer = new Printer(this.liveness);
    this.text = this.printer.body(code.body);
    return [...inputs.values()].flatMap((port) =>
      port.places.flatMap(({ variable, offset, type }, vertex) => {
        const all = Array.from({ length: type.size }, (_, component) => ({
          port,
          vertex,
          component,
          scalar: variable.at(offset + component),
        }));
        return all.filter(({ scalar }) => this.liveness.isLive(scalar));
      }),
    );
  }

  uses(text: string): boolean {
    return this.text.includes(text);
  }

  uniformsRead(): number[] {
    return [...this.liveness.read].flatMap(({ home }) => (home && 'uniformAt' in home ? [home.uniformAt] : []));
  }

  /** Makes the kernel. `loads` gives each live input its value, and `frame` puts one run of the shader into a function. */
  finish<Run>(loads: readonly (readonly [Scalar, string])[], frame: (before: string, run: string) => string): Run {
    const { printer } = this;
    const assignments = loads.map(([scalar, value]) => `${printer.operand(scalar)} = ${value};`);
    const before = `const { uniforms, samplerAt } = environment;\n${printer.hoisted}`;
    const counters = `let operations = 0, lookups = 0, discarded = 0, iterations = ${MAX_ITERATIONS};`;
    const source = `'use strict';\nreturn ${frame(before, [counters, printer.fresh, ...assignments, this.text].join('\n'))};`;
    const memory = new Float64Array(printer.memorySize);
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- print.ts says what can reach the source.
    const make = new Function('runtime', 'endless', 'constants', 'memory', 'result', source) as (
      ...args: unknown[]
    ) => Run;
    return make(RUNTIME, endless, Float64Array.from(printer.constants), memory, new Float64Array(4));
  }
}
