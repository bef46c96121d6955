import { InputError } from '../model/errors.js';
import { ChunkReader, type Chunks, type Content, DataFault, type Decompressor } from './bytes/chunks.js';
import { gunzip } from './bytes/gzip.js';
import { type Container, containerOf, isCaptureStream, otherFileOf } from './bytes/signatures.js';
import { unsnappy } from './bytes/snappy.js';
import { unzstandard } from './bytes/zstandard.js';
import { captureWorkload } from './capture/workload.js';
import { FREE_EXPANSION_BYTES, MAX_CONTAINERS, MAX_EXPANSION } from './limits.js';
import { controlShare, encodingOf } from './text/encoding.js';
import { textWorkload } from './text/workload.js';
import type { Workload } from '../driver/workload.js';
import type { LazDecoder } from './geometry/laz.js';
import { GEOMETRY_HEAD_BYTES, geometryReader } from './geometry/identify.js';
import { geometryWorkload } from './geometry/workload.js';
import type { GeometryReader } from './geometry/points.js';

export { scriptWorkload } from './text/workload.js';
export type { Chunks, Decompressor };

/** A file that can be read any number of times. */
export interface ByteSource {
  readonly name: string;
  /** Its bytes from the start. A chunk's memory may be used again for the next. */
  read(): Chunks;
}

/** Decoders that the platform has. Without one, gzip is decoded in JavaScript and Brotli is not recognized. */
export interface OpenOptions {
  readonly gzip?: Decompressor;
  readonly brotli?: Decompressor;
  readonly laz?: LazDecoder;
}

/** How much of a file its format is told from. */
const HEAD_BYTES = 1024;
/** Most scripts show a call at once, which spares them a look at more. */
const CALL = /^\s*gl[A-Z]\w*\(/m;
/** Text with a stray control character is still text, and its reader names the line. Random bytes have one in ten. */
const STRAY_CONTROL_SHARE = 0.03;

/**
 * Opens a GL script, an apitrace capture, its dump or a geometry file, compressed or not. The format is told from the content, never from
 * the name. Of all but geometry only the start is read here, so faults further on show when the calls are read.
 */
export async function openWorkload(source: ByteSource, options: OpenOptions = {}): Promise<Workload> {
  const found = await checkStart(source, options);
  return typeof found === 'function' ? geometryWorkload(source.name, found).catch(named(source)) : found;
}

const named =
  ({ name }: ByteSource) =>
  (error: unknown): never => {
    throw error instanceof DataFault ? new InputError(`${name}: ${error.message}. ${error.remedy}`) : error;
  };

/** Refuses a file whose start is that of no workload. */
export async function checkStart(source: ByteSource, options: OpenOptions): Promise<Workload | GeometryReader> {
  const found = await identify(source, options, []).catch(named(source));
  if (found) return found;
  const brotli = options.brotli ? '' : ' (Brotli captures need the `brotli` option.)';
  throw new InputError(
    `${source.name}: this is binary data, but no apitrace capture. Give a GL script, a capture, its dump or a geometry file.${brotli}`,
  );
}

/** The workload inside the given containers, outermost first, or nothing if the bytes there are not recognized. */
async function identify(
  source: ByteSource,
  options: OpenOptions,
  containers: readonly Container[],
): Promise<Workload | GeometryReader | undefined> {
  const content = unpack(source, options, containers);
  if (containers.at(-1) === 'snappy') return captureWorkload(source.name, content);

  const head = await headOf(content);
  if (head.length === 0) {
    // Junk is often a valid empty Brotli stream.
    if (containers.includes('brotli')) return undefined;
    throw new DataFault('there is nothing in it', 'Give a GL script, an apitrace capture or its dump.');
  }
  const container = containerOf(head);
  if (container) {
    if (containers.length < MAX_CONTAINERS) return identify(source, options, [...containers, container]);
    throw new DataFault(`it is compressed more than ${MAX_CONTAINERS} times over`, 'Decompress it first.');
  }
  if (isCaptureStream(head)) return captureWorkload(source.name, content);
  const other = otherFileOf(head);
  if (other) throw new InputError(`${source.name}: this is ${other.what}, not a workload. ${other.remedy}`);
  const geometry =
    !CALL.test(String.fromCharCode(...head)) &&
    geometryReader(await headOf(content, GEOMETRY_HEAD_BYTES), content, options.laz);
  if (geometry) return geometry;

  const controls = controlShare(head);
  if (controls > 0 && containers.length === 0 && options.brotli) {
    const workload = await identify(source, options, ['brotli']).catch((error: unknown) => {
      if (error instanceof DataFault) return undefined;
      throw error;
    });
    if (workload) return workload;
  }
  return controls <= STRAY_CONTROL_SHARE ? textWorkload(source.name, content, encodingOf(head)) : undefined;
}

async function headOf(content: Content, bytes = HEAD_BYTES): Promise<Uint8Array> {
  const reader = new ChunkReader(content(() => {}));
  try {
    return await reader.read(bytes);
  } finally {
    await reader.close();
  }
}

/** The bytes inside the containers. Reading them is refused once they outgrow the file by more than any real one does. */
function unpack(source: ByteSource, options: OpenOptions, containers: readonly Container[]): Content {
  if (containers.length === 0) return () => source.read();
  const decompressors = {
    snappy: unsnappy,
    zstandard: unzstandard,
    gzip: options.gzip ?? gunzip,
    brotli: options.brotli!,
  };
  return (onCut) => {
    let allowedBytes = FREE_EXPANSION_BYTES;
    let chunks = metered(source.read(), (bytes) => (allowedBytes += bytes * MAX_EXPANSION));
    for (const container of containers) {
      chunks = metered(decompressors[container](chunks, onCut), (bytes) => {
        if ((allowedBytes -= bytes) >= 0) return;
        throw new DataFault(
          `the file decompresses to over ${MAX_EXPANSION} times its size, which is the limit`,
          'If it is sound, decompress it first or convert it with `apitrace repack --snappy`.',
        );
      });
    }
    return chunks;
  };
}

async function* metered(chunks: Chunks, count: (bytes: number) => void): AsyncIterable<Uint8Array> {
  for await (const chunk of chunks) {
    count(chunk.length);
    yield chunk;
  }
}
