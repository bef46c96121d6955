import { expect } from 'chai';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { readCsv, shell, sweep, vary } from '../explore/support.js';
import { rastersim, ROOT, scratch } from '../support/cli.js';

describe('the options of a geometry file', () => {
  it("vary in a sweep, whose rows' commands give the same cycles", () => {
    const cwd = scratch();
    cpSync(join(ROOT, 'traces/examples/knot.obj'), join(cwd, 'knot.obj'));
    const rows = readCsv(
      sweep(
        ['knot.obj', '--arch', 'desktop', '--azimuth=-40', ...vary('order=file,shuffled', 'style=wireframe,points')],
        { cwd },
      ).out,
    );
    expect(rows.map(({ primitives }) => Number(primitives))).to.deep.equal([2800, 1400, 2800, 1400]);
    expect(new Set(rows.map(({ cycles }) => cycles)).size).to.equal(4);
    for (const { command, cycles } of rows)
      expect(JSON.parse(shell(`${command} --json`, cwd)).cycles).to.equal(Number(cycles));
  });

  it('are refused for a workload that sets its own view', () => {
    const { status, stderr } = rastersim(['run', 'gen:points', '--order', 'morton']);
    expect([status, stderr]).to.deep.equal([
      2,
      'error: gen:points: order is an option of point clouds and meshes, and this workload sets its own view.\n',
    ]);
  });
});
