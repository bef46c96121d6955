import { type Chunks, DataFault } from './chunks.js';

/** Deflate expands about 1000 times at most, so this bounds what one step can produce. */
const STEP_BYTES = 16384;

/** gzip in plain JavaScript, for where there is no native decoder. It does not verify the checksum. */
export async function* gunzip(input: Chunks, onCut: () => void): AsyncIterable<Uint8Array> {
  const { Gunzip } = await import('fflate');
  const output: Uint8Array[] = [];
  const stream = new Gunzip((chunk) => output.push(chunk));
  for await (const chunk of input) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      try {
        stream.push(new Uint8Array(chunk.subarray(at, at + STEP_BYTES)));
      } catch (error) {
        throw new DataFault(`the gzip data does not decompress (${(error as Error).message})`);
      }
      yield* output.splice(0);
    }
  }
  try {
    stream.push(new Uint8Array(0), true);
  } catch {
    onCut();
  }
  yield* output;
}
