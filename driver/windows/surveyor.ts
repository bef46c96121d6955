/** Follows just enough of GL to know which viewports, blits and queries concern which drawable. */
import { GL } from '../../model/enums/gl.js';
import type { Call, Value } from '../call.js';
import { expand } from '../definition.js';
import { FRAME_END_CALLS } from '../frameEnds.js';
import { attributeIn, drawablesOf, failed, MAKE_CURRENT_CALLS, swappedBy } from './calls.js';
import { PixelFormats, type FormatUse, type Trait, type Traits } from './pixelFormats.js';
import { handleOf, type Handle } from './plan.js';
import { SizeTracker, type Region } from './sizes.js';
import { namesFront } from './window.js';

const DRAWS = [
  'gl{Begin,CallLists,EvalMesh1,EvalMesh2}',
  'glRect{s,i,f,d}{,v}',
  'gl{,Multi}Draw{Arrays,Elements,RangeElements}{,Instanced}{,BaseVertex}{,ARB,EXT}',
];
const QUERIED: Readonly<Record<number, Trait>> = {
  [GL.SAMPLES]: 'samples',
  [GL.DEPTH_BITS]: 'depth',
  [GL.STENCIL_BITS]: 'stencil',
  [GL.ALPHA_BITS]: 'alpha',
  [GL.DOUBLEBUFFER]: 'double',
};

export class Drawable {
  readonly sizes = new SizeTracker();
  format: FormatUse | undefined = undefined;
  /** What GL itself said of its format. */
  readonly queried: Traits = {};
  swaps = 0;
  /** The flushes that came after drawing. */
  flushes = 0;
  /** The position of the last call that drew to it or swapped it. */
  lastUse = -1;
  wasDrawn = false;
  isDirty = false;
  usesFront = false;
  /** The answers to `glXQueryDrawable` and its kin. */
  readonly asked = { width: 0, height: 0 };
}

class Context {
  drawable: Handle | undefined = undefined;
  framebuffer: Value = 0;
  usesProgram = false;
  viewport: Region | undefined = undefined;
  /** The list that is being compiled, and whether its calls are carried out too. */
  list: { readonly name: Value; readonly executes: boolean } | undefined = undefined;
  readonly pushed: (Region | undefined | null)[] = [];
  /** apitrace states the size with a viewport and a scissor of its own, when a context is first made current. */
  awaits: 'binding' | 'viewport' | 'scissor' | undefined = 'binding';
}

function regionOf(call: Call, x: number, y: number, right: number, top: number): Region {
  return { x, y, right, top, call };
}

const numbersOf = ({ args }: Call): number[] => args.map((arg) => (typeof arg === 'number' ? Math.trunc(arg) : NaN));

export class Surveyor {
  readonly handlers = new Map<string, (call: Call) => void>();
  readonly formats = new PixelFormats();
  readonly drawables = new Map<Handle | undefined, Drawable>();
  /** Every viewport that was set while the window was bound, used or not. Only those that reach further are kept. */
  readonly viewports: Region[] = [];
  isRecorded = false;
  hasShaders = false;
  /** The display lists that have been compiled without any draw. */
  private readonly blankLists = new Set<Value>();
  private readonly contexts = new Map<Handle | undefined, Context>();
  private readonly contextOfThread = new Map<number, Context>();

