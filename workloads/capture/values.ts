import type { Value } from '../../driver/call.js';
import { DataFault } from '../bytes/chunks.js';
import { MAX_ELEMENTS, MAX_NESTING } from '../limits.js';
import { Cursor } from './cursor.js';
import { Definitions } from './definitions.js';

const enum Tag {
  Null,
  False,
  True,
  Negative,
  Positive,
  Float,
  Double,
  String,
  Blob,
  Enum,
  Mask,
  Array,
  Struct,
  Pointer,
  TwoRenderings,
  WideString,
}

/** From this version, an enum's definition lists many names and the value follows it. */
const ENUM_LISTS_VERSION = 3;

/** Reads the tagged values and the backtraces of a capture. Names of enums, flags and members are passed over. */
export class ValueReader extends Cursor {
  version = 0;
  /** Takes back the definitions of the record being read. */
  readonly undo: (() => void)[] = [];
  /** List elements in the record being read. */
  elements = 0;
  /** The value of each enum; it has a meaning only in old versions. */
  private readonly enums = new Definitions<number>(this.undo);
  private readonly masks = new Definitions<true>(this.undo);
  /** The number of members of each struct. */
  private readonly structs = new Definitions<number>(this.undo);
  private readonly stackFrames = new Definitions<true>(this.undo);

  value(depth: number): Value {
    const tag = this.byte();
    // Most values are floats, and this much is small enough to be inlined.
    return tag === Tag.Float ? this.view.getFloat32(this.advance(4), true) : this.otherValue(tag, depth, true);
  }

  /** Passes over the next value without building it. */
  skipValue(depth: number): void {
    const tag = this.byte();
    if (tag === Tag.Float) this.advance(4);
    else this.otherValue(tag, depth, false);
  }

  skipBacktrace(): void {
    for (let left = this.count(); left > 0; left--) {
      const id = this.varint();
      if (this.stackFrames.get(id)) continue;
      for (let detail = this.byte(); detail !== 0; detail = this.byte()) {
        if (detail <= 3) this.skipBytes();
        else if (detail <= 5) this.varint();
        else throw new DataFault(`a stack frame has the unknown detail ${detail}`);
      }
      this.stackFrames.define(id, true);
    }
  }

  private otherValue(tag: Tag, depth: number, keep: boolean): Value {
    switch (tag) {
      case Tag.Null:
        return null;
      case Tag.False:
        return 0;
      case Tag.True:
        return 1;
      case Tag.Negative:
        return 0 - this.varint();
      case Tag.Positive:
      case Tag.Pointer:
        return this.varint();
      case Tag.Double:
        return this.view.getFloat64(this.advance(8), true);
      case Tag.String:
        return this.text();
      case Tag.Blob:
        if (keep) return this.blob();
        this.skipBytes();
        return null;
      case Tag.Enum:
        return this.enumValue();
      case Tag.Mask:
        return this.mask();
      case Tag.Array:
        return this.list(this.varint(), depth, keep);
      case Tag.Struct:
        return this.list(this.memberCount(), depth, keep);
      case Tag.TwoRenderings:
        return this.list(2, depth, keep)?.[1] ?? null;
      case Tag.WideString:
        return this.wideString();
      default:
        throw new DataFault(`a value has the unknown tag ${tag}`);
    }
  }

  private list(length: number, depth: number, keep: boolean): Value[] | null {
    if (depth >= MAX_NESTING) throw new DataFault(`values are nested deeper than the limit of ${MAX_NESTING}`);
    this.charge(length);
    if (!keep) {
      for (let index = 0; index < length; index++) this.skipValue(depth + 1);
      return null;
    }
    const list: Value[] = [];
    for (let index = 0; index < length; index++) list[index] = this.value(depth + 1);
    return list;
  }

  private enumValue(): number {
    const id = this.varint();
    const known = this.enums.get(id);
    if (this.version < ENUM_LISTS_VERSION) {
      if (known !== undefined) return known;
      this.skipBytes();
      return this.enums.define(id, this.integer());
    }
    if (known === undefined) {
      for (let left = this.count(); left > 0; left--) {
        this.skipBytes();
        this.integer();
      }
      this.enums.define(id, 0);
    }
    return this.integer();
  }

  private mask(): number {
    const id = this.varint();
    if (!this.masks.get(id)) {
      for (let left = this.count(); left > 0; left--) {
        this.skipBytes();
        this.varint();
      }
      this.masks.define(id, true);
    }
    return this.varint();
  }

  private memberCount(): number {
    const id = this.varint();
    const known = this.structs.get(id);
    if (known !== undefined) return known;
    this.skipBytes();
    const members = this.count();
    for (let index = 0; index < members; index++) this.skipBytes();
    return this.structs.define(id, members);
  }

  private wideString(): string {
    let text = '';
    for (let left = this.count(); left > 0; left--) {
      const code = this.varint();
      text += code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd';
    }
    return text;
  }

  private integer(): number {
    const tag = this.byte();
    if (tag === Tag.Positive) return this.varint();
    if (tag === Tag.Negative) return 0 - this.varint();
    throw new DataFault(`an enum's value has the tag ${tag}, which is not an integer's`);
  }

  private count(): number {
    const count = this.varint();
    this.charge(count);
    return count;
  }

  private charge(elements: number): void {
    if (elements > MAX_ELEMENTS - this.elements) {
      throw new DataFault(`a list claims ${elements} elements, and the limit is ${MAX_ELEMENTS} a call`);
    }
    this.elements += elements;
  }
}
