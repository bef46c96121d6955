/**
 * A sweep of 1,000 timing-only designs on gears-wire.trace, against separate runs of a sample of the same designs. Build
 * first, then run `npx tsx test/bench/sweep.ts`. Add `--million` to also measure a sweep of a million tiny runs.
 */
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { vary } from '../explore/support.js';
import { scratch } from '../support/cli.js';
import { median, probeRastersim, timeRastersim } from './measure.js';

const ROUNDS = 3;
const SEPARATE_RUNS = 20;
const TIMING_KEYS = vary(
  'cache.sizeBytes=1024..16384:x2',
  'memory.bytesPerCycle=8..128:x2',
  'cache.fifoDepth=4..64:x2',
  'coverage.lanes=1,4',
  'fragmentGen.setupCycles=0..3',
);

/** A whole process, into a new folder. */
function timeSweep(args: string[]) {
  const out = scratch();
  const { seconds: time, peakMB } = probeRastersim(['sweep', ...args, '--out', out]);
  return { out, time, peakMB };
}

function compareWithRuns(capture: string) {
  const sweeps = Array.from({ length: ROUNDS }, () => timeSweep([capture, ...TIMING_KEYS]));
  const { study, rows } = JSON.parse(readFileSync(join(sweeps[0].out, 'results.json'), 'utf8'));
  // A prime stride, so that the sample meets every value of every key.
  const sample = Array.from({ length: SEPARATE_RUNS }, (_, index) => rows[(index * 251) % rows.length]);
  const runs = sample.map((row) => {
    const settings = study.axes.flatMap(({ key }) => ['--set', `${key}=${row[key]}`]);
    const { stdout, seconds } = timeRastersim(['run', capture, ...settings, '--json']);
    const { cycles } = JSON.parse(stdout);
    if (cycles !== row.cycles) throw new Error(`${row.command} gives ${cycles} cycles, and the sweep ${row.cycles}`);
    return seconds;
  });
  const [time, run] = [median(sweeps.map((each) => each.time)), median(runs)];
  const peakMB = Math.max(...sweeps.map((each) => each.peakMB));
  console.log(`sweep of ${rows.length} designs: ${time.toFixed(1)} s (median of ${ROUNDS}), peak ${peakMB} MB`);
  console.log(`one separate run: ${run.toFixed(2)} s (median of ${SEPARATE_RUNS} of those designs)`);
  console.log(
    `the sweep is ${((run * rows.length) / time).toFixed(1)} times faster than ${rows.length} such runs in turn`,
  );
}

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`,
);
const captures = process.env.RASTERSIM_CAPTURES;
if (captures) compareWithRuns(join(captures, 'gears-wire.trace'));
else console.log('skipped: RASTERSIM_CAPTURES names no folder of captures');

if (process.argv.includes('--million')) {
  const axes = vary('vertex.latency=1..100', 'vertex.fifoDepth=1..100', 'coverage.lanes=1..100');
  const { time, peakMB } = timeSweep(['gen:points,count=3,width=8,height=8', '--arch', 'scalar', ...axes]);
  console.log(`a million designs on three points: ${time.toFixed(0)} s, peak ${peakMB} MB`);
}
