import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../model/errors.js';
import { openTrace, type Trace, type TraceSource } from '../traces/rtrace/index.js';
import { reading } from './inputFile.js';

/** A trace on disk. No descriptor is held between reads, so there is nothing to close. */
export function traceFileSource(path: string): TraceSource {
  const stats = reading(path, () => statSync(path));
  if (stats.isDirectory()) throw new InputError(`${path}: this is a folder. Give the run.rtrace inside it.`);
  if (!stats.isFile()) throw new InputError(`${path}: a trace is read out of order, so it must be a file, not a pipe.`);
  return { name: path, sizeBytes: stats.size, read: (at, size) => reading(path, () => readRange(path, at, size)) };
}

export function openTraceFile(path: string): Promise<Trace> {
  return openTrace(traceFileSource(path));
}

function readRange(path: string, offset: number, sizeBytes: number): Uint8Array {
  const bytes = new Uint8Array(sizeBytes);
  const descriptor = openSync(path, 'r');
  try {
    let filled = 0;
    for (let length = 1; length > 0 && filled < sizeBytes; filled += length) {
      length = readSync(descriptor, bytes, filled, sizeBytes - filled, offset + filled);
    }
    return bytes.subarray(0, filled);
  } finally {
    closeSync(descriptor);
  }
}
