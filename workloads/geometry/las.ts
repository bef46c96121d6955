/** LAS 1.0 to 1.4 with point formats 0 to 10, and the same compressed as LAZ. */
import { grouped } from '../../model/format.js';
import { ChunkReader, DataFault, littleEndian, type Chunks } from '../bytes/chunks.js';
import { PointBlock, type Structure } from './points.js';

/** Opens a whole LAZ file. The result decodes so many more of its records. */
export type LazDecoder = (file: readonly Uint8Array[]) => Promise<(records: Uint8Array, count: number) => void>;

/** By point format: the least length of a record, and where its colour is. */
const RECORD_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
const COLOR_AT: Readonly<Record<number, number>> = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 };
const SHORTEST_HEADER = 227;
const MAX_LAZ_BYTES = 2 ** 31 - 2 ** 26;
const REMEDY = 'It is cut off, or its header is wrong.';

export const isLas = (text: string): boolean => text.startsWith('LASF');

class Header {
  readonly pointsAt: number;
  readonly format: number;
  readonly isCompressed: boolean;
  readonly recordBytes: number;
  readonly count: number;
  /** Where the points must end: at the waveforms or the extended records, or else with the file. */
  readonly pointsEnd: number | undefined;
  readonly scale: number[];
  readonly offset: number[];
  /** The greatest x, the least x, and so on. */
  readonly bounds: number[];

  constructor(head: Uint8Array) {
    const size = head.length < SHORTEST_HEADER ? Infinity : littleEndian(head, 94, 2);
    if (head.length < size) throw new DataFault('it ends within its LAS header', 'The file is cut off.');
    const view = new DataView(head.buffer, head.byteOffset);
    const doubles = (at: number, length: number): number[] =>
      Array.from({ length }, (_, i) => view.getFloat64(at + 8 * i, true));
    const later = (at: number): number =>
      size >= at + 8 && head[25] >= (at === 227 ? 3 : 4) ? littleEndian(head, at, 8) : 0;
    this.pointsAt = littleEndian(head, 96, 4);
    this.format = head[104] & 0x3f;
    this.isCompressed = head[104] >= 0x40;
    this.recordBytes = littleEndian(head, 105, 2);
    this.count = later(247) || littleEndian(head, 107, 4);
    this.pointsEnd = [later(227), later(235)].filter((at) => at > this.pointsAt).sort((a, b) => a - b)[0];
    [this.scale, this.offset, this.bounds] = [doubles(131, 3), doubles(155, 3), doubles(179, 6)];
    if (!(this.recordBytes >= RECORD_BYTES[this.format]))
      throw new DataFault(
        `its header gives ${this.recordBytes} bytes to a point of format ${this.format}, which LAS does not`,
      );
    if (this.pointsAt < size || this.pointsAt > 2 ** 28)
      throw new DataFault(`its header puts its points at byte ${grouped(this.pointsAt)}`);
    if (this.scale.includes(0) || ![...this.scale, ...this.offset].every(Number.isFinite))
      throw new DataFault('its header has a scale of 0, or a scale or an offset that is no number');
  }

  decode(records: Uint8Array, count: number, block: PointBlock): void {
    const { scale, offset, recordBytes } = this;
    const view = new DataView(records.buffer);
    const color = COLOR_AT[this.format] as number | undefined;
    const place = (at: number, axis: number): number => view.getInt32(at + 4 * axis, true) * scale[axis] + offset[axis];
    const channel = (at: number, index: number): number => (color ? view.getUint16(at + color + 2 * index, true) : 0);
    for (let at = 0; at < count * recordBytes; at += recordBytes)
      block.add(place(at, 0), place(at, 1), place(at, 2), channel(at, 0), channel(at, 1), channel(at, 2));
  }

  wrongCount(found: string): DataFault {
    return new DataFault(`its header states ${grouped(this.count)} points, but it ${found}`, REMEDY);
  }
}

async function* readPlain(chunks: Chunks, header: Header): AsyncIterable<PointBlock> {
  const { count, recordBytes, pointsAt, pointsEnd } = header;
  const block = new PointBlock();
  const reader = new ChunkReader(chunks);
  const most = Math.min(block.room, Math.floor(2 ** 22 / recordBytes));
  const records = new Uint8Array(most * recordBytes);
  const room = pointsEnd && Math.floor((pointsEnd - pointsAt) / recordBytes);
  if (room !== undefined && room !== count) throw header.wrongCount(`has room for ${grouped(room)}`);
  try {
    await reader.read(pointsAt);
    for (let done = 0; done < count;) {
      const wanted = Math.min(most, block.room, count - done);
      const got = Math.floor((await reader.readInto(records.subarray(0, wanted * recordBytes))).length / recordBytes);
      if (got < wanted) throw header.wrongCount(`ends after ${grouped(done + got)}`);
      header.decode(records, got, block);
      yield* block.handOn((done += got) === count);
    }
    if (room === undefined && (await reader.read(recordBytes)).length === recordBytes)
      throw header.wrongCount('has more');
  } finally {
    await reader.close();
  }
}

/** A decoder that runs past the last real point makes up others, which fall far outside the header's bounds. */
function checkBounds({ places, count }: PointBlock, header: Header): void {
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

/** The decoder needs all of the compressed file in memory. Its points are still made a block at a time. */
async function* readCompressed(chunks: Chunks, header: Header, open: LazDecoder): AsyncIterable<PointBlock> {
  const file: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    file.push(chunk.slice());
    if ((size += chunk.length) > MAX_LAZ_BYTES)
      throw new DataFault(
        `it is a LAZ file of over ${grouped(MAX_LAZ_BYTES)} bytes, which is the limit`,
        'Split it, or convert it to LAS.',
      );
  }
  const start = await new ChunkReader(file).read(header.pointsAt + 8);
  const tableAt = littleEndian(start, header.pointsAt, 8);
  if (!(tableAt + 8 <= size) && tableAt < 2 ** 63) throw header.wrongCount('ends before its table of chunks');
  const fill = await open(file.splice(0));
  const block = new PointBlock();
  const most = Math.min(block.room, Math.floor(2 ** 22 / header.recordBytes));
  const records = new Uint8Array(most * header.recordBytes);
  for (let done = 0; done < header.count; done += most) {
    const count = Math.min(most, header.count - done);
    fill(records, count);
    header.decode(records, count, block);
    checkBounds(block, header);
    yield* block.handOn(true);
  }
}

export function readLas(
  chunks: Chunks,
  head: Uint8Array,
  structure: Structure,
  laz: LazDecoder | undefined,
): AsyncIterable<PointBlock> {
  const header = new Header(head);
  structure.hasWholeColors = true;
  if (!header.isCompressed) return readPlain(chunks, header);
  if (laz) return readCompressed(chunks, header, laz);
  throw new DataFault('it is a LAZ file', 'Open it with `openWorkloadFile`, or give `openWorkload` the `laz` option.');
}
