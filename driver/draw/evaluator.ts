/** Evaluators: vertices from Bézier curves and surfaces (GL 2.1, section 5.1). */
import { Attribute, ExtraSlot } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import type { EvaluatorMap, MapAxis } from '../state/evaluatorMap.js';
import type { GlContext } from '../state/glContext.js';
import { cross, unit } from '../state/matrix.js';

export const CONSTANT_AXIS: MapAxis = { from: 0, to: 1, order: 1 };

/** The kinds of map, counted from `MAP1_COLOR_4` or `MAP2_COLOR_4`. */
enum Kind {
  Color = 0,
  Normal = 2,
  TexCoord1 = 3,
  Vertex3 = 7,
  Vertex4 = 8,
}

/** By kind: the constant that a map starts as, which also tells its number of components. */
export const INITIAL_POINTS: readonly (readonly number[])[] = [
  [1, 1, 1, 1],
  [1],
  [0, 0, 1],
  [0],
  [0, 0],
  [0, 0, 0],
  [0, 0, 0, 1],
  [0, 0, 0],
  [0, 0, 0, 1],
];

/** The Bernstein polynomials of an order, at t. */
function bernstein(order: number, t: number): number[] {
  const weights = order > 0 ? [1] : [];
  for (let degree = 1; degree < order; degree++) {
    weights.push(0);
    for (let i = degree; i >= 0; i--) weights[i] = (1 - t) * weights[i] + (i > 0 ? t * weights[i - 1] : 0);
  }
  return weights;
}

function weightsAt({ from, to, order }: MapAxis, coordinate: number): number[] {
  return bernstein(order, (coordinate - from) / (to - from));
}

/** The derivatives of `weightsAt` with respect to the coordinate. */
function slopesAt({ from, to, order }: MapAxis, coordinate: number): number[] {
  const lower = [0, ...bernstein(order - 1, (coordinate - from) / (to - from)), 0];
  return Array.from({ length: order }, (_, i) => ((order - 1) * (lower[i] - lower[i + 1])) / (to - from));
}

function blend({ points }: EvaluatorMap, uWeights: readonly number[], vWeights: readonly number[]): number[] {
  const sum = points[0].map(() => 0);
  for (let i = 0; i < uWeights.length; i++) {
    for (let j = 0; j < vWeights.length; j++) {
      const point = points[i * vWeights.length + j];
      for (let k = 0; k < sum.length; k++) sum[k] += uWeights[i] * vWeights[j] * point[k];
    }
  }
  return sum;
}

function valueAt(map: EvaluatorMap, u: number, v: number): number[] {
  return blend(map, weightsAt(map.u, u), weightsAt(map.v, v));
}

/** The unit normal of a surface at the point `p`. With a fourth component the surface is (x, y, z) / w. */
function normalAt(map: EvaluatorMap, u: number, v: number, p: readonly number[]): readonly number[] {
  const tangent = (d: number[]): number[] => (p.length === 4 ? [0, 1, 2].map((k) => d[k] * p[3] - d[3] * p[k]) : d);
  const alongU = tangent(blend(map, slopesAt(map.u, u), weightsAt(map.v, v)));
  const alongV = tangent(blend(map, weightsAt(map.u, u), slopesAt(map.v, v)));
  return unit(cross(alongU, alongV));
}

function enabledMap(context: GlContext, dimensions: number, kind: Kind): EvaluatorMap | undefined {
  const target = (dimensions === 1 ? GL.MAP1_COLOR_4 : GL.MAP2_COLOR_4) + kind;
  if (!context.local.switches.includes(target)) return undefined;
  return context.maps.get(target) ?? { u: CONSTANT_AXIS, v: CONSTANT_AXIS, points: [INITIAL_POINTS[kind]] };
}

/** The enabled map of positions, without which an evaluator makes no vertex. */
export function positionMap(context: GlContext, dimensions: number): EvaluatorMap | undefined {
  return enabledMap(context, dimensions, Kind.Vertex4) ?? enabledMap(context, dimensions, Kind.Vertex3);
}

const attributes = new Float64Array(Attribute.Stride);

/** glEvalCoord. The attributes that it works out do not become the current ones. */
export function evaluate(context: GlContext, dimensions: number, u: number, v: number): void {
  const { draw } = context;
  const positions = positionMap(context, dimensions);
  if (!positions || !draw.open) return;
  if (!draw.drawn) return draw.skip(1);

  const position = valueAt(positions, u, v);
  const colors = enabledMap(context, dimensions, Kind.Color);
  const normals = enabledMap(context, dimensions, Kind.Normal);
  attributes.set(context.current.values);
  if (colors) attributes.set(valueAt(colors, u, v), Attribute.Color);
  if (dimensions === 2 && context.local.switches.includes(GL.AUTO_NORMAL)) {
    attributes.set(normalAt(positions, u, v, position), Attribute.Normal);
  } else if (normals) {
    attributes.set(valueAt(normals, u, v), Attribute.Normal);
  }
  const texCoords = [3, 2, 1, 0].map((more) => enabledMap(context, dimensions, Kind.TexCoord1 + more)).find(Boolean);
  const before = texCoords && context.extras.read(ExtraSlot.TexCoord);
  const setTexCoord = ([s, t = 0, r = 0, q = 1]: number[]): void => draw.setExtra(ExtraSlot.TexCoord, s, t, r, q);
  if (texCoords) setTexCoord(valueAt(texCoords, u, v));
  draw.vertex(position[0], position[1], position[2], position[3] ?? 1, attributes);
  if (before) setTexCoord(before);
}
