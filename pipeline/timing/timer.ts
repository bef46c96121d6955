import type { Architecture } from '../../model/arch/architecture.js';
import { hardware, type Hardware } from '../hardware.js';
import type { InsertedUnit } from '../insertedUnit.js';
import type { MemoryTraffic } from '../memory/traffic.js';
import { FifoTrial } from '../stats/fifoTrial.js';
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
  /** Sees each tape before it is timed. */
  readonly onTape?: (tape: Tape) => void;
}

/** Has the scheduler time a run's batches on one architecture, and books the cycles. */
export class Timer {
  readonly hardware: Hardware;
  readonly scheduler: Scheduler;
  readonly ledger: Ledger;
  readonly fifoTrial: FifoTrial;
  traffic: MemoryTraffic | undefined = undefined;

  /** Timers that see the same batches may share a `taper`. Its owner then moves it on, and calls `time`. */
  constructor(
    readonly arch: Architecture,
    readonly options: TimerOptions = {},
    readonly taper = new Taper(arch.rasterUnits, options.units),
  ) {
    this.hardware = hardware(arch, options.units, options.hasShaders);
    this.scheduler = new Scheduler(this.hardware, options);
    this.ledger = new Ledger(arch.binning.tileSize > 0);
    this.fifoTrial = new FifoTrial(this.hardware);
  }

  add(batch: ResolvedBatch): void {
    if (!batch.primitives.isTimed) return;
    this.taper.next(batch);
    this.time(batch);
  }

  time(batch: ResolvedBatch): void {
    const { scheduler, ledger, taper } = this;
    const tape = taper.tapeFor(this.hardware, this.arch);
    this.traffic = batch.traffic;
    this.options.onTape?.(tape);
    this.fifoTrial.offer(tape, taper.itinerary.windows);
    scheduler.run(tape);
    for (const { stretch, mark, next } of taper.itinerary.stops) {
      stretch.cycles = scheduler.marks[mark] - ledger.run.cycles;
      ledger.book(stretch);
      if (next) ledger.beginCall(next);
    }
    if (tape.endsFrame) ledger.endFrame();
  }
}
