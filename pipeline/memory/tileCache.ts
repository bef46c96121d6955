import type { Box } from '../../model/target.js';
import { Access } from '../beats.js';
import { Plane, type TileLayout } from './tileLayout.js';

enum LineState {
  /** Every byte is there. A line that was only ever written holds just those bytes, under a mask. */
  Whole = 1,
  Dirty = 2,
}

/** What an access needed. 0 is a hit. */
export enum Need {
  Miss = 1,
  Fill = 2,
  WriteBack = 4,
}

/**
 * The set-associative, write-back caches of all raster units, and the fast-clear marks. It holds tags only: the pixels
 * are in the framebuffer. A tile has one owner, so one table finds any line without searching its set.
 */
export class TileCaches {
  /** After an access that took a line's place: the number of the last stamp to use that line, else 0. */
  victimUser = 0;
  victimLine = 0;
  /** By line: 1 while memory's copy is stale because a fast clear only marked it. */
  readonly cleared: Uint8Array;
  /** By line: its slot plus 1, or 0 if it is not cached. */
  private readonly slotOf: Int32Array;
  // By slot:
  private readonly lineIn: Int32Array;
  private readonly state: Uint8Array;
  /** 0 for an empty slot, so that those are taken first. */
  private readonly lastAccess: Float64Array;
  private readonly lastUser: Int32Array;
  /** The slots filled since the last flush, so that a huge cache is not scanned whole. */
  private readonly used = new Set<number>();
  private readonly slotsPerUnit: number;
  private accesses = 0;

  constructor(
    private readonly layout: TileLayout,
    rasterUnits: number,
  ) {
    const lines = layout.planes.length * layout.columns * layout.rows;
    this.slotsPerUnit = layout.sets * layout.ways;
    const slots = rasterUnits * this.slotsPerUnit;
    this.cleared = new Uint8Array(lines);
    this.slotOf = new Int32Array(lines);
    this.lineIn = new Int32Array(slots);
    this.state = new Uint8Array(slots);
    this.lastAccess = new Float64Array(slots);
    this.lastUser = new Int32Array(slots);
  }

  /**
   * `access` has the plane's `Access` bits in the place of colour's. Returns `Need` bits. A write alone needs no fill, and
   * neither does a tile marked as cleared.
   */
  readonly access = (
    unit: number,
    column: number,
    row: number,
    plane: Plane,
    access: number,
    stamp: number,
  ): number => {
    const line = this.layout.line(column, row, plane);
    let slot = this.slotOf[line] - 1;
    let need = 0;
    this.victimUser = 0;
    if (slot < 0) {
      slot = this.leastRecentlyUsed(unit * this.slotsPerUnit + this.layout.set(column, row, plane) * this.layout.ways);
      need = Need.Miss | this.replace(slot, line);
    }
    if (access & Access.ReadColor && (this.state[slot] & LineState.Whole) === 0) {
      need |= Need.Miss | Need.Fill;
      this.state[slot] |= LineState.Whole;
    }
    if (access & Access.WriteColor) {
      this.state[slot] |= LineState.Dirty;
      this.cleared[line] = 0;
    }
    this.lastAccess[slot] = ++this.accesses;
    this.lastUser[slot] = stamp;
    return need;
  };

  /** Forgets the lines of tiles that a clear overwrites whole, dirty or not. */
  discard(tiles: Box, plane: Plane): void {
    const { columns, rows } = this.layout;
    for (const slot of this.used) {
      const column = this.lineIn[slot] % columns;
      const row = Math.floor(this.lineIn[slot] / columns) - plane * rows;
      if (column >= tiles.left && column < tiles.right && row >= tiles.bottom && row < tiles.top) this.empty(slot);
    }
  }

  markCleared(tiles: Box, plane: Plane, cleared: boolean): void {
    for (let row = tiles.bottom; row < tiles.top; row++) {
      const start = this.layout.line(0, row, plane);
      this.cleared.fill(Number(cleared), start + tiles.left, start + tiles.right);
    }
  }

  /** Empties the caches. Returns the lines that were dirty. */
  flush(): number[] {
    const dirty: number[] = [];
    for (const slot of this.used) {
      if (this.state[slot] & LineState.Dirty) dirty.push(this.lineIn[slot]);
      this.empty(slot);
    }
    return dirty;
  }

  private leastRecentlyUsed(firstSlot: number): number {
    const { lastAccess } = this;
    let oldest = firstSlot;
    for (let slot = firstSlot + 1; slot < firstSlot + this.layout.ways; slot++) {
      if (lastAccess[slot] < lastAccess[oldest]) oldest = slot;
    }
    return oldest;
  }

  private replace(slot: number, line: number): number {
    let need = 0;
    if (this.lastAccess[slot] === 0) this.used.add(slot);
    else {
      this.slotOf[this.lineIn[slot]] = 0;
      this.victimUser = this.lastUser[slot];
      this.victimLine = this.lineIn[slot];
      if (this.state[slot] & LineState.Dirty) need = Need.WriteBack;
    }
    this.lineIn[slot] = line;
    this.slotOf[line] = slot + 1;
    this.state[slot] = this.cleared[line] * LineState.Whole;
    return need;
  }

  private empty(slot: number): void {
    this.slotOf[this.lineIn[slot]] = 0;
    this.lastAccess[slot] = 0;
    this.used.delete(slot);
  }
}
