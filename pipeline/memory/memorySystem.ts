import type { Architecture } from '../../model/arch/architecture.js';
import type { Surface } from '../../model/surface.js';
import type { CoveredBatch, ResolvedBatch } from '../batches.js';
import { Access, Miss, type ResolveBeats } from '../beats.js';
import { blockNumbers } from '../stages/stampGrid.js';
import { BulkOperations, transferCycles } from './bulk.js';
import { Need, TileCaches } from './tileCache.js';
import { Plane, TileLayout } from './tileLayout.js';
import { MemoryTraffic } from './traffic.js';

const READS = Access.ReadColor | Access.ReadDepth;
const COLOR = Access.ReadColor | Access.WriteColor;
const DEPTH = Access.ReadDepth | Access.WriteDepth;

/** Stamps are numbered from here in each raster unit, so that 0 is further back than anything can be in flight. */
const FIRST_STAMP = 2 ** 20;

/**
 * Works out what each stamp's accesses cost: the earlier stamp that it must wait for, and its cache lookups and
 * misses. All of that follows from the order of the stamps and not from their times, so the clock comes afterwards.
 */
export class MemorySystem {
  private readonly stampNumber: Int32Array;
  private readonly stampColumns: number;
  /** By stamp position: the number of the last stamp that accessed it. */
  private readonly lastAt: Int32Array | undefined;
  private readonly cached: CachedMemory | undefined;

  constructor(arch: Architecture, surface: Surface) {
    const { stampWidth, stampHeight } = arch.fragmentGen;
    this.stampNumber = new Int32Array(arch.rasterUnits).fill(FIRST_STAMP);
    this.stampColumns = Math.ceil(surface.width / stampWidth);
    const positions = this.stampColumns * Math.ceil(surface.height / stampHeight);
    this.lastAt = arch.resolve.hazards ? new Int32Array(positions) : undefined;
    this.cached = arch.memory.ideal ? undefined : new CachedMemory(arch, surface);
  }

  /** Fills in the batch's `hazard`, `lookups`, misses, `bulk` and `traffic`. */
  price(batch: ResolvedBatch): void {
    const { stampNumber, lastAt, cached } = this;
    const { covered, beats } = batch;
    const { stamps } = covered;
    cached?.begin(covered);
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      beats.hazard[stamp] = beats.lookups[stamp] = beats.missCount[stamp] = 0;
      if (covered.beats.live[stamp] === 0) continue;
      const number = ++stampNumber[stamps.rasterUnit[stamp]];
      const access = beats.access[stamp];
      if (access === 0) continue;
      if (lastAt !== undefined) {
        const position = stamps.row[stamp] * this.stampColumns + stamps.column[stamp];
        if (access & READS) beats.hazard[stamp] = number - lastAt[position];
        lastAt[position] = number;
      }
      cached?.accessTiles(covered, beats, stamp, number);
    }

    const { closing } = stamps;
    batch.traffic = cached?.traffic;
    beats.bulk = [];
    if (closing && cached) beats.bulk = closing.kind === 'clear' ? cached.bulk.clear(closing) : cached.bulk.endFrame();
    // Nothing is in flight between frames, so that is when the numbers can start again before they overflow.
    if (closing?.kind === 'frameEnd' && stampNumber.some((number) => number > 2 ** 29)) {
      stampNumber.fill(FIRST_STAMP);
      lastAt?.fill(0);
    }
  }
}

/** The part that ideal memory does without. */
class CachedMemory {
  readonly traffic = new MemoryTraffic();
  readonly bulk: BulkOperations;
  private readonly caches: TileCaches;
  private readonly lineBytes: number;
  /** The port's cycles for one line, and for a write-back and a fill together. */
  private readonly oneLineCycles: number;
  private readonly twoLineCycles: number;
  private readonly tileOfX: Uint16Array;
  private readonly tileOfY: Uint16Array;
  private readonly stampsFitTiles: boolean;
  /** Where the next miss goes in `ResolveBeats.misses`. */
  private missesEnd = 0;

