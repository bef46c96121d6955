/**
 * Records what a release gives: `npx tsx test/released/record.ts CHECKOUT FOLDER`, with the release built in CHECKOUT and
 * FOLDER a new one in fixtures/ that holds the inputs. A folder is written once, and never again.
 */
import { execFileSync } from 'node:child_process';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratch } from '../support/cli.js';
import { runProgram } from './program.js';
import { PRESETS, resultsOf, WORKLOADS } from './runs.js';

const [checkout, folder] = process.argv.slice(2).map((path) => resolve(path));
const bin = join(checkout, 'dist/bin/rastersim.cjs');
const command = (...args) => execFileSync(process.execPath, [bin, ...args], { cwd: folder, stdio: 'pipe' });
const save = (name, content) => writeFileSync(join(folder, name), content, { flag: 'wx' });

for (const preset of PRESETS) {
  save(`${preset}.yaml`, command('arch', preset));
  const results = WORKLOADS.map((workload) => JSON.stringify([workload, resultsOf(bin, folder, workload, preset)]));
  save(`${preset}.results.json`, `[\n${results.join(',\n')}\n]\n`);
}
const out = scratch();
command('run', 'everything.gl', '--arch', 'workstation', '--frames', '0-', '--out', out);
copyFileSync(join(out, 'run.rtrace'), join(folder, 'workstation.rtrace'));
command('sweep', '--study', 'study.yaml', '--out', 'sweep');
save('advice.json', command('advise', 'everything.gl', '--arch', 'embedded', '--json'));
save('program.txt', runProgram(checkout, folder));
