import { expect } from 'chai';
import { summary } from '../../cli/summary.js';
import { verdictOf } from '../../pipeline/stats/grounds.js';
import { scriptWorkload } from '../../workloads/open.js';
import { simulate } from '../../pipeline/simulate.js';

const run = async (script) => (await simulate(scriptWorkload(`glViewport(0, 0, 64, 64); ${script}`))).report;
const draw = (mode, count) => `glBegin(GL_${mode}); ${'glVertex2f(0, 0); '.repeat(count)} glEnd();`;
/** 300 vertices and 30,000 fragments. */
const POINTS = `glPointSize(10); ${draw('POINTS', 300)}`;
/** These draws are made by a tessellator, which the model does not have. */
const PATCHES = draw('PATCHES', 6);

describe('the verdict', () => {
  it('is withheld when everything is left out', async () => {
    const report = await run(`glClear(GL_COLOR_BUFFER_BIT); ${PATCHES}`);
    expect(report.bottleneck).to.equal('unknown');
    expect(summary(report))
      .to.match(/^No verdict\. .*could change the answer: tessellation/m)
      .and.not.include('Bottleneck');
  });

  it('is withheld after a call whose effect is not known', async () => {
    expect((await run(`glClipControl(0x8CA2, 0x935F); ${POINTS}`)).bottleneck).to.equal('unknown');
  });

  it('stands while the missing work cannot be over a hundredth of the rest', async () => {
    const { bottleneck } = await run(POINTS);
    expect(bottleneck).to.not.equal('unknown');
    // Of about 600 vertices, 6 are a hundredth. A line of width 1 in this viewport meets at most 3 × 64√2 = 272 pixels.
    const withLines = (count) => run(`${POINTS} ${POINTS} glEnable(GL_DEPTH_CLAMP); ${draw('LINES', count)}`);
    expect(await withLines(4)).to.include({ bottleneck });
    expect(await withLines(8)).to.include({ bottleneck: 'unknown' });
  });

  it('stands when only colours are in doubt', async () => {
    const report = await run(`glIndexi(3); ${POINTS}`);
    expect([report.drawShare.approximated, report.bottleneck]).to.eql([1, (await run(POINTS)).bottleneck]);
  });

  it('is withheld from a stored report that is partial and has no count of primitives', async () => {
    const report = await run(`glIndexi(3); ${POINTS}`);
    expect(verdictOf(report).bottleneck).to.equal(report.bottleneck);
    expect(verdictOf({ ...report, primitiveShare: undefined }).bottleneck).to.equal('unknown');
  });
});

describe('the share of primitives', () => {
  it('is given by kind, beside the share of draws', async () => {
    const report = await run(
      `${draw('LINE_LOOP', 5)} ${draw('POINTS', 2)} ${PATCHES} glBindProgramPipeline(1); ${draw('LINE_STRIP', 16)}`,
    );
    expect(report.primitiveShare).to.deep.include({
      points: { total: 2, leftOut: 0, approximated: 0 },
      lines: { total: 20, leftOut: 15, approximated: 0 },
      polygons: { total: 2, leftOut: 2, approximated: 0 },
    });
    expect(summary(report)).to.match(
      /^PARTIAL PROFILE: of 4 draws, 2 \(50.0%\) left out\.\n +of 2 points, none left out\n +of 20 lines, 15 \(75.0%\) left out\n/,
    );
  });
});
