import { Work, type Attribute, type Command } from '../model/commands.js';
import { InputError } from '../model/errors.js';
import type { Capabilities } from '../model/limits.js';
import type { Target } from '../model/target.js';
import { Images } from './state/images.js';
import type { Setting } from './setting.js';
import { plainPlan } from './windows/plan.js';
import { Screen } from './windows/screen.js';
import type { Call, Locate, Value } from './call.js';
import type { KeptHandler } from './draw/displayList.js';
import { Output, Site } from './draw/output.js';
import { classicName } from '../model/enums/names.js';
import { GL } from '../model/enums/gl.js';
import { FIRST_EXTENSION_ENUM, NAMED_FOREIGN_ENUM } from '../model/enums/later.js';
import { LogKeeper } from './logKeeper.js';
import { isConstantName } from './signature.js';
import type { BufferObject } from './state/bufferObject.js';
import { GlContext } from './state/glContext.js';
import { Contexts } from './state/contexts.js';
import type { StateStore } from './state/stateStore.js';

export interface DriverOptions extends Setting {
  readonly capabilities: Capabilities;
  readonly locate: Locate;
  /** Receives each command as soon as it is complete. */
  readonly emit: (command: Command) => void;
  /** Whether a draw's vertices may be overwritten once `emit` has returned. That saves much memory traffic. */
  readonly recycles?: boolean;
}

const NO_CALL: Call = { name: '', args: [], result: null, thread: -1, position: 0, recorded: false };

/** `GL_POINT_SIZE`, or hexadecimal for a constant from after GL 2.1. */
export function enumName(value: number): string {
  const name = classicName(value);
  return name ? `GL_${name}` : `0x${value.toString(16)}`;
}

/** GL in one process, which is what the handlers of calls work on: the contexts, the call being executed, and the ways to report. */
export class GlProcess {
  readonly capabilities: Capabilities;
  readonly locate: Locate;
  readonly log: LogKeeper;
  readonly output: Output;
  readonly contexts: Contexts;
  readonly images = new Images((reason) => this.refusal(reason));
  readonly screen: Screen;
  /** Addresses belong to the process, so a memcpy may reach a buffer of any context. */
  readonly mappedBuffers = new Set<BufferObject>();

  /** The calling thread's context. */
  context: GlContext;
  /** The workload's own call. */
  outerCall = NO_CALL;
  /** The same, or the compiled call that a display list has reached. */
  call = NO_CALL;
  /** What the call returned or wrote to its output, if anything. */
  result: readonly number[] | undefined = undefined;
  /** The greatest name that a glGen call other than glGenLists has given out. */
  lastObjectName = 0;
  listDepth = 0;
  listWork = 0;
  private outerSite: Site | undefined = undefined;

  constructor({ capabilities, surface, windows, run, locate, emit, recycles = false }: DriverOptions) {
    this.capabilities = capabilities;
    this.locate = locate;
    this.log = new LogKeeper(locate);
    this.output = new Output(run ?? { hasShaders: false, timed: Work.All }, emit, this.log, recycles);
    this.screen = new Screen(windows ?? plainPlan(surface, false), this.images, this.output);
    this.contexts = new Contexts((shared) => new GlContext(this, surface, this.screen.windowOf(undefined), shared));
    this.context = this.contexts.fallback;
  }

  get state(): StateStore {
    return this.context.state;
  }

  /** The site that all commands of the workload's current call share. */
  get site(): Site {
    return (this.outerSite ??= new Site(this.outerCall, this.locate));
  }

  /** False while calls are only being compiled. */
  get executing(): boolean {
    return this.context.compiler?.executes ?? true;
  }

  /** Moves on to the workload's next call. */
  enter(call: Call): void {
    if (call.thread !== this.outerCall.thread) this.switchThread(call.thread);
    this.outerCall = call;
    this.call = call;
    this.outerSite = undefined;
    this.result = undefined;
  }

  /** Runs a handler, unless GL forbids it between Begin and End and that is where we are. */
  perform(run: KeptHandler, args: readonly Value[], inside: boolean): void {
    if (!inside && this.context.draw.open) this.raise(GL.INVALID_OPERATION);
    else run(this as never, ...(args as never[]));
  }

