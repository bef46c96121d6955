import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { sampleMask, SmoothCoverage } from '../../model/raster/coverage.js';
import { isAliased, isSmooth } from '../../model/raster/kind.js';
import { countBits, samplePositions } from '../../model/raster/samples.js';
import { CoveredBatch, type SizedBatch, type StampBatch } from '../batches.js';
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

function isAllAliased({ kind, primitives }: SizedBatch): boolean {
  let kinds = 0;
  for (let i = 0; i < primitives.count; i++) kinds |= kind[i];
  return isAliased(kinds);
}

class CoverageStage implements StageWorker<StampBatch> {
  private readonly shapes = new Shapes();
  private readonly method: SmoothCoverage;
  private readonly samplePositions: Float64Array;

  constructor(
    private readonly arch: Architecture,
    private batch: CoveredBatch,
    private readonly emit: (batch: CoveredBatch) => void,
  ) {
    this.method = new SmoothCoverage(arch.coverage);
    this.samplePositions = samplePositions(batch.primitives.surface.samples);
  }

  readonly next = (stamps: StampBatch): void => {
    if (stamps !== this.batch.stamps) this.batch = new CoveredBatch(stamps);
    const { batch } = this;
    const { sized, first, count } = stamps;
    const { live, smooth } = batch.beats;
    batch.coverage.fill(1, 0, stamps.fragments.count);
    smooth.fill(0, 0, count);
    if (isAllAliased(sized)) {
      for (let stamp = 0; stamp < count; stamp++) live[stamp] = first[stamp + 1] - first[stamp];
    } else {
      for (let stamp = 0, end: number; stamp < count; stamp = end) {
        end = stamps.endOfPrimitive(stamp);
        const primitive = stamps.primitive[stamp];
        if (isSmooth(sized.kind[primitive])) for (let row = stamp; row < end; row++) smooth[row] = 1;
        if (!isAliased(sized.kind[primitive]) && first[stamp] < first[end])
          this.cover(primitive, first[stamp], first[end]);
      }
      batch.countLive();
    }
    priceCoverage(batch, this.arch);
    this.emit(batch);
  };

  private readonly cover = (primitive: number, from: number, to: number): void => {
    const { stamps, coverage, sampleMask: masks } = this.batch;
    const { sized, fragments } = stamps;
    const shape = this.shapes.of(stamps, primitive, sized, sized.size[primitive]);
    if (isSmooth(sized.kind[primitive])) return this.method.cover(shape, fragments, from, to, coverage);
    const samples = this.samplePositions.length / 2;
    for (let i = from; i < to; i++) {
      masks[i] = sampleMask(shape, fragments.x[i], fragments.y[i], this.samplePositions);
      coverage[i] = countBits(masks[i]) / samples;
    }
  };
}
