/** Where the page's traces come from: the page itself, the server that sent it, or a file that was dropped on it. */
import { InputError } from '../../model/errors.js';
import type { TraceSource } from '../../traces/rtrace/index.js';
import { embedded } from '../shared/dom.js';
import type { PageTrace } from './page.js';

export function pageSources(): TraceSource[] {
  const traces = JSON.parse(embedded('traces') ?? '[]') as PageTrace[];
  return traces.map(({ name, sizeBytes, url }, index) => ({
    name,
    sizeBytes,
    read: url === undefined ? base64Reader(embedded(`trace-${index}`) ?? '') : rangeReader(name, url),
  }));
}

export function fileSource(file: File): TraceSource {
  return {
    name: file.name,
    sizeBytes: file.size,
    read: async (offset, size) => new Uint8Array(await file.slice(offset, offset + size).arrayBuffer()),
  };
}

/** Decodes only the groups of three bytes that are asked for. */
function base64Reader(text: string): TraceSource['read'] {
  return (offset, sizeBytes) => {
    const binary = atob(text.slice(4 * Math.floor(offset / 3), 4 * Math.ceil((offset + sizeBytes) / 3)));
    const bytes = new Uint8Array(sizeBytes);
    for (let i = 0, skipped = offset % 3; i < sizeBytes; i++) bytes[i] = binary.charCodeAt(skipped + i);
    return bytes;
  };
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
