/** `value` brought into `min`..`max`. NaN becomes `min`. */
export function clamp(value: number, min: number, max: number): number {
  if (value > min) return value < max ? value : max;
  return min;
}

/** `value` brought into 0..1. NaN becomes 0. */
export function saturate(value: number): number {
  if (value > 0) return value < 1 ? value : 1;
  return 0;
}
