import { allocating, InputError } from './errors.js';

/** The shape of the framebuffer. */
export interface Surface {
  readonly width: number;
  readonly height: number;
  /** Samples per pixel; 1 means no multisampling. */
  readonly samples: number;
}

export const DEFAULT_SURFACE: Surface = { width: 640, height: 480, samples: 1 };
export const SAMPLE_COUNTS: readonly number[] = [1, 2, 4, 8, 16];

/** The longest side of a framebuffer or a viewport, in pixels. */
export const MAX_SIDE = 16384;

/** The most samples in a framebuffer: enough for 3840×2160 at 16 samples. */
const MAX_SURFACE_SAMPLES = 2 ** 27;

/** Refuses a framebuffer past the limits. `origin` says who asked for it. */
export function checkSurface({ width, height, samples }: Surface, origin: string): void {
  if (!SAMPLE_COUNTS.includes(samples)) {
    throw new InputError(`${origin}: ${samples} samples per pixel are not supported; use ${SAMPLE_COUNTS.join(', ')}.`);
  }
  if (![width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= MAX_SIDE)) {
    throw new InputError(
      `${origin}: a ${width}×${height} framebuffer is outside the limit of 1 to ${MAX_SIDE} pixels a side.`,
    );
  }
  if (width * height * samples > MAX_SURFACE_SAMPLES) {
    throw new InputError(
      `${origin}: a ${width}×${height} framebuffer with ${samples} per pixel is over the limit of ${MAX_SURFACE_SAMPLES} samples.`,
    );
  }
}

/** Makes something whose size follows from that of the framebuffer. */
export function allocatingFor<T>({ width, height, samples }: Surface, make: () => T): T {
  const [each, fewer] = samples > 1 ? [` with ${samples} samples a pixel`, ' or fewer --samples'] : ['', ''];
  return allocating(() => `a ${width}×${height} framebuffer${each}. Choose a smaller --size${fewer}.`, make);
}

/** The sides in a text such as `640x480`. */
export function sizeIn(text: string): Pick<Surface, 'width' | 'height'> | undefined {
  const match = /^(\d+)\s*[x×]\s*(\d+)$/i.exec(text);
  return match ? { width: Number(match[1]), height: Number(match[2]) } : undefined;
}
