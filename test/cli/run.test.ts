import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'chai';
import { decode } from 'fast-png';
import { BIN, rastersim, ROOT, runJson, scratch } from '../support/cli.js';
import { pixelSpace, points } from '../support/drawing.js';
import { needProgram } from '../support/needs.js';

const POINT = `${pixelSpace(8, 4)} glColor4f(1, 0.5, 0, 0.25); ${points([1.5, 3.5])}`;
const FRAMES = [0, 1, 2]
  .map((i) =>
    `${pixelSpace(4)} glClear(GL_COLOR_BUFFER_BIT); ${points([i + 0.5, 3.5])} glXSwapBuffers(0, 0);`.replace(
      'glOrtho',
      'glLoadIdentity(); glOrtho',
    ),
  )
  .join('\n');
const ENDLESS = 'gen:lines,count=2000,frames=2000';

/** Runs in a new folder that holds the script as scene.gl. */
function inFolder(script, args, files = {}) {
  const cwd = scratch({ 'scene.gl': script, ...files });
  return { ...rastersim(args, { cwd }), cwd, files: readdirSync(cwd, { recursive: true }).sort() };
}
const pngOf = (...path) => decode(readFileSync(join(...path)));
const shell = (command, cwd) =>
  spawnSync('bash', ['-c', command, 'bash', process.execPath, BIN], { cwd, encoding: 'utf8' });

describe('rastersim run', () => {
  it('prints the cycles, the throughput, the five stages and the bottleneck', () => {
    const { stdout, stderr, status } = rastersim(['run', 'gen:points,count=1000,size=3', '--arch', 'scalar']);
    expect([status, stderr]).to.deep.equal([0, '']);
    expect(stdout)
      .to.match(/^[\d,]+ cycles, [\d.]+ µs at 1000 MHz$/m)
      .and.match(/^primitives +1,000 +0\.11\d +11\d M$/m);
    expect(stdout).to.match(
      /stage +busy +stalled +starved\nvertex +1,000 .*\nclampRound.*\nfragmentGen.*\ncoverage.*\nresolve/,
    );
    expect(stdout).to.match(/^Bottleneck: fragmentGen\./m);
  });

  it('writes the last frame as opaque RGB, top row first, at the size of the viewport', () => {
    const { width, height, channels, data } = pngOf(
      inFolder(POINT, ['run', 'scene.gl', '--png', 'f.png']).cwd,
      'f.png',
    );
    expect([width, height, channels, [...data.subarray(0, 6)]]).to.deep.equal([8, 4, 3, [0, 0, 0, 255, 128, 0]]);
  });

  it('saves the frames that are picked, and still counts them all', () => {
    const { cwd, files } = inFolder(FRAMES, ['run', 'scene.gl', '--frames', '0-1', '--out', 'out', '--png', 'f.png']);
    expect(files.filter((name) => name.startsWith('out/'))).to.deep.equal(
      ['frame-0000.png', 'frame-0001.png', 'index.html', 'report.json', 'run.rtrace'].map((name) => `out/${name}`),
    );
    const lit = (file) => pngOf(cwd, file).data.indexOf(255) / 3;
    expect(['out/frame-0000.png', 'out/frame-0001.png', 'f.png'].map(lit)).to.deep.equal([0, 1, 1]);
    expect(JSON.parse(readFileSync(join(cwd, 'out/report.json'))).frames).to.have.length(3);
  });

  it('names the page, and warns of frames that an earlier run left', () => {
    const { cwd } = inFolder(FRAMES, ['run', 'scene.gl', '--frames', '0-1', '--out', 'out']);
    const { stdout, stderr } = rastersim(['run', 'scene.gl', '--out', 'out'], { cwd });
    expect(stdout).to.match(/\nOpen the viewer: \/.*\/out\/index.html\n$/);
    expect(stderr).to.include('out also holds 2 frames of an earlier run');
  });

  it('says when a script is unfinished, when --size cuts it off, and when a key in a file has no effect', () => {
    expect(inFolder('\nglNewList(1, GL_COMPILE);', ['run', 'scene.gl']).stderr).to.include(
      'scene.gl:2: glNewList has no glEndList',
    );
    expect(inFolder('glBegin(GL_POINTS);', ['run', 'scene.gl']).stderr).to.include(
      'scene.gl:1: this draw has no glEnd',
    );
    expect(inFolder(POINT, ['run', 'scene.gl', '--size', '4x4']).stdout).to.include('cuts off part of its viewports');
    const files = { 'a.yaml': 'extends: scalar\nmemory.latency: 5' };
    expect(inFolder(POINT, ['run', 'scene.gl', '--arch', 'a.yaml'], files).stderr).to.include(
      'memory.latency has no effect',
    );
  });

  it('answers with numbers even for an infinite size', () => {
    expect(
      runJson(['-'], { input: 'glPointSize(INFINITY); glGetFloatv(GL_POINT_SIZE);' }).queries[0].value[0],
    ).to.be.above(3e38);
  });

  it('gives the same bytes on every run', () => {
    const script = readFileSync(join(ROOT, 'traces/examples/orrery.gl'));
    const [first, second] = [0, 1].map(() => inFolder(script, ['run', 'scene.gl', '--out', 'out', '--json']));
    expect(first.stdout)
      .to.equal(second.stdout)
      .and.equal(readFileSync(join(first.cwd, 'out/report.json'), 'utf8'));
    for (const file of first.files.filter((name) => name.startsWith('out/'))) {
      expect(readFileSync(join(first.cwd, file)).equals(readFileSync(join(second.cwd, file))), file).to.equal(true);
    }
  });

  it('takes the framebuffer and the architecture from its options, a --set over a file', () => {
    const cwd = scratch({ 'a.yaml': 'extends: scalar\nvertex: {latency: 2, interval: 7}' });
    const { arch, framebuffer } = runJson(
      ['-', '--size', '20x10', '--samples', '8', '--arch', 'a.yaml', '--set', 'vertex.latency=3'],
      { cwd, input: POINT },
    );
    expect([framebuffer, arch.vertex.latency, arch.vertex.interval, arch.memory.ideal]).to.deep.equal([
      { width: 20, height: 10, samples: 8 },
      3,
      7,
      true,
    ]);
  });

  it('warns once of GL errors and of what is not modelled, and fails on them only with --strict', () => {
    const script = 'glPointSize(0);\nglAccum(GL_RETURN, 1); glAccum(GL_RETURN, 1);\nglGetError();';
    const { status, stdout, stderr } = inFolder(script, ['run', 'scene.gl', '--json']);
    expect([status, stderr]).to.deep.equal([
      0,
      'warning: scene.gl:1: glPointSize raised GL_INVALID_VALUE.\nwarning: not modelled: accumulation buffer (2 times, first at scene.gl:2).\n',
    ]);
    const { glErrors, queries } = JSON.parse(stdout);
    expect([glErrors, queries[0].value]).to.deep.equal([
      [{ error: 'GL_INVALID_VALUE', call: 'glPointSize', at: 'scene.gl:1' }],
      [0x501],
    ]);
    expect(inFolder(script, ['run', 'scene.gl', '--strict']).status).to.equal(1);
    expect(inFolder(POINT, ['run', 'scene.gl', '--strict']).status).to.equal(0);
  });

  it('shows control characters in a file name instead of sending them to the terminal', () => {
    expect(inFolder('', ['run', 'a\x1b[2J.gl'], { 'a\x1b[2J.gl': POINT }).stdout)
      .to.include('a\\x1b[2J.gl')
      .and.not.include('\x1b');
  });
});

