import { lines } from '../../support/drawing.js';
import { BEADS, COUNTER_RAMP, corners, each, outline, RAMP, range, rows } from './parts.js';

const LINE_MODE = 'glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);';
const POINT_MODE = 'glPolygonMode(GL_FRONT_AND_BACK, GL_POINT);';
const plane = (n, equation) => `glClipPlane(GL_CLIP_PLANE${n}, {${equation}}); glEnable(GL_CLIP_PLANE${n});`;
const zigzag = (left) => range(6).map((n) => [left + 5 * (n >> 1), n & 1 ? 0 : 5]);
const flags = (hidden) => (index) => `glEdgeFlag(${index === hidden ? 0 : 1});`;
const separatePolygons = (before) =>
  outline('TRIANGLES', corners(0, 5, 5).slice(0, 3), before) +
  outline('QUADS', corners(8, 13, 5), before) +
  outline('POLYGON', corners(16, 21, 5), before) +
  'glRectf(57.5, 0.5, 62.5, 5.5);';
const EVERY_POLYGON =
  separatePolygons() +
  outline('QUAD_STRIP', zigzag(24)) +
  outline('TRIANGLE_STRIP', zigzag(37)) +
  outline('TRIANGLE_FAN', corners(50, 55, 5));
const SLOPED = outline('QUADS', [
  [1, 0, -0.3],
  [61, 0, 0.3],
  [61, 2, 0.3],
  [1, 2, -0.3],
]);
const CURVE = '{0.5, 0.5, 0, 21.5, 0.5, 0, 42.5, 0.5, 0, 63.5, 0.5, 0}';
const PATCH = `glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 3, 2, 4, 9, 2,
  {0.5, 0.5, 0, 30.5, 0.5, 30, 60.5, 0.5, 0, 0.5, 8.5, 0, 30.5, 8.5, 0, 60.5, 8.5, 10});
  glEnable(GL_MAP2_VERTEX_3); glMapGrid2f(6, 0, 1, 2, 2, 4);`;

export const GEOMETRY = {
  'clip planes': rows(
    3,
    [
      plane(0, '1, 0, 0, -10.2'),
      plane(5, '-1, 0, 0, 40.1'),
      plane(1, '0, 0, 1, 0.6') + plane(2, '-2, 0, 0, 100.2'),
      `glPushMatrix(); glTranslatef(20.2, 0, 0); glRotatef(90, 0, 0, 1); ${plane(3, '0, -1, 0, 0')} glPopMatrix();`,
      `glShadeModel(GL_FLAT); ${plane(4, '-1, 0, 0, 30.1')}`,
      `${plane(0, '1, 0, 0, -10.2')} glDisable(GL_CLIP_PLANE0);`,
    ],
    `${RAMP} glTranslatef(0, 1, 0); ${BEADS}`,
  ),

  'polygon modes and culling': rows(
    8,
    [
      LINE_MODE,
      POINT_MODE,
      `${LINE_MODE} glEnable(GL_CULL_FACE);`,
      `${LINE_MODE} glEnable(GL_CULL_FACE); glFrontFace(GL_CW);`,
      `${LINE_MODE} glEnable(GL_CULL_FACE); glCullFace(GL_FRONT_AND_BACK);`,
      `${LINE_MODE} glPolygonMode(GL_BACK, GL_POINT); glFrontFace(GL_CW);`,
    ],
    EVERY_POLYGON,
  ),

  'flat shading':
    'glShadeModel(GL_FLAT);' +
    rows(8, [LINE_MODE, POINT_MODE], EVERY_POLYGON) +
    `glTranslatef(0, 20, 0); ${outline('LINE_LOOP', corners(1, 9, 5))} ${outline('LINE_STRIP', corners(12, 19, 5))}`,

  'edge flags': each([LINE_MODE, POINT_MODE], (mode) => {
    const variants = range(4).map((hidden) => `${separatePolygons(flags(hidden))} glTranslatef(0, 8, 0);`);
    return mode + variants.join('');
  }),

  'polygon offset':
    `${LINE_MODE} glEnable(GL_DEPTH_TEST);` +
    rows(
      4,
      [
        'glPolygonOffset(10, 0);',
        'glPolygonOffset(10, 0); glEnable(GL_POLYGON_OFFSET_FILL); glEnable(GL_POLYGON_OFFSET_POINT);',
        'glPolygonOffset(10, 0); glEnable(GL_POLYGON_OFFSET_LINE);',
        'glPolygonOffset(-20, 0); glEnable(GL_POLYGON_OFFSET_LINE);',
        // The size of a unit is the implementation's to choose, so it only decides between equal depths.
        ...[-9, 9].map(
          (units) => `glShadeModel(GL_FLAT); ${SLOPED} glShadeModel(GL_SMOOTH); glDepthFunc(GL_LEQUAL);
            glPolygonOffset(0, ${units}); glEnable(GL_POLYGON_OFFSET_LINE);`,
        ),
      ],
      lines('glColor3f(1, 1, 1);', [0.25, 0.5, 0.004], [63.75, 0.5, 0.004]) + SLOPED,
    ),

  'the depth range and a viewport':
    'glEnable(GL_DEPTH_TEST);' +
    rows(
      2,
      ['glDepthRange(0.2, 0.5);', 'glDepthRange(1, 0);', 'glViewport(-9, 0, 64, 64);'],
      `${RAMP} glDepthRange(0, 1); ${COUNTER_RAMP}`,
    ),

  evaluators:
    'glMatrixMode(GL_PROJECTION); glScalef(1, 1, 0.01); glMatrixMode(GL_MODELVIEW);' +
    `glMap1f(GL_MAP1_VERTEX_3, 1, 3, 3, 4, ${CURVE}); glEnable(GL_MAP1_VERTEX_3); glMapGrid1f(9, 1, 3);
     glMap1d(GL_MAP1_COLOR_4, 1, 3, 5, 3, {1, 0, 0, 1, 9, 0, 1, 0, 1, 9, 0, 0, 1, 1}); glEnable(GL_MAP1_COLOR_4);
     ${PATCH} glEnable(GL_LIGHT0); glEnable(GL_AUTO_NORMAL);` +
    rows(
      10,
      [
        'glEvalMesh1(GL_LINE, 0, 9);',
        'glEvalMesh1(GL_POINT, 2, 7); glBegin(GL_POINTS); glEvalCoord1f(1); glEvalPoint1(9); glEnd();',
        `glMap1f(GL_MAP1_VERTEX_4, 1, 3, 4, 2, {1, 1, 0, 2, 60.5, 0.5, 0, 1}); glEnable(GL_MAP1_VERTEX_4);
          glMapGrid1f(2, 1, 3); glEvalMesh1(GL_POINT, 0, 2);`,
        'glEnable(GL_LIGHTING); glEvalMesh2(GL_POINT, 0, 6, 0, 2);',
        'glEvalMesh2(GL_LINE, 1, 5, 0, 2);',
        `${POINT_MODE} glEvalMesh2(GL_FILL, 0, 6, 0, 2);`,
      ],
      '',
    ),
};
