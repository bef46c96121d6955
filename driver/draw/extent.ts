/** How much a draw stands for, whether or not the model could draw it. */
import { GL } from '../../model/enums/gl.js';
import type { PrimitiveKind } from '../log.js';

export interface Extent {
  readonly kind: PrimitiveKind;
  readonly primitives: number;
  readonly vertices: number;
  /** The most pixels that one of the primitives can meet. It is asked for only of a draw that lacks something. */
  pixelsEach(): number;
}

/** By mode, up to the adjacency modes of GL 3.2: the kind, the vertices that the first takes, and those of each further one. */
const MODES: readonly (readonly [kind: PrimitiveKind, first: number, further: number])[] = [
  ['points', 1, 1],
  ['lines', 2, 2],
  ['lines', 2, 1],
  ['lines', 2, 1],
  ['polygons', 3, 3],
  ['polygons', 3, 1],
  ['polygons', 3, 1],
  ['polygons', 4, 4],
  ['polygons', 4, 2],
  ['polygons', 3, Infinity],
  ['lines', 4, 4],
  ['lines', 4, 1],
  ['polygons', 6, 6],
  ['polygons', 6, 2],
];

/** Patches count as triangles. */
const modeOf = (mode: number): (typeof MODES)[number] => MODES[mode] ?? MODES[GL.TRIANGLES];

export function kindOfMode(mode: number): PrimitiveKind {
  return modeOf(mode)[0];
}

export function primitivesIn(mode: number, vertices: number): number {
  const [, first, further] = modeOf(mode);
  return vertices < first ? 0 : 1 + Math.floor((vertices - first) / further) + Number(mode === GL.LINE_LOOP);
}

/** A rectangle of pixels. */
export function rectangleExtent(pixels: number): Extent {
  return { kind: 'pixelRectangles', primitives: 1, vertices: 1, pixelsEach: () => pixels };
}

/** A draw of which not even the size is known. */
export const UNKNOWN_EXTENT: Extent = { kind: 'polygons', primitives: 0, vertices: Infinity, pixelsEach: () => 0 };