describe('rastersim fragments', () => {
  it('prints each fragment under a header', () => {
    const script = `${POINT} glXSwapBuffers(0, 0); glEnable(GL_POINT_SMOOTH); ${points([-1, 0], [2.5, 1.5, 0.5])}`;
    expect(inFolder(script, ['fragments', 'scene.gl']).stdout).to.equal(
      'frame,primitive,x,y,z,coverage,r,g,b,a\n0,0,1,3,0.5,1,1,0.5,0,0.25\n1,2,2,1,0.25,0.7853982,1,0.5,0,0.1963495\n',
    );
  });
});

describe('rastersim arch', () => {
  it('lists the presets, and prints a file that reads back as the same architecture', () => {
    expect(rastersim(['arch']).stdout).to.match(/^default .*\nscalar .*\nembedded .*\nworkstation /);
    const yaml = rastersim(['arch', 'embedded', '--set', 'rasterUnits=2']).stdout;
    expect(JSON.parse(inFolder('', ['arch', 'a.yaml', '--json'], { 'a.yaml': yaml }).stdout)).to.deep.include({
      rasterUnits: 2,
      clockMHz: 200,
    });
  });
});

describe('every command', () => {
  it('has help with an example', () => {
    for (const name of ['run', 'fragments', 'arch', 'generate', 'view', 'export', 'sweep', 'merge', 'advise']) {
      const { status, stdout } = rastersim([name, '--help']);
      expect(status).to.equal(0);
      expect(stdout).to.match(new RegExp(`^ +rastersim ${name} `, 'm'));
    }
  });

  it("tells the package's version", () => {
    expect(rastersim(['--version']).stdout.trim()).to.equal(
      JSON.parse(readFileSync(join(ROOT, 'package.json'))).version,
    );
  });
});

