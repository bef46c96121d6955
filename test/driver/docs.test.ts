import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import { coreCalls, define } from '../../driver/dispatch.js';
import { Lack } from '../../driver/draw/lacks.js';
import { UNMODELLED_SWITCHES } from '../../driver/draw/verdict.js';
import { PAGE, currentPage } from '../../scripts/gl-calls.js';
import { run } from './support.js';

describe('docs/gl-calls.md', () => {
  const page = readFileSync(PAGE, 'utf8');

  it('is up to date (npx tsx scripts/gl-calls.ts)', async () => {
    expect(page).to.equal(await currentPage());
  });

  it('explains everything that can be counted', () => {
    for (const what of [...Object.values(Lack), ...UNMODELLED_SWITCHES.values()]) expect(page).to.include(what);
  });

  it('has an example that draws two lines', () => {
    expect(run(/```c\n(.*?)```/s.exec(page)![1]).xs).to.deep.equal([-1, 1, 1, -1]);
  });

  it('accounts for every call of GL', () => {
    expect(coreCalls().filter((name) => !define(name))).to.deep.equal([]);
  });
});
