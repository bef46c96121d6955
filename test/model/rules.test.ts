import { expect } from 'chai';
import { box, draw, lines, points, shape, sum } from '../support/drawing.js';

describe('the cases that trip people', () => {
  it('leaves out the last pixel of a line', async () => {
    expect((await draw(lines([0.5, 0.5], [4.5, 0.5]))).pixels).to.deep.equal(box(0, 3, 0, 0));
  });

  it('puts a line along y = 0 on row −1', async () => {
    expect((await draw(lines([0, 0], [4, 0]))).pixels).to.deep.equal([]);
    expect((await draw(lines([1, 3], [5, 3]))).pixels).to.deep.equal(box(1, 4, 2, 2));
  });

  it('draws nothing for a line of no length, however it is rasterized', async () => {
    const line = `glLineWidth(3); ${lines([2.5, 2.5], [2.5, 2.5])}`;
    for (const [prefix, samples] of [
      ['', 1],
      ['glEnable(GL_LINE_SMOOTH);', 1],
      ['', 4],
    ]) {
      const { report } = await draw(prefix + line, { samples });
      expect([report.primitives, report.fragments]).to.deep.equal([1, 0]);
    }
  });

  it('centres odd points on a pixel and even ones on a corner', async () => {
    const sized = async (size) => (await draw(`glPointSize(${size}); ${points([4.3, 4.3])}`)).pixels;
    expect(await sized(1.4)).to.deep.equal(['4,4']);
    expect(await sized(1.6)).to.deep.equal(box(3, 4, 3, 4));
    expect(await sized(2.6)).to.deep.equal(box(3, 5, 3, 5));
    expect(await sized(2.5)).to.deep.equal(box(3, 5, 3, 5));
    expect(await sized(0.2)).to.deep.equal(['4,4']);
  });

  it('drops a wide point whose centre is just outside, and draws one on the edge', async () => {
    const at = async (x) => (await draw(`glPointSize(8); ${points([x, 0])}`, { raw: true })).pixels;
    expect(await at(1.01)).to.deep.equal([]);
    expect(await at(1)).to.deep.equal(box(12, 15, 4, 11));
  });

  it('gives a smooth line on a pixel border two rows of full colour and half alpha', async () => {
    const { pixels, pixel } = await draw(`glEnable(GL_LINE_SMOOTH); ${lines([0, 4], [8, 4])}`);
    expect(pixels).to.deep.equal(box(0, 7, 3, 4));
    expect([pixel(2, 3), pixel(2, 4)]).to.deep.equal([
      [255, 255, 255, 128],
      [255, 255, 255, 128],
    ]);
  });

  const attenuated = (vertex) => `glMatrixMode(GL_PROJECTION); glOrtho(-80, 80, -80, 80, 0, 200);
    glPointSize(40); glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, {0, 0, 0.01}); ${points(vertex)}`;

  it('attenuates size 40 at distance 100 to 4', async () => {
    expect((await draw(attenuated([0, 0, -100]), { raw: true })).pixels).to.deep.equal(box(6, 9, 6, 9));
  });

  it('attenuates by the true distance, not by |z|', async () => {
    expect((await draw(attenuated([60, 0, -80]), { raw: true })).pixels).to.deep.equal(box(12, 15, 6, 9));
  });

  it('refuses glLineWidth between glBegin and glEnd', async () => {
    const { report, pixels } = await draw(
      `${lines('glLineWidth(4);', [0.5, 5.5], [4.5, 5.5])} glGetFloatv(GL_LINE_WIDTH);`,
    );
    expect(report.glErrors.map(({ error, call }) => [error, call])).to.deep.equal([
      ['GL_INVALID_OPERATION', 'glLineWidth'],
    ]);
    expect(report.queries[0].value).to.deep.equal([1]);
    expect(pixels).to.deep.equal(box(0, 3, 5, 5));
  });
});

