/** Generated workloads of each kind, start-up, and how time and memory grow with the workload. */
import { join } from 'node:path';
import { ROOT } from '../support/cli.js';
import { inTurn, median, printTable, probeRastersim, ratioOf, ROUNDS, timeProcess, timeRastersim } from './measure.js';

const SHAPES = {
  'tiny points': 'gen:points,count=100000,size=1,frames=10',
  'large points': 'gen:points,count=1000,size=32,frames=10',
  'short lines': 'gen:short-lines,count=50000,length=4,frames=10',
  'long lines': 'gen:long-lines,count=1000,length=400,frames=10',
};
const STYLES = { aliased: ['', []], smooth: [',smooth', []], multisample: ['', ['--samples', '4']] };

const kinds = [['workload', 'seconds', 'M primitives/s', 'M fragments/s', 'heap bytes/fragment', 'peak MB']];
for (const [shape, spec] of Object.entries(SHAPES)) {
  for (const [style, [options, flags]] of Object.entries(STYLES)) {
    const args = ['run', spec + options, ...flags];
    const { stdout, peakMB, heapBytes } = probeRastersim([...args, '--json']);
    const { primitives, fragments } = JSON.parse(stdout);
    const seconds = median(inTurn([() => timeRastersim(args)], 3)[0]);
    const rates = [primitives, fragments].map((count) => (count / seconds / 1e6).toFixed(2));
    kinds.push([`${shape}, ${style}`, seconds.toFixed(2), ...rates, (heapBytes / fragments).toFixed(1), peakMB]);
  }
}
printTable('Generated workloads, whole processes, medians of 3', kinds);

const [point, bare] = inTurn(
  [
    () => timeRastersim(['run', join(ROOT, 'traces/examples/one-point.gl')]),
    () => timeProcess(process.execPath, ['-e', '0']),
  ],
  8 * ROUNDS,
);
printTable(`Start-up, medians of ${8 * ROUNDS}`, [
  ['one point, ms', 'node -e 0, ms', 'ratio'],
  [(1000 * median(point)).toFixed(0), (1000 * median(bare)).toFixed(0), ratioOf(point, bare).toFixed(2)],
]);

const [small, large] = [100, 1000].map((frames) => ['run', `gen:mesh,frames=${frames}`]);
const [once, tenfold] = inTurn([() => timeRastersim(small), () => timeRastersim(large)], 3);
printTable('Ten times the workload, medians of 3', [
  ['workload', 'seconds', 'ratio', 'peak MB'],
  [small[1], median(once).toFixed(2), '', probeRastersim(small).peakMB],
  [large[1], median(tenfold).toFixed(2), ratioOf(tenfold, once).toFixed(1), probeRastersim(large).peakMB],
]);
