/** The clock's part of a report. docs/report.md explains each field. */
import { STAGE_NAMES, type StageName } from '../../model/arch/architecture.js';
import { MemoryTraffic } from '../memory/traffic.js';
import type { Fifo } from '../timing/fifo.js';
import type { RasterUnit } from '../timing/machine.js';
import type { Timer } from '../timing/timer.js';
import type { Unit, UnitRole } from '../timing/unit.js';
import { findBottleneck, type Bottleneck } from './bottleneck.js';
import type { CallTotals, KindTotals, Totals } from './ledger.js';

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
  readonly role: UnitRole;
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
  readonly draws: readonly CallTotals[];
  readonly unlistedDraws: Readonly<Totals> & { readonly calls: number };
}

const ratio = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);
const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

function unitName({ role, rasterUnit }: Unit, rasterUnits: number): string {
  return rasterUnit === undefined || rasterUnits === 1 ? role : `${role}[${rasterUnit}]`;
}

function fifoUse({ key, producer, consumer, credits, histogram }: Fifo, rasterUnits: number, cycles: number): FifoUse {
  const peak = Math.max(
    0,
    histogram.findLastIndex((held) => held > 0),
  );
  const used = Array.from(histogram.subarray(0, peak + 1));
  return {
    name: `${unitName(producer, rasterUnits)} → ${consumer ? unitName(consumer, rasterUnits) : 'memory'}`,
    key,
    capacity: credits,
    peak,
    mean: ratio(sum(used.map((held, tokens) => held * tokens)), cycles),
    histogram: used,
  };
}

function memoryUse(traffic: MemoryTraffic, rasterUnits: readonly RasterUnit[]): MemoryUse {
  const bytesRead = traffic.fillBytes + traffic.resolveReadBytes;
  const bytesWritten = traffic.evictionBytes + traffic.clearBytes + traffic.flushBytes + traffic.resolveWriteBytes;
  return {
    hitRate: ratio(traffic.hits, traffic.hits + traffic.misses),
    bytesRead,
    bytesWritten,
    bytesMoved: bytesRead + bytesWritten,
    waitCycles: sum(rasterUnits.map((unit) => unit.memoryWait)),
    ...traffic,
  };
}

export function summarize(timer: Timer): Timing {
  const { arch, ledger, scheduler } = timer;
  const { machine } = scheduler;
  const { cycles, primitives, stamps, fragments } = ledger.run;
  const seconds = cycles / (arch.clockMHz * 1e6);

  const units = machine.units.map((unit): UnitActivity => {
    const { role, latency, beats, busy, stalled } = unit;
    const name = unitName(unit, arch.rasterUnits);
    return {
      name,
      role,
      rasterUnit: unit.rasterUnit ?? null,
      latency,
      beats,
      busy,
      stalled,
      starved: cycles - busy - stalled,
    };
  });
  const busiest = (matches: (unit: UnitActivity) => boolean): UnitActivity =>
    units.filter(matches).reduce((best, unit) => (unit.busy > best.busy ? unit : best));
  const loads = machine.rasterUnits.map((unit, index) => ({
    stamps: unit.coverage.beats,
    fragments: timer.fragmentsByUnit[index],
    busy: busiest(({ rasterUnit }) => rasterUnit === index).busy,
  }));
  const busyByUnit = loads.map(({ busy }) => busy);
  const imbalance = ratio(Math.max(...busyByUnit) * loads.length, sum(busyByUnit)) || 1;
  const [min, p50, p90, p99, max] = scheduler.primitiveLatencies.percentiles([0, 50, 90, 99, 100]);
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
    fifos: (timer.options.countsFifos === false ? [] : machine.fifos).map((fifo) =>
      fifoUse(fifo, arch.rasterUnits, cycles),
    ),
    rasterUnits: loads,
    imbalance,
    stampEfficiency: ratio(fragments, stamps * arch.fragmentGen.stampWidth * arch.fragmentGen.stampHeight),
    memory: memoryUse(timer.traffic ?? new MemoryTraffic(), machine.rasterUnits),
    hazardCycles: sum(machine.rasterUnits.map((unit) => unit.hazardWait)),
    stateChanges: { drains: scheduler.drains, cycles: scheduler.drainCycles },
    primitiveLatency: { min, p50, p90, p99, max },
    frames: [...ledger.frames],
    kinds: ledger.kinds(),
    draws: listed,
    unlistedDraws: unlisted,
  };
}
