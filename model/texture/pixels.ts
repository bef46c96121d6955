/** Images: what GL knows of one, and the memory that a pipeline keeps for it. */
import { clamp, saturate } from '../clamp.js';
import { allocating } from '../errors.js';
import { channelOf, packColor } from '../fragment/color.js';
import { fromHalf, toHalf } from '../half.js';
import { allocatingFor, type Surface } from '../surface.js';
import { channelsOf, hasDepth, hasStencil, isColor, ONE, type Format } from './formats.js';

export const DEPTH_MAX = 0xffffff;
export const STENCIL_MAX = 0xff;

/** A depth within 0..1 as the 24-bit integer that is stored and compared. */
export function packDepth(z: number): number {
  return (z * DEPTH_MAX + 0.5) | 0;
}

export interface ImageShape extends Surface {
  /** Slices of a 3D texture, or layers of an array. */
  readonly layers: number;
  readonly format: Format;
}

/** A window's buffer, a renderbuffer, or one level of one face of a texture. Giving it a new size makes a new image. */
export class ImageSpec implements ImageShape {
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly layers: number;
  readonly format: Format;
  readonly #fill: ((pixels: Pixels) => void) | undefined;

  /** `fill` gives it its first contents. That waits until something uses the image, which many never are. */
  constructor(
    readonly id: number,
    { width, height, samples, layers, format }: ImageShape,
    fill?: (pixels: Pixels) => void,
  ) {
    [this.width, this.height, this.samples, this.layers, this.format] = [width, height, samples, layers, format];
    this.#fill = fill;
  }

  allocate(): Pixels {
    const make = (): Pixels => new Pixels(this);
    const pixels = this.#fill
      ? allocating(() => `a ${this.width}×${this.height} texture.`, make)
      : allocatingFor(this, make);
    this.#fill?.(pixels);
    return pixels;
  }
}

/** The bytes that `Pixels` takes for an image. */
export function bytesOf({ width, height, layers, samples, format }: ImageShape): number {
  const color = format.kind === 'bytes' ? 4 : 4 * wideArrayOf(format).BYTES_PER_ELEMENT;
  return width * height * layers * samples * (isColor(format) ? color : 5);
}

function wideArrayOf({ kind, bits }: Format): typeof Float32Array | typeof Float64Array {
  return bits === 32 && kind !== 'float' ? Float64Array : Float32Array;
}

/** What a channel keeps of a value. */
function quantizer({ kind, bits }: Format): (value: number) => number {
  const [steps, half] = [2 ** bits - 1, 2 ** (bits - 1)];
  if (kind === 'float') return bits === 16 ? (value): number => fromHalf(toHalf(value)) : (value): number => value;
  if (kind === 'int') return (value) => clamp(Math.trunc(value), -half, half - 1);
  if (kind === 'uint') return (value) => clamp(Math.trunc(value), 0, steps);
  if (kind === 'snorm') return (value) => Math.round(clamp(value, -1, 1) * (half - 1)) / (half - 1);
  return (value) => Math.round(saturate(value) * steps) / steps;
}

/**
 * Sample `s` of pixel (x, y) of a layer, with y up, is at index `((layer × height + y) × width + x) × samples + s`.
 * An array that the format has no use for is empty.
 */
export class Pixels {
  /** For formats of `bytes`. */
  readonly packed: Int32Array;
  /** For the other colour formats: four numbers a sample. */
  readonly wide: Float32Array | Float64Array;
  readonly depth: Int32Array;
  readonly stencil: Uint8Array;
  private readonly quantize: (value: number) => number;
  private readonly channels: readonly number[];

  constructor(readonly spec: ImageSpec) {
    const { width, height, layers, samples, format } = spec;
    const length = width * height * layers * samples;
    const isPacked = isColor(format) && format.kind === 'bytes';
    this.packed = new Int32Array(isPacked ? length : 0);
    this.wide = new (wideArrayOf(format))(isColor(format) && !isPacked ? 4 * length : 0);
    this.depth = new Int32Array(hasDepth(format) ? length : 0).fill(DEPTH_MAX);
    this.stencil = new Uint8Array(hasStencil(format) ? length : 0);
    this.quantize = quantizer(format);
    this.channels = channelsOf(format.base);
  }

  indexOf(x: number, y: number, layer: number): number {
    const { width, height, samples } = this.spec;
    return ((layer * height + y) * width + x) * samples;
  }

  /** A sample's colour, with 0 or 1 for a channel that the format lacks. Luminance stays in red alone. */
  read(index: number, color: Float64Array): void {
    const { packed, wide, channels } = this;
    for (let channel = 0; channel < 4; channel++) {
      if (channels[channel] !== channel) color[channel] = Number(channel === 3 || channels[channel] === ONE);
      else color[channel] = packed.length > 0 ? channelOf(packed[index], channel) : wide[4 * index + channel];
    }
  }

  write(index: number, color: Float64Array): void {
    if (this.packed.length > 0) this.packed[index] = packSaturated(color);
    else for (let channel = 0; channel < 4; channel++) this.wide[4 * index + channel] = this.quantize(color[channel]);
  }
}

export function packSaturated(color: ArrayLike<number>): number {
  return packColor(saturate(color[0]), saturate(color[1]), saturate(color[2]), saturate(color[3]));
}

/** One pipeline's memory. An image's pixels go when nothing refers to the image any more. */
export class ImageStore {
  private readonly images = new WeakMap<ImageSpec, Pixels>();

  pixelsOf(spec: ImageSpec): Pixels {
    let pixels = this.images.get(spec);
    if (!pixels) this.images.set(spec, (pixels = spec.allocate()));
    return pixels;
  }
}
