import type { Replayed } from '../driver/replay.js';
import type { Survey } from '../driver/survey.js';
import type { Workload } from '../driver/workload.js';
import type { Architecture } from '../model/arch/architecture.js';
import { Framebuffer, type Image } from '../model/fragment/framebuffer.js';
import { Dropped, type ResolvedBatch } from './batches.js';
import type { SimulateOptions } from './options.js';
import type { Findings } from './report.js';
import { CoverageErrorMeter } from './stats/coverageError.js';

/** Watches what leaves the five stages, for all that a run finds out apart from its timing. */
export class Witness {
  private readonly meter: CoverageErrorMeter | undefined;
  private last: ResolvedBatch | undefined = undefined;

  constructor(
    arch: Architecture,
    private readonly survey: Survey,
    private readonly options: SimulateOptions,
  ) {
    this.meter = options.coverageError ? new CoverageErrorMeter(arch, survey.surface) : undefined;
  }

  see(batch: ResolvedBatch): void {
    this.last = batch;
    this.meter?.add(batch.covered);
    if (batch.stamps.closing?.kind !== 'frameEnd') return;
    const index = batch.primitives.frame;
    this.options.onFrame?.({ index, expected: Math.max(this.survey.frames, index + 1), image: () => this.image() });
  }

  image(): Image {
    return (this.last?.framebuffer ?? new Framebuffer(this.survey.surface)).image();
  }

  findings({ name }: Workload, { log, warnings }: Replayed): Findings {
    const { surface, cropped, warnings: assumed } = this.survey;
    return {
      workload: name,
      surface,
      cropped,
      log,
      dropped: this.last?.primitives.dropped ?? new Dropped(),
      warnings: [...assumed, ...warnings],
      coverageError: this.meter?.result(),
    };
  }
}
