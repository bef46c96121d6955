import { GL } from '../../model/enums/gl.js';
import type { GeneratorSettings } from './options.js';
import type { Pen } from './pen.js';
import type { Random } from './random.js';
import { type Scene, TURN } from './scene.js';

const STRIP_SEGMENTS = 64;

/** A smooth field over the picture, from −1 to 1, that drifts from frame to frame. */
function flowField(
  { width, height }: GeneratorSettings,
  random: Random,
  frame: number,
): (x: number, y: number) => number {
  const [first, second, third] = [0, 1, 2].map(() => random.between(0, TURN) + 0.03 * frame);
  return (x, y) => {
    const [u, v] = [x / width, y / height];
    return (Math.sin(5 * u + first) + Math.sin(4 * v + second) + Math.sin(3 * (u - v) + third)) / 3;
  };
}

function directionOf({ angle }: GeneratorSettings, otherwise: number): number {
  return angle === undefined ? otherwise : (angle / 360) * TURN;
}

/** Moves a centre inwards until `reach` either side of it is within 0..extent, or to the middle if that cannot be. */
function inside(centre: number, reach: number, extent: number): number {
  const room = Math.max(extent - 2 * Math.abs(reach), 0);
  return extent / 2 + (centre / extent - 0.5) * room;
}

/** A line of exactly the given length near (x, y), wholly in the framebuffer if it fits. */
function segment(pen: Pen, settings: GeneratorSettings, x: number, y: number, z: number, direction: number): void {
  const [dx, dy] = [(settings.length / 2) * Math.cos(direction), (settings.length / 2) * Math.sin(direction)];
  const [cx, cy] = [inside(x, dx, settings.width), inside(y, dy, settings.height)];
  pen.vertex(cx - dx, cy - dy, z);
  pen.vertex(cx + dx, cy + dy, z);
}

/** Separate lines, scattered evenly, that follow a flow field. */
export const strokes: Scene = {
  mode: GL.LINES,
  camera: 'pixels',
  picture(settings, random, frame) {
    const field = flowField(settings, random, frame);
    return {
      items: settings.count,
      draw(pen) {
        const [x, y, z] = [random.between(0, settings.width), random.between(0, settings.height), random.bell()];
        const flow = field(x, y);
        pen.colour(0.5 + 0.6 * flow, 0.7 + 0.3 * z);
        segment(pen, settings, x, y, 0.9 * z, directionOf(settings, (flow * TURN) / 2));
      },
    };
  },
};

/** Lines whose middles go once round the picture while they turn twice, so that they weave curves. */
export const stringArt: Scene = {
  mode: GL.LINES,
  camera: 'pixels',
  picture(settings, random, frame) {
    const { count, width, height } = settings;
    const phase = random.between(0, TURN) + 0.02 * frame;
    return {
      items: count,
      draw(pen, index) {
        const around = (index / count) * TURN;
        const [x, y] = [width * (0.5 + 0.48 * Math.cos(around)), height * (0.5 + 0.48 * Math.sin(around))];
        pen.colour(0.5 + 0.5 * Math.cos(around));
        segment(pen, settings, x, y, 0.9 * random.bell(), directionOf(settings, 2 * around + phase));
      },
    };
  },
};

/** Strips that follow a flow field, and turn back at the edges of the framebuffer. */
export const streamlines: Scene = {
  mode: GL.LINE_STRIP,
  camera: 'pixels',
  picture(settings, random, frame) {
    const { count, length, width, height } = settings;
    const field = flowField(settings, random, frame);
    return {
      items: Math.ceil(count / STRIP_SEGMENTS),
      draw(pen, index) {
        const segments = Math.min(STRIP_SEGMENTS, count - index * STRIP_SEGMENTS);
        let x = inside(random.between(0, width), length, width);
        let y = inside(random.between(0, height), length, height);
        const [z, heat] = [0.9 * random.bell(), 0.5 + 0.7 * field(x, y)];
        let sense = 1;
        for (let step = 0; step <= segments; step++) {
          pen.colour(heat, 0.3 + (0.7 * step) / segments);
          pen.vertex(x, y, z);
          const direction = directionOf(settings, (field(x, y) * TURN) / 2);
          const [dx, dy] = [length * Math.cos(direction), length * Math.sin(direction)];
          if (Math.abs(x + sense * dx - width / 2) > width / 2 || Math.abs(y + sense * dy - height / 2) > height / 2) {
            sense = -sense;
          }
          x += sense * dx;
          y += sense * dy;
        }
      },
    };
  },
};

/** The edges of a grid on a torus, two for each grid point: one along the ring and one around the tube. */
export const torus: Scene = {
  mode: GL.LINES,
  camera: 'perspective',
  picture({ count }, random, frame) {
    const sides = Math.max(3, Math.round(Math.sqrt(count / 4)));
    const rings = Math.max(3, Math.ceil(count / (2 * sides)));
    const tilt = random.between(0.6, 1.1) + 0.02 * frame;
    const spin = random.between(0, TURN) + 0.01 * frame;
    const corner = (pen: Pen, ring: number, side: number): void => {
      const [along, around] = [(ring / rings) * TURN, (side / sides) * TURN];
      const tube = 0.26 + 0.04 * Math.cos(5 * along);
      const radius = 0.7 + tube * Math.cos(around);
      const [y, z] = [radius * Math.sin(along + spin), tube * Math.sin(around)];
      const nearness = z * Math.cos(tilt) - y * Math.sin(tilt);
      pen.colour(0.5 + 0.5 * Math.cos(along), 0.6 + 0.4 * nearness);
      pen.vertex(radius * Math.cos(along + spin), y * Math.cos(tilt) + z * Math.sin(tilt), nearness);
    };
    return {
      items: count,
      draw(pen, index) {
        const point = Math.floor(index / 2);
        const [ring, side] = [Math.floor(point / sides), point % sides];
        corner(pen, ring, side);
        corner(pen, ring + (index % 2), side + 1 - (index % 2));
      },
    };
  },
};
