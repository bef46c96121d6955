import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import fc from 'fast-check';
import { memorySource } from '../../traces/rtrace/reader.js';
import { State } from '../../viz/viewer/analysis/activity.js';
import { timesOfCall } from '../../viz/viewer/analysis/calls.js';
import { conclusion, differingKeys, pixelDifference } from '../../viz/viewer/analysis/difference.js';
import { explain, momentOf } from '../../viz/viewer/analysis/explain.js';
import { hull } from '../../viz/viewer/analysis/frameIndex.js';
import { busyCycles, cacheMisses, overdraw } from '../../viz/viewer/analysis/heat.js';
import { pixelHistory } from '../../viz/viewer/analysis/history.js';
import { drawUntil, markWritten } from '../../viz/viewer/analysis/redraw.js';
import { Run } from '../../viz/viewer/run.js';
import { ALL_FRAMES, record, sum } from '../traces/rtrace/support.js';

const SCENE = readFileSync(new URL('../traces/rtrace/fixtures/scene.gl', import.meta.url), 'utf8');
const LINES = 'gen:lines,count=200,width=96,height=64,smooth,depth';

async function sceneOf(workload, options = {}, frame = undefined) {
  const { bytes } = await record(workload, options);
  return (await Run.open(memorySource('run.rtrace', bytes))).scene(frame);
}

const CASES = {
  'the default': [LINES, {}],
  'drains and a small cache': [`${LINES},state-changes`, { preset: 'embedded' }],
  'ideal memory': [LINES, { preset: 'scalar' }],
  'a fork with short FIFOs': [
    LINES,
    { settings: { rasterUnits: 3, 'clampRound.fifoDepth': 1, 'cache.fifoDepth': 4, 'memory.maxOutstanding': 2 } },
  ],
};

