// Pieces of scenes. Their geometry avoids every tie, so that two conforming rasterizers draw the same pixels.

import { lines, points, shape } from '../../support/drawing.js';

export const range = (count) => Array.from({ length: count }, (_, index) => index);

/** A script for each item, joined. */
export const each = (items, script) => items.map(script).join('\n');

/** Draws each script `step` pixels above the one before. */
export const stacked = (step, scripts) =>
  each(scripts, (script, row) => `glPushMatrix(); glTranslatef(0, ${row * step}, 0); ${script} glPopMatrix();`);

/** Keeps a script's changes of state to itself. */
const isolated = (script) => `glPushAttrib(GL_ALL_ATTRIB_BITS); ${script} glPopAttrib();`;

/** One row for each setting, all drawn by `script`. */
export const rows = (step, settings, script) =>
  stacked(
    step,
    settings.map((setting) => isolated(setting + script)),
  );

/** A line along row 0 in which every channel, and depth, changes. */
export const RAMP = lines(
  'glColor4f(1, 0.2, 0.1, 0.9);',
  [0.25, 0.5, -0.9],
  'glColor4f(0.1, 0.6, 1, 0.1);',
  [63.75, 0.5, 0.9],
);
/** The same, with the changes going the other way. */
export const COUNTER_RAMP = lines(
  'glColor4f(0.2, 0.9, 0.7, 0.3);',
  [0.25, 0.5, 0.8],
  'glColor4f(0.8, 0.1, 0.3, 0.8);',
  [63.75, 0.5, -0.7],
);

/** A point in each pixel of row 0. The unit normals swing from left to right, and the colours change. */
export const BEADS = points(
  ...range(64).flatMap((x) => {
    const angle = (x - 31.5) / 18;
    const normal = [Math.sin(angle), 0.6 * Math.cos(angle), 0.8 * Math.cos(angle)];
    return [`glNormal3f(${normal}); glColor3f(${x / 64}, 0.5, ${1 - x / 64});`, [x + 0.5, 0.5, -0.5]];
  }),
);

const CORNER_COLORS = ['1, 0, 0', '0, 1, 0', '0, 0, 1', '1, 1, 0', '0, 1, 1', '1, 0, 1'];

/** A primitive through pixel centres, given as whole numbers, with a different colour at each vertex. */
export const outline = (mode, corners, before = () => '') =>
  shape(
    mode,
    ...corners.flatMap(([x, y, z = 0], index) => [
      `${before(index)} glColor3f(${CORNER_COLORS[index % 6]});`,
      [x + 0.5, y + 0.5, z],
    ]),
  );

/** The corners of a box, anticlockwise. */
export const corners = (left, right, top) => [
  [left, 0],
  [right, 0],
  [right, top],
  [left, top],
];
