import { Miss } from '../beats.js';
import { floorplan, type Floorplan, type PlacedUnit } from '../floorplan.js';
import type { Hardware, Wait } from '../hardware.js';
import { Distribution } from '../stats/distribution.js';
import type { ClockOptions, TimedBeat } from './beatLog.js';
import { Fifo, ringOf } from './fifo.js';
import type { Scope } from './localize.js';
import { Loops, type Engine } from './loops.js';
import { column } from '../column.js';
import { type Tape } from './tape.js';
import { Bus } from './bus.js';

/** The state of an in-order piece of hardware that works on one beat at a time. */
export class Unit {
  /** The first cycle in which it can issue again. */
  freeAt = 0;
  beats = 0;
  busy = 0;
  stalled = 0;
  /** Cycles for which it was free and had a token, but waited for a hazard or for a victim line. */
  orderWait = 0;
  /** The same for tiles from memory, and the part of that which is latency and not time in the port's queue or on its bus. */
  memoryWait = 0;
  latencyWait = 0;
  /** The slots that are taken of its current cycle, and how many of its beats have needed a bus. */
  slots = 0;
  turn = 0;
  readonly latency: number;
  readonly width: number;
  /** A ring of when its latest beats complete, for a unit whose beats others wait for. */
  readonly completions: Float64Array;
  readonly mask: number;

  constructor(
    readonly index: number,
    readonly place: PlacedUnit,
    inFlight: number,
  ) {
    this.latency = place.spec.latency;
    this.width = place.spec.width;
    this.completions = ringOf(inFlight);
    this.mask = this.completions.length - 1;
  }
}

/** What belongs to no one unit. Cycles count on from one frame to the next. */
class Clock {
  /** The cycle by which every beat so far has completed. */
  now = 0;
  frameStart = 0;
  drains = 0;
  /** Cycles that the vertex stage spent on drains: waiting for them, and loading the new state. */
  drainCycles = 0;
  /** Clears and flushes that went to memory. */
  bulkTransfers = 0;
  /** From the issue of the vertex beat that emits a primitive to the completion of its last beat. */
  readonly latencies = new Distribution();
  /** How many of those the latest tape has left in the scope's results. */
  ended = 0;

  // The latest primitive: its number, its start (−1 for none), when it reached the raster units, and its end so far.
  primitive = -1;
  primitiveStart = -1;
  forkedAt = 0;
  primitiveEnd = 0;
}

/** Guards against a user's stage that forgot to price its beats, which would otherwise pass for very fast hardware. */
function refusal(stage: string, occupancy: number): RangeError {
  return new RangeError(`the ${stage} stage declared an occupancy of ${occupancy}; the least is 1`);
}

export interface SchedulerOptions extends ClockOptions {
  /** For one of many: it then shares its code with all hardware of the same shape, which is a little slower. */
  readonly sharesCode?: boolean;
  /** For comparing the two. Otherwise it follows from the amount of work. */
  readonly engine?: Engine;
}

/** Times tapes on some hardware, with a loop that is generated for it. */
export class Scheduler {
  readonly plan: Floorplan;
  readonly units: Unit[];
  readonly fifos: Fifo[];
  readonly buses: Bus[];
  readonly clock = new Clock();
  private readonly loops: Loops;
  private readonly scope: Scope;

  constructor(
    readonly hardware: Hardware,
    private readonly options: SchedulerOptions = {},
  ) {
    const { listener, countsFifos = true, sharesCode = false } = options;
    const { units, links } = (this.plan = floorplan(hardware));
    this.units = units.map((unit, index) => {
      // The ring reaches further back than any stamp can be in flight behind the cache lookup.
      const input = links.find(({ consumer }) => consumer === index);
      const waiting = input && hardware.units.some(({ beat }) => beat === 'miss') ? input.spec.credits : 0;
      return new Unit(index, unit, unit.spec.waits.includes('hazard') ? waiting + unit.spec.latency + 2 : 1);
    });
    this.fifos = links.map(({ spec }, index) => new Fifo(index, spec.credits));
    this.buses = Array.from({ length: hardware.buses }, () => new Bus());
    this.loops = new Loops(
      hardware,
      { logs: !!listener, notesArrivals: countsFifos, foldsConstants: !sharesCode },
      options.engine,
    );
    const beat: TimedBeat = {
      ...{ unit: 0, issue: 0, occupancy: 0, emits: false },
      ...{ tokenAt: 0, dataAt: 0, readyAt: 0, primitive: -1, stamp: -1 },
    };
    const names = hardware.units.map(({ name }) => name);
    const hooks = {
      ...{ listener, beat },
      refusal: (unit: number, occupancy: number): Error => refusal(names[unit], occupancy),
      book: (bus: number, from: number, cycles: number): number => this.buses[bus].book(from, cycles),
    };
    const results = { marks: new Float64Array(0), latencies: new Float64Array(0) };
    this.scope = {
      units: this.units,
      links: this.fifos,
      clock: this.clock,
      results,
      names,
      hooks,
      tape: undefined as unknown as Tape,
    };
  }

  /**
   * For each vertex beat of the latest tape, and for its end: `clock.now` before it, and then after the drain that
   * precedes it. At the end, the clear or the flush stands in for the drain. Another scheduler may overwrite them.
   */
  get marks(): Float64Array {
    return this.scope.results.marks;
  }

  /** The units that can meet a kind of wait. */
  waitingFor(wait: Wait): Unit[] {
    return this.units.filter(({ place }) => place.spec.waits.includes(wait));
  }

  run(tape: Tape): void {
    const { clock, fifos, scope } = this;
    const { results } = scope;
    const { listener, countsFifos = true } = this.options;
    scope.tape = tape;
    if (results.marks.length < 2 * tape.flags.length + 2) {
      results.marks = column(Float64Array, 2 * tape.flags.length + 2);
      results.latencies = column(Float64Array, results.marks.length);
    }
    if (countsFifos) {
      const most = Math.max(tape.fork.length, tape.flags.length, tape.misses.length / Miss.Stride) + 2;
      for (const fifo of fifos) fifo.reserve(most);
    }

    clock.ended = 0;
    this.loops.run(scope);
    clock.latencies.addAll(results.latencies, clock.ended);
    results.marks[2 * tape.endBeat] = clock.now;
    if (tape.bulk.length > 0) this.loops.bulk(scope);
    results.marks[2 * tape.endBeat + 1] = clock.now;
    if (tape.bulk.some(({ portCycles }) => portCycles > 0)) clock.bulkTransfers++;

    if (countsFifos) for (const fifo of fifos) fifo.count(listener);
    if (tape.endsFrame) this.endFrame();
    // Every beat to come follows from one of the first unit, or from the primitive that is in the raster units.
    for (const bus of this.buses)
      bus.forget(Math.min(this.units[0].freeAt, clock.primitiveStart < 0 ? Infinity : clock.forkedAt));
  }

  /** The pipeline drains between frames: the next frame's first vertex issues when this one's last beat completes. */
  private endFrame(): void {
    const { clock } = this;
    if (clock.primitiveStart >= 0) clock.latencies.add(clock.primitiveEnd - clock.primitiveStart);
    clock.primitiveStart = -1;
    clock.frameStart = clock.now;
    for (const unit of this.units) [unit.freeAt, unit.slots, unit.turn] = [clock.now, 0, 0];
    for (const fifo of this.fifos) fifo.drain(clock.now, this.options.listener);
  }
}
