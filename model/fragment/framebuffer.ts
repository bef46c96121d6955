import { clamp, saturate } from '../clamp.js';
import type { Clear } from '../commands.js';
import type { RasterState } from '../state.js';
import { allocatingFor, type Surface } from '../surface.js';
import type { Attachment, Box, Target } from '../target.js';
import { meanOfPacked } from '../texture/blit.js';
import { DEPTH_MAX, packDepth, packSaturated, STENCIL_MAX, type ImageStore, type Pixels } from '../texture/pixels.js';
import { colorWriteMask } from './color.js';

/** The pixels that the scissor lets through. */
export function scissored(state: Pick<RasterState, 'scissorTest' | 'scissorBox'>, surface: Surface): Box {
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

/** An attachment's memory. */
export interface Plane {
  readonly pixels: Pixels;
  readonly layer: number;
}

const scratch = new Float64Array(4);

/** A target's memory. */
export class Framebuffer {
  readonly surface: Surface;
  readonly colors: readonly (Plane | undefined)[];
  readonly depthPlane: Plane | undefined;
  readonly stencilPlane: Plane | undefined;
  /** Whether it has one draw buffer, of 8-bit channels, and every image has just the target's size. */
  readonly isPlain: boolean;
  /**
   * The first draw buffer, depth and stencil. Sample `s` of pixel (x, y), with y up, is at index
   * `(y × width + x) × samples + s` of each, if the target is plain. A buffer that it lacks is empty.
   */
  readonly color: Int32Array;
  readonly depth: Int32Array;
  readonly stencil: Uint8Array;

  constructor(
    readonly target: Target,
    images: ImageStore,
  ) {
    const planeOf = (attachment?: Attachment): Plane | undefined =>
      attachment && { pixels: images.pixelsOf(attachment.image), layer: attachment.layer };
    this.surface = target.surface;
    this.colors = target.colors.map(planeOf);
    [this.depthPlane, this.stencilPlane] = [planeOf(target.depth), planeOf(target.stencil)];
    this.color = this.colors[0]?.pixels.packed ?? new Int32Array(0);
    this.depth = this.depthPlane?.pixels.depth ?? new Int32Array(0);
    this.stencil = this.stencilPlane?.pixels.stencil ?? new Uint8Array(0);
    const fits = (attachment?: Attachment): boolean =>
      !attachment || (attachment.layer === 0 && attachment.image.width === this.surface.width);
    this.isPlain =
      this.colors.length === 1 && this.color.length > 0 && [target.colors[0], target.depth, target.stencil].every(fits);
  }

  /** GL 2.1 §4.2.3: the scissor and the write masks apply. */
  clear({ color, depth, stencil, raster, drawBuffer }: Clear): void {
    const box = scissored(raster, this.surface);
    const { depthPlane, stencilPlane } = this;
    this.colors.forEach((plane, index) => {
      if (!plane || !color || index !== (drawBuffer ?? index)) return;
      if (plane.pixels.packed.length > 0)
        fill(plane, plane.pixels.packed, box, packSaturated(color), colorWriteMask(raster));
      else fillWide(plane, box, color, raster);
    });
    if (depthPlane && depth !== undefined && raster.depthMask)
      fill(depthPlane, this.depth, box, packDepth(saturate(depth)), -1);
    if (stencilPlane && stencil !== undefined)
      fill(stencilPlane, this.stencil, box, stencil, raster.frontStencil.writeMask | ~STENCIL_MAX);
  }

  /** The colour of pixel number `y × width + x`: the average of its samples. A target without colour shows depth as grey. */
  resolved(pixel: number): number {
    const { samples, width } = this.surface;
    if (this.isPlain) return samples === 1 ? this.color[pixel] : meanOfPacked(this.color, pixel * samples, samples);
    const plane = this.colors.find(Boolean) ?? this.depthPlane;
    if (!plane) return 0;
    const { pixels, layer } = plane;
    const first = pixels.indexOf(pixel % width, Math.floor(pixel / width), layer);
    const mean = [0, 0, 0, 0];
    for (let index = first; index < first + samples; index++) {
      if (plane === this.depthPlane) scratch.fill(pixels.depth[index] / DEPTH_MAX).fill(1, 3);
      else pixels.read(index, scratch);
      scratch.forEach((value, channel) => (mean[channel] += value / samples));
    }
    return packSaturated(mean);
  }

  /** A copy of the picture as it stands. */
  image(): Image {
    const { width, height, samples } = this.surface;
    const data = allocatingFor(this.surface, () => new Uint8Array(width * height * 4));
    const view = new DataView(data.buffer);
    for (let y = 0; y < height; y++) {
      const row = (height - 1 - y) * width;
      if (this.isPlain && samples === 1) data.set(new Uint8Array(this.color.buffer, 4 * y * width, 4 * width), 4 * row);
      else for (let x = 0; x < width; x++) view.setInt32((row + x) * 4, this.resolved(y * width + x), true);
    }
    return { width, height, data };
  }
}

function fill({ pixels, layer }: Plane, buffer: Int32Array | Uint8Array, box: Box, value: number, mask: number): void {
  if (mask === -1 && box.left === 0 && box.right === pixels.spec.width) {
    buffer.fill(value, pixels.indexOf(0, box.bottom, layer), pixels.indexOf(0, box.top, layer));
    return;
  }
  for (let y = box.bottom; y < box.top; y++) {
    const end = pixels.indexOf(box.right, y, layer);
    for (let i = pixels.indexOf(box.left, y, layer); i < end; i++) buffer[i] = (buffer[i] & ~mask) | (value & mask);
  }
}

function fillWide({ pixels, layer }: Plane, box: Box, color: readonly number[], { colorMask }: RasterState): void {
  for (let y = box.bottom; y < box.top; y++) {
    const end = pixels.indexOf(box.right, y, layer);
    for (let i = pixels.indexOf(box.left, y, layer); i < end; i++) {
      for (let channel = 0; channel < 4; channel++)
        scratch[channel] = colorMask[channel] ? color[channel] : pixels.wide[4 * i + channel];
      pixels.write(i, scratch);
    }
  }
}
