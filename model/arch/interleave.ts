import type { Architecture } from './architecture.js';

/**
 * The raster unit that owns a pixel. Screen tiles are dealt out along diagonals, so that a horizontal or a vertical
 * line is shared by all the units.
 */
export function rasterUnitAt(x: number, y: number, { rasterUnits, screenTileSize }: Architecture): number {
  return rasterUnits === 1 ? 0 : (((x / screenTileSize) | 0) + ((y / screenTileSize) | 0)) % rasterUnits;
}
