import type { Architecture } from '../../model/arch/architecture.js';
import type { Closing, Copy } from '../../model/commands.js';
import type { Target } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';
import { Access, Miss, type BulkCost, type ResolveBeats } from '../beats.js';
import { BulkOperations } from './bulk.js';
import { FrontEndMemory } from './frontEndMemory.js';
import { Heap } from './lineMap.js';
import { Ports } from './ports.js';
import { Targets, type TargetTiles } from './targetTiles.js';
import { Need } from './tileCache.js';
import { Plane } from './tileLayout.js';
import { MemoryTraffic } from './traffic.js';

/** Whether every stamp lies within one cache tile. Its cost then follows from its position, without its fragments. */
export function stampsFitTiles({ cache, fragmentGen }: Architecture): boolean {
  return cache.tileWidth % fragmentGen.stampWidth === 0 && cache.tileHeight % fragmentGen.stampHeight === 0;
}

const OF_COLOR = Access.ReadColor | Access.WriteColor;

/** What an access needs where no line is kept. */
function uncached(bits: number): number {
  return Need.Miss | (bits & Access.ReadColor ? Need.Fill : 0) | (bits & Access.WriteColor ? Need.WriteBack : 0);
}

/** Takes stamps through the caches, and lists the misses that the memory port has to serve. */
export class CachedMemory {
  readonly traffic = new MemoryTraffic();
  private readonly targets: Targets;
  private tiles!: TargetTiles;
  private readonly ports: Ports;
  private readonly bulk: BulkOperations;
  private readonly frontEnd: FrontEndMemory[];
  /** Where the next miss goes in `ResolveBeats.misses`. */
  private missesEnd = 0;

  constructor(private readonly arch: Architecture) {
    const heap = new Heap(arch.cache);
    this.targets = new Targets(arch, heap);
    this.ports = new Ports(arch, this.traffic, arch.rasterUnits);
    this.bulk = new BulkOperations(arch, this.ports, heap, this.traffic);
    const readers = [arch.vertex.fetch && 'fetch', arch.binning.tileSize > 0 && 'binning'] as const;
    this.frontEnd = readers.flatMap((unit) => (unit ? new FrontEndMemory(unit, arch, this.traffic) : []));
  }

  enter(target: Target): void {
    this.tiles = this.targets.enter(target);
  }

  /** The cost, for each raster unit, of the command that ends a batch. */
  close(command: Closing): BulkCost[] {
    const { bulk, tiles } = this;
    if (command.kind === 'clear') return bulk.clear(command, tiles);
    if (command.kind === 'copy') {
      this.overwrite(command);
      return bulk.copy(command);
    }
    const costs = bulk.flush(tiles, command.kind === 'frameEnd');
    if (command.kind === 'frameEnd') this.ports.endFrame();
    return costs;
  }

  begin(batch: ResolvedBatch): void {
    const { beats, history } = batch;
    const { ports, frontEnd } = this;
    this.missesEnd = 0;
    this.tiles.stencilInUse ||= beats.usesStencil;
    ports.keepLog(history !== undefined);
    for (const memory of frontEnd) {
      memory.ports.keepLog(history !== undefined);
      memory.price(batch);
    }
    beats.requests =
      ports.log &&
      new Map([
        ...ports.log.map((log, unit) => [this.arch.rasterUnits === 1 ? 'port' : `port[${unit}]`, log] as const),
        ...frontEnd.map((memory) => [memory.unit, memory.ports.log![0]] as const),
      ]);
  }

