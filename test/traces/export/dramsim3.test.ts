import { expect } from 'chai';
import { succeed } from '../../explore/support.js';
import { rastersim, runJson, scratch } from '../../support/cli.js';

const EXPORT = ['export', 'out/run.rtrace', '--format', 'dramsim3', '--output', '-'];

describe('the export for DRAMsim3', () => {
  it("has the two requests of the timing model's example", () => {
    const script =
      'glViewport(0, 0, 64, 64); glEnable(GL_BLEND); glPointSize(2); glBegin(GL_POINTS); glVertex2f(0.03125, 0.03125); glVertex2f(0.03125, 0.03125); glEnd();';
    const cwd = scratch({ 'a.gl': script });
    succeed(['run', 'a.gl', '--out', 'out'], { cwd });
    // Tile (8, 8) is number 192 in Morton order, and a line has 64 bytes.
    expect(succeed(EXPORT, { cwd }).stdout).to.equal('0x3000 READ 27\n0x3000 WRITE 98\n');
  });

  it('has every byte that a tiler moves, in order of time', () => {
    const cwd = scratch();
    const { memory } = runJson(
      ['gen:points,count=3000,depth', '--arch', 'tiler', '--set', 'memory.burstBytes=64', '--out', 'out'],
      { cwd },
    );
    const requests = succeed(EXPORT, { cwd })
      .stdout.trim()
      .split('\n')
      .map((line) => line.split(' '));
    const bytesOf = (kind) => 64 * requests.filter(([, own]) => own === kind).length;
    expect([bytesOf('READ'), bytesOf('WRITE')]).to.deep.equal([memory.bytesRead, memory.bytesWritten]);
    expect(requests.every(([, , cycle], i) => i === 0 || Number(cycle) >= Number(requests[i - 1][2]))).to.equal(true);
  });

  it('is refused for ideal memory', () => {
    const cwd = scratch();
    succeed(['run', 'gen:points,count=3', '--arch', 'scalar', '--out', 'out'], { cwd });
    expect(rastersim(EXPORT, { cwd }).stderr).to.include('ideal memory');
  });
});
