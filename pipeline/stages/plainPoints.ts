/**
 * Points that need no lighting, eye coordinates or user planes, in flat loops. They do what `Transform` or
 * `VertexShading`, `Assembler` and `PrimitiveWriter` do for them, with the same arithmetic. They are closures that copy
 * what they use to locals, for the reason that perBatch.ts gives.
 */
import { clamp, saturate } from '../../model/clamp.js';
import { Attribute, type Draw } from '../../model/commands.js';
import { ON_PLANE } from '../../model/geometry/clip.js';
import { VertexFlag } from '../beats.js';
import type { PrimitiveWriter } from './primitiveWriter.js';
import type { VertexShading } from '../../model/geometry/shading.js';
import { PrimitiveFlag, type PrimitiveBatch } from '../batches.js';

/** Takes a draw's vertices from `from` on, while the batch has room. Returns the one that it stopped at. */
export type PointLoop = (draw: Draw, from: number) => number;

const CLIPPED = VertexFlag.NewVertex | VertexFlag.Completes;

function isInView(x: number, y: number, z: number, w: number): boolean {
  const reach = w * ON_PLANE;
  return Math.abs(x) <= reach && Math.abs(y) <= reach && Math.abs(z) <= reach && reach < Infinity && w > 0;
}

function place(
  batch: PrimitiveBatch,
  window: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
  w: number,
): void {
  batch.x[at] = clamp(x / w, -1, 1) * window[0] + window[1];
  batch.y[at] = clamp(y / w, -1, 1) * window[2] + window[3];
  batch.z[at] = saturate((z / w) * window[4] + window[5]);
  batch.w[at] = w;
}

/** Fills in what all of a stretch of beats, and all the primitives that they have added up to `end`, have in common. */
function commit(batch: PrimitiveBatch, draw: Draw, vertices: number, end: number, flags: number): void {
  const { beats, draws, count } = batch;
  if (end > count && draws.at(-1) !== draw) draws.push(draw);
  batch.draw.fill(draws.length - 1, count, end);
  batch.flags.fill(flags, count, end);
  batch.count = end;
  beats.lights.fill(0, beats.count, beats.count + vertices);
  beats.clipPlanes.fill(0, beats.count, beats.count + vertices);
  beats.count += vertices;
}

/** Without a program. `toClip` is kept up to date with the current draw. */
export function plainPoints(filled: PrimitiveBatch, writer: PrimitiveWriter, toClip: Float64Array): PointLoop {
  return (draw, from) => {
    const batch = filled;
    const m = toClip;
    const { beats, dropped } = batch;
    const { window } = writer;
    const { data, offset, count, inheritedColors } = draw.vertices;
    const to = Math.min(count, from + batch.capacity - beats.count);
    const firstId = writer.nextId - from;
    const firstBeat = beats.count - from;
    let next = batch.count;
    let clipped = 0;
    for (let i = from; i < to; i++) {
      const at = offset + i * Attribute.Stride;
      const ownX = data[at];
      const ownY = data[at + 1];
      const ownZ = data[at + 2];
      const ownW = data[at + 3];
      const x = m[0] * ownX + m[4] * ownY + m[8] * ownZ + m[12] * ownW;
      const y = m[1] * ownX + m[5] * ownY + m[9] * ownZ + m[13] * ownW;
      const z = m[2] * ownX + m[6] * ownY + m[10] * ownZ + m[14] * ownW;
      const w = m[3] * ownX + m[7] * ownY + m[11] * ownZ + m[15] * ownW;
      beats.flags[firstBeat + i] = CLIPPED;
      if (!isInView(x, y, z, w)) {
        if (Math.abs(x + y + z + w * ON_PLANE) < Infinity) clipped++;
        else dropped.countNotFinite(firstId + i, draw.call);
        continue;
      }
      beats.flags[firstBeat + i] = CLIPPED | VertexFlag.Emits;
      batch.id[next] = firstId + i;
      const corner = 2 * next++;
      place(batch, window, corner, x, y, z, w);
      const colors = i < inheritedColors ? draw.current : data;
      const color = (i < inheritedColors ? 0 : at) + Attribute.Color;
      batch.r[corner] = saturate(colors[color]);
      batch.g[corner] = saturate(colors[color + 1]);
      batch.b[corner] = saturate(colors[color + 2]);
      batch.a[corner] = saturate(colors[color + 3]);
    }
    beats.operations.fill(0, beats.count, firstBeat + to);
    commit(batch, draw, to - from, next, 0);
    dropped.clipped += clipped;
    writer.nextId = firstId + to;
    return to;
  };
}

/** From a vertex shader that has run, straight to a fragment shader. */
export function shadedPoints(filled: PrimitiveBatch, writer: PrimitiveWriter, shading: VertexShading): PointLoop {
  return (draw, from) => {
    const batch = filled;
    const { beats } = batch;
    const { window } = writer;
    const { records, stride, work, first } = shading;
    const { kernels, setsPointSize } = draw.program!;
    const { varyings } = kernels.fragment!;
    const { fog, pointSize } = kernels.record;
    const sizeAt = setsPointSize ? pointSize : -1;
    const stateSize = draw.raster.pointSize;
    const to = Math.min(draw.vertices.count, from + batch.capacity - beats.count);
    const firstId = writer.nextId - from;
    const firstBeat = beats.count - from;
    const kept = writer.roomFor((to - from) * varyings.length);
    let end = writer.varyingsEnd;
    let next = batch.count;
    for (let i = from, at = from * stride; i < to; i++, at += stride) {
      beats.flags[firstBeat + i] = CLIPPED;
      if (!isInView(records[at], records[at + 1], records[at + 2], records[at + 3])) continue;
      beats.flags[firstBeat + i] = CLIPPED | VertexFlag.Emits;
      place(batch, window, 2 * next, records[at], records[at + 1], records[at + 2], records[at + 3]);
      batch.fog[2 * next] = fog < 0 ? 0 : records[at + fog];
      batch.id[next] = firstId + i;
      batch.number[next] = first + i;
      batch.pointSize[next] = sizeAt < 0 ? stateSize : records[at + sizeAt];
      batch.varyingsAt[next++] = end;
      for (let index = 0; index < varyings.length; index++) kept[end++] = records[at + varyings[index].front];
    }
    beats.operations.set(work.subarray(from, to), beats.count);
    batch.dropped.clipped += to - from - (next - batch.count);
    commit(batch, draw, to - from, next, PrimitiveFlag.OwnSize);
    writer.varyingsEnd = end;
    writer.nextId = firstId + to;
    return to;
  };
}
