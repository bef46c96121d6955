import type { Call, Value } from '../../driver/call.js';
import { MAKE_CURRENT_CALLS } from '../../driver/windows/calls.js';
import { HOW_TO_DUMP } from '../../driver/workload.js';

/**
 * Follows a dump that has no thread ids, in which every call seems to be one thread's. That does no harm while the
 * program has one context, and makes GL calls only when that is current.
 */
export class ThreadDoubt {
  private first: Value | undefined = undefined;
  private isReleased = false;
  private isSaid = false;

  /** The warning, at the first call whose meaning may depend on its thread. */
  doubtAt({ name, args }: Call): string | undefined {
    if (this.isSaid) return undefined;
    let sign: string | undefined;
    if (MAKE_CURRENT_CALLS.has(name)) {
      const context = args.at(-1);
      this.isReleased = !context && this.first !== undefined;
      if (context && context !== (this.first ??= context)) sign = 'a second context is made current';
    } else if (this.isReleased && /^gl(?!X)[A-Z]/.test(name)) sign = `${name} is called with no context current`;
    if (sign === undefined) return undefined;
    this.isSaid = true;
    return `${sign}, and the dump has no thread ids, so calls may go to the wrong context. ${HOW_TO_DUMP}`;
  }
}
