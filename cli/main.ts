import { Command, CommanderError } from 'commander';
import { InputError, isOutOfMemory, OutputClosed } from '../model/errors.js';
import { VERSION } from '../model/version.js';
import { defineAdvise } from './commands/advise.js';
import { defineArch } from './commands/arch.js';
import { defineExport } from './commands/export.js';
import { defineFragments } from './commands/fragments.js';
import { defineGenerate } from './commands/generate.js';
import { defineMerge } from './commands/merge.js';
import { defineRun } from './commands/run.js';
import { defineSweep } from './commands/sweep.js';
import { defineView } from './commands/view.js';
import { print, printable, printStatus } from './terminal.js';
import { defineCalibrate } from './commands/calibrate.js';

const COMMANDS = [
  defineRun,
  defineFragments,
  defineArch,
  defineGenerate,
  defineView,
  defineExport,
  defineSweep,
  defineMerge,
  defineAdvise,
  defineCalibrate,
];

const USE_LESS = 'Allow more, or choose a smaller --size, fewer --samples, fewer --frames or fewer --jobs.';

const BAD_INPUT = 2;
/** EX_SOFTWARE: a fault of ours, kept apart from the 1 of `--strict`. */
const INTERNAL_ERROR = 70;

/** The message quotes the user's words. Only its last line break, and the one before a suggestion, are Commander's. */
function printUsageError(text: string): void {
  const lines = text.replace(/\n$/, '').split(/\n(?=\(Did you mean [^\n]*$)/);
  printStatus(lines.map((line) => `${printable(line)}\n`).join(''));
}

function createProgram(): Command {
  const program = new Command('rastersim')
    .description('A cycle-level model of a fixed-function OpenGL raster unit for points and lines.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: printStatus, outputError: printUsageError });
  for (const define of COMMANDS) define(program);
  return program;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof OutputClosed) return Number(process.exitCode ?? 0);
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof InputError) {
    printStatus(`error: ${printable(error.message)}\n`);
    return BAD_INPUT;
  }
  if (isOutOfMemory(error)) return exitCodeFor(new InputError(`there is not enough memory. ${USE_LESS}`));
  const lines = ((error as Error).stack ?? String(error)).split('\n').map(printable);
  printStatus(`rastersim has a fault; please report it with this text.\n${lines.join('\n')}\n`);
  return INTERNAL_ERROR;
}

createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitCodeFor(error)));
