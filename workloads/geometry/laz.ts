/** A LAZ file is LAS with its points compressed in chunks. A table at its end gives their sizes, so they can be read one by one. */
import { grouped } from '../../model/format.js';
import { ChunkReader, DataFault, littleEndian, type Chunks } from '../bytes/chunks.js';
import { DifferenceDecoder } from './arithmetic.js';
import type { LasHeader } from './lasHeader.js';
import { PointBlock } from './points.js';

export interface ChunkCodec {
  /** Starts on a chunk of points in this format. */
  open(chunk: Uint8Array, format: number, recordBytes: number): void;
  /** Decodes so many more of its records. */
  fill(records: Uint8Array, count: number): void;
}

export type LazDecoder = () => Promise<ChunkCodec>;

interface Chunk {
  readonly points: number;
  readonly sizeBytes: number;
}

const LASZIP_RECORD = 22204;
const RECORD_HEADER_BYTES = 54;
/** In the place of the points of each chunk, where the table gives those. */
const VARIABLE = 2 ** 32 - 1;
const MAX_CHUNKS = 2 ** 22;
const MAX_CHUNK_BYTES = 2 ** 30;
const CONVERT = 'Convert it to LAS.';

/** From the record that LASzip puts among those after the header. */
function pointsPerChunk(start: Uint8Array): number {
  for (let at = littleEndian(start, 94, 2); at + RECORD_HEADER_BYTES + 16 <= start.length;) {
    const data = at + RECORD_HEADER_BYTES;
    if (littleEndian(start, at + 18, 2) === LASZIP_RECORD) {
      if (start[data] < 2) throw new DataFault('it is a LAZ file of the early kind, without chunks', CONVERT);
      return littleEndian(start, data + 12, 4);
    }
    at = data + littleEndian(start, at + 20, 2);
  }
  throw new DataFault('its header says that it is compressed, and not how');
}

/** Up to `count` bytes from `from` on, and the file's last eight. */
async function pick(file: Chunks, from: number, count: number): Promise<{ bytes: Uint8Array; last: Uint8Array }> {
  const bytes = new Uint8Array(count);
  let [at, last] = [0, new Uint8Array(0)];
  for await (const piece of file) {
    if (at + piece.length > from && at < from + count)
      bytes.set(piece.subarray(Math.max(0, from - at), from + count - at), Math.max(0, at - from));
    last = Uint8Array.of(...last, ...piece.subarray(-8)).subarray(-8);
    at += piece.length;
  }
  return { bytes: bytes.subarray(0, Math.max(0, at - from)), last };
}

/** `start` is the file up to its first chunk. */
async function chunksOf(file: () => Chunks, header: LasHeader, start: Uint8Array): Promise<Chunk[]> {
  const usual = pointsPerChunk(start);
  let tableAt = littleEndian(start, header.pointsAt, 8);
  // A writer that could not go back has put the table's place at the end.
  if (tableAt >= 2 ** 63) tableAt = littleEndian((await pick(file(), 0, 0)).last, 0, 8);
  const { bytes } = await pick(file(), tableAt, 8 * MAX_CHUNKS);
  if (bytes.length < 8 || tableAt < start.length) throw header.wrongCount('ends before its table of chunks');
  const count = littleEndian(bytes, 4, 4);
  if (count > MAX_CHUNKS)
    throw new DataFault(`it claims ${grouped(count)} chunks, over the limit of ${grouped(MAX_CHUNKS)}`);

  const differences = new DifferenceDecoder(bytes.subarray(8));
  const chunks: Chunk[] = [];
  let [points, sizeBytes, left, end] = [0, 0, header.count, start.length];
  while (chunks.length < count) {
    points = usual === VARIABLE ? (points + differences.next(0)) >>> 0 : Math.min(usual, left);
    sizeBytes = (sizeBytes + differences.next(1)) >>> 0;
    if ((end += sizeBytes) > tableAt) throw new DataFault('its table of chunks does not fit the file');
    if (sizeBytes > MAX_CHUNK_BYTES) throw new DataFault('it has a chunk of over 1 GiB, which is the limit', CONVERT);
    if ((left -= points) < 0 || (points === 0 && sizeBytes > header.recordBytes)) throw header.wrongCount('has more');
    chunks.push({ points, sizeBytes });
  }
  if (left > 0) throw header.wrongCount(`has chunks for ${grouped(header.count - left)}`);
  return chunks;
}

/** A decoder that runs past the last real point makes up others, which fall far outside the header's bounds. */
function checkBounds({ places, count }: PointBlock, header: LasHeader): void {
  const { bounds, scale } = header;
  for (let axis = 0; axis < 3; axis++) {
    const [most, least] = [bounds[2 * axis], bounds[2 * axis + 1]];
    const slack = most - least + 2 * scale[axis];
    for (let at = axis; most > least && at < 3 * count; at += 3) {
      if (places[at] > most + slack || places[at] < least - slack)
        throw header.wrongCount('decodes to some far outside its stated bounds');
    }
  }
}

export async function* readLaz(file: () => Chunks, header: LasHeader, start: LazDecoder): AsyncIterable<PointBlock> {
  const { pointsAt, format, recordBytes } = header;
  const block = new PointBlock();
  const most = Math.min(block.room, Math.floor(2 ** 22 / recordBytes));
  const records = new Uint8Array(most * recordBytes);
  const reader = new ChunkReader(file());
  try {
    const front = await reader.read(pointsAt + 8);
    if (front.length < pointsAt + 8) throw header.wrongCount('ends before them');
    const chunks = await chunksOf(file, header, front);
    const codec = await start();
    for (const { points, sizeBytes } of chunks) {
      codec.open(await reader.read(sizeBytes), format, recordBytes);
      for (let left = points; left > 0;) {
        const count = Math.min(most, block.room, left);
        codec.fill(records, count);
        header.decode(records, count, block);
        left -= count;
        if (block.room === 0) checkBounds(block, header);
        yield* block.handOn(false);
      }
    }
    checkBounds(block, header);
    yield* block.handOn(true);
  } finally {
    await reader.close();
  }
}
