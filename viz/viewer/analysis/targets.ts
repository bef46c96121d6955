/** Which of a frame's targets each stamp and each clear went to. */
import { isTriangle } from '../../../model/raster/kind.js';
import type { FrameDetail } from '../../../traces/rtrace/index.js';

export function targetsOfRows(detail: FrameDetail, table: 'stamps' | 'clears'): Int32Array {
  const { passes } = detail;
  const targets = new Int32Array(detail[table].count);
  for (let pass = 0; pass < passes.count; pass++)
    targets.fill(passes.target[pass], passes[table][pass], passes[table][pass + 1]);
  return targets;
}

/** The target in which most stamps of points and lines were drawn, or else the one that the frame shows. */
export function usualTarget(detail: FrameDetail): number {
  const { targets, stamps, primitives } = detail;
  const counts = targets.map(({ isShown }): number => (isShown ? 0.5 : 0));
  if (targets.length > 1)
    targetsOfRows(detail, 'stamps').forEach(
      (target, stamp) => isTriangle(primitives.kind[stamps.primitive[stamp]]) || counts[target]++,
    );
  return counts.indexOf(Math.max(...counts));
}
