/** The numbers behind the heat maps: one for each pixel, top row first, over the stamps that are done by `cycle`. */
import type { Beats, HeatMaps } from '../../../traces/rtrace/index.js';
import type { FrameIndex } from './frameIndex.js';
import { isPort } from '../../../pipeline/hardware.js';

export interface Heat {
  /** Fills `values`, which start as 0, and returns the total over the picture. */
  (cycle: number, values: Float32Array): number;
}

/** Fragments on each pixel, whether or not they passed the tests. */
export function overdraw(frame: FrameIndex): Heat {
  const { fragments } = frame.detail;
  const { width, height } = frame.surface;
  return orWhole(frame, 'overdraw', (cycle, values) => {
    let total = 0;
    for (let i = 0; i < fragments.count; i++) {
      if (!frame.shows(fragments.stamp[i], cycle)) continue;
      values[(height - 1 - fragments.y[i]) * width + fragments.x[i]]++;
      total++;
    }
    return total;
  });
}

/** The cycles that units were busy with each stamp, shared among its fragments, or its pixels if it has none. */
export function busyCycles(frame: FrameIndex): Heat {
  const { firstFragment } = frame;
  const { fragments } = frame.detail;
  const { width, height } = frame.surface;
  const costs = sumByStamp(frame, (_, beats, i) => beats.occupancy[i]);
  return orWhole(frame, 'cycles', (cycle, values) =>
    sumDone(frame, costs, cycle, (stamp) => {
      const [first, end] = [firstFragment[stamp], firstFragment[stamp + 1]];
      if (first === end) return addToStamp(frame, stamp, values, (pixels) => costs[stamp] / pixels);
      const share = costs[stamp] / (end - first);
      for (let i = first; i < end; i++) values[(height - 1 - fragments.y[i]) * width + fragments.x[i]] += share;
    }),
  );
}

/** The misses that went to memory. Every pixel of a stamp shows the stamp's whole count. */
export function cacheMisses(frame: FrameIndex): Heat {
  const misses = sumByStamp(frame, (role) => Number(isPort(role)));
  return orWhole(frame, 'misses', (cycle, values) =>
    sumDone(frame, misses, cycle, (stamp) => addToStamp(frame, stamp, values, () => misses[stamp])),
  );
}

function sumByStamp(frame: FrameIndex, weigh: (role: string, beats: Beats, beat: number) => number): Float64Array {
  const sums = new Float64Array(frame.detail.stamps.count);
  frame.detail.beats.forEach((beats, unit) => {
    const { role } = frame.report.units[unit];
    for (let i = 0; i < beats.count; i++) if (beats.stamp[i] >= 0) sums[beats.stamp[i]] += weigh(role, beats, i);
  });
  return sums;
}

function sumDone(frame: FrameIndex, byStamp: Float64Array, cycle: number, visit: (stamp: number) => void): number {
  let total = 0;
  for (let stamp = 0; stamp < byStamp.length; stamp++) {
    if (byStamp[stamp] === 0 || !frame.shows(stamp, cycle)) continue;
    total += byStamp[stamp];
    visit(stamp);
  }
  return total;
}

function addToStamp(frame: FrameIndex, stamp: number, values: Float32Array, each: (pixels: number) => number): void {
  const { width, height } = frame.surface;
  const { stampWidth, stampHeight } = frame.report.arch.fragmentGen;
  const left = frame.detail.stamps.column[stamp] * stampWidth;
  const bottom = frame.detail.stamps.row[stamp] * stampHeight;
  const right = Math.min(width, left + stampWidth);
  const top = Math.min(height, bottom + stampHeight);
  const value = each((right - left) * (top - bottom));
  for (let y = bottom; y < top; y++) for (let x = left; x < right; x++) values[(height - 1 - y) * width + x] += value;
}

/** For a frame that is only partly in detail, the finished frame's map is the one that the trace has stored. */
function orWhole(frame: FrameIndex, map: keyof HeatMaps, heat: Heat): Heat {
  const whole = frame.detail.heat?.[frame.target]?.[map];
  return (cycle, values) => {
    if (whole === undefined || cycle !== Infinity) return heat(cycle, values);
    values.set(whole.values);
    return whole.total;
  };
}
