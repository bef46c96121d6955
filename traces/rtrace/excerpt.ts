import { ChunkWriter, type ChunkRef, type TraceSource } from './container.js';
import type { TraceIndex } from './contents.js';
import { describeFrames, mebibytes } from './omissions.js';
import { readIndex } from './reader.js';

/**
 * A trace that is small enough to embed in a page: the whole of it if that fits in `maxBytes`, else its slowest
 * detailed frames as far as they do. The slowest one is kept whatever its size.
 */
export async function excerpt(source: TraceSource, maxBytes: number): Promise<Uint8Array> {
  if (source.sizeBytes <= maxBytes) return source.read(0, source.sizeBytes);
  const index = await readIndex(source);
  const kept = slowestWithin(index, maxBytes);
  const dropped = index.frames.map((frame) => frame.index).filter((frame) => !kept.has(frame));
  const needsPicture = (frame: number): boolean =>
    kept.has(frame) || kept.has(frame + 1) || frame === index.report.frames.length - 1;

  const pieces: Uint8Array[] = [];
  const chunks = new ChunkWriter((bytes) => pieces.push(bytes));
  const copy = async (chunk: ChunkRef): Promise<ChunkRef> => chunks.write(await source.read(...chunk));
  const frames = [];
  for (const frame of index.frames.filter(({ index }) => kept.has(index))) {
    const parts = [];
    for (const part of frame.parts) parts.push(await copy(part));
    const targets = [];
    for (const { pictures, ...target } of frame.targets ?? []) {
      targets.push({
        ...target,
        ...(pictures && { pictures: [await copy(pictures[0]), await copy(pictures[1])] as const }),
      });
    }
    const heat = [];
    for (const maps of frame.heat ?? []) heat.push(maps && { ...maps, chunk: await copy(maps.chunk) });
    frames.push({ ...frame, parts, ...(frame.heat && { heat }), ...(frame.targets && { targets }) });
  }
  const pictures = [];
  for (const picture of index.pictures) {
    if (needsPicture(picture.frame)) pictures.push({ ...picture, chunk: await copy(picture.chunk) });
  }
  const timelines = [];
  for (const level of index.timelines) timelines.push({ ...level, chunk: await copy(level.chunk) });
  const omissions = [...index.omissions];
  if (dropped.length > 0) {
    omissions.push(
      `index.html holds about ${mebibytes(maxBytes)} of detail, which leaves out ${describeFrames(dropped)}. ` +
        'Drop run.rtrace on it, or open that with `rastersim view`.',
    );
  }
  chunks.finish({ ...index, frames, pictures, timelines, omissions } satisfies TraceIndex);

  const whole = new Uint8Array(chunks.sizeBytes);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

function slowestWithin({ frames, pictures }: TraceIndex, maxBytes: number): Set<number> {
  const pictureBytes = new Map(pictures.map(({ frame, chunk }) => [frame, chunk[1]]));
  const kept = new Set<number>();
  let left = maxBytes;
  for (const { index, parts, targets = [] } of frames.toSorted((a, b) => b.cycles - a.cycles)) {
    left -= [...parts, ...targets.flatMap(({ pictures }) => pictures ?? [])].reduce(
      (sum, [, sizeBytes]) => sum + sizeBytes,
      0,
    );
    left -= (pictureBytes.get(index - 1) ?? 0) + (pictureBytes.get(index) ?? 0);
    if (left < 0 && kept.size > 0) break;
    kept.add(index);
  }
  return kept;
}
