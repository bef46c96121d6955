import { expect } from 'chai';
import { box, draw, lines, points, shape } from '../support/drawing.js';

const SQUARE = [
  [2.5, 2.5],
  [10.5, 2.5],
  [10.5, 10.5],
  [2.5, 10.5],
];
const OUTLINE = box(2, 10, 2, 10).filter((name) => !box(3, 9, 3, 9).includes(name));
const wire = 'glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);';
const near = (actual, expected) => actual.forEach((value, i) => expect(value).to.be.closeTo(expected[i], 1e-6));
const rgb = ({ r, g, b }) => [r, g, b];

describe('assembly', () => {
  it('makes the right number of segments in each mode, and ignores leftover vertices', async () => {
    const seven = Array.from({ length: 7 }, (_, i) => [2 + 2 * i, 3 + 5 * (i % 2)]);
    const expected = {
      POINTS: 7,
      LINES: 3,
      LINE_STRIP: 6,
      LINE_LOOP: 7,
      TRIANGLES: 6,
      TRIANGLE_STRIP: 15,
      TRIANGLE_FAN: 15,
      QUADS: 4,
      QUAD_STRIP: 8,
      POLYGON: 7,
    };
    for (const [mode, primitives] of Object.entries(expected)) {
      expect((await draw(wire + shape(mode, ...seven))).report, mode).to.include({ primitives, vertices: 7 });
    }
  });

  it('draws each pixel of a loop once', async () => {
    expect((await draw(shape('LINE_LOOP', ...SQUARE))).pixels).to.deep.equal(OUTLINE);
  });

  it('numbers primitives with the clipped ones included', async () => {
    const { fragments, report } = await draw(points([1, 1], [-5, 1], [3, 1]));
    expect([fragments.map(({ primitive }) => primitive), report.clippedPrimitives]).to.deep.equal([[0, 2], 1]);
  });
});

describe('clipping', () => {
  it('cuts a line at the near plane', async () => {
    const { pixels, at } = await draw(lines([0.5, 1.5, 0], [16.5, 1.5, 2]));
    expect(pixels).to.deep.equal(box(0, 7, 1, 1));
    expect(at(4, 1).z).to.be.closeTo(0.25, 1e-9);
  });

  it('cuts a line that passes behind the eye', async () => {
    // At the near plane, z = −1, the line is at x = 0.5, which is column 12.
    const frustum = 'glMatrixMode(GL_PROJECTION); glFrustum(-1, 1, -1, 1, 1, 10);';
    const { fragments } = await draw(frustum + lines([0.5, 0.1, -8], [0.5, 0.1, 5]), { raw: true });
    expect(fragments.map(({ x }) => x)).to.deep.equal([8, 9, 10, 11]);
  });

  it('draws a line between huge coordinates', async () => {
    expect((await draw(lines([-1e30, 5.5], [1e30, 5.5]))).pixels).to.include.members(box(0, 14, 5, 5));
  });

  it('drops and counts NaN and infinite vertices', async () => {
    const { report } = await draw(points(['NAN', 1], [1, 'INFINITY'], [1, 1]) + lines([1, 1], ['-INFINITY', 2]));
    expect([report.primitives, report.fragments, report.unmodelled[0].count]).to.deep.equal([4, 1, 3]);
  });

  it('applies user planes in the eye space of when they were given', async () => {
    const plane =
      'glTranslatef(4, 0, 0); glClipPlane(GL_CLIP_PLANE3, {-1, 0, 0, 2.5}); glLoadIdentity(); glEnable(GL_CLIP_PLANE3);';
    const { pixels } = await draw(plane + lines([0.5, 1.5], [15.5, 1.5]) + points([6.25, 4], [7, 4]));
    expect(pixels).to.deep.equal([...box(0, 5, 1, 1), '6,4']);
  });

  it('maps depth through glDepthRange', async () => {
    expect((await draw(`glDepthRange(1, 0.5); ${points([1, 1, 0.5])}`)).fragments[0].z).to.equal(0.875);
  });
});

