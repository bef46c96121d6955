/** The work that is done to many tiles at once: clears, copies, flushes and the multisample resolve. */
import { SAMPLE_BYTES, type Architecture } from '../../model/arch/architecture.js';
import type { Clear, Copy } from '../../model/commands.js';
import { colorWriteMask } from '../../model/fragment/color.js';
import { scissored } from '../../model/fragment/framebuffer.js';
import { STENCIL_MAX } from '../../model/texture/pixels.js';
import type { BulkCost } from '../beats.js';
import { transferCycles } from './ports.js';
import type { TileCaches } from './tileCache.js';
import { Plane, type TileLayout } from './tileLayout.js';
import type { MemoryTraffic } from './traffic.js';
import type { Attachment } from '../../model/target.js';

export class BulkOperations {
  /** Until a draw uses stencil, a clear of depth alone may overwrite the stencil bits that share its words. */
  stencilInUse = false;

  constructor(
    private readonly arch: Architecture,
    private readonly layout: TileLayout,
    private readonly caches: TileCaches,
    private readonly traffic: MemoryTraffic,
  ) {}

  /** Tiles that are overwritten whole can be marked by a fast clear. All others are written, under a byte mask. */
  clear(command: Clear): BulkCost[] {
    const { arch, layout, caches } = this;
    const pixels = scissored(command.raster, this.layout.surface);
    const planes = this.planesCleared(command);
    if (planes.length === 0 || pixels.left >= pixels.right || pixels.bottom >= pixels.top) return [];
    const [touched, enclosed] = [layout.touched(pixels), layout.enclosed(pixels)];
    let markedPlanes = 0;
    for (const { plane, everyBit } of planes) {
      caches.markCleared(touched, plane, false);
      if (!everyBit) continue;
      caches.discard(enclosed, plane);
      if (!arch.cache.fastClear) continue;
      caches.markCleared(enclosed, plane, true);
      markedPlanes++;
    }
    const enclosedByUnit = layout.countByUnit(enclosed);
    return layout.countByUnit(touched).map((tiles, unit) => {
      const marked = markedPlanes * enclosedByUnit[unit];
      const bytes = (planes.length * tiles - marked) * layout.lineBytes;
      this.traffic.clearBytes += bytes;
      return {
        lookupCycles: Math.max(1, Math.ceil(marked / arch.cache.fastClearTilesPerCycle)),
        portCycles: transferCycles(bytes, arch),
      };
    });
  }

  /**
   * Writes the dirty lines and empties the caches. To show a multisample target, it then reads each colour tile, unless
   * that is still marked as cleared, and writes the averaged pixels.
   */
  flush(isShown: boolean): BulkCost[] {
    const { layout, traffic } = this;
    const { samples } = this.layout.surface;
    const bytes = this.caches.flush().map((lines) => lines * layout.lineBytes);
    for (const flushed of bytes) traffic.flushBytes += flushed;
    if (isShown && samples > 1) {
      const owned = layout.countByUnit({ left: 0, bottom: 0, right: layout.columns, top: layout.rows });
      this.caches.storedColorTiles().forEach((stored, unit) => {
        const [read, written] = [stored * layout.lineBytes, (owned[unit] * layout.lineBytes) / samples];
        traffic.resolveReadBytes += read;
        traffic.resolveWriteBytes += written;
        bytes[unit] += read + written;
      });
    }
    if (bytes.every((count) => count === 0)) return [];
    return bytes.map((count) => ({ lookupCycles: 1, portCycles: transferCycles(count, this.arch) }));
  }

  private planesCleared({ color, depth, stencil, raster, drawBuffer }: Clear): { plane: Plane; everyBit: boolean }[] {
    const colorBits = color === undefined ? 0 : colorWriteMask(raster);
    const clearsDepth = depth !== undefined && raster.depthMask;
    const stencilBits = stencil === undefined ? 0 : raster.frontStencil.writeMask & STENCIL_MAX;
    const isCleared = (own?: number): boolean => colorBits !== 0 && own !== undefined && own === (drawBuffer ?? own);
    const planes = this.layout.planes.flatMap((plane, index) =>
      isCleared(plane.drawBuffer) ? [{ plane: index, everyBit: colorBits === -1 }] : [],
    );
    if (clearsDepth || stencilBits !== 0) {
      planes.push({ plane: Plane.Depth, everyBit: clearsDepth && (stencilBits === STENCIL_MAX || !this.stencilInUse) });
    }
    return planes;
  }
}

/** A copy reads its source and writes its destination once, past the caches. The raster units share it evenly. */
export function copyCosts({ blits }: Copy, arch: Architecture, traffic: MemoryTraffic): BulkCost[] {
  let [read, written] = [0, 0];
  const bytesOf = ({ image }: Attachment, pixels: number): number =>
    pixels * image.samples * image.format.words * SAMPLE_BYTES;
  blits.forEach(({ buffer, from, to, box, source, destination }, index) => {
    // Stencil shares its words with depth.
    if (buffer === 'stencil' && blits[index - 1]?.buffer === 'depth') return;
    const area = ([x0, y0, x1, y1]: readonly number[]): number => Math.abs((x1 - x0) * (y1 - y0));
    const pixels = area([box.left, box.bottom, box.right, box.top]);
    read += bytesOf(from, Math.ceil((pixels * area(source)) / area(destination)));
    written += bytesOf(to, pixels);
  });
  traffic.copyReadBytes += read;
  traffic.copyWriteBytes += written;
  return Array.from({ length: arch.rasterUnits }, () => ({
    lookupCycles: 1,
    portCycles: transferCycles((read + written) / arch.rasterUnits, arch),
  }));
}
