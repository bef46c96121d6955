/** The options shared by every command that runs a workload. */
import { InvalidArgumentError, type Command } from 'commander';
import type { ArchitectureChoice } from '../host/loadArchitecture.js';
import { sizeIn, SAMPLE_COUNTS, type Surface } from '../model/surface.js';

export interface RunFlags extends ArchitectureChoice {
  readonly size?: { readonly width: number; readonly height: number };
  readonly samples?: number;
}

export const WORKLOAD_HELP =
  'a GL script, an apitrace capture or its dump, a LAS, LAZ, PLY, OBJ, XYZ or CSV file, - for standard input, or gen:KIND,OPTION=VALUE';

/** For an option that may be given several times. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** Elsewhere `-` is standard output, so it is not taken for the name of a folder. */
export function parseFolder(text: string): string {
  if (text === '-' || text === '') throw new InvalidArgumentError('It takes several files, so give a folder.');
  return text;
}

function parseSize(text: string): RunFlags['size'] {
  const size = sizeIn(text);
  if (!size) throw new InvalidArgumentError('Give a width and a height, such as 640x480.');
  return size;
}

/** GL reports 0 samples for a framebuffer without multisampling, so 0 means 1. */
function parseSamples(text: string): number {
  const samples = text === '0' ? 1 : Number(text);
  if (!SAMPLE_COUNTS.includes(samples)) throw new InvalidArgumentError(`Choose from ${SAMPLE_COUNTS.join(', ')}.`);
  return samples;
}

export function addSetOption(command: Command): Command {
  return command.option(
    '--set <KEY=VALUE>',
    'change one architecture key; may be repeated (see `arch --keys`)',
    collect,
  );
}

export function addRunOptions(command: Command): Command {
  return addSetOption(
    command.option('--arch <NAME|FILE>', 'a preset, or a YAML or JSON architecture file (default: default)'),
  )
    .option('--size <WxH>', 'the window (default: as recorded, or what the viewports need, else 640x480)', parseSize)
    .option('--samples <N>', 'samples per pixel: 1, 2, 4, 8 or 16 (default: as recorded, else 1)', parseSamples);
}

export function framebufferOf({ size, samples }: RunFlags): Partial<Surface> {
  return { ...size, ...(samples !== undefined && { samples }) };
}
