import { InputError } from '../errors.js';
import type { Call } from './call.js';
import { resolve, suggestCall, unknownCall, type Entry } from './dispatch.js';
import type { GlLog } from './log.js';
import { Machine, type DriverOptions } from './machine.js';
import { describeMisfit, fits } from './signature.js';
import type { VertexArrays } from './state/vertexArrays.js';

export type { DriverOptions };

/**
 * The GL 1.0 to 2.1 front end: calls go in, and commands for the hardware come out.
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
  private readonly gl: Machine;

  constructor(options: DriverOptions) {
    this.gl = new Machine(options);
  }

  execute(call: Call): void {
    const { gl } = this;
    gl.enter(call);
    const entry = resolve(call.name) ?? this.unknown(call);
    if (!fits(entry.signature, call.args)) throw gl.refusal(describeMisfit(entry.signature, call.args));
    const { compiler } = gl.context;
    if (compiler && !entry.immediate) {
      compiler.add(call, entry.run, call.args, entry.inside);
      if (entry.restoresAttributes) compiler.forgetAttributes();
      if (!compiler.executes) return;
    }
    gl.perform(entry.run, call.args, entry.inside);
  }

  /** Ends the workload: closes any open draw, and ends the frame if anything was drawn or cleared since the last swap. */
  finish(): void {
    const { contexts, output, site } = this.gl;
    for (const context of contexts.inUse()) context.draw.end();
    if (output.frameStarted) output.endFrame(site);
  }

  /** What GL has had to say so far. */
  get log(): GlLog {
    return this.gl.log.read();
  }

  /** What the latest call returned or wrote to its output, if anything. */
  get result(): readonly number[] | undefined {
    return this.gl.result;
  }

  /** The current context's vertex arrays and array buffer, for a recorder that must save client memory. */
  get clientState(): { readonly arrays: VertexArrays; readonly arrayBuffer: number } {
    const { arrays, arrayBuffer } = this.gl.context;
    return { arrays, arrayBuffer: arrayBuffer?.name ?? 0 };
  }

  private unknown(call: Call): Entry {
    const entry = unknownCall(call);
    if (entry) return entry;
    const at = this.gl.locate(call.position);
    throw new InputError(`${at}: ${call.name.slice(0, 100)} is not a GL call.${suggestCall(call.name)}`);
  }
}
