import { Work } from '../model/commands.js';
import { InputError } from '../model/errors.js';
import { counted } from '../model/format.js';
import { checkSurface, DEFAULT_SURFACE, type Surface } from '../model/surface.js';
import type { Call } from './call.js';
import type { Traits } from './windows/pixelFormats.js';
import type { Handle, WindowFacts } from './windows/plan.js';
import { reachOf, type Size } from './windows/sizes.js';
import { Surveyor, type Drawable } from './windows/surveyor.js';
import { HOW_TO_DUMP, type Workload } from './workload.js';
import type { Setting } from './setting.js';

export interface Survey extends Required<Setting> {
  /** The number of swaps, and of flushes that end a frame. Drawing after the last one makes one frame more. */
  readonly frames: number;
  /** Whether the picture would reach past a size that was given. */
  readonly cropped: boolean;
  /** What could make the run's numbers wrong. */
  readonly warnings: readonly string[];
  /** How what the workload leaves open was settled. */
  readonly assumptions: readonly string[];
}

/**
 * Reads a whole workload once, to learn what must be known before it runs: its windows, and how many frames to
 * expect. What is `given` is not inferred. Faults in the file are thrown here, before any output; its warnings
 * are left for the run.
 */
export async function survey(workload: Workload, given: Partial<Surface> = {}): Promise<Survey> {
  const overrides = { ...workload.framebuffer, ...given };
  checkSurface({ width: overrides.width ?? 1, height: overrides.height ?? 1, samples: 1 }, '--size');
  const surveyor = new Surveyor();
  const { handlers, drawables, formats } = surveyor;
  for await (const calls of workload.outline?.() ?? workload.calls(() => {}, new Set(handlers.keys()))) {
    for (const call of calls) handlers.get(call.name)?.(call);
  }

  const unnamed = surveyor.drawableOf(undefined);
  unnamed.format ??= formats.useOf();
  const used = [...drawables.values()].filter(({ lastUse }) => lastUse >= 0).sort((a, b) => a.lastUse - b.lastUse);
  const main =
    used.findLast(({ sizes }) => !sizes.isFixed) ??
    used.at(-1) ??
    [...drawables.values()].findLast(({ format }) => format) ??
    unnamed;
  const judge = new Judge(workload, surveyor, overrides);
  const others = [...drawables.values()].filter((drawable) => drawable !== main && drawable.lastUse >= 0);
  const windows = new Map<Handle | undefined, WindowFacts>();
  let facts!: WindowFacts;
  for (const [handle, drawable] of drawables) {
    const kind = drawable.sizes.isFixed ? 'pbuffer' : 'window';
    windows.set(
      handle,
      judge.factsOf(
        drawable,
        drawable === main ? kind : `${kind} ${others.indexOf(drawable) + 2}`,
        drawable === main || drawable.lastUse >= 0,
      ),
    );
    if (drawable === main) facts = windows.get(handle)!;
  }
  if (unnamed.lastUse < 0 && main !== unnamed)
    windows.set(undefined, { ...facts, name: 'no window', isPbuffer: true, isUnused: true });

  const { surface } = facts.sizes[facts.sizes.length - 1];
  const unseen =
    workload.isText &&
    !overrides.samples &&
    !main.queried.samples &&
    main.format &&
    formats.isPickedUnseen(main.format) &&
    main.format.call;
  const guess = `so ${counted(surface.samples, 'sample')} a pixel is a guess. ${HOW_TO_DUMP} Or give --samples.`;
  return {
    surface,
    windows,
    run: { hasShaders: surveyor.hasShaders, timed: workload.timed ?? Work.All },
    frames: judge.frames,
    cropped: judge.cropped,
    warnings:
      unseen && unseen.recorded
        ? [
            `${workload.locate(unseen.position)}: the dump leaves out the queries by which this pixel format was picked, ${guess}`,
          ]
        : [],
    assumptions: judge.assumptions,
  };
}

/** Settles each drawable's format and sizes from what the surveyor saw. */
class Judge {
  frames = 0;
  cropped = false;
  readonly assumptions: string[] = [];

