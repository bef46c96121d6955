import { expect } from 'chai';
import { sum } from '../support/drawing.js';
import { errorsOf } from '../support/lineEngines.js';

describe('the presets that are fitted to real designs @slow', () => {
  for (const [design, groups] of [
    ['gplgpu', 8],
    ['psx-mister', 4],
  ]) {
    it(`${design} has a mean error of at most 1% in each mode, on single lines and on batches`, async () => {
      const errors = Object.entries(await errorsOf(design));
      expect(errors).to.have.length(groups);
      for (const [group, sizes] of errors) expect(sum(sizes) / sizes.length, group).to.be.at.most(0.01);
    });
  }
});
