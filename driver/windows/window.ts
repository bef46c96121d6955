/** The buffers of a window or a pbuffer. */
import { GL } from '../../model/enums/gl.js';
import type { Surface } from '../../model/surface.js';
import type { Attachment, Target } from '../../model/target.js';
import { DEPTH24_STENCIL8, RGB8, RGBA8, type Format } from '../../model/texture/formats.js';
import type { Images } from '../state/images.js';
import type { WindowFacts } from './plan.js';

const FRONT_ONLY: readonly number[] = [GL.FRONT, GL.FRONT_LEFT];
const BOTH: readonly number[] = [GL.FRONT_AND_BACK, GL.LEFT];
export const namesFront = (buffer: unknown): boolean =>
  FRONT_ONLY.includes(buffer as number) || BOTH.includes(buffer as number);

/** A window's images at one size. A single-buffered window has one for front and back. */
interface Buffers {
  readonly surface: Surface;
  readonly back: Attachment;
  readonly front: Attachment;
  readonly depth: Attachment;
  /** By draw buffer. */
  readonly targets: Map<number, Target>;
}

export class Window {
  /** Where drawing has gone since its last frame. */
  drawnTo: 'front' | 'back' | undefined = undefined;
  private buffers: Buffers | undefined = undefined;
  private period = 0;

  constructor(
    readonly facts: WindowFacts,
    private readonly images: Images,
  ) {}

  /** Its images at the time of a call. Those of a resized window start afresh. */
  buffersAt(position: number): Buffers {
    const { sizes, hasAlpha, isDouble } = this.facts;
    while (this.period + 1 < sizes.length && position > sizes[this.period].until) this.period++;
    const { surface } = sizes[this.period];
    if (this.buffers?.surface === surface) return this.buffers;
    const make = (format: Format): Attachment => ({
      image: this.images.passing({ ...surface, layers: 1, format }),
      layer: 0,
    });
    const back = make(hasAlpha ? RGBA8 : RGB8);
    return (this.buffers = {
      surface,
      back,
      front: isDouble ? make(back.image.format) : back,
      depth: make(DEPTH24_STENCIL8),
      targets: new Map(),
    });
  }

  /** The target of a choice of `glDrawBuffer` or `glReadBuffer`. */
  target(buffer: number, position: number): Target {
    const { surface, back, front, depth, targets } = this.buffersAt(position);
    const isFront = front !== back && buffer !== GL.BACK && FRONT_ONLY.includes(buffer);
    const isBoth = front !== back && buffer !== GL.BACK && BOTH.includes(buffer);
    const key = isFront || isBoth || buffer === GL.NONE ? buffer : GL.BACK;
    let target = targets.get(key);
    if (target) return target;
    const { name, hasDepth, hasStencil } = this.facts;
    const colors = isBoth ? [back, front] : [isFront ? front : back];
    const parts = {
      colors: buffer === GL.NONE ? [] : colors,
      repeatsColor: isBoth,
      depth: hasDepth ? depth : undefined,
      stencil: hasStencil ? depth : undefined,
    };
    target = { ...this.images.target(isFront ? `${name} front` : name, parts, [back]), surface };
    targets.set(key, target);
    return target;
  }

  noteDrawing(buffer: number): void {
    if (this.drawnTo !== 'back') this.drawnTo = buffer !== GL.BACK && FRONT_ONLY.includes(buffer) ? 'front' : 'back';
  }
}
