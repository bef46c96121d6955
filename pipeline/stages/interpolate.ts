/** Depth, colour and fog for the fragments that fragmentGen has placed. GL 2.1 §3.3, §3.4.1 and §3.5.1. */
import { saturate } from '../../model/clamp.js';
import { isLine, isTriangle, Kind } from '../../model/raster/kind.js';
import { Spans } from '../../model/raster/spans.js';
import type { FragmentValues, SizedBatch, StampBatch } from '../batches.js';
import { Weights } from './weights.js';
import { batchLoop, perBatch } from '../perBatch.js';

/** Sets the values of a primitive's fragments, from number `from` up to but not including `to`. */
type Interpolator = (primitive: number, from: number, to: number) => void;

/** Sets the values of all of a batch's fragments. */
export const interpolate = batchLoop((stamps: StampBatch) => {
  const interpolatorsOf = perBatch((values: FragmentValues) => ({
    point: pointFiller(stamps, values),
    line: lineInterpolator(stamps, values),
    triangle: triangleInterpolator(stamps, values),
  }));
  return (values: FragmentValues): void => {
    const { point, line, triangle } = interpolatorsOf(values);
    const { count, first, sized } = stamps;
    for (let stamp = 0, end: number; stamp < count; stamp = end) {
      end = stamps.endOfPrimitive(stamp);
      const primitive = stamps.primitive[stamp];
      if (first[stamp] === first[end]) continue;
      if (isLine(sized.kind[primitive])) line(primitive, first[stamp], first[end]);
      else if (isTriangle(sized.kind[primitive])) triangle(primitive, first[stamp], first[end]);
      else point(primitive, first[stamp], first[end]);
    }
  };
});

export function isWideAliasedLine({ kind, size }: SizedBatch, primitive: number): boolean {
  return kind[primitive] === Kind.AliasedLine && size[primitive] > 1;
}

/** Every fragment of a point carries the vertex's data. */
function pointFiller({ sized }: StampBatch, values: FragmentValues): Interpolator {
  return (primitive, from, to) => {
    const { primitives } = sized;
    const end = 2 * primitive;
    const z = primitives.z[end];
    const r = saturate(primitives.r[end]);
    const g = saturate(primitives.g[end]);
    const b = saturate(primitives.b[end]);
    const a = primitives.a[end] * sized.fade[primitive];
    const fog = primitives.fog[end];
    const { z: depth, r: red, g: green, b: blue, a: alpha, fog: distance } = values;
    for (let i = from; i < to; i++) {
      depth[i] = z;
      red[i] = r;
      green[i] = g;
      blue[i] = b;
      alpha[i] = a;
      distance[i] = fog;
    }
  };
}

/**
 * t is the pixel centre's projection on the segment, clamped to 0..1. Depth is linear in t; the rest is corrected for
 * perspective. A wide aliased line is its width-1 line repeated across, so each of its columns has one t.
 */
function lineInterpolator({ sized, fragments: { x, y } }: StampBatch, values: FragmentValues): Interpolator {
  const spans = new Spans(sized.primitives.surface);
  return (primitive, from, to) => {
    const { primitives } = sized;
    const start = 2 * primitive;
    const end = start + 1;
    const dx = sized.x[end] - sized.x[start];
    const dy = sized.y[end] - sized.y[start];
    const perSquaredLength = 1 / (dx * dx + dy * dy);
    const originX = sized.x[start] - 0.5;
    const originY = sized.y[start] - 0.5;
    const toMiddle = isWideAliasedLine(sized, primitive) ? (sized.size[primitive] - 1) / 2 : 0;
    if (toMiddle > 0) {
      spans.surface = primitives.surface;
      spans.diamonds(sized.x[start], sized.y[start], sized.x[end], sized.y[end], sized.size[primitive]);
    }

    const z = primitives.z[start];
    const r = primitives.r[start];
    const g = primitives.g[start];
    const b = primitives.b[start];
    const a = primitives.a[start];
    const fog = primitives.fog[start];
    const dz = primitives.z[end] - z;
    const dr = primitives.r[end] - r;
    const dg = primitives.g[end] - g;
    const db = primitives.b[end] - b;
    const da = primitives.a[end] - a;
    const dFog = primitives.fog[end] - fog;
    const startW = primitives.w[start];
    const endW = primitives.w[end];
    const varies =
      dr !== 0 || dg !== 0 || db !== 0 || da !== 0 || r > 1 || g > 1 || b > 1 || primitives.stateOf(primitive).fog;

    const { z: depth, r: red, g: green, b: blue, a: alpha, fog: distance } = values;
    for (let i = from; i < to; i++) {
      let alongX = x[i] - originX;
      let alongY = y[i] - originY;
      if (toMiddle > 0) {
        if (spans.xMajor) alongY = spans.base[x[i]] + toMiddle - originY;
        else alongX = spans.base[y[i]] + toMiddle - originX;
      }
      const t = saturate((alongX * dx + alongY * dy) * perSquaredLength);
      depth[i] = z + t * dz;
      if (varies) {
        const corrected = (t * startW) / (t * startW + (1 - t) * endW);
        red[i] = saturate(r + corrected * dr);
        green[i] = saturate(g + corrected * dg);
        blue[i] = saturate(b + corrected * db);
        alpha[i] = a + corrected * da;
        distance[i] = fog + corrected * dFog;
      } else {
        red[i] = r;
        green[i] = g;
        blue[i] = b;
        alpha[i] = a;
      }
    }
  };
}

/** At the pixel's centre, even where a multisample triangle does not cover that. */
function triangleInterpolator({ sized, fragments: { x, y } }: StampBatch, values: FragmentValues): Interpolator {
  const weights = new Weights();
  return (primitive, from, to) => {
    const { primitives } = sized;
    const [start, end] = [2 * primitive, 2 * primitive + 1];
    const { third } = primitives;
    const { program, raster } = primitives.draws[primitives.draw[primitive]];
    const isColored = !program?.kernels.fragment;
    const [r, g, b, a, fog] = [
      primitives.r[start],
      primitives.g[start],
      primitives.b[start],
      primitives.a[start],
      primitives.fog[start],
    ];
    const [rb, gb, bb, ab, fogB] = [
      primitives.r[end] - r,
      primitives.g[end] - g,
      primitives.b[end] - b,
      primitives.a[end] - a,
      primitives.fog[end] - fog,
    ];
    const [rc, gc, bc, ac, fogC] = [
      third.r[primitive] - r,
      third.g[primitive] - g,
      third.b[primitive] - b,
      third.a[primitive] - a,
      third.fog[primitive] - fog,
    ];
    weights.set(sized, primitive);
    for (let i = from; i < to; i++) {
      weights.at(x[i], y[i]);
      values.z[i] = saturate(weights.depth);
      if (raster.fog) values.fog[i] = fog + weights.b * fogB + weights.c * fogC;
      if (!isColored) continue;
      values.r[i] = saturate(r + weights.b * rb + weights.c * rc);
      values.g[i] = saturate(g + weights.b * gb + weights.c * gc);
      values.b[i] = saturate(b + weights.b * bb + weights.c * bc);
      values.a[i] = saturate(a + weights.b * ab + weights.c * ac);
    }
  };
}
