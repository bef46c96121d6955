/**
 * Points that need only a position and a colour, in one flat loop. It does what `Transform`, `Assembler` and
 * `PrimitiveWriter` do for them, with the same arithmetic.
 */
import { clamp, saturate } from '../../model/clamp.js';
import { Attribute, type Draw } from '../../model/commands.js';
import { ON_PLANE } from '../../model/geometry/clip.js';
import type { PrimitiveBatch } from '../batches.js';
import { VertexFlag } from '../beats.js';
import type { PrimitiveWriter } from './primitiveWriter.js';

/** Takes a draw's vertices from `from` on, while the batch has room. Returns the one that it stopped at. */
export type PointLoop = (draw: Draw, from: number) => number;

/** `toClip` is kept up to date with the current draw. */
export function plainPoints(filled: PrimitiveBatch, writer: PrimitiveWriter, toClip: Float64Array): PointLoop {
  return (draw, from) => {
    const batch = filled;
    const m = toClip;
    const { beats, dropped, draws } = batch;
    const { window } = writer;
    const { data, offset, count, inheritedColors } = draw.vertices;
    const to = Math.min(count, from + batch.capacity - beats.count);
    const drawIndex = draws.at(-1) === draw ? draws.length - 1 : draws.length;
    const firstId = writer.nextId - from;
    const firstBeat = beats.count - from;
    let next = batch.count;
    let clipped = 0;
    for (let i = from; i < to; i++) {
      const at = offset + i * Attribute.Stride;
      const x = m[0] * data[at] + m[4] * data[at + 1] + m[8] * data[at + 2] + m[12] * data[at + 3];
      const y = m[1] * data[at] + m[5] * data[at + 1] + m[9] * data[at + 2] + m[13] * data[at + 3];
      const z = m[2] * data[at] + m[6] * data[at + 1] + m[10] * data[at + 2] + m[14] * data[at + 3];
      const w = m[3] * data[at] + m[7] * data[at + 1] + m[11] * data[at + 2] + m[15] * data[at + 3];
      const reach = w * ON_PLANE;
      beats.flags[firstBeat + i] = VertexFlag.NewVertex | VertexFlag.Completes;
      beats.lights[firstBeat + i] = beats.clipPlanes[firstBeat + i] = beats.operations[firstBeat + i] = 0;
      if (!(Math.abs(x) <= reach && Math.abs(y) <= reach && Math.abs(z) <= reach && reach < Infinity && w > 0)) {
        if (Number.isFinite(x + y + z + reach)) clipped++;
        else dropped.countNotFinite(firstId + i, draw.call);
        continue;
      }
      beats.flags[firstBeat + i] = VertexFlag.NewVertex | VertexFlag.Completes | VertexFlag.Emits;
      batch.id[next] = firstId + i;
      batch.draw[next] = drawIndex;
      batch.flags[next] = 0;
      const corner = 2 * next++;
      batch.x[corner] = clamp(x / w, -1, 1) * window[0] + window[1];
      batch.y[corner] = clamp(y / w, -1, 1) * window[2] + window[3];
      batch.z[corner] = saturate((z / w) * window[4] + window[5]);
      batch.w[corner] = w;
      const colors = i < inheritedColors ? draw.current : data;
      const color = (i < inheritedColors ? 0 : at) + Attribute.Color;
      batch.r[corner] = saturate(colors[color]);
      batch.g[corner] = saturate(colors[color + 1]);
      batch.b[corner] = saturate(colors[color + 2]);
      batch.a[corner] = saturate(colors[color + 3]);
    }
    if (next > batch.count) draws[drawIndex] = draw;
    batch.count = next;
    beats.count = firstBeat + to;
    dropped.clipped += clipped;
    writer.nextId = firstId + to;
    return to;
  };
}
