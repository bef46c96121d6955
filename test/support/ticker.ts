/**
 * The timing contract, one cycle at a time: the plain twin of the scheduler. Tokens sit in queues, credits are
 * counted, and a beat in flight counts down. No time is ever worked out from another, and each frame starts on new,
 * empty hardware.
 */
import type { Architecture } from '../../model/arch/architecture.js';
import { nameOfUnit, type Program, type Stamp, type Step } from './program.js';

/** Why a free unit cannot issue the beat that it has. */
type Wait = 'drain' | 'victim' | 'memory' | 'hazard';

interface Beat {
  /** Its step's place in program order. */
  step: number;
  occupancy: number;
  /** The tokens that it emits. A token is the beats that its consumer spends on it. */
  sends?: [Link, Beat[]][];
  waitsFor?: () => Wait | false;
  drains?: boolean;
  issuedAt?: number;
  completedAt?: number;
}

const inFlight = (beat: Beat | undefined) => beat !== undefined && beat.completedAt === undefined;

export class UnitCounts {
  issues: number[] = [];
  /** By beat. */
  stalls: number[] = [];
  busy = 0;
  stalled = 0;
  starved = 0;
}

/** Everything that the ticker counts, by the report's names for units and FIFOs. */
export class Counts {
  cycles = 0;
  frames: number[] = [];
  units: Record<string, UnitCounts> = {};
  histograms: Record<string, number[]> = {};
  waits: Record<Wait, number> = { drain: 0, victim: 0, memory: 0, hazard: 0 };
  /** Cycles in which the vertex unit waited for a drain or was busy with one. */
  drainCycles = 0;
  latencies: number[] = [];
}

class Link {
  tokens: Beat[][] = [];
  credits: number;
  /** Credits given back in this cycle, and so usable in the next. */
  returning = 0;

  constructor(
    readonly capacity: number,
    readonly histogram: number[],
    /** The memory's slots have no consumer. They count what is in use, where a FIFO counts the tokens that wait. */
    readonly isSlots = false,
  ) {
    this.credits = capacity;
  }

  endCycle(): void {
    const held = this.isSlots ? this.capacity - this.credits : this.tokens.length + this.returning;
    while (this.histogram.length <= held) this.histogram.push(0);
    this.histogram[held]++;
    this.credits += this.returning;
    this.returning = 0;
  }
}

class Unit {
  input: Link | undefined;
  /** Beats that need no token: all of the vertex unit's, and a lookup's clears and flushes. */
  own: Beat[] = [];
  flying: { beat: Beat; cyclesLeft: number }[] = [];
  private current: Beat | undefined;
  private busyFor = 0;
  private stalledFor = 0;

  constructor(
    readonly name: string,
    readonly latency: number,
    private readonly run: Counts,
    private readonly counts = (run.units[name] ??= new UnitCounts()),
  ) {}

  /** The beats that complete in this cycle. Their tokens can be used in it. */
  complete(): Beat[] {
    for (const entry of this.flying) entry.cyclesLeft--;
    const done = this.flying.filter(({ cyclesLeft }) => cyclesLeft === 0).map(({ beat }) => beat);
    this.flying = this.flying.filter(({ cyclesLeft }) => cyclesLeft > 0);
    for (const beat of done) {
      beat.completedAt = this.run.cycles;
      for (const [link, token] of beat.sends ?? []) {
        if (link.isSlots) link.returning++;
        else link.tokens.push([...token]);
      }
    }
    return done;
  }

  tick(): void {
    const state = this.busyFor > 0 ? 'busy' : this.tryToIssue();
    this.counts[state]++;
    if (state === 'stalled') this.stalledFor++;
    if (state !== 'busy') return;
    this.busyFor--;
    if (this.current?.drains) this.run.drainCycles++;
  }

