import { expect } from 'chai';
import { draw, lines, points } from '../support/drawing.js';

const dot = (color, z = 0) => `glColor4f(${color}); ${points([4.5, 4.5, z])}`;
const result = async (script) => (await draw(script)).pixel(4, 4);
const [WHITE, NOTHING] = [
  [255, 255, 255, 255],
  [0, 0, 0, 0],
];
const COMPARISONS = {
  NEVER: '',
  LESS: '<',
  EQUAL: '=',
  LEQUAL: '<=',
  GREATER: '>',
  NOTEQUAL: '<>',
  GEQUAL: '=>',
  ALWAYS: '<=>',
};

/** Which of an incoming value less than, equal to and greater than the reference pass. */
async function passing(scriptFor) {
  const outcomes = await Promise.all([0.25, 0.5, 0.75].map((value) => result(scriptFor(value))));
  return outcomes.map(([red], i) => (red > 0 ? '<=>'[i] : '')).join('');
}

describe('the per-fragment tests', () => {
  for (const [name, expected] of Object.entries(COMPARISONS)) {
    it(`compare with GL_${name}`, async () => {
      const depth = (z) =>
        `glClearDepth(0.5); glClear(GL_DEPTH_BUFFER_BIT); glEnable(GL_DEPTH_TEST); glDepthFunc(GL_${name}); ${dot('1, 1, 1, 1', 1 - 2 * z)}`;
      const alpha = (a) => `glEnable(GL_ALPHA_TEST); glAlphaFunc(GL_${name}, 0.5); ${dot(`1, 1, 1, ${a}`)}`;
      const stencil = (ref) =>
        `glClearStencil(2); glClear(GL_STENCIL_BUFFER_BIT); glEnable(GL_STENCIL_TEST); glStencilFunc(GL_${name}, ${4 * ref}, 255); ${dot('1, 1, 1, 1')}`;
      expect([await passing(depth), await passing(alpha), await passing(stencil)]).to.deep.equal([
        expected,
        expected,
        expected,
      ]);
    });
  }

  it('write depth only with the test on and the mask set', async () => {
    const behind = `glEnable(GL_DEPTH_TEST); ${dot('1, 1, 1, 1', 0)}`;
    const nearer = dot('0, 0, 0, 0', 0.5);
    expect(await result(`glEnable(GL_DEPTH_TEST); ${nearer} ${behind}`)).to.deep.equal(NOTHING);
    expect(await result(nearer + behind)).to.deep.equal(WHITE);
    expect(await result(`glEnable(GL_DEPTH_TEST); glDepthMask(GL_FALSE); ${nearer} ${behind}`)).to.deep.equal(WHITE);
  });

  it('update the stencil by the op for how far the fragment got', async () => {
    const holds = async (start, state, value) =>
      result(`glClearStencil(${start}); glClear(GL_STENCIL_BUFFER_BIT); glEnable(GL_STENCIL_TEST); ${state} ${dot('0, 0, 0, 0')}
        glDisable(GL_DEPTH_TEST); glStencilFunc(GL_EQUAL, ${value}, 255); ${dot('1, 1, 1, 1')}`);
    const ops = [
      ['ZERO', 9, 0],
      ['REPLACE', 9, 5],
      ['INCR', 255, 255],
      ['INCR_WRAP', 255, 0],
      ['DECR', 0, 0],
      ['DECR_WRAP', 0, 255],
      ['INVERT', 9, 246],
    ];
    for (const [op, start, value] of ops) {
      expect(
        await holds(start, `glStencilFunc(GL_ALWAYS, 5, 255); glStencilOp(GL_KEEP, GL_KEEP, GL_${op});`, value),
        op,
      ).to.deep.equal(WHITE);
    }
    const three = 'glStencilOp(GL_DECR, GL_INCR, GL_ZERO);';
    expect(await holds(9, `${three} glStencilFunc(GL_NEVER, 0, 255);`, 8)).to.deep.equal(WHITE);
    expect(await holds(9, `${three} glEnable(GL_DEPTH_TEST); glDepthFunc(GL_NEVER);`, 10)).to.deep.equal(WHITE);
    expect(await holds(9, `${three} glStencilMask(1);`, 8)).to.deep.equal(WHITE);
    expect(await holds(9, three, 9)).to.deep.equal(NOTHING);
  });

  it('scissor what is written but not which fragments there are', async () => {
    const { fragments, pixel } = await draw(
      `glEnable(GL_SCISSOR_TEST); glScissor(2, 0, 2, 16); ${lines([0.5, 1.5], [6.5, 1.5])}`,
    );
    expect([fragments.length, ...[1, 2, 3, 4].map((x) => pixel(x, 1)[0])]).to.deep.equal([6, 0, 255, 255, 0]);
  });
});

