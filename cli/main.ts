import { Command, CommanderError } from 'commander';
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
import { BAD_INPUT, exitCodeFor } from './exitCode.js';

const COMMANDS = new Map(
  Object.entries({
    run: defineRun,
    fragments: defineFragments,
    arch: defineArch,
    generate: defineGenerate,
    view: defineView,
    export: defineExport,
    sweep: defineSweep,
    merge: defineMerge,
    advise: defineAdvise,
    calibrate: defineCalibrate,
  }),
);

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
  const named = COMMANDS.get(process.argv[2]);
  for (const define of named ? [named] : COMMANDS.values()) define(program);
  return program;
}

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = error instanceof CommanderError ? error.exitCode && BAD_INPUT : exitCodeFor(error);
  });
