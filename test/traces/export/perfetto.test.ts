import { expect } from 'chai';
import { AWKWARD_NAME, cutShort, exported, histogramOf, onePoint, record, RUNS, sum } from './recorded.js';
import { architecture } from '../../../model/arch/build.js';
import { scriptWorkload } from '../../../workloads/open.js';

/** The events, each with the names of its process and its thread. */
async function eventsOf(trace, range?) {
  const { traceEvents } = JSON.parse(await exported(trace, 'perfetto', range));
  const names = (kind, key) => {
    const named = traceEvents.filter(({ ph, name }) => ph === 'M' && name === kind);
    const byKey = new Map(named.map((event) => [event[key], event.args.name]));
    expect(byKey.size, `each ${key} is named once`).to.equal(named.length);
    return byKey;
  };
  const [processes, threads] = [names('process_name', 'pid'), names('thread_name', 'tid')];
  return traceEvents
    .filter(({ ph }) => ph !== 'M')
    .map((event) => ({ ...event, process: processes.get(event.pid), thread: threads.get(event.tid) }));
}

const having = (events, fields) =>
  events.filter((event) => Object.keys(fields).every((key) => event[key] === fields[key]));
const cyclesOf = (events, fields) => sum(having(events, fields).map(({ dur }) => dur));

describe('the Perfetto export', () => {
  it('shows each beat from its issue to its completion, on as few lanes as it can', async () => {
    const beats = having(await eventsOf(await onePoint()), { cat: 'beat' });
    const rows = (process) => having(beats, { process }).map(({ thread, ts, dur }) => `${thread}: ${ts}-${ts + dur}`);
    expect(rows('vertex')).to.deep.equal(['beats 0: 0-12']);
    expect(rows('coverage')).to.deep.equal(['beats 0: 20-23', 'beats 1: 21-24', 'beats 2: 22-25', 'beats 0: 23-26']);
    expect(beats[0]).to.deep.include({
      name: 'aliased point',
      args: { occupancy: 1, primitive: 0, call: 'glBegin at point.gl:2' },
    });
    expect(beats.at(-1)).to.deep.include({ ts: 26, dur: 4, args: { occupancy: 1, primitive: 0, x: 4, y: 4 } });
  });

  for (const [name, run] of Object.entries(RUNS)) {
    describe(`with ${name}`, () => {
      let report, events;
      before(async () => {
        const trace = await run();
        [report, events] = [trace.report, await eventsOf(trace)];
      });

      it('has no two slices that overlap on one track, so all nest', () => {
        const ends = new Map();
        const misplaced = having(events, { ph: 'X' }).filter(({ tid, ts, dur, process, thread }) => {
          const fits = Number.isInteger(ts) && Number.isInteger(dur) && dur > 0 && ts >= (ends.get(tid) ?? 0);
          ends.set(tid, ts + dur);
          return !(fits && process && thread);
        });
        expect(misplaced.slice(0, 3)).to.deep.equal([]);
        expect(Math.max(...ends.values())).to.equal(report.cycles);
      });

      it("adds up to the report's totals", () => {
        for (const { name: process, busy, stalled, beats, latency } of report.units) {
          const own = having(events, { process });
          expect([cyclesOf(own, { name: 'busy' }), cyclesOf(own, { name: 'stalled' })], process).to.deep.equal([
            busy,
            stalled,
          ]);
          expect(having(own, { cat: 'beat' }).length, process).to.equal(beats);
          expect(cyclesOf(own, { cat: 'beat' }), process).to.equal(busy + beats * (latency - 1));
        }
        expect(cyclesOf(events, { name: 'hazard wait' })).to.equal(report.hazardCycles);
        expect(cyclesOf(events, { name: 'memory wait' })).to.equal(report.memory.waitCycles);
        const drains = having(events, { name: 'drain' }).map(({ args }) => args.occupancy);
        const cycles = sum(drains) + cyclesOf(events, { name: 'drain wait' });
        expect({ drains: drains.length, cycles }).to.deep.equal(report.stateChanges);
        expect(having(events, { cat: 'frame' }).map(({ dur }) => dur)).to.deep.equal(
          report.frames.map((frame) => frame.cycles),
        );
      });

      it("has counters that give the report's FIFO histograms", () => {
        for (const { name, histogram } of report.fifos) {
          const changes = having(events, { ph: 'C', name }).map(({ ts, args }) => [ts, args.tokens]);
          expect(histogramOf(changes, report.cycles), name).to.deep.equal(histogram);
        }
      });
    });
  }

  it('tells clears from the flush', async () => {
    const script =
      'glClear(GL_COLOR_BUFFER_BIT); glClear(GL_DEPTH_BUFFER_BIT); glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();';
    const events = await eventsOf(await record(scriptWorkload(script), architecture('embedded')));
    expect(having(events, { process: 'port', cat: 'beat' }).map(({ name }) => name)).to.deep.equal([
      'clear',
      'clear',
      'flush',
    ]);
  });

  it("keeps the run's cycle numbers when it exports a later frame", async () => {
    const trace = await RUNS['ideal memory']();
    const events = await eventsOf(trace, { first: 1, last: 1 });
    const [start, dur] = trace.report.frames.map(({ cycles }) => cycles);
    expect(having(events, { cat: 'frame' })).to.have.length(1);
    expect(events[0]).to.include({ name: 'frame 1', ts: start, dur });
    expect(events.filter(({ ts }) => ts < start || ts > start + dur)).to.deep.equal([]);
  });

  it('marks the part of a frame that the trace lacks, instead of showing it as starved', async () => {
    const trace = await cutShort();
    const events = await eventsOf(trace);
    const missing = having(events, { name: 'no detail' });
    expect(missing.map(({ ts, dur }) => ts + dur)).to.deep.equal(trace.report.units.map(() => trace.report.cycles));
    for (const { name } of trace.report.fifos) expect(having(events, { name }).at(-1).args.tokens).to.equal(-1);
  });

  it("keeps a user's text as text", async () => {
    const trace = await onePoint(AWKWARD_NAME);
    expect(await exported(trace, 'perfetto')).to.match(/^[\n -~]+$/);
    const [{ args }] = having(await eventsOf(trace), { cat: 'beat' });
    expect(args.call).to.equal(`glBegin at ${AWKWARD_NAME}:2`);
  });
});
