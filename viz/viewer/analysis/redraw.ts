/** The picture at any cycle of a frame. Pictures here have one packed colour for each pixel, top row first. */
import { Outcome } from '../../../model/fragment/operations.js';
import type { FrameIndex } from './frameIndex.js';
import type { Span } from './search.js';

/**
 * Applies, in the program's order, the clears and the fragments that are complete by `cycle`. Raster units overtake
 * each other, but never on one pixel, so that order is right whichever of them are included.
 */
export function drawUntil(frame: FrameIndex, cycle: number, pixels: Int32Array): void {
  const { stampDone, firstFragment } = frame;
  const { fragments, clears } = frame.detail;
  const { width, height } = frame.report.framebuffer;
  let i = 0;
  for (let clear = 0; clear <= clears.count; clear++) {
    const end = clear < clears.count ? firstFragment[clears.stamps[clear]] : fragments.count;
    for (; i < end; i++) {
      if (stampDone[fragments.stamp[i]] > cycle || fragments.outcome[i] !== Outcome.Passed) continue;
      pixels[(height - 1 - fragments.y[i]) * width + fragments.x[i]] = fragments.after[i];
    }
    if (clear < clears.count && clears.end[clear] <= cycle) applyClear(frame, clear, pixels);
  }
}

function applyClear({ detail: { clears }, report }: FrameIndex, clear: number, pixels: Int32Array): void {
  const { width, height } = report.framebuffer;
  const mask = clears.mask[clear];
  const color = clears.color[clear] & mask;
  if (mask === 0) return;
  for (let y = clears.bottom[clear]; y < clears.top[clear]; y++) {
    const row = (height - 1 - y) * width;
    const end = row + clears.right[clear];
    for (let i = row + clears.left[clear]; i < end; i++) pixels[i] = (pixels[i] & ~mask) | color;
  }
}

/** Colours the pixels of the fragments that pass and complete after `from` and by `to`. Returns how many those are. */
export function markWritten(frame: FrameIndex, [from, to]: Span, pixels: Int32Array, color: number): number {
  const { stampDone } = frame;
  const { fragments } = frame.detail;
  const { width, height } = frame.report.framebuffer;
  let written = 0;
  for (let i = 0; i < fragments.count; i++) {
    const done = stampDone[fragments.stamp[i]];
    if (done <= from || done > to || fragments.outcome[i] !== Outcome.Passed) continue;
    pixels[(height - 1 - fragments.y[i]) * width + fragments.x[i]] = color;
    written++;
  }
  return written;
}
