import type { Command } from 'commander';
import type { MergeOptions } from '../../explore/merge.js';
import { exitOnSignals, warn } from '../terminal.js';
import { parseFolder } from '../runOptions.js';

export function defineMerge(program: Command): void {
  program
    .command('merge')
    .description("write a sweep's results from its shards")
    .argument('<DIR...>', 'the folders that the shards were given as --out')
    .option('--out <DIR>', 'gather them here (default: the first folder)', parseFolder)
    .option('--replace', 'let the sweep take over an --out folder that holds another')
    .addHelpText(
      'after',
      `
Example:
  rastersim sweep --study big.yaml --shard 1/2 --out big
  rastersim sweep --study big.yaml --shard 2/2 --out big
  rastersim merge big`,
    )
    .action(run);
}

async function run(paths: string[], flags: MergeOptions): Promise<void> {
  const [{ merge }, { printResults }] = [await import('../../explore/merge.js'), await import('../sweepText.js')];
  exitOnSignals();
  printResults(await merge(paths, { ...flags, onWarning: warn }));
}
