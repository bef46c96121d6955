/** The trace and the page that `run --out` writes. A plain run never loads this. */
import { join } from 'node:path';
import { excerpt } from '../traces/rtrace/excerpt.js';
import { openTrace } from '../traces/rtrace/index.js';
import { recordTrace, type RecordOptions } from '../traces/rtrace/record.js';
import type { Simulation } from '../traces/simulate.js';
import type { Workload } from '../traces/workload.js';
import { embeddedViewer } from '../viz/viewer/page.js';
import type { OutputFiles } from './outputFiles.js';
import { pageBundle } from './pageBundle.js';
import { Progress } from './progress.js';
import { printStatus } from './terminal.js';
import { traceFileSource } from './traceFile.js';

/** About the most of a trace that index.html holds. A browser must parse all of that before it shows anything. */
const PAGE_TRACE_BYTES = 2 ** 24;

/** Runs a workload, streams `run.rtrace` into `folder` as it goes, and then writes `index.html`. */
export async function simulateWithTrace(
  files: OutputFiles,
  folder: string,
  workload: Workload,
  options: RecordOptions,
): Promise<Simulation> {
  const trace = files.create(join(folder, 'run.rtrace'));
  const page = files.create(join(folder, 'index.html'));
  let progress: Progress | undefined;
  const onSecondPass = (done: number, total: number): void =>
    (progress ??= new Progress('frames, on the way to the slowest')).update(done, total);
  const recording = await recordTrace(workload, (bytes) => trace.write(bytes), { ...options, onSecondPass }).finally(
    () => progress?.clear(),
  );

  const bytes = await excerpt(traceFileSource(trace.temporaryPath), PAGE_TRACE_BYTES);
  const base64 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  page.write(embeddedViewer(pageBundle('viewer'), { name: 'run.rtrace', sizeBytes: bytes.length }, base64));
  for (const omission of (await openTrace(bytes)).omissions) printStatus(`note: ${omission}\n`);
  return recording;
}