describe('writing colour', () => {
  // The destination is (0.2, 0.4, 0.6, 0.8), and the source (1, 0.5, 0, 0.25).
  const over = (state) =>
    result(
      `glClearColor(0.2, 0.4, 0.6, 0.8); glClear(GL_COLOR_BUFFER_BIT); glBlendColor(0.1, 0.2, 0.3, 0.4); ${state} ${dot('1, 0.5, 0, 0.25')}`,
    );
  const [source, stored] = [
    [1, 0.5, 0, 0.25],
    [0.2, 0.4, 0.6, 0.8],
  ];
  const all = (value) => [value, value, value, value];
  const FACTORS = {
    SRC_COLOR: source,
    DST_COLOR: stored,
    SRC_ALPHA: all(0.25),
    DST_ALPHA: all(0.8),
    CONSTANT_COLOR: [0.1, 0.2, 0.3, 0.4],
    CONSTANT_ALPHA: all(0.4),
  };
  const expectBytes = (actual, reals) =>
    actual.forEach((byte, i) => expect(byte).to.be.closeTo(255 * Math.min(1, Math.max(0, reals[i])), 0.501));

  it('blends with every factor and its complement', async () => {
    for (const [name, f] of Object.entries(FACTORS)) {
      expectBytes(
        await over(`glEnable(GL_BLEND); glBlendFunc(GL_${name}, GL_ONE_MINUS_${name});`),
        source.map((s, i) => s * f[i] + stored[i] * (1 - f[i])),
      );
    }
    expectBytes(await over('glEnable(GL_BLEND); glBlendFunc(GL_SRC_ALPHA_SATURATE, GL_ZERO);'), [0.2, 0.1, 0, 0.25]);
    expectBytes(
      await over('glEnable(GL_BLEND); glBlendFuncSeparate(GL_ONE, GL_ZERO, GL_ZERO, GL_ONE);'),
      [1, 0.5, 0, 0.8],
    );
  });

  it('blends with every equation', async () => {
    const equations = {
      FUNC_ADD: (s, d) => s + d,
      FUNC_SUBTRACT: (s, d) => s - d,
      FUNC_REVERSE_SUBTRACT: (s, d) => d - s,
      MIN: Math.min,
      MAX: Math.max,
    };
    for (const [name, combine] of Object.entries(equations)) {
      expectBytes(
        await over(`glEnable(GL_BLEND); glBlendFunc(GL_ONE, GL_ONE); glBlendEquation(GL_${name});`),
        source.map((s, i) => combine(s, stored[i])),
      );
    }
  });

  it('applies every logic op, in place of blending', async () => {
    const [s, d] = [0b1100, 0b1010];
    const ops = {
      CLEAR: 0,
      AND: s & d,
      AND_REVERSE: s & ~d,
      COPY: s,
      AND_INVERTED: ~s & d,
      NOOP: d,
      XOR: s ^ d,
      OR: s | d,
      NOR: ~(s | d),
      EQUIV: ~(s ^ d),
      INVERT: ~d,
      OR_REVERSE: s | ~d,
      COPY_INVERTED: ~s,
      OR_INVERTED: ~s | d,
      NAND: ~(s & d),
      SET: -1,
    };
    for (const [name, value] of Object.entries(ops)) {
      const script = `glColor3ub(${d}, 0, 0); ${points([4, 4])} glEnable(GL_BLEND); glBlendFunc(GL_ZERO, GL_ZERO);
        glEnable(GL_COLOR_LOGIC_OP); glLogicOp(GL_${name}); glColor3ub(${s}, 0, 0); ${points([4, 4])}`;
      expect((await result(script))[0], name).to.equal(value & 255);
    }
  });

  it('obeys the colour mask and the scissor, in draws and in clears', async () => {
    expect(await over('glColorMask(GL_TRUE, GL_FALSE, GL_TRUE, GL_FALSE);')).to.deep.equal([255, 102, 0, 204]);
    const { pixel } = await draw(
      'glEnable(GL_SCISSOR_TEST); glScissor(4, 4, 2, 2); glColorMask(0, 1, 0, 0); glClearColor(1, 1, 1, 1); glClear(GL_COLOR_BUFFER_BIT);',
    );
    expect([pixel(3, 4), pixel(5, 5), pixel(5, 6)]).to.deep.equal([NOTHING, [0, 255, 0, 0], NOTHING]);
  });

  it('fogs by distance in each mode', async () => {
    const fogged = (state) =>
      result(
        `glEnable(GL_FOG); glFogfv(GL_FOG_COLOR, {0, 0, 1, 0}); glFogf(GL_FOG_DENSITY, 3); ${state} ${dot('1, 0, 0, 1', -0.5)}`,
      );
    const mixed = (own) => [own, 0, 1 - own, 1];
    expectBytes(await fogged(''), mixed(Math.exp(-1.5)));
    expectBytes(await fogged('glFogi(GL_FOG_MODE, GL_EXP2);'), mixed(Math.exp(-2.25)));
    expectBytes(await fogged('glFogi(GL_FOG_MODE, GL_LINEAR); glFogf(GL_FOG_END, 2);'), mixed(0.75));
    expectBytes(await fogged('glFogi(GL_FOG_COORD_SRC, GL_FOG_COORD); glFogCoordf(0.1);'), mixed(Math.exp(-0.3)));
  });
});
