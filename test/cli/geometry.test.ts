import { expect } from 'chai';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { readCsv, shell, sweep, vary } from '../explore/support.js';
import { rastersim, ROOT, runJson, scratch } from '../support/cli.js';
import { advise, openWorkloadFile, simulate, withOverrides } from '../../node.js';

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

  it('mean the same to every command, and to the library', async () => {
    const path = join(ROOT, 'traces/examples/knot.obj');
    const flags = [
      path,
      '--arch',
      'scalar',
      '--camera',
      'top',
      '--style',
      'points',
      '--point-size',
      '3',
      '--size',
      '64x48',
    ];
    const { cycles, fragments } = runJson(flags);
    expect(cycles).not.to.equal(runJson([path, '--arch', 'scalar']).cycles);
    expect(rastersim(['fragments', ...flags]).stdout.split('\n')).to.have.length(fragments + 2);
    expect(readCsv(sweep([...flags, ...vary('rasterUnits=1')]).out)[0].cycles).to.equal(String(cycles));

    const overrides = { camera: 'top', style: 'points', pointSize: 3 } as const;
    const { present } = await advise(path, { ...overrides, arch: 'scalar', size: '64x48' });
    const workload = await openWorkloadFile(path);
    const { report } = await simulate(withOverrides(workload, overrides), {
      arch: 'scalar',
      framebuffer: { width: 64, height: 48 },
    });
    expect([present.cycles, report.cycles]).to.deep.equal([cycles, cycles]);
    expect((await simulate(workload, overrides).catch((error) => error)).message).to.include(
      'Give it to withOverrides',
    );
  });

  it('can leave nothing to time, which the summary says', () => {
    const printed = (input, ...flags) => rastersim(['run', '-', ...flags], { input });
    const corners = 'v 0 0 0\nv 1 1 1';
    expect(printed(corners, '--only', 'lines').stdout).to.include('The workload has no lines');
    expect(printed(corners, '--zoom', '1000').stdout).to.include('Nothing is in view');
    expect(printed(`o cube\n${corners}`).stderr).to.include('it may be cut off');
    expect(printed(corners).stderr).to.equal('');
  });

  it('are refused for a workload that sets its own view', () => {
    const { status, stderr } = rastersim(['run', 'gen:points', '--order', 'morton']);
    expect([status, stderr]).to.deep.equal([
      2,
      'error: gen:points: order is an option of point clouds and meshes, and this workload sets its own view.\n',
    ]);
  });
});
