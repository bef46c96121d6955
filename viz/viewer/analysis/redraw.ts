/** The picture at any cycle of a frame. Pictures here have one packed colour for each pixel, top row first. */
import { Outcome } from '../../../model/fragment/operations.js';
import type { FrameIndex } from './frameIndex.js';
import type { Span } from './search.js';

/**
 * Applies, in the program's order, the clears and the fragments that are complete by `cycle`. Raster units overtake
 * each other, but never on one pixel, so that order is right whichever of them are included.
 */
export function drawUntil(frame: FrameIndex, cycle: number, pixels: Int32Array, finished?: Int32Array): void {
  const { clears, stamps } = frame.detail;
  for (let clear = 0; clear <= clears.count; clear++) {
    drawStamps(frame, clears.stamps[clear - 1] ?? 0, clears.stamps[clear] ?? stamps.count, cycle, pixels);
    if (clear === clears.count || clears.end[clear] > cycle || frame.targetOfClear[clear] !== frame.target) continue;
    if (finished && frame.isCopy(clear)) applyCopy(frame, clear, pixels, finished);
    else applyClear(frame, clear, pixels);
  }
}

/** A fragment that failed a test has the same colour after as before, so it needs no special case. */
function drawStamps(frame: FrameIndex, first: number, end: number, cycle: number, pixels: Int32Array): void {
  const { firstFragment } = frame;
  const { x, y, after } = frame.detail.fragments;
  const { width, height } = frame.surface;
  for (let stamp = first; stamp < end; stamp++) {
    if (!frame.shows(stamp, cycle)) continue;
    for (let i = firstFragment[stamp], stop = firstFragment[stamp + 1]; i < stop; i++) {
      pixels[(height - 1 - y[i]) * width + x[i]] = after[i];
    }
  }
}

/** A trace does not hold what a copy wrote. It is what the next fragment there found, or else what the frame ends with. */
function applyCopy(frame: FrameIndex, clear: number, pixels: Int32Array, finished: Int32Array): void {
  const { clears, fragments } = frame.detail;
  const { width, height } = frame.surface;
  const copied = finished.slice();
  for (let i = fragments.count - 1; i >= frame.firstFragment[clears.stamps[clear]]; i--) {
    if (frame.shows(fragments.stamp[i], Infinity))
      copied[(height - 1 - fragments.y[i]) * width + fragments.x[i]] = fragments.before[i];
  }
  for (let y = clears.bottom[clear]; y < clears.top[clear]; y++) {
    const row = (height - 1 - y) * width;
    pixels.set(copied.subarray(row + clears.left[clear], row + clears.right[clear]), row + clears.left[clear]);
  }
}

function applyClear({ detail: { clears }, surface }: FrameIndex, clear: number, pixels: Int32Array): void {
  const { width, height } = surface;
  const mask = clears.mask[clear];
  const color = clears.color[clear] & mask;
  if (mask === 0) return;
  for (let y = clears.bottom[clear]; y < clears.top[clear]; y++) {
    const row = (height - 1 - y) * width;
    const end = row + clears.right[clear];
    if (mask === -1) pixels.fill(color, row + clears.left[clear], end);
    else for (let i = row + clears.left[clear]; i < end; i++) pixels[i] = (pixels[i] & ~mask) | color;
  }
}

/** Colours the pixels of the fragments that pass and complete after `from` and by `to`. Returns how many those are. */
export function markWritten(frame: FrameIndex, [from, to]: Span, pixels: Int32Array, color: number): number {
  const { stampDone, firstFragment } = frame;
  const { x, y, outcome } = frame.detail.fragments;
  const { width, height } = frame.surface;
  let written = 0;
  for (let stamp = 0; stamp < stampDone.length; stamp++) {
    if (stampDone[stamp] <= from || !frame.shows(stamp, to)) continue;
    for (let i = firstFragment[stamp]; i < firstFragment[stamp + 1]; i++) {
      if (outcome[i] !== Outcome.Passed) continue;
      pixels[(height - 1 - y[i]) * width + x[i]] = color;
      written++;
    }
  }
  return written;
}
