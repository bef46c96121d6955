import type { Architecture } from '../../model/arch/architecture.js';
import type { Closing, Copy } from '../../model/commands.js';
import type { Target } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';
import { Access, Miss, type BulkCost } from '../beats.js';
import { BulkOperations } from './bulk.js';
import { FrontEndMemory } from './frontEndMemory.js';
import { Heap } from './lineMap.js';
import { Ports } from './ports.js';
import { Targets, type TargetTiles } from './targetTiles.js';
import { Need, Transfers } from './transfers.js';
import { LineAccesses } from './lineAccesses.js';
import { Plane } from './tileLayout.js';
import { MemoryTraffic } from './traffic.js';

/** Takes stamps through the caches, and lists the misses that the memory port has to serve. */
export class CachedMemory {
  readonly traffic = new MemoryTraffic();
  private readonly targets: Targets;
  private tiles!: TargetTiles;
  private readonly ports: Ports;
  private readonly bulk: BulkOperations;
  private readonly frontEnd: FrontEndMemory[];
  private transfers: Transfers | undefined = undefined;
  /** With compression: the stamps of the batch whose writes the lines' sizes reflect. */
  private noted = 0;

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

  /** Takes the stamps whose `numbers` in their raster units are not 0. Sets their `lookups` and their misses. */
  access(batch: ResolvedBatch, numbers: Int32Array): void {
    const { arch, traffic } = this;
    const { layout, caches, lines } = this.tiles;
    if (this.transfers?.accesses.batch !== batch || this.transfers.accesses.planes < layout.planes.length)
      this.transfers = new Transfers(new LineAccesses(arch, batch, numbers, layout.planes.length));
    const { transfers } = this;
    const { accesses } = transfers;
    this.begin(batch);
    accesses.list(layout);
    // A compressed line can be written only whole, so a write needs its fill.
    if (lines.sizes && !arch.cache.bypass)
      for (let i = 0; i < accesses.count; i++) accesses.bits[i] |= Access.ReadColor;
    const misses = arch.cache.bypass ? transfers.takeAll() : caches.access(transfers);
    traffic.hits += accesses.count - misses;
    traffic.misses += misses;
    const lineCycles = lines.sizes ? 0 : this.ports.wholeCycles(layout.lineBytes);
    const { fills, writeBacks } = transfers.declare(lineCycles);
    if (lineCycles === 0) return this.priceEach(transfers);
    traffic.fillBytes += fills * layout.lineBytes;
    traffic.evictionBytes += writeBacks * layout.lineBytes;
  }

  private begin(batch: ResolvedBatch): void {
    const { beats, history } = batch;
    const { ports, frontEnd } = this;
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
    const { layout, table } = this.tiles;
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
          table.markCleared(tiles, plane, false);
      }
    }
    if (stamps.closing?.kind === 'copy') this.overwrite(stamps.closing);
  }

  private overwrite({ blits }: Copy): void {
    const { layout, table } = this.tiles;
    for (const { box, buffer } of blits) {
      layout.planes.forEach(
        (_, plane) =>
          (plane === Plane.Depth) === (buffer !== 'color') && table.markCleared(layout.touched(box), plane, false),
      );
    }
  }

  /** Where a line's cycles depend on the line, or on the requests before it. */
  private priceEach({ count, access, need, victim, misses, accesses }: Transfers): void {
    const { traffic } = this;
    const { batch, numbers } = accesses;
    this.noted = 0;
    for (let i = 0; i < count; i++) {
      const stamp = accesses.stamp[access[i]];
      const unit = batch.stamps.rasterUnit[stamp];
      this.noteSizesBefore(batch, numbers, stamp);
      if (need[i] & Need.Fill) traffic.fillBytes += this.transfer(unit, accesses.line[access[i]], false);
      if (need[i] & Need.WriteBack) traffic.evictionBytes += this.transfer(unit, victim[i], true);
      misses[i * Miss.Stride + Miss.Occupancy] = this.ports.endBeat(unit);
    }
    this.noteSizesBefore(batch, numbers, batch.stamps.count);
  }

  /** A compressed line moves at the size that the stamps so far have left it with. */
  private noteSizesBefore(batch: ResolvedBatch, numbers: Int32Array, stamp: number): void {
    if (this.tiles.lines.sizes === undefined) return;
    for (; this.noted < stamp; this.noted++) if (numbers[this.noted] !== 0) this.noteSizes(batch, this.noted);
  }

  private noteSizes({ stamps: { first, fragments }, distinct }: ResolvedBatch, stamp: number): void {
    const sizes = this.tiles.lines.sizes!;
    for (let at = 2 * first[stamp]; distinct && at < 2 * first[stamp + 1]; at++) {
      if (distinct[at] > 0) sizes[at & 1]?.set(fragments.x[at >> 1], fragments.y[at >> 1], distinct[at]);
    }
  }

  private transfer(unit: number, line: number, isWrite: boolean): number {
    const { lines } = this.tiles;
    const bytes = lines.bytesOf(line);
    this.ports.request(unit, this.ports.needsAddresses ? lines.addressOf(line) : 0, bytes, isWrite);
    return bytes;
  }
}
