// fzstd decodes the blocks. The frames are walked here, because fzstd allocates whatever window a frame asks for and
// expands all that it is given at once.

import { MAX_ZSTANDARD_WINDOW_BYTES, MIB } from '../limits.js';
import { ChunkReader, type Chunks, DataFault, littleEndian } from './chunks.js';
import { isSkippableFrame, ZSTANDARD_MAGIC } from './signatures.js';

const SINGLE_SEGMENT = 0x20;
const HAS_CHECKSUM = 0x04;
const RUN_LENGTH_BLOCK = 1;
const MAX_BLOCK_LOG = 17;
/** Blocks read before decoding starts: more than one frame of apitrace's has. */
const LOOK_AHEAD_BLOCKS = 64;

/** Zstandard: any number of frames, with skippable ones (such as a seek table) anywhere. Checksums are not verified. */
export async function* unzstandard(input: Chunks, onCut: () => void): AsyncIterable<Uint8Array> {
  const reader = new ChunkReader(input);
  try {
    for (let magic = await reader.read(4); magic.length > 0; magic = await reader.read(4)) {
      if (magic.length < 4) return onCut();
      const whole = isSkippableFrame(magic) ? await skipFrame(reader) : yield* decodeFrame(reader, magic);
      if (!whole) return onCut();
    }
  } finally {
    await reader.close();
  }
}

async function skipFrame(reader: ChunkReader): Promise<boolean> {
  const prefix = await reader.read(4);
  if (prefix.length < 4) return false;
  for (let left = littleEndian(prefix, 0, 4); left > 0; left -= MIB) {
    const step = Math.min(left, MIB);
    if ((await reader.read(step)).length < step) return false;
  }
  return true;
}

/** Yields the content of one frame, and returns whether all of it was there. */
async function* decodeFrame(reader: ChunkReader, magic: Uint8Array): AsyncGenerator<Uint8Array, boolean> {
  if (littleEndian(magic, 0, 4) !== ZSTANDARD_MAGIC) throw new DataFault('a Zstandard frame lacks its signature');
  const [flags] = await reader.read(1);
  const single = (flags & SINGLE_SEGMENT) !== 0;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : Number(single);
  const fieldBytes = Number(!single) + [0, 1, 2, 4][flags & 3] + sizeBytes;
  const fields = await reader.read(fieldBytes);
  if (fields.length < fieldBytes) return false;

  const header = Uint8Array.of(...magic, flags & ~HAS_CHECKSUM, ...fields);
  let blocks = await readBlocks(reader);
  // High levels ask for a huge window even for a short frame, and fzstd moves the whole window for every block.
  if (!single && blocks.end) {
    const enoughLog = MAX_BLOCK_LOG + Math.ceil(Math.log2(blocks.list.length || 1));
    header[5] = Math.min(header[5], (enoughLog - 10) << 3);
  }
  checkWindow(single ? littleEndian(fields, fieldBytes - sizeBytes, sizeBytes) : windowBytes(header[5]));

  const { Decompress } = await import('fzstd');
  const output: Uint8Array[] = [];
  const stream = new Decompress((chunk) => output.push(chunk));
  for (let start = header; ; blocks = await readBlocks(reader)) {
    for (const block of blocks.list) {
      try {
        stream.push(concatenate(start, block), (block[0] & 1) === 1);
      } catch (error) {
        throw new DataFault(`the Zstandard data does not decompress (${(error as Error).message})`);
      }
      start = new Uint8Array(0);
      yield* output.splice(0);
    }
    if (blocks.end === 'cut') return false;
    if (blocks.end === 'last') return (flags & HAS_CHECKSUM) === 0 || (await reader.read(4)).length === 4;
  }
}

/** The next few whole blocks, each with its header, and why there are no more, if there are none. */
async function readBlocks(reader: ChunkReader): Promise<{ list: Uint8Array[]; end?: 'last' | 'cut' }> {
  const list: Uint8Array[] = [];
  while (list.length < LOOK_AHEAD_BLOCKS) {
    const header = await reader.read(3);
    if (header.length < 3) return { list, end: 'cut' };
    const bits = littleEndian(header, 0, 3);
    if (bits >> 3 > 2 ** MAX_BLOCK_LOG) throw new DataFault('a Zstandard block is longer than the format allows');
    const length = ((bits >> 1) & 3) === RUN_LENGTH_BLOCK ? 1 : bits >> 3;
    const body = await reader.read(length);
    if (body.length < length) return { list, end: 'cut' };
    list.push(concatenate(header, body));
    if (bits & 1) return { list, end: 'last' };
  }
  return { list };
}

function windowBytes(descriptor: number): number {
  return 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8);
}

function checkWindow(sizeBytes: number): void {
  if (sizeBytes <= MAX_ZSTANDARD_WINDOW_BYTES) return;
  throw new DataFault(
    `a Zstandard frame needs a window of ${sizeBytes} bytes, over the limit of ${MAX_ZSTANDARD_WINDOW_BYTES / MIB} MiB`,
    'Decompress it with zstd first.',
  );
}

function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}
