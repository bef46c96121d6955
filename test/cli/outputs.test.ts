import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { pointsScript, refusal, succeed, tableText, until, vary } from '../explore/support.js';
import { BIN, rastersim, scratch } from '../support/cli.js';
import { needProgram } from '../support/needs.js';

const TINY = 'gen:points,count=3,width=16,height=16,frames=2';
/** One call that would take hours. */
const HUGE_DRAW = `glBindBuffer(GL_ARRAY_BUFFER, 1); glBufferData(GL_ARRAY_BUFFER, 80000000, NULL, GL_STATIC_DRAW);
glEnableClientState(GL_VERTEX_ARRAY); glVertexPointer(2, GL_FLOAT, 0, 0); glPointSize(255); glDrawArrays(GL_POINTS, 0, 10000000);`;
const listing = (cwd) => readdirSync(cwd, { recursive: true }).sort();

describe('run --out', () => {
  for (const name of ['index.html', 'report.json', 'run.rtrace', 'frame-0001.png']) {
    it(`keeps a ${name} that is the user's own, unless told to replace it`, () => {
      const cwd = scratch({ [name]: '{"mine": "<title>rastersim</title>"}' });
      expect(refusal(['run', TINY, '--out', '.'], { cwd }))
        .to.include(name)
        .and.include('--replace');
      expect(listing(cwd)).to.eql([name]);
      expect(readFileSync(join(cwd, name), 'utf8')).to.include('mine');
      succeed(['run', TINY, '--out', '.', '--replace'], { cwd });
      expect(readFileSync(join(cwd, name), 'utf8')).to.not.include('"mine"');
    });
  }

  it("replaces an earlier run's files, but not a page that was put among them, nor a sweep's", () => {
    const cwd = scratch();
    succeed(['run', TINY, '--out', 'run'], { cwd });
    succeed(['run', TINY, '--out', 'run', '--arch', 'scalar'], { cwd });
    expect(JSON.parse(readFileSync(join(cwd, 'run/report.json'), 'utf8')).arch.memory.ideal).to.equal(true);
    writeFileSync(join(cwd, 'run/index.html'), '<!doctype html><title>Mine</title>');
    refusal(['run', TINY, '--out', 'run'], { cwd });
    succeed(['sweep', TINY, ...vary('rasterUnits=1,2'), '--out', 'study', '--shard', '1/2'], { cwd });
    expect(refusal(['run', TINY, '--out', 'study'], { cwd })).to.include('holds a sweep');
  });

  it('refuses a --png that one of its own files would replace, under any name', () => {
    const cwd = scratch();
    mkdirSync(join(cwd, 'out'));
    symlinkSync('out', join(cwd, 'link'));
    for (const png of ['out/index.html', 'link/report.json', 'out/../out/run.rtrace', 'out/frame-0000.png']) {
      expect(refusal(['run', TINY, '--out', 'out', '--frames', '0-1', '--png', png], { cwd })).to.include(png);
    }
    expect(readdirSync(join(cwd, 'out'))).to.eql([]);
    succeed(['run', TINY, '--out', 'out', '--png', 'out/frame-0001.png'], { cwd });
  });

  it('removes the temporary files of a run that was killed, and no file of a live one', async () => {
    const cwd = scratch({ 'huge.gl': HUGE_DRAW, '.notes.1-1.tmp': 'mine' });
    const child = spawn(process.execPath, [BIN, 'run', 'huge.gl', '--out', '.'], { cwd });
    const hidden = () => listing(cwd).filter((name) => name.startsWith('.'));
    try {
      await until('its files', () => hidden().length === 4);
      succeed(['run', TINY, '--png', 'a.png'], { cwd });
      expect(hidden()).to.have.length(4);
    } finally {
      child.kill('SIGKILL');
    }
    await once(child, 'exit');
    succeed(['run', TINY, '--out', '.'], { cwd });
    expect(hidden()).to.eql(['.notes.1-1.tmp']);
  });
});

describe('a signal during one endless draw', () => {
  for (const [signal, code, ...output] of [
    ['SIGINT', 130, '--png', 'f.png'],
    ['SIGTERM', 143, '--out', 'deep/out'],
  ]) {
    it(`${signal} ends the run with ${output[0]}, and leaves nothing`, async () => {
      const cwd = scratch({ 'huge.gl': HUGE_DRAW });
      const child = spawn(process.execPath, [BIN, 'run', 'huge.gl', ...output], { cwd });
      try {
        await until('its files', () => listing(cwd).some((name) => name.endsWith('.tmp')));
        await sleep(500);
        child.kill(signal);
        await until('its end', () => child.exitCode !== null || child.signalCode !== null, 20_000);
        expect([child.exitCode, listing(cwd)]).to.eql([code, ['huge.gl']]);
      } finally {
        child.kill('SIGKILL');
      }
    });
  }
});

