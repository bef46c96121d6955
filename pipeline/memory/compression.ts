/** The size of each line under compression, which follows from the values that its pixels' samples really hold. */
import { SAMPLE_BYTES } from '../../model/arch/architecture.js';
import type { Plane as Memory } from '../../model/fragment/framebuffer.js';
import type { Box } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';

function distinctAt({ pixels, layer }: Memory, values: Int32Array, x: number, y: number, samples: number): number {
  // Formats of more than a word are not compressed.
  if (values.length === 0) return samples;
  const first = pixels.indexOf(x, y, layer);
  let count = 1;
  for (let at = first + 1; at < first + samples; at++) {
    let earlier = first;
    while (values[earlier] !== values[at]) earlier++;
    if (earlier === at) count++;
  }
  return count;
}

/** Fills in `distinct` for a stamp that has just been written. */
export function countDistinct(batch: ResolvedBatch, stamp: number): void {
  const { stamps, covered, framebuffer, access } = batch;
  const { colors, color, depthPlane, depth, surface } = framebuffer;
  const { x, y, capacity } = stamps.fragments;
  const distinct = (batch.distinct ??= new Uint8Array(2 * capacity));
  for (let i = stamps.first[stamp]; i < stamps.first[stamp + 1]; i++) {
    const bits = covered.coverage[i] === 0 ? 0 : access[i];
    distinct[2 * i] =
      bits & Access.WriteColor && colors[0] ? distinctAt(colors[0], color, x[i], y[i], surface.samples) : 0;
    distinct[2 * i + 1] =
      bits & Access.WriteDepth && depthPlane ? distinctAt(depthPlane, depth, x[i], y[i], surface.samples) : 0;
  }
}

/** One plane of a multisample image. */
export class LineSizes {
  /** The values beyond the first: by pixel, and summed by tile. */
  private readonly ofPixel: Uint8Array;
  private readonly ofTile: Int32Array;

  constructor(
    readonly columns: number,
    readonly rows: number,
    private readonly tile: { readonly tileWidth: number; readonly tileHeight: number },
    private readonly samples: number,
  ) {
    this.ofPixel = new Uint8Array(columns * rows * tile.tileWidth * tile.tileHeight);
    this.ofTile = new Int32Array(columns * rows);
  }

  set(x: number, y: number, distinct: number): void {
    const { tileWidth, tileHeight } = this.tile;
    const pixel = y * this.columns * tileWidth + x;
    this.ofTile[Math.floor(y / tileHeight) * this.columns + Math.floor(x / tileWidth)] +=
      distinct - 1 - this.ofPixel[pixel];
    this.ofPixel[pixel] = distinct - 1;
  }

  /** Gives each pixel of some tiles one value. */
  clear({ left, bottom, right, top }: Box): void {
    const { columns } = this;
    const { tileWidth, tileHeight } = this.tile;
    for (let row = bottom; row < top; row++) this.ofTile.fill(0, row * columns + left, row * columns + right);
    for (let y = bottom * tileHeight; y < top * tileHeight; y++)
      this.ofPixel.fill(0, (y * columns + left) * tileWidth, (y * columns + right) * tileWidth);
  }

  /** The size of all the lines, over that without compression. */
  share(): number {
    const bytes = this.ofTile.reduce((sum, _, tile) => sum + this.bytesOf(tile), 0);
    return bytes / (this.ofPixel.length * this.samples * SAMPLE_BYTES);
  }

  /** A word for each value and, unless every pixel has just one, each sample's index among those of its pixel. */
  bytesOf(tile: number): number {
    const { samples } = this;
    const pixels = this.tile.tileWidth * this.tile.tileHeight;
    const further = this.ofTile[tile];
    const indexBytes = further === 0 ? 0 : Math.ceil((pixels * samples * Math.log2(samples)) / 8);
    return Math.min(pixels * samples * SAMPLE_BYTES, (pixels + further) * SAMPLE_BYTES + indexBytes);
  }
}
