/** `value` brought into `min`..`max`. NaN becomes `min`. */
export function clamp(value: number, min: number, max: number): number {
  return value > min ? (value < max ? value : max) : min;
}

/** `value` brought into 0..1. NaN becomes 0. */
export function saturate(value: number): number {
  return value > 0 ? (value < 1 ? value : 1) : 0;
}
