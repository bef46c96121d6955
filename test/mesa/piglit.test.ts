import { expect } from 'chai';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';
import { missing, needProgram } from '../support/needs.js';
import { useDisplay } from './mesa.js';
import { faultIn, PIGLIT, record, shaderTests } from './piglit.js';

/** Set these to try another sample. */
const SEED = Number(process.env.PIGLIT_SEED ?? 20261220);
const COUNT = Number(process.env.PIGLIT_COUNT ?? 60);

describe("piglit's shader tests", () => {
  const display = useDisplay();

  it('pass, for at least 98% of a seeded sample', async function () {
    this.timeout(10_000 * COUNT);
    needProgram(this, 'apitrace');
    if (!existsSync(PIGLIT)) missing(this, 'piglit');
    const folder = scratch();
    const faults = [];
    let tried = 0;
    for (const [index, test] of shaderTests(SEED).slice(0, COUNT).entries()) {
      const capture = join(folder, `${index}.trace`);
      if (!record('shader_runner', [test], capture, display())) continue;
      const fault = await faultIn(test, capture);
      if (fault) faults.push(`${test}: ${fault}`);
      tried++;
    }
    expect(tried, 'tests that Mesa passes').to.be.at.least(0.9 * COUNT);
    expect(faults.length, faults.join('\n')).to.be.at.most(0.02 * tried);
  });
});
