/** A process's windows, and what each frame shows. */
import { GL } from '../../model/enums/gl.js';
import type { Output, Site } from '../draw/output.js';
import type { Images } from '../state/images.js';
import type { Handle, WindowPlan } from './plan.js';
import { Window } from './window.js';

export class Screen {
  private readonly windows = new Map<Handle | undefined, Window>();
  /** The window that was last drawn to or shown. A pbuffer is never one. */
  private latest: Window | undefined = undefined;

  constructor(
    private readonly plan: WindowPlan,
    private readonly images: Images,
    private readonly output: Output,
  ) {}

  windowOf(handle: Handle | undefined): Window {
    const key = this.plan.has(handle) ? handle : undefined;
    if (!this.windows.has(key)) this.windows.set(key, new Window(this.plan.get(key)!, this.images));
    return this.windows.get(key)!;
  }

  named(handle: Handle | undefined): Window | undefined {
    return handle !== undefined && this.plan.has(handle) ? this.windowOf(handle) : undefined;
  }

  noteDrawing(window: Window, buffer: number): void {
    window.noteDrawing(buffer);
    if (!window.facts.isPbuffer) this.latest = window;
  }

  swap(window: Window, site: Site): void {
    this.show(window, GL.BACK, site);
    const { back, front } = window.buffersAt(site.position);
    if (front === back || !window.facts.usesFront) return;
    this.output.upload(site, (store) => store.pixelsOf(front.image).packed.set(store.pixelsOf(back.image).packed));
  }

  /** In a single-buffered window, a flush after drawing ends a frame. */
  flush(window: Window, site: Site): void {
    if (!window.facts.isDouble && !window.facts.isPbuffer && window.drawnTo) this.show(window, GL.BACK, site);
  }

  /** Ends the frame that a workload began after its last swap. */
  finish(current: Window, site: Site): void {
    const window = this.latest ?? current;
    this.show(window, window.drawnTo === 'front' ? GL.FRONT : GL.BACK, site);
  }

  /** The latest target stands in for a drawable that is never used. */
  private show(window: Window, buffer: GL, site: Site): void {
    const { output } = this;
    window.drawnTo = undefined;
    if (!window.facts.isPbuffer) this.latest = window;
    output.endFrame((window.facts.isUnused && output.latestTarget) || window.target(buffer, site.position), site);
  }
}
