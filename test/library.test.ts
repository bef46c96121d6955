import { expect } from 'chai';
import { EMPTY, lastValueFrom, map, of, pipe, take, tap, throwError, toArray } from 'rxjs';
import * as library from '../node.js';

const {
  architecture,
  clampRound,
  clock,
  commands,
  Context,
  coverage,
  fragmentGen,
  generateWorkload,
  GL,
  resolve,
  simulate,
  vertex,
} = library;
const arch = architecture('scalar');
const pipeline = () =>
  pipe(vertex(arch), clampRound(arch), fragmentGen(arch), coverage(arch), resolve(arch), clock(arch));
const failure = (promise) =>
  promise.then(
    () => expect.fail('it did not fail'),
    (error) => error,
  );

describe('the library', () => {
  it('exports what it has promised to keep', () => {
    // prettier-ignore
    expect(Object.keys(library)).to.include.members([
      'architecture', 'InputError', 'Context', 'GL', 'openWorkload', 'openWorkloadFile', 'scriptWorkload', 'generateWorkload',
      'simulate', 'simulateEach', 'encodePng', 'openTrace', 'commands', 'vertex', 'clampRound', 'fragmentGen', 'coverage',
      'resolve', 'clock', 'PrimitiveBatch', 'SizedBatch', 'StampBatch', 'CoveredBatch', 'ResolvedBatch', 'Kind',
    ]);
  });

  it("answers a context's queries from its architecture, and simulates it in its own framebuffer", async () => {
    const framebuffer = { width: 32, height: 8, samples: 4 };
    const gl = new Context({ arch: 'embedded', framebuffer });
    expect(gl.getFloatv(GL.ALIASED_POINT_SIZE_RANGE)).to.deep.equal([1, 64]);
    const { report } = await gl.simulate();
    expect([report.framebuffer, report.arch.clockMHz]).to.deep.equal([framebuffer, 200]);
    expect((await simulate(gl)).report.framebuffer).to.deep.equal(framebuffer);
  });

  it('gives an empty workload no frames, no cycles and a black picture', async () => {
    const { report, image } = await simulate(library.scriptWorkload(''));
    expect([report.frames, report.cycles, report.bottleneck]).to.deep.equal([[], 0, 'none']);
    expect([image().width, image().data.some(Boolean)]).to.deep.equal([640, false]);
  });

  it('refuses a misspelt stage, a path for a workload, and architectures that cannot share a rasterization', async () => {
    const workload = generateWorkload('points', { count: 1 });
    expect((await failure(simulate(workload, { stages: { covrage: coverage(arch) } }))).message).to.include(
      'Did you mean coverage?',
    );
    expect((await failure(simulate('scene.gl'))).message).to.include('not a workload');
    expect((await failure(library.simulateEach(workload, [arch, architecture()]))).message).to.include(
      'fragmentGen.stampWidth',
    );
  });

  it('stops when its signal is aborted', async () => {
    const controller = new AbortController();
    const seen = [];
    const onFrame = ({ index }) => seen.push(index) === 2 && controller.abort(new Error('enough'));
    const error = await failure(
      simulate(generateWorkload('points', { count: 10, frames: 50 }), { onFrame, signal: controller.signal }),
    );
    expect([error.message, seen]).to.deep.equal(['enough', [0, 1]]);
  });

  it("interpolates before a user's tap, which may then change what the values came from", async () => {
    const workload = generateWorkload('points', { count: 300 });
    const blacken = map((stamps) => (stamps.primitives.r.fill(0), stamps));
    const fragmentGen = (sized$) => sized$.pipe(library.fragmentGen(library.architecture()), blacken);
    const [usual, tapped] = [await simulate(workload), await simulate(workload, { stages: { fragmentGen } })];
    expect(Buffer.from(tapped.image().data).equals(usual.image().data)).to.equal(true);
  });

  it("refuses a stage that declares no cost, and passes on a stage's own error", async () => {
    const withCoverage = (operator) =>
      failure(simulate(generateWorkload('points', { count: 10 }), { stages: { coverage: operator } }));
    expect((await withCoverage(map((stamps) => new library.CoveredBatch(stamps)))).message).to.match(
      /coverage stage .* occupancy of 0/,
    );
    expect((await withCoverage(map(() => JSON.parse('{')))).name).to.equal('SyntaxError');
  });

  it('draws and times what a replaced stage emits, even in a new batch each time', async () => {
    const workload = generateWorkload('points', { count: 3000, size: 2 });
    const copies = map((covered) => {
      const batch = new library.CoveredBatch(covered.stamps);
      batch.coverage.set(covered.coverage);
      batch.beats.occupancy.set(covered.beats.occupancy);
      batch.countLive();
      return batch;
    });
    const [usual, replaced] = [
      await simulate(workload, { arch }),
      await simulate(workload, { arch, stages: { coverage: pipe(coverage(arch), copies) } }),
    ];
    expect(replaced.report).to.deep.equal(usual.report);
    expect(Buffer.from(replaced.image().data).equals(usual.image().data)).to.equal(true);
  });
});

describe('the operators', () => {
  it('complete on empty input, and pass errors on', async () => {
    expect(await lastValueFrom(EMPTY.pipe(pipeline(), toArray()))).to.deep.equal([]);
    expect(await failure(lastValueFrom(throwError(() => 'fault').pipe(pipeline())))).to.equal('fault');
  });

  it('start afresh for each subscription', async () => {
    const cycles$ = commands(generateWorkload('points', { count: 100, size: 1 }), arch).pipe(
      pipeline(),
      map((batch) => batch.cycles),
    );
    expect([await lastValueFrom(cycles$), await lastValueFrom(cycles$)]).to.deep.equal([126, 126]);
  });

  it('end a frame that the stream leaves open', async () => {
    const all = await lastValueFrom(
      commands(generateWorkload('points', { count: 100, size: 1 }), arch).pipe(toArray()),
    );
    const last = await lastValueFrom(of(...all.filter(({ kind }) => kind === 'draw')).pipe(pipeline()));
    expect(last.timing().frames.map(({ cycles }) => cycles)).to.deep.equal([126]);
  });

  it('stop the workload being read when unsubscribed', async () => {
    const endless = generateWorkload('points', { count: 10, frames: 100_000 });
    let groups = 0;
    const counting = {
      ...endless,
      *calls(warn, only) {
        for (const calls of endless.calls(warn, only)) {
          groups += only ? 0 : 1;
          yield calls;
        }
      },
    };
    let frames = 0;
    await lastValueFrom(
      commands(counting, arch).pipe(
        pipeline(),
        tap(() => frames++),
        take(4),
      ),
    );
    await new Promise((done) => setTimeout(done, 100));
    expect(frames).to.equal(4);
    expect(groups).to.be.within(1, 10);
  });

  it('split one huge primitive over batches of bounded size', async () => {
    const sizes = [];
    const workload = library.scriptWorkload('glPointSize(255); glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();');
    await simulate(workload, {
      arch,
      stages: {
        fragmentGen: pipe(
          fragmentGen(arch),
          tap((batch) => sizes.push(batch.fragments.count)),
        ),
      },
    });
    expect([sizes.reduce((a, b) => a + b), Math.max(...sizes) < 10_000]).to.deep.equal([255 * 255, true]);
  });
});
