/** The accesses to cache lines that a batch's stamps make, in order. */
import type { Architecture } from '../../model/arch/architecture.js';
import type { ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';
import { Plane, type TileLayout } from './tileLayout.js';

/** Whether every stamp lies within one cache tile. Its cost then follows from its position, without its fragments. */
export function stampsFitTiles({ cache, fragmentGen }: Architecture): boolean {
  return cache.tileWidth % fragmentGen.stampWidth === 0 && cache.tileHeight % fragmentGen.stampHeight === 0;
}

const OF_COLOR = Access.ReadColor | Access.WriteColor;
/** Keeps a product with a reciprocal, such as 3 × ⅓, from falling short of a whole number. */
const ROUNDING = 2 ** -40;

/** A stamp looks up each tile that one of its fragments accesses: colour first, then depth, then further colour. */
export class LineAccesses {
  count = 0;
  /** The stamp's row in the batch. */
  readonly stamp: Int32Array;
  readonly line: Int32Array;
  /** The plane's `Access` bits, in the place of colour's. */
  readonly bits: Uint8Array;
  private readonly fits: boolean;

  constructor(
    private readonly arch: Architecture,
    readonly batch: ResolvedBatch,
    /** By row: the stamp's number in its raster unit, or 0 if it accesses nothing. */
    readonly numbers: Int32Array,
    /** The most that a target may have. */
    readonly planes: number,
  ) {
    this.fits = stampsFitTiles(arch);
    const capacity = (this.fits ? batch.stamps : batch.stamps.fragments).capacity * planes + 1;
    this.stamp = new Int32Array(capacity);
    this.line = new Int32Array(capacity);
    this.bits = new Uint8Array(capacity);
  }

  /** Lists those of the batch's present stamps, and sets the `lookups` of each. */
  list(layout: TileLayout): void {
    const { batch, numbers, fits } = this;
    const { stamps } = batch;
    if (fits && layout.planes.length === 2) return this.listPlain(layout);
    const { stampWidth, stampHeight } = this.arch.fragmentGen;
    const { x, y } = stamps.fragments;
    this.count = 0;
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      if (numbers[stamp] === 0) continue;
      if (fits) {
        const tile = layout.tileAt(stamps.column[stamp] * stampWidth, stamps.row[stamp] * stampHeight);
        this.lookUp(stamp, layout, tile, batch.beats.access[stamp]);
      }
      for (let i = stamps.first[stamp]; !fits && i < stamps.first[stamp + 1]; i++) {
        const bits = accessOfTile(batch, layout, stamp, i);
        if (bits !== 0) this.lookUp(stamp, layout, layout.tileAt(x[i], y[i]), bits);
      }
    }
  }

  /** The usual case, without a branch: each entry is written, and kept only if it has any bits. */
  private readonly listPlain = ({ columns, tiles }: TileLayout): void => {
    const { stamp: stampOf, line, bits, numbers, batch } = this;
    const { count, column, row } = batch.stamps;
    const { access, lookups } = batch.beats;
    const { cache, fragmentGen } = this.arch;
    const perColumn = fragmentGen.stampWidth / cache.tileWidth + ROUNDING;
    const perRow = fragmentGen.stampHeight / cache.tileHeight + ROUNDING;
    let next = 0;
    for (let stamp = 0; stamp < count; stamp++) {
      const both = access[stamp] & ((0 - numbers[stamp]) >> 31);
      const tile = ((row[stamp] * perRow) | 0) * columns + ((column[stamp] * perColumn) | 0);
      lookups[stamp] = (both + 15) >> 4;
      stampOf[next] = stamp;
      line[next] = tile;
      next += ((bits[next] = both & OF_COLOR) + 3) >> 2;
      stampOf[next] = stamp;
      line[next] = tile + tiles;
      next += ((bits[next] = both >> 2) + 3) >> 2;
    }
    this.count = next;
  };

  private lookUp(stamp: number, layout: TileLayout, tile: number, both: number): void {
    const { beats } = this.batch;
    beats.lookups[stamp]++;
    for (let plane = 0; plane < layout.planes.length; plane++) {
      const bits = plane === Plane.Depth ? both >> 2 : both & OF_COLOR;
      if (bits === 0) continue;
      if (plane > Plane.Depth) beats.lookups[stamp]++;
      this.stamp[this.count] = stamp;
      this.line[this.count] = tile + plane * layout.tiles;
      this.bits[this.count++] = bits;
    }
  }
}

/** What a stamp's fragments in one tile do together, if `fragment` is the first of them to do anything. Else 0. */
function accessOfTile(
  { covered: { stamps, coverage }, access }: ResolvedBatch,
  layout: TileLayout,
  stamp: number,
  fragment: number,
): number {
  const { x, y } = stamps.fragments;
  const tile = layout.tileAt(x[fragment], y[fragment]);
  const inTile = (i: number): number => (coverage[i] > 0 && layout.tileAt(x[i], y[i]) === tile ? access[i] : 0);
  let bits = inTile(fragment);
  for (let i = fragment - 1; bits !== 0 && i >= stamps.first[stamp]; i--) if (inTile(i) !== 0) return 0;
  for (let i = fragment + 1; bits !== 0 && i < stamps.first[stamp + 1]; i++) bits |= inTile(i);
  return bits;
}
