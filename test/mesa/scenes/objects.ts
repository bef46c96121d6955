import { points } from '../../support/drawing.js';
import { COUNTER_RAMP, each, RAMP, range, rows, stacked } from './parts.js';

/** The greatest value of each component type. */
const FULL = {
  BYTE: 127,
  UNSIGNED_BYTE: 255,
  SHORT: 32767,
  UNSIGNED_SHORT: 65535,
  INT: 2 ** 31 - 1,
  UNSIGNED_INT: 2 ** 32 - 1,
  FLOAT: 1,
  DOUBLE: 1,
};
const SUFFIXES = { b: 'BYTE', ub: 'UNSIGNED_BYTE', s: 'SHORT', us: 'UNSIGNED_SHORT', i: 'INT', ui: 'UNSIGNED_INT' };
const scaled = (type, values) => values.map((value) => (FULL[type] === 1 ? value : Math.round(value * FULL[type])));
const on = (...arrays) => each(arrays, (array) => `glEnableClientState(GL_${array}_ARRAY);`);
const client = (script) => `glPushClientAttrib(GL_CLIENT_VERTEX_ARRAY_BIT); ${script} glPopClientAttrib();`;

const CENTRED = 'glTranslatef(0.5, 0.5, 0);';
const COLORS = [1, 0.2, 0.4, 0.3, 0.9, 0.1, 0.5, 0.6, 1, 0.8, 0.7, 0];
const POSITIONS = 'glVertexPointer(2, GL_FLOAT, 0, {1, 0, 9, 0, 30, 0, 50, 0});';
const FOUR = `${on('VERTEX', 'COLOR')} ${POSITIONS} glColorPointer(3, GL_FLOAT, 0, {${COLORS}});`;
const DRAW = 'glDrawArrays(GL_POINTS, 0, 4);';
const LIT = 'glEnable(GL_LIGHTING); glEnable(GL_LIGHT0);';

/** Changes something visible in each attribute group. */
const CHANGE_EVERY_GROUP = `glEnable(GL_FOG); glFogfv(GL_FOG_COLOR, {0, 1, 0, 1}); glEnable(GL_LINE_STIPPLE);
  glLineStipple(1, 0x7777); glPointSize(3); glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA, GL_ONE);
  glEnable(GL_SCISSOR_TEST); glScissor(2, 0, 58, 64); glClipPlane(GL_CLIP_PLANE0, {1, 0, 0, -6.2});
  glEnable(GL_CLIP_PLANE0); glShadeModel(GL_FLAT); ${points('glColor3f(1, 0, 1);', [-9, 0])} glViewport(-1, 0, 64, 64);
  glEnable(GL_DEPTH_TEST); glDepthFunc(GL_LEQUAL);`;
const UNDO_EVERY_GROUP = `glDisable(GL_FOG); glFogfv(GL_FOG_COLOR, {0, 0, 0, 0}); glDisable(GL_LINE_STIPPLE);
  glLineStipple(1, 0xffff); glPointSize(1); glDisable(GL_BLEND); glBlendFunc(GL_ONE, GL_ZERO);
  glDisable(GL_SCISSOR_TEST); glDisable(GL_CLIP_PLANE0); glShadeModel(GL_SMOOTH); glColor3f(1, 1, 1);
  glViewport(0, 0, 64, 64); glDisable(GL_DEPTH_TEST); glDepthFunc(GL_LESS);`;
const GROUPS = 'CURRENT POINT LINE LIGHTING FOG DEPTH_BUFFER VIEWPORT TRANSFORM ENABLE COLOR_BUFFER SCISSOR'.split(' ');