describe('bad input', () => {
  const cases = [
    [
      `${FRAMES}\nglPointSise(3);`,
      ['--out', 'a/b', '--frames', '0-2', '--png', 'f.png'],
      /scene.gl:\d+: glPointSise .* Did you mean glPointSize\?/,
    ],
    [POINT, ['--set', 'vertex.latncy=3'], /--set: .* Did you mean vertex.latency\?/],
    [POINT, ['--set', 'vertex.latency=0'], /vertex.latency must be a whole number from 1/],
    [POINT, ['--set', 'vertex.latency'], /KEY=VALUE/],
    [POINT, ['--arch', 'scalr'], /Did you mean scalar\?/],
    [POINT, ['--arch', 'none.yaml'], /none.yaml: there is no such file/],
    [POINT, ['--size', '0x4'], /--size: a 0×4 framebuffer/],
    [POINT, ['--samples', '3'], /--samples/],
    [POINT, ['--samples', '16', '--set', 'cache.sizeBytes=256'], /cache.sizeBytes is 256, but at 16 samples/],
    [POINT, ['--frames', '3-1'], /ends before it starts/],
    [POINT, ['--frames', '1', '--out', 'out'], /has 1 frame, .* no frame 1/],
    [POINT, ['--png', 'no/f.png'], /no\/f.png: cannot be written: its folder does not exist/],
    [POINT, ['--png', 'scene.gl'], /scene.gl: this is an input/],
    [POINT, ['--out', 'scene.gl'], /scene.gl: cannot be written/],
  ];
  for (const [script, args, message] of cases) {
    it(`gets exit 2, one line and no output for ${args.join(' ')}`, () => {
      const { status, stdout, stderr, files, cwd } = inFolder(script, ['run', 'scene.gl', ...args]);
      expect([status, stdout, files]).to.deep.equal([2, '', ['scene.gl']]);
      expect(stderr)
        .to.match(message)
        .and.match(/^error: .*\n$/);
      expect(readFileSync(join(cwd, 'scene.gl'), 'utf8')).to.equal(script);
    });
  }

  it('leaves no half-printed table of fragments', () => {
    const { status, stdout } = inFolder(`${FRAMES} glPointSize(1, 2);`, ['fragments', 'scene.gl']);
    expect([status, stdout]).to.deep.equal([2, '']);
  });
});

describe('an interruption', () => {
  it('by a closed pipe ends quietly', () => {
    const { stdout, stderr } = shell(`"$1" "$2" fragments gen:lines,count=5000 | head -n 1; echo "\${PIPESTATUS[0]}"`);
    expect([stdout, stderr]).to.deep.equal(['frame,primitive,x,y,z,coverage,r,g,b,a\n0\n', '']);
  });

  it('by a full disk gets a clear error and leaves earlier results whole', function () {
    if (!existsSync('/dev/full')) this.skip();
    expect(shell('"$1" "$2" run gen:points,count=5 > /dev/full')).to.include({
      status: 2,
      stderr: 'error: standard output: the disk is full.\n',
    });
    const { cwd, files } = inFolder(POINT, ['run', 'scene.gl', '--out', 'out']);
    const before = readFileSync(join(cwd, 'out/report.json'), 'utf8');
    const { status, stderr } = shell('trap "" XFSZ; ulimit -f 16; "$1" "$2" run gen:lines --out out', cwd);
    expect([
      status,
      readdirSync(cwd, { recursive: true }).sort(),
      readFileSync(join(cwd, 'out/report.json'), 'utf8'),
    ]).to.deep.equal([2, files, before]);
    expect(stderr).to.match(/^error: out.*: cannot be written: .*\n$/);
  });

  it('by Ctrl-C leaves earlier results whole and nothing else', async () => {
    const cwd = scratch({ 'f.png': 'earlier' });
    const child = spawn(process.execPath, [BIN, 'run', ENDLESS, '--png', 'f.png', '--out', 'out'], { cwd });
    while (readdirSync(cwd).length < 3) await sleep(20);
    child.kill('SIGINT');
    expect((await once(child, 'exit'))[0]).to.equal(130);
    expect([readdirSync(cwd), readFileSync(join(cwd, 'f.png'), 'utf8')]).to.deep.equal([['f.png'], 'earlier']);
  });
});

describe('a long run', () => {
  it('shows its progress on a terminal', async function () {
    const child = spawn(needProgram(this, 'script'), ['-qec', `"$NODE" "$BIN" run ${ENDLESS}`, '/dev/null'], {
      env: { ...process.env, NODE: process.execPath, BIN },
    });
    let screen = '';
    child.stdout.on('data', (data) => /frames, .* left/.test((screen += data)) && child.stdin.write('\x03'));
    child.stdin.on('error', () => {});
    await once(child, 'exit');
    expect(screen).to.match(/░ \d+ of 2000 frames, .* left/);
  });
});