  /** Work that is not timed goes past the caches, but a tile that it writes is no longer just marked as cleared. */
  passOver(batch: ResolvedBatch): void {
    const { covered, stamps, beats } = batch;
    const { layout, caches } = this.tiles;
    const { stampWidth, stampHeight } = this.arch.fragmentGen;
    const { width, height } = layout.surface;
    for (let stamp = 0; stamp < stamps.count; stamp++) {
      if (covered.beats.live[stamp] === 0) continue;
      if (this.tiles.lines.sizes) this.noteSizes(batch, stamp);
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
    const { tileOfX, tileOfY, caches, layout, lines } = this.tiles;
    const planes = layout.planes.length;
    const { stampWidth, stampHeight } = this.arch.fragmentGen;
    const { bypass } = this.arch.cache;
    // A compressed line can be written only whole, so a write needs its fill.
    const alsoReads = lines.sizes ? Access.ReadColor : 0;

    const accessLine = (stamp: number, number: number, x: number, y: number, plane: Plane, bits: number): void => {
      const need = bypass
        ? uncached(bits)
        : caches.access(rasterUnit[stamp], tileOfX[x], tileOfY[y], plane, bits | alsoReads, number);
      if (need === 0) traffic.hits++;
      else this.miss(beats, stamp, rasterUnit[stamp], number, need, layout.line(tileOfX[x], tileOfY[y], plane));
    };
    const lookUp = (stamp: number, number: number, x: number, y: number, bits: number): void => {
      beats.lookups[stamp]++;
      if (bits & OF_COLOR) accessLine(stamp, number, x, y, Plane.Color, bits);
      if (bits >> 2) accessLine(stamp, number, x, y, Plane.Depth, bits >> 2);
      for (let plane = Plane.Depth + 1; plane < planes && bits & OF_COLOR; plane++) {
        beats.lookups[stamp]++;
        accessLine(stamp, number, x, y, plane, bits);
      }
    };
    // The same for the usual case, flat because it runs for every stamp.
    const lookUpPlain = (stamp: number, number: number): void => {
      const unit = rasterUnit[stamp];
      const x = tileOfX[column[stamp] * stampWidth];
      const y = tileOfY[row[stamp] * stampHeight];
      beats.lookups[stamp] = 1;
      for (let plane = Plane.Color, bits = beats.access[stamp]; bits !== 0; plane++, bits >>= 2) {
        const need = bits & OF_COLOR ? caches.access(unit, x, y, plane, bits, number) : -1;
        if (need === 0) traffic.hits++;
        else if (need === Need.Miss) traffic.misses++;
        else if (need > 0) this.miss(beats, stamp, unit, number, need, layout.line(x, y, plane));
      }
    };
    if (stampsFitTiles(this.arch) && planes === 2 && !bypass && !lines.sizes) return lookUpPlain;
    const byPosition = (stamp: number, number: number): void =>
      lookUp(stamp, number, column[stamp] * stampWidth, row[stamp] * stampHeight, beats.access[stamp]);
    const byFragment = (stamp: number, number: number): void => {
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        const bits = this.accessOfTile(batch, stamp, i);
        if (bits !== 0) lookUp(stamp, number, fragments.x[i], fragments.y[i], bits);
      }
    };
    const accessTiles = stampsFitTiles(this.arch) ? byPosition : byFragment;
    if (lines.sizes === undefined) return accessTiles;
    return (stamp, number) => {
      accessTiles(stamp, number);
      this.noteSizes(batch, stamp);
    };
  }

  private noteSizes({ stamps: { first, fragments }, distinct }: ResolvedBatch, stamp: number): void {
    const sizes = this.tiles.lines.sizes!;
    for (let at = 2 * first[stamp]; distinct && at < 2 * first[stamp + 1]; at++) {
      if (distinct[at] > 0) sizes[at & 1]?.set(fragments.x[at >> 1], fragments.y[at >> 1], distinct[at]);
    }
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

  private transfer(unit: number, line: number, isWrite: boolean): number {
    const { lines } = this.tiles;
    const bytes = lines.bytesOf(line);
    this.ports.request(unit, this.ports.needsAddresses ? lines.addressOf(line) : 0, bytes, isWrite);
    return bytes;
  }

  private miss(beats: ResolveBeats, stamp: number, unit: number, number: number, need: number, line: number): void {
    const { traffic } = this;
    traffic.misses++;
    if (need === Need.Miss) return;
    const { victimUser, victimLine } = this.tiles.caches;
    const fills = (need & Need.Fill) !== 0;
    if (fills) traffic.fillBytes += this.transfer(unit, line, false);
    if (need & Need.WriteBack)
      traffic.evictionBytes += this.transfer(unit, this.arch.cache.bypass ? line : victimLine, true);

    if (this.missesEnd + Miss.Stride > beats.misses.length) {
      const grown = new Int32Array(2 * beats.misses.length);
      grown.set(beats.misses);
      beats.misses = grown;
    }
    const at = this.missesEnd;
    beats.misses[at + Miss.Occupancy] = this.ports.endBeat(unit);
    // A stamp that evicts its own line cannot wait for itself, so it waits for all the stamps before it.
    beats.misses[at + Miss.After] = victimUser === 0 ? 0 : Math.max(1, number - victimUser);
    beats.misses[at + Miss.Fills] = fills ? 1 : 0;
    this.missesEnd += Miss.Stride;
    beats.missCount[stamp]++;
  }
}