describe('polygons as lines and points', () => {
  it('outlines a quad, a polygon and a glRect alike, with no diagonal', async () => {
    for (const script of [shape('QUADS', ...SQUARE), shape('POLYGON', ...SQUARE), 'glRectf(2.5, 2.5, 10.5, 10.5);']) {
      expect((await draw(wire + script)).pixels).to.deep.equal(OUTLINE);
    }
  });

  it('leaves out the edge, or the point, of a vertex whose flag is off, except in strips', async () => {
    const [a, b, c, d] = SQUARE;
    const flagged = (mode) => shape(mode, a, 'glEdgeFlag(GL_FALSE);', b, c, d);
    expect((await draw(wire + flagged('QUADS'))).pixels).to.deep.equal(box(2, 9, 2, 2));
    expect((await draw(`glPolygonMode(GL_FRONT, GL_POINT); ${flagged('POLYGON')}`)).pixels).to.deep.equal(['2,2']);
    expect((await draw(wire + flagged('TRIANGLE_FAN'))).report.primitives).to.equal(6);
  });

  it('culls by facing, which alternates correctly along a strip', async () => {
    const strip = shape('TRIANGLE_STRIP', [2, 8], [2, 2], [8, 8], [8, 2], [14, 8]);
    const count = async (state) => (await draw(`${wire} glEnable(GL_CULL_FACE); ${state} ${strip}`)).report.primitives;
    expect(await count('')).to.equal(9);
    expect(await count('glFrontFace(GL_CW);')).to.equal(0);
    expect(await count('glCullFace(GL_FRONT);')).to.equal(0);
  });

  it('fills a polygon only if it faces the filled way', async () => {
    const backOnly = 'glPolygonMode(GL_BACK, GL_LINE);';
    const back = await draw(backOnly + shape('QUADS', ...SQUARE.toReversed()));
    expect([back.pixels, back.report.unmodelled]).to.deep.equal([OUTLINE, []]);
    const { report } = await draw(backOnly + shape('QUADS', ...SQUARE));
    expect([report.primitives, report.work.lines, report.unmodelled]).to.deep.equal([2, 0, []]);
  });

  it("takes flat colour from a polygon's first vertex and a quad's last", async () => {
    const colored = SQUARE.flatMap((vertex, i) => [`glColor3f(${i / 4}, 0, 0);`, vertex]);
    const reds = async (mode) =>
      new Set((await draw(`${wire} glShadeModel(GL_FLAT); ${shape(mode, ...colored)}`)).fragments.map(({ r }) => r));
    expect([await reds('POLYGON'), await reds('QUADS')]).to.deep.equal([new Set([0]), new Set([0.75])]);
  });

  it('restarts the stipple for each polygon but not for each edge', async () => {
    const { pixels } = await draw(
      `${wire} glEnable(GL_LINE_STIPPLE); glLineStipple(4, 1); ${shape('TRIANGLES', ...SQUARE.slice(0, 3), [2.5, 12.5], [8.5, 12.5], [8.5, 14.5])}`,
    );
    expect(pixels).to.deep.equal([...box(2, 5, 2, 2), ...box(2, 5, 12, 12)].sort());
  });

  it('offsets depth by the slope and by units, only for the mode that is enabled', async () => {
    // Window depth grows by 0.25 over 8 pixels.
    const ramp = shape('QUADS', ...SQUARE.map(([x, y]) => [x, y, x > 5 ? -0.5 : 0]));
    const depth = async (mode) =>
      (await draw(`${wire} glPolygonOffset(2, 1000); glEnable(${mode}); ${ramp}`)).at(2, 5).z;
    expect(await depth('GL_POLYGON_OFFSET_LINE')).to.be.closeTo(0.5 + 2 / 32 + 1000 / (2 ** 24 - 1), 1e-9);
    expect(await depth('GL_POLYGON_OFFSET_FILL')).to.equal(0.5);
  });

  it('closes a polygon along a user plane', async () => {
    const { pixels } = await draw(
      `${wire} glClipPlane(GL_CLIP_PLANE0, {-1, 0, 0, 6.5}); glEnable(GL_CLIP_PLANE0); ${shape('QUADS', ...SQUARE)}`,
    );
    expect(pixels).to.deep.equal(box(2, 6, 2, 10).filter((name) => !box(3, 5, 3, 9).includes(name)));
  });
});

