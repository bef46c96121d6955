/** What `run --png` and `run --out` write. A plain run never loads this. */
import { InputError } from '../model/errors.js';
import { counted } from '../model/format.js';
import type { Image } from '../model/fragment/framebuffer.js';
import { encodePng } from '../traces/png.js';
import type { FrameRange, RecordOptions } from '../traces/rtrace/record.js';
import type { FinishedFrame, SimulateOptions, Simulation } from '../pipeline/options.js';
import type { Workload } from '../driver/workload.js';
import { simulateOnTwoCores } from './clockThread/threadedClock.js';
import type { Listener } from './listener.js';
import { OutputFiles, type OutputWatcher } from './outputFiles.js';
import { RunFolder } from './runFolder.js';

export interface RunOutputs {
  /** A folder for report.json, run.rtrace, the viewer and the frames. */
  readonly out?: string;
  /** Lets `out` replace files that are not from an earlier run. */
  readonly replace?: boolean;
  /** A file for the last frame, of those that `frames` picks. */
  readonly png?: string;
  /** The target that `png` shows, if not the frame itself. */
  readonly target?: string;
  /** The frames to save and to trace in detail. */
  readonly frames?: FrameRange;
}

export interface SaveOptions extends SimulateOptions, RunOutputs, Listener, Pick<RecordOptions, 'detail' | 'command'> {
  /** Files that no output may replace. */
  readonly inputs?: readonly string[];
  readonly watcher?: OutputWatcher;
}

/** `simulate`, with the files that `rastersim run` writes. They are put in place together, once all are whole. */
export function saveRun(workload: Workload, options: SaveOptions): Promise<Simulation> {
  return OutputFiles.collect(options.inputs ?? [], (files) => save(files, workload, options), options.watcher);
}

async function save(files: OutputFiles, workload: Workload, options: SaveOptions): Promise<Simulation> {
  const { png, target, out, frames, replace = false, onStatus, onWarning, onProgress } = options;
  const folder = out === undefined ? undefined : new RunFolder(files, out, { replace, png });
  const pngFile = png === undefined ? undefined : files.create(png);

  let picked: Image | undefined;
  const pick = (index: number, source: Pick<Simulation, 'image'>): void => {
    picked = source.image(target);
    folder?.saveFrame(index, target === undefined ? picked : source.image());
  };
  const onFrame = (frame: FinishedFrame): void => {
    options.onFrame?.(frame);
    if (frames && frame.index >= frames.first && frame.index <= frames.last) pick(frame.index, frame);
  };
  const onSecondPass = (done: number, total: number): void =>
    onProgress?.(done, total, 'frames, on the way to the slowest');
  const { simulation, notes } = folder
    ? await folder.record(workload, { ...options, onFrame, onSecondPass })
    : { simulation: await simulateOnTwoCores(workload, { ...options, onFrame }), notes: [] };
  const { report } = simulation;

  const count = report.frames.length;
  if (frames && !picked) {
    throw new InputError(
      `--frames: ${workload.name} has ${counted(count, 'frame')}, counted from 0, so there is no frame ${frames.first}.`,
    );
  }
  if (!frames && count > 0) pick(count - 1, simulation);
  pngFile?.write(encodePng(picked ?? simulation.image(target)));
  for (const note of notes) onStatus?.(`note: ${note}`);
  for (const warning of folder?.finish(report) ?? []) onWarning?.(warning);
  return simulation;
}
