/** The region of a smooth or multisample primitive. A pixel is named by its bottom-left corner. */
export interface Shape {
  /** The area that the shape shares with a pixel. */
  area(x: number, y: number): number;
  /** A cheap stand-in for the area: 1 half a pixel inside the edge, falling evenly to 0 half a pixel outside. */
  ramp(x: number, y: number): number;
  /** Whether a sample position is inside. */
  contains(x: number, y: number): boolean;
}
