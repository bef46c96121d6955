import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { excerpt } from '../../../traces/rtrace/excerpt.js';
import { openTrace } from '../../../traces/rtrace/index.js';
import { memorySource } from '../../../traces/rtrace/reader.js';
import { simulate } from '../../../pipeline/simulate.js';
import { ALL_FRAMES, record, sum, workloadOf } from './support.js';

const SCENE = readFileSync(new URL('fixtures/scene.gl', import.meta.url), 'utf8');
const LINES = 'gen:lines,count=300,frames=3,width=160,height=120,smooth,depth,state-changes';

const CASES = {
  'a script with clears': [SCENE, {}],
  'ideal memory': [SCENE, { preset: 'scalar' }],
  'drains and a small cache': [LINES, { preset: 'embedded' }],
  'four raster units and multisampling': [LINES, { preset: 'workstation', framebuffer: { samples: 4 } }],
  'a frame of several parts': ['gen:points,count=40,size=90,frames=2', {}],
};

/** The frame's picture from the one before it, by the rule in docs/trace-format.md. */
function redraw(frame, before, { width, height }) {
  const pixels = new Int32Array(before ? before.data.slice().buffer : width * height);
  const { clears, fragments } = frame;
  let next = 0;
  for (let clear = 0; clear <= clears.count; clear++) {
    for (; next < fragments.count && fragments.stamp[next] < (clears.stamps[clear] ?? Infinity); next++) {
      const pixel = (height - 1 - fragments.y[next]) * width + fragments.x[next];
      if (pixels[pixel] !== fragments.before[next]) expect.fail(`fragment ${next} found another colour`);
      pixels[pixel] = fragments.after[next];
    }
    for (let y = clears.bottom[clear]; y < clears.top[clear]; y++) {
      for (let x = clears.left[clear]; x < clears.right[clear]; x++) {
        const pixel = (height - 1 - y) * width + x;
        pixels[pixel] = (pixels[pixel] & ~clears.mask[clear]) | (clears.color[clear] & clears.mask[clear]);
      }
    }
  }
  return Buffer.from(pixels.buffer);
}

