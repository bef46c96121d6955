/** The caches' view of each target, and the fast-clear marks of each image, which outlast the work in one target. */
import type { Architecture } from '../../model/arch/architecture.js';
import { allocating } from '../../model/errors.js';
import type { Surface } from '../../model/surface.js';
import type { Target } from '../../model/target.js';
import { blockNumbers } from '../blockNumbers.js';
import { BulkOperations } from './bulk.js';
import { TileCaches } from './tileCache.js';
import { TileLayout } from './tileLayout.js';
import type { MemoryTraffic } from './traffic.js';

function describeCaches({ cache, rasterUnits }: Architecture, { width, height }: Surface): string {
  return (
    `the tags of rasterUnits=${rasterUnits} caches with cache.sizeBytes=${cache.sizeBytes}, cache.tileWidth=${cache.tileWidth} ` +
    `and cache.tileHeight=${cache.tileHeight}, at --size ${width}x${height}. Choose smaller caches or larger tiles.`
  );
}

/** The images whose marks are kept. Those of one that has been out of use for longer count as written. */
const MARKED_IMAGES = 64;
const KEPT_TARGETS = 4;

/** Adds an entry as the newest, and forgets the oldest if there are too many. */
function remember<Key, Value>(map: Map<Key, Value>, key: Key, value: Value, most: number): Value {
  map.delete(key);
  map.set(key, value);
  if (map.size > most) map.delete(map.keys().next().value as Key);
  return value;
}

export class TargetTiles {
  readonly layout: TileLayout;
  readonly caches: TileCaches;
  readonly bulk: BulkOperations;
  readonly tileOfX: Uint16Array;
  readonly tileOfY: Uint16Array;

  constructor(
    arch: Architecture,
    readonly target: Target,
    traffic: MemoryTraffic,
  ) {
    const { surface } = target;
    this.layout = new TileLayout(arch, target);
    this.caches = allocating(
      () => describeCaches(arch, surface),
      () => new TileCaches(this.layout, arch.rasterUnits),
    );
    this.bulk = new BulkOperations(arch, this.layout, this.caches, traffic);
    this.tileOfX = blockNumbers(surface.width, arch.cache.tileWidth);
    this.tileOfY = blockNumbers(surface.height, arch.cache.tileHeight);
  }

  /** Each plane that has memory: its name, and its marks. */
  marks(): [string, Uint8Array][] {
    const { planes, columns, rows } = this.layout;
    const tiles = columns * rows;
    return planes.flatMap(({ key }, plane): [string, Uint8Array][] =>
      key ? [[key, this.caches.cleared.subarray(plane * tiles, (plane + 1) * tiles)]] : [],
    );
  }
}

export class Targets {
  current: TargetTiles | undefined = undefined;
  private readonly kept = new Map<number, TargetTiles>();
  private readonly marks = new Map<string, Uint8Array>();

  constructor(
    private readonly arch: Architecture,
    private readonly traffic: MemoryTraffic,
  ) {}

  /** The caches must have been flushed since the last target was drawn to. */
  enter(target: Target): TargetTiles {
    for (const [key, marks] of this.current?.marks() ?? []) remember(this.marks, key, marks.slice(), MARKED_IMAGES);
    const tiles = (target.id >= 0 && this.kept.get(target.id)) || new TargetTiles(this.arch, target, this.traffic);
    for (const [key, marks] of tiles.marks()) {
      const known = this.marks.get(key);
      if (known?.length === marks.length) marks.set(known);
      else marks.fill(0);
    }
    return (this.current = remember(this.kept, target.id, tiles, KEPT_TARGETS));
  }
}
