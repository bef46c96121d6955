import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { ROOT, scratch } from './support/cli.js';
import { needCapture, needNodes, needProgram } from './support/needs.js';

const PROGRAM = `import { Context, GL, type Report } from 'rastersim';
const gl = new Context({ arch: 'scalar' });
gl.begin(GL.POINTS); gl.vertex(0, 0); gl.end();
const report: Report = (await gl.simulate()).report;
// @ts-expect-error The types must be real ones.
report.cycles.length;
console.log(report.cycles);
`;

const hash = (bytes) => createHash('sha256').update(bytes).digest('hex');
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function install(source) {
  const folder = scratch({ 'package.json': '{"type": "module"}' });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return folder;
}

/** Uses the installed package as a new user would. */
async function tryOut(folder) {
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

  let installed;
  before(() => {
    const folder = scratch();
    const name = run(ROOT, 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder)
      .trim()
      .split('\n')
      .at(-1);
    installed = install(join(folder, name));
  });

  it('works when installed from its tarball', () => tryOut(installed));

  it('gives the same bytes under other releases of Node, with one cache folder for all', function () {
    const capture = needCapture(this, 'gears-wire.trace');
    const env = { ...process.env, XDG_CACHE_HOME: scratch() };
    writeFileSync(join(installed, 'import.js'), "import { simulate } from 'rastersim'; console.log(typeof simulate);");
    const results = [process.execPath, ...needNodes(this)].map((node) => {
      const out = scratch();
      const command = (...args) =>
        execFileSync(node, ['node_modules/.bin/rastersim', ...args], {
          cwd: installed,
          env,
          encoding: 'utf8',
          stdio: 'pipe',
        });
      for (const pass of ['cold', 'warm']) expect(command('--version'), pass).to.match(/^\d+\.\d+/);
      command('run', capture, '--out', join(out, 'run'));
      command('sweep', capture, '--vary', 'coverage.lanes=2,4', '--out', join(out, 'study'));
      expect(run(installed, node, 'import.js')).to.equal('function\n');
      return [
        command('run', capture, '--json'),
        command('export', join(out, 'run/run.rtrace'), '--format', 'vcd', '--output', join(out, 'a.vcd')),
        ...['run/index.html', 'study/results.csv', 'a.vcd'].map((name) => hash(readFileSync(join(out, name)))),
      ];
    });
    for (const result of results.slice(1)) expect(result).to.eql(results[0]);
  });

  it('works when installed from a git URL', async function () {
    needProgram(this, 'git');
    if (!existsSync(join(ROOT, '.git'))) this.skip();
    await tryOut(install(`git+file://${ROOT}`));
  });

  it('has a lock file that names no registry', () => {
    expect(readFileSync(join(ROOT, 'package-lock.json'), 'utf8')).to.not.include('"resolved"');
  });
});
