import { expect } from 'chai';
import type { Value } from '../../driver/call.js';
import { Bench, POINT, expectRefusal } from './support.js';

type Recorded = [name: string, args: Value[], result: Value];

interface WindowSystem {
  create(handle: number, share: number | null): Recorded[];
  use(handle: number | null, succeeds?: boolean): Recorded;
  destroy(handle: number): Recorded;
}

const SYSTEMS: Record<string, WindowSystem> = {
  GLX: {
    create: (handle, share) => [['glXCreateNewContext', [9, 9, 9, share, 1], handle]],
    use: (handle, succeeds = true) => ['glXMakeCurrent', [9, 9, handle], +succeeds],
    destroy: (handle) => ['glXDestroyContext', [9, handle], null],
  },
  EGL: {
    create: (handle, share) => [['eglCreateContext', [9, 9, share, []], handle]],
    use: (handle, succeeds = true) => ['eglMakeCurrent', [9, 9, 9, handle], +succeeds],
    destroy: (handle) => ['eglDestroyContext', [9, handle], 1],
  },
  WGL: {
    create: (handle, share) => [
      ['wglCreateContext', [9], handle],
      ['wglShareLists', [share, handle], 1],
    ],
    use: (handle, succeeds = true) => ['wglMakeCurrent', [9, handle], +succeeds],
    destroy: (handle) => ['wglDeleteContext', [handle], 1],
  },
  CGL: {
    create: (handle, share) => [['CGLCreateContext', [9, share, [handle]], 0]],
    use: (handle, succeeds = true) => ['CGLSetCurrentContext', [handle], succeeds ? 0 : 10004],
    destroy: (handle) => ['CGLReleaseContext', [handle], null],
  },
};

describe('contexts', () => {
  for (const [name, { create, use, destroy }] of Object.entries(SYSTEMS)) {
    it(`have their own state, share lists when asked to, and are freed, through ${name}`, () => {
      const gl = new Bench().run('glPointSize(7)');
      for (const call of [...create(1, null), ...create(2, 1), ...create(3, null)]) gl.replay(...call);
      const seen = (): number[] => [gl.get('POINT_SIZE')![0], gl.ask('glIsList(1)')![0]];
      gl.replay(...use(1)).run('glPointSize(2); glNewList(1, GL_COMPILE); glEndList();');
      const steps: [Recorded, number[]][] = [
        [use(2), [1, 1]],
        [use(3), [1, 0]],
        [use(1), [2, 1]],
        [use(3, false), [2, 1]],
        [destroy(1), [2, 1]],
        [use(null), [7, 0]],
        [use(1), [1, 0]],
      ];
      for (const [call, expected] of steps) {
        gl.replay(...call);
        expect(seen(), JSON.stringify(call)).to.deep.equal(expected);
      }
      expect([gl.errors, gl.unmodelled]).to.deep.equal([[], {}]);
    });
  }

  const twoThreads = (): Bench => new Bench().replay(...SYSTEMS.GLX.use(1), 0).replay(...SYSTEMS.GLX.use(2), 1);
  const vertices = (count: number): string => 'glVertex2f(0, 0);'.repeat(count);

  it('are current on each thread apart, and a change of context writes the raster state', () => {
    const gl = twoThreads().run(`glPointSize(3); ${POINT}`).run(POINT, { thread: 1 }).run(POINT);
    expect(gl.draws.map(({ raster }) => raster.pointSize)).to.deep.equal([3, 1, 3]);
    expect(gl.draws.map(({ rasterWritten }) => rasterWritten)).to.deep.equal([true, true, true]);
  });

  it("never interleave the pieces of two threads' draws", () => {
    const gl = twoThreads().run(`glPointSize(3); glBegin(GL_POINTS); ${vertices(5000)}`);
    expect(gl.run(POINT, { thread: 1 }).run('glEnd()').pieces).to.equal('[1] [2048 2048 904]');
    expect(gl.draws.map(({ raster }) => raster.pointSize)).to.deep.equal([1, 3, 3, 3]);
  });

  it('cut a long draw, and say so, when a second thread first appears within it', () => {
    const gl = new Bench().replay(...SYSTEMS.GLX.use(1));
    gl.run(`glBegin(GL_POINTS); ${vertices(5000)}`).replay(...SYSTEMS.GLX.use(2), 1);
    gl.run(POINT, { thread: 1 }).run(`${vertices(2)} glEnd();`);
    expect(gl.pieces).to.equal('[2048 2048 904] [1] [2]');
    expect(gl.unmodelled).to.deep.equal({ 'draws interrupted by another thread': 1 });
  });

  it('are limited in number, not counting destroyed ones', () => {
    const { create, destroy } = SYSTEMS.EGL;
    const gl = new Bench();
    for (let handle = 1; handle <= 5000; handle++) gl.replay(...create(handle, null)[0]).replay(...destroy(handle));
    for (let handle = 1; handle <= 4096; handle++) gl.replay(...create(handle, null)[0]);
    expectRefusal(() => gl.replay(...create(5000, null)[0]), 'limit of 4096 contexts');
  });
});
