import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { Framebuffer } from '../../model/fragment/framebuffer.js';
import type { RasterState } from '../../model/state.js';
import { ResolvedBatch, type CoveredBatch, type FragmentHistory } from '../batches.js';
import { priceResolve } from '../costs.js';
import { MemorySystem } from '../memory/memorySystem.js';
import { stageOperator, type StageWorker } from '../operator.js';
import { CommonWriter, GeneralWriter, type StampWriter } from './writers.js';

export interface ResolveOptions {
  /** Picks the frames for which batches carry each fragment's `history`. That is slower. */
  readonly history?: (frame: number) => boolean;
}

/**
 * The fifth stage: fogs each fragment, applies its coverage, tests it, blends it and writes it, and does the clears.
 * One beat is a stamp. It also declares the stamp's hazards and its cache misses. Each batch in gives one batch out.
 */
export function resolve(
  arch: Architecture,
  options: ResolveOptions = {},
): OperatorFunction<CoveredBatch, ResolvedBatch> {
  return stageOperator((first, emit) => new ResolveStage(arch, options, first, emit));
}

class ResolveStage implements StageWorker<CoveredBatch> {
  private readonly batch: ResolvedBatch;
  private readonly memory: MemorySystem;
  private history: FragmentHistory | undefined = undefined;
  private state: RasterState | undefined = undefined;
  private writer!: StampWriter;

  constructor(
    private readonly arch: Architecture,
    private readonly options: ResolveOptions,
    first: CoveredBatch,
    private readonly emit: (batch: ResolvedBatch) => void,
  ) {
    const { surface } = first.stamps.sized.primitives;
    this.batch = new ResolvedBatch(first, new Framebuffer(surface));
    this.memory = new MemorySystem(arch, surface);
  }

  next(covered: CoveredBatch): void {
    const { batch } = this;
    const { stamps } = covered;
    const { primitives } = stamps.sized;
    this.keepHistory(this.options.history?.(primitives.frame) ?? false);
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      if (covered.beats.live[stamp] === 0) {
        batch.beats.access[stamp] = 0;
        continue;
      }
      const state = primitives.stateOf(stamps.primitive[stamp]);
      if (state !== this.state) {
        this.state = state;
        this.writer = CommonWriter.handles(batch, state)
          ? new CommonWriter(batch, state)
          : new GeneralWriter(batch, state);
      }
      batch.beats.access[stamp] = this.writer.write(stamp);
    }
    if (stamps.closing?.kind === 'clear') batch.framebuffer.clear(stamps.closing);
    priceResolve(batch, this.arch);
    this.memory.price(batch);
    this.emit(batch);
  }

  private keepHistory(wanted: boolean): void {
    const { batch } = this;
    if (wanted !== (batch.history !== undefined)) this.state = undefined;
    const { capacity } = batch.covered.stamps.fragments;
    if (wanted) {
      this.history ??= {
        outcome: new Uint8Array(capacity),
        before: new Int32Array(capacity),
        after: new Int32Array(capacity),
      };
      this.history.outcome.fill(0);
    }
    batch.history = wanted ? this.history : undefined;
  }
}
