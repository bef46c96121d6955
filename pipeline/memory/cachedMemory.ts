import type { Architecture } from '../../model/arch/architecture.js';
import type { Clear, FrameEnd } from '../../model/commands.js';
import { allocating } from '../../model/errors.js';
import type { Surface } from '../../model/surface.js';
import type { ResolvedBatch } from '../batches.js';
import { Access, Miss, type BulkCost, type ResolveBeats } from '../beats.js';
import { blockNumbers } from '../blockNumbers.js';
import { BulkOperations } from './bulk.js';
import { Ports } from './ports.js';
import { Need, TileCaches } from './tileCache.js';
import { Plane, TileLayout } from './tileLayout.js';
import { MemoryTraffic } from './traffic.js';

/** Whether every stamp lies within one cache tile. Its cost then follows from its position, without its fragments. */
export function stampsFitTiles({ cache, fragmentGen }: Architecture): boolean {
  return cache.tileWidth % fragmentGen.stampWidth === 0 && cache.tileHeight % fragmentGen.stampHeight === 0;
}

function describeCaches({ cache, rasterUnits }: Architecture, { width, height }: Surface): string {
  return (
    `the tags of rasterUnits=${rasterUnits} caches with cache.sizeBytes=${cache.sizeBytes}, cache.tileWidth=${cache.tileWidth} ` +
    `and cache.tileHeight=${cache.tileHeight}, at --size ${width}x${height}. Choose smaller caches or larger tiles.`
  );
}

/** Takes stamps through the caches, and lists the misses that the memory port has to serve. */
export class CachedMemory {
  readonly traffic = new MemoryTraffic();
  private readonly bulk: BulkOperations;
  private readonly caches: TileCaches;
  private readonly lineBytes: number;
  private readonly ports: Ports;
  private readonly tileOfX: Uint16Array;
  private readonly tileOfY: Uint16Array;
  /** Where the next miss goes in `ResolveBeats.misses`. */
  private missesEnd = 0;

  constructor(
    private readonly arch: Architecture,
    surface: Surface,
  ) {
    const { cache } = arch;
    const layout = new TileLayout(arch, surface);
    this.caches = allocating(
      () => describeCaches(arch, surface),
      () => new TileCaches(layout, arch.rasterUnits),
    );
    this.ports = new Ports(arch);
    this.bulk = new BulkOperations(arch, surface, layout, this.caches, this.traffic);
    this.lineBytes = layout.lineBytes;
    this.tileOfX = blockNumbers(surface.width, cache.tileWidth);
    this.tileOfY = blockNumbers(surface.height, cache.tileHeight);
  }

  /** The cost, for each raster unit, of the command that ends a batch. */
  close(command: Clear | FrameEnd): BulkCost[] {
    if (command.kind === 'clear') return this.bulk.clear(command);
    this.ports.reset();
    return this.bulk.endFrame();
  }

  begin({ beats }: ResolvedBatch): void {
    this.missesEnd = 0;
    this.bulk.stencilInUse ||= beats.usesStencil;
  }

  /**
   * A function that takes a row of the batch, and that stamp's number in its raster unit. A stamp looks up each tile that
   * one of its fragments accesses: colour first, then depth.
   */
  accessorFor(batch: ResolvedBatch): (stamp: number, number: number) => void {
    const { covered, beats } = batch;
    const { first, fragments, rasterUnit, column, row } = covered.stamps;
    const { tileOfX, tileOfY, caches, traffic } = this;
    const { stampWidth, stampHeight } = this.arch.fragmentGen;

    const lookUp = (stamp: number, number: number, x: number, y: number, bits: number): void => {
      beats.lookups[stamp]++;
      for (let plane = Plane.Color, access = bits; access !== 0; plane++, access >>= 2) {
        if ((access & (Access.ReadColor | Access.WriteColor)) === 0) continue;
        const need = caches.access(rasterUnit[stamp], tileOfX[x], tileOfY[y], plane, access, number);
        if (need === 0) traffic.hits++;
        else this.miss(beats, stamp, rasterUnit[stamp], number, need);
      }
    };
    if (stampsFitTiles(this.arch)) {
      return (stamp, number) =>
        lookUp(stamp, number, column[stamp] * stampWidth, row[stamp] * stampHeight, beats.access[stamp]);
    }
    return (stamp, number) => {
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        const bits = this.accessOfTile(batch, stamp, i);
        if (bits !== 0) lookUp(stamp, number, fragments.x[i], fragments.y[i], bits);
      }
    };
  }

  /** What a stamp's fragments in one tile do together, if `fragment` is the first of them to do anything. Else 0. */
  private accessOfTile(
    { covered: { stamps, coverage }, access }: ResolvedBatch,
    stamp: number,
    fragment: number,
  ): number {
    const { tileOfX, tileOfY } = this;
    const { x, y } = stamps.fragments;
    const inTile = (i: number): number =>
      coverage[i] > 0 && tileOfX[x[i]] === tileOfX[x[fragment]] && tileOfY[y[i]] === tileOfY[y[fragment]]
        ? access[i]
        : 0;
    let bits = inTile(fragment);
    for (let i = fragment - 1; bits !== 0 && i >= stamps.first[stamp]; i--) if (inTile(i) !== 0) return 0;
    for (let i = fragment + 1; bits !== 0 && i < stamps.first[stamp + 1]; i++) bits |= inTile(i);
    return bits;
  }

  private miss(beats: ResolveBeats, stamp: number, unit: number, number: number, need: number): void {
    const { traffic } = this;
    traffic.misses++;
    if (need === Need.Miss) return;
    const fills = (need & Need.Fill) !== 0;
    const writesBack = (need & Need.WriteBack) !== 0;
    if (fills) traffic.fillBytes += this.lineBytes;
    if (writesBack) traffic.evictionBytes += this.lineBytes;

    if (this.missesEnd + Miss.Stride > beats.misses.length) {
      const grown = new Int32Array(2 * beats.misses.length);
      grown.set(beats.misses);
      beats.misses = grown;
    }
    const at = this.missesEnd;
    const { victimUser } = this.caches;
    beats.misses[at + Miss.Occupancy] = this.ports.cycles(unit, (fills && writesBack ? 2 : 1) * this.lineBytes);
    // A stamp that evicts its own line cannot wait for itself, so it waits for all the stamps before it.
    beats.misses[at + Miss.After] = victimUser === 0 ? 0 : Math.max(1, number - victimUser);
    beats.misses[at + Miss.Fills] = fills ? 1 : 0;
    this.missesEnd += Miss.Stride;
    beats.missCount[stamp]++;
  }
}