describe('point size', () => {
  const area = ({ fragments }) => sum(fragments.map((fragment) => fragment.coverage));

  it("is clamped to the program's range and then to the hardware's", async () => {
    const count = async (state, set) => (await draw(state + points([8, 8]), { set })).fragments.length;
    expect(await count('glPointSize(9); glPointParameterf(GL_POINT_SIZE_MAX, 3);')).to.equal(9);
    expect(await count('glPointSize(1); glPointParameterf(GL_POINT_SIZE_MIN, 4);')).to.equal(16);
    const limits = { aliasedPointMax: 5, smoothPointMax: 4 };
    expect(await count('glPointParameterf(GL_POINT_SIZE_MAX, 99); glPointSize(9);', { limits })).to.equal(25);
  });

  it('snaps to the nearest supported one when smooth', async () => {
    const disc = async (size) =>
      area(await draw(`glEnable(GL_POINT_SMOOTH); glPointSize(${size}); ${points([8.25, 8])}`));
    expect(await disc(3.05)).to.be.closeTo(Math.PI * 1.5 ** 2, 1e-5);
    expect(await disc(3.07)).to.be.closeTo(Math.PI * 1.5625 ** 2, 1e-5);
    expect(await disc(0.1)).to.be.closeTo(Math.PI * 0.25 ** 2, 1e-5);
  });

  it('fades below the threshold only with multisampling', async () => {
    const script = `glPointParameterf(GL_POINT_FADE_THRESHOLD_SIZE, 4); glPointSize(2); ${points([8, 8])}`;
    const faded = await draw(script, { samples: 16 });
    expect(faded.pixels).to.deep.equal(box(6, 9, 6, 9));
    expect(faded.at(7, 7).a).to.equal(0.25);
    const plain = await draw(script);
    expect([plain.pixels, plain.at(7, 7).a]).to.deep.equal([box(7, 8, 7, 8), 1]);
  });

  it('is not cut at the viewport', async () => {
    const { pixels } = await draw(`glViewport(4, 4, 4, 4); glPointSize(8); ${points([0, 0])}`, { raw: true });
    expect(pixels).to.deep.equal(box(2, 9, 2, 9));
  });

  it('drops and counts a point whose size is not a number, and clamps an infinite one', async () => {
    const withAttenuation = (a) =>
      draw(`glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, {${a}, 0, 0}); ${points([8, 8])}`);
    const { report } = await withAttenuation(-1);
    expect([report.fragments, report.unmodelled[0].count]).to.deep.equal([0, 1]);
    expect((await withAttenuation(0)).fragments).to.have.length(256);
  });
});

describe('interpolation along a line', () => {
  const [black, red] = ['glColor3f(0, 0, 0);', 'glColor3f(1, 0, 0);'];

  it('is linear in depth and corrected for perspective in colour', async () => {
    // From (0.5, 0.5) with w = 1 to (8.5, 0.5) with w = 3. At t = ½ the end weighs (½/3) / (½ + ½/3) = ¼.
    const { at } = await draw(lines(black, [0.5, 0.5, 1, 1], red, [25.5, 1.5, -3, 3]));
    expect(at(4, 0).z).to.be.closeTo(0.5, 1e-12);
    expect(at(4, 0).r).to.be.closeTo(0.25, 1e-7);
  });

  it('clamps t to the segment', async () => {
    const { at } = await draw(lines('glColor3f(0.5, 0, 0);', [0.75, 0.5], red, [4.75, 0.5]));
    expect(at(0, 0).r).to.equal(0.5);
  });

  it('repeats each fragment across a wide aliased line', async () => {
    const { at } = await draw(`glLineWidth(3); ${lines(black, [2.5, 2.5], red, [10.5, 10.5])}`);
    expect([at(6, 5).r, at(6, 6).r, at(6, 7).r]).to.deep.equal([0.5, 0.5, 0.5]);
  });

  it("takes the last vertex's colour when flat, even if that vertex is clipped away", async () => {
    const { fragments } = await draw(`glShadeModel(GL_FLAT); ${lines(black, [8.5, 2.5], red, [99, 2.5])}`);
    expect(new Set(fragments.map(({ r }) => r))).to.deep.equal(new Set([1]));
  });

  it('keeps the colours of a clipped line where they were', async () => {
    const { at } = await draw(lines(black, [-15.5, 2.5], red, [16.5, 2.5]));
    expect(at(8, 2).r).to.be.closeTo(0.75, 1e-6);
  });
});

