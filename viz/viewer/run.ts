/** A trace as the viewer holds it: the parts that cover the whole run, and one frame at a time. */
import type { Report } from '../../pipeline/report.js';
import { openTrace, type Timeline, type Trace, type TraceSource } from '../../traces/rtrace/index.js';
import { activityOf, type Activity } from './analysis/activity.js';
import { FrameIndex } from './analysis/frameIndex.js';
import { runningSums, type Span } from './analysis/search.js';
import type { Image } from '../../model/fragment/framebuffer.js';

/** Enough for a strip as wide as the screen. */
const OUTLINE_BINS = 4096;

/** What the frame view shows. A run with no detailed frame still has its timeline. */
export interface Scene {
  readonly run: Run;
  readonly report: Report;
  readonly activity: Activity;
  readonly frame: FrameIndex | undefined;
  /** The frame's picture as it starts and as it ends, unless the framebuffer was too large to keep. */
  readonly pictures: { readonly start: Int32Array; readonly end: Int32Array } | undefined;
}

/** A packed colour for each pixel, top row first. */
export const packedOf = ({ data, width, height }: Image): Int32Array =>
  new Int32Array(data.buffer, data.byteOffset, width * height);

export class Run {
  readonly report: Report;
  /** Each frame's first cycle, and then the run's end. */
  readonly frameStarts: Float64Array;
  /** The whole run at a low resolution. */
  readonly outline: Activity;
  private fine: Timeline | undefined = undefined;
  private latest:
    | { readonly index: number | undefined; readonly target: number | undefined; readonly scene: Promise<Scene> }
    | undefined = undefined;

  private constructor(
    readonly trace: Trace,
    private readonly coarse: Timeline,
  ) {
    this.report = trace.report;
    this.frameStarts = runningSums(trace.report.frames.map(({ cycles }) => cycles));
    this.outline = activityOf(coarse, trace.report.cycles);
  }

  static async open(source: TraceSource): Promise<Run> {
    const trace = await openTrace(source);
    return new Run(trace, await trace.timeline(OUTLINE_BINS));
  }

  isDetailed(frame: number | undefined): boolean {
    return this.trace.detailedFrames.some(({ index }) => index === frame);
  }

  frameSpan(frame: number): Span {
    return [this.frameStarts[frame], this.frameStarts[frame + 1]];
  }

  /** The scene of a detailed frame; for any other, of the slowest that is detailed. Only the latest is kept. */
  scene(wanted: number | undefined, target?: number): Promise<Scene> {
    const [slowest] = this.trace.detailedFrames.toSorted((a, b) => b.cycles - a.cycles);
    const index = this.isDetailed(wanted) ? wanted : slowest?.index;
    if (this.latest === undefined || this.latest.index !== index || this.latest.target !== target) {
      const scene = this.load(index, target);
      this.latest = { index, target, scene };
      scene.catch(() => (this.latest = undefined));
    }
    return this.latest.scene;
  }

  private async load(index: number | undefined, target: number | undefined): Promise<Scene> {
    const { report, trace } = this;
    const detail = index === undefined ? undefined : await trace.frame(index);
    const frame = detail && new FrameIndex(detail, report, detail.targets[target ?? -1] && target);
    const [start, end] = frame
      ? (await trace.targetPictures(frame.detail.index, frame.target)).map((image) => image && packedOf(image))
      : [];
    // A frame that is the whole run leaves no cycles for the bins to show.
    const isAll = detail?.complete && detail.cycles === report.cycles;
    const timeline = isAll ? this.coarse : (this.fine ??= await trace.timeline());
    return {
      run: this,
      report,
      activity: activityOf(timeline, report.cycles, detail),
      frame,
      pictures: end && { start: start ?? new Int32Array(end.length), end },
    };
  }
}
