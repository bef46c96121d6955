/**
 * The size of one drawable, frame by frame. A capture states it when a context is first made current, and when the
 * program asks. No call marks a resize, so that is told from the viewports and blits that reach the drawable.
 */
import type { Call } from '../call.js';

/** A viewport or the destination of a blit, and the call that gave it. */
export interface Region {
  readonly x: number;
  readonly y: number;
  readonly right: number;
  readonly top: number;
  readonly call: Call;
}

export interface Size {
  readonly width: number;
  readonly height: number;
  /** The call that its longer side follows from. */
  readonly call: Call;
}

/** The least size that holds some regions. */
export function reachOf(regions: readonly Region[]): Size {
  const [widest, tallest] = (['right', 'top'] as const).map((edge) =>
    regions.reduce((a, b) => (b[edge] > a[edge] ? b : a)),
  );
  return { width: widest.right, height: tallest.top, call: (widest.right >= tallest.top ? widest : tallest).call };
}

const isSame = (a: Size, b: Size): boolean => a.width === b.width && a.height === b.height;

export class SizeTracker {
  /** Each size, up to and including the call at `until`. */
  readonly periods: { until: number; size: Size }[] = [];
  /** The first call that was taken for a resize, and the first frame whose viewports left part of the drawable out. */
  firstResize: Size | undefined = undefined;
  firstShortfall: Size | undefined = undefined;
  /** Whether its size cannot change, as a pbuffer's cannot. */
  isFixed = false;
  private size: Size | undefined = undefined;
  private isStated = false;
  private isStatedInFrame = false;
  /** Whether the program has been setting its viewport to the whole drawable. */
  private follows = false;
  /** The frame's regions that reach furthest, among those that start at the origin, those within the first quadrant, and all. */
  private used: Record<'anchored' | 'inside' | 'all', Region[]> = { anchored: [], inside: [], all: [] };
  private latest: Region | undefined = undefined;

  /** `isAnswer` is true of the answer to a query, which settles the frame that it is in. */
  state(size: Size, isAnswer: boolean): void {
    if (this.isFixed || !(size.width > 0 && size.height > 0)) return;
    this.size = size;
    this.isStated = true;
    this.isStatedInFrame = isAnswer;
  }

  /** Call when the program sets a viewport itself, used or not. */
  notice({ x, y, right, top }: Region): void {
    this.follows ||= x === 0 && y === 0 && right === this.size?.width && top === this.size.height;
  }

  use(region: Region): void {
    if (region === this.latest || !(region.right > Math.max(0, region.x) && region.top > Math.max(0, region.y))) return;
    this.latest = region;
    const add = (regions: Region[]): unknown =>
      regions.every(({ right, top }) => region.right > right || region.top > top) && regions.push(region);
    add(this.used.all);
    if (region.x >= 0 && region.y >= 0) add(this.used.inside);
    if (region.x === 0 && region.y === 0) add(this.used.anchored);
  }

  endFrame(position: number): void {
    const size = (this.size = this.sizeOfFrame());
    const last = this.periods.at(-1);
    if (last && size && isSame(last.size, size)) last.until = position;
    else if (size) this.periods.push({ until: position, size });
    this.used = { anchored: [], inside: [], all: [] };
    this.latest = undefined;
    this.isStatedInFrame = false;
  }

  private sizeOfFrame(): Size | undefined {
    const { size, used } = this;
    if (!this.isStated) {
      // With nothing stated, all that is known is how far the viewports reach. One from the origin is taken to fill it.
      this.isStated = this.follows = used.anchored.length > 0;
      const earlier = size ? [{ x: 0, y: 0, right: size.width, top: size.height, call: size.call }] : [];
      this.periods.length = 0;
      return used.all.length > 0 ? reachOf([...earlier, ...used.all]) : size;
    }
    if (
      !size ||
      this.isFixed ||
      this.isStatedInFrame ||
      used.anchored.length === 0 ||
      isSame(reachOf(used.anchored), size)
    )
      return size;
    const reach = reachOf(used.inside);
    const anchored = reachOf(used.anchored);
    if (isSame(reach, size)) return size;
    const grows =
      anchored.width > size.width ||
      anchored.height > size.height ||
      (used.inside.length > 1 && (reach.width > size.width || reach.height > size.height));
    if (!grows && !this.follows) {
      this.firstShortfall ??= reach;
      return size;
    }
    this.firstResize ??= reach;
    this.follows = true;
    return reach;
  }
}
