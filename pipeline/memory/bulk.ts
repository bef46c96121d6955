/** The work that is done to many tiles at once: clears, copies, flushes and the multisample resolve. */
import { SAMPLE_BYTES, type Architecture } from '../../model/arch/architecture.js';
import type { Clear, Copy } from '../../model/commands.js';
import { colorWriteMask } from '../../model/fragment/color.js';
import { scissored } from '../../model/fragment/framebuffer.js';
import type { Attachment, Box } from '../../model/target.js';
import { STENCIL_MAX } from '../../model/texture/pixels.js';
import type { BulkCost } from '../beats.js';
import { remember, type Heap } from './lineMap.js';
import type { Ports } from './ports.js';
import type { TargetTiles } from './targetTiles.js';
import { Plane, planeKeys } from './tileLayout.js';
import type { MemoryTraffic } from './traffic.js';

/** A copy is made of requests of this size. */
const COPY_BYTES = 256;
const KEPT_ORDERS = 4;

export class BulkOperations {
  private readonly orders = new Map<string, number[]>();

  constructor(
    private readonly arch: Architecture,
    private readonly ports: Ports,
    private readonly heap: Heap,
    private readonly traffic: MemoryTraffic,
  ) {}

  /** Tiles that are overwritten whole can be marked by a fast clear. All others are written, under a byte mask. */
  clear(command: Clear, tiles: TargetTiles): BulkCost[] {
    const { cache } = this.arch;
    const { layout, caches, table, lines } = tiles;
    const pixels = scissored(command.raster, layout.surface);
    const planes = this.planesCleared(command, tiles);
    if (planes.length === 0 || pixels.left >= pixels.right || pixels.bottom >= pixels.top) return [];
    const [touched, enclosed] = [layout.touched(pixels), layout.enclosed(pixels)];
    let markedPlanes = 0;
    for (const { plane, everyBit } of planes) {
      const marks = everyBit && cache.fastClear && !cache.bypass;
      table.markCleared(touched, plane, false);
      if (everyBit) caches.discard(enclosed, plane);
      if (everyBit) lines.sizes?.[plane]?.clear(enclosed);
      if (marks) table.markCleared(enclosed, plane, true);
      markedPlanes += Number(marks);
      if (this.ports.needsAddresses || lines.sizes)
        this.eachLine(tiles, touched, plane, (line) => table.cleared[line] || this.move(tiles, line, 'clearBytes'));
      else this.writeCounted(tiles, touched, marks ? enclosed : undefined);
    }
    return layout.countByUnit(enclosed).map((count, unit) => ({
      lookupCycles: Math.max(1, Math.ceil((markedPlanes * count) / cache.fastClearTilesPerCycle)),
      portCycles: this.ports.endBulk(unit),
    }));
  }

  /**
   * Writes the dirty lines and empties the caches. To show a multisample target, it then reads each colour tile, unless
   * that is still marked as cleared, and writes the averaged pixels.
   */
  flush(tiles: TargetTiles, isShown: boolean): BulkCost[] {
    const { layout, caches, lines } = tiles;
    const dirty = caches.flush();
    if (this.ports.needsAddresses) dirty.sort((a, b) => lines.addressOf(a) - lines.addressOf(b));
    for (const line of dirty) this.move(tiles, line, 'flushBytes');
    if (isShown && layout.surface.samples > 1) this.resolve(tiles);
    const costs = this.costs();
    return costs.some(({ portCycles }) => portCycles > 0) ? costs : [];
  }

  /** A copy reads its source and writes its destination once, past the caches. The raster units share it evenly. */
  copy({ blits }: Copy): BulkCost[] {
    const area = ([x0, y0, x1, y1]: readonly number[]): number => Math.abs((x1 - x0) * (y1 - y0));
    blits.forEach(({ buffer, from, to, box, source, destination }, index) => {
      // Stencil shares its words with depth.
      if (buffer === 'stencil' && blits[index - 1]?.buffer === 'depth') return;
      const pixels = area([box.left, box.bottom, box.right, box.top]);
      this.traffic.copyReadBytes += this.stream(from, Math.ceil((pixels * area(source)) / area(destination)), false);
      this.traffic.copyWriteBytes += this.stream(to, pixels, true);
    });
    return this.costs();
  }

  private costs(): BulkCost[] {
    return Array.from({ length: this.arch.rasterUnits }, (_, unit) => ({
      lookupCycles: 1,
      portCycles: this.ports.endBulk(unit),
    }));
  }