export const OBJECTS = {
  'every component type':
    CENTRED +
    rows(
      1,
      [
        ...Object.keys(FULL).flatMap((type) => [
          `${FOUR} glColorPointer(3, GL_${type}, 0, {${scaled(type, COLORS)}}); ${DRAW}`,
          `${FOUR} glColor3f(0, 0, 0); glDisableClientState(GL_COLOR_ARRAY); glEnable(GL_COLOR_SUM); ${on('SECONDARY_COLOR')}
            glSecondaryColorPointer(3, GL_${type}, 0, {${scaled(type, COLORS)}}); ${DRAW}`,
        ]),
        ...['SHORT', 'INT', 'FLOAT', 'DOUBLE'].flatMap((type) => [
          `${FOUR} glVertexPointer(2, GL_${type}, 0, {2, 0, 4, 0, 7, 0, 60, 0}); ${DRAW}`,
          `${FOUR} glVertexPointer(4, GL_${type}, 0, {-6, 0, 0, -2, 12, 0, 1, 3}); glDrawArrays(GL_POINTS, 1, 1);`,
        ]),
        ...['BYTE', 'SHORT', 'INT', 'FLOAT', 'DOUBLE'].map(
          (type) => `${FOUR} ${LIT} ${on('NORMAL')} glNormalPointer(GL_${type}, 0, {${scaled(type, COLORS)}}); ${DRAW}`,
        ),
        ...['BYTE', 'SHORT', 'INT'].map((type) => `${FOUR} glDrawElements(GL_POINTS, 2, GL_UNSIGNED_${type}, {3, 1});`),
        ...Object.entries(SUFFIXES).map(
          ([suffix, type]) => `glColor3${suffix}(${scaled(type, COLORS.slice(3, 6))}); ${points([1, 0])}
            glColor4${suffix}v({${scaled(type, COLORS.slice(0, 4))}}); ${points([3, 0])}`,
        ),
      ].map(client),
      '',
    ),

  'the forms of array draws':
    CENTRED +
    rows(
      1,
      [
        `${FOUR} glDrawRangeElements(GL_POINTS, 1, 3, 2, GL_UNSIGNED_SHORT, {3, 1});`,
        `glEnable(GL_VERTEX_ARRAY); ${POSITIONS} ${DRAW}`,
        `${FOUR} glMultiDrawArrays(GL_POINTS, {0, 2}, {1, 2}, 2);`,
        `${FOUR} glMultiDrawElements(GL_POINTS, {1, 2}, GL_UNSIGNED_BYTE, {{3}, {0, 1}}, 2);`,
        `${FOUR} glColorPointer(3, GL_FLOAT, 24, {${COLORS}}); glDrawArrays(GL_POINTS, 0, 2);`,
        `${FOUR} glColorPointer(GL_BGRA, GL_UNSIGNED_BYTE, 0, {255, 90, 0, 255}); glDrawArrays(GL_POINTS, 0, 1);`,
        `${FOUR} glEnable(GL_FOG); glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD); ${on('FOG_COORD')}
          glFogCoordPointer(GL_FLOAT, 0, {0, 0.5, 1, 2}); ${DRAW}`,
        `${FOUR} glPolygonMode(GL_FRONT_AND_BACK, GL_POINT); ${on('EDGE_FLAG')} glEdgeFlagPointer(0, {1, 0, 1, 1});
          glVertexPointer(2, GL_FLOAT, 0, {1, 0, 9, 0, 9, 30, 1, 30}); glDrawArrays(GL_QUADS, 0, 4);`,
        'glInterleavedArrays(GL_C3F_V3F, 0, {1, 0, 0.5, 3, 0, 0, 0, 1, 0.5, 8, 0, 0}); glDrawArrays(GL_POINTS, 0, 2);',
        `${LIT} glEnable(GL_COLOR_MATERIAL);
          glInterleavedArrays(GL_T2F_C4F_N3F_V3F, 0, {9, 9, 1, 0.5, 0, 1, 0, 0.8, 0.6, 5, 0, 0}); glDrawArrays(GL_POINTS, 0, 1);`,
      ].map(client),
      '',
    ),

  'buffer objects, mapped ones too':
    `${CENTRED} ${on('VERTEX', 'COLOR')}
      glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, 48, {${COLORS}}, GL_STATIC_DRAW);
      glColorPointer(3, GL_FLOAT, 0, NULL);
      glBindBuffer(GL_ARRAY_BUFFER, 2); glBufferData(GL_ARRAY_BUFFER, 40, {7, 7, 1, 0, 9, 0, 30, 0, 50, 0}, GL_DYNAMIC_DRAW);
      glVertexPointer(2, GL_FLOAT, 0, 8);
      glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 3); glBufferData(GL_ELEMENT_ARRAY_BUFFER, 6, {0, 3, 1}, GL_STATIC_DRAW);` +
    stacked(1, [
      `glNewList(1, GL_COMPILE_AND_EXECUTE); ${DRAW} glEndList();`,
      'glDrawElements(GL_POINTS, 2, GL_UNSIGNED_SHORT, 2);',
      `glBufferSubData(GL_ARRAY_BUFFER, 16, 4, {12}); ${DRAW}`,
      `glMapBuffer(GL_ARRAY_BUFFER, GL_READ_WRITE); memcpy(24, {33}, 4); glUnmapBuffer(GL_ARRAY_BUFFER); ${DRAW}`,
      `glMapBufferRange(GL_ARRAY_BUFFER, 32, 8, 2); memcpy(0, {55, 0}, 8); glUnmapBuffer(GL_ARRAY_BUFFER); ${DRAW}`,
      'glBegin(GL_POINTS); glArrayElement(2); glArrayElement(0); glEnd();',
      'glCallList(1);',
    ]),

  'display lists':
    `${CENTRED} glNewList(1, GL_COMPILE); ${points([1, 0], 'glColor3f(0, 1, 0);', [3, 0])} glTranslatef(5, 0, 0); glEndList();
      glNewList(2, GL_COMPILE); glColor3f(0, 0, 1); glCallList(1); glCallList(3); glEndList();
      glNewList(3, GL_COMPILE); glColor3f(1, 1, 0); glCallList(1); glEndList();
      glNewList(4, GL_COMPILE); glVertex2f(8, 0); glColor3f(1, 0, 1); glEndList();
      glNewList(258, GL_COMPILE); ${LIT} glMaterialfv(GL_FRONT, GL_DIFFUSE, {1, 0.5, 0, 1}); glCallList(1); glEndList();` +
    rows(
      1,
      [
        'glColor3f(1, 0, 0); glCallList(1); glCallList(1);',
        'glCallList(2); glCallList(99);',
        'glListBase(1); glCallLists(3, GL_UNSIGNED_BYTE, {2, 0, 1});',
        'glListBase(5); glCallLists(2, GL_SHORT, {-2, 253});',
        'glCallLists(2, GL_FLOAT, {3, 1});',
        'glCallLists(2, GL_2_BYTES, {0, 3, 1, 2});',
        'glBegin(GL_POINTS); glCallList(4); glVertex2f(12, 0); glEnd();',
        'glDeleteLists(3, 1); glCallList(2);',
      ],
      '',
    ),

  // The rows undo their changes by hand, because Mesa loses track of what changed inside a nested glPushAttrib.
  'attribute stacks': stacked(
    5,
    GROUPS.map(
      (group) => `glPushAttrib(GL_${group}_BIT); ${CHANGE_EVERY_GROUP} glPopAttrib();
        glTranslatef(0, 0, -0.5); glScalef(1, 1, 0.5); ${points([12.5, 2.5])} ${RAMP} ${COUNTER_RAMP} ${UNDO_EVERY_GROUP}`,
    ),
  ),
};

