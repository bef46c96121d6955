/** The clock's part of a report. docs/report.md explains each field. */
import { STAGE_NAMES, type StageName } from '../../model/arch/architecture.js';
import type { PlacedLink } from '../floorplan.js';
import { MemoryTraffic } from '../memory/traffic.js';
import type { Fifo } from '../timing/fifo.js';
import type { Unit } from '../timing/scheduler.js';
import type { Timer } from '../timing/timer.js';
import { findBottleneck, type Bottleneck } from './bottleneck.js';
import { workCycles, type CallTotals, type KindTotals, type Totals, type WorkCycles } from './ledger.js';
import type { Savings, Shading, TargetUse } from './tally.js';

/** The three add up to the run's cycles. */
export interface Activity {
  readonly busy: number;
  readonly stalled: number;
  readonly starved: number;
}

export interface StageActivity extends Activity {
  readonly name: StageName;
}

export interface UnitActivity extends Activity {
  /** Such as `coverage`, or `coverage[2]` with several raster units. */
  readonly name: string;
  /** Its name in the hardware's description, such as `coverage`. */
  readonly role: string;
  readonly rasterUnit: number | null;
  readonly latency: number;
  readonly beats: number;
}

export interface FifoUse {
  readonly name: string;
  /** The architecture key that sizes it. */
  readonly key: string;
  /** Its credits: the producer's latency plus the FIFO's depth. */
  readonly capacity: number;
  readonly peak: number;
  readonly mean: number;
  /** By number of tokens, up to the peak: the cycles spent holding that many. */
  readonly histogram: readonly number[];
}

export interface RasterUnitLoad {
  readonly stamps: number;
  readonly fragments: number;
  /** The busy cycles of its busiest unit. */
  readonly busy: number;
}

export interface MemoryUse extends Readonly<MemoryTraffic> {
  readonly hitRate: number;
  readonly bytesRead: number;
  readonly bytesWritten: number;
  readonly bytesMoved: number;
  /** Cycles for which resolve waited for tiles, summed over the raster units. */
  readonly waitCycles: number;
}

export interface Timing extends Readonly<Totals>, Bottleneck {
  readonly seconds: number;
  readonly throughput: {
    readonly primitivesPerCycle: number;
    readonly fragmentsPerCycle: number;
    readonly primitivesPerSecond: number;
    readonly fragmentsPerSecond: number;
  };
  /** The five stages. With several raster units, each stage's busiest copy. */
  readonly stages: readonly StageActivity[];
  readonly units: readonly UnitActivity[];
  readonly fifos: readonly FifoUse[];
  readonly rasterUnits: readonly RasterUnitLoad[];
  /** The busiest raster unit's load over the mean load; 1 is even. */
  readonly imbalance: number;
  /** Fragments over the pixels of all stamps walked. */
  readonly stampEfficiency: number;
  readonly memory: MemoryUse;
  /** Summed over the raster units. */
  readonly hazardCycles: number;
  readonly stateChanges: { readonly drains: number; readonly cycles: number };
  readonly primitiveLatency: Readonly<Record<'min' | 'p50' | 'p90' | 'p99' | 'max', number>>;
  readonly frames: readonly Readonly<Totals>[];
  readonly kinds: readonly KindTotals[];
  readonly work: WorkCycles;
  readonly targets: readonly TargetUse[];
  /** Fragments times the samples that each has, and times its words of colour. */
  readonly samples: number;
  /** Only with shaders or textures. */
  readonly shading?: Shading;
  readonly savings: Readonly<Savings>;
  /** The busy cycles of each bus that units compete for. */
  readonly buses: readonly number[];
  readonly draws: readonly CallTotals[];
  readonly unlistedDraws: Readonly<Totals> & { readonly calls: number };
}

const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function fifoUse({ name, spec }: PlacedLink, { credits, histogram }: Fifo, cycles: number): FifoUse {
  const peak = Math.max(
    0,
    histogram.findLastIndex((held) => held > 0),
  );
  const used = Array.from(histogram.subarray(0, peak + 1));
  return {
    name,
    key: spec.key,
    capacity: credits,
    peak,
    mean: ratio(sum(used.map((held, tokens) => held * tokens)), cycles),
    histogram: used,
  };
}