describe('lighting', () => {
  const on = 'glEnable(GL_LIGHTING); glEnable(GL_LIGHT0);';
  const lit = async (state, normal = '0, 0, 1') =>
    (await draw(`${on} ${state} glNormal3f(${normal}); ${points([4, 4])}`)).fragments[0];

  it('adds the ambient term, 0.2 × 0.2, to the diffuse one, 0.8 × cosine', async () => {
    near(rgb(await lit('', '0, 0.8, 0.6')), [0.52, 0.52, 0.52]);
    near(rgb(await lit('', '0, 0, -1')), [0.04, 0.04, 0.04]);
  });

  it('sums several lights and emission, and takes alpha from the diffuse material', async () => {
    const { r, g, b, a } = await lit(`glMaterialfv(GL_FRONT, GL_DIFFUSE, {0.25, 0.25, 0.25, 0.5});
      glMaterialfv(GL_FRONT, GL_EMISSION, {0, 0, 0.5, 1}); glEnable(GL_LIGHT7); glLightfv(GL_LIGHT7, GL_DIFFUSE, {1, 0, 0, 1});`);
    near([r, g, b, a], [0.54, 0.29, 0.79, 0.5]);
  });

  it('attenuates a local light and shapes a spot', async () => {
    // The light is 5 away, in the direction (0.6, 0, 0.8), and points straight down.
    const local =
      'glLightfv(GL_LIGHT0, GL_POSITION, {7, 4, 4, 1}); glLightf(GL_LIGHT0, GL_QUADRATIC_ATTENUATION, 0.04);';
    const spot = (cutoff) =>
      `${local} glLightf(GL_LIGHT0, GL_SPOT_CUTOFF, ${cutoff}); glLightf(GL_LIGHT0, GL_SPOT_EXPONENT, 2);`;
    near([(await lit(local)).r, (await lit(spot(40))).r, (await lit(spot(30))).r], [0.36, 0.04 + 0.32 * 0.64, 0.04]);
  });

  it('raises the half-vector cosine to the shininess', async () => {
    const shiny = `glMaterialfv(GL_FRONT, GL_SPECULAR, {0.5, 0.5, 0.5, 1}); glMaterialf(GL_FRONT, GL_SHININESS, 2);
      glMaterialfv(GL_FRONT, GL_DIFFUSE, {0, 0, 0, 1});`;
    near([(await lit(shiny, '0, 0.8, 0.6')).r], [0.04 + 0.5 * 0.36]);
    // A local viewer is at right angles to the light here, so the half vector is 45° from the normal.
    near([(await lit(`${shiny} glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, 1);`)).r], [0.04 + 0.5 * 0.5]);
  });

  it('transforms normals by the inverse transpose, and normalizes or rescales them', async () => {
    const scaled = async (state, normal) => (await lit(`glScalef(2, 2, 2); ${state}`, normal)).r;
    near(
      [
        await scaled(''),
        await scaled('glEnable(GL_RESCALE_NORMAL);', '0, 0, 0.25'),
        await scaled('glEnable(GL_NORMALIZE);', '0, 0, 0.25'),
      ],
      [0.44, 0.24, 0.84],
    );
  });

  it('tracks the colour with glColorMaterial', async () => {
    near(rgb(await lit('glEnable(GL_COLOR_MATERIAL); glColor3f(0.5, 0, 0.25);')), [0.6, 0, 0.3]);
  });

  it('lights the back of a polygon with the back material and the reversed normal, but never a line', async () => {
    const state = `${on} ${wire} glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, 1); glMaterialfv(GL_BACK, GL_DIFFUSE, {0, 0.5, 0, 1}); glNormal3f(0, 0, -1);`;
    near(rgb((await draw(state + shape('QUADS', ...SQUARE.toReversed()))).fragments[0]), [0.04, 0.54, 0.04]);
    near(rgb((await draw(state + shape('LINE_LOOP', ...SQUARE.toReversed()))).fragments[0]), [0.04, 0.04, 0.04]);
  });
});
