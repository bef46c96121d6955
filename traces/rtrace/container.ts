/** The outer layer of a trace: a header, compressed and checksummed chunks, and a trailer. See docs/trace-format.md. */
import { deflateSync } from 'fflate';
import { crc32 } from '../../model/crc32.js';
import { InputError } from '../../model/errors.js';

/** Raised only for a change that an older reader would misread. Additions leave it as it is. */
export const TRACE_VERSION = 1;

const MAGIC = Uint8Array.of(0x89, 0x52, 0x54, 0x52, 0x41, 0x43, 0x45, 0x0a);
const HEADER_BYTES = MAGIC.length + 4;
const CHUNK_HEADER_BYTES = 16;
const TRAILER_BYTES = 4 + MAGIC.length;
/** Deflate cannot shrink data by more than this, so a chunk that claims more is refused before anything is allocated. */
const MAX_DEFLATE_RATIO = 1032;

export type ChunkTag = 'PART' | 'PICT' | 'HEAT' | 'TIME' | 'INDX';

/** Where a chunk is in the file, its header included. */
export type ChunkRef = readonly [offset: number, sizeBytes: number];

/** Random access to the bytes of a trace: a file, a URL or memory. */
export interface TraceSource {
  /** What messages call it. */
  readonly name: string;
  readonly sizeBytes: number;
  read(offset: number, sizeBytes: number): Uint8Array | Promise<Uint8Array>;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const isMagic = (bytes: Uint8Array): boolean => MAGIC.every((byte, i) => bytes[i] === byte);

export function damaged(name: string, what: string): InputError {
  return new InputError(`${name}: the trace is damaged: ${what}. Copy it again, or repeat the run with --out.`);
}

/** Writes a trace front to back, so that it can go straight to disk. */
export class ChunkWriter {
  sizeBytes = 0;

  constructor(private readonly sink: (bytes: Uint8Array) => void) {
    this.write(Uint8Array.of(...MAGIC, TRACE_VERSION, 0, 0, 0));
  }

  /** Uses fflate and not the platform's zlib, whose output differs from one version to the next. */
  add(tag: ChunkTag, content: Uint8Array): ChunkRef {
    const stored = deflateSync(content, { level: 2 });
    const chunk = new Uint8Array(CHUNK_HEADER_BYTES + stored.length);
    const view = viewOf(chunk);
    chunk.set(new TextEncoder().encode(tag), 4);
    view.setUint32(8, stored.length, true);
    view.setUint32(12, content.length, true);
    chunk.set(stored, CHUNK_HEADER_BYTES);
    view.setUint32(0, crc32(chunk.subarray(4)), true);
    return this.write(chunk);
  }

  /** Copies a chunk from another trace as it stands. */
  write(bytes: Uint8Array): ChunkRef {
    this.sink(bytes);
    this.sizeBytes += bytes.length;
    return [this.sizeBytes - bytes.length, bytes.length];
  }

  finish(index: object): void {
    const [, indexBytes] = this.add('INDX', new TextEncoder().encode(JSON.stringify(index)));
    const trailer = Uint8Array.of(0, 0, 0, 0, ...MAGIC);
    viewOf(trailer).setUint32(0, indexBytes, true);
    this.write(trailer);
  }
}

/** Checks both ends of a trace and returns where its index is. */
export async function findIndex(source: TraceSource): Promise<ChunkRef> {
  const { name, sizeBytes } = source;
  const header = await source.read(0, Math.min(sizeBytes, HEADER_BYTES));
  if (!isMagic(header)) {
    throw new InputError(
      `${name}: this is not a rastersim trace. \`rastersim run WORKLOAD --out DIR\` writes one, as DIR/run.rtrace.`,
    );
  }
  if (sizeBytes < HEADER_BYTES + TRAILER_BYTES) throw damaged(name, 'it is cut off');
  const version = viewOf(header).getUint32(MAGIC.length, true);
  if (version === 0) throw damaged(name, 'its version is 0');
  if (version > TRACE_VERSION) {
    throw new InputError(
      `${name}: this trace has format version ${version}, and this rastersim reads up to ${TRACE_VERSION}. Upgrade rastersim.`,
    );
  }
  const trailer = await source.read(sizeBytes - TRAILER_BYTES, TRAILER_BYTES);
  if (!isMagic(trailer.subarray(4))) throw damaged(name, 'it is cut off');
  const indexBytes = viewOf(trailer).getUint32(0, true);
  return [sizeBytes - TRAILER_BYTES - indexBytes, indexBytes];
}

/** The content of a chunk, checked and decompressed. */
export async function readChunk(source: TraceSource, tag: ChunkTag, [offset, size]: ChunkRef): Promise<Uint8Array> {
  if (!(offset >= HEADER_BYTES && size >= CHUNK_HEADER_BYTES && offset + size <= source.sizeBytes)) {
    throw damaged(source.name, 'a chunk lies outside the file');
  }
  const fault = (what: string): InputError => damaged(source.name, `the chunk at byte ${offset} ${what}`);
  const chunk = await source.read(offset, size);
  if (chunk.length !== size) throw fault('is cut off');
  const view = viewOf(chunk);
  if (view.getUint32(0, true) !== crc32(chunk.subarray(4))) throw fault('fails its checksum');
  if (new TextDecoder().decode(chunk.subarray(4, 8)) !== tag) throw fault(`is not of kind ${tag}`);
  const contentBytes = view.getUint32(12, true);
  const stored = chunk.subarray(CHUNK_HEADER_BYTES);
  const content = contentBytes <= size * MAX_DEFLATE_RATIO ? await inflate(stored, contentBytes) : undefined;
  if (content === undefined) throw fault('does not decompress');
  return content;
}

/** With the platform's zlib, which is several times as fast as fflate. Nothing, unless there are exactly `sizeBytes`. */
async function inflate(stored: Uint8Array, sizeBytes: number): Promise<Uint8Array | undefined> {
  const content = new Uint8Array(sizeBytes);
  const input = new ReadableStream<BufferSource>({
    start(controller): void {
      controller.enqueue(stored as Uint8Array<ArrayBuffer>);
      controller.close();
    },
  });
  const output = input.pipeThrough(new DecompressionStream('deflate-raw')).getReader();
  let filled = 0;
  try {
    for (let piece = await output.read(); !piece.done; piece = await output.read()) {
      content.set(piece.value, filled);
      filled += piece.value.length;
    }
  } catch {
    return undefined;
  }
  return filled === sizeBytes ? content : undefined;
}
