import { Option, type Command } from 'commander';
import { addJobsOption, parseShard, wholeNumber } from '../exploreOptions.js';
import { addRunOptions, collect, parseFolder, type RunFlags } from '../runOptions.js';
import { onTerminal } from '../progress.js';
import { exitOnSignals } from '../terminal.js';
import type { SweepOptions } from '../../explore/options.js';
import { addOverrideOptions } from '../overrideOptions.js';
import { VIEW_NAMES } from '../../driver/view.js';

const STUDY_OPTIONS = [
  'vary',
  'study',
  'random',
  'search',
  'seed',
  'arch',
  'set',
  'size',
  'samples',
  'only',
  'pointSize',
  'lineWidth',
  'smooth',
  ...VIEW_NAMES,
  'replace',
];

export function defineSweep(program: Command): void {
  const command = program
    .command('sweep')
    .description('run workloads on a space of designs, and find the Pareto front')
    .argument('[WORKLOAD...]', 'GL scripts, apitrace captures, point clouds, meshes, or gen:KIND,OPTION=VALUE')
    .requiredOption('--out <DIR>', 'write results.csv, results.json, skipped.csv and index.html', parseFolder)
    .option('--vary <KEY=VALUES>', 'an architecture key or a workload option, and its values; may be repeated', collect)
    .option('--study <FILE>', 'take workloads, keys and options from a YAML or JSON file')
    .option('--random <N>', 'try N designs drawn at random instead of all', wholeNumber('random'))
    .addOption(
      new Option('--search <N>', 'search for the front with at most N designs')
        .argParser(wholeNumber('search'))
        .conflicts('random'),
    )
    .option('--seed <N>', 'for --random and --search (default: 1)', wholeNumber('seed'));
  addJobsOption(addOverrideOptions(addRunOptions(command)))
    .option('--replace', 'let this study take over a folder that holds another')
    .addOption(
      new Option('--resume', 'take the study from the folder, not from the command line').conflicts(STUDY_OPTIONS),
    )
    .addOption(
      new Option('--shard <I/N>', 'run part I of N, from 1, for `merge`').argParser(parseShard).conflicts('slurm'),
    )
    .option('--slurm', 'run as a Slurm job array, wait, and merge')
    .option('--sbatch <OPTION>', 'pass an option to sbatch, as in --sbatch=--partition=short; may be repeated', collect)
    .option('--tasks <N>', 'Slurm tasks (default: one for 16 rows, at most 100)', wholeNumber('tasks'))
    .option('--retries <N>', 'how often to resubmit unfinished Slurm tasks (default: 2)', wholeNumber('retries'))
    .addHelpText(
      'after',
      `
Values are a list (1,2,4), a range (1..8), a range with a step (0..100:25) or a factor (1..64:x2), or a mixture.
The workload options are samples, pointSize, lineWidth and smooth, for gen: workloads those of \`generate\`,
and for geometry files ${VIEW_NAMES.join(', ')}.
Results are saved as they finish. After an interruption, the same command carries on.

Examples:
  rastersim sweep app.trace --vary rasterUnits=1,2,4 --vary cache.sizeBytes=2048..65536:x2 --out study
  rastersim sweep gen:lines --vary length=1..256:x2 --vary smooth=false,true --out curves
  rastersim sweep --study big.yaml --out big --slurm --sbatch=--time=30`,
    )
    .action(run);
}

async function run(workloads: string[], flags: RunFlags & SweepOptions): Promise<void> {
  const [{ sweep }, { printResults }] = [await import('../../explore/sweep.js'), await import('../sweepText.js')];
  const options = { ...flags, workloads, onClaim: exitOnSignals };
  const results = await onTerminal((listener) => sweep({ ...options, ...listener }));
  if (results) printResults(results);
}
