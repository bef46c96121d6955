import { clamp } from '../../model/clamp.js';
import { hull, type Pixel } from './analysis/frameIndex.js';
import type { Span } from './analysis/search.js';
import type { Scene } from './run.js';
import { NO_SELECTION } from './state.js';
import type { Store } from './store.js';
import type { Surface } from '../../model/surface.js';

/** The timeline zooms no further. */
export const MIN_VIEW_CYCLES = 12;
/** Room on each side of what the timeline is asked to show, as a share of its length. */
const MARGIN = 0.08;

/** The view state made valid for one scene, and the moves that the panels and the keyboard share. */
export class Navigator {
  constructor(
    readonly store: Store,
    readonly scene: Scene,
  ) {}

  get surface(): Surface {
    return this.scene.frame?.surface ?? this.scene.report.framebuffer;
  }

  get runSpan(): Span {
    return [0, Math.max(1, this.scene.report.cycles)];
  }

  get view(): Span {
    const { frame, run } = this.scene;
    const usual = frame?.detail.cycles ? run.frameSpan(frame.detail.index) : this.runSpan;
    return this.store.state.view ? this.fitted(this.store.state.view) : usual;
  }

  get cycle(): number | undefined {
    const { cycle } = this.store.state;
    return cycle === undefined || !this.scene.frame ? undefined : clamp(cycle, ...this.scene.frame.span);
  }

  get pixel(): Pixel | undefined {
    const { pixel } = this.store.state;
    const { width, height } = this.surface;
    return pixel && pixel.x < width && pixel.y < height ? pixel : undefined;
  }

  /** The selected primitive's row. */
  get primitive(): number | undefined {
    return this.scene.frame?.primitiveWithId(this.store.state.primitive, this.pixel);
  }

  /** The stamp of the selected primitive's fragment on the selected pixel. */
  get stamp(): number | undefined {
    const { primitive, pixel, scene } = this;
    const fragment = primitive === undefined || !pixel ? undefined : scene.frame?.fragmentOf(primitive, pixel);
    return fragment === undefined ? undefined : scene.frame?.detail.fragments.stamp[fragment];
  }

  show(view: Span): void {
    this.store.set({ view: this.fitted(view) });
  }

  /** About the playhead or the selected fragment, if one is in view. */
  zoom(factor: number): void {
    const [from, to] = this.view;
    const { cycle, stamp, scene } = this;
    const marks = [cycle, stamp === undefined ? undefined : scene.frame!.stampDone[stamp]];
    const pivot = marks.find((mark) => mark !== undefined && mark >= from && mark <= to) ?? (from + to) / 2;
    this.show([pivot - (pivot - from) / factor, pivot + (to - pivot) / factor]);
  }

  pan(share: number): void {
    const [from, to] = this.view;
    this.show([from + share * (to - from), to + share * (to - from)]);
  }

  /** Selects a pixel and its latest fragment. */
  selectPixel(pixel: Pixel): void {
    const { frame } = this.scene;
    const { width, height } = this.surface;
    if (!frame || pixel.x < 0 || pixel.y < 0 || pixel.x >= width || pixel.y >= height) return;
    const [latest] = frame.fragmentsAt(pixel, this.cycle);
    this.store.set({
      pixel,
      primitive: latest === undefined ? undefined : frame.detail.primitives.id[frame.primitiveOf(latest)],
    });
  }

  /** Selects a primitive and a pixel of it: one in `stamp` if that is given, else one near its middle. */
  selectPrimitive(primitive: number, stamp = -1): void {
    const { frame } = this.scene;
    if (!frame || primitive < 0 || primitive >= frame.detail.primitives.count) return;
    const [first, end] = (stamp < 0 ? frame.stampsOf(primitive) : [stamp, stamp + 1]).map(
      (s) => frame.firstFragment[s],
    );
    const pixel = first < end ? frame.pixelOf((first + end) >> 1) : undefined;
    const { camera } = this.store.state;
    const target = pixel && frame.targetOfStamp[frame.detail.fragments.stamp[first]];
    this.store.set({
      ...(target !== undefined && target !== frame.target && { target }),
      primitive: frame.detail.primitives.id[primitive],
      pixel,
      camera: camera && pixel ? { ...camera, x: pixel.x + 0.5, y: pixel.y + 0.5 } : camera,
    });
  }

  /** Zooms the timeline to the selected fragment's beats, or else to the selected primitive's. */
  revealSelection(): void {
    const { primitive, stamp, scene } = this;
    const span = primitive === undefined ? undefined : hull(scene.frame!.visits(primitive, stamp).map((v) => v.span));
    if (span) this.show(padded(span));
  }

  /** Moves the playhead, and the timeline with it when it would leave the view. */
  seek(cycle: number): void {
    if (!this.scene.frame) return;
    const at = clamp(Math.round(cycle), ...this.scene.frame.span);
    const [from, to] = this.view;
    const lead = MARGIN * (to - from);
    this.store.set({ cycle: at });
    if (at < from || at > to) this.show([at - lead, at - lead + (to - from)]);
  }

  openFrame(frame: number): void {
    this.store.set({ ...NO_SELECTION, frame });
  }

  private fitted([from, to]: Span): Span {
    const [, end] = this.runSpan;
    const length = Math.min(end, Math.max(MIN_VIEW_CYCLES, to - from));
    const start = clamp((from + to - length) / 2, 0, end - length);
    return [start, start + length];
  }
}

export function padded([from, to]: Span): Span {
  const margin = Math.ceil(MARGIN * (to - from)) + 1;
  return [from - margin, to + margin];
}
