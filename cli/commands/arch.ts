import type { Command } from 'commander';
import { KEY_NAMES, KEYS } from '../../model/arch/keys.js';
import { PRESETS } from '../../model/arch/presets.js';
import { describeDomain } from '../../model/arch/schema.js';
import { loadArchitecture, type ArchitectureChoice } from '../../host/loadArchitecture.js';
import { addSetOption } from '../runOptions.js';
import { table } from '../table.js';
import { print, warn } from '../terminal.js';

interface Flags extends ArchitectureChoice {
  readonly json?: boolean;
  readonly keys?: boolean;
}

export function defineArch(program: Command): void {
  const command = program
    .command('arch')
    .description('print a resolved architecture; with no name, list the presets')
    .argument('[NAME|FILE]', 'a preset, or a YAML or JSON architecture file');
  addSetOption(command)
    .option('--json', 'print JSON instead of YAML')
    .option('--keys', 'explain every key')
    .addHelpText(
      'after',
      `
The output is itself an architecture file:
  rastersim arch embedded --set rasterUnits=2 > mine.yaml
  rastersim run scene.gl --arch mine.yaml`,
    )
    .action(show);
}

async function show(name: string | undefined, flags: Flags): Promise<void> {
  if (flags.keys) return print(KEY_NAMES.map(explain).join(''));
  if (name === undefined && flags.set === undefined) return listPresets(flags);
  const arch = await loadArchitecture({ ...flags, arch: name }, { onWarning: warn });
  print(flags.json ? `${JSON.stringify(arch, null, 2)}\n` : (await import('yaml')).stringify(arch));
}

function explain(key: keyof typeof KEYS): string {
  const spec = KEYS[key];
  return `${key}: ${describeDomain(spec)} (default ${spec.default})\n    ${spec.doc}\n`;
}

function listPresets({ json }: Flags): void {
  const rows = Object.entries(PRESETS).map(([name, { summary }]) => [name, summary]);
  if (json) return print(`${JSON.stringify(Object.fromEntries(rows), null, 2)}\n`);
  print(`${table(rows, 2)}\nOnly gplgpu and psx-mister are fitted to real designs. The rest are illustrative.\n`);
}
