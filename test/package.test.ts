import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, scratch } from './support/cli.js';
import { needProgram } from './support/needs.js';

const PROGRAM = `import { Context, GL, type Report } from 'rastersim';
const gl = new Context({ arch: 'scalar' });
gl.begin(GL.POINTS); gl.vertex(0, 0); gl.end();
const report: Report = (await gl.simulate()).report;
// @ts-expect-error The types must be real ones.
report.cycles.length;
console.log(report.cycles);
`;

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Installs the package in an empty folder, and uses it as a new user would. */
async function tryOut(source) {
  const folder = scratch({ 'package.json': '{"type": "module"}' });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  const bin = join(folder, 'node_modules/.bin/rastersim');
  const example = 'node_modules/rastersim/traces/examples/orrery.gl';
  run(folder, bin, 'run', example, '--arch', 'node_modules/rastersim/traces/examples/wide.yaml', '--out', 'out');
  run(folder, bin, 'sweep', example, '--vary', 'coverage.lanes=2,4', '--out', 'study', '--jobs', '2');
  expect(readFileSync(join(folder, 'study/results.csv'), 'utf8').trim().split('\n')).to.have.length(3);
  for (const page of ['out/index.html', 'study/index.html']) expect(existsSync(join(folder, page))).to.equal(true);

  const viewer = spawn(bin, ['view', 'out/run.rtrace'], { cwd: folder });
  try {
    const [url] = /http:\S+/.exec(String((await once(viewer.stdout, 'data'))[0]));
    expect(await (await fetch(url)).text()).to.match(/^<!doctype html>/i);
  } finally {
    viewer.kill();
  }

  writeFileSync(join(folder, 'program.ts'), PROGRAM);
  run(
    folder,
    process.execPath,
    join(ROOT, 'node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    'program.ts',
  );
  expect(run(folder, process.execPath, 'program.js')).to.equal('27\n');
}

describe('the package', function () {
  this.timeout(300_000);

  it('works when installed from its tarball', async () => {
    const folder = scratch();
    const name = run(ROOT, 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder)
      .trim()
      .split('\n')
      .at(-1);
    await tryOut(join(folder, name));
  });

  it('works when installed from a git URL', async function () {
    needProgram(this, 'git');
    if (!existsSync(join(ROOT, '.git'))) this.skip();
    await tryOut(`git+file://${ROOT}`);
  });

  it('has a lock file that names no registry', () => {
    expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).to.not.include('"resolved"');
  });
});
