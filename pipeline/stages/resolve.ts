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
import { isSameTarget } from '../../model/target.js';
import { blit } from '../../model/texture/blit.js';
import type { ImageStore } from '../../model/texture/pixels.js';
import { FragmentShading } from './fragmentShading.js';
import { QuadCounter } from './quads.js';
import { allowsEarlyDepth, markHidden } from './earlyDepth.js';
import { countDistinct } from '../memory/compression.js';
import type { Draw } from '../../model/commands.js';
import { Hidden } from '../beats.js';

export interface ResolveOptions {
  /** Picks the frames for which batches carry each fragment's `history`. That is slower. */
  readonly history?: (frame: number) => boolean;
  /** Sees each batch's target before the batch is written to it. */
  readonly beforeWriting?: (framebuffer: Framebuffer) => void;
}

/**
 * The fifth stage: textures or shades each fragment, fogs it, applies its coverage, tests it, blends it and writes it.
 * It does the clears and the copies too.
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
  private readonly images: ImageStore;
  private readonly shading: FragmentShading;
  private readonly quads: QuadCounter;
  private readonly writerFor = perBatch((batch: ResolvedBatch) => writerFor(batch, this.shading));
  private readonly memory: MemorySystem;

  constructor(
    private readonly arch: Architecture,
    private readonly options: ResolveOptions,
    first: CoveredBatch,
    private readonly emit: (batch: ResolvedBatch) => void,
  ) {
    this.images = first.primitives.images;
    this.batch = new ResolvedBatch(first, new Framebuffer(first.primitives.target, this.images));
    this.shading = new FragmentShading(this.images);
    this.quads = new QuadCounter(arch);
    this.memory = new MemorySystem(arch);
  }

  next(covered: CoveredBatch): void {
    if (covered !== this.batch.covered) this.batch = new ResolvedBatch(covered, this.batch.framebuffer);
    const { batch } = this;
    const { stamps } = covered;
    const { primitives } = stamps.sized;
    const wantsHistory = this.options.history?.(primitives.frame) ?? false;
    batch.history = wantsHistory ? emptyHistory(batch.history, stamps.fragments.capacity) : undefined;
    if (!isSameTarget(primitives.target, batch.framebuffer.target))
      batch.framebuffer = new Framebuffer(primitives.target, this.images);
    this.options.beforeWriting?.(batch.framebuffer);
    const { beats } = batch;
    beats.clearShading();
    if (covered.beats.hasHidden) covered.beats.hidden.fill(Hidden.No);
    covered.beats.hasHidden = false;
    for (let stamp = 0, end: number; stamp < stamps.count; stamp = end) {
      end = endOfState(stamps, stamp);
      const draw = primitives.draws[primitives.draw[stamps.primitive[stamp]]];
      if (draw.program?.kernels.fragment) {
        beats.isShaded = true;
        this.shading.shade(batch, draw, stamp, end);
        if (draw.program.shadesFragments) this.quads.count(batch, this.shading, stamp, end);
      }
      this.write(draw, stamp, end);
      beats.readsColor.fill(Number(readsColor(draw.raster)), stamp, end);
      beats.usesStencil ||= draw.raster.stencilTest;
    }
    const { closing } = stamps;
    if (closing?.kind === 'clear') batch.framebuffer.clear(closing);
    if (closing?.kind === 'copy') for (const work of closing.blits) blit(this.images, work);
    priceResolve(batch, this.arch);
    this.memory.price(batch);
    this.emit(batch);
  }

  /** Hierarchical depth and compression look at the framebuffer as each stamp leaves it, so they go stamp by stamp. */
  private write(draw: Draw, from: number, to: number): void {
    const { batch } = this;
    const { depth, cache } = this.arch;
    const writer = this.writerFor(batch);
    const testsEarly = depth.early !== 'off' && allowsEarlyDepth(draw);
    const compresses = cache.compression && batch.primitives.surface.samples > 1;
    const step = compresses || (testsEarly && depth.early === 'hierarchical') ? 1 : to - from;
    for (let stamp = from; stamp < to; stamp += step) {
      writer(draw, stamp, stamp + step);
      if (testsEarly) markHidden(batch, draw, stamp, stamp + step, depth);
      if (compresses) countDistinct(batch, stamp);
    }
  }
}

/** The row after the run of stamps, from `stamp` on, that share a raster state and a program. */
function endOfState({ primitive, count, sized: { primitives } }: StampBatch, stamp: number): number {
  const { draw, draws } = primitives;
  const lastDraw = draw[primitive[count - 1]];
  let end = draw[primitive[stamp]];
  const { raster, program } = draws[end];
  while (end <= lastDraw && draws[end].raster === raster && draws[end].program === program) end++;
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
