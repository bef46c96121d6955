/** Where the page's traces come from: the page itself, the server that sent it, or a file that was dropped on it. */
import { InputError } from '../../model/errors.js';
import type { TraceSource } from '../../traces/rtrace/index.js';
import { embedded } from '../shared/dom.js';
import { BLOCK_BYTES, type PageTrace } from '../../traces/pages/viewer.js';

export function pageSources(): TraceSource[] {
  const traces = JSON.parse(embedded('traces') ?? '[]') as PageTrace[];
  return traces.map(({ name, sizeBytes, url }) => ({
    name,
    sizeBytes,
    read: url === undefined ? readEmbedded : rangeReader(name, url),
  }));
}

export function fileSource(file: File): TraceSource {
  return {
    name: file.name,
    sizeBytes: file.size,
    read: async (offset, size) => new Uint8Array(await file.slice(offset, offset + size).arrayBuffer()),
  };
}

function readEmbedded(offset: number, sizeBytes: number): Uint8Array {
  const bytes = new Uint8Array(sizeBytes);
  for (let block = Math.floor(offset / BLOCK_BYTES); block * BLOCK_BYTES < offset + sizeBytes; block++) {
    const start = block * BLOCK_BYTES - offset;
    const whole = decodeBase64(embedded(`block-${block}`) ?? '');
    bytes.set(whole.subarray(Math.max(0, -start), sizeBytes - start), Math.max(0, start));
  }
  return bytes;
}

function decodeBase64(text: string): Uint8Array {
  const native = (Uint8Array as { fromBase64?: (text: string) => Uint8Array }).fromBase64?.(text);
  if (native) return native;
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

function rangeReader(name: string, url: string): TraceSource['read'] {
  return async (offset, sizeBytes) => {
    const headers = { Range: `bytes=${offset}-${offset + sizeBytes - 1}` };
    const response = await fetch(url, { headers }).catch(() => {
      throw new InputError(`${name}: the server does not answer. Start \`rastersim view\` again.`);
    });
    if (!response.ok) throw new InputError(`${name}: ${await response.text()}`);
    return new Uint8Array(await response.arrayBuffer());
  };
}
