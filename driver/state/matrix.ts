/** GL's matrix formulas (GL 2.1, section 2.11.2), on sixteen numbers stored column by column. */
import type { Matrix, Vec3, Vec4 } from '../../model/state.js';

export type Elements = ArrayLike<number>;

export const IDENTITY: Matrix = Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);

/** Replaces `left` with `left` × `right`. */
export function multiply(left: Float64Array, right: Elements): void {
  for (let row = 0; row < 4; row++) {
    const a = left[row];
    const b = left[row + 4];
    const c = left[row + 8];
    const d = left[row + 12];
    for (let column = 0; column < 16; column += 4) {
      left[column + row] = a * right[column] + b * right[column + 1] + c * right[column + 2] + d * right[column + 3];
    }
  }
}

export function transposed(m: Elements): number[] {
  return Array.from({ length: 16 }, (_, index) => m[(index % 4) * 4 + (index >> 2)]);
}

export function translation(x: number, y: number, z: number): number[] {
  return [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
}

export function scaling(x: number, y: number, z: number): number[] {
  return [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1];
}

/** Quarter turns are exact, so that a turned pixel grid stays on the grid. A zero axis turns nothing. */
export function rotation(degrees: number, axisX: number, axisY: number, axisZ: number): number[] {
  const length = Math.hypot(axisX, axisY, axisZ);
  if (length === 0) return scaling(1, 1, 1);
  const x = axisX / length;
  const y = axisY / length;
  const z = axisZ / length;
  const radians = ((degrees % 360) * Math.PI) / 180;
  const quarter = degrees % 90 === 0;
  const s = quarter ? Math.round(Math.sin(radians)) : Math.sin(radians);
  const c = quarter ? Math.round(Math.cos(radians)) : Math.cos(radians);
  const t = 1 - c;
  // prettier-ignore
  return [
    x * x * t + c,     y * x * t + z * s, z * x * t - y * s, 0,
    x * y * t - z * s, y * y * t + c,     z * y * t + x * s, 0,
    x * z * t + y * s, y * z * t - x * s, z * z * t + c,     0,
    0,                 0,                 0,                 1,
  ];
}

export function orthographic(l: number, r: number, b: number, t: number, n: number, f: number): number[] {
  // prettier-ignore
  return [
    2 / (r - l),        0,                  0,                  0,
    0,                  2 / (t - b),        0,                  0,
    0,                  0,                  -2 / (f - n),       0,
    -(r + l) / (r - l), -(t + b) / (t - b), -(f + n) / (f - n), 1,
  ];
}

export function frustum(l: number, r: number, b: number, t: number, n: number, f: number): number[] {
  // prettier-ignore
  return [
    (2 * n) / (r - l), 0,                 0,                      0,
    0,                 (2 * n) / (t - b), 0,                      0,
    (r + l) / (r - l), (t + b) / (t - b), -(f + n) / (f - n),     -1,
    0,                 0,                 (-2 * f * n) / (f - n), 0,
  ];
}

export function cross(a: Elements, b: Elements): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** A zero vector stays zero. */
export function unit([x, y, z]: Vec3): Vec3 {
  const length = Math.hypot(x, y, z) || 1;
  return [x / length, y / length, z / length];
}

/** The rotation of gluLookAt: `direction` becomes −z, and `up` leans towards +y. */
export function facing(direction: Vec3, up: Vec3): number[] {
  const f = unit(direction);
  const s = unit(cross(f, up));
  const u = cross(s, f);
  return [s[0], u[0], -f[0], 0, s[1], u[1], -f[1], 0, s[2], u[2], -f[2], 0, 0, 0, 0, 1];
}

export function transform(m: Elements, x: number, y: number, z: number, w: number): Vec4 {
  const row = (index: number): number => m[index] * x + m[index + 4] * y + m[index + 8] * z + m[index + 12] * w;
  return [row(0), row(1), row(2), row(3)];
}

function determinant(a: Elements, b: Elements, c: Elements, d: Elements): number {
  const upper = (i: number, j: number): number => a[i] * b[j] - a[j] * b[i];
  const lower = (i: number, j: number): number => c[i] * d[j] - c[j] * d[i];
  const even = upper(0, 1) * lower(2, 3) + upper(0, 3) * lower(1, 2) + upper(1, 2) * lower(0, 3);
  return even + upper(2, 3) * lower(0, 1) - upper(0, 2) * lower(1, 3) - upper(1, 3) * lower(0, 2);
}

/**
 * The row vector `plane` × `m`⁻¹ (section 2.12), by Cramer's rule. GL leaves it undefined for a singular matrix; we
 * keep the plane as given.
 */
export function transformPlane(m: Elements, plane: Elements): Vec4 {
  const [a, b, c, d] = [0, 1, 2, 3].map((row) => [m[row], m[row + 4], m[row + 8], m[row + 12]]);
  const whole = determinant(a, b, c, d);
  if (whole === 0) return [plane[0], plane[1], plane[2], plane[3]];
  return [
    determinant(plane, b, c, d) / whole,
    determinant(a, plane, c, d) / whole,
    determinant(a, b, plane, d) / whole,
    determinant(a, b, c, plane) / whole,
  ];
}