describe('a recorded trace', () => {
  for (const [name, [workload, options]] of Object.entries(CASES)) {
    describe(`of ${name}`, () => {
      let trace, report, arch, frames;
      before(async () => {
        ({ trace, report, arch } = await record(workload, { ...options, frames: ALL_FRAMES }));
        frames = await Promise.all(report.frames.map((_, index) => trace.frame(index)));
      });

      it('has the report of a plain run', async () => {
        const plain = await simulate(await workloadOf(workload), { arch, framebuffer: options.framebuffer });
        expect(JSON.stringify(trace.report)).to.equal(JSON.stringify(plain.report));
      });

      it("has beats that add up to each unit's busy and stalled cycles, and end with the frame", () => {
        const ends = frames.map(() => 0);
        report.units.forEach((unit, index) => {
          const total = { beats: 0, busy: 0, stalled: 0 };
          let free = 0;
          for (const frame of frames) {
            const { count, issue, occupancy, readyAt } = frame.beats[index];
            for (let i = 0; i < count; i++) {
              total.beats++;
              total.busy += occupancy[i];
              total.stalled += issue[i] - Math.max(free, readyAt[i]);
              free = issue[i] + occupancy[i];
              ends[frame.index] = Math.max(ends[frame.index], free - 1 + unit.latency);
            }
          }
          expect(unit, unit.name).to.include(total);
        });
        expect(ends).to.deep.equal(frames.map(({ start, cycles }) => start + cycles));
      });

      it("has FIFO changes that give the report's histograms", () => {
        report.fifos.forEach(({ name, histogram }, index) => {
          const held = histogram.map(() => 0);
          for (const { count, cycle, tokens } of frames.map((frame) => frame.fifos[index])) {
            for (let i = 0; i + 1 < count; i++) held[tokens[i]] += cycle[i + 1] - cycle[i];
          }
          expect(held.slice(1), name).to.deep.equal(histogram.slice(1));
        });
      });

      it('has timelines that add up to the report at every resolution', async () => {
        for (const maxBins of [Infinity, 1000, 1]) {
          const { units, fifos } = await trace.timeline(maxBins);
          const total = (column, role) =>
            sum(units.map((u, i) => (report.units[i].role === role ? sum(u[column]) : 0)));
          expect(units.map(({ busy }) => sum(busy))).to.deep.equal(report.units.map(({ busy }) => busy));
          expect(units.map(({ stalled }) => sum(stalled))).to.deep.equal(report.units.map(({ stalled }) => stalled));
          expect(total('memoryWait', 'resolve')).to.equal(report.memory.waitCycles);
          expect(total('orderWait', 'resolve')).to.equal(report.hazardCycles);
          expect(fifos.map((f) => sum(f.tokenCycles) / report.cycles)).to.deep.equal(report.fifos.map((f) => f.mean));
          expect(units[0].count).to.be.at.most(Math.max(256, Math.min(maxBins, 16384)));
        }
      });

      it('ties each beat to its stamp and primitive, and each fragment to the stamp that holds it', () => {
        const { stampWidth, stampHeight } = arch.fragmentGen;
        for (const { index, beats, stamps, fragments } of frames) {
          expect(report.frames[index]).to.include({ stamps: stamps.count, fragments: fragments.count });
          const strayBeats = beats.flatMap(({ stamp, primitive }, unit) => [
            ...stamp.filter(
              (s, i) =>
                s >= 0 &&
                (stamps.primitive[s] !== primitive[i] || stamps.rasterUnit[s] !== report.units[unit].rasterUnit),
            ),
          ]);
          const strayFragments = fragments.stamp.filter(
            (s, i) =>
              stamps.column[s] !== Math.floor(fragments.x[i] / stampWidth) ||
              stamps.row[s] !== Math.floor(fragments.y[i] / stampHeight),
          );
          expect([strayBeats.length, strayFragments.length]).to.deep.equal([0, 0]);
        }
      });

      it('can redraw each frame from the one before', async () => {
        for (const frame of frames) {
          const redrawn = redraw(frame, await trace.picture(frame.index - 1), report.framebuffer);
          expect(redrawn.equals((await trace.picture(frame.index)).data), `frame ${frame.index}`).to.equal(true);
        }
      });
    });
  }

  it('details the slowest frame unless told otherwise, exactly as if it had been picked', async () => {
    const script = `${SCENE} glBegin(GL_POINTS); glEnd(); glXSwapBuffers(0, 0); glXSwapBuffers(0, 0);`;
    const { trace, bytes } = await record(script);
    expect(trace.detailedFrames.map(({ index }) => index)).to.deep.equal([1]);
    expect(trace.picturedFrames).to.deep.equal([0, 1, 3]);
    expect(bytes).to.deep.equal((await record(script, { frames: { first: 1, last: 1 } })).bytes);
  });

  it('opens when the workload draws nothing', async () => {
    const { trace } = await record('glPointSize(2);');
    expect(trace.detailedFrames).to.deep.equal([]);
    expect((await trace.timeline()).units[0].count).to.equal(0);
  });

  describe('over its budget', () => {
    const BIG = 'gen:points,count=20,size=60,frames=4,width=200,height=200';

    it('keeps the start of a frame that is too large, with its final picture, and says so', async () => {
      const whole = await record(BIG);
      const { trace, omissions } = await record(BIG, { budget: { frameRows: 20_000 } });
      const [{ index, complete }] = trace.detailedFrames;
      const [cut, full] = [await trace.frame(index), await whole.trace.frame(index)];
      expect(complete).to.equal(false);
      expect(cut.fragments.count).to.be.within(5000, 25_000).and.below(full.fragments.count);
      expect(cut.fragments.x).to.deep.equal(full.fragments.x.slice(0, cut.fragments.count));
      cut.beats.forEach(({ issue, count }, unit) =>
        expect(issue).to.deep.equal(full.beats[unit].issue.slice(0, count)),
      );
      expect(await trace.picture(index)).to.deep.equal(await whole.trace.picture(index));
      expect(omissions.join()).to.include(`first 20,000 or so beats and fragments of frame ${index}`);
      expect(trace.omissions).to.deep.equal(omissions);
    });

    it('stops detailing frames when the file is full, but totals them all', async () => {
      const { trace } = await record(BIG, { frames: ALL_FRAMES, budget: { sizeBytes: 1000 } });
      expect(trace.detailedFrames.map(({ index }) => index)).to.deep.equal([0]);
      expect(trace.report.frames).to.have.length(4);
      expect(trace.omissions.join()).to.include('no detail for frames 1–3');
    });

    it('leaves out the pictures of a huge framebuffer', async () => {
      const { trace } = await record(SCENE, { budget: { picturePixels: 100 } });
      expect(trace.picturedFrames).to.deep.equal([]);
      expect(trace.omissions.join()).to.include('no pictures');
    });

    it('gives a page an excerpt with the slowest frame', async () => {
      const { trace, bytes } = await record(SCENE, { frames: ALL_FRAMES });
      const small = await openTrace(await excerpt(memorySource('t', bytes), 100));
      expect(small.detailedFrames).to.deep.equal([trace.detailedFrames[1]]);
      expect(await small.frame(1)).to.deep.equal(await trace.frame(1));
      expect(await small.picture(0)).to.deep.equal(await trace.picture(0));
      expect(small.omissions.join()).to.include('leaves out frame 0');
    });
  });
});
