/** Makes a process's images and targets, and holds them to the limits. */
import { grouped } from '../../model/format.js';
import { MAX_SIDE } from '../../model/surface.js';
import type { Attachment, Target } from '../../model/target.js';
import { hasDepth, hasStencil, isColor } from '../../model/texture/formats.js';
import { bytesOf, ImageSpec, type ImageShape, type Pixels } from '../../model/texture/pixels.js';
import { MAX_IMAGE_BYTES, MAX_LAYERS } from '../bounds.js';

export class Images {
  /** Goes up whenever an image is made or dropped, or a framebuffer object changes. */
  revision = 0;
  private lastId = 0;
  private bytes = 0;

  constructor(private readonly refuse: (reason: string) => Error) {}

  /** An image that counts against the limits until it is dropped. */
  make(shape: ImageShape, fill?: (pixels: Pixels) => void): ImageSpec {
    const { width, height, layers } = shape;
    const size = [width, height, ...(layers > 1 ? [layers] : [])].join('×');
    if (width > MAX_SIDE || height > MAX_SIDE || layers > MAX_LAYERS) {
      throw this.refuse(
        `asks for a ${size} image, past the limit of ${MAX_SIDE} pixels a side and ${MAX_LAYERS} layers.`,
      );
    }
    if (this.bytes + bytesOf(shape) > MAX_IMAGE_BYTES) {
      throw this.refuse(
        `asks for a ${size} image, which takes textures and targets over the limit of ${grouped(MAX_IMAGE_BYTES)} bytes.`,
      );
    }
    this.bytes += bytesOf(shape);
    this.revision++;
    return this.passing(shape, fill);
  }

  /** An image that goes when its user does. */
  passing(shape: ImageShape, fill?: (pixels: Pixels) => void): ImageSpec {
    return new ImageSpec(++this.lastId, shape, fill);
  }

  drop(image: ImageSpec | undefined): void {
    if (image) this.bytes -= bytesOf(image);
    this.revision++;
  }

  /** A target is as large as all its images are. It must have one. */
  target(
    name: string,
    parts: Pick<Target, 'colors' | 'depth' | 'stencil' | 'repeatsColor'>,
    all = [...parts.colors, parts.depth, parts.stencil],
  ): Target {
    const images = all.flatMap((attachment) => attachment?.image ?? []);
    const least = (side: 'width' | 'height'): number => Math.min(...images.map((image) => image[side]));
    const { colors, depth, stencil, repeatsColor = false } = parts;
    return {
      id: ++this.lastId,
      name,
      surface: { width: least('width'), height: least('height'), samples: images[0].samples },
      colors,
      repeatsColor,
      depth,
      stencil,
    };
  }

  /** The target that is one image alone. */
  targetOf(name: string, only: Attachment): Target {
    const { format } = only.image;
    return this.target(name, {
      colors: isColor(format) ? [only] : [],
      depth: hasDepth(format) ? only : undefined,
      stencil: hasStencil(format) ? only : undefined,
    });
  }
}
