/** Textures are not modelled. We follow just enough to tell whether one would have coloured a draw. */
import { GL } from '../../model/enums/gl.js';
import { Later } from '../../model/enums/later.js';
import type { ContextState } from './contextState.js';

/** The targets that can be enabled, from the one that loses to all others to the one that wins (section 3.8.16). */
export const TEXTURE_TARGETS: readonly number[] = [
  GL.TEXTURE_1D,
  GL.TEXTURE_2D,
  Later.TEXTURE_RECTANGLE,
  GL.TEXTURE_3D,
  GL.TEXTURE_CUBE_MAP,
];

/** One number for a target of the active texture unit: the unit above 16 bits of target. */
export function textureSlot(context: ContextState, target: number): number {
  return (context.local.activeTexture << 16) | (target & 0xffff);
}

function textureIn(context: ContextState, slot: number): number {
  return context.boundTextures.get(slot) || -(slot & 0xffff);
}

/** Notes whether the texture bound to a target now has an image. Proxy targets are ignored. */
export function setTextureImage(context: ContextState, target: number, present: boolean): void {
  const isCubeFace = target >= GL.TEXTURE_CUBE_MAP_POSITIVE_X && target <= GL.TEXTURE_CUBE_MAP_NEGATIVE_Z;
  if (!isCubeFace && !TEXTURE_TARGETS.includes(target)) return;
  const texture = textureIn(context, textureSlot(context, isCubeFace ? GL.TEXTURE_CUBE_MAP : target));
  if (present) context.shared.textureImages.add(texture);
  else context.shared.textureImages.delete(texture);
}

/** Whether the winning enabled target of any unit has an image. */
export function isTextured(context: ContextState): boolean {
  const enabled = context.local.enabledTextures;
  const rank = (slot: number): number => TEXTURE_TARGETS.indexOf(slot & 0xffff);
  return enabled.some(
    (slot) =>
      context.shared.textureImages.has(textureIn(context, slot)) &&
      !enabled.some((other) => other >> 16 === slot >> 16 && rank(other) > rank(slot)),
  );
}
