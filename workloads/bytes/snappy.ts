// Decoded here, not by a library: those copy byte by byte, and none gives the start of a block that is cut off.

import { MAX_CHUNK_BYTES, MIB } from '../limits.js';
import { ChunkReader, type Chunks, DataFault, littleEndian } from './chunks.js';

/** Short runs are copied in whole words, which may read and write up to this many bytes too far. */
const SLACK = 16;
/** From this length, the engine's block copy repays the cost of calling it. */
const LONG_RUN = 256;

/** apitrace's own container: `at`, then raw Snappy blocks, each after its length in four bytes. */
export async function* unsnappy(input: Chunks, onCut: () => void): AsyncIterable<Uint8Array> {
  const reader = new ChunkReader(input);
  let block: Uint8Array = new Uint8Array(0);
  let output: Uint8Array = new Uint8Array(0);
  try {
    await reader.read(2);
    for (;;) {
      const prefix = await reader.read(4);
      if (prefix.length < 4) return prefix.length > 0 ? onCut() : undefined;
      const length = littleEndian(prefix, 0, 4);
      if (length === 0) return;
      block = withRoom(block, length);
      const end = (await reader.readInto(block.subarray(0, length))).length;
      const { size, start } = preambleOf(block, end);
      output = withRoom(output, size);
      const filled = expand(block, start, end, output, size | 0);
      if (filled < size && end === length) {
        throw new DataFault(`a Snappy chunk holds ${filled} of the ${size} bytes that it claims`);
      }
      yield output.subarray(0, filled);
      if (end < length) return onCut();
    }
  } finally {
    await reader.close();
  }
}

/** The buffer, or a larger one if it cannot hold so many bytes and the slack. */
function withRoom(buffer: Uint8Array, lengthBytes: number): Uint8Array {
  if (lengthBytes > MAX_CHUNK_BYTES) {
    throw new DataFault(`a Snappy chunk claims ${lengthBytes} bytes, over the limit of ${MAX_CHUNK_BYTES / MIB} MiB`);
  }
  return buffer.length >= lengthBytes + SLACK ? buffer : new Uint8Array(Math.max(lengthBytes, MIB) + SLACK);
}

/** A block starts with its decoded size, as a varint. */
function preambleOf(block: Uint8Array, end: number): { size: number; start: number } {
  let size = 0;
  let start = 0;
  for (let more = true; more && start < end && start < 5; start++) {
    size += (block[start] & 0x7f) * 2 ** (7 * start);
    more = block[start] >= 0x80;
  }
  return { size, start };
}

/**
 * Runs the literals and back-references from `start` to `end`, and returns how many bytes they made. Rare forms share
 * the code of common ones, because a branch first taken late makes the engine compile the loop again.
 */
function expand(block: Uint8Array, start: number, end: number, output: Uint8Array, size: number): number {
  const from = new DataView(block.buffer);
  const to = new DataView(output.buffer);
  let at = start;
  let filled = 0;
  while (at < end) {
    const tag = block[at];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    const operandBytes = kind === 0 ? Math.max(length - 60, 0) : 1 << (kind - 1);
    const operand = from.getInt32(at + 1, true) & (-1 >>> (32 - 8 * operandBytes));
    at += 1 + operandBytes;
    if (at > end) break;
    if (kind === 0) {
      if (operandBytes > 0) length = Math.min(operand >>> 0, end) + 1;
      length = Math.min(length, end - at);
      if (filled + length > size) throw overflow();
      if (length >= LONG_RUN) output.set(block.subarray(at, at + length), filled);
      else {
        for (let done = 0; done < length; done += 8) {
          to.setInt32(filled + done, from.getInt32(at + done, true), true);
          to.setInt32(filled + done + 4, from.getInt32(at + done + 4, true), true);
        }
      }
      at += length;
    } else {
      const distance = kind === 1 ? operand | ((tag >> 5) << 8) : operand;
      if (kind === 1) length = 4 + ((tag >> 2) & 7);
      if (distance <= 0 || distance > filled) throw new DataFault('a Snappy chunk refers to bytes before its start');
      if (filled + length > size) throw overflow();
      // Of each word copied, only the bytes that were already there are right; the next step overwrites the others.
      const step = Math.min(distance, 4);
      for (let done = filled; done < filled + length; done += step) {
        to.setInt32(done, to.getInt32(done - distance, true), true);
      }
    }
    filled += length;
  }
  return filled;
}

function overflow(): DataFault {
  return new DataFault('a Snappy chunk holds more bytes than it claims');
}
