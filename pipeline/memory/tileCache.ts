import type { Box } from '../../model/target.js';
import { perBatch } from '../perBatch.js';
import type { Transfers } from './transfers.js';
import type { Plane, TileLayout } from './tileLayout.js';
import { SAMPLE_BYTES, type Architecture } from '../../model/arch/architecture.js';

/** The bits are those of the `Access` that leaves the state behind, and of the `Need` that goes with it. */
enum LineState {
  /** Every byte is there. A line that was only ever written holds just those bytes, under a mask. */
  Whole = 1,
  Dirty = 2,
}

/** The count of accesses starts again before it could overflow. */
const MAX_ACCESSES = 2 ** 29;

/** What is known of each line of one target. A tile has one owner, so a table finds any line without searching its set. */
export class LineTable {
  /** 1 while memory's copy is stale because a fast clear only marked it. */
  readonly cleared: Uint8Array;
  /** Its slot plus 1 if it is cached, else the complement of its set's first slot, or 0 until that is known. */
  readonly place: Int32Array;

  constructor(readonly layout: TileLayout) {
    this.cleared = new Uint8Array(layout.planes.length * layout.tiles);
    this.place = new Int32Array(this.cleared.length);
  }

  markCleared(tiles: Box, plane: Plane, cleared: boolean): void {
    const { layout } = this;
    const rows = tiles.right - tiles.left === layout.columns ? tiles.top - tiles.bottom : 1;
    for (let row = tiles.bottom; row < tiles.top; row += rows) {
      const [from, to] = [layout.line(tiles.left, row, plane), layout.line(tiles.right, row + rows - 1, plane)];
      this.cleared.fill(Number(cleared), from, to);
    }
  }
}

/** The set-associative, write-back caches of all raster units. They hold tags only: the pixels are in the framebuffer. */
export class TileCaches {
  private table!: LineTable;

  // By slot:
  private readonly lineIn: Int32Array;
  private readonly state: Uint8Array;
  /** 0 for an empty slot, so that those are taken first. */
  private readonly lastAccess: Int32Array;
  private readonly lastUser: Int32Array;

  /** The slots filled since the last flush, so that a huge cache is not scanned whole. */
  private used: number[] = [];
  private accesses = 0;

  constructor({ rasterUnits, cache }: Architecture) {
    const slots = rasterUnits * Math.floor(cache.sizeBytes / (cache.tileWidth * cache.tileHeight * SAMPLE_BYTES));
    this.lineIn = new Int32Array(slots);
    this.state = new Uint8Array(slots);
    this.lastAccess = new Int32Array(slots);
    this.lastUser = new Int32Array(slots);
  }

  /** The caches hold lines of one target at a time. */
  enter(table: LineTable): void {
    this.flush();
    this.table = table;
  }

  /**
   * Makes the accesses of `transfers`, fills that in, and returns how many missed. A hit finds its line there and, for a
   * read, whole. A write alone needs no fill, and neither does a tile marked as cleared.
   */
  access(transfers: Transfers): number {
    if (this.accesses > MAX_ACCESSES) this.renumber();
    return this.accessor(transfers)(this.table);
  }

  private readonly accessor = perBatch((transfers: Transfers) => ({ place, cleared, layout }: LineTable): number => {
    const { lineIn, state, lastAccess, lastUser, accesses: earlier } = this;
    const { count, stamp, line: lines, bits, numbers } = transfers.accesses;
    const { access, need: needs, victim, victimUser } = transfers;
    let misses = 0;
    let next = 0;
    for (let i = 0; i < count; i++) {
      const line = lines[i];
      let slot = place[line] - 1;
      if (slot < 0 || (bits[i] & ~state[slot]) !== 0) {
        const isAbsent = slot >>> 31;
        let need = 0;
        victimUser[next] = 0;
        if (slot < 0) {
          const first = slot === -1 ? layout.firstSlotOf(line) : ~(slot + 1);
          slot = leastRecentlyUsed(lastAccess, first, layout.ways);
          if (lastAccess[slot] === 0) this.used.push(slot);
          else {
            place[(victim[next] = lineIn[slot])] = ~first;
            victimUser[next] = lastUser[slot];
            need = state[slot] & LineState.Dirty;
          }
          lineIn[slot] = line;
          place[line] = slot + 1;
          state[slot] = cleared[line] * LineState.Whole;
        }
        const fills = bits[i] & ~state[slot] & LineState.Whole;
        state[slot] |= bits[i];
        cleared[line] &= ~bits[i] >> 1;
        misses += isAbsent | fills;
        access[next] = i;
        next += ((needs[next] = need | fills) + 3) >> 2;
      }
      lastAccess[slot] = earlier + i + 1;
      lastUser[slot] = numbers[stamp[i]];
    }
    this.accesses = earlier + count;
    transfers.count = next;
    return misses;
  });

  /** Forgets the lines of tiles that a clear overwrites whole, dirty or not. */
  discard(tiles: Box, plane: Plane): void {
    const { columns, rows } = this.table.layout;
    this.used = this.used.filter((slot) => {
      const column = this.lineIn[slot] % columns;
      const row = Math.floor(this.lineIn[slot] / columns) - plane * rows;
      const isInside = column >= tiles.left && column < tiles.right && row >= tiles.bottom && row < tiles.top;
      if (isInside) this.empty(slot);
      return !isInside;
    });
  }

  /** Empties the caches. Returns the lines that were dirty. */
  flush(): number[] {
    const dirty: number[] = [];
    for (const slot of this.used.splice(0)) {
      if (this.state[slot] & LineState.Dirty) dirty.push(this.lineIn[slot]);
      this.empty(slot);
    }
    return dirty;
  }

  private empty(slot: number): void {
    const { place, layout } = this.table;
    place[this.lineIn[slot]] = ~(slot - (slot % layout.ways));
    this.lastAccess[slot] = 0;
  }

  private renumber(): void {
    const { used, lastAccess } = this;
    used.toSorted((a, b) => lastAccess[a] - lastAccess[b]).forEach((slot, rank) => (lastAccess[slot] = rank + 1));
    this.accesses = used.length;
  }
}

/** Which slot is oldest is too irregular to predict, so this finds out without a branch. */
function leastRecentlyUsed(lastAccess: Int32Array, first: number, ways: number): number {
  let oldest = first;
  let time = lastAccess[first];
  for (let slot = first + 1; slot < first + ways; slot++) {
    const difference = (lastAccess[slot] - time) | 0;
    time = (time + (difference & (difference >> 31))) | 0;
    oldest ^= (oldest ^ slot) & (difference >> 31);
  }
  return oldest;
}
