/**
 * The beats of all five stages in depth-first order (a vertex, its primitive, its stamps), as one flat list of
 * numbers. It holds costs and dependencies but no times, and is all that the clock reads.
 */
import { Miss, type BulkCost } from '../beats.js';

/** The first word of a record. The `Tape` method of the same name, or `StampWord`, gives the words after it. */
export enum Op {
  Vertex = 0,
  Drain = 1,
  Primitive = 2,
  Stamp = 3,
  Bulk = 4,
  FrameEnd = 5,
}

/** The words of a record for a stamp of the latest primitive, with its occupancy in each unit. Its misses follow, `Miss.Stride` words each. */
export enum StampWord {
  Unit = 1,
  /** Its row in its batch, for the beat log. */
  Row = 2,
  FragmentGen = 3,
  /** 0 if fragmentGen's beat emits no token. */
  Coverage = 4,
  /** 0 if coverage's beat emits no token. */
  Resolve = 5,
  /** The occupancy of the cache lookup. Ideal memory ignores it and the misses. */
  Lookup = 6,
  /** The stamp waits for the one this many back in its resolve unit to complete. 0 for none. */
  Hazard = 7,
  MissCount = 8,
  Length = 9,
}

/** The words of a primitive record. */
export enum PrimitiveWord {
  Vertex = 1,
  ClampRound = 2,
  /** A bit for each raster unit that it goes to. Each must then have at least one stamp record. */
  Units = 3,
  /** Its number in the run, for the beat log. Takes two words. */
  Id = 4,
  Length = 6,
}

/** The words of a bulk record for each raster unit. */
export enum BulkWord {
  Lookup = 0,
  /** Takes two words. */
  Port = 1,
  Length = 3,
}

const WORD = 2 ** 31;

/** A number that takes two words, the low one first. */
export function longAt(words: Int32Array, at: number): number {
  return words[at + 1] === 0 ? words[at] : words[at] + words[at + 1] * WORD;
}

export class Tape {
  words = new Int32Array(256);
  length = 0;

  /** A vertex beat that emits nothing. */
  vertex(occupancy: number): void {
    const at = this.reserve(Op.Vertex, 2);
    this.words[at + 1] = occupancy;
  }

  /** A vertex beat that emits nothing, and is ready only when every earlier beat has completed. */
  drain(occupancy: number): void {
    const at = this.reserve(Op.Drain, 2);
    this.words[at + 1] = occupancy;
  }

  /** A vertex beat that emits a primitive, and clampRound's beat on it. */
  primitive(vertex: number, clampRound: number, units: number, id: number): void {
    const at = this.reserve(Op.Primitive, PrimitiveWord.Length);
    const { words } = this;
    words[at + PrimitiveWord.Vertex] = vertex;
    words[at + PrimitiveWord.ClampRound] = clampRound;
    words[at + PrimitiveWord.Units] = units;
    words[at + PrimitiveWord.Id] = id & (WORD - 1);
    words[at + PrimitiveWord.Id + 1] = id / WORD;
  }

  /**
   * A clear or a flush: for each raster unit, a lookup beat that is ready when every earlier beat has completed, and a
   * beat on the memory port unless its cycles are 0. Only for a machine with a memory system.
   */
  bulk(costs: readonly BulkCost[]): void {
    const at = this.reserve(Op.Bulk, 1 + BulkWord.Length * costs.length);
    const split = ({ lookupCycles, portCycles }: BulkCost): number[] => [
      lookupCycles,
      portCycles % WORD,
      portCycles / WORD,
    ];
    this.words.set(costs.flatMap(split), at + 1);
  }

  frameEnd(): void {
    this.reserve(Op.FrameEnd, 1);
  }

  /** Adds another tape's records, but none once this one is `limit` words long. With a limit, there may be no bulk. */
  append(other: Tape, limit = Infinity): void {
    let count = other.length;
    if (this.length + count > limit) for (count = 0; this.length + count < limit;) count += other.recordLength(count);
    if (count === 0) return;
    const at = this.reserve(0, count);
    this.words.set(other.words.subarray(0, count), at);
  }

  private recordLength(at: number): number {
    const op: Op = this.words[at];
    if (op === Op.Stamp) return StampWord.Length + this.words[at + StampWord.MissCount] * Miss.Stride;
    return op === Op.Primitive ? PrimitiveWord.Length : op === Op.FrameEnd ? 1 : 2;
  }

  /** The words, with room for `count` more, for a caller that writes them and moves `length` on itself. */
  roomFor(count: number): Int32Array {
    if (this.length + count > this.words.length) this.grow(count);
    return this.words;
  }

  private reserve(firstWord: number, count: number): number {
    const at = this.length;
    this.roomFor(count)[at] = firstWord;
    this.length = at + count;
    return at;
  }

  private grow(count: number): void {
    const grown = new Int32Array(2 * (this.length + count));
    grown.set(this.words);
    this.words = grown;
  }
}
