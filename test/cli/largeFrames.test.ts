import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openTrace } from '../../traces/rtrace/index.js';
import { FrameIndex } from '../../viz/viewer/analysis/frameIndex.js';
import { busyCycles, cacheMisses, overdraw } from '../../viz/viewer/analysis/heat.js';
import { refusal, succeed } from '../explore/support.js';
import { scratch } from '../support/cli.js';
import { exportTrace } from '../../traces/export/index.js';

const WORKLOAD = 'gen:points,count=12000,depth,width=200,height=150';

describe('part of a large frame', () => {
  const cwd = scratch();
  let whole;

  async function record(out, ...options) {
    succeed(['run', WORKLOAD, '--out', out, ...options], { cwd });
    const trace = await openTrace(readFileSync(join(cwd, out, 'run.rtrace')));
    return { trace, index: new FrameIndex(await trace.frame(0), trace.report) };
  }

  /** Each fragment, with its primitive's number and the cycle in which it is done. */
  const fragmentsOf = (index) => {
    const { fragments, primitives } = index.detail;
    return Array.from(fragments.x, (x, i) => [
      primitives.id[index.primitiveOf(i)],
      x,
      fragments.y[i],
      fragments.after[i],
      index.stampDone[fragments.stamp[i]],
    ]);
  };

  function expectPart(part, isWanted) {
    const kept = new Set(fragmentsOf(part.index).map(String));
    const all = fragmentsOf(whole.index);
    expect(all.filter(isWanted)).to.have.length.above(50);
    expect(all.filter((fragment) => isWanted(fragment) && !kept.has(String(fragment)))).to.deep.equal([]);
    expect(all.filter((fragment) => kept.has(String(fragment))))
      .to.have.length(kept.size)
      .and.length.below(all.length / 2);
    expect([part.trace.command, part.trace.report]).to.deep.equal([`rastersim run ${WORKLOAD}`, whole.trace.report]);
  }

  before(async () => (whole = await record('whole')));

  it('has every fragment of the chosen cycles', async () => {
    expectPart(
      await record('cycles', '--detail-cycles', '30000-31000'),
      ([, , , , done]) => done >= 30_000 && done <= 31_000,
    );
  });

  it('has every fragment of the chosen region, and heat maps of the whole frame', async () => {
    const part = await record('region', '--detail-region', '90,60,20x10');
    expectPart(part, ([, x, y]) => x >= 90 && x < 110 && y >= 60 && y < 70);
    for (const heat of [overdraw, busyCycles, cacheMisses]) {
      const [stored, summed] = [part, whole].map(({ index }) => {
        const values = new Float32Array(200 * 150);
        return [heat(index)(Infinity, values), Buffer.from(values.buffer).toString('base64')];
      });
      expect(stored[0]).to.equal(summed[0]);
      expect(stored[1] === summed[1], heat.name).to.equal(true);
    }
  });

  it('is refused where the run does not have it', () => {
    const refused = (...options) => refusal(['run', `${WORKLOAD},frames=2`, '--out', 'no', ...options], { cwd });
    expect(refused('--detail-region', '200,0,8x8')).to.include('outside the framebuffer, which is 200×150');
    expect(refused('--frames', '1', '--detail-cycles', '100-200')).to.include(
      'start in frame 0, which --frames leaves out',
    );
  });

  it('is exported without a warning for cycles that it has, and refused for others', () => {
    const args = (cycles) => ['export', 'cycles/run.rtrace', '--format', 'vcd', '-o', 'part.vcd', '--cycles', cycles];
    expect(succeed(args('30200-30300'), { cwd }).stderr).to.equal('');
    expect(refusal(args('100-200'), { cwd })).to.include('Repeat the run with --detail-cycles 100-200');
    expect(refusal(args('9000000-'), { cwd })).to.include('the run ends at cycle');
  });

  it('is announced before it is exported, if that would be too large', async () => {
    succeed(['run', 'gen:points,count=100000', '--out', 'large'], { cwd });
    const warnings: string[] = [];
    const trace = await openTrace(readFileSync(join(cwd, 'large/run.rtrace')));
    const chunks = exportTrace(trace, 'perfetto', [0], (message) => warnings.push(message));
    await chunks[Symbol.asyncIterator]().next();
    // The whole export has 345 MB.
    expect(warnings.join()).to.match(/^the export will have about 3\d\d MB.*--cycles A-B/);
  });

  for (const format of ['perfetto', 'vcd', 'kanata', 'dramsim3']) {
    it(`is exported for a range of cycles as ${format}`, () => {
      const exported = (...options) =>
        succeed(['export', 'whole/run.rtrace', '--format', format, '--output', '-', ...options], {
          cwd,
          maxBuffer: 2 ** 30,
        }).stdout;
      const [part, all] = [exported('--cycles', '30,000-30,500'), exported('--cycles', '20000-')];
      expect(part.length).to.be.within(all.length / 200, all.length / 10);
      if (format === 'perfetto')
        expect(JSON.parse(part).traceEvents.filter(({ ts }) => ts >= 30_000 && ts <= 30_500)).to.have.length.above(500);
      if (format === 'dramsim3') expect(all).to.include(part);
    });
  }
});
