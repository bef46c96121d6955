import { pointer, select, zoom, zoomIdentity, type D3ZoomEvent } from 'd3';
import { clamp } from '../../../model/clamp.js';
import type { Surface } from '../../../model/surface.js';
import { h, onResize } from '../../shared/dom.js';
import type { Pixel } from '../analysis/frameIndex.js';
import { pixelsOf, prepare } from '../canvas.js';
import type { Camera } from '../state.js';
import type { Store } from '../store.js';

const MAX_SCALE = 160;
const OPAQUE = 255 << 24;
const EDGE = '#5c6574';

/** How window coordinates fall on the screen, and the pixels that can be seen: up to but not including `right`, `top`. */
export interface Projection {
  readonly scale: number;
  x(windowX: number): number;
  y(windowY: number): number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

type Box = readonly [left: number, top: number, width: number, height: number];

export type Overlay = (context: CanvasRenderingContext2D, projection: Projection) => void;

/** A picture that pans and zooms. Its camera is the store's, so several viewports move together. */
export class Viewport {
  readonly element: HTMLElement;
  private readonly canvas: HTMLCanvasElement;
  private readonly source: HTMLCanvasElement;
  private readonly doubled = h('canvas');
  private readonly image: ImageData;
  private readonly gestures = zoom<HTMLCanvasElement, unknown>().clickDistance(4);
  private width = 0;
  private height = 0;
  private following = false;

  constructor(
    private readonly store: Store,
    private readonly surface: Surface,
    name: string,
    private readonly overlay: Overlay,
  ) {
    this.canvas = h('canvas', { role: 'img', 'aria-label': name });
    this.element = h('div', { class: 'viewport' }, this.canvas);
    this.source = h('canvas', { width: surface.width, height: surface.height });
    this.image = new ImageData(surface.width, surface.height);
    this.gestures.on('zoom', ({ transform }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
      if (this.following) return;
      const [x, down] = transform.invert([this.width / 2, this.height / 2]);
      store.set({ camera: { x, y: surface.height - down, scale: transform.k } });
    });
    // Left to itself, d3 would measure the canvas, and so force a layout, on every draw.
    // prettier-ignore
    this.gestures.extent(() => [[0, 0], [this.width, this.height]]);
    select(this.canvas).call(this.gestures);
    onResize(this.element, (width, height) => {
      [this.width, this.height] = [width, height];
      this.draw();
    });
    store.watch(this.element, ['camera'], () => this.draw());
  }

  /** Has `paint` fill in the picture: a packed colour for each pixel, top row first. Alpha is not shown. */
  paint(paint: (pixels: Int32Array) => void): void {
    const pixels = pixelsOf(this.image);
    paint(pixels);
    for (let i = 0; i < pixels.length; i++) pixels[i] |= OPAQUE;
    this.source.getContext('2d')!.putImageData(this.image, 0, 0);
    this.draw();
  }

  colorAt({ x, y }: Pixel): number {
    return pixelsOf(this.image)[(this.surface.height - 1 - y) * this.surface.width + x];
  }

  get camera(): Camera {
    const { width, height } = this.surface;
    const { x, y, scale } = this.store.state.camera ?? { x: width / 2, y: height / 2, scale: this.fitScale };
    return { x: clamp(x, 0, width), y: clamp(y, 0, height), scale: clamp(scale, this.fitScale / 2, MAX_SCALE) };
  }

  zoomBy(factor: number, towards: Pixel | undefined): void {
    const { x, y, scale } = this.camera;
    const centre = towards ? { x: towards.x + 0.5, y: towards.y + 0.5 } : { x, y };
    this.store.set({ camera: { ...centre, scale: Math.min(MAX_SCALE, scale * factor) } });
  }

  pixelAt(event: MouseEvent): Pixel | undefined {
    const { width, height } = this.surface;
    const [across, down] = pointer(event, this.canvas);
    const projection = this.projection();
    const x = Math.floor((across - projection.x(0)) / projection.scale);
    const y = Math.floor((projection.y(0) - down) / projection.scale);
    return x >= 0 && y >= 0 && x < width && y < height ? { x, y } : undefined;
  }

  draw(): void {
    if (this.width === 0) return;
    const projection = this.projection();
    const { scale, left, bottom, right, top } = projection;
    const context = prepare(this.canvas, this.width, this.height);
    context.imageSmoothingEnabled = scale * devicePixelRatio < 3;
    const [across, down] = [right - left, top - bottom];
    const onScreen = [projection.x(left), projection.y(top), across * scale, down * scale] as const;
    const part = [left, this.surface.height - top, across, down] as const;
    if (scale * devicePixelRatio < 1) this.drawShrunk(context, part, onScreen);
    else context.drawImage(this.source, ...part, ...onScreen);
    this.drawEdge(context, projection);
    this.overlay(context, projection);

    this.following = true;
    const transform = zoomIdentity.translate(projection.x(0), projection.y(this.surface.height)).scale(scale);
    this.gestures.scaleExtent([this.fitScale / 2, MAX_SCALE]).transform(select(this.canvas), transform);
    this.following = false;
  }

  /** By way of twice the size, so that each screen pixel averages four samples. With one, thin lines turn into moiré. */
  private drawShrunk(context: CanvasRenderingContext2D, part: Box, onScreen: Box): void {
    const [left, top, across, down] = onScreen.map((length) => Math.round(length * devicePixelRatio));
    [this.doubled.width, this.doubled.height] = [2 * Math.max(1, across), 2 * Math.max(1, down)];
    const large = this.doubled.getContext('2d')!;
    large.imageSmoothingQuality = 'medium';
    large.drawImage(this.source, ...part, 0, 0, this.doubled.width, this.doubled.height);
    context.save();
    context.resetTransform();
    context.drawImage(this.doubled, left, top, across, down);
    context.restore();
  }

  /** Just outside the framebuffer, so that a dark picture stands apart from the panel. */
  private drawEdge(context: CanvasRenderingContext2D, view: Projection): void {
    const { width, height } = this.surface;
    const [left, top, right, bottom] = [view.x(0), view.y(height), view.x(width), view.y(0)].map(Math.round);
    context.strokeStyle = EDGE;
    context.strokeRect(left - 0.5, top - 0.5, right - left + 1, bottom - top + 1);
  }

  private get fitScale(): number {
    return Math.min(this.width / this.surface.width, this.height / this.surface.height, MAX_SCALE);
  }

  private projection(): Projection {
    const { x, y, scale } = this.camera;
    const [reachX, reachY] = [this.width / 2 / scale, this.height / 2 / scale];
    return {
      scale,
      x: (windowX) => this.width / 2 + (windowX - x) * scale,
      y: (windowY) => this.height / 2 - (windowY - y) * scale,
      left: Math.max(0, Math.floor(x - reachX)),
      bottom: Math.max(0, Math.floor(y - reachY)),
      right: Math.min(this.surface.width, Math.ceil(x + reachX)),
      top: Math.min(this.surface.height, Math.ceil(y + reachY)),
    };
  }
}
