import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { withOverrides } from '../../driver/overrides.js';
import { openWorkload, scriptWorkload } from '../../workloads/open.js';
import { simulate } from '../../pipeline/simulate.js';
import { needCapture } from '../support/needs.js';

const POINT = 'glBegin(GL_POINTS); glVertex2f(0.3, 0.1); glEnd();';
const LINE = 'glBegin(GL_LINES); glVertex2f(-0.5, 0); glVertex2f(0.2, 0.6); glEnd();';

async function drawn(script: string, overrides = {}) {
  const workload = withOverrides(await scriptWorkload(script), overrides);
  const { report, image } = await simulate(workload, { framebuffer: { width: 32, height: 32 } });
  return { cycles: report.cycles, fragments: report.fragments, errors: report.glErrorCount, image: image() };
}

describe('overriding size and smoothing', () => {
  it('equals editing the script, in lists and across the attribute stack', async () => {
    const script = (size, width, smoothing) => `${POINT}
      glNewList(1, GL_COMPILE); glPointSize(${size}); ${POINT} glEndList();
      glPushAttrib(GL_ALL_ATTRIB_BITS); glLineWidth(${width}); ${smoothing}(GL_LINE_SMOOTH); ${LINE} glPopAttrib();
      glCallList(1); ${LINE} glPointSize(-1);`;
    const start = 'glPointSize(5); glLineWidth(3); glEnable(GL_POINT_SMOOTH); glEnable(GL_LINE_SMOOTH);';
    const edited = await drawn(start + script(5, 3, 'glEnable'));
    expect(edited.errors).to.equal(1);
    expect(await drawn(script(2, 7, 'glDisable'), { pointSize: 5, lineWidth: 3, smooth: true })).to.eql(edited);
    expect(await drawn(script(2, 7, 'glEnable'), { smooth: false })).to.eql(await drawn(script(2, 7, 'glDisable')));
  });

  it('reaches every context', async () => {
    const script = `glXMakeCurrent(1, 1, 7); ${POINT} glXMakeCurrent(1, 1, 8); ${POINT} glXMakeCurrent(1, 1, 7); ${POINT}`;
    expect((await drawn(script, { pointSize: 3 })).fragments).to.equal(3 * 9);
  });

  it('reaches the context of a real capture', async function () {
    const bytes = readFileSync(needCapture(this, 'gears-wire.trace'));
    const workload = await openWorkload({ name: 'gears', read: () => [bytes] });
    const plain = (await simulate(workload)).report;
    const wide = (await simulate(withOverrides(workload, { lineWidth: 3 }))).report;
    // An aliased line of width 3 has three fragments for each one at width 1.
    expect(wide.fragments / plain.fragments).to.be.closeTo(3, 0.01);
    expect(wide.glErrorCount).to.equal(plain.glErrorCount);
  });
});