/** Calls that each raise one error, or none. */
export const MISTAKES = [
  'glPointSize(0); glLineWidth(-1); glLineStipple(0, 1); glPointParameterf(GL_POINT_SIZE_MIN, -1);',
  'glEnable(GL_LINES); glEnd(); glPopMatrix(); glPopAttrib(); glPopClientAttrib(); glMatrixMode(GL_FOG);',
  'glOrtho(0, 0, 0, 1, 0, 1); glFrustum(0, 1, 0, 1, 0, 1); glViewport(0, 0, -1, 1); glScissor(0, 0, 1, -1);',
  'glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 91); glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 129); glLightf(GL_FOG, GL_SPOT_CUTOFF, 1);',
  'glMaterialf(GL_FRONT, GL_SHININESS, 129); glColorMaterial(GL_FRONT, GL_SHININESS); glShadeModel(GL_LINE);',
  'glFogf(GL_FOG_DENSITY, -1); glFogi(GL_FOG_MODE, GL_LINE); glPolygonMode(GL_FRONT, GL_LINES); glCullFace(GL_CW);',
  'glDepthFunc(GL_KEEP); glStencilOp(GL_LESS, GL_KEEP, GL_KEEP); glBlendFunc(GL_LESS, GL_ONE); glLogicOp(GL_ONE);',
  'glClear(1); glDrawBuffer(GL_AUX0); glClipPlane(GL_FOG, {0, 0, 0, 0});',
  'glNewList(0, GL_COMPILE); glNewList(1, GL_LINE); glEndList(); glDeleteLists(1, -1); glCallLists(1, GL_DOUBLE, {1});',
  'glVertexPointer(1, GL_FLOAT, 0, NULL); glVertexPointer(2, GL_UNSIGNED_INT, 0, NULL); glColorPointer(3, GL_FLOAT, -1, NULL);',
  'glDrawArrays(GL_POINTS, 0, -1); glDrawElements(GL_POINTS, 1, GL_FLOAT, {0}); glEnableClientState(GL_FOG);',
  'glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW); glBindBuffer(GL_FOG, 1); glBindBuffer(GL_ARRAY_BUFFER, 1);',
  'glBufferSubData(GL_ARRAY_BUFFER, 0, 4, {1}); glMapGrid1f(0, 0, 1); glEvalMesh1(GL_FILL, 0, 1);',
  each(range(33), () => 'glPushMatrix();'),
  each(range(17), () => 'glPushAttrib(GL_FOG_BIT);'),
].join('\n');
