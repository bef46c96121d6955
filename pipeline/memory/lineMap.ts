/** Where each line of a target is in memory, and how many bytes it moves. */
import { SAMPLE_BYTES, type Architecture } from '../../model/arch/architecture.js';
import type { ImageSpec } from '../../model/texture/pixels.js';
import { LineSizes } from './compression.js';
import { Plane, type TileLayout } from './tileLayout.js';

/** One word of each sample of an image. */
export interface PlaneMemory {
  readonly address: number;
  readonly sizes: LineSizes | undefined;
}

const ALIGNMENT = 2 ** 12;
/** The planes whose places and sizes are kept. One that has been out of use for longer gets new ones. */
const KEPT_PLANES = 256;

/** The bits of a number below 2¹⁶, each followed by a 0. */
function spread(value: number): number {
  let bits = (value | (value << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}

/** Tiles are stored in Morton order, so that a row of memory holds a square of the screen. */
const placeOf = (column: number, row: number): number => spread(column) + 2 * spread(row);

/** Adds an entry as the newest, and forgets the oldest if there are too many. */
export function remember<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, most: number): Value {
  map.delete(key);
  map.set(key, value);
  if (map.size > most) map.delete(map.keys().next().value as Key);
  return value;
}

/** Gives out memory to the planes of images, one after another. */
export class Heap {
  private readonly planes = new Map<string, PlaneMemory>();
  private end = 0;

  constructor(private readonly cache: Architecture['cache']) {}

  memoryOf(key: string, { width, height, samples }: Pick<ImageSpec, 'width' | 'height' | 'samples'>): PlaneMemory {
    const { cache } = this;
    const known = this.planes.get(key);
    if (known) return remember(this.planes, key, known, KEPT_PLANES);
    const [columns, rows] = [Math.ceil(width / cache.tileWidth), Math.ceil(height / cache.tileHeight)];
    const bytes = (placeOf(columns - 1, rows - 1) + 1) * cache.tileWidth * cache.tileHeight * samples * SAMPLE_BYTES;
    const address = this.end;
    this.end += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    const sizes = cache.compression && samples > 1 ? new LineSizes(columns, rows, cache, samples) : undefined;
    return remember(this.planes, key, { address, sizes }, KEPT_PLANES);
  }
}

export class LineMap {
  private readonly planes: readonly PlaneMemory[];
  /** Those of colour and of depth. Nothing unless the target is compressed. */
  readonly sizes: readonly (LineSizes | undefined)[] | undefined;

  constructor(
    private readonly layout: TileLayout,
    heap: Heap,
  ) {
    this.planes = layout.planes.map(({ key, image }) =>
      key && image ? heap.memoryOf(key, image) : { address: 0, sizes: undefined },
    );
    const sizes = [this.planes[Plane.Color].sizes, this.planes[Plane.Depth].sizes];
    this.sizes = sizes.some(Boolean) ? sizes : undefined;
  }

  addressOf(line: number): number {
    const { columns, rows, lineBytes } = this.layout;
    const row = Math.floor(line / columns);
    return this.planes[Math.floor(row / rows)].address + placeOf(line % columns, row % rows) * lineBytes;
  }

  /** Further planes of colour go as the first does. */
  bytesOf(line: number): number {
    const { columns, rows, lineBytes } = this.layout;
    if (this.sizes === undefined) return lineBytes;
    const row = Math.floor(line / columns);
    const sizes = this.sizes[Math.floor(row / rows) === Plane.Depth ? Plane.Depth : Plane.Color];
    return sizes?.bytesOf((row % rows) * sizes.columns + (line % columns)) ?? lineBytes;
  }
}
