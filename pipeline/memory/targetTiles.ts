/** The caches' view of each target, and the fast-clear marks of each image, which outlast the work in one target. */
import type { Architecture } from '../../model/arch/architecture.js';
import { allocating } from '../../model/errors.js';
import type { Surface } from '../../model/surface.js';
import type { Target } from '../../model/target.js';
import { LineTable, TileCaches } from './tileCache.js';
import { TileLayout } from './tileLayout.js';
import { Heap, LineMap, remember } from './lineMap.js';

function describeCaches({ cache, rasterUnits }: Architecture, { width, height }: Surface): string {
  return (
    `the tags of rasterUnits=${rasterUnits} caches with cache.sizeBytes=${cache.sizeBytes}, cache.tileWidth=${cache.tileWidth} ` +
    `and cache.tileHeight=${cache.tileHeight}, at --size ${width}x${height}. Choose smaller caches or larger tiles.`
  );
}

/** The images whose marks are kept. Those of one that has been out of use for longer count as written. */
const MARKED_IMAGES = 64;
const KEPT_TARGETS = 4;

export class TargetTiles {
  readonly layout: TileLayout;
  readonly table: LineTable;
  readonly lines: LineMap;
  /** Until a draw uses stencil, a clear of depth alone may overwrite the stencil bits that share its words. */
  stencilInUse = false;

  constructor(
    arch: Architecture,
    readonly target: Target,
    heap: Heap,
    readonly caches: TileCaches,
  ) {
    const { surface } = target;
    this.layout = new TileLayout(arch, target);
    this.table = allocating(
      () => describeCaches(arch, surface),
      () => new LineTable(this.layout),
    );
    this.lines = new LineMap(this.layout, heap);
  }

  /** Each plane that has memory: its name, and its marks. */
  marks(): [string, Uint8Array][] {
    const { planes, tiles } = this.layout;
    return planes.flatMap(({ key }, plane): [string, Uint8Array][] =>
      key ? [[key, this.table.cleared.subarray(plane * tiles, (plane + 1) * tiles)]] : [],
    );
  }
}

export class Targets {
  current: TargetTiles | undefined = undefined;
  private caches: TileCaches | undefined = undefined;
  private readonly kept = new Map<number, TargetTiles>();
  private readonly marks = new Map<string, Uint8Array>();

  constructor(
    private readonly arch: Architecture,
    private readonly heap: Heap,
  ) {}

  /** The caches must have been flushed since the last target was drawn to. */
  enter(target: Target): TargetTiles {
    for (const [key, marks] of this.current?.marks() ?? []) remember(this.marks, key, marks.slice(), MARKED_IMAGES);
    const caches = (this.caches ??= allocating(
      () => describeCaches(this.arch, target.surface),
      () => new TileCaches(this.arch),
    ));
    const tiles = (target.id >= 0 && this.kept.get(target.id)) || new TargetTiles(this.arch, target, this.heap, caches);
    caches.enter(tiles.table);
    for (const [key, marks] of tiles.marks()) {
      const known = this.marks.get(key);
      if (known?.length === marks.length) marks.set(known);
      else marks.fill(0);
    }
    return (this.current = remember(this.kept, target.id, tiles, KEPT_TARGETS));
  }
}
