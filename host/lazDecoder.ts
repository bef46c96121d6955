/** LAZ, decoded by laz-perf's WebAssembly. That is loaded with the first such file. */
import { DataFault } from '../workloads/bytes/chunks.js';
import type { LazDecoder } from '../workloads/geometry/laz.js';
import { packageFile } from './packageFiles.js';

interface LazPerf {
  readonly HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(at: number): void;
  readonly ChunkDecoder: new () => {
    open(format: number, recordBytes: number, at: number): void;
    getPoint(at: number): void;
    delete(): void;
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

/** An instance hooks the process's errors as it starts. That would keep it alive, and overrule the program's own handlers. */
function withoutErrorHandlers<T>(start: () => T): T {
  const events: NodeJS.EventEmitter = process;
  const before = ['uncaughtException', 'unhandledRejection'].map((name) => [name, events.listeners(name)] as const);
  const started = start();
  for (const [name, known] of before)
    for (const handler of events.listeners(name)) if (!known.includes(handler)) events.off(name, handler as () => void);
  return started;
}

export const openLaz: LazDecoder = async () => {
  const { createRequire } = await import('node:module');
  const { createLazPerf } = createRequire(packageFile('package.json'))('laz-perf') as {
    createLazPerf: (options: object) => Promise<LazPerf>;
  };
  // Each file has an instance of its own, because that is the only way to give its memory back.
  const quiet = (): void => {};
  const module = await withoutErrorHandlers(() => createLazPerf({ print: quiet, printErr: quiet }));
  let open: { decoder: InstanceType<LazPerf['ChunkDecoder']>; at: number; recordBytes: number } | undefined;
  let scratch = 0;
  return {
    open: (chunk, format, recordBytes) =>
      decoding(() => {
        open?.decoder.delete();
        if (open) module._free(open.at);
        open = { decoder: new module.ChunkDecoder(), at: module._malloc(chunk.length), recordBytes };
        module.HEAPU8.set(chunk, open.at);
        open.decoder.open(format, recordBytes, open.at);
      }),
    fill: (records, count) =>
      decoding(() => {
        const { decoder, recordBytes } = open!;
        scratch ||= module._malloc(records.length);
        for (let point = 0; point < count; point++) decoder.getPoint(scratch + point * recordBytes);
        records.set(module.HEAPU8.subarray(scratch, scratch + count * recordBytes));
      }),
  };
};
