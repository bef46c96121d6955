/** Tells a geometry file from its content. */
import { DataFault, type Chunks, type Content } from '../bytes/chunks.js';
import { ChunkDecoder, controlShare, encodingOf } from '../text/encoding.js';
import { isTable, layoutOf } from './columnLayout.js';
import { readColumns } from './columns.js';
import { isLas, readLas } from './las.js';
import type { LazDecoder } from './laz.js';
import { linesOf, splitLines } from './lines.js';
import { isObj, readObj } from './obj.js';
import { readBinaryPly, readTextPly } from './ply.js';
import { isPly, plyHeaderOf } from './plyHeader.js';
import type { GeometryReader } from './points.js';

/** How much of a file that takes. */
export const GEOMETRY_HEAD_BYTES = 2 ** 18;

export function geometryReader(
  head: Uint8Array,
  content: Content,
  laz: LazDecoder | undefined,
): GeometryReader | undefined {
  const chunks = (): Chunks =>
    content(() => {
      throw new DataFault('it is cut off', 'Copy it again.');
    });
  // One character for each byte, so that a binary PLY's header has its true length.
  const bytes = new TextDecoder('latin1').decode(head);
  if (isLas(bytes)) return (structure) => readLas(chunks, head, structure, laz);
  const encoding = isPly(bytes) ? 'utf-8' : encodingOf(head.subarray(0, 1024));
  const text = isPly(bytes) ? bytes : new ChunkDecoder(encoding).decode(head);
  if (isPly(text)) {
    const header = plyHeaderOf(text);
    return (structure) =>
      header.format === 'ascii'
        ? readTextPly(linesOf(chunks(), encoding), header, structure)
        : readBinaryPly(chunks(), header, structure);
  }
  if (
    controlShare(head.subarray(0, 1024)) > 0.01 ||
    /^[^#\n]*\b(gl|egl|wgl|CGL)\w+\s*\(|^\d+ (@\d+ )?\S+\(/m.test(text)
  )
    return undefined;
  const lines = splitLines(text).slice(0, head.length < GEOMETRY_HEAD_BYTES ? undefined : -1);
  if (isObj(lines)) return (structure) => readObj(linesOf(chunks(), encoding), structure);
  if (!isTable(lines)) return undefined;
  const layout = layoutOf(lines);
  return () => readColumns(linesOf(chunks(), encoding), layout);
}
