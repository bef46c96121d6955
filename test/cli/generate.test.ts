import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { rastersim, runJson, scratch } from '../support/cli.js';

describe('rastersim generate', () => {
  it('prints a script that runs as its spec does', () => {
    const { stdout } = rastersim([
      'generate',
      'lines',
      '--count',
      '40',
      '--angle',
      '-30',
      '--smooth',
      '--state-changes',
    ]);
    const piped = runJson(['-'], { input: stdout });
    const direct = runJson(['gen:lines,count=40,angle=-30,smooth,stateChanges']);
    expect(piped.primitives).to.equal(40);
    expect(JSON.parse(JSON.stringify(direct).replaceAll(direct.workload, 'stdin'))).to.deep.equal(piped);
  });

  it('draws every kind whole, with no GL error and nothing unmodelled', () => {
    for (const kind of ['points', 'particles', 'short-lines', 'lines', 'long-lines', 'strips', 'mesh']) {
      const { primitives, fragments, glErrors, unmodelled } = runJson([`gen:${kind},count=100,frames=2`]);
      expect({ primitives, glErrors, unmodelled }, kind).to.deep.equal({
        primitives: 200,
        glErrors: [],
        unmodelled: [],
      });
      expect(fragments, kind).to.be.above(400);
    }
  });

  it("saves to a file, and can turn off a kind's own switches", () => {
    const path = join(scratch(), 'sparks.gl');
    const { status, stdout } = rastersim(['generate', 'particles', '--count', '3', '--no-blend', '--output', path]);
    expect([status, stdout]).to.deep.equal([0, '']);
    expect(readFileSync(path, 'utf8'))
      .to.match(/^\/\/ gen:particles,count=3,blend=false\n/)
      .and.not.contain('GL_BLEND');
  });

  it('refuses a bad option with exit 2, and writes nothing', () => {
    const folder = scratch();
    const { status, stderr } = rastersim(['generate', 'points', '--count', 'many', '--output', join(folder, 'a.gl')]);
    expect([status, readdirSync(folder)]).to.deep.equal([2, []]);
    expect(stderr).to.contain('count must be a whole number');
  });
});
