import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { sampleMask, SmoothCoverage } from '../../model/raster/coverage.js';
import { isAliased, isSmooth, isTriangle, Kind } from '../../model/raster/kind.js';
import { countBits, samplePositions } from '../../model/raster/samples.js';
import { CoveredBatch, type StampBatch } from '../batches.js';
import { priceCoverage } from '../costs.js';
import { stageOperator, type StageWorker } from '../operator.js';
import { setTriangle, Shapes } from './shapes.js';
import { Square, TriangleSamples } from '../../model/raster/sampled.js';

/**
 * The fourth stage: finds the area, or the samples, that each fragment covers, and drops the stamps that are left
 * empty. One beat is a stamp, and each batch in gives one batch out.
 */
export function coverage(arch: Architecture): OperatorFunction<StampBatch, CoveredBatch> {
  return stageOperator((first, emit) => new CoverageStage(arch, new CoveredBatch(first), emit));
}

/** A bit for each kind whose fragments all cover their pixels. */
const WHOLE_KINDS = (1 << Kind.AliasedPoint) | (1 << Kind.AliasedLine) | (1 << Kind.Sprite);

function isAllWhole({ sized: { kind }, primitive, count }: StampBatch): boolean {
  let kinds = 0;
  for (let i = primitive[0], last = count > 0 ? primitive[count - 1] : -1; i <= last; i++) kinds |= 1 << kind[i];
  return (kinds & ~WHOLE_KINDS) === 0;
}

class CoverageStage implements StageWorker<StampBatch> {
  private readonly shapes = new Shapes();
  private readonly method: SmoothCoverage;
  private readonly square = new Square();
  private readonly triangle: TriangleSamples;

  constructor(
    private readonly arch: Architecture,
    private batch: CoveredBatch,
    private readonly emit: (batch: CoveredBatch) => void,
  ) {
    this.method = new SmoothCoverage(arch.coverage);
    this.triangle = new TriangleSamples(arch.subpixelBits);
  }

  readonly next = (stamps: StampBatch): void => {
    if (stamps !== this.batch.stamps) this.batch = new CoveredBatch(stamps);
    const { batch } = this;
    const { sized, first, count } = stamps;
    const { live, smooth } = batch.beats;
    batch.coverage.fill(1, 0, stamps.fragments.count);
    smooth.fill(0, 0, count);
    if (isAllWhole(stamps)) {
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
    const kind = sized.kind[primitive];
    if (isTriangle(kind)) return this.coverTriangle(primitive, from, to);
    if (kind === Kind.Sprite) return;
    const size = sized.size[primitive];
    const shape = kind === Kind.MultisampleSprite ? undefined : this.shapes.of(stamps, primitive, sized, size);
    if (shape && isSmooth(kind)) return this.method.cover(shape, fragments, from, to, coverage);
    const { samples } = sized.primitives.surface;
    const positions = samplePositions(samples);
    if (!shape) this.square.set(sized.x[2 * primitive], sized.y[2 * primitive], size);
    for (let i = from; i < to; i++) {
      masks[i] = shape
        ? sampleMask(shape, fragments.x[i], fragments.y[i], positions)
        : this.square.mask(fragments.x[i], fragments.y[i], positions);
      coverage[i] = countBits(masks[i]) / samples;
    }
  };

  private coverTriangle(primitive: number, from: number, to: number): void {
    const { stamps, coverage, sampleMask: masks, sized, primitives } = this.batch;
    const { x, y } = stamps.fragments;
    const { triangle } = this;
    if (sized.kind[primitive] === Kind.MultisamplePolygon) {
      setTriangle(triangle, sized, primitive);
      triangle.start(primitives.surface);
      for (let i = from; i < to; i++)
        coverage[i] = countBits((masks[i] = triangle.mask(x[i], y[i]))) / primitives.surface.samples;
    }
    const stipple = primitives.stateOf(primitive).polygonStipple;
    for (let i = from; stipple && i < to; i++) if (stipple[y[i] & 31] << (x[i] & 31) >= 0) coverage[i] = 0;
  }
}
