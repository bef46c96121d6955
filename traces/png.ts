import { encode } from 'fast-png';
import type { Image } from '../model/fragment/framebuffer.js';

/** An opaque 8-bit RGB PNG. The framebuffer's alpha is left out, as a display would. */
export function encodePng({ width, height, data }: Image): Uint8Array {
  const rgb = new Uint8Array(width * height * 3);
  for (let from = 0, to = 0; to < rgb.length; from += 4, to += 3) {
    rgb[to] = data[from];
    rgb[to + 1] = data[from + 1];
    rgb[to + 2] = data[from + 2];
  }
  return encode({ width, height, data: rgb, channels: 3, depth: 8 }, { zlib: { level: 1 } });
}
