import { expect } from 'chai';
import { map } from 'rxjs';
import { architecture } from '../../model/arch/build.js';
import { CoveredBatch } from '../../pipeline/batches.js';
import { clock } from '../../pipeline/clock.js';
import { TileCaches } from '../../pipeline/memory/tileCache.js';
import { simulate } from '../../pipeline/simulate.js';
import { generateWorkload } from '../../workloads/generate/index.js';

const arch = architecture();
const workload = generateWorkload('lines', { count: 1500, frames: 2, depth: true });

describe('what only long runs reach', () => {
  it('WebAssembly counts past 2³² cycles as JavaScript does', async () => {
    const units = [{ name: 'slow', after: 'coverage', latency: 3, fifoDepth: 2, cost: 2 ** 20 }];
    const [plain, translated] = await Promise.all(
      ['javascript', 'webassembly'].map((engine) =>
        simulate(workload, { stages: { clock: clock(arch, { units, engine }) } }),
      ),
    );
    expect(plain.report.cycles).to.be.above(2 ** 34);
    expect(translated.report).to.deep.equal(plain.report);
  });

  it('WebAssembly refuses a stage that declares no cost', async () => {
    const stages = {
      coverage: map((stamps) => new CoveredBatch(stamps)),
      clock: clock(arch, { engine: 'webassembly' }),
    };
    const error = await simulate(workload, { stages }).catch((error) => error);
    expect(error.message).to.equal('the coverage stage declared an occupancy of 0; the least is 1');
  });

  it('a cache keeps its order of use when its count of accesses starts again', async () => {
    const usual = await simulate(workload);
    const { access } = TileCaches.prototype;
    TileCaches.prototype.access = function (transfers) {
      this.accesses = 2 ** 30;
      return access.call(this, transfers);
    };
    const renumbered = await simulate(workload).finally(() => (TileCaches.prototype.access = access));
    expect(renumbered.report).to.deep.equal(usual.report);
  });
});
