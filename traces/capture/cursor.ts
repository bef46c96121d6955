import { DataFault } from '../bytes/chunks.js';
import { MAX_RECORD_BYTES, MAX_STRING_BYTES, MIB } from '../limits.js';

/** Thrown when a record runs past the bytes at hand: once for each chunk, so it is made once and has no use for a stack. */
export const OUT_OF_BYTES = new Error('out of bytes');

const utf8 = new TextDecoder();

/** Reads the primitives of a capture's stream from a window of it. */
export class Cursor {
  at = 0;
  end = 0;
  /** After `OUT_OF_BYTES`: where the window would have had to end. */
  wantedEnd = 0;
  protected bytes: Uint8Array = new Uint8Array(0);
  protected view: DataView = new DataView(this.bytes.buffer);

  open(window: Uint8Array): void {
    this.bytes = window;
    this.view = new DataView(window.buffer, window.byteOffset, window.length);
    this.at = 0;
    this.end = window.length;
  }

  byte(): number {
    if (this.at >= this.end) this.runOut(1);
    return this.bytes[this.at++];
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
    if (start + count > this.end) this.runOut(count);
    this.at = start + count;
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

  private runOut(count: number): never {
    this.wantedEnd = this.at + count;
    throw OUT_OF_BYTES;
  }
}
