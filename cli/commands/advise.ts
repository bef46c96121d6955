import type { Command } from 'commander';
import { addJobsOption, type AdviseFlags } from '../exploreOptions.js';
import { addRunOptions } from '../runOptions.js';

export function defineAdvise(program: Command): void {
  const command = program
    .command('advise')
    .description('measure which changes make a design faster, and how small it can be')
    .argument('<WORKLOAD>', 'a GL script, an apitrace capture, or gen:KIND,OPTION=VALUE')
    .option('--json', 'print all the advice as JSON, each piece with the command that confirms it');
  addJobsOption(addRunOptions(command))
    .addHelpText(
      'after',
      `
It simulates a few hundred designs, so a short workload serves best. No advice changes the picture.

Example:
  rastersim advise app.trace --arch embedded`,
    )
    .action(async (path: string, flags: AdviseFlags) =>
      (await import('../adviceText.js')).printAdvice(path, flags),
    );
}
