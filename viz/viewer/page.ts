/** The viewer as an HTML page. This runs in Node; sources.ts is its other half, in the browser. */
import { htmlPage, type PageBundle } from '../shared/page.js';

/** A trace that the page opens as it loads. */
export interface PageTrace {
  readonly name: string;
  readonly sizeBytes: number;
  /** Where to fetch it, in ranges. Without one, it is in the page. */
  readonly url?: string;
}

/** A page that holds its trace, and so opens from disk. */
export function embeddedViewer(bundle: PageBundle, trace: PageTrace, base64: string): string {
  return htmlPage(bundle, { title: 'rastersim', data: { traces: JSON.stringify([trace]), 'trace-0': base64 } });
}

/** A page that fetches its traces from the server that sent it. */
export function servedViewer(bundle: PageBundle, traces: readonly PageTrace[]): string {
  return htmlPage(bundle, { title: 'rastersim', data: { traces: JSON.stringify(traces) }, served: true });
}