  constructor() {
    const on = (names: Iterable<string>, handler: (call: Call, context: Context) => void): void => {
      for (const name of names) {
        const earlier = this.handlers.get(name);
        this.handlers.set(name, (call) => {
          earlier?.(call);
          this.isRecorded ||= call.recorded;
          handler(call, this.contextOfThread.get(call.thread) ?? this.contextNamed(undefined));
        });
      }
    };
    for (const [name, handler] of this.formats.handlers) on([name], handler);
    on(FRAME_END_CALLS, (call, context) => this.swap(call, context));
    on(MAKE_CURRENT_CALLS, (call) => this.makeCurrent(call));
    on(expand('{glX,egl,wgl}Create{,New}Context{,AttribsARB}'), (call) => this.contexts.delete(handleOf(call.result)));
    on(['glXCreatePbuffer', 'eglCreatePbufferSurface'], (call) => this.createPbuffer(call));
    on(['glXQueryDrawable', 'eglQuerySurface'], (call) => this.querySize(call));
    on(['glViewport'], (call, context) => this.viewport(call, context));
    on(['glScissor'], (call, context) => this.scissor(call, context));
    on(['glPushAttrib'], ({ args }, { pushed, viewport }) =>
      pushed.push((args[0] as number) & GL.VIEWPORT_BIT ? viewport : null),
    );
    on(['glPopAttrib'], (_, context) => (context.viewport = context.pushed.pop() ?? context.viewport));
    on(DRAWS.flatMap(expand), (call, context) => this.draw(call, context, context.viewport));
    on(
      ['glCallList'],
      (call, context) => this.blankLists.has(call.args[0]) || this.draw(call, context, context.viewport),
    );
    on(['glNewList'], ({ args: [name, mode] }, context) => {
      context.list = { name, executes: mode !== GL.COMPILE };
      this.blankLists.add(name);
    });
    on(['glEndList'], (_, context) => (context.list = undefined));
    on(expand('gl{Clear,Bitmap,DrawPixels,CopyPixels}'), (call, context) => this.draw(call, context, undefined));
    on(expand('glBlitFramebuffer{,EXT}'), (call, context) => this.blit(call, context));
    on(['glFlush', 'glFinish'], (call, context) => this.flush(call, context));
    on(
      expand('gl{Draw,Read}Buffer{,s}'),
      ({ args }, { drawable }) => (this.drawableOf(drawable).usesFront ||= args.flat().some(namesFront)),
    );
    on(expand('glUseProgram{,ObjectARB}'), ({ args }, context) => {
      context.usesProgram = Boolean(args[0]);
      // A list may draw with it whenever it is called.
      this.hasShaders ||= context.usesProgram && context.list !== undefined;
    });
    on(['glGetIntegerv', 'glGetFloatv', 'glGetDoublev', 'glGetBooleanv'], (call, context) => this.query(call, context));
    on(expand('glBindFramebuffer{,EXT,OES}'), ({ args: [target, name] }, context) => {
      if (target === GL.FRAMEBUFFER || target === GL.DRAW_FRAMEBUFFER) context.framebuffer = name;
    });
    on(expand('glDeleteFramebuffers{,EXT,OES}'), ({ args: [, names] }, context) => {
      if (Array.isArray(names) && names.includes(context.framebuffer)) context.framebuffer = 0;
    });
  }

  drawableOf(handle: Handle | undefined): Drawable {
    if (!this.drawables.has(handle)) this.drawables.set(handle, new Drawable());
    return this.drawables.get(handle)!;
  }

  private contextNamed(handle: Handle | undefined): Context {
    if (!this.contexts.has(handle)) this.contexts.set(handle, new Context());
    return this.contexts.get(handle)!;
  }

  private makeCurrent(call: Call): void {
    if (failed(call)) return;
    const handle = handleOf(call.args.at(-1));
    const context = this.contextNamed(handle);
    this.contextOfThread.set(call.thread, context);
    if (handle === undefined) return;
    // A script has one window, whatever it names.
    context.drawable = call.recorded ? drawablesOf(call).draw : undefined;
    context.awaits = context.awaits === 'binding' && call.recorded ? 'viewport' : undefined;
    this.drawableOf(context.drawable).format ??= this.formats.useOf(context.drawable, handle);
  }

  private createPbuffer(call: Call): void {
    const width = attributeIn(call.args[2], [0x8041, 0x3057], /(PBUFFER|EGL)_WIDTH$/);
    const height = attributeIn(call.args[2], [0x8040, 0x3056], /(PBUFFER|EGL)_HEIGHT$/);
    const { sizes } = this.drawableOf(handleOf(call.result) ?? NaN);
    sizes.isFixed = false;
    sizes.endFrame(call.position);
    sizes.state({ width: Number(width) || 1, height: Number(height) || 1, call }, true);
    sizes.isFixed = true;
  }

