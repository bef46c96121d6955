/** Bytes in order, in pieces of any size. Nobody writes to a piece once it is handed on, so views of it stay good. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Unpacks one kind of container. When the input stops short, it yields what it can and then calls `onCut`. It throws
 * `DataFault` for damage.
 */
export type Decompressor = (input: Chunks, onCut: () => void) => AsyncIterable<Uint8Array>;

/** Reads a file's bytes from the start, out of their containers. It calls `onCut` if one of those stops short. */
export type Content = (onCut: () => void) => Chunks;

/** Bytes that are damaged or past a limit. The message is only the cause; the reader adds the file and the place. */
export class DataFault extends Error {
  override readonly name: string = 'DataFault';

  constructor(
    cause: string,
    readonly remedy = 'The file is damaged; copy or record it again.',
  ) {
    super(cause);
  }
}

/** A first-in, first-out store of chunks that copies only what is asked for across a boundary between two of them. */
export class ByteQueue {
  length = 0;
  private readonly chunks: Uint8Array[] = [];

  push(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    // A plain view, so that a Node Buffer does not make the decoders polymorphic.
    this.chunks.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length));
    this.length += chunk.length;
  }

  /** The front of the queue: at least `count` bytes if it has so many, and more where that takes no copy. */
  peek(count: number): Uint8Array {
    const wanted = Math.min(count, this.length);
    if (this.length > 0 && this.chunks[0].length >= wanted) return this.chunks[0];
    const joined = new Uint8Array(wanted);
    for (let index = 0, filled = 0; filled < wanted; index++) {
      const part = this.chunks[index].subarray(0, wanted - filled);
      joined.set(part, filled);
      filled += part.length;
    }
    return joined;
  }

  skip(count: number): void {
    let left = Math.min(count, this.length);
    let whole = 0;
    this.length -= left;
    while (left > 0 && left >= this.chunks[whole].length) left -= this.chunks[whole++].length;
    this.chunks.splice(0, whole);
    if (left > 0) this.chunks[0] = this.chunks[0].subarray(left);
  }
}

/** Reads chunks by count. Call `close` when done, to release the input. */
export class ChunkReader {
  private readonly queue = new ByteQueue();
  private readonly input: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

  constructor(chunks: Chunks) {
    this.input = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** The next `count` bytes, or fewer at the end of the input. */
  async read(count: number): Promise<Uint8Array> {
    while (this.queue.length < count) {
      const next = await this.input.next();
      if (next.done) break;
      this.queue.push(next.value);
    }
    const bytes = this.queue.peek(count).subarray(0, count);
    this.queue.skip(count);
    return bytes;
  }

  async close(): Promise<void> {
    await this.input.return?.();
  }
}

/** The unsigned little-endian number in `count` bytes at `at`. */
export function littleEndian(bytes: Uint8Array, at: number, count: number): number {
  let value = 0;
  for (let index = count - 1; index >= 0; index--) value = value * 256 + bytes[at + index];
  return value;
}
