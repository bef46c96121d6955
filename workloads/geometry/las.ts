/** LAS 1.0 to 1.4 with point formats 0 to 10, and the same compressed as LAZ. */
import { grouped } from '../../model/format.js';
import { ChunkReader, DataFault, type Chunks } from '../bytes/chunks.js';
import { PointBlock, type Structure } from './points.js';
import { LasHeader } from './lasHeader.js';
import { readLaz, type LazDecoder } from './laz.js';

export const isLas = (text: string): boolean => text.startsWith('LASF');

async function* readPlain(chunks: Chunks, header: LasHeader): AsyncIterable<PointBlock> {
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

export function readLas(
  chunks: () => Chunks,
  head: Uint8Array,
  structure: Structure,
  laz: LazDecoder | undefined,
): AsyncIterable<PointBlock> {
  const header = new LasHeader(head);
  structure.hasWholeColors = true;
  if (!header.isCompressed) return readPlain(chunks(), header);
  if (laz) return readLaz(chunks, header, laz);
  throw new DataFault('it is a LAZ file', 'Open it with `openWorkloadFile`, or give `openWorkload` the `laz` option.');
}
