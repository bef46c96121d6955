/** Framebuffer objects and renderbuffers (GL 3.3, section 4.4). */
import { GL } from '../../model/enums/gl.js';
import type { Attachment, Target } from '../../model/target.js';
import { hasDepth, hasStencil, isColor } from '../../model/texture/formats.js';
import type { ImageSpec } from '../../model/texture/pixels.js';
import type { Images } from './images.js';

export class Renderbuffer {
  image: ImageSpec | undefined = undefined;
}

/** What is attached at one point. Its image is looked up afresh, because the object may have been given another. */
export interface Attached {
  readonly object: object;
  readonly isLayered: boolean;
  find(): Attachment | undefined;
}

/** A program that goes back and forth between attachments gets the same few targets again. */
const REMEMBERED_TARGETS = 8;

export class FramebufferObject {
  /** By attachment point. */
  readonly attached = new Map<number, Attached>();
  drawBuffers: readonly number[] = [GL.COLOR_ATTACHMENT0];
  readBuffer: number = GL.COLOR_ATTACHMENT0;
  isLayered = false;
  private latest: { revision: number; target: Target | undefined } | undefined = undefined;
  private readonly targets = new Map<string, Target>();

  constructor(
    readonly name: number,
    private readonly images: Images,
  ) {}

  at(point: number): Attachment | undefined {
    return this.attached.get(point)?.find();
  }

  detach(object: object): void {
    for (const [point, attached] of this.attached) if (attached.object === object) this.attached.delete(point);
    this.images.revision++;
  }

  get status(): GL {
    const found = [...this.attached.keys()].map((point) => [point, this.at(point)?.image] as const);
    if (found.length === 0) return GL.FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
    const suits = (point: number): typeof isColor =>
      ({ [GL.DEPTH_ATTACHMENT]: hasDepth, [GL.STENCIL_ATTACHMENT]: hasStencil })[point] ?? isColor;
    if (!found.every(([point, image]) => image && suits(point)(image.format)))
      return GL.FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
    return new Set(found.map(([, image]) => image!.samples)).size > 1
      ? GL.FRAMEBUFFER_INCOMPLETE_MULTISAMPLE
      : GL.FRAMEBUFFER_COMPLETE;
  }

  /** Nothing while it is incomplete. */
  get target(): Target | undefined {
    const { revision } = this.images;
    if (this.latest?.revision !== revision)
      this.latest = { revision, target: this.status === GL.FRAMEBUFFER_COMPLETE ? this.build() : undefined };
    return this.latest.target;
  }

  private build(): Target {
    const { targets } = this;
    const colors = this.drawBuffers.map((point) => this.at(point));
    while (colors.length > 0 && !colors[colors.length - 1]) colors.pop();
    const [depth, stencil] = [this.at(GL.DEPTH_ATTACHMENT), this.at(GL.STENCIL_ATTACHMENT)];
    const all = [...this.attached.keys()].map((point) => this.at(point));
    this.isLayered = [...this.attached.values()].some(({ isLayered }) => isLayered);
    const key = [...colors, depth, stencil, ...all]
      .map((attachment) => attachment && `${attachment.image.id}:${attachment.layer}`)
      .join();
    const target = targets.get(key) ?? this.images.target(`framebuffer ${this.name}`, { colors, depth, stencil }, all);
    targets.delete(key);
    targets.set(key, target);
    if (targets.size > REMEMBERED_TARGETS) targets.delete(targets.keys().next().value!);
    return target;
  }
}
