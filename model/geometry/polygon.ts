/** What a polygon's plane decides: its facing (GL 2.1 §2.14.1) and its depth offset (§3.5.5). */
import { DEPTH_MAX } from '../texture/pixels.js';
import { GL } from '../enums/gl.js';
import type { GeometryState } from '../state.js';
import type { Vertex } from './vertex.js';

type Axis = 'x' | 'y' | 'z';

/**
 * Twice the polygon's signed area in the plane of two normalized device axes. A polygon that reaches behind the eye
 * has no such area; there the sum of homogeneous determinants has the sign, and the ratios, of the visible part.
 */
function area(corners: readonly Vertex[], count: number, u: Axis, v: Axis): number {
  let inFront = true;
  for (let i = 0; i < count; i++) inFront &&= corners[i].w > 0;
  const a = corners[0];
  let sum = 0;
  for (let i = 2; i < count; i++) {
    const b = corners[i - 1];
    const c = corners[i];
    // The first form is exactly 0 when two corners coincide, as they do where strips are stitched together.
    sum += inFront
      ? (b[u] / b.w - a[u] / a.w) * (c[v] / c.w - a[v] / a.w) - (c[u] / c.w - a[u] / a.w) * (b[v] / b.w - a[v] / a.w)
      : a[u] * (b[v] * c.w - c[v] * b.w) - b[u] * (a[v] * c.w - c[v] * a.w) + c[u] * (a[v] * b.w - b[v] * a.w);
  }
  return sum;
}

/** A polygon with no area faces back, as GL's "otherwise" has it. */
export function facesFront(corners: readonly Vertex[], count: number, state: GeometryState): boolean {
  const signed = area(corners, count, 'x', 'y');
  return state.frontFace === GL.CCW ? signed > 0 : signed < 0;
}

/** factor × the greater window-space depth slope + units × the depth buffer's step. */
export function depthOffset(corners: readonly Vertex[], count: number, state: GeometryState): number {
  const projected = area(corners, count, 'x', 'y');
  const alongX = area(corners, count, 'z', 'y') / projected / state.viewport[2];
  const alongY = area(corners, count, 'x', 'z') / projected / state.viewport[3];
  const slope = Math.max(Math.abs(alongX), Math.abs(alongY)) * Math.abs(state.depthRange[1] - state.depthRange[0]);
  return (Number.isFinite(slope) ? slope : 0) * state.polygonOffsetFactor + state.polygonOffsetUnits / DEPTH_MAX;
}
