/** LAZ, decoded by laz-perf's WebAssembly. That is loaded with the first such file. */
import { DataFault } from '../workloads/bytes/chunks.js';
import type { LazDecoder } from '../workloads/geometry/las.js';
import { packageFile } from './packageFiles.js';

interface LazPerf {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  readonly LASZip: new () => {
    open(at: number, bytes: number): void;
    getPoint(at: number): void;
    getPointLength(): number;
  };
}

/** Its C++ exceptions arrive as bare numbers and texts. */
function decoding<T>(work: () => T): T {
  try {
    return work();
  } catch {
    throw new DataFault(
      'its compressed points cannot be decoded',
      'It is damaged, its header is wrong, or it has waveforms; convert those to LAS.',
    );
  }
}

export const openLaz: LazDecoder = async (file) => {
  const { createRequire } = await import('node:module');
  const { createLazPerf } = createRequire(packageFile('package.json'))('laz-perf') as {
    createLazPerf: (options: object) => Promise<LazPerf>;
  };
  // Each file has an instance of its own, because that is the only way to give its memory back.
  const quiet = (): void => {};
  const module = await createLazPerf({ print: quiet, printErr: quiet });
  const bytes = file.reduce((sum, { length }) => sum + length, 0);
  const start = module._malloc(bytes);
  if (start === 0) throw new DataFault('it is too large for the LAZ decoder', 'Split it, or convert it to LAS.');
  file.reduce((at, chunk) => (module.HEAPU8.set(chunk, at), at + chunk.length), start);
  const reader = new module.LASZip();
  decoding(() => reader.open(start, bytes));
  const length = reader.getPointLength();
  let scratch = 0;
  return (records, count) =>
    decoding(() => {
      scratch ||= module._malloc(records.length);
      for (let point = 0; point < count; point++) reader.getPoint(scratch + point * length);
      records.set(module.HEAPU8.subarray(scratch, scratch + count * length));
    });
};
