/**
 * The timing contract, one cycle at a time: the plain twin of the generated scheduler. It interprets the same hardware
 * description. Tokens sit in queues, credits are counted, and a beat in flight counts down. No time is ever worked out
 * from another.
 */
import type { Hardware, Wait } from '../../pipeline/hardware.js';
import { BeatLists, type Beat } from './beatLists.js';
import type { Program } from './program.js';

class UnitCounts {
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
  /** Cycles that a beat waited for a bus, and beats that shared their cycle. */
  busWaits = 0;
  riders = 0;
  latencies: number[] = [];
}

class Link {
  /** The step that each belongs to. */
  tokens: number[] = [];
  credits: number;
  /** Credits given back in this cycle, and so usable in the next. */
  returning = 0;
  readonly histogram = [0];

  /** A port's slots have no consumer. They count what is in use, where a FIFO counts the tokens that wait. */
  constructor(
    readonly capacity: number,
    readonly isSlots: boolean,
  ) {
    this.credits = capacity;
  }

  endCycle(): void {
    const held = this.isSlots ? this.capacity - this.credits : this.tokens.length + this.returning;
    while (this.histogram.length <= held) this.histogram.push(0);
    this.histogram[held]++;
    this.settle();
  }

  settle(): void {
    this.credits += this.returning;
    this.returning = 0;
  }
}

class Unit {
  readonly counts = new UnitCounts();
  flying: { beat: Beat; cyclesLeft: number }[] = [];
  /** How many of its beats have issued, and how many have completed. */
  issued = 0;
  completed = 0;
  busyFor = 0;
  /** The cycles of a bus that its latest beat still needs. */
  busLeft = 0;
  stalledFor = 0;

  constructor(
    readonly beats: Beat[],
    readonly latency: number,
    readonly input: Link | undefined,
    readonly peer: number | undefined,
  ) {}
}

class Ticker {
  readonly counts = new Counts();
  private readonly units: Unit[];
  private readonly links: Link[];
  private readonly frameEnds: number[];
  /** By primitive: the cycle of its first issue. */
  private readonly starts: number[] = [];
  /** The first step with a beat that has not completed. */
  private oldest = 0;

  constructor(described: Hardware, program: Program) {
    const dealt = new BeatLists(described, program);
    const { plan, lists } = dealt;
    this.frameEnds = dealt.frameEnds;
    this.links = plan.links.map(({ spec, consumer }) => new Link(spec.credits, consumer === null));
    this.units = plan.units.map(({ spec }, index) => {
      const input = this.links[plan.links.findIndex(({ consumer }) => consumer === index)];
      return new Unit(lists[index], spec.latency, input, dealt.peerOf(index));
    });
    plan.units.forEach(({ name }, index) => (this.counts.units[name] = this.units[index].counts));
    plan.links.forEach(({ name }, index) => (this.counts.histograms[name] = this.links[index].histogram));
  }

  run(): void {
    const { counts, units, links, frameEnds } = this;
    for (let start = 0; ; counts.cycles++) {
      for (const unit of units) this.complete(unit);
      this.oldest = Math.min(...units.map(({ beats, completed }) => beats[completed]?.step ?? Infinity));
      while (this.oldest >= frameEnds[counts.frames.length]) {
        counts.frames.push(counts.cycles - start);
        start = counts.cycles;
        // Each frame starts on empty hardware.
        for (const link of links) link.settle();
      }
      if (this.oldest === Infinity) return;
      for (const unit of units) this.tick(unit);
      this.arbitrate();
      if (units.every(({ flying }) => flying.length === 0) && links.every(({ returning }) => returning === 0)) {
        throw new Error(`deadlock in cycle ${counts.cycles}, at step ${this.oldest}`);
      }
      for (const link of links) link.endCycle();
    }
  }

  /** The tokens of the beats that complete in this cycle can be used in it. */
  private complete(unit: Unit): void {
    for (const entry of unit.flying) entry.cyclesLeft--;
    while (unit.flying[0]?.cyclesLeft === 0) {
      const { step, sends, primitive } = unit.flying.shift()!.beat;
      unit.completed++;
      if (primitive !== undefined) this.counts.latencies[primitive] = this.counts.cycles - this.starts[primitive];
      for (const link of sends.map((index) => this.links[index])) {
        if (link.isSlots) link.returning++;
        else link.tokens.push(step);
      }
    }
  }

  /** Each bus serves the oldest beat that needs it. A beat that needs more stays in its unit. */
  private arbitrate(): void {
    const busOf = ({ beats, issued }: Unit) => beats[issued - 1].bus!;
    const served = new Set<number>();
    for (const unit of this.units
      .filter(({ busLeft }) => busLeft > 0)
      .sort((a, b) => busOf(a).order - busOf(b).order)) {
      if (served.has(busOf(unit).index)) this.counts.busWaits++;
      else unit.busLeft--;
      served.add(busOf(unit).index);
      if (unit.busLeft === 0 || unit.busyFor > 0) continue;
      unit.busyFor++;
      unit.flying.at(-1)!.cyclesLeft++;
    }
  }

  private tick(unit: Unit): void {
    let state = unit.busyFor > 0 ? 'busy' : this.tryToIssue(unit);
    for (; state === 'busy' && unit.busyFor === 0; state = this.tryToIssue(unit)) this.counts.riders++;
    unit.counts[state]++;
    if (state === 'stalled') unit.stalledFor++;
    if (state !== 'busy') return;
    unit.busyFor--;
    if (unit.beats[unit.issued - 1].barrier === 'drain') this.counts.drainCycles++;
  }

  private waitOf(unit: Unit, { barrier, step, victimUser, fills, overlaps }: Beat): Wait | false {
    const peer = this.units[unit.peer!];
    if (barrier && this.oldest < step) return 'drain';
    if (victimUser !== undefined && victimUser >= peer.completed) return 'victim';
    if (fills?.some((fill) => fill >= peer.completed)) return 'memory';
    return overlaps !== undefined && overlaps >= unit.completed && 'hazard';
  }

  private tryToIssue(unit: Unit): 'busy' | 'stalled' | 'starved' {
    const { counts } = this;
    const { input } = unit;
    const beat = unit.beats[unit.issued];
    if (!beat || this.oldest < beat.frameStart || (beat.takes && input!.tokens.length === 0)) return 'starved';
    if (beat.takes && input!.tokens[0] !== beat.step) throw new Error(`step ${beat.step} met another's token`);
    const wait = this.waitOf(unit, beat);
    if (wait) {
      counts.waits[wait]++;
      if (beat.barrier === 'drain') counts.drainCycles++;
      return 'starved';
    }
    const outputs = beat.sends.map((index) => this.links[index]);
    if (outputs.some(({ credits }) => credits === 0)) return 'stalled';

    for (const link of outputs) link.credits--;
    if (beat.ends) {
      input!.tokens.shift();
      input!.returning++;
    }
    if (beat.primitive !== undefined) this.starts[beat.primitive] ??= counts.cycles;
    unit.counts.issues.push(counts.cycles);
    unit.counts.stalls.push(unit.stalledFor);
    unit.flying.push({ beat, cyclesLeft: beat.occupancy - 1 + unit.latency });
    unit.issued++;
    [unit.busyFor, unit.busLeft, unit.stalledFor] = [beat.occupancy, beat.bus?.cycles ?? 0, 0];
    return 'busy';
  }
}

/** Ticks through a program. Throws if the hardware deadlocks. */
export function tick(described: Hardware, program: Program): Counts {
  const ticker = new Ticker(described, program);
  ticker.run();
  return ticker.counts;
}
