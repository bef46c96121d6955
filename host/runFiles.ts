/** What `run --png` and `run --out` write. A plain run never loads this. */
import type { Architecture } from '../model/arch/architecture.js';
import { InputError } from '../model/errors.js';
import { counted } from '../model/format.js';
import type { Image } from '../model/fragment/framebuffer.js';
import type { Report } from '../pipeline/report.js';
import { encodePng } from '../traces/png.js';
import type { FrameRange } from '../traces/rtrace/record.js';
import type { FinishedFrame, SimulateOptions } from '../pipeline/simulate.js';
import type { Workload } from '../driver/workload.js';
import { simulateOnTwoCores } from './clockThread/threadedClock.js';
import { OutputFiles, type OutputWatcher } from './outputFiles.js';
import { RunFolder } from './runFolder.js';

export interface RunOptions extends Omit<SimulateOptions, 'stages'> {
  readonly arch: Architecture;
}

export interface RunOutputs {
  readonly png?: string;
  readonly out?: string;
  readonly replace?: boolean;
  readonly frames?: FrameRange;
}

export interface SavedRun {
  readonly report: Report;
  /** What did not fit in the trace or the page. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export function simulateIntoFiles(
  workload: Workload,
  options: RunOptions,
  outputs: RunOutputs & { readonly inputs: readonly string[]; readonly watcher?: OutputWatcher },
): Promise<SavedRun> {
  return OutputFiles.collect(outputs.inputs, (files) => save(files, workload, options, outputs), outputs.watcher);
}

async function save(
  files: OutputFiles,
  workload: Workload,
  options: RunOptions,
  outputs: RunOutputs,
): Promise<SavedRun> {
  const { png, out, frames, replace = false } = outputs;
  const folder = out === undefined ? undefined : new RunFolder(files, out, { replace, png });
  const pngFile = png === undefined ? undefined : files.create(png);

  let picked: Image | undefined;
  const pick = (index: number, image: Image): void => {
    picked = image;
    folder?.saveFrame(index, image);
  };
  const onFrame = (frame: FinishedFrame): void => {
    options.onFrame?.(frame);
    if (frames && frame.index >= frames.first && frame.index <= frames.last) pick(frame.index, frame.image());
  };
  const { simulation, notes } = folder
    ? await folder.record(workload, { ...options, onFrame, frames })
    : { simulation: await simulateOnTwoCores(workload, { ...options, onFrame }), notes: [] };
  const { report } = simulation;

  const count = report.frames.length;
  if (frames && !picked) {
    throw new InputError(
      `--frames: ${workload.name} has ${counted(count, 'frame')}, counted from 0, so there is no frame ${frames.first}.`,
    );
  }
  if (!frames && count > 0) pick(count - 1, simulation.image());
  pngFile?.write(encodePng(picked ?? simulation.image()));
  return { report, notes, warnings: folder?.finish(report) ?? [] };
}
