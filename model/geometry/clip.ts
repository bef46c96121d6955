/** Clipping, GL 2.1 §2.12. */
import type { GeometryState } from '../state.js';
import { Outside, Vertex } from './vertex.js';

/** A vertex that is on a plane stays inside although the transform's rounding put it a hair beyond. */
export const ON_PLANE = 1 + 2 ** -40;

/** Signed distance to a plane; inside is positive. */
function distance(vertex: Vertex, plane: number, state: GeometryState): number {
  if (plane >= Outside.FirstUserPlane) {
    const { layout, record } = vertex;
    if (layout && layout.clipDistances >= 0) return record[layout.clipDistances + plane - Outside.FirstUserPlane];
    const p = state.clipPlanes[plane - Outside.FirstUserPlane] ?? [0, 0, 0, 0];
    return p[0] * vertex.eyeX + p[1] * vertex.eyeY + p[2] * vertex.eyeZ + p[3] * vertex.eyeW;
  }
  const across = plane < 2 ? vertex.x : vertex.y;
  const along = plane < 4 ? across : vertex.z;
  return plane & 1 ? vertex.w - along : vertex.w + along;
}

/** The `Outside` bits of a vertex. */
export function outcode(vertex: Vertex, state: GeometryState): number {
  const { x, y, z } = vertex;
  const w = vertex.w * ON_PLANE;
  let code = 0;
  if (!(Math.abs(x) <= w && Math.abs(y) <= w && Math.abs(z) <= w && w < Infinity)) {
    if (!Number.isFinite(x + y + z + w)) return Outside.NotFinite;
    code =
      (x < -w ? 1 : 0) | (x > w ? 2 : 0) | (y < -w ? 4 : 0) | (y > w ? 8 : 0) | (z < -w ? 16 : 0) | (z > w ? 32 : 0);
  }
  for (let plane = Outside.FirstUserPlane, rest = state.clipPlanesEnabled; rest !== 0; plane++, rest >>= 1) {
    if (rest & 1 && !(distance(vertex, plane, state) >= 0)) code |= 1 << plane;
  }
  return code;
}

/**
 * Makes `result` the point where the edge from `inside` to `outside` crosses a plane. It is put on the plane exactly,
 * so that a line between huge coordinates still crosses the screen.
 */
function intersect(result: Vertex, inside: Vertex, outside: Vertex, plane: number, state: GeometryState): void {
  const near = Math.max(0, distance(inside, plane, state));
  result.mix(inside, outside, near / (near - distance(outside, plane, state)));
  const edge = plane & 1 ? result.w : -result.w;
  if (plane < 2) result.x = edge;
  else if (plane < 4) result.y = edge;
  else if (plane < Outside.FirstUserPlane) result.z = edge;
  result.outside = outcode(result, state) & ~(1 << plane);
}

/** Cuts segments to the clip volume without allocating. */
export class SegmentClipper {
  /** The ends of the part that is left, after `clip` has returned true. */
  start = new Vertex();
  end = new Vertex();
  private readonly cutStart = new Vertex();
  private readonly cutEnd = new Vertex();

  clip(start: Vertex, end: Vertex, state: GeometryState): boolean {
    for (let plane = 0; plane < Outside.PlaneCount; plane++) {
      const bit = 1 << plane;
      if (start.outside & end.outside & bit) return false;
      if (start.outside & bit) {
        intersect(this.cutStart, end, start, plane, state);
        start = this.cutStart;
      } else if (end.outside & bit) {
        intersect(this.cutEnd, start, end, plane, state);
        end = this.cutEnd;
      }
    }
    this.start = start;
    this.end = end;
    return ((start.outside | end.outside) & Outside.NotFinite) === 0;
  }
}

/** A corner of a polygon, and whether the edge that starts there is drawn. */
export interface Corner {
  readonly vertex: Vertex;
  readonly boundary: boolean;
}

/** Cuts a polygon by the planes whose `Outside` bits are given; each cut becomes a boundary edge. */
export function clipPolygon(polygon: readonly Corner[], planes: number, state: GeometryState): readonly Corner[] {
  let corners = polygon;
  for (let plane = 0; plane < Outside.PlaneCount; plane++) {
    if ((planes & (1 << plane)) === 0) continue;
    corners = corners.flatMap((corner, index, all) => {
      const [here, next] = [corner.vertex, all[(index + 1) % all.length].vertex];
      const isInside = (here.outside & (1 << plane)) === 0;
      const nextIsInside = (next.outside & (1 << plane)) === 0;
      if (isInside === nextIsInside) return isInside ? [corner] : [];
      const cut = new Vertex();
      intersect(cut, isInside ? here : next, isInside ? next : here, plane, state);
      return isInside ? [corner, { vertex: cut, boundary: true }] : [{ vertex: cut, boundary: corner.boundary }];
    });
  }
  return corners;
}
