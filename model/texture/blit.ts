/** Copies between images: blits with resolve and scaling (GL 3.3, section 4.3.2), and the making of mipmaps. */
import { clamp } from '../clamp.js';
import type { Attachment, Box } from '../target.js';
import { isInteger } from './formats.js';
import type { ImageStore, Pixels } from './pixels.js';

/** Two opposite corners, x0, y0, x1, y1. Either pair may descend, which mirrors. */
export type Corners = readonly [number, number, number, number];

export interface Blit {
  readonly buffer: 'color' | 'depth' | 'stencil';
  readonly from: Attachment;
  readonly to: Attachment;
  readonly source: Corners;
  readonly destination: Corners;
  /** The pixels that are written: within the destination and its scissor, and with a source that exists. */
  readonly box: Box;
  readonly isLinear: boolean;
}

/** Where the centre of a destination pixel falls in the source, along x (0) or y (1). */
export function sourceOf(
  { source, destination }: Pick<Blit, 'source' | 'destination'>,
  axis: number,
  pixel: number,
): number {
  const scale = (source[axis + 2] - source[axis]) / (destination[axis + 2] - destination[axis]);
  return source[axis] + (pixel + 0.5 - destination[axis]) * scale;
}

const [color, sum] = [new Float64Array(4), new Float64Array(4)];

function accumulate(pixels: Pixels, index: number, weight: number): void {
  pixels.read(index, color);
  for (let channel = 0; channel < 4; channel++) sum[channel] += weight * color[channel];
}

/** Sets `sum` to the source's colour at a position: the mean of a pixel's samples, or a blend of four pixels. */
function gather(from: Pixels, layer: number, u: number, v: number, isLinear: boolean): void {
  const { width, height, format } = from.spec;
  const samples = isInteger(format) ? 1 : from.spec.samples;
  const [x, y] = isLinear ? [u - 0.5, v - 0.5] : [Math.floor(u), Math.floor(v)];
  const [i, j] = [Math.floor(x), Math.floor(y)];
  sum.fill(0);
  for (let corner = 0; corner < 4; corner++) {
    const weight = (corner & 1 ? x - i : 1 - x + i) * (corner & 2 ? y - j : 1 - y + j);
    if (weight === 0) continue;
    const first = from.indexOf(clamp(i + (corner & 1), 0, width - 1), clamp(j + (corner >> 1), 0, height - 1), layer);
    for (let sample = 0; sample < samples; sample++) accumulate(from, first + sample, weight / samples);
  }
}

/** The mean of some packed colours, two channels at a time. `count` is a power of 2. */
export function meanOfPacked(colors: Int32Array, first: number, count: number): number {
  const shift = 31 - Math.clz32(count);
  let even = (count >> 1) * 0x10001;
  let odd = even;
  for (let i = first; i < first + count; i++) {
    even += colors[i] & 0xff00ff;
    odd += (colors[i] >>> 8) & 0xff00ff;
  }
  return ((even >>> shift) & 0xff00ff) | (((odd >>> shift) & 0xff00ff) << 8);
}

/** Depth and stencil resolve to their first sample. */
export function blit(images: ImageStore, work: Blit): void {
  const { buffer, box } = work;
  const [from, to] = [images.pixelsOf(work.from.image), images.pixelsOf(work.to.image)];
  const [source, target] = [from, to].map((pixels) => (buffer === 'color' ? pixels.packed : pixels[buffer]));
  const [fromSamples, toSamples] = [from.spec.samples, to.spec.samples];
  const columns = Int32Array.from(
    { length: box.right - box.left },
    (_, x) => Math.floor(sourceOf(work, 0, box.left + x)) * fromSamples,
  );
  const isScaled = [0, 1].some((axis) => Math.abs(sourceOf(work, axis, 1) - sourceOf(work, axis, 0)) !== 1);
  const isLinear = work.isLinear && isScaled;
  const asIs =
    buffer !== 'color' ||
    (source.length > 0 && target.length > 0 && !isLinear && from.spec.format.base === to.spec.format.base);
  const averages = buffer === 'color' && fromSamples > toSamples;
  for (let y = box.bottom; y < box.top; y++) {
    const v = sourceOf(work, 1, y);
    const row = from.indexOf(0, Math.floor(v), work.from.layer);
    let at = to.indexOf(box.left, y, work.to.layer);
    if (asIs && fromSamples === toSamples && !isScaled && columns[0] <= columns[columns.length - 1]) {
      target.set(source.subarray(row + columns[0], row + columns[0] + columns.length * fromSamples), at);
      continue;
    }
    for (let x = 0; x < columns.length; x++) {
      const first = row + columns[x];
      if (!asIs) gather(from, work.from.layer, sourceOf(work, 0, box.left + x), v, isLinear);
      for (let sample = 0; sample < toSamples; sample++, at++) {
        if (!asIs) to.write(at, sum);
        else
          target[at] = averages
            ? meanOfPacked(from.packed, first, fromSamples)
            : source[first + (sample % fromSamples)];
      }
    }
  }
}

/** Makes `to` the next mipmap level of `from`. An axis on which it is no smaller holds layers. */
export function halve(from: Pixels, to: Pixels): void {
  const { width, height, layers } = to.spec;
  const [rowStep, layerStep] = [from.spec.height / height, from.spec.layers / layers];
  const mean = new Float64Array(4);
  for (let index = 0; index < width * height * layers; index++) {
    const [x, y, z] = [index % width, Math.floor(index / width) % height, Math.floor(index / (width * height))];
    const [u, v] = [((x + 0.5) * from.spec.width) / width, (y + 0.5) * rowStep];
    const slices = layerStep > 1 ? [2 * z, 2 * z + 1] : [z];
    if (to.depth.length > 0) to.depth[index] = from.depth[from.indexOf(Math.floor(u), Math.floor(v), slices[0])];
    if (to.packed.length + to.wide.length === 0) continue;
    mean.fill(0);
    for (const slice of slices) {
      gather(from, slice, u, v, true);
      for (let channel = 0; channel < 4; channel++) mean[channel] += sum[channel] / slices.length;
    }
    to.write(index, mean);
  }
}
