import { column, type ColumnType } from '../column.js';
import { firstMiss, type Column, type Place, type Tape, type UnitColumns } from './tape.js';

interface Copy {
  readonly column: Column;
  readonly bytes: DataView;
}

const NO_IDS = new Float64Array(0);
/** Of the copies of one stretch of a column, only the latest are looked through. */
const MAX_ALIKE = 16;

const bytesOf = ({ buffer, byteOffset, byteLength }: Column): DataView => new DataView(buffer, byteOffset, byteLength);

/** Copies parts of tapes. The designs of a sweep price most columns alike, so equal copies are made once, and must not be changed. */
export class Slicer {
  private readonly copies = new Map<Column, { readonly bytes: DataView; readonly byStart: Map<number, Copy[]> }>();

  /** Call this when no more slices of the tapes so far are likely. */
  clear(): void {
    this.copies.clear();
  }

  /** Without what follows the beats. `kindOf` says what each unit's rows are. */
  slice(tape: Tape, from: Place, to: Place, kindOf: (unit: string) => string | undefined): Tape {
    const ofBeats = <Own extends Column>(own: Own): Own => this.copy(own, from.beat, to.beat);
    // The row after the last may hold the fork of a primitive whose stamps are cut off.
    const ofStamps = <Own extends Column>(own: Own): Own => this.copy(own, from.row, to.row + 1);
    const ofPrimitives = <Own extends Column>(own: Own): Own => this.copy(own, 0, tape.endBeat);
    const units = new Map<string, UnitColumns>();
    for (const [name, { occupancy, sends, bus }] of tape.units) {
      const of = { vertex: ofBeats, primitive: ofPrimitives }[kindOf(name) ?? ''] ?? ofStamps;
      units.set(name, { occupancy: of(occupancy), sends: sends && of(sends), bus: bus && of(bus) });
    }
    return {
      units,
      firstBeat: 0,
      endBeat: to.beat - from.beat,
      flags: ofBeats(tape.flags),
      drain: ofBeats(tape.drain),
      id: NO_IDS,
      stamps: to.row - from.row,
      fork: ofStamps(tape.fork),
      primitive: ofStamps(tape.primitive),
      rasterUnit: ofStamps(tape.rasterUnit),
      hazard: ofStamps(tape.hazard),
      missCount: ofStamps(tape.missCount),
      misses: this.copy(tape.misses, firstMiss(tape, from.row), firstMiss(tape, to.row)),
      bulk: [],
      endsFrame: false,
    };
  }

  private copy<Own extends Column>(own: Own, start: number, end: number): Own {
    if (!this.copies.has(own)) this.copies.set(own, { bytes: bytesOf(own), byStart: new Map() });
    const { bytes, byStart } = this.copies.get(own)!;
    const alike = byStart.get(start) ?? byStart.set(start, []).get(start)!;
    const length = Math.max(0, Math.min(end, own.length) - start);
    const known = alike.find(
      (copy) => copy.column.length === length && holdsAt(bytes, start * own.BYTES_PER_ELEMENT, copy.bytes),
    );
    if (known) return known.column as Own;
    const made = column(own.constructor as ColumnType<Own>, length);
    made.set(own.subarray(start, end));
    alike.unshift({ column: made, bytes: bytesOf(made) });
    alike.length = Math.min(alike.length, MAX_ALIKE);
    return made;
  }
}

function holdsAt(whole: DataView, start: number, part: DataView): boolean {
  const { byteLength } = part;
  let at = 0;
  for (; at + 4 <= byteLength; at += 4) if (whole.getInt32(start + at, true) !== part.getInt32(at, true)) return false;
  for (; at < byteLength; at++) if (whole.getUint8(start + at) !== part.getUint8(at)) return false;
  return true;
}