  private querySize(call: Call): void {
    const [, handle, attribute, answer] = call.args;
    const { asked, sizes } = this.drawableOf(handleOf(handle) ?? NaN);
    const pair = [attribute, Array.isArray(answer) ? answer[0] : 0];
    asked.width = Number(attributeIn(pair, [0x801d, 0x3057], /^(GLX|EGL)_WIDTH$/) ?? asked.width);
    asked.height = Number(attributeIn(pair, [0x801e, 0x3056], /^(GLX|EGL)_HEIGHT$/) ?? asked.height);
    if (!(asked.width > 0 && asked.height > 0)) return;
    sizes.state({ ...asked, call }, true);
    asked.width = asked.height = 0;
  }

  private viewport(call: Call, context: Context): void {
    const [x, y, width, height] = numbersOf(call);
    if (!(width >= 0 && height >= 0)) return;
    const region = (context.viewport = regionOf(call, x, y, x + width, y + height));
    context.awaits = context.awaits === 'viewport' && x === 0 && y === 0 ? 'scissor' : undefined;
    if (context.framebuffer || !(width > 0 && height > 0 && region.right > 0 && region.top > 0)) return;
    if (!context.awaits) this.drawableOf(context.drawable).sizes.notice(region);
    if (this.viewports.every(({ right, top }) => region.right > right || region.top > top)) this.viewports.push(region);
  }

  private scissor(call: Call, context: Context): void {
    const { viewport, awaits } = context;
    const [, , width, height] = numbersOf(call);
    context.awaits = undefined;
    if (awaits !== 'scissor' || viewport?.right !== width || viewport.top !== height) return;
    this.drawableOf(context.drawable).sizes.state({ width, height, call: viewport.call }, false);
    context.viewport = undefined;
  }

  private draw(call: Call, context: Context, region: Region | undefined): void {
    this.hasShaders ||= context.usesProgram && call.name !== 'glClear';
    if (context.list) this.blankLists.delete(context.list.name);
    if (context.framebuffer || context.list?.executes === false) return;
    const drawable = this.drawableOf(context.drawable);
    drawable.isDirty = drawable.wasDrawn = true;
    drawable.lastUse = call.position;
    if (region) drawable.sizes.use(region);
  }

  private blit(call: Call, context: Context): void {
    const [, , , , x0, y0, x1, y1] = numbersOf(call);
    const region = regionOf(call, Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1));
    this.draw(call, context, region);
    if (!context.framebuffer) this.drawableOf(context.drawable).sizes.notice(region);
  }

  private swap(call: Call, context: Context): void {
    const named = call.recorded ? swappedBy(call) : undefined;
    const drawable = this.drawables.get(named ?? NaN) ?? this.drawableOf(context.drawable);
    drawable.swaps++;
    drawable.lastUse = call.position;
    drawable.isDirty = false;
    drawable.sizes.endFrame(call.position);
  }

  private flush(call: Call, context: Context): void {
    const drawable = this.drawableOf(context.drawable);
    const isSingle = (drawable.queried.double ?? this.formats.traitsOf(drawable.format).double)?.value === 0;
    if (!drawable.isDirty) return;
    drawable.flushes++;
    drawable.isDirty = false;
    if (isSingle && drawable.swaps === 0) drawable.sizes.endFrame(call.position);
  }

  private query(call: Call, context: Context): void {
    const [name, answer] = call.args;
    const trait = QUERIED[name as number];
    if (!trait || !call.recorded || context.framebuffer || !Array.isArray(answer) || typeof answer[0] !== 'number')
      return;
    this.drawableOf(context.drawable).queried[trait] = { value: answer[0], call };
  }
}
