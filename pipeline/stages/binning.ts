/**
 * Sorts primitives by screen tile. They go through the front end twice: once as vertices, which end in the bins, and
 * once for each tile that they meet, read back from its list. Within a tile they keep their order, so no pixel changes.
 *
 *     in    ─ A B C ──────────── clear, copy, end of frame, or a full buffer ─▶
 *     out   ─ their vertex beats ─ tile 0: A C ─ tile 1: A B ─────────────────▶
 */
import type { Architecture } from '../../model/arch/architecture.js';
import type { CallSite } from '../../model/commands.js';
import { isLine } from '../../model/raster/kind.js';
import { Spans } from '../../model/raster/spans.js';
import { Triangle } from '../../model/raster/triangle.js';
import type { RasterState } from '../../model/state.js';
import { isSameTarget } from '../../model/target.js';
import { PrimitiveBatch, PrimitiveFlag, SizedBatch, type BinColumns } from '../batches.js';
import { VertexFlag } from '../beats.js';
import { BinStore, cornersOf, varyingsOf } from './binStore.js';
import { spanOut, stippleAfter } from './footprint.js';

/** A corner's position, depth and colour; each of its varyings; and an entry in a tile's list. */
const [CORNER_BYTES, VARYING_BYTES, ENTRY_BYTES] = [16, 4, 4];
/** Records are written, and lists written and read, in blocks of this size. */
const BLOCK_BYTES = 64;
const BLOCK_ENTRIES = BLOCK_BYTES / ENTRY_BYTES;
const [RECORDS_ADDRESS, LISTS_ADDRESS] = [2 ** 30, 2 ** 30 + 2 ** 28];
/** Tile (column, row) has the number row × this + column. */
const ROW = 2 ** 14;
const KEPT_FLAGS = VertexFlag.NewVertex | VertexFlag.Completes | VertexFlag.Light;

interface Bin {
  readonly records: number[];
  /** The address of each block of its list. */
  readonly blocks: number[];
}

export class Binner {
  private readonly out: SizedBatch;
  private readonly columns: BinColumns;
  private readonly spans: Spans;
  private readonly triangle: Triangle;
  private readonly store = new BinStore();
  private readonly bins = new Map<number, Bin>();
  /** By record: where it starts in the buffer, with the end of the last; and its stipple counter. */
  private readonly offsets = [0];
  private readonly counters: number[] = [];
  /** A band is a tile's worth of a primitive's columns. By place across it: the latest that met the tile there. */
  private readonly metIn = new Float64Array(ROW);
  private bands = 0;
  private entries = 0;
  private listBlocks = 0;
  /** The stipple counter at the start of the latest line, and at its end. */
  private startCounter = 0;
  private stippleCounter = 0;
  /** The call of the latest beat in, and of the latest beat out. */
  private call!: CallSite;
  private announced: CallSite | undefined = undefined;
  private raster: RasterState | undefined = undefined;

  constructor(
    private readonly arch: Architecture,
    { surface, capacity, images, dropped }: PrimitiveBatch,
    private readonly emit: (batch: SizedBatch) => void,
  ) {
    this.out = new SizedBatch(new PrimitiveBatch(surface, capacity, images, dropped));
    this.out.bins = this.columns = {
      tileSize: arch.binning.tileSize,
      left: new Uint16Array(capacity),
      bottom: new Uint16Array(capacity),
      stippleCounter: new Int32Array(capacity),
    };
    this.spans = new Spans(surface);
    this.triangle = new Triangle(arch.subpixelBits);
  }

  add(sized: SizedBatch): void {
    const { primitives } = sized;
    const out = this.out.primitives;
    const { target, surface, frame, run, isTimed, closing } = primitives;
    if (isTimed !== out.isTimed || !isSameTarget(target, out.target)) this.finish();
    Object.assign(out, { target, surface, frame, run, isTimed });
    this.spans.surface = surface;
    this.binAll(sized);
    if (primitives.precedesUpload) this.finish();
    if (closing === undefined) return;
    this.drawBins();
    out.closing = closing;
    this.send();
    this.announced = undefined;
    if (closing.kind === 'frameEnd') this.raster = undefined;
  }

  private binAll(sized: SizedBatch): void {
    const { beats } = sized.primitives;
    const { fetch } = beats.requests;
    const out = this.out.primitives.beats;
    out.reused += beats.reused;
    for (let beat = 0, primitive = 0, call = 0, request = 0; beat < beats.count; beat++) {
      const flags = beats.flags[beat];
      if (flags & VertexFlag.NewCall) this.call = beats.calls[call++];
      const tiles = flags & VertexFlag.Emits ? this.tilesOf(sized, primitive++) : [];
      const bytes = tiles.length > 0 ? recordBytes(sized.primitives, primitive - 1) : 0;
      const used = this.offsets.at(-1)! + ENTRY_BYTES * this.entries;
      if (bytes > 0 && used + bytes + ENTRY_BYTES * tiles.length > this.arch.binning.bufferBytes) this.drawBins();

      const row = this.addBeat(flags & KEPT_FLAGS, this.call);
      out.lights[row] = beats.lights[beat];
      out.clipPlanes[row] = beats.clipPlanes[beat];
      out.operations[row] = beats.operations[beat];
      for (; fetch.beat[request] === beat; request++)
        out.requests.fetch.add(row, fetch.address[request], fetch.bytes[request], false);
      if (bytes > 0) this.enter(sized, primitive - 1, tiles, bytes);
    }
  }

