/** The state that pixel rectangles and texture images go through (GL 2.1, sections 2.13 and 3.6). */
import type { Vec4 } from '../../model/state.js';

/** How an image lies in the program's memory. */
export interface PixelStore {
  readonly alignment: number;
  readonly rowLength: number;
  readonly imageHeight: number;
  readonly skipPixels: number;
  readonly skipRows: number;
  readonly skipImages: number;
  readonly swapBytes: number;
  readonly lsbFirst: number;
}

export const INITIAL_STORE: PixelStore = {
  alignment: 4,
  rowLength: 0,
  imageHeight: 0,
  skipPixels: 0,
  skipRows: 0,
  skipImages: 0,
  swapBytes: 0,
  lsbFirst: 0,
};

/** Scales and biases are for red, green, blue, alpha and depth. */
export interface PixelTransfer {
  readonly scales: readonly number[];
  readonly biases: readonly number[];
  readonly mapsColor: boolean;
}

export const NO_TRANSFER: PixelTransfer = { scales: [1, 1, 1, 1, 1], biases: [0, 0, 0, 0, 0], mapsColor: false };

export const changesPixels = ({ scales, biases }: PixelTransfer): boolean =>
  scales.some((scale, index) => scale !== 1 || biases[index] !== 0);

export interface RasterPosition {
  readonly isValid: boolean;
  /** x, y and z in window coordinates, and the clip w. */
  readonly window: Vec4;
  readonly color: readonly number[];
  /** What fog goes by. */
  readonly distance: number;
  /** Four numbers for each `ExtraSlot`. Before the first `glRasterPos` there are none. */
  readonly extras: Float64Array | undefined;
}

export const INITIAL_RASTER_POSITION: RasterPosition = {
  isValid: true,
  window: [0, 0, 0, 1],
  color: [1, 1, 1, 1],
  distance: 0,
  extras: undefined,
};
