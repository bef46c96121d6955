import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { readsColor } from '../../model/fragment/blend.js';
import { Framebuffer } from '../../model/fragment/framebuffer.js';
import { Outcome } from '../../model/fragment/operations.js';
import { ResolvedBatch, type CoveredBatch, type FragmentHistory, type StampBatch } from '../batches.js';
import { priceResolve } from '../costs.js';
import { MemorySystem } from '../memory/memorySystem.js';
import { stageOperator, type StageWorker } from '../operator.js';
import { perBatch } from '../perBatch.js';
import { writerFor } from './writers.js';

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
  private batch: ResolvedBatch;
  private readonly writerFor = perBatch(writerFor);
  private readonly memory: MemorySystem;

  constructor(
    private readonly arch: Architecture,
    private readonly options: ResolveOptions,
    first: CoveredBatch,
    private readonly emit: (batch: ResolvedBatch) => void,
  ) {
    const { surface } = first.primitives;
    this.batch = new ResolvedBatch(first, new Framebuffer(surface));
    this.memory = new MemorySystem(arch, surface);
  }

  next(covered: CoveredBatch): void {
    if (covered !== this.batch.covered) this.batch = new ResolvedBatch(covered, this.batch.framebuffer);
    const { batch } = this;
    const { stamps } = covered;
    const { primitives } = stamps.sized;
    const wantsHistory = this.options.history?.(primitives.frame) ?? false;
    batch.history = wantsHistory ? emptyHistory(batch.history, stamps.fragments.capacity) : undefined;
    for (let stamp = 0, end: number; stamp < stamps.count; stamp = end) {
      end = endOfState(stamps, stamp);
      const state = primitives.stateOf(stamps.primitive[stamp]);
      this.writerFor(batch)(state, stamp, end);
      batch.beats.readsColor.fill(Number(readsColor(state)), stamp, end);
      batch.beats.usesStencil ||= state.stencilTest;
    }
    if (stamps.closing?.kind === 'clear') batch.framebuffer.clear(stamps.closing);
    priceResolve(batch, this.arch);
    this.memory.price(batch);
    this.emit(batch);
  }
}

/** The row after the run of stamps, from `stamp` on, that share a raster state. */
function endOfState({ primitive, count, sized: { primitives } }: StampBatch, stamp: number): number {
  const { draw, draws } = primitives;
  const lastDraw = draw[primitive[count - 1]];
  let end = draw[primitive[stamp]];
  const { raster } = draws[end];
  while (end <= lastDraw && draws[end].raster === raster) end++;
  if (end > lastDraw) return count;
  let row = stamp;
  while (draw[primitive[row]] < end) row++;
  return row;
}

function emptyHistory(old: FragmentHistory | undefined, capacity: number): FragmentHistory {
  old?.outcome.fill(Outcome.NoCoverage);
  return (
    old ?? { outcome: new Uint8Array(capacity), before: new Int32Array(capacity), after: new Int32Array(capacity) }
  );
}
