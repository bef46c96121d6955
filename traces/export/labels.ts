/** The words that exports put on beats. */
import { KIND_NAMES } from '../../model/raster/kind.js';
import type { Report } from '../../pipeline/report.js';
import type { Beats, FrameDetail } from '../rtrace/index.js';
import { traitsOf } from '../../pipeline/hardware.js';

/** What a beat that belongs to no primitive is for. */
export function choreOf(frame: FrameDetail, role: string, beats: Beats, beat: number): string {
  if (role === 'vertex') return beats.readyAt[beat] > beats.tokenAt[beat] ? 'drain' : 'vertex';
  if (traitsOf(role).stage === 'vertex') return 'vertex';
  // Each of these waits for all that came before it, so a beat that issues within no clear or copy is a flush.
  const { count, start, end } = frame.clears;
  let row = 0;
  while (row < count && end[row] <= beats.issue[beat]) row++;
  if (row === count || start[row] > beats.issue[beat]) return 'flush';
  return frame.copies.clear.includes(row) ? 'copy' : 'clear';
}

export function kindOf({ primitives }: FrameDetail, primitive: number): string {
  return KIND_NAMES[primitives.kind[primitive]];
}

/** Such as `glBegin at scene.gl:4`. It holds the user's text. */
export function callOf({ primitives, calls }: FrameDetail, primitive: number): string {
  const { name, at } = calls[primitives.call[primitive]];
  return `${name} at ${at}`;
}

/** A stamp's bottom left pixel. */
export function cornerOf({ stamps }: FrameDetail, stamp: number, { arch }: Report): { x: number; y: number } {
  const { stampWidth, stampHeight } = arch.fragmentGen;
  return { x: stamps.column[stamp] * stampWidth, y: stamps.row[stamp] * stampHeight };
}

/** Replaces each character that `unsafe` (a global pattern) matches with its code, such as `\u{9}`. */
export function escaped(text: string, unsafe: RegExp): string {
  return text.replace(unsafe, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}
