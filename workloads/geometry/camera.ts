/** A perspective camera that looks at the origin, from as near as lets a box there fit every frame. */
import type { View } from '../../driver/view.js';
import { GL } from '../../model/enums/gl.js';
import type { Surface } from '../../model/surface.js';
import type { Pen } from '../generate/pen.js';

/** Azimuth and elevation. */
const CAMERAS = { oblique: [30, 35], top: [0, 90], front: [0, 0], side: [90, 0] } as const;
/** Half the field of view across the shorter side, as a slope. */
const SLOPE = 0.25;
const MARGIN = 1.04;
/** The box is within the unit sphere, and so is between these planes. */
const DEPTH_REACH = 1.01;

export class Camera {
  private readonly azimuths: number[];
  private readonly elevation: number;

  constructor(
    private readonly view: View,
    private readonly reach: readonly number[],
  ) {
    const { camera = 'oblique', azimuth = CAMERAS[camera][0], elevation = CAMERAS[camera][1], orbit = 1 } = view;
    this.azimuths = Array.from({ length: orbit }, (_, frame) => azimuth + (360 * frame) / orbit);
    this.elevation = elevation;
  }

  /** Sets the projection, and returns the camera's distance. */
  project(pen: Pen, { width, height }: Surface): number {
    const [across, up] = [width, height].map((side) => (SLOPE * side) / Math.min(width, height));
    const distance = this.azimuths.reduce(
      (least, azimuth) => Math.max(least, this.distanceAt(azimuth, across, up)),
      1.5,
    );
    const near = distance - DEPTH_REACH;
    const [right, top] = [across, up].map((slope) => (slope * near) / (this.view.zoom ?? 1));
    pen.call('glMatrixMode', GL.PROJECTION);
    pen.call('glFrustum', -right, right, -top, top, near, distance + DEPTH_REACH);
    pen.call('glMatrixMode', GL.MODELVIEW);
    return distance;
  }

  place(pen: Pen, frame: number, distance: number): void {
    pen.call('glLoadIdentity');
    pen.call('glTranslated', 0, 0, -distance);
    pen.call('glRotated', this.elevation - 90, 1, 0, 0);
    pen.call('glRotated', -this.azimuths[frame], 0, 0, 1);
  }

  private distanceAt(azimuth: number, across: number, up: number): number {
    const [turn, tilt] = [azimuth, this.elevation].map((degrees) => (degrees * Math.PI) / 180);
    const distances = [0, 1, 2, 3, 4, 5, 6, 7].map((corner) => {
      const [x, y, z] = this.reach.map((half, axis) => ((corner >> axis) & 1 ? half : -half));
      const [right, away] = [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn)];
      const [above, toward] = [away * Math.sin(tilt) + z * Math.cos(tilt), z * Math.sin(tilt) - away * Math.cos(tilt)];
      return toward + MARGIN * Math.max(Math.abs(right) / across, Math.abs(above) / up);
    });
    return Math.max(...distances);
  }
}
