import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { architecture } from '../../model/arch/build.js';
import { generateWorkload } from '../../workloads/generate/index.js';
import { simulate } from '../../pipeline/simulate.js';
import { pointsScript, readCsv, refusal, reproduce, SMALL, sweep, tableText, vary } from '../explore/support.js';
import { ROOT, scratch } from '../support/cli.js';

const pick = (rows, ...columns) => rows.map((row) => columns.map((column) => row[column]).join(' '));

describe('rastersim sweep', () => {
  it('writes a row for each design and workload, with the cycles that the scalar rule gives', () => {
    const cwd = scratch({ 'a.gl': pointsScript(3), 'b.gl': pointsScript(5) });
    const axes = vary('vertex.latency=2,1', 'pointSize=1,3');
    const { out } = sweep(['a.gl', 'b.gl', '--arch', 'scalar', '--set', 'resolve.latency=9', ...axes], { cwd });
    expect(tableText(out)).to.match(/^vertex\.latency,pointSize,workload,cycles,area,energy,pareto,bottleneck,/);
    // The other latencies add up to 20.
    const expected = [2, 1].flatMap((latency) =>
      [1, 3].flatMap((size) =>
        Object.entries({ 'a.gl': 3, 'b.gl': 5 }).map(
          ([name, points]) => `${latency} ${size} ${name} ${latency + 20 + points * size ** 2 - 1} ${latency === 1}`,
        ),
      ),
    );
    const columns = ['vertex.latency', 'pointSize', 'workload', 'cycles', 'pareto'];
    expect(pick(readCsv(out), ...columns)).to.eql(expected);
    expect(pick(JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')).rows, ...columns)).to.eql(expected);
  });

  it('gives each row the figures of a single run, whatever kind of key varies', async () => {
    const keys = ['cache.sizeBytes', 'rasterUnits', 'coverage.method', 'cost.portByteArea', 'memory.latency'];
    const values = ['1024,4096', '1,2', 'exact,ramp', '1,5', '10,200'];
    const axes = vary(...keys.map((key, index) => `${key}=${values[index]}`), 'samples=1,4', 'length=3,30');
    const { out } = sweep([`${SMALL},smooth`, '--size', '48x40', ...axes]);
    const { rows } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
    expect(rows).to.have.length(128);
    for (const row of rows) {
      const workload = generateWorkload('lines', {
        count: 40,
        width: 64,
        height: 48,
        smooth: true,
        length: row.length,
      });
      const { report } = await simulate(workload, {
        arch: architecture('default', Object.fromEntries(keys.map((key) => [key, row[key]]))),
        framebuffer: { width: 48, height: 40, samples: row.samples },
        coverageError: true,
      });
      const { cycles, area, energy, bottleneck, fragments, seconds, memory, coverageError } = report;
      expect(row).to.include({ cycles, area, energy, bottleneck, fragments, seconds });
      expect(row).to.include({ bytesMoved: memory.bytesMoved, coverageError: coverageError!.relative });
    }
    const { cycles, coverageError } = reproduce(rows[127].command);
    expect(rows[127]).to.include({ cycles, coverageError: coverageError.relative });
  });

  it('prints commands that reproduce a row, and keeps an odd file name as text', () => {
    const name = `=a "b", $(touch made) 'c'.gl`;
    const cwd = scratch({ [name]: pointsScript(9), 'mine.yaml': 'extends: embedded\nmemory.latency: 77' });
    const { out } = sweep([name, '--arch', 'mine.yaml', '--samples', '2', ...vary('cache.ways=1,2')], { cwd });
    for (const row of readCsv(out)) {
      expect(row.workload).to.equal(`'${name}`);
      const report = reproduce(row.command, cwd);
      expect(report).to.include({ cycles: Number(row.cycles), workload: name });
      expect([report.arch.memory.latency, report.arch.clockMHz, report.framebuffer.samples]).to.eql([77, 200, 2]);
    }
    expect(existsSync(join(cwd, 'made'))).to.equal(false);
  });

  it('prints commands that reproduce an overridden size and smoothing', () => {
    const line = 'glBegin(GL_LINES); glVertex2f(3, 9); glVertex2f(50, 12); glEnd();';
    const cwd = scratch({ 'a.gl': pointsScript(3) + line });
    const rows = readCsv(sweep(['a.gl', ...vary('pointSize=5', 'lineWidth=1,3', 'smooth=false,true')], { cwd }).out);
    expect(new Set(rows.map((row) => row.fragments)).size).to.equal(4);
    for (const row of rows) {
      expect(reproduce(row.command, cwd)).to.include({ cycles: Number(row.cycles), fragments: Number(row.fragments) });
    }
  });

  it('lists and skips invalid combinations', () => {
    const axes = vary('cache.sizeBytes=0,192,256,384', 'samples=1,4');
    const { out, stderr } = sweep([SMALL, '--set', 'cache.ways=3', ...axes]);
    expect(pick(readCsv(out), 'cache.sizeBytes', 'samples', 'pareto')).to.eql([
      '192 1 false',
      '384 1 true',
      '384 4 true',
    ]);
    const skipped = readCsv(out, 'skipped.csv');
    expect(pick(skipped, 'cache.sizeBytes', 'samples')).to.eql(['0 1', '0 4', '192 4', '256 1', '256 4']);
    expect(skipped[2].problem).to.include('at 4 samples one tile takes 256 bytes');
    expect(stderr).to.include('skipped cache.sizeBytes=256 samples=1: cache.sizeBytes must be a multiple');
  });

  it('says when a number could mislead', () => {
    const patch = 'glBegin(GL_PATCHES); glVertex2f(1, 1); glVertex2f(9, 1); glVertex2f(1, 9); glEnd();';
    const cwd = scratch({ 'a.gl': pointsScript(2) + patch });
    const { out, stderr } = sweep(['a.gl', ...vary('coverage.gridSize=2,4', 'memory.latency=1,9')], { cwd });
    expect(readCsv(out)[0].caveats).to.include('PARTIAL PROFILE: 1 of 2 draws left out');
    expect(stderr).to.include('a.gl: PARTIAL PROFILE');
    expect(stderr).to.include('the coverage error is 0 at any quality');
    expect(stderr).to.include('coverage.gridSize has no effect while coverage.method is not grid');
    expect(stderr).to.include('no price for a better memory.latency');
  });

  describe('on a space of 1,080 designs', () => {
    const space = [
      'gen:mesh,count=120,width=64,height=64',
      ...vary('cache.sizeBytes=256..8192:x2', 'memory.bytesPerCycle=4..64:x2', 'cache.fifoDepth=2..128:x4'),
      ...vary('fragmentGen.setupCycles=0..2', 'resolve.lanes=1,2,4'),
    ];
    let grid;
    before(() => (grid = readCsv(sweep(space).out)));

    it('finds the true front by searching a third of them', () => {
      const figures = grid.map((row) => [Number(row.cycles), Number(row.area)]);
      const front = grid.filter((_, index) => {
        const [cycles, area] = figures[index];
        return !figures.some(([c, a]) => c <= cycles && a <= area && (c < cycles || a < area));
      });
      expect(front).to.have.length.above(10);
      expect(grid.filter((row) => row.pareto === 'true')).to.eql(front);
      const searched = sweep([...space, '--search', '360', '--jobs', '3']).out;
      expect(readCsv(searched)).to.have.length(360);
      expect(readCsv(searched).filter((row) => row.pareto === 'true')).to.eql(front);
      expect(tableText(sweep([...space, '--search', '360', '--jobs', '1']).out)).to.equal(tableText(searched));
    });

    it('draws a sample of their rows by the seed', () => {
      const sample = (seed) =>
        pick(readCsv(sweep([...space, '--random', '20', '--seed', seed]).out), 'command', 'cycles');
      const first = sample('1');
      expect(first).to.have.length(20);
      expect(pick(grid, 'command', 'cycles').filter((row) => first.includes(row))).to.eql(first);
      expect(sample('2')).not.to.eql(first);
    });
  });

  it('reads a study file, with names relative to it and the command line on top', () => {
    const study = 'workloads: a.gl\narch: hw.yaml\nvary:\n  vertex.latency: 1..3\n  resolve.latency: [1, 2]\n';
    const folder = scratch({ 'a.gl': pointsScript(1), 'hw.yaml': 'extends: scalar', 's.yaml': study });
    const { out } = sweep(['--study', join(folder, 's.yaml'), '--set', 'resolve.latency=5']);
    expect(pick(readCsv(out), 'vertex.latency', 'cycles')).to.eql(['1 20', '2 21', '3 22']);
  });

  it('runs the example studies', () => {
    const examples = join(ROOT, 'traces/examples');
    const studies = readdirSync(examples).filter((name) => name.endsWith('-study.yaml'));
    expect(studies).to.have.length(2);
    for (const name of studies) {
      expect(readCsv(sweep(['--study', join(examples, name), '--random', '2']).out)).to.have.length.within(2, 4);
    }
  });

  for (const [args, message] of [
    [[SMALL], 'nothing varies'],
    [['-', ...vary('rasterUnits=1')], 'Save it to a file'],
    [['a.gl', ...vary('length=1,2')], 'length is an option of gen: workloads'],
    [[SMALL, ...vary('rasterUnits=1', 'rasterUnits=2')], 'rasterUnits is varied twice'],
    [[SMALL, ...vary('rasterUnits=0,99')], 'no design is valid'],
    [['a.gl', ...vary('rasterUnits=1,2')], 'a.gl:1: glBegn'],
    [[SMALL, ...vary('rasterUnits=1,2'), '--search', '2', '--shard', '1/2'], 'a search cannot be split'],
    [[SMALL, ...vary('rasterUnits=1,2'), '--shard', '0/2'], 'I counts from 1'],
    [[SMALL, ...vary('rasterUnits=1,2'), '--slurm', '--sbatch=--array=1-9'], 'Leave it out'],
  ] as [string[], string][]) {
    it(`refuses with "${message}", and leaves the folder free for the mended command`, () => {
      const cwd = scratch({ 'a.gl': 'glBegn(GL_POINTS);' });
      expect(refusal(['sweep', ...args, '--out', 'out'], { cwd })).to.include(message);
      expect(['results.csv', 'saved/study.json'].filter((name) => existsSync(join(cwd, 'out', name)))).to.eql([]);
    });
  }
});
