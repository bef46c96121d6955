import type { Capabilities } from '../../model/limits.js';
import { DEFAULT_SURFACE, checkSurface, type Surface } from '../../model/surface.js';
import type { Call, Locate, Value } from '../call.js';
import { Driver } from '../driver.js';
import { GL } from '../../model/enums/gl.js';
import type { GlLog } from '../log.js';
import type { BufferObject } from '../state/bufferObject.js';
import { ClientMemory, type ElementRange } from './clientMemory.js';

export interface RecorderOptions {
  /** What queries of the hardware's limits answer. An architecture will do. */
  readonly capabilities: Capabilities;
  /** The framebuffer that queries see, as in the first viewport. It is 640×480 unless given. */
  readonly surface?: Surface;
  /** What reports and messages call the recording. */
  readonly name?: string;
}

/** What `call` takes. True is 1, and null is a null pointer. */
export type Argument = number | boolean | string | null | ArrayBufferView | readonly Argument[];

const CALLS_PER_READ = 4096;
/** Mapped buffers are given addresses this far apart, which is more than the largest holds. */
const MAPPING_SPACING = 2 ** 32;

/** The calls that take a typed array as raw memory. The others take it as a list of numbers. */
const TAKES_MEMORY =
  /Pointer|InterleavedArrays|Buffer(Data|SubData|Storage)|^glDraw.*Elements|Image|Pixels|Bitmap|PolygonStipple|Mipmaps|^memcpy$/;
const READS_ARRAYS = /^gl(ArrayElement|(Multi)?Draw\w*(Arrays|Elements))/;

/** The elements that an array draw reads, where its arguments tell. Looking at no others keeps small draws cheap. */
function elementsRead(name: string, args: readonly Argument[]): ElementRange {
  const [first, second, third] = args.map((arg) => (typeof arg === 'number' ? arg : NaN));
  if (name === 'glArrayElement') return [first, first];
  if (name === 'glDrawArrays') return [second, second + third - 1];
  if (name === 'glDrawRangeElements') return [second, third];
  const indices = name === 'glDrawElements' ? args[3] : undefined;
  const stated = indices instanceof Uint16Array ? GL.UNSIGNED_SHORT : GL.UNSIGNED_INT;
  if (!(indices instanceof Uint16Array || indices instanceof Uint32Array) || third !== stated) return [0, Infinity];
  let [least, greatest] = [Infinity, 0];
  for (const index of indices.subarray(0, second)) {
    least = Math.min(least, index);
    greatest = Math.max(greatest, index);
  }
  return [least, greatest];
}

/** The part of the recorder that knows calls only by name: it executes them, keeps them, and reads them back. */
export class CallRecorder {
  readonly name: string;
  /** Calls are numbered from 1. */
  readonly locate: Locate = (position) => `${this.name}: call ${position}`;

  private readonly driver: Driver;
  private readonly recorded: Call[] = [];
  private readonly memory = new ClientMemory();
  private readonly mappings = new Map<BufferObject, Uint8Array<ArrayBuffer>>();

  constructor({ capabilities, surface = DEFAULT_SURFACE, name = 'recording' }: RecorderOptions) {
    checkSurface(surface, name);
    this.name = name;
    this.driver = new Driver({ capabilities, surface, locate: this.locate, emit: () => {} });
  }

  /**
   * Makes any GL call by its C name, such as `gl.call('glColor3us', 0, 65535, 0)`. Outputs are left out of the
   * arguments and returned; a call that has none returns an empty list. A call that does not exist, or does not take
   * such arguments, throws an `InputError` and is not recorded.
   */
  call(name: string, ...args: Argument[]): number[] {
    if (READS_ARRAYS.test(name)) {
      const updates = this.memory.updates(this.driver.context.arrays, elementsRead(name, args));
      for (const [pointerCall, pointerArgs] of updates) this.record(pointerCall, pointerArgs);
    }
    this.record(
      name,
      args.map((arg) => this.valueFor(name, arg)),
    );
    return [...(this.driver.result ?? [])];
  }

  /** The contents of the buffer bound to a target, to change until `unmapBuffer`. Null after a GL error. */
  mapBuffer(target: GL, access: GL): ArrayBuffer | null {
    const buffer = this.driver.context.boundBuffer(target);
    const before = buffer?.mapping;
    this.record('glMapBuffer', [target, access], (buffer?.name ?? 0) * MAPPING_SPACING);
    if (!buffer?.mapping || buffer.mapping === before) return null;
    const bytes = (buffer.contents(GL.UNSIGNED_BYTE) as Uint8Array).slice();
    if (access === GL.READ_ONLY) this.mappings.delete(buffer);
    else this.mappings.set(buffer, bytes);
    return bytes.buffer;
  }

  unmapBuffer(target: GL): void {
    const buffer = this.driver.context.boundBuffer(target);
    const bytes = buffer && this.mappings.get(buffer);
    if (buffer?.mapping && bytes) this.record('memcpy', [buffer.mapping.address, bytes.slice(), bytes.length]);
    if (buffer) this.mappings.delete(buffer);
    this.record('glUnmapBuffer', [target]);
  }

  /** The errors, answers and unmodelled calls so far. */
  get log(): GlLog {
    return this.driver.log;
  }

  /** The calls so far, a group at a time. With `name` and `locate`, this makes a recorder a workload. */
  *calls(): Iterable<readonly Call[]> {
    const { length } = this.recorded;
    for (let at = 0; at < length; at += CALLS_PER_READ)
      yield this.recorded.slice(at, Math.min(at + CALLS_PER_READ, length));
  }

  private record(name: string, args: readonly Value[], result: Value = null): void {
    const call: Call = { name, args, result, thread: 0, position: this.recorded.length + 1, recorded: false };
    this.driver.execute(call);
    this.recorded.push(call);
  }

  /** An argument as a value that the program can no longer change. */
  private valueFor(name: string, arg: Argument): Value {
    if (typeof arg === 'boolean') return Number(arg);
    if (typeof arg !== 'object' || arg === null) return arg;
    if (ArrayBuffer.isView(arg) && (arg instanceof DataView || TAKES_MEMORY.test(name))) return this.memory.copy(arg);
    return Array.from(arg as ArrayLike<Argument>, (item) => this.valueFor(name, item));
  }
}
