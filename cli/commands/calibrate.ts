import { InvalidArgumentError, type Command } from 'commander';
import { join } from 'node:path';
import type { CalibrateOptions } from '../../explore/calibration/calibrate.js';
import { counted, percent } from '../../model/format.js';
import type { Calibration, CalibrationErrors } from '../../traces/pages/calibrationData.js';
import { addJobsOption, wholeNumber } from '../exploreOptions.js';
import { onTerminal } from '../progress.js';
import { addRunOptions, collect, parseFolder, type RunFlags } from '../runOptions.js';
import { table } from '../table.js';
import { print, printable, warn } from '../terminal.js';
import { addOverrideOptions } from '../overrideOptions.js';

function parseShare(text: string): number {
  if (/^(0|0?\.\d+)$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a share from 0 to below 1, such as 0.25.');
}

export function defineCalibrate(program: Command): void {
  const command = program
    .command('calibrate')
    .description('fit architecture keys to cycles that you have measured')
    .argument('<CSV>', 'a table with the columns workload and cycles')
    .requiredOption(
      '--fit <KEY[=VALUES]>',
      'a key to fit, with the values to try if you know them; may be repeated',
      collect,
    )
    .requiredOption('--out <DIR>', 'where to write arch.yaml, the errors and the page', parseFolder)
    .option('--replace', 'replace files in that folder that are not from a calibration')
    .option('--hold-out <SHARE>', 'the share of the cases that only test the fit (default: 0.25)', parseShare)
    .option(
      '--search <N>',
      'designs to try before the best are refined (default: 16 for each key)',
      wholeNumber('search'),
    )
    .option('--seed <N>', 'picks those, and the cases that are held out (default: 1)', wholeNumber('seed'))
    .option('--json', 'print the result as JSON');
  addJobsOption(addOverrideOptions(addRunOptions(command)))
    .addHelpText(
      'after',
      `
A workload is a file, named from the CSV's folder, or a gen: spec. Further columns may give a row's size, samples, or
the value that any architecture key had for it.

Example:
  rastersim calibrate cycles.csv --arch embedded --fit fragmentGen.setupCycles --fit memory.latency=10..200 --out fit`,
    )
    .action(run);
}

function resultText({ keys, fitted, heldOut, designsSimulated }: Calibration, out: string): string {
  const row = (name: string, { cases, mean, max }: CalibrationErrors): string[] => [
    name,
    String(cases),
    percent(mean, 1),
    percent(max, 1),
  ];
  return [
    table([['key', 'was', 'fitted'], ...keys.map(({ key, from, to }) => [key, String(from), String(to)])]),
    table([
      ['', 'cases', 'mean error', 'greatest'],
      row('fitted', fitted),
      ...(heldOut ? [row('held out', heldOut)] : []),
    ]),
    `From ${counted(designsSimulated, 'design')}: ${printable(join(out, 'arch.yaml'))}, ${printable(join(out, 'index.html'))}\n`,
  ].join('\n');
}

async function run(path: string, flags: RunFlags & CalibrateOptions & { out: string; json?: boolean }): Promise<void> {
  const { calibrate } = await import('../../explore/calibration/calibrate.js');
  const result = await onTerminal((listener) => calibrate(path, { ...flags, ...listener }));
  result.caveats.forEach(warn);
  print(flags.json ? `${JSON.stringify(result, null, 2)}\n` : resultText(result, flags.out));
}