describe('the command', () => {
  it('takes - for standard output, and never for the name of a file or a folder', () => {
    const cwd = scratch();
    succeed(['run', TINY, '--out', 'out'], { cwd });
    const args = ['export', 'out/run.rtrace', '--format', 'vcd', '--output'];
    succeed([...args, 'a.vcd'], { cwd });
    expect(succeed([...args, '-'], { cwd }).stdout).to.equal(readFileSync(join(cwd, 'a.vcd'), 'utf8'));
    for (const command of [
      ['run', TINY],
      ['sweep', TINY, ...vary('rasterUnits=1,2')],
      ['merge', 'out'],
    ]) {
      expect(refusal([...command, '--out', '-'], { cwd })).to.include('give a folder');
    }
    expect(readdirSync(cwd).sort()).to.eql(['a.vcd', 'out']);
  });

  it('shows escape codes in any argument as text', () => {
    const code = '\x1b]0;x\x07\n\x9b';
    const cases = [[code], ['run', TINY, `--${code}`], ['export', 'a', '--output', 'b', '--format', code]];
    for (const option of ['--size', '--frames', '--arch', '--set', '--smooth']) cases.push(['run', TINY, option, code]);
    for (const args of cases) {
      const { stderr } = rastersim(args);
      expect(stderr).to.include('\\x1b]0;x\\x07\\x0a\\x9b');
      expect(stderr.replaceAll('\n', '')).to.not.match(/\p{Cc}/u);
    }
  });

  it('names the setting that there is not enough memory for', function () {
    const prlimit = needProgram(this, 'prlimit');
    const cwd = scratch({
      'buffer.gl': 'glBindBuffer(GL_ARRAY_BUFFER, 1);\nglBufferData(GL_ARRAY_BUFFER, 2e9, NULL, GL_STATIC_DRAW);',
    });
    const caches = ['rasterUnits=32', 'cache.sizeBytes=256MiB', 'cache.tileWidth=1', 'cache.tileHeight=1'];
    for (const [setting, ...args] of [
      ['--size', TINY, '--size', '16384x8192'],
      ['--size', TINY, '--size', '16384x8192', '--png', 'f.png'],
      ['--samples', TINY, '--size', '4096x2048', '--samples', '16'],
      ['cache.sizeBytes', TINY, ...caches.flatMap((each) => ['--set', each])],
      ['buffer.gl:2', 'buffer.gl'],
    ]) {
      const { status, stderr } = spawnSync(prlimit, ['--data=1000000000', process.execPath, BIN, 'run', ...args], {
        cwd,
        encoding: 'utf8',
      });
      expect(status, stderr).to.equal(2);
      expect(stderr).to.include('not enough memory').and.include(setting);
    }
  });

  it('resumes a sweep from any folder, also after its project has moved', () => {
    const root = scratch();
    mkdirSync(join(root, 'project'));
    writeFileSync(join(root, 'project/a.gl'), pointsScript(3));
    const study = ['sweep', 'a.gl', ...vary('memory.latency=1..4'), '--out'];
    const cwd = join(root, 'project');
    succeed([...study, 'whole'], { cwd });
    for (const out of ['half', '../lost']) succeed([...study, out, '--shard', '1/2'], { cwd });
    renameSync(cwd, join(root, 'moved'));
    succeed(['sweep', '--resume', '--out', 'moved/half'], { cwd: root });
    expect(tableText(join(root, 'moved/half'))).to.equal(tableText(join(root, 'moved/whole')));
    expect(refusal(['sweep', '--resume', '--out', 'lost'], { cwd: root })).to.match(/began in \S+project, .* a\.gl/);
  });

  it('starts from a code cache of its own making, and passes over one that is damaged', () => {
    const env = { ...process.env, XDG_CACHE_HOME: scratch() };
    const { stdout } = succeed(['run', TINY], { env });
    const [name] = readdirSync(join(env.XDG_CACHE_HOME, 'rastersim'));
    expect(name).to.include(process.version);
    const path = join(env.XDG_CACHE_HOME, 'rastersim', name);
    const sound = readFileSync(path);
    expect(succeed(['run', TINY], { env }).stdout).to.equal(stdout);
    const damaged = Buffer.from(sound).fill(0x55, sound.length - 90_000, sound.length - 30_000);
    writeFileSync(path, damaged);
    expect(succeed(['run', TINY], { env }).stdout).to.equal(stdout);
    expect(readFileSync(path).equals(damaged)).to.equal(false);
    expect(succeed(['run', TINY], { env: { ...env, XDG_CACHE_HOME: '/dev/null' } }).stdout).to.equal(stdout);
  });
});
