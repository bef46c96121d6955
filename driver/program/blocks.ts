/** Reads a uniform block out of a buffer (GL 3.3, section 2.11.4). */
import { GL } from '../../model/enums/gl.js';
import type { Type } from '../../model/shader/check/types.js';
import { MissingData } from '../call.js';
import { viewOf } from '../componentTypes.js';
import type { BlockBinding } from '../state/contextState.js';

const aligned = (bytes: number, alignment: number): number => Math.ceil(bytes / alignment) * alignment;

function alignmentOf(type: Type, isRowMajor: boolean): number {
  if (type.kind === 'array') return alignmentOf(type.element, isRowMajor);
  if (type.kind === 'struct') return Math.max(4, ...type.members.map((member) => alignmentOf(member.type, isRowMajor)));
  if (type.kind !== 'numeric') return 4;
  const length = isRowMajor && type.columns > 1 ? type.columns : type.rows;
  return length === 3 ? 16 : 4 * length;
}

class BlockReader {
  readonly values: number[] = [];
  private at = 0;
  /** The end of the last scalar. */
  end = 0;

  constructor(
    private readonly reals: DataView,
    private readonly integers: DataView,
    private readonly start: number,
    /** The least alignment of an array, a matrix or a struct: 16 in `std140`, and 4 in `std430`. */
    private readonly least: number,
  ) {}

  read(type: Type, isRowMajor: boolean): void {
    if (type.kind === 'numeric' && type.columns === 1)
      return this.vector(type.base, type.rows, alignmentOf(type, false));
    const alignment = Math.max(this.least, alignmentOf(type, isRowMajor));
    this.at = aligned(this.at, alignment);
    if (type.kind === 'numeric') this.matrix(type.rows, type.columns, isRowMajor, alignment);
    for (const { type: member, qualifiers } of type.kind === 'struct' ? type.members : []) {
      this.read(member, qualifiers.includes('row_major') || (isRowMajor && !qualifiers.includes('column_major')));
    }
    for (let index = 0; type.kind === 'array' && index < type.length; index++) {
      this.at = aligned(this.at, alignment);
      this.read(type.element, isRowMajor);
    }
    this.at = aligned(this.at, alignment);
  }

  private matrix(rows: number, columns: number, isRowMajor: boolean, alignment: number): void {
    for (let index = 0; index < (isRowMajor ? rows : columns); index++)
      this.vector('float', isRowMajor ? columns : rows, alignment);
    const stored = isRowMajor ? this.values.splice(-rows * columns) : [];
    stored.forEach((_, index) => this.values.push(stored[(index % rows) * columns + Math.floor(index / rows)]));
  }

  private vector(base: string, count: number, alignment: number): void {
    this.at = aligned(this.at, alignment);
    for (let index = 0; index < count; index++, this.at += 4) {
      const at = this.start + this.at;
      this.end = at + 4;
      const isThere = at >= 0 && at + 4 <= this.reals.byteLength;
      const whole = isThere ? this.integers.getInt32(at, true) : 0;
      const real = isThere ? this.reals.getFloat32(at, true) : 0;
      this.values.push({ float: real, uint: whole >>> 0, bool: Number(whole !== 0) }[base] ?? whole);
    }
  }
}

/** The block's scalars in order. What lies past the buffer's end is 0. Nothing if its contents are not known. */
export function readBlock(
  type: Type,
  isRowMajor: boolean,
  { buffer, offsetBytes }: BlockBinding,
): number[] | undefined {
  const [reals, integers] = [buffer.contents(GL.FLOAT), buffer.contents(GL.INT)];
  if (reals instanceof MissingData || integers instanceof MissingData || buffer.isSpoilt) return undefined;
  const [wide, tight] = [16, 4].map((least) => new BlockReader(viewOf(reals), viewOf(integers), offsetBytes, least));
  wide.read(type, isRowMajor);
  if (wide.end <= reals.length) return wide.values;
  // A driver may pack a block that is not declared `std140` as `std430` does. That shows in a buffer too short for the other.
  tight.read(type, isRowMajor);
  return (tight.end <= reals.length ? tight : wide).values;
}
