/** The trace that `run --out` writes. A plain run never loads this. */
import { join } from 'node:path';
import { recordTrace, type RecordOptions } from '../traces/rtrace/record.js';
import type { Simulation } from '../traces/simulate.js';
import type { Workload } from '../traces/workload.js';
import type { OutputFiles } from './outputFiles.js';
import { Progress } from './progress.js';
import { printStatus } from './terminal.js';

/** Runs a workload, and streams `run.rtrace` into `folder` as it goes. */
export async function simulateWithTrace(
  files: OutputFiles,
  folder: string,
  workload: Workload,
  options: RecordOptions,
): Promise<Simulation> {
  const trace = files.create(join(folder, 'run.rtrace'));
  let progress: Progress | undefined;
  const onSecondPass = (done: number, total: number): void =>
    (progress ??= new Progress('frames, on the way to the slowest')).update(done, total);
  const recording = await recordTrace(workload, (bytes) => trace.write(bytes), { ...options, onSecondPass }).finally(
    () => progress?.clear(),
  );
  for (const omission of recording.omissions) printStatus(`note: ${omission}\n`);
  return recording;
}
