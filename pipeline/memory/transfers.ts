/** The misses of a batch that need memory, in order. */
import { Access, Miss } from '../beats.js';
import type { LineAccesses } from './lineAccesses.js';

/** A fill makes the line whole, and a write-back saves a dirty victim. */
export enum Need {
  Fill = 1,
  WriteBack = 2,
}

export class Transfers {
  count = 0;
  /** An index into the accesses. */
  readonly access: Int32Array;
  /** `Need` bits. */
  readonly need: Uint8Array;
  /** The line whose place was taken, and the number of the last stamp to use that: 0 if no line lost its place. */
  readonly victim: Int32Array;
  readonly victimUser: Int32Array;
  /** The same as `ResolveBeats.misses` gives them to the clock. */
  readonly misses: Int32Array;

  constructor(readonly accesses: LineAccesses) {
    const { length } = accesses.line;
    const { beats } = accesses.batch;
    this.access = new Int32Array(length);
    this.need = new Uint8Array(length);
    this.victim = new Int32Array(length);
    this.victimUser = new Int32Array(length);
    this.misses = beats.misses.length < length * Miss.Stride ? new Int32Array(length * Miss.Stride) : beats.misses;
  }

  /** Where no line is kept, each access goes to memory. Returns how many there are. */
  takeAll(): number {
    const { count, line, bits } = this.accesses;
    for (let i = 0; i < count; i++) {
      this.access[i] = i;
      this.need[i] = (bits[i] & Access.ReadColor ? Need.Fill : 0) | (bits[i] & Access.WriteColor ? Need.WriteBack : 0);
      this.victim[i] = line[i];
    }
    return (this.count = count);
  }

  /** Sets the batch's misses, each at `lineCycles` for a line that it moves. Returns the counts of those lines. */
  readonly declare = (lineCycles: number): { fills: number; writeBacks: number } => {
    const { count, access, need, victimUser, misses } = this;
    const { stamp: stampOf, numbers, batch } = this.accesses;
    const { missCount } = batch.beats;
    let fills = 0;
    let writeBacks = 0;
    for (let i = 0, at = 0; i < count; i++, at += Miss.Stride) {
      const stamp = stampOf[access[i]];
      const fill = need[i] & Need.Fill;
      const writeBack = need[i] >> 1;
      // A stamp that evicts its own line cannot wait for itself, so it waits for all the stamps before it.
      misses[at + Miss.After] = victimUser[i] === 0 ? 0 : Math.max(1, numbers[stamp] - victimUser[i]);
      misses[at + Miss.Fills] = fill;
      misses[at + Miss.Occupancy] = (fill + writeBack) * lineCycles;
      missCount[stamp]++;
      fills += fill;
      writeBacks += writeBack;
    }
    batch.beats.misses = misses;
    return { fills, writeBacks };
  };
}
