import { pipe, tap } from 'rxjs';
import { counted, grouped } from '../../model/format.js';
import type { Framebuffer, Image } from '../../model/fragment/framebuffer.js';
import type { Surface } from '../../model/surface.js';
import { VERSION } from '../../model/version.js';
import { clock, type TimedBatch } from '../../pipeline/clock.js';
import type { Report } from '../../pipeline/report.js';
import { resolve } from '../../pipeline/stages/resolve.js';
import type { ClockListener } from '../../pipeline/timing/beatLog.js';
import { floorplan, type Floorplan } from '../../pipeline/floorplan.js';
import { hardware } from '../../pipeline/hardware.js';
import { architecture } from '../../model/arch/build.js';
import { InputError } from '../../model/errors.js';
import { simulate } from '../../pipeline/simulate.js';
import { checkOptions, type FinishedFrame, type SimulateOptions, type Simulation } from '../../pipeline/options.js';
import type { Workload } from '../../driver/workload.js';
import { ChunkWriter, type ChunkRef } from './container.js';
import type { Selection, TraceIndex } from './contents.js';
import { FrameRecorder } from './frameRecorder.js';
import { describeFrames, mebibytes } from './omissions.js';
import { TimelineRecorder } from './timelineRecorder.js';
import { survey } from '../../driver/survey.js';
import { TargetRecorder } from './targetRecorder.js';
import { HeatRecorder } from './heatRecorder.js';
import type { ResolvedBatch } from '../../pipeline/batches.js';
import { fragmentGen } from '../../pipeline/stages/fragmentGen.js';

/** Both ends are included. */
export interface FrameRange {
  readonly first: number;
  readonly last: number;
}

/** Each limit is checked between batches, so a trace may pass it by a little. */
export interface TraceBudget {
  /** No more detail is written once the file is this large. */
  readonly sizeBytes: number;
  /** The beats and fragments of one frame. This is what bounds a reader's memory. */
  readonly frameRows: number;
  /** A larger framebuffer's pictures are left out. */
  readonly picturePixels: number;
}

const DEFAULT_BUDGET: TraceBudget = { sizeBytes: 2 ** 28, frameRows: 5_000_000, picturePixels: 4096 * 4096 };

export interface RecordOptions extends SimulateOptions {
  /** The frames to keep in detail. Without it that is the slowest, which takes a second pass as far as that frame. */
  readonly frames?: FrameRange;
  /** The part of those frames to keep in detail. With `cycles` and no `frames`, they are the frames of those cycles. */
  readonly detail?: Selection;
  /** The command that repeats the run, for the viewer to offer. */
  readonly command?: string;
  readonly budget?: Partial<TraceBudget>;
  /** Hears of each frame of the second pass. */
  readonly onSecondPass?: (done: number, total: number) => void;
}

export interface Recording extends Simulation {
  /** What was asked for and did not fit in the budget, as sentences. */
  readonly omissions: readonly string[];
}

/** Simulates a workload and streams its trace to `sink`. The same input gives the same bytes. */
export async function recordTrace(
  workload: Workload,
  sink: (bytes: Uint8Array) => void,
  options: RecordOptions = {},
): Promise<Recording> {
  const { frames, stages, units } = options;
  if (stages?.resolve ?? stages?.clock) throw new InputError('a trace needs our own resolve stage and clock.');
  const chunks = new ChunkWriter(sink);
  checkOptions(workload, options);
  const { hasShaders } = (await survey(workload, options.framebuffer)).run;
  const plan = floorplan(hardware(architecture(options.arch), units, hasShaders));
  const timeline = new TimelineRecorder(plan.units.length, plan.links.length);
  const detail = new DetailRecorder(chunks, plan, { ...DEFAULT_BUDGET, ...options.budget }, options);

  const simulation = await simulate(workload, detail.watching(options, frames, timeline));
  const { report } = simulation;
  if (report.frames.length > 0) {
    checkDetail(report, options);
    if (frames === undefined) await recordAgain(workload, report, detail, options);
    // Two runs may differ in their slowest frame, but can always be compared on their last.
    detail.addPicture(report.frames.length - 1, report.framebuffer, () => simulation.image());
  }

  const omissions = detail.omissions();
  const index: TraceIndex = {
    writer: `rastersim ${VERSION}`,
    report,
    fifoEnds: plan.links.map(({ producer, consumer }) => ({ producer, consumer })),
    timelines: timeline.write(chunks, report.cycles),
    frames: detail.frames,
    pictures: [...detail.pictures]
      .map(([frame, { chunk, surface }]) => ({
        frame,
        chunk,
        ...(JSON.stringify(surface) !== JSON.stringify(report.framebuffer) && { surface }),
      }))
      .sort((a, b) => a.frame - b.frame),
    omissions,
    ...(detail.frames.some(({ complete }) => !complete) && { command: options.command }),
  };
  chunks.finish(index);
  return { ...simulation, omissions };
}

