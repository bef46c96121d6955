/** Where drawing goes: a window's buffers, or the images of a framebuffer object. */
import type { Surface } from './surface.js';
import { DEPTH24_STENCIL8, RGBA8 } from './texture/formats.js';
import { ImageSpec } from './texture/pixels.js';

/** Pixels from (left, bottom) up to but not including (right, top). */
export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export interface Attachment {
  readonly image: ImageSpec;
  readonly layer: number;
}

export interface Target {
  /** The same for as long as the images are. */
  readonly id: number;
  /** Such as `window`, `window 2` or `framebuffer 3`. */
  readonly name: string;
  /** What all its images have in common. */
  readonly surface: Surface;
  /** By draw buffer. One that is `GL_NONE` has none. */
  readonly colors: readonly (Attachment | undefined)[];
  /** Whether every draw buffer gets a shader's first colour, as with `GL_FRONT_AND_BACK`. */
  readonly repeatsColor?: boolean;
  readonly depth: Attachment | undefined;
  readonly stencil: Attachment | undefined;
}

let latest: Target | undefined;

/** The target of a command that names none: a window with 8-bit colour, depth and stencil. */
export function plainTarget(surface: Surface): Target {
  const { width, height, samples } = surface;
  if (latest?.surface.width === width && latest.surface.height === height && latest.surface.samples === samples)
    return latest;
  const [color, depth] = [RGBA8, DEPTH24_STENCIL8].map((format, i) => ({
    image: new ImageSpec(-1 - i, { ...surface, layers: 1, format }),
    layer: 0,
  }));
  return (latest = { id: -1, name: 'window', surface, colors: [color], depth, stencil: depth });
}

/** Whether two targets are the same memory. Two plain windows of one size are. */
export function isSameTarget(a: Target, b: Target): boolean {
  return (
    a === b ||
    (a.id === b.id &&
      a.surface.width === b.surface.width &&
      a.surface.height === b.surface.height &&
      a.surface.samples === b.surface.samples)
  );
}

/** The 4-byte words of colour that a sample has, over all draw buffers. */
export function colorWords({ colors }: Target): number {
  return colors.reduce((sum, color) => sum + (color?.image.format.words ?? 0), 0);
}
