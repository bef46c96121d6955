import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../model/errors.js';
import type { Listener } from '../../host/listener.js';
import type { SimulateOptions, Simulation } from '../../pipeline/options.js';
import { withOverrides, type Overrides } from '../../driver/overrides.js';
import { simulateOnTwoCores } from '../../host/clockThread/threadedClock.js';
import { parseCycles, parseFrames, parseRegion } from '../frameRange.js';
import { loadArchitecture } from '../../host/loadArchitecture.js';
import type { OutputWatcher } from '../../host/outputFiles.js';
import { addOverrideOptions } from '../overrideOptions.js';
import { onTerminal } from '../progress.js';
import { reportJson } from '../../traces/reportJson.js';
import type { RunOutputs } from '../../host/saveRun.js';
import { addRunOptions, framebufferOf, parseFolder, WORKLOAD_HELP, type RunFlags } from '../runOptions.js';
import { summary, warningsOf } from '../summary.js';
import { print, printable, warn } from '../terminal.js';
import { openWorkloadFile } from '../../host/workloadFile.js';
import type { FrameRange } from '../../traces/rtrace/record.js';
import { architecture } from '../../model/arch/build.js';
import { wholeNumber } from '../exploreOptions.js';

interface Flags extends RunFlags, Overrides, RunOutputs {
  readonly detailCycles?: FrameRange;
  readonly detailRegion?: ReturnType<typeof parseRegion>;
  readonly jobs?: number;
  readonly json?: boolean;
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
    .option('--target <NAME>', 'make --png show another target, such as "framebuffer 2" or "framebuffer 2/depth"')
    .option('--out <DIR>', 'write report.json, run.rtrace, the viewer (index.html) and the frames as PNG', parseFolder)
    .option('--replace', 'let --out replace files that are not from an earlier run')
    .option(
      '--frames <A-B>',
      'the frames to save and to trace in detail, counted from 0; the totals always cover the whole run',
      parseFrames,
    )
    .option('--detail-cycles <A-B>', 'of a large frame, trace these cycles of the run in detail', parseCycles)
    .option(
      '--detail-region <X,Y,WxH>',
      'of a large frame, trace the primitives on these pixels in detail; y is up',
      parseRegion,
    )
    .option('--coverage-error', 'also measure coverage against the exact area')
    .option('--jobs <N>', '1 keeps the clock on the same thread as the stages (default: 2)', wholeNumber('jobs'))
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
  if (flags.target !== undefined && flags.png === undefined)
    throw new InputError('--target picks what --png shows, so it needs --png.');
  if ((flags.detailCycles ?? flags.detailRegion) && flags.out === undefined)
    throw new InputError('--detail-cycles and --detail-region pick what the trace holds, so they need --out.');
  if (flags.png === undefined && flags.out === undefined) return runHere(path, flags);
  await (await import('../interruptible.js')).interruptibly((watcher) => runHere(path, flags, watcher));
}

async function runHere(path: string, flags: Flags, watcher?: OutputWatcher): Promise<void> {
  if (flags.frames && !watcher) warn('--frames picks the frames to save, so it needs --out or --png.');
  const { report } = await onTerminal((listener) => simulateAsAsked(path, flags, listener, watcher));
  const warnings = warningsOf(report);
  warnings.forEach(warn);
  if (flags.strict && warnings.length > 0) process.exitCode = 1;
  print(flags.json ? reportJson(report) : summary(report));
  if (flags.out !== undefined && !flags.json)
    print(`\nOpen the viewer: ${printable(resolve(flags.out, 'index.html'))}\n`);
}

async function simulateAsAsked(
  path: string,
  flags: Flags,
  listener: Listener,
  watcher?: OutputWatcher,
): Promise<Simulation> {
  const options: SimulateOptions = {
    arch: await loadArchitecture(flags, listener),
    framebuffer: framebufferOf(flags),
    coverageError: flags.coverageError,
    jobs: flags.jobs,
    // The summary does not show them.
    countsFifos: Boolean(flags.json) || flags.out !== undefined,
    onFrame: ({ index, expected }) => listener.onProgress?.(index + 1, expected, 'frames'),
  };
  const workload = withOverrides(await openWorkloadFile(path), flags);
  if (!watcher && !flags.frames) return simulateOnTwoCores(workload, options);
  const { saveRun } = await import('../../host/saveRun.js');
  const { commandFor } = await import('../../explore/commandLine.js');
  const { out, png, target, frames, replace, detailCycles, detailRegion: region } = flags;
  const cycles = detailCycles && ([detailCycles.first, Math.min(detailCycles.last, Number.MAX_SAFE_INTEGER)] as const);
  const spec = { workload: path, framebuffer: framebufferOf(flags), overrides: flags, coverageError: false };
  return saveRun(workload, {
    out,
    png,
    target,
    frames,
    replace,
    detail: (cycles ?? region) && { cycles, region },
    command: path === '-' ? undefined : commandFor(spec, architecture(options.arch)),
    ...options,
    ...listener,
    inputs: [path, flags.arch ?? '-'],
    watcher,
  });
}
