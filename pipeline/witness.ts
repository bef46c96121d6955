import type { Replayed } from '../driver/replay.js';
import type { Survey } from '../driver/survey.js';
import type { Workload } from '../driver/workload.js';
import type { Architecture } from '../model/arch/architecture.js';
import { Framebuffer, type Image } from '../model/fragment/framebuffer.js';
import { Dropped, type ResolvedBatch } from './batches.js';
import type { SimulateOptions } from './options.js';
import type { Findings } from './report.js';
import { CoverageErrorMeter } from './stats/coverageError.js';
import { Work, WORK_KINDS } from '../model/commands.js';
import { InputError } from '../model/errors.js';
import { plainTarget } from '../model/target.js';
import { ImageStore } from '../model/texture/pixels.js';

/** Each holds its pixels in memory, so only the latest are kept. */
const KEPT_TARGETS = 32;

/** Watches what leaves the five stages, for all that a run finds out apart from its timing. */
export class Witness {
  private readonly meter: CoverageErrorMeter | undefined;
  private last: ResolvedBatch | undefined = undefined;
  /** The latest memory of each target, by name. */
  private readonly targets = new Map<string, Framebuffer>();

  constructor(
    arch: Architecture,
    private readonly survey: Survey,
    private readonly options: SimulateOptions,
  ) {
    this.meter = options.coverageError ? new CoverageErrorMeter(arch) : undefined;
  }

  see(batch: ResolvedBatch): void {
    this.last = batch;
    this.meter?.add(batch.covered);
    const { targets } = this;
    const { name } = batch.framebuffer.target;
    if (targets.get(name) !== batch.framebuffer) {
      targets.delete(name);
      targets.set(name, batch.framebuffer);
      if (targets.size > KEPT_TARGETS) targets.delete(targets.keys().next().value!);
    }
    if (batch.stamps.closing?.kind !== 'frameEnd') return;
    const index = batch.primitives.frame;
    this.options.onFrame?.({
      index,
      expected: Math.max(this.survey.frames, index + 1),
      image: (target) => this.image(target),
    });
  }

  image(wanted?: string): Image {
    const { last, targets } = this;
    if (wanted === undefined)
      return (last?.framebuffer ?? new Framebuffer(plainTarget(this.survey.surface), new ImageStore())).image();
    const plain = (name: string): string => name.toLowerCase().replace(/[\s:_-]/g, '');
    const [name, buffer] = wanted.split('/');
    const found = [...targets].find(([known]) =>
      [plain(name), `framebuffer${plain(name)}`].includes(plain(known)),
    )?.[1];
    if (!found)
      throw new InputError(
        `--target: nothing has been drawn to ${name} by then. There ${targets.size === 1 ? 'is' : 'are'} ${[...targets.keys()].join(', ') || 'none'}.`,
      );
    if (buffer === undefined) return found.image();
    const { target } = found;
    const attachment = buffer === 'depth' ? target.depth : target.colors[Number(buffer)];
    if (!attachment)
      throw new InputError(
        `--target: ${target.name} has no buffer ${buffer}. Give depth, or the number of a draw buffer.`,
      );
    return new Framebuffer(
      { ...target, colors: buffer === 'depth' ? [] : [attachment] },
      last!.primitives.images,
    ).image();
  }

  findings({ name }: Workload, { log, warnings }: Replayed): Findings {
    const { surface, cropped, warnings: assumed, assumptions, run } = this.survey;
    return {
      workload: name,
      surface: this.last?.primitives.surface ?? surface,
      cropped,
      assumptions: [...assumptions, ...log.assumptions],
      only: run.timed === Work.All ? undefined : WORK_KINDS.filter((_, bit) => run.timed & (1 << bit)),
      log,
      dropped: this.last?.primitives.dropped ?? new Dropped(),
      warnings: [...assumed, ...warnings],
      coverageError: this.meter?.result(),
    };
  }
}
