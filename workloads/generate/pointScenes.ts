import { GL } from '../../model/enums/gl.js';
import { EYE_DISTANCE, type Scene, TURN } from './scene.js';

const GALAXY_ARMS = 3;

/** A spiral galaxy, densest at the core. Every point's centre is inside the framebuffer. */
export const galaxy: Scene = {
  mode: GL.POINTS,
  camera: 'pixels',
  picture: ({ count, width, height }, random, frame) => ({
    items: count,
    draw(pen, index) {
      const radius = random.between(0, 1) ** 0.85;
      const scatter = random.bell();
      const angle = ((index % GALAXY_ARMS) / GALAXY_ARMS + 0.8 * radius + 0.45 * scatter ** 3 + 0.1 * scatter) * TURN;
      const turned = angle - 0.02 * frame;
      pen.colour(0.7 - 0.7 * radius + 0.3 * random.bell(), 1 - 0.7 * Math.abs(scatter));
      pen.vertex(
        width * (0.5 + 0.48 * radius * Math.cos(turned)),
        height * (0.5 + 0.48 * radius * Math.sin(turned)),
        0.9 * random.bell(),
      );
    },
  }),
};

const FOUNTAIN_JETS = 14;

/** Jets that arc out from the middle. A particle as far away as the middle has the given size; nearer ones are larger. */
export const fountain: Scene = {
  mode: GL.POINTS,
  camera: 'perspective',
  prepare: (pen) => pen.call('glPointParameterfv', GL.POINT_DISTANCE_ATTENUATION, [0, 0, 1 / EYE_DISTANCE ** 2]),
  picture: ({ count }, random, frame) => ({
    items: count,
    draw(pen, index) {
      const age = (random.between(0, 1) + 0.01 * frame) % 1;
      const heading = (((index % FOUNTAIN_JETS) + 0.3 + 0.3 * random.bell()) / FOUNTAIN_JETS) * TURN;
      const reach = age * (0.85 + 0.12 * random.bell());
      const rise = (1.25 + 0.15 * random.bell()) * 4 * age * (0.95 - 0.85 * age);
      const z = reach * Math.sin(heading);
      pen.colour(1 - age, 0.7 + 0.3 * z);
      pen.vertex(reach * Math.cos(heading), rise - 0.75 - 0.15 * z, z);
    },
  }),
};
