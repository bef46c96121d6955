import { Option, type Command } from 'commander';
import { EXPORT_FORMATS, type ExportFormat } from '../../traces/export/formats.js';
import type { FrameRange } from '../../traces/rtrace/record.js';
import { parseCycles, parseFrames } from '../frameRange.js';
import type { OutputFile } from '../../host/outputFiles.js';
import { print, warn } from '../terminal.js';

interface Flags {
  readonly format: ExportFormat;
  readonly output: string;
  readonly frames?: FrameRange;
  readonly cycles?: FrameRange;
}

export function defineExport(program: Command): void {
  program
    .command('export')
    .description('convert a trace for Perfetto, a waveform viewer, Konata or DRAMsim3')
    .argument('<TRACE>', 'a run.rtrace, as written by `run --out`')
    .addOption(new Option('--format <FORMAT>', 'what to write').choices(EXPORT_FORMATS).makeOptionMandatory())
    .requiredOption('-o, --output <FILE>', 'where to write it, or - for standard output')
    .option('--frames <A-B>', 'the frames to export, counted from 0 (default: all that have detail)', parseFrames)
    .addOption(
      new Option('--cycles <A-B>', 'export only the primitives that are under way in these cycles of the run')
        .argParser(parseCycles)
        .conflicts('frames'),
    )
    .addHelpText(
      'after',
      `
A trace has detail only for the frames that \`run --frames\` picked, or else for the slowest.
One cycle is written as 1 us for Perfetto, and as 1 ns in a VCD.

Examples:
  rastersim run app.trace --out results --frames 0-2
  rastersim export results/run.rtrace --format perfetto --output app.json
  rastersim export results/run.rtrace --format vcd --output frame1.vcd --frames 1`,
    )
    .action(exportFile);
}

async function exportFile(path: string, flags: Flags): Promise<void> {
  if (flags.output === '-') return (await exportTo(() => ({ write: print }), path, flags)).forEach(warn);
  const { OutputFiles } = await import('../../host/outputFiles.js');
  const { interruptibly } = await import('../interruptible.js');
  await interruptibly(async (watcher) => {
    const warnings = await OutputFiles.collect(
      [path],
      (files) => exportTo(() => files.create(flags.output), path, flags),
      watcher,
    );
    warnings.forEach(warn);
  });
}

/** Returns the warnings. */
async function exportTo(open: () => Pick<OutputFile, 'write'>, path: string, flags: Flags): Promise<readonly string[]> {
  const { openTraceFile } = await import('../../host/traceFile.js');
  const { chooseFrames, exportTrace, framesOfCycles } = await import('../../traces/export/index.js');
  const trace = await openTraceFile(path);
  const { frames, warnings } = flags.cycles
    ? { frames: framesOfCycles(trace, flags.cycles), warnings: [] }
    : chooseFrames(trace, flags.frames);
  const file = open();
  for await (const chunk of exportTrace(trace, flags.format, frames, warn, flags.cycles)) file.write(chunk);
  return warnings;
}
