/** A stored colour is one 32-bit integer with 8 bits a channel: red lowest, then green, blue and alpha. */
import { saturate } from '../clamp.js';
import { GL } from '../enums/gl.js';
import type { RasterState } from '../state.js';
import { decay } from '../decay.js';

/** Rounds to nearest. Each channel must be within 0..1. */
export function packColor(r: number, g: number, b: number, a: number): number {
  return (r * 255 + 0.5) | ((g * 255 + 0.5) << 8) | ((b * 255 + 0.5) << 16) | ((a * 255 + 0.5) << 24);
}

/** Channel 0 to 3 of a stored colour, as 0..1. */
export function channelOf(packed: number, channel: number): number {
  return ((packed >> (8 * channel)) & 255) * (1 / 255);
}

/** The bits of a stored colour that the state lets a fragment or a clear write. */
export function colorWriteMask({ colorMask, drawBuffer }: RasterState): number {
  if (drawBuffer === GL.NONE) return 0;
  return packColor(Number(colorMask[0]), Number(colorMask[1]), Number(colorMask[2]), Number(colorMask[3]));
}

/** How much of a fragment's own colour is left at a distance, GL 2.1 §3.10. */
export function fogFactor(state: RasterState, coordinate: number): number {
  const distance = Math.abs(coordinate);
  if (state.fogMode === GL.LINEAR) return saturate((state.fogEnd - distance) / (state.fogEnd - state.fogStart));
  const thickness = state.fogDensity * distance;
  return saturate(decay(state.fogMode === GL.EXP ? thickness : thickness * thickness));
}

/** A channel after fog, of which `own` is left to the fragment. */
export function fogged(channel: number, fog: number, own: number): number {
  return channel * own + fog * (1 - own);
}
