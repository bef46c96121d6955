import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { withOverrides, type Overrides } from '../../traces/overrides.js';
import { InputError } from '../../model/errors.js';
import { counted } from '../../model/format.js';
import type { Image } from '../../model/fragment/framebuffer.js';
import type { Report } from '../../pipeline/report.js';
import type { FrameRange } from '../../traces/rtrace/record.js';
import type { FinishedFrame } from '../../traces/simulate.js';
import { simulateOnTwoCores } from '../clockThread/threadedClock.js';
import { parseFrames } from '../frameRange.js';
import { loadArchitecture } from '../loadArchitecture.js';
import { OutputFiles } from '../outputFiles.js';
import { addOverrideOptions } from '../overrideOptions.js';
import { Progress } from '../progress.js';
import { addRunOptions, framebufferOf, WORKLOAD_HELP, type RunFlags } from '../runOptions.js';
import { summary, warningsOf } from '../summary.js';
import { print, printable, warn } from '../terminal.js';
import { openWorkloadFile } from '../workloadFile.js';

interface Flags extends RunFlags, Overrides {
  readonly json?: boolean;
  readonly png?: string;
  readonly out?: string;
  readonly frames?: FrameRange;
  readonly strict?: boolean;
  readonly coverageError?: boolean;
}

export function defineRun(program: Command): void {
  const command = program
    .command('run')
    .description('simulate a workload and say where the cycles go')
    .argument('<WORKLOAD>', WORKLOAD_HELP)
    .option('--json', 'print the full report as JSON instead of the summary')
    .option('--png <FILE>', 'write the last frame (of those that --frames picks)')
    .option('--out <DIR>', 'write report.json, run.rtrace, the viewer (index.html) and the frames as PNG')
    .option(
      '--frames <A-B>',
      'the frames to save and to trace in detail, counted from 0; the totals always cover the whole run',
      parseFrames,
    )
    .option('--coverage-error', 'also measure coverage against the exact area')
    .option('--strict', 'exit 1 on any GL error, anything not modelled, or a capture that is cut off');
  addOverrideOptions(addRunOptions(command))
    .addHelpText(
      'after',
      `
Examples:
  rastersim run scene.gl --png frame.png
  rastersim run app.trace --arch workstation --set memory.latency=200 --out results
  rastersim run gen:points,count=10000,size=4 --json`,
    )
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  if (flags.png === '-') throw new InputError('--png: standard output is for the report. Give a file.');
  if (flags.frames && !flags.out && !flags.png) warn('--frames picks the frames to save, so it needs --out or --png.');
  const report = await OutputFiles.collect([path, flags.arch ?? '-'], (files) => simulateInto(files, path, flags));
  const warnings = warningsOf(report);
  warnings.forEach(warn);
  if (flags.strict && warnings.length > 0) process.exitCode = 1;
  print(flags.json ? reportJson(report) : summary(report));
  if (flags.out !== undefined && !flags.json)
    print(`\nOpen the viewer: ${printable(resolve(flags.out, 'index.html'))}\n`);
}

function reportJson(report: Report): string {
  return `${JSON.stringify(report, null, 2)}\n`;
}

async function simulateInto(files: OutputFiles, path: string, flags: Flags): Promise<Report> {
  const { out, frames } = flags;
  const arch = await loadArchitecture(flags);
  const workload = withOverrides(await openWorkloadFile(path), flags);
  if (out !== undefined) files.folder(out);
  const pngFile = flags.png === undefined ? undefined : files.create(flags.png);
  const png = pngFile || out !== undefined ? await import('../../traces/png.js') : undefined;
  const saved = new Set<string>();
  const saveFrame = (index: number, image: Image): void => {
    if (!png || out === undefined) return;
    const name = `frame-${String(index).padStart(4, '0')}.png`;
    files.write(join(out, name), png.encodePng(image));
    saved.add(name);
  };

  const progress = new Progress('frames');
  let picked: Image | undefined;
  const onFrame = (frame: FinishedFrame): void => {
    progress.update(frame.index + 1, frame.expected);
    if (frames === undefined || frame.index < frames.first || frame.index > frames.last) return;
    picked = frame.image();
    saveFrame(frame.index, picked);
  };
  const options = { arch, framebuffer: framebufferOf(flags), coverageError: flags.coverageError, onFrame };
  const running =
    out === undefined
      ? simulateOnTwoCores(workload, options)
      : (await import('../runFolder.js')).simulateWithTrace(files, out, workload, { ...options, frames });
  const simulation = await running.finally(() => progress.clear());
  const { report } = simulation;

  const frameCount = report.frames.length;
  if (frames && !picked) {
    throw new InputError(
      `--frames: ${workload.name} has ${counted(frameCount, 'frame')}, counted from 0, so there is no frame ${frames.first}.`,
    );
  }
  if (!frames && frameCount > 0 && out !== undefined) saveFrame(frameCount - 1, simulation.image());
  if (png) pngFile?.write(png.encodePng(picked ?? simulation.image()));
  if (out !== undefined) {
    files.write(join(out, 'report.json'), reportJson(report));
    warnOfOldFrames(out, saved);
  }
  return report;
}

/** They are the user's to delete, but must not pass for this run's. */
function warnOfOldFrames(folder: string, saved: ReadonlySet<string>): void {
  const old = readdirSync(folder).filter((name) => /^frame-\d+\.png$/.test(name) && !saved.has(name));
  if (old.length > 0)
    warn(`${folder} also holds ${counted(old.length, 'frame')} of an earlier run, such as ${old[0]}.`);
}