function memoryUse(traffic: MemoryTraffic, units: readonly Unit[]): MemoryUse {
  const bytesRead =
    traffic.fillBytes +
    traffic.resolveReadBytes +
    traffic.copyReadBytes +
    traffic.fetchBytes +
    traffic.binReadBytes +
    traffic.burstReadBytes;
  const bytesWritten =
    traffic.evictionBytes +
    traffic.clearBytes +
    traffic.flushBytes +
    traffic.resolveWriteBytes +
    traffic.copyWriteBytes +
    traffic.binWriteBytes +
    traffic.burstWriteBytes;
  return {
    hitRate: ratio(traffic.hits, traffic.hits + traffic.misses),
    bytesRead,
    bytesWritten,
    bytesMoved: bytesRead + bytesWritten,
    waitCycles: sum(units.map((unit) => unit.memoryWait)),
    ...traffic,
  };
}

export function summarize(timer: Timer): Timing {
  const { arch, ledger, scheduler } = timer;
  const { clock, plan } = scheduler;
  const { cycles, primitives, stamps, fragments } = ledger.run;
  const seconds = cycles / (arch.clockMHz * 1e6);

  const units = scheduler.units.map(({ place, latency, beats, busy, stalled }): UnitActivity => {
    const { name, spec, rasterUnit } = place;
    return { name, role: spec.name, rasterUnit, latency, beats, busy, stalled, starved: cycles - busy - stalled };
  });
  const busiest = (matches: (unit: UnitActivity) => boolean): UnitActivity =>
    units.filter(matches).reduce((best, unit) => (unit.busy > best.busy ? unit : best));
  // Every stamp walked takes a beat in the unit behind the walk.
  const loads = Array.from(timer.taper.itinerary.fragmentsByUnit, (fragments, index) => ({
    stamps: units.filter(({ rasterUnit }) => rasterUnit === index)[1].beats,
    fragments,
    busy: busiest(({ rasterUnit }) => rasterUnit === index).busy,
  }));
  const busyByUnit = loads.map(({ busy }) => busy);
  const imbalance = ratio(Math.max(...busyByUnit) * loads.length, sum(busyByUnit)) || 1;
  const [min, p50, p90, p99, max] = clock.latencies.percentiles([0, 50, 90, 99, 100]);
  const { countsFifos = true } = timer.options;
  const { tally } = timer.taper.itinerary;
  const { listed, unlisted } = ledger.draws();

  return {
    ...ledger.run,
    seconds,
    throughput: {
      primitivesPerCycle: ratio(primitives, cycles),
      fragmentsPerCycle: ratio(fragments, cycles),
      primitivesPerSecond: ratio(primitives, seconds),
      fragmentsPerSecond: ratio(fragments, seconds),
    },
    ...findBottleneck(timer, imbalance),
    stages: STAGE_NAMES.map((name) => {
      const { busy, stalled, starved } = busiest(({ role }) => role === name);
      return { name, busy, stalled, starved };
    }),
    units,
    fifos: countsFifos ? plan.links.map((link, index) => fifoUse(link, scheduler.fifos[index], cycles)) : [],
    rasterUnits: loads,
    imbalance,
    stampEfficiency: ratio(fragments, stamps * arch.fragmentGen.stampWidth * arch.fragmentGen.stampHeight),
    memory: memoryUse(timer.traffic ?? new MemoryTraffic(), scheduler.units),
    hazardCycles: sum(scheduler.waitingFor('hazard').map((unit) => unit.orderWait)),
    stateChanges: { drains: clock.drains, cycles: clock.drainCycles },
    primitiveLatency: { min, p50, p90, p99, max },
    frames: [...ledger.frames],
    kinds: ledger.kinds(),
    work: workCycles(ledger.kinds()),
    targets: [...tally.targets.values()],
    samples: tally.samples,
    ...(tally.shading() && { shading: tally.shading() }),
    savings: { ...tally.savings },
    buses: scheduler.buses.map(({ busy }) => busy),
    draws: listed,
    unlistedDraws: unlisted,
  };
}

/** For a table: the five stages, and then the busiest copy of each other unit that has a pace of its own. */
export function activityRows({ stages, units }: Timing): (Activity & { readonly name: string })[] {
  const others = new Set(units.map(({ role }) => role).filter((role) => role !== 'lookup'));
  for (const { name } of stages) others.delete(name);
  const busiest = (wanted: string): UnitActivity =>
    units.filter(({ role }) => role === wanted).sort((a, b) => b.busy - a.busy)[0];
  return [
    ...stages,
    ...[...others].map((role) => ({ ...busiest(role), name: role === 'port' ? 'memory port' : role })),
  ];
}
