/** Timing whole processes, and printing the figures. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { table } from '../../cli/table.js';
import { BIN, scratch } from '../support/cli.js';

export const ROUNDS = Number(process.env.ROUNDS ?? 5);

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Extra certificates add tens of milliseconds to the start of every Node process, which would flatter our ratios. */
const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };

/** The seconds that a process takes from start to end. It must succeed. */
export function timeProcess(command: string, args: string[], env = {}) {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(command, args, {
    env: { ...ENV, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${stderr}`);
  return { seconds: (performance.now() - start) / 1000, stdout };
}

export const timeRastersim = (args: string[]) => timeProcess(process.execPath, [BIN, ...args]);

const PROBE = `if (require('node:worker_threads').isMainThread) {
  const v8 = require('node:v8');
  const profiler = new v8.GCProfiler();
  profiler.start();
  process.on('exit', () => {
    const freed = profiler.stop().statistics.reduce((sum, { beforeGC, afterGC }) =>
      sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize, 0);
    const figures = { peakMB: Math.round(process.resourceUsage().maxRSS * 1024 / 1e6), heapBytes: freed + v8.getHeapStatistics().used_heap_size };
    require('node:fs').writeFileSync(__dirname + '/figures.json', JSON.stringify(figures));
  });
}`;

/** A run that also tells its peak resident memory, and all the bytes that its main thread put on the heap. */
export function probeRastersim(args: string[]) {
  const folder = scratch({ 'probe.cjs': PROBE });
  const run = timeProcess(process.execPath, ['--require', join(folder, 'probe.cjs'), BIN, ...args]);
  return { ...run, ...JSON.parse(readFileSync(join(folder, 'figures.json'), 'utf8')) };
}

/** Takes the contenders in turn, round after round. Gives each one's seconds in each round. */
export function inTurn(contenders: (() => { seconds: number })[], rounds = ROUNDS) {
  const times = Array.from({ length: rounds }, () => contenders.map((contender) => contender().seconds));
  return contenders.map((_, index) => times.map((round) => round[index]));
}

/** The median of the rounds' ratios. */
export const ratioOf = (times: number[], peer: number[]) => median(times.map((time, round) => time / peer[round]));

export function printTable(title: string, rows: (string | number)[][]) {
  console.log(`${title}\n${table(rows.map((row) => row.map(String)))}`);
}
