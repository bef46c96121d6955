import { lines, points } from '../../support/drawing.js';
import { BEADS, COUNTER_RAMP, corners, each, outline, RAMP, range, rows, stacked } from './parts.js';

const words = (text) => text.split(/\s+/).map((word) => `GL_${word}`);
const COMPARISONS = words('NEVER LESS EQUAL LEQUAL GREATER NOTEQUAL GEQUAL ALWAYS');
const STENCIL_OPS = words('KEEP ZERO REPLACE INCR DECR INVERT INCR_WRAP DECR_WRAP');
const EQUATIONS = words('FUNC_ADD FUNC_SUBTRACT FUNC_REVERSE_SUBTRACT MIN MAX');
const FACTORS = [
  ...words('ZERO ONE'),
  ...['SRC', 'DST', 'CONSTANT'].flatMap((of) =>
    words(`${of}_COLOR ONE_MINUS_${of}_COLOR ${of}_ALPHA ONE_MINUS_${of}_ALPHA`),
  ),
];

/** A row for each setting: a ramp drawn without it, and another over that with it. */
const overRamp = (settings, after = '') =>
  rows(
    1,
    settings.map((setting) => RAMP + setting),
    COUNTER_RAMP + after,
  );
/** Replaces the colour of row 0 with its stored alpha. */
const SHOW_ALPHA = `glColorMask(1, 1, 1, 1); glEnable(GL_BLEND); glBlendEquation(GL_FUNC_ADD);
  glBlendFunc(GL_DST_ALPHA, GL_ZERO); glColor4f(1, 1, 1, 1); ${lines([0.25, 0.5], [63.75, 0.5])}`;
/** Gives the pixels of row 0 stencil values from both ends of the range, and some between. */
const FILL_STENCIL = `glEnable(GL_STENCIL_TEST); glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE); glColor3f(0, 0, 0);
  ${each(range(64), (x) => `glStencilFunc(GL_ALWAYS, ${[0, 1, 5, 6, 7, 128, 254, 255][x % 8]}, 255); ${points([x + 0.5, 0.5])}`)}`;
/** Adds the stencil value of row 0 to its colour, three bits to a channel. */
const SHOW_STENCIL = `glDisable(GL_DEPTH_TEST); glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP); glEnable(GL_BLEND);
  glBlendFunc(GL_ONE, GL_ONE); glColorMask(1, 1, 1, 1);
  ${each(range(8), (bit) => {
    const color = range(3).map((channel) => (channel === Math.floor(bit / 3) ? 32 << (bit % 3) : 0));
    return `glStencilFunc(GL_EQUAL, 255, ${1 << bit}); glColor3ub(${color}); ${lines([0.25, 0.5], [63.75, 0.5])}`;
  })}`;
const BLENDINGS = [
  ...[...FACTORS, 'GL_SRC_ALPHA_SATURATE'].map((factor) => `glBlendFunc(${factor}, GL_ZERO);`),
  ...FACTORS.map((factor) => `glBlendFunc(GL_ZERO, ${factor});`),
  ...EQUATIONS.map((equation) => `glBlendFunc(GL_SRC_ALPHA, GL_DST_COLOR); glBlendEquation(${equation});`),
  'glBlendFuncSeparate(GL_ONE, GL_SRC_COLOR, GL_DST_ALPHA, GL_CONSTANT_ALPHA);',
  'glBlendFunc(GL_ONE, GL_ONE); glBlendEquationSeparate(GL_MAX, GL_FUNC_SUBTRACT);',
].map((setting) => `glEnable(GL_BLEND); glBlendColor(0.9, 0.2, 0.5, 0.3); ${setting}`);

