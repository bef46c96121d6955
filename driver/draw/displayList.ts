/** Display lists (GL 2.1, section 5.4), compiled to resolved calls and packed runs of vertices. */
import { Attribute, type VertexRun } from '../../model/commands.js';
import { InputError } from '../../model/errors.js';
import { LIST_ENTRY_WORK, MAX_LIST_LENGTH } from '../bounds.js';
import type { Call, Locate, Value } from '../call.js';
import { KnownMaterials } from '../state/materials.js';
import { CurrentValues, PIECE_VERTICES, setOf, type AttributeSet, type VertexWriter } from './vertices.js';
import { CurrentExtras, ExtraWriter } from './extras.js';

/** A call's handler as a list keeps it. A list belongs to the state that handlers work on, so it cannot know their type. */
export type KeptHandler = (gl: never, ...args: never[]) => void;

/** What a compiled run of vertices needs of the process that calls it. */
interface Caller {
  readonly context: {
    readonly draw: {
      run(vertices: VertexRun): void;
      setExtra(slot: number, x: number, y: number, z: number, w: number): void;
    };
    readonly current: CurrentValues;
  };
}

/** One step of a list. */
export interface Operation {
  /** What was compiled, for the sake of error messages. */
  readonly call: Call;
  readonly run: KeptHandler;
  readonly args: readonly Value[];
  /** Whether it is allowed between Begin and End. */
  readonly inside: boolean;
}

/** A step that bears on which lists get called: a glCallList, a glCallLists or a glListBase. */
export type Link = { readonly names: readonly number[]; readonly fromBase: boolean } | { readonly base: number };

export interface DisplayList {
  readonly operations: readonly Operation[];
  readonly links: readonly Link[];
  /** What one execution counts against `MAX_LIST_WORK`, without the lists that it calls. */
  readonly work: number;
}

export const EMPTY_LIST: DisplayList = { operations: [], links: [], work: LIST_ENTRY_WORK };

const NO_ARGS: readonly Value[] = [];
const INHERITABLE = [
  Attribute.Color,
  Attribute.Normal,
  Attribute.EdgeFlag,
  Attribute.FogCoord,
  Attribute.SecondaryColor,
];

/** Stands for an unbroken series of vertex and attribute calls: their vertices, then the attributes that they leave. */
function replay(
  vertices: VertexRun | undefined,
  changed: AttributeSet,
  last: readonly number[],
  lastExtras: readonly number[][],
): KeptHandler {
  return ({ context }: Caller) => {
    if (vertices) context.draw.run(vertices);
    if (changed !== 0) context.current.assign(changed, last);
    for (const extra of lastExtras) context.draw.setExtra(extra[0], extra[1], extra[2], extra[3], extra[4]);
  };
}

/** Builds one list, from glNewList to glEndList. */
export class ListCompiler {
  materials = new KnownMaterials();
  private readonly operations: Operation[] = [];
  private readonly links: Link[] = [];
  private length = 0;

  /** The attributes as the list has set them. Those in `written` are known; vertices inherit the others. */
  private readonly current = new CurrentValues();
  /** The attributes set since the last operation. */
  private changed: AttributeSet = 0;
  private readonly inherited = new Int32Array(Attribute.Stride);
  private readonly currentExtras = new CurrentExtras();
  private readonly extras = new ExtraWriter();

  constructor(
    readonly name: number,
    /** True for `COMPILE_AND_EXECUTE`. */
    readonly executes: boolean,
    readonly writer: VertexWriter,
    readonly newList: Call,
    private readonly locate: Locate,
  ) {}

  attribute(attribute: Attribute, x: number, y: number, z: number, w: number): void {
    if ((this.current.written & setOf(attribute)) === 0) this.inherited[attribute] = this.writer.count;
    this.current.set(attribute, x, y, z, w);
    this.changed |= setOf(attribute);
  }

  setExtra(slot: number, x: number, y: number, z: number, w: number): void {
    this.extras.open(slot, this.writer.count);
    this.currentExtras.set(slot, x, y, z, w);
  }

  vertex(x: number, y: number, z: number, w: number): void {
    this.writer.append(x, y, z, w, this.current.values);
    this.extras.append(this.currentExtras);
    if (this.writer.count === PIECE_VERTICES) this.closeRun();
  }

  add(call: Call, run: KeptHandler, args: readonly Value[], inside: boolean): void {
    this.closeRun();
    this.grow(1);
    this.operations.push({ call, run, args, inside });
  }

  link(link: Link): void {
    this.links.push(link);
  }

  /** Call it after adding an operation whose effect on the current attributes or materials only execution can tell. */
  forget(): void {
    this.closeRun();
    this.current.written = 0;
    this.materials = new KnownMaterials();
  }

  /** Accounts for calls or vertices that the list holds. */
  grow(length: number): void {
    this.length += length;
    if (this.length <= MAX_LIST_LENGTH) return;
    throw new InputError(
      `${this.locate(this.newList.position)}: display list ${this.name} holds more than the limit of ` +
        `${MAX_LIST_LENGTH} vertices and calls. Split it, or check for a missing glEndList.`,
    );
  }

  /** Turns the vertex and attribute calls since the last operation into an operation, which leaves `writer` free. */
  closeRun(): void {
    const { writer, inherited, current, changed } = this;
    const { count } = writer;
    if (count === 0 && changed === 0 && this.extras.slots.length === 0) return;
    for (const attribute of INHERITABLE) if ((current.written & setOf(attribute)) === 0) inherited[attribute] = count;
    const last: number[] = [];
    if (changed !== 0) for (let index = 0; index < Attribute.Stride; index++) last.push(current.values[index]);
    const lastExtras = this.extras.slots.map((slot) => [slot, ...this.currentExtras.read(slot)]);
    const extras = this.extras.take();
    const run = replay(count > 0 ? writer.take(inherited, extras) : undefined, changed, last, lastExtras);
    this.operations.push({ call: this.newList, run, args: NO_ARGS, inside: true });
    inherited.fill(0);
    this.changed = 0;
    this.grow(count + 1);
  }

  finish(): DisplayList {
    this.closeRun();
    return { operations: this.operations, links: this.links, work: LIST_ENTRY_WORK + this.length };
  }
}