describe('stipple', () => {
  const stipple = (factor, pattern) => `glEnable(GL_LINE_STIPPLE); glLineStipple(${factor}, ${pattern});`;
  const columns = ({ fragments }) => fragments.map(({ x }) => x).sort((a, b) => a - b);

  it('reads the pattern from bit 0, each bit `factor` times', async () => {
    expect(columns(await draw(stipple(2, 0b1101) + lines([0.5, 1.5], [12.5, 1.5])))).to.deep.equal([0, 1, 4, 5, 6, 7]);
  });

  it('counts from the start of a line that runs backwards', async () => {
    expect(columns(await draw(stipple(1, 0b101) + lines([12.5, 1.5], [0.5, 1.5])))).to.deep.equal([10, 12]);
  });

  it('runs on through a strip but restarts for each of GL_LINES', async () => {
    const [a, b, c] = [
      [0.5, 1.5],
      [3.5, 1.5],
      [9.5, 1.5],
    ];
    expect(columns(await draw(stipple(1, 0x11) + shape('LINE_STRIP', a, b, c)))).to.deep.equal([0, 4]);
    expect(columns(await draw(stipple(1, 0x11) + lines(a, b, b, c)))).to.deep.equal([0, 3, 7]);
  });

  it('runs on into the closing segment of a loop', async () => {
    expect(columns(await draw(stipple(1, 0x20) + shape('LINE_LOOP', [0.5, 1.5], [4.5, 1.5])))).to.deep.equal([3]);
  });

  it('restarts at glBegin even when the first segment is clipped away', async () => {
    const strip = shape('LINE_STRIP', [-9, 3.5], [-5, 3.5], [8.5, 3.5]);
    const { pixels } = await draw(stipple(1, 0b11) + lines([0.5, 1.5], [3.5, 1.5]) + strip);
    // The clipped strip starts at x = 0, inside the diamond of pixel −1, which takes bit 0.
    expect(pixels).to.deep.equal(['0,1', '0,3', '1,1']);
  });

  it('advances once for each column of a wide line', async () => {
    const { pixels } = await draw(`${stipple(1, 0b10)} glLineWidth(3); ${lines([0.5, 5.5], [8.5, 5.5])}`);
    expect(pixels).to.deep.equal(box(1, 1, 4, 6));
  });

  it('advances over fragments that are outside the framebuffer', async () => {
    const wide = 'glViewport(-16, 0, 32, 16); glMatrixMode(GL_PROJECTION); glOrtho(-16, 16, 0, 16, -1, 1);';
    expect(columns(await draw(wide + stipple(1, 0x20) + lines([-2.5, 1.5], [9.5, 1.5]), { raw: true }))).to.deep.equal([
      2,
    ]);
  });

  it('cuts a smooth line into pieces of length 1', async () => {
    const smooth = `glEnable(GL_LINE_SMOOTH); ${stipple(1, 0b101)}`;
    const { fragments } = await draw(smooth + lines([2.25, 4.5], [12.25, 4.5]));
    expect(fragments.map(({ x, coverage }) => [x, coverage])).to.deep.equal([
      [2, 0.75],
      [3, 0.25],
      [4, 0.75],
      [5, 0.25],
    ]);
    const slanted = await draw(`${smooth} glLineWidth(2); ${lines([3, 3], [9, 11])}`);
    expect(sum(slanted.fragments.map(({ coverage }) => coverage))).to.be.closeTo(4, 1e-5);
  });
});

describe('multisampling', () => {
  it('counts sample positions from the top of the pixel', async () => {
    // The band covers the top quarter of row 4, where of 4 samples only the first, (6, 2), lies.
    const { at } = await draw(`glLineWidth(0.5); ${lines([0, 5], [8, 5])}`, { samples: 4 });
    expect([at(3, 4).mask, at(3, 5).mask]).to.deep.equal([0b0001, 0b1000]);
  });

  it('covers one whole row with a line whose edges run through samples', async () => {
    const { fragments } = await draw(lines([2, 4.5], [6, 4.5]), { samples: 16 });
    expect(fragments.map(({ x, y, coverage }) => [x, y, coverage])).to.deep.equal([2, 3, 4, 5].map((x) => [x, 4, 1]));
  });

  it('averages the samples into the frame and leaves alpha alone', async () => {
    const { pixel, at } = await draw(`glEnable(GL_LINE_SMOOTH); ${lines([0, 5], [8, 5])}`, { samples: 8 });
    expect([at(3, 4).coverage, at(3, 4).a, pixel(3, 4)[0]]).to.deep.equal([0.5, 1, 128]);
  });

  it('follows the aliased rules, on all samples, when turned off', async () => {
    const { pixels, pixel } = await draw(`glDisable(GL_MULTISAMPLE); glPointSize(2); ${points([4, 4])}`, {
      samples: 4,
    });
    expect([pixels, pixel(3, 3)]).to.deep.equal([box(3, 4, 3, 4), [255, 255, 255, 255]]);
  });

  it('applies alpha to coverage, alpha to one and sample coverage, in that order', async () => {
    const centre = async (state, samples = 4) =>
      (await draw(`${state} glColor4f(1, 1, 1, 0.5); glPointSize(8); ${points([8, 8])}`, { samples })).pixel(8, 8);
    const [toCoverage, toOne] = ['glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);', 'glEnable(GL_SAMPLE_ALPHA_TO_ONE);'];
    expect(await centre(toCoverage)).to.deep.equal([128, 128, 128, 64]);
    expect(await centre(toOne)).to.deep.equal([255, 255, 255, 255]);
    expect(await centre(toCoverage + toOne)).to.deep.equal([128, 128, 128, 128]);
    expect((await centre('glEnable(GL_SAMPLE_COVERAGE); glSampleCoverage(0.25, GL_FALSE);'))[0]).to.equal(64);
    expect((await centre('glEnable(GL_SAMPLE_COVERAGE); glSampleCoverage(0.25, GL_TRUE);'))[0]).to.equal(191);
    expect(await centre(toCoverage + toOne, 1)).to.deep.equal([255, 255, 255, 128]);
  });

  it('tests depth per sample', async () => {
    const near = `glColor3f(1, 0, 0); ${lines([0, 5, 0.5], [8, 5, 0.5])}`;
    const far = `glColor3f(0, 0, 1); glLineWidth(4); ${lines([0, 5, 0], [8, 5, 0])}`;
    expect((await draw(`glEnable(GL_DEPTH_TEST); ${near} ${far}`, { samples: 4 })).pixel(3, 4)).to.deep.equal([
      128, 0, 128, 255,
    ]);
  });
});
