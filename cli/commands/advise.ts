import type { Command } from 'commander';
import { addJobsOption } from '../exploreOptions.js';
import { onTerminal } from '../progress.js';
import { addRunOptions, type RunFlags } from '../runOptions.js';
import { print, warn } from '../terminal.js';
import { addOverrideOptions } from '../overrideOptions.js';

export function defineAdvise(program: Command): void {
  const command = program
    .command('advise')
    .description('measure which changes make a design faster, and how small it can be')
    .argument('<WORKLOAD>', 'a GL script, an apitrace capture, a point cloud or mesh, or gen:KIND,OPTION=VALUE')
    .option('--json', 'print all the advice as JSON, each piece with the command that confirms it');
  addJobsOption(addOverrideOptions(addRunOptions(command)))
    .addHelpText(
      'after',
      `
It simulates a few hundred designs, so a short workload serves best. No advice changes the picture.

Example:
  rastersim advise app.trace --arch embedded`,
    )
    .action(run);
}

async function run(workload: string, flags: RunFlags & { json?: boolean; jobs?: number }): Promise<void> {
  const [{ advise }, { adviceText }] = [
    await import('../../explore/advice/advise.js'),
    await import('../adviceText.js'),
  ];
  const advice = await onTerminal((listener) => advise(workload, { ...flags, ...listener }));
  for (const caveat of advice.caveats) warn(`${workload}: ${caveat}.`);
  print(flags.json ? `${JSON.stringify(advice, null, 2)}\n` : adviceText(advice));
}
