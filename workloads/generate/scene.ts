import type { GL } from '../../model/enums/gl.js';
import type { GeneratorSettings } from './options.js';
import type { Pen } from './pen.js';
import type { Random } from './random.js';

/** What one frame shows, as a run of items: points, lines or strips. */
export interface Picture {
  readonly items: number;
  /** Gives the colours and vertices of one item. It is called once for each, in order. */
  readonly draw: (pen: Pen, index: number) => void;
}

/** One kind of generated workload. */
export interface Scene {
  readonly mode: GL.POINTS | GL.LINES | GL.LINE_STRIP;
  /**
   * In `pixels`, x and y are window coordinates and z is within ±1. In `perspective`, the eye is `EYE_DISTANCE` from
   * the origin, looking down −z, and a sphere of radius 1 around the origin is in view.
   */
  readonly camera: 'pixels' | 'perspective';
  /** Sets what else the scene needs, once. */
  readonly prepare?: (pen: Pen) => void;
  /** `random` starts afresh for every frame, so that only `frame` moves the scene. */
  readonly picture: (settings: GeneratorSettings, random: Random, frame: number) => Picture;
}

export const EYE_DISTANCE = 2.5;
export const TURN = 2 * Math.PI;