  /** For an immediate handler that has done its part at compile time: compiles the rest, runs it, or both. */
  defer(action: (gl: GlProcess) => void): void {
    const { compiler } = this.context;
    compiler?.add({ ...this.call, args: NO_CALL.args }, action, NO_CALL.args, true);
    if (!compiler || compiler.executes) action(this);
  }

  /** Gives a vertex to the list being compiled, the open draw, or both. */
  vertex(x: number, y: number, z: number, w: number): void {
    const { compiler, draw, current } = this.context;
    compiler?.vertex(x, y, z, w);
    if (!compiler || compiler.executes) draw.vertex(x, y, z, w, current.values);
  }

  /** The same for any other attribute. */
  attribute(attribute: Attribute, x: number, y: number, z: number, w: number): void {
    const { compiler, current } = this.context;
    compiler?.attribute(attribute, x, y, z, w);
    if (!compiler || compiler.executes) current.set(attribute, x, y, z, w);
  }

  /** The same for a texture coordinate or a generic attribute. */
  extra(slot: number, x: number, y: number, z: number, w: number): void {
    const { compiler, draw } = this.context;
    compiler?.setExtra(slot, x, y, z, w);
    if (!compiler || compiler.executes) draw.setExtra(slot, x, y, z, w);
  }

  /** Where a draw, a clear or a blit goes now. An incomplete framebuffer object is an error. */
  drawTarget(): Target | undefined {
    const { drawFramebuffer, window, state } = this.context;
    if (drawFramebuffer) return drawFramebuffer.target ?? void this.raise(GL.INVALID_FRAMEBUFFER_OPERATION);
    this.screen.noteDrawing(window, state.raster.drawBuffer);
    return window.target(state.raster.drawBuffer, this.outerCall.position);
  }

  /** Raises a GL error. Every one is logged, though glGetError sees only the first (section 2.5). */
  raise(error: GL): void {
    if (this.context.error === GL.NO_ERROR) this.context.error = error;
    this.log.addError(this.call, error);
  }

  /** Raises `INVALID_ENUM`, unless a real program passed what may well be an extension's constant: that is counted. */
  rejectEnum(value: number): void {
    if (this.isForeignEnum(value)) this.unmodelled(`${this.call.name} with ${this.nameOf(value)}`);
    else this.raise(GL.INVALID_ENUM);
  }

  isForeignEnum(value: number): boolean {
    return this.call.recorded && value >= FIRST_EXTENSION_ENUM && classicName(value) === undefined;
  }

  /** Whether `value` is one of `allowed`. If not, it is rejected. */
  accepts(value: number, allowed: readonly number[]): boolean {
    if (allowed.includes(value)) return true;
    this.rejectEnum(value);
    return false;
  }

  /** Counts a call whose effect is not modelled, and so could be anything. */
  unmodelled(what: string): void {
    this.log.doubt.pixels = Infinity;
    this.log.addUnmodelled(what, this.outerCall.position);
  }

  answer(value: readonly number[], parameter?: number): void {
    this.result = value;
    this.log.addQuery(this.call, value, parameter === undefined ? undefined : this.nameOf(parameter));
  }

  /** The error that refuses the workload for this call. `reason` continues a sentence that starts with its name. */
  refusal(reason: string): InputError {
    return new InputError(`${this.locate(this.call.position)}: ${this.call.name.slice(0, 100)} ${reason}`);
  }

  missingData(): InputError {
    return this.refusal(
      'needs array data, which the text of apitrace dump leaves out. Run the binary capture (.trace) instead.',
    );
  }

  /** The name of one of the call's constants. */
  private nameOf(value: number): string {
    const given = value === NAMED_FOREIGN_ENUM ? this.call.args.find(isConstantName) : undefined;
    return given?.slice(0, 100) ?? enumName(value);
  }

  private switchThread(thread: number): void {
    const next = this.contexts.currentOn(thread);
    if (this.outerCall !== NO_CALL && !this.output.wholeDraws) {
      this.context.draw.interrupt();
      this.output.wholeDraws = true;
    }
    this.context = next;
  }
}
