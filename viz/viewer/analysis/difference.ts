/** What differs between two runs. */
import type { Report } from '../../../pipeline/report.js';

export interface KeyDifference {
  readonly key: string;
  readonly a: string;
  readonly b: string;
}

function flatten(value: unknown, path = ''): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[path, String(value)]];
  return Object.entries(value).flatMap(([name, member]) => flatten(member, path ? `${path}.${name}` : name));
}

/** The architecture as dotted keys. They come from the trace, which may know keys that this viewer does not. */
export const keysOf = (report: Report): Map<string, string> => new Map(flatten(report.arch));

export function differingKeys(a: Report, b: Report): KeyDifference[] {
  const [left, right] = [a, b].map(
    (report) =>
      new Map([['workload', report.workload], ...flatten(report.framebuffer, 'framebuffer'), ...keysOf(report)]),
  );
  return [...new Set([...left.keys(), ...right.keys()])]
    .map((key) => ({ key, a: left.get(key) ?? '–', b: right.get(key) ?? '–' }))
    .filter(({ a, b }) => a !== b);
}

export interface PixelDifference {
  /** By pixel: the largest difference in red, green or blue, from 0 to 255. Alpha does not show, so it is left out. */
  readonly levels: Uint8Array;
  readonly count: number;
  readonly largest: number;
}

export function pixelDifference(a: Int32Array, b: Int32Array): PixelDifference {
  const levels = new Uint8Array(a.length);
  let [count, largest] = [0, 0];
  for (let i = 0; i < a.length; i++) {
    if (((a[i] ^ b[i]) & 0xffffff) === 0) continue;
    for (let shift = 0; shift < 24; shift += 8) {
      levels[i] = Math.max(levels[i], Math.abs(((a[i] >> shift) & 255) - ((b[i] >> shift) & 255)));
    }
    largest = Math.max(largest, levels[i]);
    count++;
  }
  return { levels, count, largest };
}
