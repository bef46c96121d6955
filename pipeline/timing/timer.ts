import type { Architecture } from '../../model/arch/architecture.js';
import { hardware, type Hardware } from '../hardware.js';
import type { InsertedUnit } from '../insertedUnit.js';
import type { MemoryTraffic } from '../memory/traffic.js';
import { BeatSample } from '../stats/beatSample.js';
import { Ledger } from '../stats/ledger.js';
import { Scheduler, type SchedulerOptions } from './scheduler.js';
import type { Tape } from './tape.js';
import { Taper } from './taper.js';
import type { ResolvedBatch } from '../batches.js';

export interface TimerOptions extends SchedulerOptions {
  /** Units of the caller's own, to time between the stages. */
  readonly units?: readonly InsertedUnit[];
  /** Whether the workload has shaders, and so the hardware their cores. */
  readonly hasShaders?: boolean;
  /** False leaves the report's `draws` empty, and saves their memory. */
  readonly listsCalls?: boolean;
  /** Sees each tape before it is timed. */
  readonly onTape?: (tape: Tape) => void;
}

/** Has the scheduler time a run's batches on one architecture, and books the cycles. */
export class Timer {
  readonly hardware: Hardware;
  readonly scheduler: Scheduler;
  readonly ledger: Ledger;
  readonly sample: BeatSample;
  traffic: MemoryTraffic | undefined = undefined;

  /**
   * Timers that see the same batches may share a `taper`, and those that see the same tapes a `sample`. The owner of
   * the taper then moves it on, gets each tape from one of them, and calls `time`.
   */
  constructor(
    readonly arch: Architecture,
    readonly options: TimerOptions = {},
    readonly taper = new Taper(arch.rasterUnits, options.units),
    sample?: BeatSample,
  ) {
    this.hardware = hardware(arch, options.units, options.hasShaders);
    this.scheduler = new Scheduler(this.hardware, options);
    this.ledger = new Ledger(arch.binning.tileSize > 0);
    this.sample = sample ?? new BeatSample(this.hardware, taper.slicer);
  }

  add(batch: ResolvedBatch): void {
    if (!batch.primitives.isTimed) return;
    this.taper.next(batch);
    this.time(batch, this.nextTape());
  }

  /** The taper's latest batch at its present prices. The sample takes its share. */
  nextTape(): Tape {
    const tape = this.taper.tapeFor(this.hardware, this.arch);
    this.options.onTape?.(tape);
    this.sample.offer(tape, this.taper.itinerary.windows);
    return tape;
  }

  time(batch: ResolvedBatch, tape: Tape): void {
    const { scheduler, ledger, taper } = this;
    const { listsCalls = true } = this.options;
    this.traffic = batch.traffic;
    scheduler.run(tape);
    for (const { stretch, mark, next } of taper.itinerary.stops) {
      stretch.cycles = scheduler.marks[mark] - ledger.run.cycles;
      ledger.book(stretch);
      if (next && listsCalls) ledger.beginCall(next);
    }
    if (tape.endsFrame) ledger.endFrame();
  }
}
