/**
 * Most fragment shaders give every fragment of a point the same colour. Such a shader runs once a point, and the colour
 * becomes the point's own, so that it is written as if it had no shader.
 */
import { saturate } from '../../model/clamp.js';
import type { BoundProgram } from '../../model/program.js';
import { isLine, isTriangle } from '../../model/raster/kind.js';
import { Given, Shaded } from '../../model/shader/kernels.js';
import { PrimitiveFlag, type ResolvedBatch } from '../batches.js';

/** Whether that holds for the program, and nothing will ask for its results fragment by fragment. */
export function shadesPointsWhole({ stamps, framebuffer, history }: ResolvedBatch, program: BoundProgram): boolean {
  const { readsPlace, readsTexCoords, writesDepth, colors } = program.kernels.fragment!;
  if (readsPlace || (readsTexCoords && program.replacesCoords !== 0) || writesDepth || colors === 0) return false;
  return stamps.fragments.isDeferred && framebuffer.isPlain && history === undefined;
}

/** Fills in `given` by primitive. Returns false if any is not a point, or is faded. */
export function givePoints(
  { sized, primitives }: ResolvedBatch,
  given: Float64Array,
  from: number,
  to: number,
): boolean {
  const { kind, fade } = sized;
  const { varyingsAt, z, w, flags, number } = primitives;
  for (let i = from, at = from * Given.Stride; i < to; i++, at += Given.Stride) {
    if (isLine(kind[i]) || isTriangle(kind[i]) || fade[i] !== 1) return false;
    given[at + Given.First] = given[at + Given.Second] = given[at + Given.Third] = varyingsAt[i];
    given[at + Given.Weights] = given[at + Given.Weights + 1] = 0;
    given[at + Given.LinearWeights] = given[at + Given.LinearWeights + 1] = given[at + Given.Replaces] = 0;
    given[at + Given.FragCoord + 2] = z[2 * i];
    given[at + Given.FragCoord + 3] = 1 / w[2 * i];
    given[at + Given.FrontFacing] = flags[i] & PrimitiveFlag.BackFacing ? 0 : 1;
    given[at + Given.PrimitiveId] = number[i];
  }
  return true;
}

/** Gives the points the colours in `shaded`. Returns false if any was discarded. */
export function takePoints(
  { primitives }: ResolvedBatch,
  shaded: Float64Array,
  stride: number,
  from: number,
  to: number,
): boolean {
  const { r, g, b, a } = primitives;
  for (let i = from, at = from * stride; i < to; i++, at += stride) {
    if (shaded[at + Shaded.Discarded] !== 0) return false;
    r[2 * i] = saturate(shaded[at + Shaded.Colors]);
    g[2 * i] = saturate(shaded[at + Shaded.Colors + 1]);
    b[2 * i] = saturate(shaded[at + Shaded.Colors + 2]);
    a[2 * i] = saturate(shaded[at + Shaded.Colors + 3]);
  }
  return true;
}