  constructor(
    private readonly workload: Workload,
    private readonly surveyor: Surveyor,
    private readonly given: Partial<Surface>,
  ) {}

  factsOf(drawable: Drawable, name: string, isUsed: boolean): WindowFacts {
    const { isRecorded, formats } = this.surveyor;
    const traits: Traits = { ...formats.traitsOf(drawable.format), ...drawable.queried };
    const has = (trait: keyof Traits): boolean => !isRecorded || traits[trait]?.value !== 0;
    const isPbuffer = drawable.sizes.isFixed;
    // A format that leaves it open is single-buffered if the program never swaps.
    const isDouble =
      !isRecorded ||
      drawable.swaps > 0 ||
      (traits.double ? traits.double.value !== 0 : !drawable.format?.call.name.startsWith('glX'));
    this.frames += isDouble || isPbuffer ? drawable.swaps : drawable.flushes;
    const sizes = this.sizesOf(drawable, name, isUsed).map(({ until, size }) => ({
      until,
      surface: this.surfaceOf(size, traits.samples, isUsed, isPbuffer),
    }));
    return {
      name,
      isPbuffer,
      isUnused: isRecorded && (isPbuffer ? !drawable.wasDrawn : drawable.lastUse < 0),
      hasDepth: has('depth'),
      hasStencil: has('stencil'),
      hasAlpha: has('alpha'),
      isDouble,
      usesFront: drawable.usesFront,
      sizes: this.given.width && this.given.height ? sizes.slice(-1) : sizes,
    };
  }

  /** A script's window holds all its viewports, used or not. So does one of which a capture tells nothing better. */
  private sizesOf({ sizes }: Drawable, name: string, isUsed: boolean): { until: number; size: Size | undefined }[] {
    const { viewports, isRecorded } = this.surveyor;
    sizes.endFrame(Infinity);
    if (!isRecorded || sizes.periods.length === 0)
      return [{ until: Infinity, size: viewports.length > 0 ? reachOf(viewports) : undefined }];
    const note = (size: Size | undefined, assumed: string): void => {
      if (!size || !isUsed || this.given.width) return;
      this.assumptions.push(
        `${this.workload.locate(size.call.position)}: drawing reaches ${size.width}×${size.height}, and ${assumed}. Give --size if that is wrong.`,
      );
    };
    note(sizes.firstResize, `the ${name} is taken to be resized to that, and to follow its viewports from then on`);
    note(sizes.firstShortfall, `the ${name} is taken to keep its larger recorded size`);
    return sizes.periods;
  }

  private surfaceOf(size: Size | undefined, inferred: Traits['samples'], isUsed: boolean, isPbuffer: boolean): Surface {
    const given = isPbuffer && !isUsed ? {} : this.given;
    const width = given.width ?? size?.width ?? DEFAULT_SURFACE.width;
    const height = given.height ?? size?.height ?? DEFAULT_SURFACE.height;
    const samples = given.samples ?? Math.max(inferred?.value ?? 1, 1);
    if (!isUsed)
      return {
        width: Math.min(width, DEFAULT_SURFACE.width),
        height: Math.min(height, DEFAULT_SURFACE.height),
        samples: 1,
      };
    // One more part is checked at each step, so that the blame falls on the call that asked for that part.
    this.check(
      { width, height, samples: 1 },
      (width >= height ? given.width : given.height) === undefined ? size?.call : undefined,
      '--size',
    );
    this.check({ width, height, samples }, given.samples === undefined ? inferred?.call : undefined, '--samples');
    this.cropped ||= size !== undefined && (size.width > width || size.height > height);
    return { width, height, samples };
  }

  private check(part: Surface, call: Call | undefined, option: string): void {
    if (!call) return checkSurface(part, option);
    try {
      checkSurface(part, `${this.workload.locate(call.position)}: ${call.name}`);
    } catch (error) {
      throw new InputError(`${(error as Error).message} Choose the framebuffer with ${option}.`);
    }
  }
}