describe("the viewer's analysis", () => {
  for (const [name, [workload, options]] of Object.entries(CASES)) {
    describe(`on ${name}`, () => {
      let scene, frame, report;
      before(async () => {
        scene = await sceneOf(workload, options);
        ({ frame, report } = scene);
      });

      it("gives the report's shares and FIFO means for the whole run", () => {
        const whole = [0, report.cycles];
        report.units.forEach(({ busy, stalled }, unit) => {
          const [busyShare, stalledShare] = scene.activity.units[unit].mean(whole);
          expect([busyShare, stalledShare]).to.deep.equal([busy / report.cycles, stalled / report.cycles]);
        });
        expect(scene.activity.fifos.map((fifo) => fifo.mean(whole)[0])).to.deep.equal(report.fifos.map((f) => f.mean));
      });

      it('gives the same shares for any stretch as looking at each cycle does', () => {
        const stretches = fc.tuple(
          fc.nat(report.units.length - 1),
          fc.nat(report.cycles - 1),
          fc.integer({ min: 1, max: 400 }),
        );
        fc.assert(
          fc.property(stretches, ([unit, from, length]) => {
            const to = Math.min(report.cycles, from + length);
            const counts = [0, 0, 0, 0, 0];
            for (let cycle = from; cycle < to; cycle++) counts[momentOf(frame, unit, cycle).state]++;
            const shares = counts.slice(0, State.Starved).map((count) => count / (to - from));
            expect([...scene.activity.units[unit].mean([from, to])]).to.deep.equal(shares);
          }),
        );
      });

      it('blames each stall on a FIFO that has no credit left', () => {
        const { beats } = frame.detail;
        const ends = scene.run.trace.fifoEnds;
        // The plain count: tokens that the producer has issued and whose consumer has not yet issued its last beat.
        const spent = (fifo, cycle) => {
          const [from, to] = [beats[ends[fifo].producer], beats[ends[fifo].consumer]];
          const byPrimitive = ends[fifo].producer <= 1;
          const tokenOf = (table, i) => (byPrimitive ? table.primitive[i] : table.stamp[i]);
          const waiting = new Set([...to.issue.keys()].filter((i) => to.issue[i] >= cycle).map((i) => tokenOf(to, i)));
          return from.issue.filter(
            (at, i) => at < cycle && from.emits[i] && tokenOf(from, i) >= 0 && waiting.has(tokenOf(from, i)),
          ).length;
        };
        let stalls = 0;
        const drawing = frame.stampDone[0];
        for (let unit = 0; unit < beats.length; unit++) {
          const { issue, primitive } = beats[unit];
          const stalled = [...issue.keys()].filter(
            (i) =>
              primitive[i] >= 0 && issue[i] > drawing && momentOf(frame, unit, issue[i] - 1).state === State.Stalled,
          );
          for (const beat of stalled.filter((_, i) => i % Math.ceil(stalled.length / 25) === 0)) {
            const [{ fifo }, next] = explain(frame, ends, unit, issue[beat] - 1);
            expect(next?.unit ?? null).to.equal(ends[fifo].consumer);
            if (next)
              expect(spent(fifo, issue[beat] - 1), report.fifos[fifo].name).to.equal(report.fifos[fifo].capacity);
            stalls++;
          }
        }
        expect(stalls).to.be.above(20);
      });

      it("finds the report's primitive latencies in the waterfall", () => {
        const latencies = Array.from({ length: frame.detail.primitives.count }, (_, row) => hull(frame.stageSpans(row)))
          .map(([from, to]) => to - from)
          .sort((a, b) => a - b);
        const p50 = latencies[Math.ceil(latencies.length / 2) - 1];
        expect(report.primitiveLatency).to.include({ min: latencies[0], p50, max: latencies.at(-1) });
      });

      it("has heat maps that add up to the report's fragments and to the beats on stamps", () => {
        const measure = (heat) => {
          const values = new Float32Array(96 * 64);
          return { total: heat(frame)(Infinity, values), drawn: sum(values) };
        };
        const onStamps = (weigh) =>
          sum(frame.detail.beats.map((b, u) => sum([...b.stamp].map((s, i) => (s < 0 ? 0 : weigh(b, i, u))))));
        expect(measure(overdraw)).to.deep.equal({ total: report.fragments, drawn: report.fragments });
        const cycles = measure(busyCycles);
        expect(cycles.total).to.equal(onStamps((beats, i) => beats.occupancy[i]));
        expect(cycles.drawn).to.be.closeTo(cycles.total, 0.1);
        expect(measure(cacheMisses).total).to.equal(
          onStamps((_, __, unit) => Number(report.units[unit].role === 'port')),
        );
      });
    });
  }

  it("agrees with each pixel's history at every cycle of a scrub, and ends on the final picture", async () => {
    const { frame, pictures } = await sceneOf(SCENE, { frames: ALL_FRAMES, settings: { rasterUnits: 2 } }, 1);
    const histories = [...pictures.start].map((color, i) =>
      pixelHistory(frame, { x: i % 32, y: 23 - (i >> 5) }, color),
    );
    let pixels;
    for (let cycle = frame.span[0]; cycle <= frame.span[1]; cycle++) {
      pixels = pictures.start.slice();
      drawUntil(frame, cycle, pixels);
      const told = histories.map(
        (events, i) => events.findLast(({ done }) => done <= cycle)?.after ?? pictures.start[i],
      );
      expect(pixels.join(), `cycle ${cycle}`).to.equal(told.join());
    }
    expect(pixels).to.deep.equal(pictures.end);
    expect(histories[19 * 32 + 17].map(({ kind }) => kind)).to.deep.equal(['fragment', 'clear']);
  });

  it('lights the pixels of a brush in the cycle that they are written, and no fragment that failed', async () => {
    const point = 'glViewport(0, 0, 4, 4); glPointSize(2); glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();';
    const { frame } = await sceneOf(`glEnable(GL_DEPTH_TEST); ${point} ${point}`, { preset: 'scalar' });
    // The latencies add up to 27, and then a pixel is written each cycle.
    const lit = (span) => markWritten(frame, span, new Int32Array(16), 1);
    expect([lit([0, 26]), lit([26, 27]), lit([27, 29]), lit([0, 99])]).to.deep.equal([0, 1, 2, 4]);
  });

  it('tells apart calls that share a line', async () => {
    const point = 'glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();';
    const { frame, report } = await sceneOf(point + point, { preset: 'scalar' });
    expect(report.draws.slice(0, 2).map((draw) => timesOfCall(frame, draw))).to.deep.equal([
      { life: [0, 27], writes: [26, 27] },
      { life: [1, 28], writes: [27, 28] },
    ]);
  });

  it('marks as estimates the figures that come from bins, past the detail of a frame that was cut', async () => {
    const { activity, frame, report } = await sceneOf('gen:points,count=40,size=90', { budget: { frameRows: 30_000 } });
    const resolve = activity.units.at(-1);
    expect(frame.span[1]).to.be.below(report.cycles / 2);
    expect(resolve.isExact([1, frame.span[1] - 99])).to.equal(true);
    expect(resolve.isExact([1, report.cycles - 1])).to.equal(false);
    expect(resolve.mean([0, report.cycles])[State.Busy]).to.equal(report.stages[4].busy / report.cycles);
  });

  it('lists the keys that differ, and measures pixels by their largest visible channel', async () => {
    const [a, b] = await Promise.all([record(SCENE), record(SCENE, { settings: { 'memory.latency': 7 } })]);
    expect(differingKeys(a.report, b.report)).to.deep.equal([{ key: 'memory.latency', a: '60', b: '7' }]);
    const difference = pixelDifference(Int32Array.of(0x102030, 5, 1 << 24), Int32Array.of(0x152031, 5, 0));
    expect(difference).to.deep.equal({ levels: Uint8Array.of(5, 0, 0), count: 1, largest: 5 });
  });

  it('compares time as well as cycles when the clocks differ', () => {
    const run = (cycles, clockMHz) => ({ cycles, seconds: cycles / clockMHz / 1e6, arch: { clockMHz }, drawShare: {} });
    expect(conclusion(run(1000, 1000), run(3000, 1000))).to.equal('B takes 3 times as many cycles as A.');
    expect(conclusion(run(1000, 1000), run(3000, 200))).to.equal(
      'B takes 3 times as many cycles as A. With each at its own clock, it takes 15 times as long: 15 µs against 1 µs.',
    );
    expect(conclusion(run(1000, 1000), run(1500, 2000))).to.equal(
      'B takes 50.0% more cycles than A. With each at its own clock, it takes 25.0% less time: 750 ns against 1 µs.',
    );
  });
});
