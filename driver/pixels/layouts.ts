/** How one pixel lies in the program's memory, by its format and type (GL 3.3, section 3.7.2). */
import { GL } from '../../model/enums/gl.js';
import { Extension } from '../../model/enums/later.js';
import { classicName, laterName } from '../../model/enums/names.js';
import { componentType, isComponentType } from '../componentTypes.js';

export interface PixelLayout {
  /** The size of a pixel, and of the numbers whose bytes may be swapped. */
  readonly pixelBytes: number;
  readonly elementBytes: number;
  /** The type that a script's numbers are stored as. */
  readonly elementType: number;
  readonly isDepth: boolean;
  /** For a layout of one byte a channel: the byte that each of red, green, blue and alpha is, or −1. */
  readonly bytes: readonly number[] | undefined;
  /** Sets the channels that the pixel has. Depth goes to the first, and stencil to the second. */
  read(view: DataView, at: number, color: Float64Array): void;
}

/** The channels that each of a format's components goes to. */
const LETTERS: Readonly<Record<string, readonly number[]>> = {
  R: [0],
  G: [1],
  B: [2],
  A: [3],
  L: [0, 1, 2],
  D: [0],
  S: [1],
};
const SPELLINGS: Readonly<Record<string, string>> = {
  RED: 'R',
  GREEN: 'G',
  BLUE: 'B',
  ALPHA: 'A',
  LUMINANCE: 'L',
  LUMINANCE_ALPHA: 'LA',
  DEPTH_COMPONENT: 'D',
  DEPTH_STENCIL: 'DS',
};

const nameOf = (value: number): string => classicName(value) ?? laterName(value) ?? '';

function packedLayout(
  components: readonly (readonly number[])[],
  type: string,
  isWhole: boolean,
  isDepth: boolean,
): PixelLayout | undefined {
  const [, word, widths, reversed] = /^UNSIGNED_(BYTE|SHORT|INT)((?:_\d+)+)(_REV)?$/.exec(type) ?? [];
  const bits = widths?.slice(1).split('_').map(Number) ?? [];
  if (bits.length !== components.length || widths === '_5_9_9_9') return undefined;
  const elementType = { BYTE: GL.UNSIGNED_BYTE, SHORT: GL.UNSIGNED_SHORT }[word] ?? GL.UNSIGNED_INT;
  const { sizeBytes, read } = componentType(elementType);
  // The name goes from the highest bits down, and so do the components unless it is reversed.
  let shift = 8 * sizeBytes;
  const fields = bits.map((width) => ({ shift: (shift -= width), mask: 2 ** width - 1 }));
  if (reversed) fields.reverse();
  const isBytes = widths === '_8_8_8_8' && !isWhole;
  return {
    pixelBytes: sizeBytes,
    elementBytes: sizeBytes,
    elementType,
    isDepth,
    bytes: isBytes
      ? [0, 1, 2, 3].map((channel) => fields[components.findIndex((channels) => channels.includes(channel))].shift / 8)
      : undefined,
    read(view, at, color) {
      const value = read(view, at);
      fields.forEach(
        ({ shift, mask }, index) =>
          (color[components[index][0]] = ((value >>> shift) & mask) / (isWhole || (isDepth && index === 1) ? 1 : mask)),
      );
    },
  };
}

/** Nothing for a pair that GL does not have, or that is not modelled. */
export function layoutOfPixel(format: number, given: number): PixelLayout | undefined {
  const name = format === (Extension.ABGR_EXT as number) ? 'ABGR' : nameOf(format);
  const isWhole = name.endsWith('_INTEGER');
  const stem = name.replace(/_INTEGER$/, '');
  const letters = SPELLINGS[stem] ?? (/^(RG|RGBA?|BGRA?|ABGR)$/.test(stem) ? stem : '');
  const components = [...letters].map((letter) => LETTERS[letter]);
  const isDepth = letters.startsWith('D');
  const type = given === (Extension.HALF_FLOAT_OES as number) ? GL.HALF_FLOAT : given;
  if (components.length === 0) return undefined;
  if (!isComponentType(type)) return packedLayout(components, nameOf(type), isWhole, isDepth);
  const { sizeBytes, read, toUnit } = componentType(type);
  const isBytes = type === GL.UNSIGNED_BYTE && !isWhole && !isDepth;
  return {
    pixelBytes: components.length * sizeBytes,
    elementBytes: sizeBytes,
    elementType: type,
    isDepth,
    bytes: isBytes
      ? [0, 1, 2, 3].map((channel) => components.findIndex((channels) => channels.includes(channel)))
      : undefined,
    read(view, at, color) {
      for (let index = 0; index < components.length; index++) {
        const value = read(view, at + index * sizeBytes);
        for (const channel of components[index]) color[channel] = isWhole ? value : toUnit(value);
      }
    },
  };
}
