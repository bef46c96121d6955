import { clamp, saturate } from '../clamp.js';
import type { Clear } from '../commands.js';
import type { RasterState } from '../state.js';
import { allocatingFor, type Surface } from '../surface.js';
import { colorWriteMask, packColor } from './color.js';

export const DEPTH_MAX = 0xffffff;
export const STENCIL_MAX = 0xff;

/** A depth within 0..1 as the 24-bit integer that is stored and compared. */
export function packDepth(z: number): number {
  return (z * DEPTH_MAX + 0.5) | 0;
}

/** Pixels from (left, bottom) up to but not including (right, top). */
export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

/** The pixels that the scissor lets through. */
export function scissored(state: RasterState, surface: Surface): Box {
  const [x, y, width, height] = state.scissorTest ? state.scissorBox : [0, 0, surface.width, surface.height];
  return {
    left: clamp(x, 0, surface.width),
    bottom: clamp(y, 0, surface.height),
    right: clamp(x + width, 0, surface.width),
    top: clamp(y + height, 0, surface.height),
  };
}

/** A picture with four bytes a pixel (red, green, blue, alpha), top row first. */
export interface Image {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

/** Sample `s` of pixel (x, y), with y up, is at index `(y × width + x) × samples + s` of each buffer. */
export class Framebuffer {
  readonly color: Int32Array;
  readonly depth: Int32Array;
  readonly stencil: Uint8Array;

  constructor(readonly surface: Surface) {
    const length = surface.width * surface.height * surface.samples;
    this.color = allocatingFor(surface, () => new Int32Array(length));
    this.depth = allocatingFor(surface, () => new Int32Array(length)).fill(DEPTH_MAX);
    this.stencil = allocatingFor(surface, () => new Uint8Array(length));
  }

  /** GL 2.1 §4.2.3: the scissor and the write masks apply. */
  clear({ color, depth, stencil, raster }: Clear): void {
    const box = scissored(raster, this.surface);
    if (color !== undefined) {
      const packed = packColor(saturate(color[0]), saturate(color[1]), saturate(color[2]), saturate(color[3]));
      this.fill(this.color, box, packed, colorWriteMask(raster));
    }
    if (depth !== undefined && raster.depthMask) this.fill(this.depth, box, packDepth(saturate(depth)), -1);
    if (stencil !== undefined) this.fill(this.stencil, box, stencil, raster.frontStencil.writeMask | ~STENCIL_MAX);
  }

  /** The colour of pixel number `y × width + x`: the average of its samples. */
  resolved(pixel: number): number {
    const { samples } = this.surface;
    if (samples === 1) return this.color[pixel];
    let packed = 0;
    for (let shift = 0; shift < 32; shift += 8) {
      let sum = 0;
      for (let sample = 0; sample < samples; sample++) sum += (this.color[pixel * samples + sample] >> shift) & 255;
      packed |= (sum / samples + 0.5) << shift;
    }
    return packed;
  }

  /** A copy of the picture as it stands. */
  image(): Image {
    const { width, height } = this.surface;
    const data = allocatingFor(this.surface, () => new Uint8Array(width * height * 4));
    const view = new DataView(data.buffer);
    for (let y = 0; y < height; y++) {
      const row = (height - 1 - y) * width;
      for (let x = 0; x < width; x++) view.setInt32((row + x) * 4, this.resolved(y * width + x), true);
    }
    return { width, height, data };
  }

  private fill(buffer: Int32Array | Uint8Array, box: Box, value: number, mask: number): void {
    const { width, samples } = this.surface;
    if (mask === -1 && box.left === 0 && box.right === width) {
      buffer.fill(value, box.bottom * width * samples, box.top * width * samples);
      return;
    }
    for (let y = box.bottom; y < box.top; y++) {
      const end = (y * width + box.right) * samples;
      for (let i = (y * width + box.left) * samples; i < end; i++) buffer[i] = (buffer[i] & ~mask) | (value & mask);
    }
  }
}
