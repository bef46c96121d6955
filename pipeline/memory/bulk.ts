/** The work that is done to many tiles at once: clears, the end-of-frame flush and the multisample resolve. */
import type { Architecture } from '../../model/arch/architecture.js';
import type { Clear } from '../../model/commands.js';
import { colorWriteMask } from '../../model/fragment/color.js';
import { scissored, STENCIL_MAX } from '../../model/fragment/framebuffer.js';
import type { Surface } from '../../model/surface.js';
import type { BulkCost } from '../beats.js';
import { transferCycles } from './ports.js';
import type { TileCaches } from './tileCache.js';
import { Plane, type TileLayout } from './tileLayout.js';
import type { MemoryTraffic } from './traffic.js';

export class BulkOperations {
  /** Until a draw uses stencil, a clear of depth alone may overwrite the stencil bits that share its words. */
  stencilInUse = false;

  constructor(
    private readonly arch: Architecture,
    private readonly surface: Surface,
    private readonly layout: TileLayout,
    private readonly caches: TileCaches,
    private readonly traffic: MemoryTraffic,
  ) {}

  /** Tiles that are overwritten whole can be marked by a fast clear. All others are written, under a byte mask. */
  clear(command: Clear): BulkCost[] {
    const { arch, layout, caches } = this;
    const pixels = scissored(command.raster, this.surface);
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
   * Writes the dirty lines and empties the caches. With multisampling it then reads each colour tile, unless that is
   * still marked as cleared, and writes the averaged pixels.
   */
  endFrame(): BulkCost[] {
    const { layout, traffic } = this;
    const { samples } = this.surface;
    const bytes = this.caches.flush().map((lines) => lines * layout.lineBytes);
    for (const flushed of bytes) traffic.flushBytes += flushed;
    if (samples > 1) {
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

  private planesCleared({ color, depth, stencil, raster }: Clear): { plane: Plane; everyBit: boolean }[] {
    const colorBits = color === undefined ? 0 : colorWriteMask(raster);
    const clearsDepth = depth !== undefined && raster.depthMask;
    const stencilBits = stencil === undefined ? 0 : raster.frontStencil.writeMask & STENCIL_MAX;
    const planes = [];
    if (colorBits !== 0) planes.push({ plane: Plane.Color, everyBit: colorBits === -1 });
    if (clearsDepth || stencilBits !== 0) {
      planes.push({ plane: Plane.Depth, everyBit: clearsDepth && (stencilBits === STENCIL_MAX || !this.stencilInUse) });
    }
    return planes;
  }
}
