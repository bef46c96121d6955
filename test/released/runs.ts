/** The runs whose results each release records, and what is recorded of one. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';

export const PRESETS = ['default', 'scalar', 'embedded', 'workstation'];
const SMALL = 'width=160,height=120';
export const WORKLOADS = [
  'everything.gl',
  'everything.gl --samples 4 --coverage-error',
  `gen:particles,count=2500,smooth,stateChanges,frames=2,${SMALL}`,
  `gen:mesh,count=5000,${SMALL}`,
  `gen:long-lines,count=40,length=150,size=3,blend,${SMALL}`,
];

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex').slice(0, 16);

/** The report with its first draws, and digests of every draw, every picture, every fragment and, through the VCD, every beat in the trace. */
export function resultsOf(bin: string, cwd: string, workload: string, arch: string) {
  const out = scratch();
  const command = (...args) =>
    execFileSync(process.execPath, [bin, ...args], { cwd, stdio: 'pipe', maxBuffer: 2 ** 28 });
  const args = [...workload.split(' '), '--arch', arch];
  const report = JSON.parse(String(command('run', ...args, '--json', '--frames', '0-', '--out', out)));
  command('export', join(out, 'run.rtrace'), '--format', 'vcd', '--output', join(out, 'vcd'));
  const draws = report.draws.map((draw) =>
    ['frame', 'call', 'at', 'cycles', 'vertices', 'primitives', 'stamps', 'fragments'].map((key) => draw[key]),
  );
  return {
    report: { ...report, draws: report.draws.slice(0, 30) },
    draws: digest(JSON.stringify(draws)),
    pictures: report.frames.map((_, frame) => digest(readFileSync(join(out, `frame-000${frame}.png`)))),
    fragments: digest(command('fragments', ...args.filter((arg) => arg !== '--coverage-error'))),
    // Its first line names the version.
    beats: digest(readFileSync(join(out, 'vcd'), 'latin1').replace(/.*/, '')),
  };
}
