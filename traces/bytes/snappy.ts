// Decoded here, not by a library: those copy byte by byte, and none gives the start of a block that is cut off.

import { MAX_CHUNK_BYTES, MIB } from '../limits.js';
import { ChunkReader, type Chunks, DataFault, littleEndian } from './chunks.js';

/** Short runs are copied in whole words, which may read and write up to this many bytes too far. */
const SLACK = 16;
/** From this length, the engine's block copy repays the cost of calling it. */
const LONG_RUN = 96;

/** apitrace's own container: `at`, then raw Snappy blocks, each after its length in four bytes. */
export async function* unsnappy(input: Chunks, onCut: () => void): AsyncIterable<Uint8Array> {
  const reader = new ChunkReader(input);
  try {
    await reader.read(2);
    for (;;) {
      const prefix = await reader.read(4);
      if (prefix.length < 4) return prefix.length > 0 ? onCut() : undefined;
      const length = littleEndian(prefix, 0, 4);
      if (length === 0) return;
      checkChunkSize(length);
      const block = await reader.read(length);
      const cut = block.length < length;
      yield decodeSnappyBlock(block, cut);
      if (cut) return onCut();
    }
  } finally {
    await reader.close();
  }
}

function checkChunkSize(lengthBytes: number): void {
  if (lengthBytes > MAX_CHUNK_BYTES) {
    throw new DataFault(`a Snappy chunk claims ${lengthBytes} bytes, over the limit of ${MAX_CHUNK_BYTES / MIB} MiB`);
  }
}

/** Decodes one raw block into new memory. Of a block that is `cut`, it gives all that the bytes there determine. */
export function decodeSnappyBlock(block: Uint8Array, cut: boolean): Uint8Array {
  let size = 0;
  let at = 0;
  for (let more = true; more && at < block.length && at < 5; at++) {
    size += (block[at] & 0x7f) * 2 ** (7 * at);
    more = block[at] >= 0x80;
  }
  checkChunkSize(size);
  const output = new Uint8Array(size + SLACK);
  const filled = expand(block, at, output, size | 0);
  if (filled < size && !cut) throw new DataFault(`a Snappy chunk holds ${filled} of the ${size} bytes that it claims`);
  return output.subarray(0, filled);
}

/** Runs the literals and back-references from `start` on, and returns how many bytes they made. */
function expand(block: Uint8Array, start: number, output: Uint8Array, size: number): number {
  const from = new DataView(block.buffer, block.byteOffset, block.length);
  const to = new DataView(output.buffer);
  const end = block.length;
  let at = start;
  let filled = 0;
  while (at < end) {
    const tag = block[at++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const lengthBytes = length - 60;
        if (at + lengthBytes > end) break;
        length = Math.min(littleEndian(block, at, lengthBytes) + 1, end) | 0;
        at += lengthBytes;
      }
      length = Math.min(length, end - at);
      if (filled + length > size) throw overflow();
      if (length >= LONG_RUN || at + length + SLACK > end) output.set(block.subarray(at, at + length), filled);
      else {
        for (let done = 0; done < length; done += 8) {
          to.setInt32(filled + done, from.getInt32(at + done, true), true);
          to.setInt32(filled + done + 4, from.getInt32(at + done + 4, true), true);
        }
      }
      at += length;
    } else {
      const distanceBytes = kind === 3 ? 4 : kind;
      if (at + distanceBytes > end) break;
      let distance = block[at];
      if (kind === 1) {
        length = 4 + ((tag >> 2) & 7);
        distance |= (tag >> 5) << 8;
      } else distance = kind === 2 ? distance | (block[at + 1] << 8) : from.getInt32(at, true);
      at += distanceBytes;
      if (distance <= 0 || distance > filled) throw new DataFault('a Snappy chunk refers to bytes before its start');
      if (filled + length > size) throw overflow();
      const source = filled - distance;
      if (distance < 4) for (let done = 0; done < length; done++) output[filled + done] = output[source + done];
      else {
        for (let done = 0; done < length; done += 8) {
          to.setInt32(filled + done, to.getInt32(source + done, true), true);
          to.setInt32(filled + done + 4, to.getInt32(source + done + 4, true), true);
        }
      }
    }
    filled += length;
  }
  return filled;
}

function overflow(): DataFault {
  return new DataFault('a Snappy chunk holds more bytes than it claims');
}
