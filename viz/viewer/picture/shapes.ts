/** The ideal shape of a primitive, by the rule that rasterized it. */
import { isLine, isSprite, isTriangle, Kind } from '../../../model/raster/kind.js';
import type { FrameDetail } from '../../../traces/rtrace/index.js';
import type { Projection } from './viewport.js';
import { countBelow } from '../analysis/search.js';

type Point = readonly [x: number, y: number];

/** Diamonds smaller than this are only clutter. */
const DIAMOND_SCALE = 10;

/** Adds the disc, the square, the rectangle, the triangle or the segment with its diamonds to a path, in screen coordinates. */
export function traceShape(
  path: Path2D,
  view: Projection,
  { primitives, triangles }: FrameDetail,
  row: number,
  diamonds: boolean,
): void {
  const kind: Kind = primitives.kind[row];
  const size = primitives.size[row];
  const [x0, y0, x1, y1] = [primitives.x0[row], primitives.y0[row], primitives.x1[row], primitives.y1[row]];
  const third = countBelow(triangles.primitive, row);
  if (isTriangle(kind))
    return polygon(path, view, [
      [x0, y0],
      [x1, y1],
      [triangles.x2[third], triangles.y2[third]],
    ]);
  if (kind === Kind.AliasedLine) return traceSegment(path, view, [x0, y0], [x1, y1], size, diamonds);
  if (isLine(kind)) {
    const reach = size / 2 / Math.hypot(x1 - x0, y1 - y0);
    const [dx, dy] = [(y0 - y1) * reach, (x1 - x0) * reach];
    // prettier-ignore
    return polygon(path, view, [[x0 + dx, y0 + dy], [x1 + dx, y1 + dy], [x1 - dx, y1 - dy], [x0 - dx, y0 - dy]]);
  }
  const side = size * view.scale;
  if (kind === Kind.AliasedPoint) {
    const centre = (at: number): number => (size % 2 === 1 ? Math.floor(at) + 0.5 : Math.floor(at + 0.5));
    path.rect(view.x(centre(x0)) - side / 2, view.y(centre(y0)) - side / 2, side, side);
  } else if (isSprite(kind)) path.rect(view.x(x0) - side / 2, view.y(y0) - side / 2, side, side);
  else circle(path, view.x(x0), view.y(y0), side / 2);
  if (side >= 16) circle(path, view.x(x0), view.y(y0), 1.5);
}

/** A wide line is the thin one moved back along its minor axis, so that is where its diamonds are. */
function traceSegment(
  path: Path2D,
  view: Projection,
  start: Point,
  end: Point,
  width: number,
  diamonds: boolean,
): void {
  const xMajor = Math.abs(end[0] - start[0]) >= Math.abs(end[1] - start[1]);
  /** Between x, y and major, minor, in either direction. */
  const swap = ([first, second]: Point): Point => (xMajor ? [first, second] : [second, first]);
  const [from, to] = [start, end].map(swap).map(([major, minor]): Point => [major, minor - (width - 1) / 2]);
  polygon(path, view, [swap(from), swap(to)]);
  if (!diamonds || view.scale < DIAMOND_SCALE) return;
  const slope = (to[1] - from[1]) / (to[0] - from[0]) || 0;
  const first = Math.max(Math.floor(Math.min(from[0], to[0])), xMajor ? view.left : view.bottom);
  const last = Math.min(Math.floor(Math.max(from[0], to[0])), xMajor ? view.right : view.top);
  for (let column = first; column <= last; column++) {
    // GL moves the line by (−ε, −ε²), which decides the pixel when it passes exactly between two.
    const minor = from[1] + slope * (column + 0.5 - from[0]);
    const cell = xMajor && slope > 0 ? Math.floor(minor) : Math.ceil(minor) - 1;
    const [x, y] = swap([column + 0.5, cell + 0.5]);
    // prettier-ignore
    polygon(path, view, [[x - 0.5, y], [x, y + 0.5], [x + 0.5, y], [x, y - 0.5]]);
  }
}

function polygon(path: Path2D, view: Projection, points: readonly Point[]): void {
  points.forEach(([x, y], i) => (i === 0 ? path.moveTo(view.x(x), view.y(y)) : path.lineTo(view.x(x), view.y(y))));
  path.closePath();
}

function circle(path: Path2D, x: number, y: number, radius: number): void {
  path.moveTo(x + radius, y);
  path.arc(x, y, radius, 0, 2 * Math.PI);
}
