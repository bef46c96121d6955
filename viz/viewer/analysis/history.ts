import type { FrameIndex, Pixel } from './frameIndex.js';

/** Something that met a pixel: a row of the frame's fragments or of its clears. */
export interface PixelEvent {
  readonly kind: 'fragment' | 'clear' | 'copy';
  readonly row: number;
  /** The cycle in which it completed. */
  readonly done: number;
  readonly before: number;
  readonly after: number;
}

/** A pixel's fragments and the clears and copies of its colour, in order. `color` and `last` are the pixel's as the frame starts and ends. */
export function pixelHistory(frame: FrameIndex, pixel: Pixel, color: number, last = color): PixelEvent[] {
  const { fragments, clears } = frame.detail;
  const events: PixelEvent[] = [];
  let clear = 0;
  const addClearsBefore = (stamp: number, next: number): void => {
    for (; clear < clears.count && clears.stamps[clear] <= stamp; clear++) {
      const { x, y } = pixel;
      const mask = clears.mask[clear];
      const inside =
        x >= clears.left[clear] && x < clears.right[clear] && y >= clears.bottom[clear] && y < clears.top[clear];
      const isCopy = frame.isCopy(clear);
      if (!inside || (mask === 0 && !isCopy) || frame.targetOfClear[clear] !== frame.target) continue;
      const before = events.at(-1)?.after ?? color;
      const after = isCopy ? next : (before & ~mask) | (clears.color[clear] & mask);
      events.push({ kind: isCopy ? 'copy' : 'clear', row: clear, done: clears.end[clear], before, after });
    }
  };
  for (const row of [...frame.fragmentsAt(pixel)].reverse()) {
    const stamp = fragments.stamp[row];
    addClearsBefore(stamp, fragments.before[row]);
    events.push({
      kind: 'fragment',
      row,
      done: frame.stampDone[stamp],
      before: fragments.before[row],
      after: fragments.after[row],
    });
  }
  addClearsBefore(Infinity, last);
  return events;
}
