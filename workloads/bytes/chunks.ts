/**
 * Bytes in order, in pieces of any size. A piece is good only until the next is asked for, so that its memory can be
 * used again: touching fresh memory costs more than decompressing into it.
 */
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

/** Reads chunks by count. Call `close` when done, to release the input. */
export class ChunkReader {
  private readonly input: AsyncIterator<Uint8Array> | Iterator<Uint8Array>;
  private rest: Uint8Array = new Uint8Array(0);

  constructor(chunks: Chunks) {
    this.input = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Fills `target` with the next bytes, and returns the part filled: all of it, except at the end of the input. */
  async readInto(target: Uint8Array): Promise<Uint8Array> {
    let filled = 0;
    while (filled < target.length) {
      if (this.rest.length === 0) {
        const next = await this.input.next();
        if (next.done) break;
        this.rest = next.value;
      }
      const part = this.rest.subarray(0, target.length - filled);
      target.set(part, filled);
      filled += part.length;
      this.rest = this.rest.subarray(part.length);
    }
    return target.subarray(0, filled);
  }

  /** A copy of the next `count` bytes, or of fewer at the end of the input. */
  read(count: number): Promise<Uint8Array> {
    return this.readInto(new Uint8Array(count));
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
