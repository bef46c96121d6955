import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { architecture } from '../../model/arch/build.js';
import { simulate } from '../../pipeline/simulate.js';
import { BIN, ROOT, runJson, scratch } from '../support/cli.js';
import { lines, pixelSpace } from '../support/drawing.js';

// One list clears, draws with stencil and clears again, so a call spans batches. It goes round the ring several times.
const LISTS = `${pixelSpace(64)} glNewList(1, GL_COMPILE);
  glClear(GL_DEPTH_BUFFER_BIT); ${lines([1, 1], [60, 50])} glEnable(GL_STENCIL_TEST); glClear(GL_COLOR_BUFFER_BIT);
  ${lines([60, 1], [1, 50])} glEndList();
  ${'glCallList(1); glCallList(1); glXSwapBuffers(0, 0);\n'.repeat(300)}`;

describe("the clock's own thread", () => {
  const cases = [
    [join(ROOT, 'traces/examples/orrery.gl'), 'embedded'],
    ['gen:lines,count=3000,frames=8,depth', 'default'],
    ['gen:points,count=20000,size=9,frames=3', 'workstation'],
    [join(scratch({ 'lists.gl': LISTS }), 'lists.gl'), 'default'],
    // Timing is the slower side here, so the ring fills.
    ['gen:points,count=100000,size=1,frames=6', 'default'],
    ['gen:points,count=3', 'scalar'],
  ];
  for (const [path, preset] of cases) {
    it(`gives the report of a run on one thread, for ${path.split('/').at(-1)} on ${preset}`, async () => {
      const { report } = await simulate(await openWorkloadFile(path), { arch: architecture(preset) });
      expect(JSON.stringify(runJson([path, '--arch', preset]))).to.equal(JSON.stringify(report));
    });
  }

  it('changes neither the report nor the picture with --jobs, also where the listening thread runs the clock', () => {
    const [one, two] = ['1', '2'].map((jobs) => {
      const png = join(scratch(), 'f.png');
      const report = runJson(['gen:lines,count=3000,frames=12,depth', '--jobs', jobs, '--png', png]);
      return [JSON.stringify(report), readFileSync(png, 'base64')];
    });
    expect(two).to.deep.equal(one);
  });

  it('times in JavaScript where there is no WebAssembly', () => {
    const args = ['gen:lines,count=3000,frames=2'];
    const { stdout } = spawnSync(process.execPath, ['--no-expose-wasm', BIN, 'run', ...args, '--json'], {
      encoding: 'utf8',
    });
    expect(JSON.parse(stdout)).to.deep.equal(runJson(args));
  });
});
