import { expect } from 'chai';
import fc from 'fast-check';
import { decay } from '../../model/decay.js';
import { classicName, classicValue, readEnums } from '../../model/enums/names.js';
import { CLASSIC_ENUMS } from '../../model/enums/registry.js';
import { Distribution } from '../../pipeline/stats/distribution.js';

describe('shortcuts against their plain forms', () => {
  it('decay is the exponential to the last two bits', () => {
    const agrees = (t) => void expect(Math.abs(decay(t) / Math.exp(-t) - 1)).to.be.below(2 ** -50);
    fc.assert(
      fc.property(
        fc.integer({ min: -1e6, max: 2e7 }).map((n) => n / 1e6),
        agrees,
      ),
      { seed: 1, numRuns: 5000 },
    );
  });

  it('a search finds each constant that the whole table has', () => {
    const table = readEnums(CLASSIC_ENUMS);
    const latest = new Map([...table].map(([name, value]) => [value, name]));
    expect([...table].filter(([name, value]) => classicValue(name) !== value)).to.deep.equal([]);
    expect([...latest].filter(([value, name]) => classicName(value) !== name)).to.deep.equal([]);
    expect([classicValue('INT_SIZE'), classicValue('TRUE=1 POINTS'), classicName(0x7777)]).to.eql([
      undefined,
      undefined,
      undefined,
    ]);
  });

  it('percentiles are those of the sorted values', () => {
    const values = fc.array(fc.oneof(fc.nat(9), fc.nat(5000), fc.nat(1e6)), { minLength: 1, maxLength: 200 });
    const agrees = (all) => {
      const distribution = new Distribution();
      distribution.addAll(Float64Array.from(all), all.length);
      const sorted = all.toSorted((a, b) => a - b);
      const shares = [0, 50, 90, 99, 100];
      const expected = shares.map((share) => sorted[Math.max(1, Math.ceil((share * all.length) / 100)) - 1]);
      expect(distribution.percentiles(shares)).to.deep.equal(expected);
    };
    fc.assert(fc.property(values, agrees), { seed: 2 });
  });
});
