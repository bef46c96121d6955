import { InputError } from '../model/errors.js';
import { counted } from '../model/format.js';
import type { Call, Value } from './call.js';
import { GL } from '../model/enums/gl.js';
import { FRAME_END_CALLS } from './frameEnds.js';
import { MAKE_CURRENT_CALLS } from './makeCurrent.js';
import { checkSurface, DEFAULT_SURFACE, type Surface } from '../model/surface.js';
import { PixelFormats, type SampleCount } from './pixelFormats.js';
import { HOW_TO_DUMP, type Workload } from './workload.js';

export interface Survey {
  readonly surface: Surface;
  /** The number of swaps. Drawing after the last one makes one frame more. */
  readonly frames: number;
  /** Whether some viewport reaches past a size that was given. */
  readonly cropped: boolean;
  /** What had to be assumed. */
  readonly warnings: readonly string[];
}

const FRAMEBUFFER = 0x8d40;
const DRAW_FRAMEBUFFER = 0x8ca9;

/**
 * Reads a whole workload once, to learn what must be known before it runs: the framebuffer, and how many frames to
 * expect. What is `given` is not inferred. Faults in the file are thrown here, before any output; its warnings
 * are left for the run.
 */
export async function survey(workload: Workload, given: Partial<Surface> = {}): Promise<Survey> {
  const overrides = { ...workload.framebuffer, ...given };
  checkSurface({ width: overrides.width ?? 1, height: overrides.height ?? 1, samples: 1 }, '--size');
  const surveyor = new Surveyor();
  const { handlers } = surveyor;
  for await (const calls of workload.calls(() => {}, new Set(handlers.keys()))) {
    for (const call of calls) handlers.get(call.name)?.(call);
  }

  const { right, top } = surveyor;
  const inferred = surveyor.queriedSamples ?? surveyor.formats.inUse;
  const width = overrides.width ?? right?.edge ?? DEFAULT_SURFACE.width;
  const height = overrides.height ?? top?.edge ?? DEFAULT_SURFACE.height;
  const samples = overrides.samples ?? inferred?.samples ?? DEFAULT_SURFACE.samples;

  // One more part is checked at each step, so that the blame falls on the call that asked for that part.
  const check = (part: Surface, isGiven: boolean, call: Call | undefined, option: string): void => {
    if (isGiven || !call) return checkSurface(part, option);
    try {
      checkSurface(part, `${workload.locate(call.position)}: ${call.name}`);
    } catch (error) {
      throw new InputError(`${(error as Error).message} Choose the framebuffer with ${option}.`);
    }
  };
  const widthIsLonger = width >= height;
  const longSideIsGiven = (widthIsLonger ? overrides.width : overrides.height) !== undefined;
  check({ width, height, samples: 1 }, longSideIsGiven, (widthIsLonger ? right : top)?.call, '--size');
  check({ width, height, samples }, overrides.samples !== undefined, inferred?.call, '--samples');
  const cropped = (right?.edge ?? 0) > width || (top?.edge ?? 0) > height;
  const unseen = workload.isText && !overrides.samples && !surveyor.queriedSamples && surveyor.formats.pickedUnseen;
  const warnings =
    unseen && unseen.recorded
      ? [
          `${workload.locate(unseen.position)}: the dump leaves out the queries by which this pixel format was picked, ` +
            `so ${counted(samples, 'sample')} a pixel is a guess. ${HOW_TO_DUMP} Or give --samples.`,
        ]
      : [];
  return { surface: { width, height, samples }, frames: surveyor.swaps, cropped, warnings };
}

/** The furthest edge of any viewport along one axis, and the call that set it. */
interface Reach {
  readonly edge: number;
  readonly call: Call;
}

/** Follows just enough of GL to know which viewports and queries concern the window. */
class Surveyor {
  readonly handlers = new Map<string, (call: Call) => void>();
  readonly formats = new PixelFormats();
  swaps = 0;
  right: Reach | undefined;
  top: Reach | undefined;
  queriedSamples: SampleCount | undefined;
  private readonly contextOfThread = new Map<number, Value>();
  /** The contexts that draw to a framebuffer object, and its name. */
  private readonly offscreen = new Map<Value, Value>();

  constructor() {
    const on = (names: Iterable<string>, handler: (call: Call) => void): void => {
      for (const name of names) this.handlers.set(name, handler);
    };
    const spellings = (name: string): string[] => [name, `${name}EXT`, `${name}OES`];
    on(FRAME_END_CALLS, () => this.swaps++);
    on(MAKE_CURRENT_CALLS, ({ thread, args }) => this.contextOfThread.set(thread, args.at(-1) ?? null));
    on(['glViewport'], (call) => this.viewport(call));
    on(['glGetIntegerv', 'glGetFloatv', 'glGetDoublev'], (call) => this.query(call));
    on(spellings('glBindFramebuffer'), (call) => this.bindFramebuffer(call));
    on(spellings('glDeleteFramebuffers'), (call) => this.deleteFramebuffers(call));
    for (const [name, handler] of this.formats.handlers) on([name], handler);
  }

  private contextOf(call: Call): Value {
    return this.contextOfThread.get(call.thread) ?? null;
  }

  private viewport(call: Call): void {
    const [x, y, width, height] = call.args.map((arg) => (typeof arg === 'number' ? Math.trunc(arg) : NaN));
    const isVisible = width > 0 && height > 0 && x + width > 0 && y + height > 0;
    if (!isVisible || this.offscreen.has(this.contextOf(call))) return;
    if (x + width > (this.right?.edge ?? 0)) this.right = { edge: x + width, call };
    if (y + height > (this.top?.edge ?? 0)) this.top = { edge: y + height, call };
  }

  private query(call: Call): void {
    const [name, answer] = call.args;
    if (name !== GL.SAMPLES || !call.recorded || this.offscreen.has(this.contextOf(call))) return;
    if (Array.isArray(answer) && typeof answer[0] === 'number') {
      this.queriedSamples = { samples: Math.max(answer[0], 1), call };
    }
  }

  private bindFramebuffer(call: Call): void {
    const [target, framebuffer] = call.args;
    if (target !== FRAMEBUFFER && target !== DRAW_FRAMEBUFFER) return;
    if (framebuffer) this.offscreen.set(this.contextOf(call), framebuffer);
    else this.offscreen.delete(this.contextOf(call));
  }

  private deleteFramebuffers(call: Call): void {
    const context = this.contextOf(call);
    const names = call.args[1];
    if (Array.isArray(names) && names.includes(this.offscreen.get(context))) this.offscreen.delete(context);
  }
}
