/** A list of pixels. */
export interface Pixels {
  readonly x: Uint16Array;
  readonly y: Uint16Array;
}

/** Where a shape only touches a pixel, rounding can leave an area as small as 10⁻¹¹. That is no fragment. */
export function denoised(area: number): number {
  return area > 1e-11 ? area : 0;
}

/** The region of a smooth or multisample primitive. A pixel is named by its bottom-left corner. */
export interface Shape {
  /** Sets `result[i]` to the area that the shape shares with pixel `i`, for `from` up to but not including `to`. */
  areas(pixels: Pixels, from: number, to: number, result: Float32Array): void;
  /** A cheap stand-in for the area: 1 half a pixel inside the edge, falling evenly to 0 half a pixel outside. */
  ramp(x: number, y: number): number;
  /** Whether a sample position is inside. */
  contains(x: number, y: number): boolean;
}
