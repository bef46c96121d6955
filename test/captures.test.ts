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

  it('say first of all what share was left out', function () {
    const { stdout, stderr } = rastersim(['run', needCapture(this, 'formats/partly-filled.trace')]);
    expect(stdout).to.match(/^PARTIAL PROFILE: of [\d,]+ draws, [\d,]+ \([\d.]+%\) left out/);
    expect(stderr.match(/filled polygons/g)).to.have.length(1);
  });
});
