import { expect } from 'chai';
import fc from 'fast-check';
import { parseAxis } from '../../explore/axes.js';
import { ParetoFront } from '../../explore/pareto.js';
import { Plan } from '../../explore/plan.js';
import { Schedule, selectionOf } from '../../explore/schedule.js';
import { searchFront } from '../../explore/search.js';
import { Space } from '../../explore/space.js';
import { architecture } from '../../model/arch/build.js';
import { rasterizationKey } from '../../pipeline/retime.js';

const valuesOf = (key, text) => parseAxis(key, text, '--vary').values;
const spaceOf = (...sizes) =>
  new Space(sizes.map((size, key) => ({ key: `k${key}`, values: [...Array(size).keys()] })));

describe('the values of an axis', () => {
  it('are lists, ranges, steps and factors, without repeats', () => {
    expect(valuesOf('coverage.lanes', '8, 1..3, 2..20:x3')).to.eql([8, 1, 2, 3, 6, 18]);
    expect(valuesOf('pointSize', '0.1..0.3:0.1')).to.eql([0.1, 0.2, 0.3]);
    expect(valuesOf('angle', '-90..90:60')).to.eql([-90, -30, 30, 90]);
    expect(valuesOf('smooth', 'off,true')).to.eql([false, true]);
    expect(valuesOf('coverage.method', 'ramp,grid')).to.eql(['ramp', 'grid']);
  });

  for (const [key, text, message] of [
    ['coverage.lane', '1', 'Did you mean coverage.lanes?'],
    ['pointsize', '1', 'Did you mean pointSize?'],
    ['coverage.method', 'rampe', 'Did you mean ramp?'],
    ['coverage.lanes', 'four', 'must be a whole number'],
    ['coverage.lanes', '1,,2', 'a value is missing'],
    ['coverage.lanes', '8..1', 'must rise'],
    ['coverage.lanes', '0..8:x2', 'must rise'],
    ['coverage.lanes', '1...8', 'not a range'],
    ['memory.latency', '1,000', 'Write 1000, not 1,000'],
    ['memory.latency', '1..1e12', 'more than 100,000 values'],
    ['samples', '3', 'one of 1, 2, 4, 8, 16'],
  ]) {
    it(`refuses ${key}=${text}`, () => void expect(() => valuesOf(key, text)).to.throw(message));
  }
});

describe('a space', () => {
  it('makes any of 10^15 combinations without listing them', () => {
    const space = spaceOf(1000, 1000, 1000, 1000, 1000);
    expect(space.valuesOf(999_000_123_456_789)).to.eql({ k0: 999, k1: 0, k2: 123, k3: 456, k4: 789 });
    expect(new Set(space.sample(1000, 1)).size).to.equal(1000);
  });

  for (const count of [2, 40]) {
    it(`samples ${count} of 60 evenly, without repeats, and by the seed`, () => {
      const space = spaceOf(4, 5, 3);
      const hits = new Array(60).fill(0);
      const seeds = 30_000 / count;
      for (let seed = 0; seed < seeds; seed++) {
        const sample = [...space.sample(count, seed)];
        expect(sample).to.eql([...new Set(sample)].sort((a, b) => a - b));
        for (const index of sample) hits[index]++;
      }
      // 500 each, within five standard deviations.
      for (const each of hits) expect(each).to.be.within(388, 612);
      expect(space.sample(count, 7)).to.eql(space.sample(count, 7));
    });
  }
});

describe('a schedule', () => {
  const axes = [
    { key: 'coverage.lanes', values: [1, 2, 3, 4, 5] },
    { key: 'size', values: [1, 2] },
    { key: 'rasterUnits', values: [1, 2, 4] },
    { key: 'cost.portByteArea', values: [1, 2] },
  ];
  const planOf = (strategy) => {
    const workloads = ['gen:points', 'gen:lines'];
    const study = { workloads, framebuffer: {}, arch: architecture(), preset: 'default' as const, axes, strategy };
    return new Plan({ study, model: 'm', digests: workloads });
  };

  it('gives every row to exactly one shard', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 150 }), fc.integer({ min: 1, max: 30 }), (count, designs) => {
        const plan = planOf({ kind: 'random', count: designs, seed: count });
        const schedule = new Schedule(plan, selectionOf(plan));
        const keys = Array.from({ length: count }, (_, index) => {
          const rows = [...schedule.rowsOf({ index: index + 1, count })];
          expect(rows).to.have.length(schedule.rowsIn({ index: index + 1, count }));
          return rows.map(({ key }) => key);
        });
        const wanted = [...selectionOf(plan)!].flatMap((design) =>
          plan.cases.map((each) => plan.keyOf(plan.archOf(design), each)),
        );
        expect(keys.flat().sort()).to.eql(wanted.sort());
      }),
      { numRuns: 30 },
    );
  });

  it('needs one rasterization for each case and number of raster units', () => {
    const rows = [...new Schedule(planOf({ kind: 'grid' }), undefined).rowsOf({ index: 1, count: 1 })];
    const starts = (of) => rows.flatMap((row, i) => (i === 0 || of(row) !== of(rows[i - 1]) ? [i] : []));
    const everyTenth = Array.from({ length: 12 }, (_, i) => 10 * i);
    expect(starts((row) => row.group)).to.eql(everyTenth);
    expect(starts((row) => row.case.identity + rasterizationKey(row.arch))).to.eql(everyTenth);
  });
});

describe('the Pareto front', () => {
  it('holds just the points that no other beats, ties included', () => {
    const figure = fc.integer({ min: 0, max: 4 });
    fc.assert(
      fc.property(fc.array(fc.tuple(figure, figure, figure), { maxLength: 40 }), (points) => {
        const front = new ParetoFront();
        points.forEach((point) => front.add(point));
        for (const point of points) {
          const beaten = points.some((other) => other.every((v, i) => v <= point[i]) && `${other}` !== `${point}`);
          expect(front.has(point)).to.equal(!beaten);
        }
      }),
    );
  });
});

describe('the search', () => {
  it('keeps to its budget, which invalid designs do not spend, and tries nothing twice', async () => {
    const judged: number[] = [];
    const tried = await searchFront(spaceOf(20, 20), 50, 1, async (designs) => {
      judged.push(...designs);
      return designs.map((design) => (design % 3 === 0 ? undefined : [400 - design, design % 20, 0]));
    });
    expect(judged.filter((design) => design % 3 !== 0)).to.have.length(50);
    expect([...tried]).to.eql([...new Set(judged)].sort((a, b) => a - b));
    expect(judged).to.have.length(tried.length);
  });

  it('ends when a small space is used up, and when a huge one is all invalid', async () => {
    expect(await searchFront(spaceOf(3, 3), 100, 1, async (all) => all.map(() => [1, 1, 0]))).to.have.length(9);
    expect(await searchFront(spaceOf(1e4, 1e4), 4, 1, async (all) => all.map(() => undefined))).to.have.length(80);
  });
});
