import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { sampleMask, SmoothCoverage } from '../../model/raster/coverage.js';
import { isAliased, isSmooth } from '../../model/raster/kind.js';
import { countBits, samplePositions } from '../../model/raster/samples.js';
import type { Shape } from '../../model/raster/shape.js';
import { CoveredBatch, type StampBatch } from '../batches.js';
import { priceCoverage } from '../costs.js';
import { stageOperator, type StageWorker } from '../operator.js';
import { Shapes } from './shapes.js';

/**
 * The fourth stage: finds the area, or the samples, that each fragment covers, and drops the stamps that are left
 * empty. One beat is a stamp, and each batch in gives one batch out.
 */
export function coverage(arch: Architecture): OperatorFunction<StampBatch, CoveredBatch> {
  return stageOperator((first, emit) => new CoverageStage(arch, new CoveredBatch(first), emit));
}

class CoverageStage implements StageWorker<StampBatch> {
  private readonly shapes = new Shapes();
  private readonly method: SmoothCoverage;
  private readonly samplePositions: Float64Array;

  constructor(
    private readonly arch: Architecture,
    private readonly batch: CoveredBatch,
    private readonly emit: (batch: CoveredBatch) => void,
  ) {
    this.method = new SmoothCoverage(arch.coverage);
    this.samplePositions = samplePositions(batch.stamps.sized.primitives.surface.samples);
  }

  next(stamps: StampBatch): void {
    const { batch } = this;
    const { sized, first } = stamps;
    const { live, smooth } = batch.beats;
    batch.coverage.fill(1, 0, stamps.fragments.count);
    let shaped = -1;
    let shape!: Shape;
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      const primitive = stamps.primitive[stamp];
      const kind = sized.kind[primitive];
      const from = first[stamp];
      const to = first[stamp + 1];
      smooth[stamp] = isSmooth(kind) ? 1 : 0;
      if (isAliased(kind) || from === to) {
        live[stamp] = to - from;
        continue;
      }
      if (primitive !== shaped) shape = this.shapes.of(stamps, primitive, sized, sized.size[primitive]);
      shaped = primitive;
      live[stamp] = isSmooth(kind) ? this.coverAreas(shape, from, to) : this.coverSamples(shape, from, to);
    }
    priceCoverage(batch, this.arch);
    this.emit(batch);
  }

  /** Returns how many of the fragments have any coverage. */
  private coverAreas(shape: Shape, from: number, to: number): number {
    const { x, y } = this.batch.stamps.fragments;
    let live = 0;
    for (let i = from; i < to; i++) {
      const area = this.method.of(shape, x[i], y[i]);
      this.batch.coverage[i] = area;
      if (area > 0) live++;
    }
    return live;
  }

  private coverSamples(shape: Shape, from: number, to: number): number {
    const { x, y } = this.batch.stamps.fragments;
    const samples = this.samplePositions.length / 2;
    let live = 0;
    for (let i = from; i < to; i++) {
      const mask = sampleMask(shape, x[i], y[i], this.samplePositions);
      this.batch.sampleMask[i] = mask;
      this.batch.coverage[i] = countBits(mask) / samples;
      if (mask !== 0) live++;
    }
    return live;
  }
}
