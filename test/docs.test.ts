import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import { architecturePage } from '../scripts/arch-keys.js';
import { BIN, ROOT, runJson, scratch } from './support/cli.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const blocks = (page, language) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);

/** A folder like a user's clone: the examples, the command on PATH, and the package to import. */
function userFolder() {
  const folder = scratch({ 'package.json': '{"type": "module"}' });
  cpSync(join(ROOT, 'traces/examples'), join(folder, 'traces/examples'), { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/rastersim'));
  for (const name of ['rxjs', '@types'])
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  symlinkSync(BIN, join(folder, 'rastersim'));
  return {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, PATH: `${folder}:${process.env.PATH}` },
    maxBuffer: 2 ** 28,
  };
}

describe('the manual', () => {
  // A `sh` block runs as it stands. A `console` block needs something that a test does not have, or never ends.
  for (const page of PAGES.filter((page) => page !== 'docs/tutorial.md' && blocks(page, 'sh').length > 0)) {
    it(`has commands that work in ${page}`, function () {
      this.timeout(180_000);
      const { status, stderr } = spawnSync('bash', ['-e', '-c', blocks(page, 'sh').join('')], userFolder());
      expect(status, stderr).to.equal(0);
    });
  }

  it('has programs that type-check and print what their comments say', () => {
    const options = userFolder();
    const files = blocks('docs/library.md', 'ts').map((code, index) => {
      const file = join(options.cwd, `example${index}`);
      writeFileSync(`${file}.ts`, code);
      writeFileSync(`${file}.js`, transformSync(code, { loader: 'ts' }).code);
      const promised = [...code.matchAll(/console\.log.*\/\/ (.*\n)/g)].map(([, line]) => line).join('');
      const { stdout, stderr } = spawnSync(process.execPath, [`${file}.js`], options);
      expect(stdout, stderr).to.equal(promised);
      return `${file}.ts`;
    });
    expect(files).to.have.length.above(3);
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node'];
    const { status, stdout } = spawnSync(
      process.execPath,
      [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, ...files],
      options,
    );
    expect(status, stdout).to.equal(0);
  });

  it('works its timing example right', () => {
    const [, cycles, bottleneck] = /\*\*(\d+) cycles\*\*, and the bottleneck is `(.*?)`/.exec(read('docs/timing.md'));
    expect(runJson(['-'], { input: blocks('docs/timing.md', 'c')[0] })).to.include({
      cycles: Number(cycles),
      bottleneck,
    });
  });

  it('shows an architecture file that loads', () => {
    const file = join(scratch({ 'a.yaml': blocks('docs/architecture.md', 'yaml')[0] }), 'a.yaml');
    expect(runJson(['gen:points,count=1', '--arch', file]).arch.vertex).to.include({ latency: 6, interval: 1 });
  });

  it('has an up-to-date table of keys', async () => {
    expect(read('docs/architecture.md')).to.equal(await architecturePage());
  });

  it('explains every field of the report', () => {
    const report = runJson(['gen:points,count=1', '--coverage-error']);
    for (const field of Object.keys(report)) expect(read('docs/report.md')).to.include(`\`${field}\``);
  });

  it('has no broken link, and no page that the README leaves out', () => {
    for (const page of PAGES) {
      for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
        expect(existsSync(join(ROOT, dirname(page), target)), `${page} links to ${target}`).to.equal(true);
      }
      if (page !== 'README.md') expect(read('README.md')).to.include(`(${page})`);
    }
  });
});