  constructor(arch: Architecture, surface: Surface) {
    const { cache, fragmentGen } = arch;
    const layout = new TileLayout(arch, surface);
    this.caches = new TileCaches(layout, arch.rasterUnits);
    this.bulk = new BulkOperations(arch, surface, layout, this.caches, this.traffic);
    this.lineBytes = layout.lineBytes;
    this.oneLineCycles = transferCycles(layout.lineBytes, arch);
    this.twoLineCycles = transferCycles(2 * layout.lineBytes, arch);
    this.tileOfX = blockNumbers(surface.width, cache.tileWidth);
    this.tileOfY = blockNumbers(surface.height, cache.tileHeight);
    this.stampsFitTiles =
      cache.tileWidth % fragmentGen.stampWidth === 0 && cache.tileHeight % fragmentGen.stampHeight === 0;
  }

  begin({ stamps }: CoveredBatch): void {
    this.missesEnd = 0;
    this.bulk.stencilInUse ||= stamps.sized.primitives.draws.some((draw) => draw.raster.stencilTest);
  }

  /** A stamp looks up each tile that holds one of its fragments, in the order of its fragments. */
  accessTiles(covered: CoveredBatch, beats: ResolveBeats, stamp: number, number: number): void {
    const { first, fragments, rasterUnit } = covered.stamps;
    const end = this.stampsFitTiles ? first[stamp] + 1 : first[stamp + 1];
    const access = beats.access[stamp];
    for (let i = first[stamp]; i < end; i++) {
      if (!this.stampsFitTiles && !this.isFirstInTile(covered, first[stamp], i)) continue;
      const column = this.tileOfX[fragments.x[i]];
      const row = this.tileOfY[fragments.y[i]];
      beats.lookups[stamp]++;
      for (let plane = Plane.Color; plane <= Plane.Depth; plane++) {
        const bits = access & (plane === Plane.Color ? COLOR : DEPTH);
        if (bits === 0) continue;
        const need = this.caches.access(
          rasterUnit[stamp],
          column,
          row,
          plane,
          (bits & READS) !== 0,
          (bits & ~READS) !== 0,
          number,
        );
        if (need === 0) this.traffic.hits++;
        else this.miss(beats, stamp, number, need);
      }
    }
  }

  private isFirstInTile({ stamps, coverage }: CoveredBatch, from: number, fragment: number): boolean {
    if (coverage[fragment] === 0) return false;
    const { tileOfX, tileOfY } = this;
    const { x, y } = stamps.fragments;
    for (let i = fragment - 1; i >= from; i--) {
      if (coverage[i] > 0 && tileOfX[x[i]] === tileOfX[x[fragment]] && tileOfY[y[i]] === tileOfY[y[fragment]])
        return false;
    }
    return true;
  }

  private miss(beats: ResolveBeats, stamp: number, number: number, need: number): void {
    const { traffic } = this;
    traffic.misses++;
    if (need === Need.Miss) return;
    const fills = (need & Need.Fill) !== 0;
    const writesBack = (need & Need.WriteBack) !== 0;
    if (fills) traffic.fillBytes += this.lineBytes;
    if (writesBack) traffic.evictionBytes += this.lineBytes;

    if (this.missesEnd + Miss.Stride > beats.misses.length) {
      const grown = new Float64Array(2 * beats.misses.length);
      grown.set(beats.misses);
      beats.misses = grown;
    }
    const at = this.missesEnd;
    const { victimUser } = this.caches;
    beats.misses[at + Miss.Occupancy] = fills && writesBack ? this.twoLineCycles : this.oneLineCycles;
    // A stamp that evicts its own line cannot wait for itself, so it waits for all the stamps before it.
    beats.misses[at + Miss.After] = victimUser === 0 ? 0 : Math.max(1, number - victimUser);
    beats.misses[at + Miss.Fills] = fills ? 1 : 0;
    this.missesEnd += Miss.Stride;
    beats.missCount[stamp]++;
  }
}
