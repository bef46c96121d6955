import { BEADS, corners, each, outline, range, rows } from './parts.js';

const LIT = `glEnable(GL_LIGHTING); glEnable(GL_LIGHT0);
  glMaterialfv(GL_FRONT, GL_SPECULAR, {0.2, 0.5, 0.3, 1}); glMaterialf(GL_FRONT, GL_SHININESS, 9);`;
const LOCAL = 'glLightfv(GL_LIGHT0, GL_POSITION, {30, 6, 25, 1});';
const PARTS = ['EMISSION', 'AMBIENT', 'DIFFUSE', 'SPECULAR', 'AMBIENT_AND_DIFFUSE'];

export const LIGHTING = {
  'directional, local and attenuated lights':
    LIT +
    rows(
      1,
      [
        '',
        LOCAL,
        'glLightfv(GL_LIGHT0, GL_POSITION, {60, 12, 50, 2});',
        'glLightiv(GL_LIGHT0, GL_POSITION, {1, 2, 3, 0}); glLightf(GL_LIGHT0, GL_CONSTANT_ATTENUATION, 3);',
        `${LOCAL} glLightf(GL_LIGHT0, GL_LINEAR_ATTENUATION, 0.03);`,
        `${LOCAL} glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.002);`,
        'glLightiv(GL_LIGHT0, GL_DIFFUSE, {2147483647, 1000000000, -500000000, 0});',
        'glLightModelfv(GL_LIGHT_MODEL_AMBIENT, {1, 0, 2, 1}); glMaterialf(GL_FRONT, GL_SHININESS, 0);',
        each(
          range(8),
          (n) => `glEnable(GL_LIGHT${n}); glLightfv(GL_LIGHT${n}, GL_POSITION, {${9 * n}, 3, 9, 1});
            glLightfv(GL_LIGHT${n}, GL_DIFFUSE, {${n / 20}, 0.1, ${0.4 - n / 20}, 1});`,
        ),
      ],
      BEADS,
    ),

  spots:
    LIT +
    rows(
      1,
      [
        'glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 30);',
        'glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 90); glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 12);',
        'glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 12);',
        'glLighti(GL_LIGHT0, GL_SPOT_CUTOFF, 25); glLightfv(GL_LIGHT0, GL_AMBIENT, {1, 0, 0, 1});',
        `glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, 35); glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 3);
          glPushMatrix(); glRotatef(20, 0, 1, 0); glLightfv(GL_LIGHT0, GL_SPOT_DIRECTION, {0, 0, -5}); glPopMatrix();`,
      ].map((setting) => LOCAL + setting),
      BEADS,
    ),

  'the local viewer and separate specular colour':
    `${LIT} glMatrixMode(GL_PROJECTION); glTranslatef(32, 0, 0); glScalef(1, 1, 0.01);
      glMatrixMode(GL_MODELVIEW); glTranslatef(-32, 0, -20);` +
    rows(
      1,
      [
        '',
        'glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 1);',
        `glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 1); ${LOCAL}`,
        'glLightModeli(GL_LIGHT_MODEL_COLOR_CONTROL, GL_SEPARATE_SPECULAR_COLOR);',
      ],
      BEADS,
    ),

  'normalized and rescaled normals':
    `${LIT} glScalef(1, 1, 1.6);` + rows(1, ['', 'glEnable(GL_NORMALIZE);', 'glEnable(GL_RESCALE_NORMAL);'], BEADS),

  'colour material':
    LIT +
    rows(
      1,
      [
        ...PARTS.map((part) => `glColorMaterial(GL_FRONT, GL_${part}); glEnable(GL_COLOR_MATERIAL);`),
        'glColorMaterial(GL_BACK, GL_DIFFUSE); glEnable(GL_COLOR_MATERIAL);',
        'glEnable(GL_COLOR_MATERIAL); glColor3f(1, 0.5, 0); glDisable(GL_COLOR_MATERIAL);',
        'glColor3f(0, 1, 0.5); glEnable(GL_COLOR_MATERIAL); glColorMaterial(GL_FRONT, GL_EMISSION);',
        'glEnable(GL_COLOR_MATERIAL); glMaterialfv(GL_FRONT, GL_DIFFUSE, {0, 1, 0, 1});',
      ],
      BEADS,
    ),

  'two-sided lighting':
    `${LIT} glPolygonMode(GL_FRONT_AND_BACK, GL_LINE); glNormal3f(0, 0.6, -0.8);
      glMaterialfv(GL_FRONT, GL_EMISSION, {0, 0, 0.5, 1}); glMaterialfv(GL_BACK, GL_DIFFUSE, {1, 0.4, 0, 1});` +
    rows(
      8,
      [
        '',
        'glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1);',
        'glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1); glFrontFace(GL_CW);',
        'glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1); glPolygonMode(GL_BACK, GL_POINT);',
      ],
      outline('QUADS', [...corners(1, 9, 5), ...corners(20, 12, 5)]) + outline('LINE_LOOP', corners(40, 30, 5)),
    ),
};
