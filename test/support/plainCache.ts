/**
 * The plain twin of pipeline/memory. A set is a list of lines, least recently used first, found by searching; a clear
 * visits every pixel; a hazard is found by looking back through the stamps.
 */
import type { Architecture } from '../../model/arch/architecture.js';
import type { Clear } from '../../model/commands.js';
import type { Surface } from '../../model/surface.js';
import { Access } from '../../pipeline/beats.js';

type Plane = 'color' | 'depth';

interface Tile {
  column: number;
  row: number;
  unit: number;
  pixels: [number, number][];
  /** By plane: a fast clear has marked it, and nothing has written it since. */
  marked: Record<Plane, boolean>;
}

interface Line {
  tile: Tile;
  plane: Plane;
  whole: boolean;
  dirty: boolean;
  /** The place in its unit's order of the last stamp to use it. */
  user: number;
}

export class PlainCache {
  readonly traffic = {
    hits: 0,
    misses: 0,
    fillBytes: 0,
    evictionBytes: 0,
    clearBytes: 0,
    flushBytes: 0,
    resolveReadBytes: 0,
    resolveWriteBytes: 0,
  };
  /** Set by the caller at the first draw with the stencil test on. */
  stencilInUse = false;
  private readonly tiles = new Map<string, Tile>();
  private readonly units: { sets: Line[][]; spareBytes: number; places: (string | undefined)[] }[];
  private readonly lineBytes: number;
  private readonly ways: number;

  constructor(
    private readonly arch: Architecture,
    private readonly surface: Surface,
  ) {
    const { cache, rasterUnits } = arch;
    this.lineBytes = 4 * surface.samples * cache.tileWidth * cache.tileHeight;
    const lines = Math.floor(cache.sizeBytes / this.lineBytes);
    const setCount = Math.floor(lines / cache.ways) || 1;
    for (this.ways = 1; (this.ways + 1) * setCount <= lines;) this.ways++;
    this.units = Array.from({ length: rasterUnits }, () => ({
      sets: Array.from({ length: setCount }, () => []),
      spareBytes: 0,
      places: [],
    }));
    for (let y = 0; y < surface.height; y++)
      for (let x = 0; x < surface.width; x++) this.tileAt(x, y).pixels.push([x, y]);
  }

  /** What a stamp costs, given each fragment's x, y and access. Distances count back in its raster unit; 0 is none. */
  stamp(pixels: [number, number, number][]) {
    const together = (some) => some.reduce((bits, [, , access]) => bits | access, 0);
    const access = together(pixels);
    const { fragmentGen, resolve } = this.arch;
    const [x, y] = pixels[0];
    const { unit } = this.tileAt(x, y);
    const { places } = this.units[unit];
    const place =
      access === 0 ? undefined : `${Math.floor(x / fragmentGen.stampWidth)},${Math.floor(y / fragmentGen.stampHeight)}`;
    const earlier = resolve.hazards && access & (Access.ReadColor | Access.ReadDepth) ? places.lastIndexOf(place) : -1;
    const tiles = [...new Set(pixels.filter(([, , access]) => access !== 0).map(([x, y]) => this.tileAt(x, y)))];
    const misses = tiles.flatMap((tile) => {
      const bits = together(pixels.filter(([x, y]) => this.tileAt(x, y) === tile));
      return [
        ...this.access(tile, 'color', bits & Access.ReadColor, bits & Access.WriteColor),
        ...this.access(tile, 'depth', bits & Access.ReadDepth, bits & Access.WriteDepth),
      ];
    });
    const hazard = earlier < 0 ? 0 : places.length - earlier;
    places.push(place);
    return { unit, hazard, lookups: tiles.length, misses };
  }

  clear({ color, depth, stencil, raster }: Clear) {
    const [left, bottom, width, height] = raster.scissorBox;
    const inside = ([x, y]) =>
      !raster.scissorTest || (x >= left && x < left + width && y >= bottom && y < bottom + height);
    const channels = color === undefined ? 0 : raster.colorMask.filter(Boolean).length;
    const depthBits = depth !== undefined && raster.depthMask;
    const stencilBits = stencil === undefined ? 0 : raster.frontStencil.writeMask & 255;
    const planes: [Plane, boolean][] = [];
    if (channels > 0) planes.push(['color', channels === 4]);
    if (depthBits || stencilBits > 0) planes.push(['depth', depthBits && (stencilBits === 255 || !this.stencilInUse)]);

    const work = this.units.map(() => ({ marks: 0, bytes: 0 }));
    for (const tile of this.tiles.values()) {
      if (!tile.pixels.some(inside)) continue;
      for (const [plane, everyBit] of planes) {
        const overwritten = everyBit && tile.pixels.every(inside);
        const set = this.setOf(tile, plane);
        const stale = set.findIndex((line) => line.tile === tile && line.plane === plane);
        if (overwritten && stale >= 0) set.splice(stale, 1);
        tile.marked[plane] = overwritten && this.arch.cache.fastClear;
        if (tile.marked[plane]) work[tile.unit].marks++;
        else work[tile.unit].bytes += this.move('clearBytes', this.lineBytes);
      }
    }
    return this.costs(work);
  }

