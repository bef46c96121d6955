import type { Call, Value } from './call.js';
import { resolve, suggestCall } from './dispatch.js';
import { helperAdvice } from './helpers.js';
import { NAMED_FOREIGN_ENUM } from '../model/enums/later.js';
import type { GlLog } from './log.js';
import { GlProcess, type DriverOptions } from './glProcess.js';
import { describeMisfit, fits, isConstantName, isNumbers, shapeOf, takesNumbers, type Signature } from './signature.js';
import type { GlContext } from './state/glContext.js';

export type { DriverOptions };

/**
 * The GL front end: calls go in, and commands for the hardware come out.
 *
 * ```ts
 * const driver = new Driver({ capabilities, surface, locate, emit: (command) => commands.push(command) });
 * for (const call of calls) driver.execute(call);
 * driver.finish();
 * ```
 *
 * GL errors, answers to queries and whatever is not modelled go to `log`. A call that no GL program could make, or
 * that goes past a limit in bounds.ts, throws an `InputError`. Calls must not change once given: lists and client
 * arrays keep their arguments.
 */
export class Driver {
  private readonly gl: GlProcess;

  constructor(options: DriverOptions) {
    this.gl = new GlProcess(options);
  }

  execute(call: Call): void {
    const { gl } = this;
    gl.enter(call);
    const entry = resolve(call);
    if (!entry) throw gl.refusal(helperAdvice(call.name) ?? `is not a GL call.${suggestCall(call.name)}`);
    const args = fits(entry.signature, call.args) ? call.args : this.mend(call, entry.signature);
    const { compiler } = gl.context;
    if (compiler && !entry.immediate) {
      if (!entry.isRedundant?.(compiler, ...(args as never[]))) compiler.add(call, entry.run, args, entry.inside);
      if (entry.unforeseeable) compiler.forget();
      if (!compiler.executes) return;
    }
    gl.perform(entry.run, args, entry.inside);
  }

  /** What has been begun and not ended, as sentences. */
  unfinished(): string[] {
    return [...this.gl.contexts.inUse()].flatMap(({ compiler, draw }) => [
      ...(compiler
        ? [
            `${this.gl.locate(compiler.newList.position)}: glNewList has no glEndList, so all after it went into the list.`,
          ]
        : []),
      ...(draw.open ? [`${draw.site.at}: this draw has no glEnd; it was ended with the workload.`] : []),
    ]);
  }

  /** Ends the workload: closes any open draw, and ends the frame if anything was drawn or cleared since the last swap. */
  finish(): void {
    const { contexts, output, screen, site } = this.gl;
    for (const context of contexts.inUse()) context.draw.end();
    if (output.frameStarted) screen.finish(this.gl.context.window, site);
  }

  /** What GL has had to say so far. */
  get log(): GlLog {
    return this.gl.log.read();
  }

  /** What the latest call returned or wrote to its output, if anything. */
  get result(): readonly number[] | undefined {
    return this.gl.result;
  }

  /** The current context, for the recorder to see which of the program's memory a draw will read. */
  get context(): Readonly<GlContext> {
    return this.gl.context;
  }

  /**
   * A dump names the constants of extensions, whose values we do not know, and C writes an array of arrays with braces
   * within braces. Any other misfit is refused.
   */
  private mend(call: Call, signature: Signature): readonly Value[] {
    const withValue = (value: Value): Value => {
      if (Array.isArray(value)) return value.map(withValue);
      return isConstantName(value) ? NAMED_FOREIGN_ENUM : value;
    };
    const args = (call.recorded ? call.args.map(withValue) : call.args).map((value, index) => {
      if (!takesNumbers(signature, index) || !Array.isArray(value) || isNumbers(value)) return value;
      if (shapeOf(value) !== undefined) return (value as unknown[]).flat(Infinity) as Value[];
      throw this.gl.refusal(
        'has rows of different lengths, which C would pad to a size that is not given here. Write each in full.',
      );
    });
    if (!fits(signature, args)) throw this.gl.refusal(describeMisfit(signature, args));
    return args;
  }
}
