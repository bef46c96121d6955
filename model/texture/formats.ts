/** The formats that textures and targets are stored in (GL 3.3, section 3.8.3). */
import { GL } from '../enums/gl.js';
import { classicName, laterName } from '../enums/names.js';

export interface Format {
  /** Such as `GL.LUMINANCE_ALPHA`, `GL.RG` or `GL.DEPTH_STENCIL`. */
  readonly base: number;
  /** `bytes` is up to 8 normalized bits a channel, and all of those are kept as 8. Depth is always kept as 24 bits. */
  readonly kind: 'bytes' | 'unorm' | 'snorm' | 'float' | 'int' | 'uint';
  /** Of its first channel. */
  readonly bits: number;
  readonly isSrgb: boolean;
  /** The 4-byte words that a sample takes in memory. */
  readonly words: number;
}

export const RGBA8: Format = { base: GL.RGBA, kind: 'bytes', bits: 8, isSrgb: false, words: 1 };
export const RGB8: Format = { ...RGBA8, base: GL.RGB };
export const DEPTH24_STENCIL8: Format = { ...RGBA8, base: GL.DEPTH_STENCIL, kind: 'unorm', bits: 24 };
export const RGBA32F: Format = { ...RGBA8, kind: 'float', bits: 32, words: 4 };

export const hasDepth = ({ base }: Format): boolean => base === GL.DEPTH_COMPONENT || base === GL.DEPTH_STENCIL;
export const hasStencil = ({ base }: Format): boolean => base === GL.STENCIL_INDEX || base === GL.DEPTH_STENCIL;
export const isColor = (format: Format): boolean => !hasDepth(format) && !hasStencil(format);
export const isInteger = ({ kind }: Format): boolean => kind === 'int' || kind === 'uint';

/** Stands for 0 and 1 among the numbers of channels. */
export const [ZERO, ONE] = [4, 5];

/** By base format: the stored channel that each of red, green, blue and alpha is read from (table 3.22). */
export function channelsOf(base: number): readonly number[] {
  const some: Record<number, readonly number[]> = {
    [GL.ALPHA]: [ZERO, ZERO, ZERO, 3],
    [GL.LUMINANCE]: [0, 0, 0, ONE],
    [GL.LUMINANCE_ALPHA]: [0, 0, 0, 3],
    [GL.INTENSITY]: [0, 0, 0, 0],
    [GL.RED]: [0, ZERO, ZERO, ONE],
    [GL.RG]: [0, 1, ZERO, ONE],
    [GL.RGB]: [0, 1, 2, ONE],
  };
  return some[base] ?? [0, 1, 2, 3];
}

/** How the names of formats start, once their sizes are taken out. */
const BASES: readonly (readonly [RegExp, GL, channels: number])[] = [
  [/^DEPTH\w*_STENCIL/, GL.DEPTH_STENCIL, 1],
  [/^DEPTH_COMPONENT/, GL.DEPTH_COMPONENT, 1],
  [/^STENCIL_INDEX/, GL.STENCIL_INDEX, 1],
  [/^S?LUMINANCE_ALPHA/, GL.LUMINANCE_ALPHA, 2],
  [/^S?LUMINANCE/, GL.LUMINANCE, 1],
  [/^ALPHA/, GL.ALPHA, 1],
  [/^INTENSITY/, GL.INTENSITY, 1],
  [/^(S?RGB_?A|BGRA)/, GL.RGBA, 4],
  [/^(S?RGB|RF?_GF?_B)/, GL.RGB, 4],
  [/^RG/, GL.RG, 2],
  [/^R/, GL.RED, 1],
];
const FORMAT_NAME =
  /^(COMPRESSED_)?(S?RGBA?|BGRA|RG|RED|R|ALPHA|S?LUMINANCE|INTENSITY|DEPTH(_COMPONENT)?|STENCIL_INDEX)(\d*(F|I|UI)?(_(ALPHA|A|G|B|E|STENCIL)\d*(F|UI)?)*)(_SNORM)?$/;
const FLOAT_BASES = ['RGBA', 'RGB', 'ALPHA', 'INTENSITY', 'LUMINANCE', 'LUMINANCE_ALPHA'];

function nameOf(internalFormat: number): string {
  // ARB_texture_float has all six classic bases, in 32 bits from 0x8814 and then in 16.
  const float = internalFormat - GL.RGBA32F;
  if (float >= 0 && float < 12) return `${FLOAT_BASES[float % 6]}${float < 6 ? 32 : 16}F`;
  const byCount = ['', 'LUMINANCE', 'LUMINANCE_ALPHA', 'RGB', 'RGBA'][internalFormat];
  return byCount ?? classicName(internalFormat) ?? laterName(internalFormat) ?? '';
}

const known = new Map<number, Format>();

/** A format's name spells it out. One that only asks for compression is kept uncompressed, as GL allows. */
export function formatOf(internalFormat: number): Format | undefined {
  if (known.has(internalFormat)) return known.get(internalFormat);
  const name = nameOf(internalFormat).replace(/^COMPRESSED_/, '');
  const [, base, channels] = BASES.find(([start]) => start.test(name.replace(/\d/g, ''))) ?? [];
  if (!FORMAT_NAME.test(name) || base === undefined || name === 'DEPTH') return undefined;
  const stated = Number(/\d+/.exec(name)?.[0] ?? 8);
  const bits = stated > 32 ? 8 : stated;
  const kinds = [
    [/UI$/, 'uint'],
    [/\dI$/, 'int'],
    [/\dF|_E5/, 'float'],
    [/SNORM/, 'snorm'],
  ] as const;
  const kind = kinds.find(([mark]) => mark.test(name))?.[1] ?? (bits > 8 ? 'unorm' : 'bytes');
  const words = bits < 16 ? 1 : Math.ceil((channels! * bits) / 32);
  known.set(internalFormat, { base, kind, bits, isSrgb: /^S[RL]/.test(name), words });
  return known.get(internalFormat);
}
