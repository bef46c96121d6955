/** The scheduler's loop as WebAssembly, and the moving of a scheduler's state into its memory and out again. */
import type { ColumnType } from '../../column.js';
import type { Binding, Scope } from '../localize.js';
import { firstMiss, type Tape } from '../tape.js';
import { emit, type Element, type Home } from './emit.js';
import { Fields, type Field, type Holder, type Numbers } from './fields.js';
import { parse, type Node } from './parse.js';

/** The room in the memory for one copy of an array. */
interface Slot {
  readonly field: Field;
  readonly room: Numbers;
  /** Its index in the memory's 32-bit words. */
  readonly at: number;
  /** For a log: who has a view of the room in the place of an array of its own. */
  lent: { readonly holder: Holder; readonly own: Numbers; readonly view: Numbers } | undefined;
}

/** What arrays have room for at least, so that few tapes or designs need it built again. */
const LEAST_ROOM = { state: 2 ** 9, log: 2 ** 9, tape: 2 ** 15, result: 2 ** 13 };
/** Left after each array: the loop looks a row ahead, and arrays should not all start in one set of the processor's cache. */
const GAP_BYTES = 192;

/** The schedulers that have the same source take turns at one. */
export class WasmLoop {
  private readonly body: Node;
  private readonly fields: Fields;
  // Of the scope in hand:
  private scope: Scope | undefined = undefined;
  private readonly values: Float64Array;
  private readonly arrays: Numbers[] = [];
  private readonly holders: Holder[] = [];

  private slots: Slot[] = [];
  /** The tape that is in the memory. */
  private tape: Tape | undefined = undefined;
  private words = new Int32Array(0);
  private loop: (() => void) | undefined = undefined;

  constructor(source: string, bindings: readonly Binding[], rasterUnits: number) {
    this.body = parse(source);
    this.fields = new Fields(source, bindings, rasterUnits);
    this.values = new Float64Array(this.fields.numbers.reduce((sum, { copies }) => sum + copies, 0));
  }

  /** Takes a scope in hand. Throws where WebAssembly, or the memory for it, cannot be had. */
  prepare(scope: Scope): void {
    const { fields, arrays, slots } = this;
    if (scope !== this.scope) fields.listHolders(scope, this.holders);
    this.scope = scope;
    fields.listArrays(scope, arrays);
    if (!this.loop || arrays.some((array, index) => array.length > slots[index].room.length)) this.build();
  }

  run(): void {
    const { fields, values, words, slots, arrays } = this;
    const scope = this.scope!;
    this.moveArraysIn(scope.tape);
    fields.read(scope, values);
    toIntegers(values, words, 0);
    this.loop!();
    toFloats(values, words, 0);
    fields.write(scope, values);
    for (let i = 0; i < slots.length; i++)
      if (slots[i].field.binding.role === 'state') toFloats(arrays[i] as Float64Array, words, slots[i].at);
  }

  private moveArraysIn(tape: Tape): void {
    const { slots, arrays, holders } = this;
    const rows = Math.max(tape.stamps, tape.endBeat, tape.stamps && tape.primitive[tape.stamps - 1] + 1) + 1;
    for (let index = 0; index < slots.length; index++) {
      const { field, room, at } = slots[index];
      const own = arrays[index];
      if (field.binding.role === 'state') toIntegers(own as Float64Array, this.words, at);
      else if (field.binding.role === 'log') lend(slots[index], holders[index], own);
      else if (field.binding.role === 'result') holders[index][field.member] = room;
      else if (tape !== this.tape) {
        const length = field.member === 'misses' ? firstMiss(tape, tape.stamps) : rows;
        room.set(own.length <= length ? own : own.subarray(0, length));
      }
    }
    this.tape = tape;
  }

  private build(): void {
    const { numbers, arrays, constants } = this.fields;
    const homes = new Map<string, Home>();
    let end = 0;
    const place = ({ name, binding, copies }: Field, stride: number, element?: Element): number => {
      homes.set(name, { address: end, stride: binding.varies ? stride : 0, element });
      return (end += stride * copies) - stride * copies;
    };
    for (const field of numbers) place(field, 8);
    const rooms: { field: Field; Type: ColumnType<Numbers>; address: number; length: number }[] = [];
    for (const field of arrays) {
      const own = this.arrays[rooms.length];
      const length = Math.max(own.length, this.slots[rooms.length]?.room.length ?? 0, LEAST_ROOM[field.binding.role]);
      const stride = 8 * Math.ceil((length * own.BYTES_PER_ELEMENT) / 8) + GAP_BYTES;
      const first = place(
        field,
        stride,
        field.binding.role === 'state' ? 'BigInt64Array' : (own.constructor.name as Element),
      );
      for (let copy = 0; copy < field.copies; copy++)
        rooms.push({ field, Type: own.constructor as ColumnType<Numbers>, address: first + copy * stride, length });
    }
    const hooks = {
      refusal: (unit: number, occupancy: number): never => {
        throw this.scope!.hooks.refusal(unit, occupancy);
      },
      book: (bus: number, from: number, cycles: number): number => this.scope!.hooks.book(bus, from, cycles),
    };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(emit(this.body, homes, constants, end)), {
      hooks,
    });
    const { buffer } = exports.memory as WebAssembly.Memory;
    this.slots = rooms.map(({ field, Type, address, length }) => ({
      field,
      room: new Type(buffer, address, length),
      at: address / 4,
      lent: undefined,
    }));
    this.tape = undefined;
    this.words = new Int32Array(buffer);
    this.loop = exports.run as () => void;
  }
}

function toIntegers(values: Float64Array, words: Int32Array, at: number): void {
  for (let i = 0; i < values.length; i++) {
    words[at + 2 * i] = values[i];
    words[at + 2 * i + 1] = Math.floor(values[i] * 2 ** -32);
  }
}

function toFloats(values: Float64Array, words: Int32Array, at: number): void {
  for (let i = 0; i < values.length; i++) values[i] = (words[at + 2 * i] >>> 0) + words[at + 2 * i + 1] * 2 ** 32;
}

/** A log is too long to copy for each tape. It stays in the memory until another scheduler needs the place. */
function lend(slot: Slot, holder: Holder, own: Numbers): void {
  const {
    lent,
    field: { member },
    room,
  } = slot;
  if (own === lent?.view) return;
  if (lent && lent.holder[member] === lent.view) (lent.holder[member] = lent.own).set(lent.view);
  const view = (holder[member] = room.subarray(0, own.length));
  view.set(own);
  slot.lent = { holder, own, view };
}
