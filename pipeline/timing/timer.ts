import type { Architecture } from '../../model/arch/architecture.js';
import type { Clear, FrameEnd } from '../../model/commands.js';
import type { PrimitiveBatch, ResolvedBatch, SizedBatch } from '../batches.js';
import { VertexFlag, type BulkCost } from '../beats.js';
import type { MemoryTraffic } from '../memory/traffic.js';
import { perBatch } from '../perBatch.js';
import { FifoTrial, WINDOW_PRIMITIVES } from '../stats/fifoTrial.js';
import { Ledger, noTotals, Overhead } from '../stats/ledger.js';
import type { ClockOptions } from './beatLog.js';
import { Scheduler } from './scheduler.js';
import { checked, StampWeaver } from './stampWeaver.js';
import { Tape } from './tape.js';

export interface TimerOptions extends ClockOptions {
  /** Sees each piece of tape before it is timed. */
  readonly onTape?: (tape: Tape) => void;
}

/**
 * Weaves the beats that the five stages declared into depth-first order, has the scheduler time them, and books the
 * cycles. It works in *stretches*: runs of beats that belong to one call and one kind of primitive.
 */
export class Timer {
  readonly scheduler: Scheduler;
  readonly ledger = new Ledger();
  readonly fifoTrial: FifoTrial;
  readonly fragmentsByUnit: Float64Array;
  traffic: MemoryTraffic | undefined = undefined;
  private readonly tape = new Tape();

  // Where the weave has got to in the current primitive batch:
  private nextBeat = 0;
  private nextCall = 0;

  private readonly stretch = noTotals();
  private account: number = Overhead.NothingVisible;
  private primitivesDrawn = 0;
  private untilWindow = 0;

  constructor(
    readonly arch: Architecture,
    readonly options: TimerOptions = {},
  ) {
    this.scheduler = new Scheduler(arch, options);
    this.fifoTrial = new FifoTrial(arch);
    this.fragmentsByUnit = new Float64Array(arch.rasterUnits);
  }

  add(batch: ResolvedBatch): void {
    const { stamps } = batch.covered;
    this.traffic = batch.traffic;
    this.stampWeaver(batch)();
    if (stamps.isLast) {
      this.weaveVertices(stamps.sized.primitives);
      this.nextBeat = this.nextCall = 0;
    }
    if (stamps.closing) this.close(stamps.closing, batch.beats.bulk);
    else this.time(true);
  }

  private readonly stampWeaver = perBatch((batch: ResolvedBatch) => {
    const { stamps } = batch.covered;
    const { fork } = stamps.beats;
    const weaver = new StampWeaver(batch, this.tape, this.stretch, this.fragmentsByUnit);
    return (): void => {
      for (let row = 0; row < stamps.count; row = weaver.weave(row)) {
        if (fork[row] !== 0) this.weavePrimitive(stamps.sized, stamps.primitive[row], fork[row]);
      }
    };
  });

  private weavePrimitive({ primitives, kind, beats }: SizedBatch, index: number, units: number): void {
    const beat = this.weaveVertices(primitives);
    if (kind[index] !== this.account) {
      if (this.account !== Overhead.NothingVisible) this.endStretch(true);
      this.account = kind[index];
    }
    if (this.untilWindow-- === 0) {
      this.time(true);
      this.fifoTrial.beginWindow();
      this.untilWindow = WINDOW_PRIMITIVES - 1;
    }
    this.count(primitives.beats.flags[beat]);
    this.primitivesDrawn++;
    const vertex = checked(primitives.beats.occupancy[beat], 'vertex');
    this.tape.primitive(vertex, checked(beats.occupancy[index], 'clampRound'), units, primitives.id[index]);
  }

  /** Weaves vertex beats up to the next that emits, and returns that one's row without weaving it. */
  private weaveVertices({ beats }: PrimitiveBatch): number {
    while (this.nextBeat < beats.count) {
      const beat = this.nextBeat++;
      const flags = beats.flags[beat];
      if (flags & VertexFlag.NewCall) {
        this.endStretch(true);
        this.ledger.beginCall(beats.calls[this.nextCall++]);
      }
      if (beats.drain[beat] > 0) this.tape.drain(beats.drain[beat]);
      if (flags & VertexFlag.Emits) return beat;
      this.count(flags);
      this.tape.vertex(checked(beats.occupancy[beat], 'vertex'));
    }
    return -1;
  }

  private count(flags: number): void {
    if (flags & VertexFlag.NewVertex) this.stretch.vertices++;
    if (flags & VertexFlag.Completes) this.stretch.primitives++;
  }

  private close(command: Clear | FrameEnd, bulk: readonly BulkCost[]): void {
    this.endStretch(true);
    this.ledger.beginCall(command.call);
    this.account = command.kind === 'clear' ? Overhead.Clear : Overhead.EndOfFrame;
    if (bulk.length > 0) this.tape.bulk(bulk);
    // One clear can outweigh a whole window of primitives, so it stays out of the sample.
    this.endStretch(false);
    if (command.kind === 'clear') return;
    this.tape.frameEnd();
    this.time(true);
    this.ledger.endFrame();
  }

  private endStretch(sampled: boolean): void {
    const { stretch, ledger } = this;
    this.time(sampled);
    stretch.cycles = this.scheduler.now - ledger.run.cycles;
    ledger.book(stretch, this.account, this.primitivesDrawn);
    stretch.vertices = stretch.primitives = stretch.stamps = stretch.fragments = this.primitivesDrawn = 0;
    this.account = Overhead.NothingVisible;
  }

  private time(sampled: boolean): void {
    const { tape } = this;
    if (tape.length === 0) return;
    this.options.onTape?.(tape);
    if (sampled) this.fifoTrial.offer(tape);
    this.scheduler.run(tape.words, tape.length);
    tape.length = 0;
  }
}
