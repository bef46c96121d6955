import { expect } from 'chai';
import { NATIVE_CODECS } from '../../host/nativeCodecs.js';
import { InputError } from '../../model/errors.js';
import type { Call } from '../../driver/call.js';
import { type ByteSource, type OpenOptions, openWorkload } from '../../workloads/open.js';
import type { Workload } from '../../driver/workload.js';

export interface Reading {
  calls: Call[];
  warnings: string[];
}

/** A file in memory. Like a real one, it is read through one buffer, so a reader that keeps a chunk is caught. */
export function memorySource(content: Uint8Array | string, name = 'file', chunkBytes = 4096): ByteSource {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  return {
    name,
    *read() {
      const buffer = new Uint8Array(chunkBytes);
      for (let at = 0; at < bytes.length; at += chunkBytes) {
        const chunk = bytes.subarray(at, at + chunkBytes);
        buffer.set(chunk);
        yield buffer.subarray(0, chunk.length);
      }
    },
  };
}

export async function readAll(workload: Workload | Promise<Workload>, only?: ReadonlySet<string>): Promise<Reading> {
  const reading: Reading = { calls: [], warnings: [] };
  for await (const calls of (await workload).calls((warning) => reading.warnings.push(warning), only)) {
    reading.calls.push(...calls);
  }
  return reading;
}

export function readBytes(
  content: Uint8Array | string,
  chunkBytes?: number,
  options: OpenOptions = NATIVE_CODECS,
): Promise<Reading> {
  return readAll(openWorkload(memorySource(content, 'file', chunkBytes), options));
}

/** The message of the `InputError` that the action must end in. */
export async function refusal(action: Promise<unknown> | (() => unknown)): Promise<string> {
  const error = await (async () => (typeof action === 'function' ? action() : action))().then(
    () => expect.fail('it was not refused'),
    (thrown: unknown) => thrown,
  );
  if (error instanceof InputError) return error.message;
  throw error;
}
