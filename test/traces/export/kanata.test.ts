import { expect } from 'chai';
import { architecture } from '../../../model/arch/build.js';
import { scriptWorkload } from '../../../workloads/open.js';
import { parseKanata } from './kanataParser.js';
import { AWKWARD_NAME, cutShort, exported, onePoint, record, RUNS, sum } from './recorded.js';

const parsed = async (trace, range?) => parseKanata(await exported(trace, 'kanata', range));
const stagesOf = ({ stages }) => stages.map(({ name, start, end }) => `${name} ${start}-${end}`).join(', ');
const named = (rows, name) => rows.flatMap(({ stages }) => stages.filter((stage) => stage.name === name));
const cyclesOf = (stages) => sum(stages.map(({ start, end }) => end - start));

describe('the Kanata export', () => {
  it('gives each stamp a row through the five stages', async () => {
    const { rows } = await parsed(await onePoint());
    expect(rows.map(({ labels }) => labels[0].replace('aliased point 0 ', ''))).to.deep.equal([
      '(3, 3)',
      '(4, 3)',
      '(3, 4)',
      '(4, 4)',
    ]);
    expect(stagesOf(rows[0])).to.equal(
      'vertex 0-12, clampRound 12-16, fragmentGen 16-20, coverage 20-23, resolve 23-27',
    );
    expect(stagesOf(rows[3])).to.equal(
      'vertex 0-12, clampRound 12-16, fragmentGen 19-23, coverage 23-26, resolve 26-30',
    );
    expect(rows[3]).to.include({ start: 0, end: 30, flushed: false });
  });

  it('has rows for a vertex that sends nothing on and for a line that meets no pixel', async () => {
    const script = 'glViewport(0, 0, 8, 8); glBegin(GL_LINES); glVertex2f(0.1, 0.1); glVertex2f(0.11, 0.1); glEnd();';
    const { rows } = await parsed(await record(scriptWorkload(script), architecture('scalar')));
    expect(rows.map((row) => [row.labels[0], stagesOf(row), row.flushed])).to.deep.equal([
      ['vertex', 'vertex 0-12', false],
      ['aliased line 0, no stamps', 'vertex 1-13, clampRound 13-17, fragmentGen 17-21', true],
    ]);
  });

  for (const [name, run] of Object.entries(RUNS)) {
    it(`reads back as the trace's beats and the report's totals, with ${name}`, async () => {
      const trace = await run();
      const { report } = trace;
      const { rows, cycles } = await parsed(trace);
      const frames = await Promise.all(trace.detailedFrames.map(({ index }) => trace.frame(index)));
      expect(cycles).to.equal(report.cycles);

      report.units.forEach(({ name, role, rasterUnit, latency, stalled }, unit) => {
        const beats = frames.flatMap((frame) => {
          const { issue, occupancy } = frame.beats[unit];
          return Array.from(issue, (start, beat) => ({ start, end: start + occupancy[beat] - 1 + latency }));
        });
        const own = rows.filter(({ thread }) => rasterUnit === null || thread === rasterUnit);
        const shown = new Map(named(own, role).map(({ start, end }) => [start, end]));
        if (role === 'port') {
          const spans = [...shown];
          const hidden = beats.filter(({ start, end }) => !spans.some(([from, to]) => from <= start && end <= to));
          const ends = new Set(beats.map(({ end }) => end));
          expect([hidden, spans.filter(([, to]) => !ends.has(to))], name).to.deep.equal([[], []]);
          return;
        }
        expect([...shown].sort(([a], [b]) => a - b).join(' '), name).to.equal(
          beats.map(({ start, end }) => [start, end]).join(' '),
        );
        const stalls = own.flatMap((row) =>
          named([row], 'stalled').filter(({ end }) => named([row], role)[0]?.start === end),
        );
        expect(cyclesOf([...new Map(stalls.map((stall) => [stall.start, stall])).values()]), name).to.equal(stalled);
      });

      const stamps = rows.filter(({ labels }) => labels[0].endsWith(')'));
      const resolved = sum(report.units.filter(({ role }) => role === 'resolve').map(({ beats }) => beats));
      expect([stamps.length, stamps.filter(({ flushed }) => !flushed).length]).to.deep.equal([report.stamps, resolved]);
      expect(cyclesOf(named(rows, 'hazard'))).to.equal(report.hazardCycles);
      expect(cyclesOf(named(rows, 'memory'))).to.equal(report.memory.waitCycles);
    });
  }

  it("starts a later frame at cycle 0, and gives the run's cycle in the tooltip", async () => {
    const trace = await RUNS['ideal memory']();
    const { rows, cycles } = await parsed(trace, { first: 1, last: 1 });
    const [first, second] = trace.report.frames;
    expect([rows[0].start, cycles]).to.deep.equal([0, second.cycles]);
    expect(rows[0].labels[1]).to.include(`frame 1, from cycle ${first.cycles} of the run`);
  });

  it('ends every row of a frame that the trace has only the start of', async () => {
    const trace = await cutShort();
    const { rows } = await parsed(trace);
    const { stamps } = await trace.frame(0);
    expect(stamps.count).to.be.within(1, trace.report.stamps - 1);
    expect(named(rows, 'resolve').length).to.equal(stamps.count);
  });

  it("keeps a user's text inside its label", async () => {
    const { rows } = await parsed(await onePoint(AWKWARD_NAME));
    const restored = rows[0].labels[1].replace(/\\u\{(\w+)\}/g, (_, code) => String.fromCodePoint(parseInt(code, 16)));
    expect(restored).to.equal(`frame 0, from cycle 0 of the run; glBegin at ${AWKWARD_NAME}:2`);
  });
});