  private tryToIssue(): 'busy' | 'stalled' | 'starved' {
    const token = this.input?.tokens[0];
    const queue = token && !(this.own[0]?.step < token[0].step) ? token : this.own;
    const [beat] = queue;
    if (!beat) return 'starved';
    const wait = beat.waitsFor?.();
    if (wait) {
      this.run.waits[wait]++;
      if (beat.drains) this.run.drainCycles++;
      return 'starved';
    }
    if (beat.sends?.some(([link]) => link.credits === 0)) return 'stalled';

    for (const [link] of beat.sends ?? []) link.credits--;
    queue.shift();
    if (token?.length === 0) {
      this.input!.tokens.shift();
      this.input!.returning++;
    }
    beat.issuedAt = this.run.cycles;
    this.counts.issues.push(this.run.cycles);
    this.counts.stalls.push(this.stalledFor);
    this.flying.push({ beat, cyclesLeft: beat.occupancy - 1 + this.latency });
    [this.current, this.busyFor, this.stalledFor] = [beat, beat.occupancy, 0];
    return 'busy';
  }
}

/** The hardware for one frame, loaded with its steps. */
class Frame {
  private readonly units: Unit[] = [];
  private readonly links: Link[] = [];
  private readonly vertex: Unit;
  private readonly toClampRound: Link;
  private readonly rasterUnits: ReturnType<Frame['rasterUnit']>[];
  /** By step: its beats that have not completed. `oldest` is the first step that has any. */
  private readonly unfinished: number[] = [];
  private oldest = 0;
  /** By primitive: its beats, the vertex beat first. Write-backs happen behind its back and are left out. */
  private readonly primitives: Beat[][] = [];

  constructor(
    private readonly arch: Architecture,
    private readonly counts: Counts,
    steps: Step[],
  ) {
    this.vertex = this.unit('vertex', arch.vertex);
    const clampRound = this.unit('clampRound', arch.clampRound);
    this.toClampRound = this.connect(this.vertex, clampRound, arch.vertex);
    this.rasterUnits = Array.from({ length: arch.rasterUnits }, (_, index) => this.rasterUnit(index, clampRound));
    steps.forEach((step, index) => this.load(step, index));
  }

  run(): void {
    const { counts, units, links, unfinished } = this;
    const start = counts.cycles;
    for (; ; counts.cycles++) {
      for (const unit of units) for (const beat of unit.complete()) unfinished[beat.step]--;
      while (unfinished[this.oldest] === 0) this.oldest++;
      if (this.oldest === unfinished.length) break;
      for (const unit of units) unit.tick();
      if (units.every(({ flying }) => flying.length === 0) && links.every(({ returning }) => returning === 0)) {
        throw new Error(`deadlock in cycle ${counts.cycles}, at step ${this.oldest} of frame ${counts.frames.length}`);
      }
      for (const link of links) link.endCycle();
    }
    counts.frames.push(counts.cycles - start);
    for (const beats of this.primitives) {
      counts.latencies.push(beats.reduce((last, beat) => Math.max(last, beat.completedAt!), 0) - beats[0].issuedAt!);
    }
  }

  private unit(name: string, { latency }): Unit {
    this.units.push(new Unit(name, latency, this.counts));
    return this.units.at(-1)!;
  }

  private link(name: string, capacity: number, isSlots = false): Link {
    this.links.push(new Link(capacity, (this.counts.histograms[name] ??= [0]), isSlots));
    return this.links.at(-1)!;
  }

  private connect(from: Unit, to: Unit, { latency, fifoDepth }): Link {
    return (to.input = this.link(`${from.name} → ${to.name}`, latency + fifoDepth));
  }