export const FRAGMENTS = {
  'fog modes':
    'glEnable(GL_FOG); glFogfv(GL_FOG_COLOR, {0, 1, 0.2, 1}); glTranslatef(0, 0, -0.5); glScalef(1, 1, 0.5);' +
    rows(
      2,
      [
        '',
        'glFogf(GL_FOG_DENSITY, 2.5);',
        'glFogi(GL_FOG_MODE, GL_EXP2); glFogf(GL_FOG_DENSITY, 1.5);',
        'glFogi(GL_FOG_MODE, GL_LINEAR); glFogf(GL_FOG_START, 0.3); glFogf(GL_FOG_END, 0.8);',
        'glFogi(GL_FOG_MODE, GL_LINEAR); glFogf(GL_FOG_START, 0.8); glFogf(GL_FOG_END, 0.3);',
        'glEnable(GL_COLOR_SUM); glSecondaryColor3f(0, 0.35, 0);',
        // Last, because Mesa's glPopAttrib does not restore the source.
        'glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD); glFogCoordf(1.5);',
      ],
      `${RAMP} glTranslatef(0, 1, 0); ${BEADS}`,
    ),

  'blend factors and equations': overRamp(BLENDINGS),
  'blended alpha': overRamp(BLENDINGS, SHOW_ALPHA),

  'logic ops': stacked(
    1,
    range(16).map(
      (op) => `glDisable(GL_COLOR_LOGIC_OP); glDisable(GL_BLEND); glColor3ub(0xcc, 0x3a, 0xf0); ${points([1.5, 0.5])}
        glEnable(GL_COLOR_LOGIC_OP); glEnable(GL_BLEND); glLogicOp(${0x1500 + op});
        glColor3ub(0xaa, 0x5c, 0x3c); ${points([1.5, 0.5], [2.5, 0.5])}`,
    ),
  ),

  'the alpha, depth and scissor tests, and masks':
    'glEnable(GL_DEPTH_TEST); glDepthFunc(GL_ALWAYS);' +
    overRamp([
      ...COMPARISONS.map((func) => `glDepthFunc(${func});`),
      ...COMPARISONS.map((func) => `glEnable(GL_ALPHA_TEST); glAlphaFunc(${func}, 0.6);`),
      ...range(4).map((channel) => `glColorMask(${range(4).map((index) => Number(index !== channel))});`),
      `glDepthMask(GL_FALSE); ${BEADS} glDepthFunc(GL_LESS);`,
      'glEnable(GL_SCISSOR_TEST); glScissor(7, 0, 30, 64);',
      'glDrawBuffer(GL_NONE);',
    ]),

  'masked and scissored clears': `glEnable(GL_SCISSOR_TEST); glClearColor(0.2, 0.4, 0.6, 1); glScissor(-4, 0, 20, 9);
    glClearDepth(0.8); glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glScissor(30, 0, 50, 5); glColorMask(1, 0, 1, 1); glDepthMask(0); glStencilMask(0x0f); glClearStencil(0x1ff);
    glClearDepth(0); glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST); glEnable(GL_DEPTH_TEST); ${RAMP}
    glTranslatef(0, 1, 0); glEnable(GL_STENCIL_TEST); ${SHOW_STENCIL}`,

  'stencil functions and operations': rows(
    1,
    [
      ...COMPARISONS.map((func) => `glStencilFunc(${func}, 6, 0x7f); glStencilOp(GL_ZERO, GL_KEEP, GL_INVERT);`),
      ...STENCIL_OPS.map((op) => `glStencilFunc(GL_ALWAYS, 77, 255); glStencilOp(GL_KEEP, GL_KEEP, ${op});`),
      'glStencilFunc(GL_ALWAYS, 300, 255); glStencilMask(0x3c);',
      'glEnable(GL_DEPTH_TEST); glDepthFunc(GL_NEVER); glStencilFunc(GL_LESS, 5, 255); glStencilOp(GL_INCR, GL_DECR, GL_ZERO);',
      'glStencilFunc(GL_ALWAYS, 9, 255); glStencilOpSeparate(GL_BACK, GL_ZERO, GL_ZERO, GL_ZERO);',
    ].map((setting) => FILL_STENCIL + setting),
    `glColorMask(0, 0, 0, 0); ${RAMP} ${SHOW_STENCIL}`,
  ),

  stipple:
    'glEnable(GL_LINE_STIPPLE);' +
    rows(
      10,
      ['glLineStipple(1, 0x1c47);', 'glLineStipple(3, 0x5533);', 'glLineStipple(0, 0x00ff);'],
      outline('LINE_LOOP', corners(1, 20, 7)) + outline('LINES', corners(25, 60, 7)),
    ),
};
