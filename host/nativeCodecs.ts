import type { Transform } from 'node:stream';
import { type Chunks, DataFault } from '../workloads/bytes/chunks.js';
import type { OpenOptions } from '../workloads/open.js';
import { openLaz } from './lazDecoder.js';

const OUTPUT_CHUNK_BYTES = 2 ** 18;

/** Node's own gzip and Brotli decoders. `node:zlib` is loaded when one of them is first used. */
export const NATIVE_CODECS: OpenOptions = {
  laz: openLaz,
  async *gzip(input, onCut) {
    const { createGunzip } = await import('node:zlib');
    yield* decompress('gzip', createGunzip({ chunkSize: OUTPUT_CHUNK_BYTES }), input, onCut);
  },
  async *brotli(input, onCut) {
    const { createBrotliDecompress } = await import('node:zlib');
    yield* decompress('Brotli', createBrotliDecompress({ chunkSize: OUTPUT_CHUNK_BYTES }), input, onCut);
  },
};

/**
 * Feeds the stream one chunk at a time, and drains it before the next. A plain pipeline would not do: a stream that
 * fails drops the output it still holds, and for a cut-off file that is the last part before the cut.
 */
async function* decompress(
  format: string,
  stream: Transform,
  input: Chunks,
  onCut: () => void,
): AsyncIterable<Uint8Array> {
  let wake = (): void => {};
  for (const event of ['readable', 'end', 'error']) stream.on(event, () => wake());

  async function* drain(isDone: () => boolean): AsyncIterable<Uint8Array> {
    while (!stream.errored && !stream.readableEnded) {
      const output = stream.read() as Uint8Array | null;
      if (output) yield output;
      else if (isDone()) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  try {
    for await (const chunk of input) {
      let consumed = false;
      stream.write(chunk, () => {
        consumed = true;
        wake();
      });
      yield* drain(() => consumed);
      if (stream.errored || stream.readableEnded) break;
    }
    stream.end();
    yield* drain(() => false);
    const failure: NodeJS.ErrnoException | null = stream.errored;
    if (failure?.code === 'Z_BUF_ERROR') onCut();
    else if (failure) throw new DataFault(`the ${format} data does not decompress (${failure.message})`);
  } finally {
    stream.destroy();
  }
}
