/** A trace as the viewer holds it: the parts that cover the whole run, and one frame at a time. */
import type { Report } from '../../pipeline/report.js';
import { openTrace, type Timeline, type Trace, type TraceSource } from '../../traces/rtrace/index.js';
import { activityOf, type Activity } from './analysis/activity.js';
import { FrameIndex } from './analysis/frameIndex.js';
import { runningSums, type Span } from './analysis/search.js';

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

export class Run {
  readonly report: Report;
  /** Each frame's first cycle, and then the run's end. */
  readonly frameStarts: Float64Array;
  /** The whole run at a low resolution. */
  readonly outline: Activity;
  private fine: Timeline | undefined = undefined;
  private latest: { readonly index: number | undefined; readonly scene: Promise<Scene> } | undefined = undefined;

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
  scene(wanted: number | undefined): Promise<Scene> {
    const [slowest] = this.trace.detailedFrames.toSorted((a, b) => b.cycles - a.cycles);
    const index = this.isDetailed(wanted) ? wanted : slowest?.index;
    if (this.latest === undefined || this.latest.index !== index) {
      const scene = this.load(index);
      this.latest = { index, scene };
      scene.catch(() => (this.latest = undefined));
    }
    return this.latest.scene;
  }

  /** The picture at the end of a frame: a packed colour for each pixel, top row first. */
  async picture(frame: number): Promise<Int32Array | undefined> {
    const image = await this.trace.picture(frame);
    return image && new Int32Array(image.data.buffer, image.data.byteOffset, image.width * image.height);
  }

  private async load(index: number | undefined): Promise<Scene> {
    const { report, trace } = this;
    const [detail, start, end] =
      index === undefined ? [] : await Promise.all([trace.frame(index), this.picture(index - 1), this.picture(index)]);
    // A frame that is the whole run leaves no cycles for the bins to show.
    const isAll = detail?.complete && detail.cycles === report.cycles;
    const timeline = isAll ? this.coarse : (this.fine ??= await trace.timeline());
    return {
      run: this,
      report,
      activity: activityOf(timeline, report.cycles, detail),
      frame: detail && new FrameIndex(detail, report),
      pictures: end && { start: start ?? new Int32Array(end.length), end },
    };
  }
}
