import type { Command } from 'commander';
import {
  generatedScript,
  generateWorkload,
  GENERATOR_KINDS,
  GENERATOR_OPTIONS,
  type GeneratorOptions,
  parseGeneratorSpec,
} from '../../workloads/generate/index.js';
import { exitOnSignals, print } from '../terminal.js';

/** `rastersim generate KIND`: saves a synthetic workload as a GL script. */
export function defineGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('write a seeded synthetic workload as a GL script')
    .argument('<KIND>', Object.keys(GENERATOR_KINDS).join(', '))
    .option('-o, --output <FILE>', 'write the script here instead of to standard output');
  for (const [name, { type, description }] of Object.entries(GENERATOR_OPTIONS)) {
    const flag = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    command.option(type === 'boolean' ? `--${flag}` : `--${flag} <N>`, description);
  }
  command
    .option('--no-blend', 'do not blend, even where the kind does')
    .option('--no-depth', 'do not test depth, even where the kind does')
    .addHelpText('after', helpAfter)
    .action(generate);
}

function helpAfter(): string {
  const kinds = Object.entries(GENERATOR_KINDS).map(([kind, { description, defaults }]) => {
    const settings = Object.entries(defaults).map(([name, value]) => (value === true ? name : `${name} ${value}`));
    return `  ${kind.padEnd(13)}${description} (${settings.join(', ')})`;
  });
  return `
Kinds, with their defaults:
${kinds.join('\n')}

Examples:
  rastersim generate lines --count 500 --length 40 --smooth --output lines.gl
  rastersim run gen:lines,count=500,length=40,smooth     the same, without a file`;
}

async function generate(kind: string, { output, ...options }: GeneratorOptions & { output?: string }): Promise<void> {
  const spec = parseGeneratorSpec(kind);
  const script = generatedScript(generateWorkload(spec?.kind ?? kind, { ...spec?.options, ...options }));
  if (output === undefined || output === '-') {
    for await (const piece of script) print(piece);
    return;
  }
  const { OutputFiles } = await import('../../host/outputFiles.js');
  exitOnSignals();
  await OutputFiles.collect([], async (files) => {
    const file = files.create(output);
    for await (const piece of script) {
      file.write(piece);
      // Ctrl-C is heard only between turns of the event loop.
      await new Promise(setImmediate);
    }
  });
}
