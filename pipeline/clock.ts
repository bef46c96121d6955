import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../model/arch/architecture.js';
import type { ResolvedBatch } from './batches.js';
import { stageOperator } from './operator.js';
import { summarize, type Timing } from './stats/timing.js';
import { Timer, type TimerOptions } from './timing/timer.js';

/** A batch whose beats have been timed. */
export interface TimedBatch {
  readonly resolved: ResolvedBatch;
  /** The cycle, counted from the start of the run, by which every beat so far has completed. */
  readonly cycles: number;
  /** The statistics of the run. Call it after the batch that ends a frame, usually the last one. */
  timing(): Timing;
}

/**
 * Times the beats that the five stages declared, by the contract in docs/timing.md. RxJS has no backpressure, so this
 * is where the hardware's is modelled, with credits. Each batch in gives one batch out.
 *
 *     commands$.pipe(vertex(arch), clampRound(arch), fragmentGen(arch), coverage(arch), resolve(arch), clock(arch))
 */
export function clock(arch: Architecture, options: TimerOptions = {}): OperatorFunction<ResolvedBatch, TimedBatch> {
  return stageOperator((first, emit) => {
    const timer = new Timer(arch, { hasShaders: first.primitives.run.hasShaders, ...options });
    const timing = (): Timing => summarize(timer);
    return {
      next(resolved): void {
        timer.add(resolved);
        emit({ resolved, cycles: timer.scheduler.clock.now, timing });
      },
    };
  });
}
