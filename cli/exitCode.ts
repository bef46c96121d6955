import { InputError, isOutOfMemory, OutputClosed } from '../model/errors.js';
import { printable, printStatus } from './terminal.js';

const USE_LESS = 'Allow more, or choose a smaller --size, fewer --samples, fewer --frames or fewer --jobs.';

export const BAD_INPUT = 2;
/** EX_SOFTWARE: a fault of ours, kept apart from the 1 of `--strict`. */
const INTERNAL_ERROR = 70;

/** Tells the user of an error that has ended the command. */
export function exitCodeFor(error: unknown): number {
  if (error instanceof OutputClosed) return Number(process.exitCode ?? 0);
  if (error instanceof InputError) {
    printStatus(`error: ${printable(error.message)}\n`);
    return BAD_INPUT;
  }
  if (isOutOfMemory(error)) return exitCodeFor(new InputError(`there is not enough memory. ${USE_LESS}`));
  const lines = ((error as Error).stack ?? String(error)).split('\n').map(printable);
  printStatus(`rastersim has a fault; please report it with this text.\n${lines.join('\n')}\n`);
  return INTERNAL_ERROR;
}
