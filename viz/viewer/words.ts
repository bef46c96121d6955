/** How the viewer names and colours things, so that every panel does it alike. */
import { counted, grouped } from '../../model/format.js';
import { KIND_NAMES } from '../../model/raster/kind.js';
import type { Report } from '../../pipeline/report.js';
import type { FrameIndex, Pixel } from './analysis/frameIndex.js';
import type { Span } from './analysis/search.js';

/** By `State`. */
export const STATES = [
  ['busy', 'var(--busy)'],
  ['stalled', 'var(--stalled)'],
  ['memory wait', 'var(--memory-wait)'],
  ['hazard or drain', 'var(--order-wait)'],
  ['starved', 'var(--starved)'],
] as const;

export const stageColor = (stage: number): string => `var(--stage-${stage})`;

export const baseName = (path: string): string => (path.startsWith('gen:') ? path : path.replace(/^.*[\\/]/, ''));

/** A call's place without the workload's name, which is the same for all: `line 4` or `call 1204`. */
export function placeOf(at: string, { workload }: Report): string {
  if (!at.startsWith(`${workload}:`)) return at;
  const place = at.slice(workload.length + 1).trim();
  return /^\d/.test(place) ? `line ${place}` : place;
}

export function callName({ detail, report }: FrameIndex, call: number): string {
  const { name, at } = detail.calls[call];
  return `${name}, ${placeOf(at, report)}`;
}

export function primitiveName({ detail: { primitives } }: FrameIndex, primitive: number): string {
  return `${KIND_NAMES[primitives.kind[primitive]]} #${primitives.id[primitive]}`;
}

export const pixelName = ({ x, y }: Pixel): string => `(${x}, ${y})`;
export const spanName = ([from, to]: Span): string => `${grouped(from)}–${grouped(to)}`;
export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `#rrggbb`, from a packed colour. */
export function hexColor(packed: number): string {
  return `#${[0, 8, 16].map((shift) => ((packed >> shift) & 255).toString(16).padStart(2, '0')).join('')}`;
}

/** At most `digits` decimals. A share that is not exactly 0 or 1 never reads as either. */
export function shareText(share: number, digits: number): string {
  const step = 10 ** -digits;
  if (share > 0 && share < step / 2) return `<${step.toFixed(digits)}`;
  if (share < 1 && share >= 1 - step / 2) return `>${(1 - step).toFixed(digits)}`;
  return String(Number(share.toFixed(digits)));
}

/** A number of fragments that is a pixel's whole count only if the frame is whole. */
export function fragmentCount({ part }: FrameIndex, count: number): string {
  return counted(count, 'fragment') + (part ? ` in ${part.share} of the frame` : '');
}
