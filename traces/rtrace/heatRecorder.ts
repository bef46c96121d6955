/** Sums the heat maps of a whole frame, however little of it is kept in detail. */
import type { Surface } from '../../model/surface.js';
import type { ResolvedBatch } from '../../pipeline/batches.js';
import { StampFlag } from '../../pipeline/beats.js';
import type { Floorplan } from '../../pipeline/floorplan.js';
import type { TimedBeat } from '../../pipeline/timing/beatLog.js';
import type { ChunkWriter } from './container.js';
import type { HeatMaps, StoredHeat } from './contents.js';

/** All maps of a frame together have at most this many pixels. */
const MAX_PIXELS = 2 ** 25;

/** The maps of a chunk, which holds them one after another as little-endian floats. */
export function heatMapsOf(bytes: Uint8Array, totals: readonly number[], { width, height }: Surface): HeatMaps {
  const pixels = width * height;
  if (bytes.length !== 12 * pixels) throw new RangeError('its heat maps have the wrong size');
  const floats = new Float32Array(bytes.slice().buffer);
  const [overdraw, cycles, misses] = [0, 1, 2].map((map) => ({
    values: floats.subarray(map * pixels, (map + 1) * pixels),
    total: totals[map],
  }));
  return { overdraw, cycles, misses };
}

export class HeatRecorder {
  private readonly maps: ({ readonly values: Float32Array; readonly totals: number[] } | undefined)[] = [];
  private pixels = 0;
  /** By row of the current batch. */
  private busy = new Float64Array(0);
  private misses = new Int32Array(0);

  constructor(
    private readonly plan: Floorplan,
    private readonly stamp: { readonly stampWidth: number; readonly stampHeight: number },
  ) {}

  /** Call this before a batch is timed. */
  expect({ stamps: { capacity, count } }: ResolvedBatch): void {
    if (this.busy.length < capacity) [this.busy, this.misses] = [new Float64Array(capacity), new Int32Array(capacity)];
    this.busy.fill(0, 0, count);
    this.misses.fill(0, 0, count);
  }

  beat({ unit, stamp, occupancy }: Readonly<TimedBeat>): void {
    if (stamp < 0) return;
    this.busy[stamp] += occupancy;
    if (this.plan.units[unit].spec.beat === 'miss') this.misses[stamp]++;
  }

  /** A stamp's cycles go to its fragments, or to its pixels if it has none. Each of its pixels shows all its misses. */
  add({ stamps, covered, primitives }: ResolvedBatch, target: number): void {
    const { width, height } = primitives.surface;
    const pixels = width * height;
    if (!primitives.isTimed || (!this.maps[target] && (this.pixels += pixels) > MAX_PIXELS)) return;
    const { values, totals } = (this.maps[target] ??= { values: new Float32Array(3 * pixels), totals: [0, 0, 0] });
    const { x, y } = stamps.fragments;
    const { stampWidth, stampHeight } = this.stamp;
    for (let row = 0; row < stamps.count; row++) {
      if (stamps.beats.flags[row] & StampFlag.Idle) continue;
      const live = covered.beats.live[row];
      totals[0] += live;
      totals[1] += this.busy[row];
      totals[2] += this.misses[row];
      for (let i = stamps.first[row]; i < stamps.first[row + 1]; i++) {
        if (covered.coverage[i] === 0) continue;
        const at = (height - 1 - y[i]) * width + x[i];
        values[at]++;
        values[pixels + at] += this.busy[row] / live;
      }
      if (live > 0 && this.misses[row] === 0) continue;
      const [left, bottom] = [stamps.column[row] * stampWidth, stamps.row[row] * stampHeight];
      const [right, top] = [Math.min(width, left + stampWidth), Math.min(height, bottom + stampHeight)];
      const [map, value] = live > 0 ? [2, this.misses[row]] : [1, this.busy[row] / ((right - left) * (top - bottom))];
      for (let line = height - top; line < height - bottom; line++) {
        for (let at = map * pixels + line * width + left, end = at + right - left; at < end; at++) values[at] += value;
      }
    }
  }

  write(chunks: ChunkWriter): (StoredHeat | null)[] {
    return Array.from(this.maps, (maps) =>
      maps ? { chunk: chunks.add('HEAT', new Uint8Array(maps.values.buffer)), totals: maps.totals } : null,
    );
  }
}
