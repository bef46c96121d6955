import type { Framebuffer } from '../../model/fragment/framebuffer.js';
import type { ChunkRef, ChunkWriter } from './container.js';
import type { StoredTarget } from './contents.js';

/** The targets of one frame that get pictures. */
const MAX_PICTURED = 32;

/** Tells a frame's targets apart by the memory that they show, and keeps a picture of each as the frame starts and ends. */
export class TargetRecorder {
  private readonly seen = new Map<string, { index: number; framebuffer: Framebuffer; start: Uint8Array | undefined }>();

  constructor(
    private readonly chunks: ChunkWriter,
    private readonly picturePixels: number,
  ) {}

  /** A target's index. Call it first before anything of the frame is written there. */
  indexOf(framebuffer: Framebuffer): number {
    const { seen } = this;
    const { colors, depth, surface } = framebuffer.target;
    const shown = colors.find(Boolean) ?? depth;
    const key = `${shown?.image.id} ${shown?.layer} ${surface.width} ${surface.height}`;
    const isPictured = seen.size < MAX_PICTURED && surface.width * surface.height <= this.picturePixels;
    if (!seen.has(key))
      seen.set(key, { index: seen.size, framebuffer, start: isPictured ? framebuffer.image().data : undefined });
    return seen.get(key)!.index;
  }

  /** Nothing if the frame has only the target that it shows. */
  finish(shown: Framebuffer): StoredTarget[] | undefined {
    const last = this.indexOf(shown);
    if (this.seen.size === 1) return undefined;
    const picture = (data: Uint8Array): ChunkRef => this.chunks.add('PICT', data);
    return [...this.seen.values()].map(({ index, framebuffer, start }) => ({
      name: framebuffer.target.name,
      ...framebuffer.surface,
      ...(index === last && { isShown: true }),
      ...(start && { pictures: [picture(start), picture(framebuffer.image().data)] as const }),
    }));
  }
}