/** The frames that have the first and the last of some cycles. */
function framesOf({ frames, cycles }: Report, [from, to]: readonly [number, number]): FrameRange {
  const frameAt = (cycle: number): number => {
    let end = 0;
    return frames.findIndex((frame) => (end += frame.cycles) > Math.min(cycle, cycles - 1));
  };
  return { first: frameAt(from), last: frameAt(to) };
}

/** Only once a run is over is it known whether the chosen part is in it. */
function checkDetail(report: Report, { frames, detail: { cycles, region } = {} }: RecordOptions): void {
  if (region && !report.targets.some(({ width, height }) => region[0] < width && region[1] < height)) {
    const { width, height } = report.framebuffer;
    throw new InputError(`--detail-region: that is outside the framebuffer, which is ${width}×${height}.`);
  }
  if (!cycles) return;
  if (cycles[0] >= report.cycles)
    throw new InputError(`--detail-cycles: the run ends at cycle ${grouped(report.cycles)}.`);
  const { first, last } = framesOf(report, cycles);
  if (frames && (last < frames.first || first > frames.last))
    throw new InputError(
      `--detail-cycles: those start in frame ${first}, which --frames leaves out. Give one of the two.`,
    );
}

/** A second pass, for the slowest frame or those of the chosen cycles. */
async function recordAgain(
  workload: Workload,
  report: Report,
  detail: DetailRecorder,
  options: RecordOptions,
): Promise<void> {
  const { signal, onSecondPass } = options;
  const { frames } = report;
  const slowest = frames.reduce((best, { cycles }, index) => (cycles > frames[best].cycles ? index : best), 0);
  const range = options.detail?.cycles ? framesOf(report, options.detail.cycles) : { first: slowest, last: slowest };
  const done = new AbortController();
  const onFrame = ({ index }: FinishedFrame): void => {
    onSecondPass?.(index + 1, range.last + 1);
    if (index === range.last || signal?.aborted) done.abort();
  };
  const again = { ...options, coverageError: false, onFrame, signal: done.signal };
  try {
    await simulate(workload, detail.watching(again, range));
  } catch (error) {
    if (error !== done.signal.reason) throw error;
  }
  signal?.throwIfAborted();
}

/** Decides which frames are recorded and how far, and keeps their pictures. */
class DetailRecorder {
  readonly frames: TraceIndex['frames'][number][] = [];
  readonly pictures = new Map<number, { chunk: ChunkRef; surface: Surface }>();
  private readonly skipped: number[] = [];
  private readonly cutByRows: number[] = [];
  private readonly cutBySize: number[] = [];
  private picturesTooLarge = false;

  private start = 0;
  /** Set from the start to the end of a frame that is recorded. */
  private targets: TargetRecorder | undefined = undefined;
  private heat: HeatRecorder | undefined = undefined;
  /** Set while the current frame is being recorded. */
  private recorder: FrameRecorder | undefined = undefined;
  /** Set once the current frame's recording has ended. */
  private recorded: { parts: readonly ChunkRef[]; complete: boolean } | undefined = undefined;

  constructor(
    private readonly chunks: ChunkWriter,
    private readonly plan: Floorplan,
    private readonly budget: TraceBudget,
    private readonly options: Pick<RecordOptions, 'arch' | 'detail'>,
  ) {}