  /** Moves some pixels of an image, and returns their bytes. A compressed source is read at its mean size. */
  private stream(attachment: Attachment, pixels: number, isWrite: boolean): number {
    const { ports, arch } = this;
    const { image } = attachment;
    const { address, sizes } = this.heap.memoryOf(planeKeys(attachment)[0], image);
    const bytes = Math.ceil(
      pixels * image.samples * image.format.words * SAMPLE_BYTES * (sizes && !isWrite ? sizes.share() : 1),
    );
    const each = bytes / arch.rasterUnits;
    const step = ports.needsAddresses ? COPY_BYTES : each;
    for (let unit = 0; unit < arch.rasterUnits; unit++) {
      const start = address + unit * Math.ceil(each / COPY_BYTES) * COPY_BYTES;
      for (let done = 0; done < each; done += step)
        ports.request(unit, start + done, Math.min(step, each - done), isWrite);
    }
    return bytes;
  }

  /** Reads come first, so that the bus turns round only once. */
  private resolve(tiles: TargetTiles): void {
    const { layout, table, lines } = tiles;
    const { surface, columns, rows, lineBytes } = layout;
    const all = { left: 0, bottom: 0, right: columns, top: rows };
    const bytes = lineBytes / surface.samples;
    const shown = this.heap.memoryOf(`shown ${surface.width} ${surface.height}`, { ...surface, samples: 1 }).address;
    this.eachLine(tiles, all, Plane.Color, (line) => table.cleared[line] || this.move(tiles, line, 'resolveReadBytes'));
    this.eachLine(tiles, all, Plane.Color, (line) => {
      const address = this.ports.needsAddresses
        ? shown + (lines.addressOf(line) - lines.addressOf(0)) / surface.samples
        : 0;
      this.ports.request(layout.ownerOf(line), address, bytes, true);
    });
    this.traffic.resolveWriteBytes += columns * rows * bytes;
  }

  /** In the order of their addresses, where those matter. Most frames clear the same boxes, so the orders are kept. */
  private eachLine({ layout, lines }: TargetTiles, box: Box, plane: Plane, visit: (line: number) => unknown): void {
    const { needsAddresses } = this.ports;
    const key = [layout.columns, layout.rows, plane, box.left, box.bottom, box.right, box.top, needsAddresses].join();
    let found = this.orders.get(key);
    if (!found) {
      found = [];
      for (let row = box.bottom; row < box.top; row++) {
        for (let column = box.left; column < box.right; column++) found.push(layout.line(column, row, plane));
      }
      if (needsAddresses) found.sort((a, b) => lines.addressOf(a) - lines.addressOf(b));
    }
    for (const line of remember(this.orders, key, found, KEPT_ORDERS)) visit(line);
  }

  private move(
    { layout, lines }: TargetTiles,
    line: number,
    kind: 'clearBytes' | 'flushBytes' | 'resolveReadBytes',
  ): void {
    const bytes = lines.bytesOf(line);
    this.traffic[kind] += bytes;
    this.ports.request(
      layout.ownerOf(line),
      this.ports.needsAddresses ? lines.addressOf(line) : 0,
      bytes,
      kind !== 'resolveReadBytes',
    );
  }

  /** Writes the tiles of one box less those of another, where only their number matters. */
  private writeCounted({ layout }: TargetTiles, touched: Box, marked: Box | undefined): void {
    const spared = marked && layout.countByUnit(marked);
    layout.countByUnit(touched).forEach((count, unit) => {
      const bytes = (count - (spared?.[unit] ?? 0)) * layout.lineBytes;
      this.traffic.clearBytes += bytes;
      this.ports.request(unit, 0, bytes, true);
    });
  }

  private planesCleared(
    { color, depth, stencil, raster, drawBuffer }: Clear,
    { layout, stencilInUse }: TargetTiles,
  ): { plane: Plane; everyBit: boolean }[] {
    const colorBits = color === undefined ? 0 : colorWriteMask(raster);
    const clearsDepth = depth !== undefined && raster.depthMask;
    const stencilBits = stencil === undefined ? 0 : raster.frontStencil.writeMask & STENCIL_MAX;
    const isCleared = (own?: number): boolean => colorBits !== 0 && own !== undefined && own === (drawBuffer ?? own);
    const planes = layout.planes.flatMap((plane, index) =>
      isCleared(plane.drawBuffer) ? [{ plane: index, everyBit: colorBits === -1 }] : [],
    );
    if (clearsDepth || stencilBits !== 0) {
      planes.push({ plane: Plane.Depth, everyBit: clearsDepth && (stencilBits === STENCIL_MAX || !stencilInUse) });
    }
    return planes;
  }
}
