import { expect } from 'chai';
import { architecture } from '../../model/arch/build.js';
import { generateWorkload } from '../../workloads/generate/index.js';
import { simulate } from '../../pipeline/simulate.js';
import { pointsScript, readCsv, refusal, reproduce, succeed, sweep } from '../explore/support.js';
import { scratch } from '../support/cli.js';

const adviceOn = (args: string[], options = {}) => JSON.parse(succeed(['advise', ...args, '--json'], options).stdout);
const settingsOf = ({ changes }) => Object.fromEntries(changes.map(({ key, to }) => [key, to]));

describe('rastersim advise', () => {
  for (const preset of ['default', 'embedded'] as const) {
    describe(`on the ${preset} unit`, () => {
      const workload = generateWorkload('mesh', { count: 400, width: 128, height: 96, smooth: true });
      const run = (settings) => simulate(workload, { arch: architecture(preset, settings) });
      let advice;
      before(() => (advice = adviceOn([workload.name, '--arch', preset])));

      it('gives only advice that a plain run confirms, and that leaves the picture alone', async () => {
        const present = await run({});
        const { cycles, area } = present.report;
        expect(advice.singles).to.have.length.above(2);
        expect(advice.combinations).to.have.length.above(0);
        for (const piece of [...advice.singles, ...advice.combinations, advice.trimmed]) {
          const { report, image } = await run(settingsOf(piece));
          expect(piece).to.include({ cycles: report.cycles, area: report.area, speedUp: cycles / report.cycles });
          expect(piece.addedArea).to.be.oneOf([report.area / area - 1, null]);
          expect(Buffer.compare(image().data, present.image().data), piece.command).to.equal(0);
        }
        const speedUps = advice.singles.map((piece) => piece.speedUp);
        expect(speedUps).to.eql(speedUps.toSorted((a, b) => b - a));
        for (const piece of [advice.singles[0], advice.trimmed]) {
          expect(reproduce(piece.command).cycles).to.equal(piece.cycles);
        }
      });

      it('trims to within 1%, where one step less of any key is not', async () => {
        const { present, trimmed } = advice;
        expect(trimmed.cycles).to.be.at.most(1.01 * present.cycles);
        expect(trimmed.area).to.be.below(present.area);
        const arch = architecture(preset, settingsOf(trimmed));
        const fifos = ['vertex', 'clampRound', 'fragmentGen', 'coverage', 'cache'].map((name) => `${name}.fifoDepth`);
        for (const key of [...fifos, 'coverage.lanes', 'resolve.lanes', 'cache.sizeBytes', 'memory.maxOutstanding']) {
          const [group, member] = key.split('.');
          const less = arch[group][member] - (key === 'cache.sizeBytes' ? 64 * arch.cache.ways : 1);
          if (less === 0) continue;
          const { report } = await run({ ...settingsOf(trimmed), [key]: less });
          expect(report.cycles, key).to.be.above(1.01 * present.cycles);
        }
      });
    });
  }

  it('finds two limits that hide each other', () => {
    // A point takes four cycles in each of two stages, so it takes halving both, or a second lane, to double the speed.
    const slow = ['--set', 'vertex.interval=4', '--set', 'clampRound.interval=4'];
    const { singles, combinations } = adviceOn(['gen:points,count=2000,size=1', '--arch', 'scalar', ...slow]);
    expect(singles.map(settingsOf)).to.eql([{ 'vertex.width': 2 }]);
    const halved = combinations.find((piece) => settingsOf(piece)['clampRound.interval'] === 2 && piece.speedUp < 3);
    expect(settingsOf(halved)).to.eql({ 'vertex.interval': 2, 'clampRound.interval': 2 });
    expect(halved.speedUp).to.be.closeTo(2, 0.02);
  });

  it('does not show a shorter latency as free', () => {
    const args = ['advise', 'gen:points,count=1', '--arch', 'scalar', '--set', 'vertex.latency=982'];
    // 997 + 4 − 1 cycles, and 491 fewer.
    expect(succeed(args).stdout).to.match(/vertex\.latency 982 → 491 +1\.96× +not priced +509 /);
  });

  it('refuses a workload that draws nothing', () => {
    expect(refusal(['advise', 'a.gl'], { cwd: scratch({ 'a.gl': 'glPointSize(2);' }) })).to.include('no cycles');
  });
});

describe('a workload without grounds for a verdict', () => {
  const script = `${pointsScript(9)} glBegin(GL_PATCHES); ${'glVertex2f(0, 0); '.repeat(30)} glEnd();`;

  it('gets no advice, and is told why', () => {
    const options = { cwd: scratch({ 'a.gl': script }) };
    expect(succeed(['advise', 'a.gl'], options).stdout)
      .to.include('no advice')
      .and.include('of 10 polygons, 10 (100%) left out');
    const advice = JSON.parse(succeed(['advise', 'a.gl', '--json'], options).stdout);
    expect([advice.present.bottleneck, advice.singles, advice.combinations, advice.trimmed.changes]).to.eql([
      'unknown',
      [],
      [],
      [],
    ]);
  });

  it('gets none from a sweep either', () => {
    const { out, stdout } = sweep(['a.gl', '--vary', 'rasterUnits=1,2'], { cwd: scratch({ 'a.gl': script }) });
    expect(stdout).to.include('No verdict');
    for (const row of readCsv(out))
      expect([row.bottleneck, row.caveats.includes('no verdict')]).to.eql(['unknown', true]);
  });
});
