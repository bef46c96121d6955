// Where a reference capture differs from Mesa's frame, one edit to the calls that Mesa sees removes the difference.

import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'chai';
import { openWorkload } from '../../workloads/open.js';
import { encodePng } from '../../traces/png.js';
import { simulate } from '../../pipeline/simulate.js';
import { scratch } from '../support/cli.js';
import { needCapture } from '../support/needs.js';
import { memorySource, readBytes } from '../support/reading.js';
import { captureOf } from './capture.js';
import { useMesa } from './mesa.js';

describe('a difference from Mesa that is Mesa’s', () => {
  const mesa = useMesa();

  /** Scores our frame of the unedited capture against its PNG, and against Mesa's frame of the edited calls. */
  async function scores(context, name, edit) {
    const scorer = needCapture(context, '../compare-frames.mjs');
    const capture = readFileSync(needCapture(context, `${name}.trace`));
    const image = (await simulate(await openWorkload(memorySource(capture)))).image();
    const png = join(scratch(), 'ours.png');
    writeFileSync(png, encodePng(image));
    const against = (other) => Number(spawnSync(process.execPath, [scorer, png, other], { encoding: 'utf8' }).stdout);

    const calls = (await readBytes(capture)).calls.filter((call) => /^gl(?!X|Get)/.test(call.name));
    const edited = mesa(captureOf(calls.flatMap(edit), image.width, image.height));
    return { recorded: against(needCapture(context, `${name}.png`)), edited: against(edited.png) };
  }

  it('crackberg-wire: Mesa joins the triangle strips of a display list', async function () {
    // glPassThrough does nothing outside feedback mode, but Mesa cannot join strips across it.
    const parted = (call) => (call.name === 'glEnd' ? [call, { name: 'glPassThrough', args: [0] }] : call);
    const { recorded, edited } = await scores(this, 'crackberg-wire', parted);
    expect(recorded).to.be.within(92, 93);
    expect(edited).to.be.at.least(99.9);
  });

  it('cubicgrid: Mesa rounds a point size of 2.5 down', async function () {
    const roundedUp = (call) => (call.name === 'glPointSize' && call.args[0] === 2.5 ? { ...call, args: [3] } : call);
    const { recorded, edited } = await scores(this, 'cubicgrid', roundedUp);
    expect(recorded).to.be.within(99.5, 99.8);
    expect(edited).to.be.at.least(99.99);
  });
});
