import { expect } from 'chai';
import { architecture } from '../../model/arch/build.js';
import { InputError } from '../../model/errors.js';
import { hardware } from '../../pipeline/hardware.js';
import { simulate, simulateEach } from '../../pipeline/simulate.js';
import { schedulerSource } from '../../pipeline/timing/generate.js';
import { exportTrace } from '../../traces/export/index.js';
import { openTrace } from '../../traces/rtrace/index.js';
import { recordTrace } from '../../traces/rtrace/record.js';
import { blocksOf } from '../../viz/viewer/analysis/blocks.js';
import { scriptWorkload } from '../../workloads/open.js';

const N = 200;
const points = scriptWorkload(
  `glViewport(0, 0, 64, 64); glBegin(GL_POINTS); ${'glVertex2f(0.01, 0.01);'.repeat(N)} glEnd();`,
);
const unit = (after, rest = {}) => ({ name: 'mine', after, latency: 7, fifoDepth: 2, cost: 3, ...rest });
const reportWith = async (...units) => (await simulate(points, { arch: 'scalar', units })).report;
/** On scalar, the five latencies add up to 27. */
const LATENCY = 27;

describe('a unit that a user inserts', () => {
  for (const after of ['vertex', 'clampRound', 'fragmentGen', 'coverage']) {
    it(`sets the pace after ${after}, and holds that stage back`, async () => {
      const report = await reportWith(unit(after));
      expect(report).to.include({ cycles: 3 * N - 1 + 7 + LATENCY, bottleneck: 'mine' });
      expect(report.units.find(({ name }) => name === 'mine')).to.include({ beats: N, busy: 3 * N, latency: 7 });
      expect(report.units.find(({ name }) => name === after).stalled).to.be.above(N);
      expect(report.fifos.find(({ key }) => key === 'mine.fifoDepth').capacity).to.equal(9);
    });
  }

  it('asks its cost function once about each beat, on any number of architectures', async () => {
    let asked = 0;
    const cost = (batch, row) => (asked++, 1 + (batch.id[row] % 2));
    const archs = [architecture('scalar'), architecture('scalar', { 'resolve.latency': 9 })];
    const reports = await simulateEach(points, archs, { units: [unit('vertex', { cost })] });
    expect(reports.map(({ units }) => units[1].busy)).to.deep.equal([1.5 * N, 1.5 * N]);
    expect(asked).to.equal(N);
  });

  it('has a copy in each raster unit behind the fork, and holds the fork ahead of it', () => {
    const { units, links } = hardware(architecture('workstation'), [
      unit('clampRound'),
      unit('coverage', { name: 'b' }),
    ]);
    expect(units.map(({ name, perRasterUnit }) => name + (perRasterUnit ? '*' : '')).join(' ')).to.equal(
      'vertex clampRound mine fragmentGen* coverage* b* lookup* port* resolve*',
    );
    expect(links[2]).to.deep.equal({ producer: 'mine', consumer: 'fragmentGen', credits: 9, key: 'mine.fifoDepth' });
  });

  it('is in the trace, the diagram and every export, whatever its name, and the name is never code', async () => {
    const units = [unit('fragmentGen', { name: '"); $end <b>' })];
    const parts = [];
    await recordTrace(points, (bytes) => parts.push(bytes.slice()), { arch: 'scalar', units });
    const trace = await openTrace(new Uint8Array(Buffer.concat(parts)));
    expect((await trace.frame(0)).beats[3].count).to.equal(N);
    const marked = blocksOf(trace.report, trace.fifoEnds).blocks.filter(({ isBottleneck }) => isBottleneck);
    expect(marked.map(({ role, column }) => [role, column])).to.deep.equal([[units[0].name, 3]]);
    const wanted = {
      perfetto: '"name":"\\"); $end <b>"',
      kanata: '\t"); $end <b>\n',
      vcd: 'module _22__29__3b__20__24_end',
    };
    for (const [format, text] of Object.entries(wanted)) {
      let exported = '';
      for await (const chunk of exportTrace(trace, format, [0])) exported += chunk;
      expect(exported, format).to.include(text);
    }
    const options = { logs: true, notesArrivals: true, foldsConstants: true };
    expect(schedulerSource(hardware(trace.report.arch, units), options)).not.to.include('$end');
  });

  const FAULTS = [
    [{ after: 'resolve' }, 'units[0].after must be one of vertex, clampRound, fragmentGen, coverage.'],
    [{ name: 'port' }, 'the name port is taken'],
    [{ latency: '3; process.exit()' }, 'units[0].latency must be a whole number from 1 to 100000'],
    [{ fifoDepth: undefined }, 'units[0].fifoDepth must be a whole number'],
    [{ fifodepth: 2 }, 'Did you mean fifoDepth?'],
    [{ cost: () => 1.5 }, 'the cost of a beat of mine must be a whole number from 1 to 2147483647, not 1.5.'],
    [{ cost: () => undefined }, 'not undefined'],
  ];
  for (const [fault, message] of FAULTS) {
    it(`is refused with: ${message}`, async () => {
      const error = await reportWith(unit('vertex', fault)).catch((thrown) => thrown);
      expect(error).to.be.instanceOf(InputError);
      expect(error.message).to.include(message);
    });
  }
});
