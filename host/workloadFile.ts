import { closeSync, mkdtempSync, openSync, read, readSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../model/errors.js';
import { generateWorkload, parseGeneratorSpec } from '../workloads/generate/index.js';
import { type ByteSource, checkStart, openWorkload } from '../workloads/open.js';
import type { Workload } from '../driver/workload.js';
import { reading, unreadable } from './inputFile.js';
import { NATIVE_CODECS } from './nativeCodecs.js';

const STANDARD_INPUT = 0;
const READ_BYTES = 2 ** 18;

/** Opens what a user names as a workload: a file, a pipe, `-` for standard input, or a spec such as `gen:points,size=4`. */
export async function openWorkloadFile(path: string): Promise<Workload> {
  const spec = parseGeneratorSpec(path);
  return spec ? generateWorkload(spec.kind, spec.options) : openWorkload(await sourceOf(path), NATIVE_CODECS);
}

async function sourceOf(path: string): Promise<ByteSource> {
  if (path === '-' || path === '/dev/stdin') return spool('stdin', STANDARD_INPUT);
  const stats = reading(path, () => statSync(path));
  if (stats.isDirectory()) throw unreadable(path, { code: 'EISDIR' });
  if (!stats.isFile()) {
    // Opening a named pipe waits for its writer.
    const { open } = await import('node:fs/promises');
    const pipe = await open(path).catch((error: Error) => Promise.reject(unreadable(path, error)));
    return spool(path, pipe.fd).finally(() => pipe.close());
  }
  return {
    name: path,
    *read() {
      const file = reading(path, () => openSync(path, 'r'));
      try {
        yield* chunksOf(path, file, stats.size);
      } finally {
        closeSync(file);
      }
    },
  };
}

/** Reads no further than `sizeBytes`, so that every pass sees the same bytes of a capture that is still being written. */
function* chunksOf(name: string, descriptor: number, sizeBytes: number): Iterable<Uint8Array> {
  const chunk = new Uint8Array(Math.min(READ_BYTES, sizeBytes));
  for (let at = 0; at < sizeBytes;) {
    const length = reading(name, () => readSync(descriptor, chunk, 0, Math.min(chunk.length, sizeBytes - at), at));
    if (length === 0) return;
    at += length;
    yield chunk.subarray(0, length);
  }
}

/**
 * A workload is read more than once and a pipe cannot be, so this copies it to a temporary file. The file has no name,
 * and so goes away with the process, however that ends.
 */
async function spool(name: string, input: number): Promise<ByteSource> {
  const { tmpdir } = await import('node:os');
  const inTemporaryFolder = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      const cause = (error as Error).message;
      throw new InputError(
        `${name}: cannot keep a copy in ${tmpdir()} (${cause}). Set TMPDIR, or give a file instead.`,
      );
    }
  };
  const copy = inTemporaryFolder(() => openNameless(tmpdir()));
  const buffer = new Uint8Array(READ_BYTES);
  let sizeBytes = 0;
  for (let length; (length = await readPipe(name, input, buffer)) > 0; sizeBytes += length) {
    const chunk = buffer.subarray(0, length);
    inTemporaryFolder(() => writeFileSync(copy, chunk));
    // Junk is refused at once, because a device such as /dev/zero never ends.
    if (sizeBytes < READ_BYTES && sizeBytes + length >= READ_BYTES) {
      await checkStart({ name, read: () => chunksOf(name, copy, READ_BYTES) }, NATIVE_CODECS);
    }
  }
  return { name, read: () => chunksOf(name, copy, sizeBytes) };
}

function openNameless(parent: string): number {
  const folder = mkdtempSync(join(parent, 'rastersim-'));
  try {
    return openSync(join(folder, 'input'), 'w+');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Waits for the next bytes without blocking, so that Ctrl-C is heard. Returns their count, or 0 at the end. */
async function readPipe(name: string, descriptor: number, buffer: Uint8Array): Promise<number> {
  for (;;) {
    const { error, length } = await new Promise<{ error: NodeJS.ErrnoException | null; length: number }>((resolve) =>
      read(descriptor, buffer, 0, buffer.length, null, (error, length) => resolve({ error, length })),
    );
    if (!error) return length;
    if (error.code === 'EOF') return 0;
    if (error.code !== 'EAGAIN') throw unreadable(name, error);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
