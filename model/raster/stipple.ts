import type { RasterState } from '../state.js';

/** Whether the stipple keeps fragment, or unit-length piece, number `counter` of a line. GL 2.1 §3.4.2. */
export function stippleKeeps(counter: number, { lineStipplePattern, lineStippleRepeat }: RasterState): boolean {
  return ((lineStipplePattern >> (Math.floor(counter / lineStippleRepeat) & 15)) & 1) === 1;
}
