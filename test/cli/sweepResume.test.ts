import { appendFileSync, cpSync, existsSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'chai';
import { logsOf, pointsScript, readCsv, refusal, savedKeys, SMALL, start, succeed } from '../explore/support.js';
import { sweep, tableText, until, vary } from '../explore/support.js';
import { ROOT, scratch } from '../support/cli.js';

describe('the saved results of a sweep', () => {
  const ROWS = 600;
  const study = [SMALL, ...vary('memory.latency=1..100', 'rasterUnits=1,2,4', 'size=1,2')];
  const command = (out: string, ...more: string[]) => ['sweep', ...study, '--out', out, ...more];
  let table: string;
  before(() => (table = tableText(sweep(study).out)));

  function expectWholeAndOnce(out: string) {
    expect(tableText(out)).to.equal(table);
    expect(savedKeys(out)).to.have.length(ROWS);
  }

  for (const signal of ['SIGKILL', 'SIGINT'] as const) {
    it(`let it resume after ${signal} and a torn last line, with nothing lost or repeated`, async () => {
      const out = scratch();
      const { child, ended } = start(command(out, '--jobs', '1'));
      await until('the first results', () => savedKeys(out).length > 0);
      child.kill(signal);
      await ended;
      const [log] = logsOf(out);
      truncateSync(log, statSync(log).size - 20);
      const saved = savedKeys(out).length;
      expect(saved).to.be.within(1, ROWS - 2);
      expect(existsSync(join(out, 'results.csv'))).to.equal(false);

      const { stderr } = succeed(command(out, '--jobs', '3'));
      expect(stderr).to.include(`Simulated ${ROWS - saved} rows; ${saved} already saved`);
      expectWholeAndOnce(out);
    });
  }

  it('are made once by two processes on one folder', async () => {
    const out = scratch();
    expect(await Promise.all([start(command(out)).ended, start(command(out)).ended])).to.eql([0, 0]);
    expectWholeAndOnce(out);
  });

  it('merge from shards into the same table, but only when all are there', async () => {
    const [shared, apart, out] = [scratch(), scratch(), scratch()];
    const shards = [shared, shared, apart].map((folder, i) => start(command(folder, '--shard', `${i + 1}/3`)).ended);
    expect(await Promise.all(shards)).to.eql([0, 0, 0]);
    expect(refusal(['merge', shared])).to.include('the sweep is not finished');
    expect(existsSync(join(shared, 'results.csv'))).to.equal(false);
    succeed(['merge', apart, shared, '--out', out]);
    expectWholeAndOnce(out);
    succeed(['sweep', '--resume', '--out', shared]);
    expectWholeAndOnce(shared);
    const other = sweep([SMALL, ...vary('rasterUnits=1')]).out;
    expect(refusal(['merge', shared, other])).to.include('it has other keys or values');
  });

  it('start to come at once from a space of 10^13 designs', async () => {
    const out = scratch();
    const axes = vary(
      'memory.latency=1..10000',
      'vertex.latency=1..1000',
      'cache.latency=1..1000',
      'resolve.latency=1..1000',
    );
    const { child, ended } = start(['sweep', SMALL, ...axes, '--out', out]);
    await until('the first results', () => savedKeys(out).length > 0).finally(() => child.kill());
    expect(await ended).to.equal(143);
  });

  describe('when something has changed', () => {
    const args = ['sweep', 'a.gl', '--arch', 'scalar', '--out', 'out', ...vary('vertex.latency=1,2')];
    let cwd: string;
    const cycles = () => readCsv(join(cwd, 'out')).map((row) => Number(row.cycles));
    beforeEach(() => {
      cwd = scratch({ 'a.gl': pointsScript(3) });
      utimesSync(join(cwd, 'a.gl'), 1, 1);
      succeed(args, { cwd });
      expect(cycles()).to.eql([27, 28]);
    });

    it('are not reused for a workload with other content, even of the same size and date', () => {
      writeFileSync(join(cwd, 'a.gl'), pointsScript(3).replace('glPointSize(2)', 'glPointSize(3)'));
      utimesSync(join(cwd, 'a.gl'), 1, 1);
      expect(refusal(['sweep', '--resume', '--out', 'out'], { cwd })).to.include('a.gl has changed');
      expect(succeed(args, { cwd }).stderr).to.include('a.gl has changed');
      expect(cycles()).to.eql([42, 43]);
      writeFileSync(join(cwd, 'a.gl'), pointsScript(3));
      expect(succeed(args, { cwd }).stderr).to.include('Simulated 0 rows');
      expect(cycles()).to.eql([27, 28]);
    });

    it('are reused by a copy of rastersim, but not once its code differs', () => {
      const copy = scratch({ 'package.json': '{}' });
      for (const part of ['bin', 'pages'])
        cpSync(join(ROOT, 'dist', part), join(copy, 'dist', part), { recursive: true });
      symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
      const runCopy = () =>
        spawnSync(process.execPath, [join(copy, 'dist/bin/rastersim.cjs'), ...args], { cwd, encoding: 'utf8' }).stderr;
      expect(runCopy()).to.include('Simulated 0 rows');
      appendFileSync(join(copy, 'dist/bin/worker.cjs'), '\n// A change.\n');
      expect(runCopy()).to.include("rastersim's model has changed").and.include('Simulated 2 rows');
    });

    it('are kept from a different study, until --replace lets it share them', () => {
      expect(refusal([...args, '--set', 'resolve.latency=9'], { cwd })).to.include('another architecture');
      const wider = [...args.slice(0, -1), 'vertex.latency=1..3'];
      expect(refusal(wider, { cwd })).to.include('other keys or values');
      expect(cycles()).to.eql([27, 28]);
      expect(succeed([...wider, '--replace'], { cwd }).stderr).to.include('Simulated 1 row; 2 already saved');
      expect(cycles()).to.eql([27, 28, 29]);
    });
  });

  it("leave alone a folder with somebody else's table", () => {
    const out = scratch({ 'results.csv': 'mine' });
    expect(refusal(command(out))).to.include('results.csv that is not from this sweep');
    expect(readFileSync(join(out, 'results.csv'), 'utf8')).to.equal('mine');
  });
});
