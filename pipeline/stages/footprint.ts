/** The pixels that a primitive of a batch meets. Binning and the walk must agree on them. */
import { clamp } from '../../model/clamp.js';
import { isLine, isSprite, isTriangle, Kind } from '../../model/raster/kind.js';
import type { Spans } from '../../model/raster/spans.js';
import type { Triangle } from '../../model/raster/triangle.js';
import type { Box } from '../../model/target.js';
import type { SizedBatch } from '../batches.js';
import { setTriangle } from './shapes.js';
import { samplePositions } from '../../model/raster/samples.js';
import { segmentLength } from '../../model/raster/band.js';

const lowEdge = (at: number, isPlain: boolean, side: number): number =>
  clamp(isPlain ? Math.ceil(at - 0.5) : Math.floor(at), 0, side) | 0;
const highEdge = (at: number, isPlain: boolean, side: number): number =>
  clamp(Math.ceil(isPlain ? at - 0.5 : at), 0, side) | 0;

/** The pixels whose centres are in a sprite's square, or with multisampling all that the square meets. */
export function spriteBox(sized: SizedBatch, primitive: number, box = { left: 0, right: 0, bottom: 0, top: 0 }): Box {
  const { width, height } = sized.primitives.surface;
  const x = sized.x[2 * primitive];
  const y = sized.y[2 * primitive];
  const half = sized.size[primitive] / 2;
  const isPlain = sized.kind[primitive] === Kind.Sprite;
  box.left = lowEdge(x - half, isPlain, width);
  box.bottom = lowEdge(y - half, isPlain, height);
  box.right = half === 0 ? box.left : highEdge(x + half, isPlain, width);
  box.top = half === 0 ? box.bottom : highEdge(y + half, isPlain, height);
  return box;
}

/** Sets `spans` to a primitive's pixels. Returns false, and leaves them as they were, if it has no area. */
export function spanOut(spans: Spans, triangle: Triangle, sized: SizedBatch, primitive: number): boolean {
  const { x, y } = sized;
  const kind = sized.kind[primitive];
  const size = sized.size[primitive];
  const start = 2 * primitive;
  if (kind === Kind.AliasedLine) {
    spans.diamonds(x[start], y[start], x[start + 1], y[start + 1], size);
    spans.widen(size | 0);
  } else if (isLine(kind)) spans.rectangle(x[start], y[start], x[start + 1], y[start + 1], size);
  else if (isTriangle(kind)) {
    if (!setTriangle(triangle, sized, primitive)) return false;
    spans.triangle(triangle, samplePositions(kind === Kind.MultisamplePolygon ? sized.primitives.surface.samples : 1));
  } else if (size === 0) return false;
  else if (isSprite(kind)) {
    const { left, right, bottom, top } = spriteBox(sized, primitive);
    spans.box(left, right, bottom, top);
  } else if (kind === Kind.AliasedPoint) spans.square(x[start], y[start], size | 0);
  else spans.disc(x[start], y[start], size / 2);
  return true;
}

/** The stipple counter after a line whose pixels are in `spans`, given the counter at its start. */
export function stippleAfter(counter: number, spans: Spans, sized: SizedBatch, primitive: number): number {
  const { x, y } = sized;
  const start = 2 * primitive;
  const steps =
    sized.kind[primitive] === Kind.AliasedLine
      ? spans.columnCount
      : Math.ceil(segmentLength(x[start + 1] - x[start], y[start + 1] - y[start]));
  return (counter + steps) % (16 * sized.primitives.stateOf(primitive).lineStippleRepeat);
}

/** With binning, leaves of a primitive's spans only what is in its tile. */
export function keepToTile(spans: Spans, { bins }: SizedBatch, primitive: number): void {
  if (bins) spans.keepWithin(bins.left[primitive], bins.bottom[primitive], bins.tileSize);
}
