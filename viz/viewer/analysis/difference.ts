/** What differs between two runs. */
import { flatten } from '../../../model/arch/build.js';
import { grouped, percent, rounded, scaled } from '../../../model/format.js';
import type { Report } from '../../../pipeline/report.js';
import { NO_VERDICT, verdictOf } from '../../../pipeline/stats/grounds.js';

export interface KeyDifference {
  readonly key: string;
  readonly a: string;
  readonly b: string;
}

const textsOf = (settings: object): [string, string][] => flatten(settings).map(([key, value]) => [key, String(value)]);

/** The architecture as dotted keys. They come from the trace, which may know keys that this viewer does not. */
export const keysOf = (report: Report): Map<string, string> => new Map(textsOf(report.arch));

export function differingKeys(a: Report, b: Report): KeyDifference[] {
  const [left, right] = [a, b].map(
    ({ workload, framebuffer, arch }) => new Map(textsOf({ workload, framebuffer, ...arch })),
  );
  return [...new Set([...left.keys(), ...right.keys()])]
    .map((key) => ({ key, a: left.get(key) ?? '–', b: right.get(key) ?? '–' }))
    .filter(({ a, b }) => a !== b);
}

function cyclesAgainst(a: number, b: number): string {
  if (b === a) return 'as many cycles as A';
  if (b >= 2 * a) return `${rounded(b / a)} times as many cycles as A`;
  return `${percent(Math.abs(b - a), a)} ${b < a ? 'fewer' : 'more'} cycles than A`;
}

function timeAgainst(a: number, b: number): string {
  if (b === a) return 'just as long';
  if (b >= 2 * a) return `${rounded(b / a)} times as long`;
  return `${percent(Math.abs(b - a), a)} ${b < a ? 'less' : 'more'} time`;
}

/** How B compares with A in cycles and, if their clocks differ, in time too. */
export function conclusion(a: Report, b: Report): string {
  const isGrounded = [a, b].every((report) => verdictOf(report).bottleneck !== NO_VERDICT);
  return isGrounded ? comparison(a, b) : `No verdict: too much is not modelled. On the rest, ${comparison(a, b)}`;
}

function comparison(a: Report, b: Report): string {
  if (a.cycles === 0) return `A takes no cycles, and B takes ${grouped(b.cycles)}.`;
  const cycles = `B takes ${cyclesAgainst(a.cycles, b.cycles)}.`;
  if (a.arch.clockMHz === b.arch.clockMHz) return cycles;
  const times = `${scaled(b.seconds, 's')} against ${scaled(a.seconds, 's')}`;
  return `${cycles} With each at its own clock, it takes ${timeAgainst(a.seconds, b.seconds)}: ${times}.`;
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