  /** The tiles in which a primitive meets a pixel. It also notes where a stippled line's pattern starts. */
  private tilesOf(sized: SizedBatch, primitive: number): number[] {
    const { spans, metIn } = this;
    const { tileSize } = this.columns;
    const tiles: number[] = [];
    if (!spanOut(spans, this.triangle, sized, primitive)) return tiles;
    if (isLine(sized.kind[primitive]) && sized.primitives.stateOf(primitive).lineStipple) {
      if (sized.primitives.flags[primitive] & PrimitiveFlag.ResetsStipple) this.stippleCounter = 0;
      this.startCounter = this.stippleCounter;
      this.stippleCounter = stippleAfter(this.stippleCounter, spans, sized, primitive);
    }
    for (let column = spans.from, band = 0; column < spans.to; column++) {
      const along = Math.floor(column / tileSize);
      if (column === spans.from || column % tileSize === 0) band = ++this.bands;
      for (
        let across = Math.floor(spans.low[column] / tileSize);
        Math.max(spans.low[column], across * tileSize) < spans.high[column];
        across++
      ) {
        if (metIn[across] !== band) tiles.push(spans.xMajor ? across * ROW + along : along * ROW + across);
        metIn[across] = band;
      }
    }
    return tiles;
  }

  /** Writes a primitive's record, and takes a beat for each list that it goes on. The first is the latest beat. */
  private enter(sized: SizedBatch, primitive: number, tiles: readonly number[], bytes: number): void {
    const { beats } = this.out.primitives;
    const requests = beats.requests.binning;
    const record = this.store.keep(sized.primitives, primitive);
    const start = this.offsets[record];
    this.offsets.push(start + bytes);
    this.counters.push(this.startCounter);
    this.entries += tiles.length;
    for (let at = Math.ceil(start / BLOCK_BYTES) * BLOCK_BYTES; at < start + bytes; at += BLOCK_BYTES)
      requests.add(beats.count - 1, RECORDS_ADDRESS + at, BLOCK_BYTES, true);
    tiles.forEach((tile, index) => {
      const row = index === 0 ? beats.count - 1 : this.addBeat(VertexFlag.Light, this.call);
      beats.bins[row] = 1;
      if (!this.bins.has(tile)) this.bins.set(tile, { records: [], blocks: [] });
      const { records, blocks } = this.bins.get(tile)!;
      if (records.push(record) % BLOCK_ENTRIES !== 1) return;
      blocks.push(LISTS_ADDRESS + BLOCK_BYTES * this.listBlocks++);
      requests.add(row, blocks.at(-1)!, BLOCK_BYTES, true);
    });
  }

  /** Row by row from the bottom left. */
  private drawBins(): void {
    if (this.bins.size === 0) return;
    for (const tile of Float64Array.from(this.bins.keys()).sort()) this.drawBin(tile, this.bins.get(tile)!);
    this.out.primitives.beats.binFlushes++;
    this.bins.clear();
    this.store.clear();
    this.offsets.length = 1;
    this.counters.length = this.entries = this.listBlocks = 0;
  }

  private drawBin(tile: number, { records, blocks }: Bin): void {
    const { columns, offsets, store } = this;
    const { primitives } = this.out;
    const { bins, requests } = primitives.beats;
    records.forEach((record, entry) => {
      const { call, raster } = store.drawOf(record);
      const changes =
        this.raster !== undefined && this.raster !== raster ? VertexFlag.StateWritten | VertexFlag.StateChanged : 0;
      this.raster = raster;
      const row = this.addBeat(VertexFlag.Emits | VertexFlag.Light | changes, call);
      bins[row] = 1;
      if (entry % BLOCK_ENTRIES === 0) requests.binning.add(row, blocks[entry / BLOCK_ENTRIES], BLOCK_BYTES, false);
      requests.binning.add(row, RECORDS_ADDRESS + offsets[record], offsets[record + 1] - offsets[record], false);
      const index = store.give(record, primitives);
      columns.left[index] = (tile % ROW) * columns.tileSize;
      columns.bottom[index] = Math.floor(tile / ROW) * columns.tileSize;
      columns.stippleCounter[index] = this.counters[record];
    });
  }

  private addBeat(flags: number, call: CallSite): number {
    const { beats, capacity, isTimed } = this.out.primitives;
    if (beats.count === capacity) this.send();
    const isNew = isTimed && call !== this.announced;
    if (isNew) beats.calls.push((this.announced = call));
    const row = beats.count++;
    beats.flags[row] = flags | (isNew ? VertexFlag.NewCall : 0);
    beats.lights[row] = beats.clipPlanes[row] = beats.operations[row] = beats.bins[row] = 0;
    return row;
  }

  /** Leaves nothing held back. */
  private finish(): void {
    this.drawBins();
    if (this.out.primitives.beats.count > 0) this.send();
  }

  private send(): void {
    this.emit(this.out);
    this.out.primitives.empty();
  }
}

function recordBytes({ flags, draws, draw }: PrimitiveBatch, primitive: number): number {
  return cornersOf(flags[primitive]) * (CORNER_BYTES + VARYING_BYTES * varyingsOf(draws[draw[primitive]]));
}
