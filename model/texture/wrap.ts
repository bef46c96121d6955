/** The wrap modes (GL 2.1, section 3.8.7, and EXT_texture_mirror_clamp). Coordinates are in texels. */
import { clamp } from '../clamp.js';
import { GL } from '../enums/gl.js';
import { Extension } from '../enums/later.js';

const MIRRORS_ONCE = [
  GL.MIRROR_CLAMP_TO_EDGE,
  Extension.MIRROR_CLAMP_EXT,
  Extension.MIRROR_CLAMP_TO_BORDER_EXT,
] as number[];
export const WRAPS: readonly number[] = [
  GL.REPEAT,
  GL.MIRRORED_REPEAT,
  GL.CLAMP,
  GL.CLAMP_TO_EDGE,
  GL.CLAMP_TO_BORDER,
  ...MIRRORS_ONCE,
];

/** Far enough for any texture, and near enough for integer arithmetic. */
const FAR = 2 ** 30;

/** What a mode does to a coordinate before the filter picks texels. */
export function limited(mode: number, u: number, size: number): number {
  if (mode === GL.REPEAT || mode === GL.CLAMP_TO_EDGE) return clamp(u, -FAR, FAR);
  const folded = MIRRORS_ONCE.includes(mode) ? Math.abs(u) : u;
  return mode === GL.CLAMP || mode === (Extension.MIRROR_CLAMP_EXT as number)
    ? clamp(folded, 0, size)
    : clamp(folded, -FAR, FAR);
}

/** The texel that an index stands for, or −1 for the border. */
export function wrapped(mode: number, index: number, size: number, isLinear: boolean): number {
  if (index >= 0 && index < size) return index;
  if (mode === GL.REPEAT) return ((index % size) + size) % size;
  if (mode === GL.MIRRORED_REPEAT) {
    const within = ((index % (2 * size)) + 2 * size) % (2 * size);
    return within < size ? within : 2 * size - 1 - within;
  }
  if (index < 0 && MIRRORS_ONCE.includes(mode)) return 0;
  const halfway = mode === GL.CLAMP || mode === (Extension.MIRROR_CLAMP_EXT as number);
  const staysInside = mode === GL.CLAMP_TO_EDGE || mode === GL.MIRROR_CLAMP_TO_EDGE || (halfway && !isLinear);
  return staysInside ? clamp(index, 0, size - 1) : -1;
}
