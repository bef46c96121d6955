/** From the program's memory or a pixel buffer into images (GL 2.1, section 3.6.4). */
import { saturate } from '../../model/clamp.js';
import { GL } from '../../model/enums/gl.js';
import { packDepth, type Pixels } from '../../model/texture/pixels.js';
import { MissingData } from '../call.js';
import { encode, viewOf } from '../componentTypes.js';
import { Lack } from '../draw/lacks.js';
import { isNumbers, type Pointer } from '../signature.js';
import type { ContextState } from '../state/contextState.js';
import { layoutOfPixel, type PixelLayout } from './layouts.js';
import { changesPixels, type PixelTransfer } from './state.js';

export interface Extent {
  readonly width: number;
  readonly height: number;
  readonly layers: number;
}

/** An image as a call gives it. A texture's border is left out, so the part that counts starts at `border`. */
export interface GivenImage extends Extent {
  readonly dimensions: number;
  readonly border?: number;
  readonly format: number;
  readonly type: number;
  readonly data: Pointer;
}

/** Writes an image into another, with its first pixel at (x, y) of a layer. */
export type Paste = (pixels: Pixels, x: number, y: number, layer: number) => void;

/** The first `length` bytes that a call points at. A buffer's are copied, since it can change. Null for no pointer. */
function bytesOf(context: ContextState, data: Pointer, type: number, length: number): Uint8Array | Lack | null {
  const buffer = context.otherBuffers.get(GL.PIXEL_UNPACK_BUFFER);
  const isOffset = data === null || typeof data === 'number';
  if (isOffset && !buffer) return data ? Lack.ImagesWithoutData : null;
  const given = isNumbers(data) ? encode(data, type) : data;
  const all = isOffset ? buffer!.contents(type) : (given as Uint8Array | MissingData);
  const start = isOffset ? (data ?? 0) : 0;
  if (all instanceof MissingData || (isOffset && buffer!.isSpoilt) || !(start >= 0 && start + length <= all.length))
    return Lack.ImagesWithoutData;
  return isOffset ? all.slice(start, start + length) : all;
}

const roundedUp = (bytes: number, alignment: number): number => Math.ceil(bytes / alignment) * alignment;

function swapped(bytes: Uint8Array, elementBytes: number): Uint8Array {
  return bytes.map((_, index) => bytes[index ^ (elementBytes - 1)]);
}

function pasteBytes(
  bytes: Uint8Array,
  at: number,
  { pixelBytes, bytes: places }: PixelLayout,
  packed: Int32Array,
  from: number,
  to: number,
): void {
  const [r, g, b, a] = places!;
  for (let index = from; index < to; index++, at += pixelBytes) {
    packed[index] =
      (r < 0 ? 0 : bytes[at + r]) |
      (g < 0 ? 0 : bytes[at + g] << 8) |
      (b < 0 ? 0 : bytes[at + b] << 16) |
      ((a < 0 ? 255 : bytes[at + a]) << 24);
  }
}

const color = new Float64Array(4);

function pasteAny(
  view: DataView,
  at: number,
  layout: PixelLayout,
  { scales, biases }: PixelTransfer,
  pixels: Pixels,
  from: number,
  to: number,
): void {
  for (let index = from; index < to; index++, at += layout.pixelBytes) {
    color.fill(0)[3] = 1;
    layout.read(view, at, color);
    if (layout.isDepth) color[0] = color[0] * scales[4] + biases[4];
    else
      for (let channel = 0; channel < 4; channel++) color[channel] = color[channel] * scales[channel] + biases[channel];
    if (pixels.depth.length === 0) pixels.write(index, color);
    else pixels.depth[index] = packDepth(saturate(color[0]));
    if (pixels.stencil.length > 0) pixels.stencil[index] = color[1];
  }
}

/** Takes hold of an image, under the pixel state as it is now. Null if the call gives none. */
export function unpack(context: ContextState, image: GivenImage): Paste | Lack | null {
  const { width, height, layers, dimensions, border = 0, data } = image;
  const { pixelStore: store, local } = context;
  const { transfer } = local;
  const layout = layoutOfPixel(image.format, image.type);
  if (!layout) return !data && !context.otherBuffers.get(GL.PIXEL_UNPACK_BUFFER) ? null : Lack.ImageFormats;
  const [left, below, before] = [1, 2, 3].map((axis) => (axis <= dimensions ? border : 0));
  const rowBytes = roundedUp((store.rowLength || width + 2 * left) * layout.pixelBytes, store.alignment);
  const layerBytes = rowBytes * (store.imageHeight || height + 2 * below);
  const start =
    (store.skipPixels + left) * layout.pixelBytes +
    (store.skipRows + below) * rowBytes +
    (dimensions > 2 ? store.skipImages + before : 0) * layerBytes;
  const given = bytesOf(
    context,
    data,
    layout.elementType,
    start + (layers - 1) * layerBytes + (height - 1) * rowBytes + width * layout.pixelBytes,
  );
  if (!(given instanceof Uint8Array)) return given;
  if (transfer.mapsColor && !layout.isDepth) return Lack.PixelMaps;
  const bytes = store.swapBytes ? swapped(given, layout.elementBytes) : given;
  const isAsIs = layout.bytes !== undefined && !changesPixels(transfer);
  return (pixels, x, y, layer) => {
    const view = viewOf(bytes);
    for (let row = 0; row < height * layers; row++) {
      const [j, k] = [row % height, Math.floor(row / height)];
      const [at, from] = [start + k * layerBytes + j * rowBytes, pixels.indexOf(x, y + j, layer + k)];
      if (isAsIs && pixels.packed.length > 0) pasteBytes(bytes, at, layout, pixels.packed, from, from + width);
      else pasteAny(view, at, layout, transfer, pixels, from, from + width);
    }
  };
}

/** The same for one bit a pixel. It gives a test of each pixel. */
export function unpackBits(
  context: ContextState,
  width: number,
  height: number,
  data: Pointer,
): ((x: number, y: number) => boolean) | Lack | null {
  const { rowLength, alignment, skipPixels, skipRows, lsbFirst } = context.pixelStore;
  const rowBytes = roundedUp(Math.ceil((rowLength || width) / 8), alignment);
  const bytes = bytesOf(
    context,
    data,
    GL.UNSIGNED_BYTE,
    (skipRows + height - 1) * rowBytes + Math.ceil((skipPixels + width) / 8),
  );
  if (!(bytes instanceof Uint8Array)) return bytes;
  return (x, y) => {
    const bit = skipPixels + x;
    return ((bytes[(skipRows + y) * rowBytes + (bit >> 3)] >> (lsbFirst ? bit & 7 : 7 - (bit & 7))) & 1) === 1;
  };
}