  /** The options for one pass over the workload, with the two stages that record it. */
  watching({ units, ...options }: SimulateOptions, range?: FrameRange, timeline?: TimelineRecorder): SimulateOptions {
    const arch = architecture(options.arch);
    const wanted = (frame: number): boolean => range !== undefined && frame >= range.first && frame <= range.last;
    this.begin(0, wanted(0));
    const listener: ClockListener = {
      beat: (beat) => {
        timeline?.beat(beat);
        this.recorder?.beat(beat);
        this.heat?.beat(beat);
      },
      fifo: (fifo, cycle, tokens) => {
        timeline?.fifo(fifo, cycle, tokens);
        this.recorder?.fifo(fifo, cycle, tokens);
      },
    };
    const onBatch = (batch: TimedBatch): void => {
      const { closing } = batch.resolved.stamps;
      const { frame } = batch.resolved.primitives;
      this.add(batch, frame, closing?.kind === 'frameEnd');
      if (closing?.kind !== 'frameEnd') return;
      if (wanted(frame)) this.end(frame, batch.cycles, batch.resolved.framebuffer);
      if (timeline) timeline.frameStart = batch.cycles;
      this.begin(batch.cycles, wanted(frame + 1));
      if (this.recorder) this.keepPicture(frame, batch.resolved.framebuffer);
    };
    const stages = {
      ...(options.stages ?? { fragmentGen: fragmentGen(arch, { defers: true }) }),
      resolve: resolve(arch, {
        history: () => this.recorder !== undefined,
        beforeWriting: (framebuffer) => this.targets?.indexOf(framebuffer),
      }),
      clock: pipe(
        tap((batch: ResolvedBatch) => [this.recorder, this.heat].forEach((recorder) => recorder?.expect(batch))),
        clock(arch, { listener, units }),
        tap(onBatch),
      ),
    };
    return { ...options, stages };
  }

  addPicture(frame: number, surface: Surface, image: () => Image): void {
    if (surface.width * surface.height > this.budget.picturePixels) this.picturesTooLarge = true;
    else if (!this.pictures.has(frame))
      this.pictures.set(frame, { chunk: this.chunks.add('PICT', image().data), surface });
  }

  omissions(): string[] {
    const { sizeBytes, frameRows, picturePixels } = this.budget;
    const size = `the trace reached its budget of ${mebibytes(sizeBytes)}`;
    const notes = [
      this.cutByRows.length > 0 &&
        `Only the first ${grouped(frameRows)} or so beats and fragments of ${describeFrames(this.cutByRows)} are in ` +
          'detail: that is the budget for one frame. Choose another part with --detail-cycles or --detail-region.',
      this.cutBySize.length > 0 && `Only the start of ${describeFrames(this.cutBySize)} is in detail: ${size}.`,
      this.skipped.length > 0 &&
        `There is no detail for ${describeFrames(this.skipped)}: ${size}. Pick fewer frames with --frames.`,
      this.picturesTooLarge && `There are no pictures: the framebuffer has over ${counted(picturePixels, 'pixel')}.`,
    ];
    return notes.filter((note) => note !== false);
  }

  private get isFull(): boolean {
    return this.chunks.sizeBytes >= this.budget.sizeBytes;
  }

  private begin(start: number, wanted: boolean): void {
    this.start = start;
    this.recorded = undefined;
    this.recorder =
      wanted && !this.isFull
        ? new FrameRecorder(this.chunks, this.plan, start, this.options.detail?.region)
        : undefined;
    this.targets = this.recorder && new TargetRecorder(this.chunks, this.budget.picturePixels);
    this.heat = this.recorder && new HeatRecorder(this.plan, architecture(this.options.arch).fragmentGen);
  }

  private add(batch: TimedBatch, frame: number, endsFrame: boolean): void {
    const { recorder } = this;
    const { region, cycles: [from, to] = [0, Infinity] } = this.options.detail ?? {};
    const { framebuffer, stamps } = batch.resolved;
    this.heat?.add(batch.resolved, this.targets!.indexOf(framebuffer));
    if (recorder === undefined) return;
    recorder.add(batch, this.targets!.indexOf(framebuffer));
    // Only once a batch is timed is it known to be over before the chosen cycles.
    if (from > this.start && stamps.isLast && batch.cycles <= from && !endsFrame) {
      this.recorder = new FrameRecorder(this.chunks, this.plan, this.start, region, recorder);
      return;
    }
    if (!endsFrame && !(stamps.isLast && recorder.reached > to)) {
      if (recorder.rowCount >= this.budget.frameRows) this.cutByRows.push(frame);
      else if (this.isFull) this.cutBySize.push(frame);
      else return;
    }
    this.recorded = { parts: recorder.finish(endsFrame), complete: endsFrame && !region && from <= this.start };
    this.recorder = undefined;
  }

  private end(index: number, end: number, framebuffer: Framebuffer): void {
    if (this.recorded === undefined) {
      this.skipped.push(index);
      return;
    }
    const targets = this.targets!.finish(framebuffer);
    this.frames.push({
      index,
      start: this.start,
      cycles: end - this.start,
      ...this.recorded,
      ...(!this.recorded.complete && { selection: this.options.detail, heat: this.heat!.write(this.chunks) }),
      ...(targets && { targets }),
    });
    this.keepPicture(index, framebuffer);
  }

  private keepPicture(frame: number, framebuffer: Framebuffer): void {
    this.addPicture(frame, framebuffer.surface, () => framebuffer.image());
  }
}