  private rasterUnit(index: number, clampRound: Unit) {
    const { arch } = this;
    const unit = (role: string, timing) => this.unit(nameOfUnit(role, index, arch), timing);
    const fragmentGen = unit('fragmentGen', arch.fragmentGen);
    const coverage = unit('coverage', arch.coverage);
    const resolve = unit('resolve', arch.resolve);
    const lookup = arch.memory.ideal ? undefined : unit('lookup', arch.cache);
    const port = lookup && unit('port', arch.memory);
    return {
      toFragmentGen: this.connect(clampRound, fragmentGen, arch.clampRound),
      toCoverage: this.connect(fragmentGen, coverage, arch.fragmentGen),
      fromCoverage: this.connect(coverage, lookup ?? resolve, arch.coverage),
      memory: port && {
        lookup,
        toResolve: this.connect(lookup, resolve, arch.cache),
        toPort: this.connect(lookup, port, arch.cache),
        slots: this.link(`${port.name} → memory`, arch.memory.maxOutstanding, true),
      },
      /** Resolve's beats so far, for the stamps that name an earlier one. */
      resolved: [] as Beat[],
    };
  }

  private beat(step: number, occupancy: number, rest: Partial<Beat> = {}): Beat {
    this.unfinished[step] = (this.unfinished[step] ?? 0) + 1;
    return { step, occupancy, ...rest };
  }

  private load(step: Step, index: number): void {
    const waitsFor = () => this.oldest < index && 'drain';
    if (step.op === 'bulk') {
      step.costs.forEach(({ lookupCycles, portCycles }, unit) => {
        const { lookup, toPort, slots } = this.rasterUnits[unit].memory!;
        const beat = this.beat(index, lookupCycles, { waitsFor });
        if (portCycles > 0) beat.sends = [[toPort, [this.beat(index, portCycles, { sends: [[slots, []]] })]]];
        lookup.own.push(beat);
      });
    } else if (step.op === 'primitive') {
      const [vertex, clampRound] = [this.beat(index, step.vertex), this.beat(index, step.clampRound)];
      this.primitives.push([vertex, clampRound]);
      vertex.sends = [[this.toClampRound, [clampRound]]];
      clampRound.sends = step.units.map((unit) => [
        this.rasterUnits[unit].toFragmentGen,
        step.stamps.filter((stamp) => stamp.unit === unit).map((stamp) => this.loadStamp(stamp, index)),
      ]);
      this.vertex.own.push(vertex);
    } else
      this.vertex.own.push(this.beat(index, step.occupancy, step.op === 'drain' ? { waitsFor, drains: true } : {}));
  }

  /** Makes all of a stamp's beats, and returns fragmentGen's. */
  private loadStamp(stamp: Stamp, step: number): Beat {
    const { toCoverage, fromCoverage, memory, resolved } = this.rasterUnits[stamp.unit];
    const beat = (occupancy: number, ...sends: [Link, Beat[]][]) => {
      const made = this.beat(step, occupancy, { sends });
      this.primitives.at(-1)!.push(made);
      return made;
    };
    if (stamp.coverage === 0) return beat(stamp.fragmentGen);
    if (stamp.resolve === 0) return beat(stamp.fragmentGen, [toCoverage, [beat(stamp.coverage)]]);

    const back = (distance: number) => (distance > 0 ? resolved[resolved.length - distance] : undefined);
    const transfers = (memory ? stamp.misses : []).map(({ occupancy, after }) => {
      const victimUser = back(after);
      return this.beat(step, occupancy, {
        sends: [[memory!.slots, []]],
        waitsFor: () => inFlight(victimUser) && 'victim',
      });
    });
    const fills = transfers.filter((_, miss) => stamp.misses[miss].fills);
    const overlapped = back(stamp.hazard);
    const resolve = beat(stamp.resolve);
    resolve.waitsFor = () => (fills.some(inFlight) ? 'memory' : inFlight(overlapped) && 'hazard');
    resolved.push(resolve);

    const next = memory ? beat(stamp.lookup, [memory.toResolve, [resolve]]) : resolve;
    if (transfers.length > 0) next.sends!.push([memory!.toPort, transfers]);
    return beat(stamp.fragmentGen, [toCoverage, [beat(stamp.coverage, [fromCoverage, [next]])]]);
  }
}

/** Ticks through a program. Throws if the hardware deadlocks. */
export function tick(arch: Architecture, program: Program): Counts {
  const counts = new Counts();
  for (const steps of program) new Frame(arch, counts, steps).run();
  return counts;
}