  endFrame() {
    const { samples } = this.surface;
    for (const unit of this.units) unit.spareBytes = 0;
    const work = this.units.map(({ sets }) => {
      const dirty = sets.flatMap((set) => set.splice(0)).filter((line) => line.dirty);
      return { marks: 0, bytes: this.move('flushBytes', dirty.length * this.lineBytes) };
    });
    for (const { unit, marked } of samples > 1 ? this.tiles.values() : []) {
      if (!marked.color) work[unit].bytes += this.move('resolveReadBytes', this.lineBytes);
      work[unit].bytes += this.move('resolveWriteBytes', this.lineBytes / samples);
    }
    return this.costs(work);
  }

  /** The beat on the memory port that the access needs, if any. */
  private access(tile: Tile, plane: Plane, reads: number, writes: number) {
    if (!reads && !writes) return [];
    const set = this.setOf(tile, plane);
    const user = this.units[tile.unit].places.length;
    const way = set.findIndex((line) => line.tile === tile && line.plane === plane);
    const victim = way < 0 && set.length === this.ways ? set.shift() : undefined;
    const line = way < 0 ? { tile, plane, whole: tile.marked[plane], dirty: false, user } : set.splice(way, 1)[0];
    const fills = reads > 0 && !line.whole;
    set.push({ ...line, whole: line.whole || fills, dirty: line.dirty || writes > 0, user });
    if (writes) tile.marked[plane] = false;

    this.traffic[way >= 0 && !fills ? 'hits' : 'misses']++;
    const bytes =
      (fills ? this.move('fillBytes', this.lineBytes) : 0) +
      (victim?.dirty ? this.move('evictionBytes', this.lineBytes) : 0);
    // A stamp that evicts its own line waits for the stamp before it.
    const after = victim ? user - victim.user || 1 : 0;
    return bytes > 0 ? [{ occupancy: this.missCycles(this.units[tile.unit], bytes), after, fills }] : [];
  }

  private tileAt(x: number, y: number): Tile {
    const { cache, screenTileSize, rasterUnits } = this.arch;
    const [column, row] = [Math.floor(x / cache.tileWidth), Math.floor(y / cache.tileHeight)];
    const key = `${column},${row}`;
    if (!this.tiles.has(key)) {
      const unit = (Math.floor(x / screenTileSize) + Math.floor(y / screenTileSize)) % rasterUnits;
      this.tiles.set(key, { column, row, unit, pixels: [], marked: { color: false, depth: false } });
    }
    return this.tiles.get(key)!;
  }

  /** The set index is a design choice, so it is the same formula. The unit's own columns are found by counting. */
  private setOf({ column, row, unit }: Tile, plane: Plane): Line[] {
    const { sets } = this.units[unit];
    let ownColumn = 0;
    for (let left = 0; left < column; left++) if (this.tiles.get(`${left},${row}`)!.unit === unit) ownColumn++;
    let stride = 1;
    while (stride * stride < sets.length) stride += 2;
    return sets[(ownColumn + row * stride + (plane === 'depth' ? Math.floor(sets.length / 2) : 0)) % sets.length];
  }

  private move(kind: keyof PlainCache['traffic'], bytes: number): number {
    this.traffic[kind] += bytes;
    return bytes;
  }

  /** Each cycle adds to a balance of bytes, counted here times the number of raster units. */
  private missCycles(unit: { spareBytes: number }, bytes: number): number {
    const { rasterUnits, memory } = this.arch;
    let cycles = 0;
    for (unit.spareBytes -= bytes * rasterUnits; unit.spareBytes < 0; cycles++) unit.spareBytes += memory.bytesPerCycle;
    return cycles || 1;
  }

  private portCycles(bytes: number): number {
    const { rasterUnits, memory } = this.arch;
    let cycles = 0;
    while (cycles * memory.bytesPerCycle < bytes * rasterUnits) cycles++;
    return cycles;
  }

  private costs(work: { marks: number; bytes: number }[]) {
    if (work.every(({ marks, bytes }) => marks + bytes === 0)) return [];
    return work.map(({ marks, bytes }) => ({
      lookupCycles: Math.ceil(marks / this.arch.cache.fastClearTilesPerCycle) || 1,
      portCycles: this.portCycles(bytes),
    }));
  }
}
