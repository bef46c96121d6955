/** Finds the stamps that a depth test ahead of coverage would reject. That changes their cost, and no pixel. */
import type { Architecture } from '../../model/arch/architecture.js';
import type { Draw } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import type { ResolvedBatch } from '../batches.js';
import { Access, Hidden } from '../beats.js';
import { compare } from '../../model/fragment/compare.js';
import { packDepth } from '../../model/texture/pixels.js';

/** Whether nothing between coverage and the depth test can change that test's outcome or its effects. */
export function allowsEarlyDepth({ raster, program }: Draw): boolean {
  const kernel = program?.kernels.fragment;
  const writes = raster.depthMask || raster.colorMask.includes(true);
  return (
    raster.depthTest && writes && !raster.alphaTest && !raster.stencilTest && !kernel?.discards && !kernel?.writesDepth
  );
}

/** Whether a stamp's nearest fragment fails against every sample of the tiles that the stamp meets. */
function isBehindTiles(
  { stamps, covered, framebuffer }: ResolvedBatch,
  stamp: number,
  test: number,
  side: number,
): boolean {
  const passesLower = test === GL.LESS || test === GL.LEQUAL;
  if (!passesLower && test !== GL.GREATER && test !== GL.GEQUAL) return false;
  const { x, y } = stamps.fragments;
  const { z } = stamps.fragments.values();
  let [left, right, bottom, top, nearest] = [Infinity, 0, Infinity, 0, passesLower ? 1 : 0];
  for (let i = stamps.first[stamp]; i < stamps.first[stamp + 1]; i++) {
    if (covered.coverage[i] === 0) continue;
    left = Math.min(left, x[i] - (x[i] % side));
    right = Math.max(right, x[i] - (x[i] % side) + side);
    bottom = Math.min(bottom, y[i] - (y[i] % side));
    top = Math.max(top, y[i] - (y[i] % side) + side);
    nearest = passesLower ? Math.min(nearest, z[i]) : Math.max(nearest, z[i]);
  }
  const { surface, depth, depthPlane } = framebuffer;
  const { pixels, layer } = depthPlane!;
  const incoming = packDepth(nearest);
  for (let row = bottom; row < Math.min(top, surface.height); row++) {
    const end = pixels.indexOf(Math.min(right, surface.width), row, layer);
    for (let at = pixels.indexOf(left, row, layer); at < end; at++)
      if (compare(test, incoming, depth[at])) return false;
  }
  return true;
}

/** Call this once the stamps have been written. With hierarchical depth, no later stamp may have been. */
export function markHidden(
  batch: ResolvedBatch,
  { raster }: Draw,
  from: number,
  to: number,
  { early, tileSize }: Architecture['depth'],
): void {
  const { stamps, covered, beats, access } = batch;
  for (let stamp = from; stamp < to; stamp++) {
    if ((beats.access[stamp] & (Access.ReadDepth | Access.Writes)) !== Access.ReadDepth) continue;
    const isCulled = early === 'hierarchical' && isBehindTiles(batch, stamp, raster.depthFunc, tileSize);
    const kept = isCulled ? 0 : Access.ReadDepth;
    covered.beats.hidden[stamp] = isCulled ? Hidden.Hierarchical : Hidden.Early;
    covered.beats.hasHidden = true;
    covered.beats.occupancy[stamp] = 1;
    beats.access[stamp] = kept;
    for (let i = stamps.first[stamp]; i < stamps.first[stamp + 1]; i++) access[i] &= kept;
    beats.textureLookups[stamp] = beats.shadedFragments[stamp] = beats.quads[stamp] = beats.operations[stamp] = 0;
  }
}
