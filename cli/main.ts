import { Command, CommanderError } from 'commander';
import { InputError } from '../model/errors.js';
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
import { OutputClosed, print, printable, printStatus } from './terminal.js';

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
];

const BAD_INPUT = 2;
/** EX_SOFTWARE: a fault of ours, kept apart from the 1 of `--strict`. */
const INTERNAL_ERROR = 70;

function createProgram(): Command {
  const program = new Command('rastersim')
    .description('A cycle-level model of a fixed-function OpenGL raster unit for points and lines.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ writeOut: print, writeErr: printStatus });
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
  printStatus(`rastersim has a fault; please report it with this text.\n${(error as Error).stack ?? String(error)}\n`);
  return INTERNAL_ERROR;
}

createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitCodeFor(error)));
