/** The viewer as an HTML page. This runs in Node; sources.ts is its other half, in the browser. */
import { htmlPage, type PageBundle } from './html.js';

/** A trace that the page opens as it loads. */
export interface PageTrace {
  readonly name: string;
  readonly sizeBytes: number;
  /** Where to fetch it, in ranges. Without one, it is in the page. */
  readonly url?: string;
}

/** An embedded trace is cut into blocks: a browser parses those twice as fast as one, and only some need decoding. */
export const BLOCK_BYTES = 3 * 2 ** 16;

/** A page that holds its trace, and so opens from disk. */
export function embeddedViewer(bundle: PageBundle, trace: PageTrace, base64: string): string {
  const data: Record<string, string> = { traces: JSON.stringify([trace]) };
  const length = (BLOCK_BYTES / 3) * 4;
  for (let block = 0; block * length < base64.length; block++) {
    data[`block-${block}`] = base64.slice(block * length, (block + 1) * length);
  }
  return htmlPage(bundle, { title: 'rastersim', data });
}

/** A page that fetches its traces from the server that sent it. */
export function servedViewer(bundle: PageBundle, traces: readonly PageTrace[]): string {
  return htmlPage(bundle, { title: 'rastersim', data: { traces: JSON.stringify(traces) }, served: true });
}
