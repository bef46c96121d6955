import { SAMPLE_BYTES, type Architecture } from '../../model/arch/architecture.js';
import { rasterUnitAt } from '../../model/arch/interleave.js';
import { InputError } from '../../model/errors.js';
import type { Attachment, Box, Target } from '../../model/target.js';
import type { Surface } from '../../model/surface.js';
import { blockNumbers } from '../blockNumbers.js';

/** Depth includes stencil. Each further word of colour, of a wide format or another draw buffer, is a plane after those. */
export enum Plane {
  Color = 0,
  Depth = 1,
}

export function checkTileFits({ cache }: Architecture, { samples }: Surface): void {
  const lineBytes = cache.tileWidth * cache.tileHeight * samples * SAMPLE_BYTES;
  if (lineBytes <= cache.sizeBytes) return;
  throw new InputError(
    `cache.sizeBytes is ${cache.sizeBytes}, but at ${samples} samples one tile takes ${lineBytes} bytes. Use a larger cache or smaller tiles.`,
  );
}

export function planeKeys({ image, layer }: Attachment): string[] {
  return Array.from({ length: image.format.words }, (_, word) => `${image.id} ${layer} ${word}`);
}

/**
 * How a target is cut into cache lines. A line holds every sample of one tile of one plane, so multisampling
 * makes lines longer and fewer. Boxes here are counted in tiles unless they are said to be in pixels.
 */
export class TileLayout {
  readonly columns: number;
  readonly rows: number;
  /** In each plane. */
  readonly tiles: number;
  /** By pixel coordinate. */
  readonly tileOfX: Uint16Array;
  readonly tileOfY: Uint16Array;
  readonly lineBytes: number;
  /** By plane: the name of its memory, unless the target has none, and for colour its draw buffer. */
  readonly planes: readonly {
    readonly key?: string;
    readonly image?: Attachment['image'];
    readonly drawBuffer?: number;
  }[];
  readonly surface: Surface;
  readonly ways: number;
  readonly sets: number;
  private readonly rowStride: number;

  constructor(
    private readonly arch: Architecture,
    target: Target,
  ) {
    const surface = (this.surface = target.surface);
    const [first = {}, ...further] = target.colors.flatMap((color, drawBuffer) =>
      color ? planeKeys(color).map((key) => ({ key, image: color.image, drawBuffer })) : [],
    );
    const depth = target.depth ?? target.stencil;
    this.planes = [first, { key: depth && planeKeys(depth)[0], image: depth?.image }, ...further];
    const { sizeBytes, ways, tileWidth, tileHeight } = arch.cache;
    this.columns = Math.ceil(surface.width / tileWidth);
    this.rows = Math.ceil(surface.height / tileHeight);
    this.tiles = this.columns * this.rows;
    this.tileOfX = blockNumbers(surface.width, tileWidth);
    this.tileOfY = blockNumbers(surface.height, tileHeight);
    this.lineBytes = tileWidth * tileHeight * surface.samples * SAMPLE_BYTES;
    const lines = Math.floor(sizeBytes / this.lineBytes);
    checkTileFits(arch, surface);
    // Longer lines may not make whole sets. Those left over become further ways, so that the capacity is not lost.
    this.sets = Math.max(1, Math.floor(lines / ways));
    this.ways = Math.floor(lines / this.sets);
    this.rowStride = Math.ceil(Math.sqrt(this.sets)) | 1;
  }

  /** A number for each line of the framebuffer, from 0 to `planes × columns × rows`. */
  line(column: number, row: number, plane: Plane): number {
    return (plane * this.rows + row) * this.columns + column;
  }

  /** The number, within its plane, of the line that holds a pixel. */
  tileAt(x: number, y: number): number {
    return this.tileOfY[y] * this.columns + this.tileOfX[x];
  }

  ownerOf(line: number): number {
    return this.rasterUnit(line % this.columns, Math.floor(line / this.columns) % this.rows);
  }

  /** The slots of all raster units' caches are numbered through, set by set. */
  firstSlotOf(line: number): number {
    return ((this.ownerOf(line) * this.sets + this.setOf(line)) * this.ways) | 0;
  }

  /**
   * Neighbouring tiles go to different sets in every direction, and a tile's depth goes half the cache away from its
   * colour. A raster unit numbers only its own columns, so that it uses all of its sets.
   */
  private setOf(line: number): number {
    const column = line % this.columns;
    const row = Math.floor(line / this.columns) % this.rows;
    const plane = Math.floor(line / this.tiles);
    const { rasterUnits, screenTileSize, cache } = this.arch;
    let own = column;
    if (rasterUnits > 1) {
      const perScreenTile = screenTileSize / cache.tileWidth;
      own = ((column / (perScreenTile * rasterUnits)) | 0) * perScreenTile + (column % perScreenTile);
    }
    return (
      (own + row * this.rowStride + (plane & 1) * (this.sets >> 1) + (plane >> 1) * ((this.sets >> 3) | 1)) % this.sets
    );
  }

  /** The tiles that a box of pixels meets. */
  touched({ left, bottom, right, top }: Box): Box {
    const { tileWidth, tileHeight } = this.arch.cache;
    return {
      left: Math.floor(left / tileWidth),
      bottom: Math.floor(bottom / tileHeight),
      right: Math.ceil(right / tileWidth),
      top: Math.ceil(top / tileHeight),
    };
  }

  /** The tiles whose pixels are all within a box of pixels. */
  enclosed({ left, bottom, right, top }: Box): Box {
    const { tileWidth, tileHeight } = this.arch.cache;
    return {
      left: Math.ceil(left / tileWidth),
      bottom: Math.ceil(bottom / tileHeight),
      right: right === this.surface.width ? this.columns : Math.floor(right / tileWidth),
      top: top === this.surface.height ? this.rows : Math.floor(top / tileHeight),
    };
  }

  rasterUnit(column: number, row: number): number {
    return rasterUnitAt(column * this.arch.cache.tileWidth, row * this.arch.cache.tileHeight, this.arch);
  }

  /** How many tiles of a box each raster unit owns. */
  countByUnit({ left, bottom, right, top }: Box): number[] {
    if (this.arch.rasterUnits === 1) return [Math.max(0, right - left) * Math.max(0, top - bottom)];
    const counts = new Array<number>(this.arch.rasterUnits).fill(0);
    for (let row = bottom; row < top; row++) {
      for (let column = left; column < right; column++) counts[this.rasterUnit(column, row)]++;
    }
    return counts;
  }
}
