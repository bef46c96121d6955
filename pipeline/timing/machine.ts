import type { Architecture, ProducerTiming } from '../../model/arch/architecture.js';
import type { ClockOptions } from './beatLog.js';
import { Fifo } from './fifo.js';
import { Unit, type UnitRole } from './unit.js';

/** The memory side of a raster unit. The lookup sends each stamp to resolve, and its misses to the port as one token. */
export interface MemoryPath {
  readonly lookup: Unit;
  readonly port: Unit;
  readonly toResolve: Fifo;
  readonly toPort: Fifo;
  readonly slots: Fifo;
}

export class RasterUnit {
  /** Cycles for which resolve had a stamp and was free, but waited for its tiles. */
  memoryWait = 0;
  /** The part of that which is latency, and not time in the port's queue or on its bus. */
  latencyWait = 0;
  hazardWait = 0;
  /** Cycles for which the port had a miss and was free, but the victim line was still in use. */
  evictionWait = 0;
  /** A ring of when resolve's latest beats complete. It reaches further back than any can be in flight. */
  private readonly completions: number[];
  private next = 0;

  constructor(
    readonly input: Fifo,
    readonly fragmentGen: Unit,
    readonly toCoverage: Fifo,
    readonly coverage: Unit,
    readonly fromCoverage: Fifo,
    readonly memory: MemoryPath | undefined,
    readonly resolve: Unit,
  ) {
    const inFlight = (memory?.toResolve.credits ?? 0) + resolve.latency + 2;
    this.completions = Array.from({ length: 2 ** Math.ceil(Math.log2(inFlight)) }, () => 0);
  }

  /** When the stamp `distance` back completes. 0 if the distance is 0, or so great that it cannot matter. */
  completionOf(distance: number): number {
    const { length } = this.completions;
    return distance > 0 && distance <= length ? this.completions[(this.next - distance) & (length - 1)] : 0;
  }

  completeStamp(cycle: number): void {
    this.completions[this.next] = cycle;
    this.next = (this.next + 1) & (this.completions.length - 1);
  }
}

/** The units of an architecture and the FIFOs between them. Each list is in the order of the `index` fields. */
export class Machine {
  readonly units: Unit[] = [];
  readonly fifos: Fifo[] = [];
  readonly vertex: Unit;
  readonly toClampRound: Fifo;
  readonly clampRound: Unit;
  readonly rasterUnits: readonly RasterUnit[];

  constructor(
    private readonly arch: Architecture,
    private readonly options: ClockOptions = {},
  ) {
    this.vertex = this.unit('vertex', undefined, arch.vertex.latency);
    this.clampRound = this.unit('clampRound', undefined, arch.clampRound.latency);
    this.toClampRound = this.link('vertex', this.vertex, this.clampRound);
    this.rasterUnits = Array.from({ length: arch.rasterUnits }, (_, index) => this.rasterUnit(index));
  }

  private rasterUnit(index: number): RasterUnit {
    const { arch } = this;
    const fragmentGen = this.unit('fragmentGen', index, arch.fragmentGen.latency);
    const coverage = this.unit('coverage', index, arch.coverage.latency);
    const lookup = arch.memory.ideal ? undefined : this.unit('lookup', index, arch.cache.latency);
    const port = lookup && this.unit('port', index, arch.memory.latency);
    const resolve = this.unit('resolve', index, arch.resolve.latency);
    const input = this.link('clampRound', this.clampRound, fragmentGen);
    const toCoverage = this.link('fragmentGen', fragmentGen, coverage);
    const fromCoverage = this.link('coverage', coverage, lookup ?? resolve);
    const memory = port && {
      lookup,
      port,
      toResolve: this.link('cache', lookup, resolve),
      toPort: this.link('cache', lookup, port),
      slots: this.fifo('memory.maxOutstanding', port, undefined, arch.memory.maxOutstanding),
    };
    return new RasterUnit(input, fragmentGen, toCoverage, coverage, fromCoverage, memory, resolve);
  }

  private unit(role: UnitRole, rasterUnit: number | undefined, latency: number): Unit {
    const unit = new Unit(this.units.length, role, rasterUnit, latency);
    this.units.push(unit);
    return unit;
  }

  private link(group: 'vertex' | 'clampRound' | 'fragmentGen' | 'coverage' | 'cache', from: Unit, to: Unit): Fifo {
    const { latency, fifoDepth }: Omit<ProducerTiming, 'interval'> = this.arch[group];
    return this.fifo(`${group}.fifoDepth`, from, to, latency + fifoDepth);
  }

  private fifo(key: string, from: Unit, to: Unit | undefined, credits: number): Fifo {
    const fifo = new Fifo(this.fifos.length, key, from, to, credits, this.options);
    this.fifos.push(fifo);
    return fifo;
  }
}
