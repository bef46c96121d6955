import { expect } from 'chai';
import { areaParts, isPriced } from '../../model/arch/area.js';
import { architecture } from '../../model/arch/build.js';
import { KEY_NAMES, KEYS } from '../../model/arch/keys.js';
import { changed, entriesOf } from '../../explore/changes.js';
import { reshapings, upgrades } from '../../explore/advice/moves.js';
import { rasterizationKey } from '../../pipeline/retime.js';
import { useProgram } from '../support/drawing.js';
import { scriptWorkload } from '../../workloads/open.js';
import { simulate } from '../../pipeline/simulate.js';
import { pointsScript } from './support.js';

const areaOf = (arch) => Object.values(areaParts(arch, true)).reduce((sum, part) => sum + part);

describe('the cost model', () => {
  it("gives the default design the area that the manual's formulas give by hand", () => {
    const expected = {
      vertex: 6 * (32 / 2 + 16 / 3 + 4 / 2),
      clampRound: 6 * (2 + 8 / 4),
      fragmentGen: 6 * (16 / 3 + 2) + 12 * 4,
      coverage: 4 * 16 * (1 / 4 + 1 / 2),
      resolve: 4 * (8 + 6 * (4 / 2 + 4 / 8)),
      // 28 + 20 primitives of 232 bits, and 12 + 11 + 65 stamps of 288 bits.
      fifos: (3 * (48 * 232 + 88 * 288)) / 1024,
      // 128 kilobits of data and 256 tags; 4 comparators and 64 fast-clear marks.
      cache: 128 + 8 + (3 * (128 + 512)) / 1024,
      memoryPort: 64 + 3 * 2,
      state: 3 * 5,
    };
    const parts = areaParts(architecture());
    expect(Object.keys(parts)).to.eql(Object.keys(expected));
    for (const [part, area] of Object.entries(expected)) expect(parts[part], part).to.be.closeTo(area, 1e-9);
  });

  it('counts the energy of three points of size 2 on the scalar unit', async () => {
    const { report } = await simulate(await scriptWorkload(pointsScript(3)), { arch: 'scalar' });
    // The latencies add up to 27, so the run takes 27 + 3 × 4 − 1 cycles.
    const leakage = 38 * report.area * 0.01;
    const events = { vertices: 90, primitives: 45, stamps: 12, samples: 36, cache: 0, memory: 0 };
    expect(report.energyParts).to.eql({ ...events, leakage });
    expect(report.energy).to.be.closeTo(183 + leakage, 1e-6);
  });

  it('charges for every upgrade that it says it prices', () => {
    const arch = architecture('embedded', { 'fragmentGen.traversal': 'boundingBox', 'fragmentGen.interval': 2 });
    const bases = [arch, architecture(arch, { 'cache.fastClear': true, 'clampRound.interval': 2 })];
    bases.push(architecture('desktop', { 'binning.tileSize': 32, 'binning.interval': 2 }));
    const priced = bases
      .flatMap(upgrades)
      .concat(reshapings(arch).filter((move) => /^(vertex|binning|depth)/.test(entriesOf(move)[0][0])));
    for (const move of priced.filter((each) => isPriced(entriesOf(each)[0][0]))) {
      const costsMore = bases.some((base) => areaOf(changed(base, move)) > areaOf(base));
      expect(costsMore, JSON.stringify(move)).to.equal(true);
    }
  });

  it('has coefficients that each move a cost, and never a cycle or the rasterization', async () => {
    const shader = useProgram({
      fragment: 'uniform sampler2D image; void main() { gl_FragColor = gl_Color * texture2D(image, vec2(0)); }',
    });
    const workload = scriptWorkload(`glEnable(GL_BLEND); ${shader} ${pointsScript(3)}`);
    const banked = architecture('default', { 'memory.banks': 2 });
    const { report: base } = await simulate(workload, { arch: banked });
    for (const key of KEY_NAMES.filter((name) => KEYS[name].effect === 'cost' && name !== 'cost.units')) {
      const arch = architecture(banked, { [key]: 2 * Number(KEYS[key].default) });
      const { report } = await simulate(workload, { arch });
      expect(report.cycles, key).to.equal(base.cycles);
      expect(report.energy, key).to.be.above(base.energy);
      expect(report.area > base.area, key).to.equal(key.endsWith('Area'));
      expect(rasterizationKey(arch)).to.equal(rasterizationKey(base.arch));
    }
  });
});
