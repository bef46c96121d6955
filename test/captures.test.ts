import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { convertIndexedToRgb, decode } from 'fast-png';
import { rastersim, runJson, scratch } from './support/cli.js';
import { needCapture } from './support/needs.js';

/** The share, 0 to 100, of drawn pixels on which a PNG agrees with Mesa's, by the scorer beside the captures. */
function score(context, png, name) {
  const args = [needCapture(context, '../compare-frames.mjs'), png, needCapture(context, `${name}.png`)];
  return Number(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout);
}

function frameOf(context, file) {
  const png = join(scratch(), 'frame.png');
  return { png, report: runJson([needCapture(context, file), '--png', png]) };
}

function rgbOf(path) {
  const png = decode(readFileSync(path));
  return Buffer.from(png.palette ? convertIndexedToRgb(png) : png.data.filter((_, i) => i % png.channels < 3));
}

describe('real captures', () => {
  const NAMES = [
    'boing-wire',
    'cubicgrid',
    'dangerball-wire',
    'gears-wire',
    'geodesic-wire',
    'gravitywell',
    'lament-wire',
    'spheremonics-wire',
  ];
  for (const name of NAMES) {
    it(`${name} scores at least 99 against Mesa, with nothing left out`, function () {
      const { png, report } = frameOf(this, `${name}.trace`);
      expect(score(this, png, name)).to.be.at.least(99);
      expect([report.unmodelled, report.glErrors]).to.deep.equal([[], []]);
    });
  }

  it('piglit-linestipple matches pixel for pixel', function () {
    const { png } = frameOf(this, 'piglit-linestipple.trace');
    expect(rgbOf(png).equals(rgbOf(needCapture(this, 'piglit-linestipple.png')))).to.equal(true);
  });

  it('give the same frame and cycles in every container', function () {
    const plain = frameOf(this, 'dangerball-wire.trace');
    for (const container of ['gzip', 'brotli']) {
      const packed = frameOf(this, `formats/dangerball-wire.${container}.trace`);
      expect(packed.report.frames).to.deep.equal(plain.report.frames);
      expect(readFileSync(packed.png).equals(readFileSync(plain.png))).to.equal(true);
    }
  });

  it('draw the same picture from a dump', function () {
    expect(score(this, frameOf(this, 'formats/gears-wire.dump.txt').png, 'gears-wire')).to.be.at.least(99);
  });

  it('run up to the cut, with a warning, when cut off', function () {
    const { status, stdout, stderr } = rastersim(['run', needCapture(this, 'formats/cut-off.trace'), '--json']);
    expect([status, JSON.parse(stdout).frames.length]).to.deep.equal([0, 5]);
    expect(stderr).to.match(/^warning: .*cut off/);
  });

  it('draw filled polygons among the lines', function () {
    const { png, report } = frameOf(this, 'formats/partly-filled.trace');
    expect([report.unmodelled, report.work.polygons > 0]).to.deep.equal([[], true]);
    expect(rgbOf(png).some((value) => value > 0)).to.equal(true);
  });
});

describe('real applications', () => {
  const FIXED_FUNCTION = ['geomview', 'gmsh', 'printrun', 'coin'];
  const SHADED = [
    'pglines',
    'pgscatter',
    'ccviewer',
    'meshlab',
    'pymol',
    'vispy',
    'pcl',
    'vtk_edges',
    'vtk_stream',
    'sdl2_gles2',
  ];
  for (const name of [...FIXED_FUNCTION, ...SHADED]) {
    it(`${name} scores at least 98 against Mesa, with nothing left out`, function () {
      const { png, report } = frameOf(this, `../programs/${name}.trace`);
      expect(score(this, png, `../programs/${name}`)).to.be.at.least(98);
      expect([report.unmodelled, report.drawShare.leftOut, report.drawShare.approximated]).to.deep.equal([[], 0, 0]);
    });
  }

  it("octave differs from Mesa only by Mesa's widening of its thin multisample lines", function () {
    const png = join(scratch(), 'frame.png');
    runJson([needCapture(this, '../programs/octave.trace'), '--line-width', '1', '--png', png]);
    expect(score(this, png, '../programs/octave')).to.be.at.least(99);
  });
});

describe('the windows of a capture', () => {
  const window = { width: 64, height: 64, samples: 1 };
  const litIn = (png) => rgbOf(png).filter((_, i, rgb) => i % 3 === 0 && rgb[i] + rgb[i + 1] + rgb[i + 2] > 0).length;

  it('pass the depth test where there is no depth buffer', function () {
    expect(litIn(frameOf(this, '../faults/no-depth-buffer.trace').png)).to.equal(64);
  });

  it('keep their size under a larger viewport', function () {
    const { report } = frameOf(this, '../faults/viewport-past-window.trace');
    expect(report).to.deep.include({ framebuffer: window, fragments: 64, cycles: 140 });
    expect(frameOf(this, '../faults/viewport-before-fbo.trace').report.framebuffer).to.deep.equal(window);
  });

  it('end a frame at each flush when single-buffered', function () {
    expect(frameOf(this, '../faults/single-buffer-frames.trace').report.frames).to.have.length(5);
  });

  it('each have a framebuffer', function () {
    const { png, report } = frameOf(this, '../faults/two-windows.trace');
    expect([litIn(png), report.targets.length]).to.deep.equal([64, 2]);
  });
});
