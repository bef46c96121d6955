import { DataFault } from '../bytes/chunks.js';
import { MAX_RECORD_BYTES, MAX_STRING_BYTES, MIB } from '../limits.js';

/** Thrown when a record runs past the bytes at hand: once for each chunk, so it is made once and has no use for a stack. */
export const OUT_OF_BYTES = new Error('out of bytes');

const utf8 = new TextDecoder();

/** Room for one of apitrace's chunks and the start of a record before it. */
const USUAL_CAPACITY = MIB + MIB / 8;

/** Reads the primitives of a capture's stream, from a buffer that holds the unread bytes between `at` and `end`. */
export class Cursor {
  /** After `OUT_OF_BYTES`, this is where the bytes would have had to end. */
  at = 0;
  end = 0;
  private bytes = new Uint8Array(0);
  protected view = new DataView(this.bytes.buffer);
  /** Whether a blob is a view of the buffer, which must then never be overwritten. */
  private isLent = false;

  /** Adds a copy of the chunk to the unread bytes, of which there are going to be `expectedBytes` or more. */
  append(chunk: Uint8Array, expectedBytes: number): void {
    if (this.end + chunk.length > this.bytes.length) {
      const unread = this.bytes.subarray(this.at, this.end);
      const capacity = Math.max(unread.length, expectedBytes) + chunk.length;
      if (this.isLent || capacity > this.bytes.length) {
        this.bytes = new Uint8Array(Math.max(capacity, USUAL_CAPACITY));
        this.view = new DataView(this.bytes.buffer);
        this.isLent = false;
      }
      this.bytes.set(unread);
      this.at = 0;
      this.end = unread.length;
    }
    this.bytes.set(chunk, this.end);
    this.end += chunk.length;
  }

  byte(): number {
    const at = this.at++;
    if (at >= this.end) throw OUT_OF_BYTES;
    return this.bytes[at];
  }

  /** An unsigned varint. One above 2^53 is rounded, as the same number is in a dump. */
  varint(): number {
    const first = this.byte();
    return first < 0x80 ? first : this.longVarint(first);
  }

  text(): string {
    const length = this.varint();
    if (length > MAX_STRING_BYTES) {
      throw new DataFault(`a string claims ${length} bytes, over the limit of ${MAX_STRING_BYTES / MIB} MiB`);
    }
    return utf8.decode(this.bytes.subarray(this.advance(length), this.at));
  }

  /** A view of the buffer, at any alignment, that stays good for ever. */
  blob(): Uint8Array {
    this.isLent = true;
    return this.bytes.subarray(this.skipBytes(), this.at);
  }

  /** Passes over a string or a blob, and returns where its bytes start. */
  skipBytes(): number {
    const length = this.varint();
    if (length > MAX_RECORD_BYTES) {
      throw new DataFault(`a value claims ${length} bytes, over the limit of ${MAX_RECORD_BYTES / MIB} MiB`);
    }
    return this.advance(length | 0);
  }

  /** Passes over `count` bytes, and returns where they start. */
  protected advance(count: number): number {
    const start = this.at;
    if ((this.at = start + count) > this.end) throw OUT_OF_BYTES;
    return start;
  }

  private longVarint(first: number): number {
    let low = first & 0x7f;
    for (let shift = 7; shift < 28; shift += 7) {
      const next = this.byte();
      low |= (next & 0x7f) << shift;
      if (next < 0x80) return low;
    }
    // The halves are summed last, so that a 64-bit number is rounded only once.
    let high = 0;
    for (let scale = 1; scale <= 2 ** 35; scale *= 128) {
      const next = this.byte();
      high += (next & 0x7f) * scale;
      if (next < 0x80) return high * 2 ** 28 + low;
    }
    throw new DataFault('a number is longer than 64 bits');
  }
}
