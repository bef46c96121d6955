import { readFileSync } from 'node:fs';
import { expect } from 'chai';
import { rerun, TUTORIAL } from './tutorial.js';

describe('the tutorial', () => {
  const text = readFileSync(TUTORIAL, 'utf8');

  it('shows what its commands print (`npx tsx test/explore/tutorial.ts` refreshes it)', function () {
    this.timeout(240_000);
    expect(rerun(text.replace(/^```text\n.*?^```$/gms, '```text\n```')).fresh).to.equal(text);
  });

  it('has in bold only figures that its commands print', () => {
    const printed = text.match(/^```text\n.*?^```$/gms)!.join();
    const figures = [...text.matchAll(/\*\*(.*?)\*\*/g)].map(([, figure]) => figure);
    expect(figures).to.have.length.above(3);
    for (const figure of figures) expect(printed).to.include(figure);
  });
});
