import { expect } from 'chai';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMeasurements } from '../../explore/calibration/measurements.js';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { architecture } from '../../model/arch/build.js';
import { simulate } from '../../pipeline/simulate.js';
import { Random } from '../../workloads/generate/random.js';
import { succeed } from '../explore/support.js';
import { rastersim, runJson, scratch } from '../support/cli.js';

const WORKLOADS = ['points,size=1', 'points,size=5', 'short-lines', 'lines', 'mesh', 'particles'].flatMap((kind) =>
  ['count=2', 'count=40,blend', 'count=25,smooth'].map((options) => `gen:${kind},${options},width=64,height=48`),
);

async function measurementsOf(settings) {
  const rows = ['workload,cycles'];
  for (const name of WORKLOADS) {
    const { report } = await simulate(await openWorkloadFile(name), { arch: architecture('default', settings) });
    rows.push(`"${name}",${report.cycles}`);
  }
  return rows.join('\n');
}

describe('rastersim calibrate', () => {
  const calibrate = (cwd, keys) =>
    JSON.parse(succeed(['calibrate', 'm.csv', '--fit', keys.join(), '--out', 'fit', '--json'], { cwd }).stdout);

  it('recovers the keys of a hidden random design', async () => {
    const random = new Random(20261222);
    const ranges = {
      'fragmentGen.setupCycles': 20,
      'fragmentGen.slopeCycles': 30,
      'resolve.blendCycles': 8,
      'memory.latency': 300,
    };
    const hidden = Object.fromEntries(
      Object.entries(ranges).map(([key, most]) => [key, Math.ceil(random.between(most / 4, most))]),
    );
    const cwd = scratch({ 'm.csv': await measurementsOf(hidden) });
    const { keys, heldOut, undetermined, cases } = calibrate(cwd, Object.keys(hidden));
    expect(Object.fromEntries(keys.map(({ key, to }) => [key, to]))).to.deep.equal(hidden);
    expect([heldOut, undetermined]).to.deep.equal([{ cases: 5, mean: 0, max: 0 }, []]);
    expect(runJson([WORKLOADS[4], '--arch', 'fit/arch.yaml'], { cwd }).cycles).to.equal(cases[4].measured);
    expect(readFileSync(join(cwd, 'fit/index.html'), 'utf8')).to.include('Measured against simulated');
  });

  it('names the keys that the data cannot tell apart', async () => {
    const cwd = scratch({ 'm.csv': await measurementsOf({ 'vertex.latency': 30 }) });
    const { undetermined, fitted } = calibrate(cwd, ['vertex.latency', 'vertex.lightCycles', 'clampRound.latency']);
    expect([undetermined, fitted.max]).to.deep.equal([
      [['vertex.latency', 'clampRound.latency'], ['vertex.lightCycles']],
      0,
    ]);
  });

  it("replaces no file of the user's", () => {
    const cwd = scratch({ 'm.csv': 'workload,cycles\ngen:points,5', 'arch.yaml': 'rasterUnits: 2' });
    const { status, stderr } = rastersim(['calibrate', 'm.csv', '--fit', 'vertex.latency', '--out', '.'], { cwd });
    expect([status, existsSync(join(cwd, 'index.html'))]).to.deep.equal([2, false]);
    expect(stderr).to.include('arch.yaml: it is not from a calibration');
  });
});

describe('a table of measurements', () => {
  const read = (content) =>
    readMeasurements(join(scratch({ 'm.csv': content }), 'm.csv')).map(({ name, cycles, conditions }) => [
      name,
      cycles,
      conditions,
    ]);
  const wanted = [
    ['gen:points,size=2', 12345, { 'memory.bytesPerCycle': 2.5 }],
    ['a b.gl', 7.5, {}],
  ];

  for (const [what, content] of Object.entries({
    plain: 'workload,cycles,memory.bytesPerCycle\n"gen:points,size=2",12345,2.5\na b.gl,7.5,\n',
    'with a mark, a title and empty rows':
      '\ufeffOur RTL,,\r\n,,\r\nWorkload , Cycles,memory.bytesPerCycle\r\n"gen:points,size=2","12,345",2.5\r\n,,\r\na b.gl,7.5,',
    'with semicolons and decimal commas':
      'sep=;\nworkload;cycles;memory.bytesPerCycle;\ngen:points,size=2;12.345;2,5;\na b.gl;7,5;;',
    'in UTF-16 with tabs': Buffer.from(
      '\ufeffworkload\tcycles\tmemory.bytesPerCycle\ngen:points,size=2\t12 345\t2.5\na b.gl\t7.5',
      'utf16le',
    ),
  })) {
    it(`is read ${what}`, () => expect(read(content)).to.deep.equal(wanted));
  }

  for (const [content, message] of [
    ['a.gl,5', 'no row names the columns'],
    ['workload,time\na.gl,5', 'no column called cycles'],
    ['workload,cycles\n', 'no measurements'],
    ['workload,cycles\na.gl,5\nb.gl,#N/A', 'm.csv:3: the cycles must be a number above 0, not "#N/A"'],
    ['workload,cycles\ngen:points,size=2,5', 'm.csv:2: it has 3 cells for 2 columns'],
    ['workload,cycles\n"a.gl,5', 'not valid CSV'],
    ['workload,cycles,memory.latency\na.gl,5,0', 'm.csv:2: memory.latency must be'],
  ]) {
    it(`is refused with "${message}"`, () => expect(() => read(content)).to.throw(message));
  }
});
