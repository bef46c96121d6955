import type { Architecture } from '../../model/arch/architecture.js';
import type { Closing, Copy } from '../../model/commands.js';
import type { Target } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';
import { Access, Miss, type BulkCost, type ResolveBeats } from '../beats.js';
import { copyCosts } from './bulk.js';
import { Ports } from './ports.js';
import { Targets, type TargetTiles } from './targetTiles.js';
import { Need } from './tileCache.js';
import { Plane } from './tileLayout.js';
import { MemoryTraffic } from './traffic.js';

/** Whether every stamp lies within one cache tile. Its cost then follows from its position, without its fragments. */
export function stampsFitTiles({ cache, fragmentGen }: Architecture): boolean {
  return cache.tileWidth % fragmentGen.stampWidth === 0 && cache.tileHeight % fragmentGen.stampHeight === 0;
}

/** Takes stamps through the caches, and lists the misses that the memory port has to serve. */
export class CachedMemory {
  readonly traffic = new MemoryTraffic();
  private readonly targets: Targets;
  private tiles!: TargetTiles;
  private readonly ports: Ports;
  /** Where the next miss goes in `ResolveBeats.misses`. */
  private missesEnd = 0;

  constructor(private readonly arch: Architecture) {
    this.targets = new Targets(arch, this.traffic);
    this.ports = new Ports(arch);
  }

  enter(target: Target): void {
    this.tiles = this.targets.enter(target);
  }

  /** The cost, for each raster unit, of the command that ends a batch. */
  close(command: Closing): BulkCost[] {
    const { bulk } = this.tiles;
    if (command.kind === 'clear') return bulk.clear(command);
    if (command.kind === 'frameEnd') this.ports.reset();
    if (command.kind !== 'copy') return bulk.flush(command.kind === 'frameEnd');
    this.overwrite(command);
    return copyCosts(command, this.arch, this.traffic);
  }

  begin({ beats }: ResolvedBatch): void {
    this.missesEnd = 0;
    this.tiles.bulk.stencilInUse ||= beats.usesStencil;
  }

  /** Work that is not timed goes past the caches, but a tile that it writes is no longer just marked as cleared. */
  passOver({ covered, stamps, beats }: ResolvedBatch): void {
    const { layout, caches } = this.tiles;
    const { stampWidth, stampHeight } = this.arch.fragmentGen;
    const { width, height } = layout.surface;
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      if (covered.beats.live[stamp] === 0) continue;
      const [left, bottom] = [stamps.column[stamp] * stampWidth, stamps.row[stamp] * stampHeight];
      const tiles = layout.touched({
        left,
        bottom,
        right: Math.min(width, left + stampWidth),
        top: Math.min(height, bottom + stampHeight),
      });
      for (let plane = 0; plane < layout.planes.length; plane++) {
        if (beats.access[stamp] & (plane === Plane.Depth ? Access.WriteDepth : Access.WriteColor))
          caches.markCleared(tiles, plane, false);
      }
    }
    if (stamps.closing?.kind === 'copy') this.overwrite(stamps.closing);
  }

  private overwrite({ blits }: Copy): void {
    const { layout, caches } = this.tiles;
    for (const { box, buffer } of blits) {
      layout.planes.forEach(
        (_, plane) =>
          (plane === Plane.Depth) === (buffer !== 'color') && caches.markCleared(layout.touched(box), plane, false),
      );
    }
  }

  /**
   * For the present target: a function that takes a row of the batch, and that stamp's number in its raster unit. A stamp looks up each tile that
   * one of its fragments accesses: colour first, then depth.
   */
  accessorFor(batch: ResolvedBatch): (stamp: number, number: number) => void {
    const { covered, beats } = batch;
    const { first, fragments, rasterUnit, column, row } = covered.stamps;
    const { traffic } = this;
    const { tileOfX, tileOfY, caches, layout } = this.tiles;
    const planes = layout.planes.length;
    const { stampWidth, stampHeight } = this.arch.fragmentGen;

    const lookUp = (stamp: number, number: number, x: number, y: number, bits: number): void => {
      beats.lookups[stamp]++;
      for (let plane = Plane.Color, access = bits; access !== 0; plane++, access >>= 2) {
        if ((access & (Access.ReadColor | Access.WriteColor)) === 0) continue;
        const need = caches.access(rasterUnit[stamp], tileOfX[x], tileOfY[y], plane, access, number);
        if (need === 0) traffic.hits++;
        else this.miss(beats, stamp, rasterUnit[stamp], number, need);
      }
      for (let plane = Plane.Depth + 1; plane < planes && bits & (Access.ReadColor | Access.WriteColor); plane++) {
        beats.lookups[stamp]++;
        const need = caches.access(rasterUnit[stamp], tileOfX[x], tileOfY[y], plane, bits, number);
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
    const { tileOfX, tileOfY } = this.tiles;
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
    const { lineBytes } = this.tiles.layout;
    traffic.misses++;
    if (need === Need.Miss) return;
    const fills = (need & Need.Fill) !== 0;
    const writesBack = (need & Need.WriteBack) !== 0;
    if (fills) traffic.fillBytes += lineBytes;
    if (writesBack) traffic.evictionBytes += lineBytes;

    if (this.missesEnd + Miss.Stride > beats.misses.length) {
      const grown = new Int32Array(2 * beats.misses.length);
      grown.set(beats.misses);
      beats.misses = grown;
    }
    const at = this.missesEnd;
    const { victimUser } = this.tiles.caches;
    beats.misses[at + Miss.Occupancy] = this.ports.cycles(unit, (fills && writesBack ? 2 : 1) * lineBytes);
    // A stamp that evicts its own line cannot wait for itself, so it waits for all the stamps before it.
    beats.misses[at + Miss.After] = victimUser === 0 ? 0 : Math.max(1, number - victimUser);
    beats.misses[at + Miss.Fills] = fills ? 1 : 0;
    this.missesEnd += Miss.Stride;
    beats.missCount[stamp]++;
  }
}
