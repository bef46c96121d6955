import type { Box } from '../../model/target.js';
import type { CallSite, Clear, Copy } from '../../model/commands.js';
import { colorWriteMask, packColor } from '../../model/fragment/color.js';
import { packDepth, packSaturated } from '../../model/texture/pixels.js';
import { scissored } from '../../model/fragment/framebuffer.js';
import { isLine, isTriangle } from '../../model/raster/kind.js';
import { PrimitiveFlag, type ResolvedBatch, type SizedBatch } from '../../pipeline/batches.js';
import { StampFlag } from '../../pipeline/beats.js';
import type { TimedBatch } from '../../pipeline/clock.js';
import { finalColor } from '../../pipeline/stages/writers.js';
import type { ClockListener, TimedBeat } from '../../pipeline/timing/beatLog.js';
import type { Floorplan } from '../../pipeline/floorplan.js';
import type { ChunkRef, ChunkWriter } from './container.js';
import {
  BEATS,
  CLEARS,
  COPIES,
  FIFO_CHANGES,
  FRAGMENTS,
  PASSES,
  PRIMITIVES,
  REQUESTS,
  STAMPS,
  TRIANGLES,
  type Selection,
  type TracedCall,
} from './contents.js';
import { packTables, Rows } from './tables.js';

/** Beats and fragments are written out when about this many have gathered. */
const PART_ROWS = 2 ** 18;

/** Keeps the last of the changes that share a cycle, and only if it differs from the one before. */
class FifoLog {
  readonly rows: Rows;
  private cycle = 0;
  private tokens = 0;
  private written = 0;

  constructor(index: number) {
    this.rows = new Rows(FIFO_CHANGES, index);
  }

  change(cycle: number, tokens: number): void {
    if (cycle !== this.cycle) this.settle();
    this.cycle = cycle;
    this.tokens = tokens;
  }

  settle(): void {
    if (this.tokens !== this.written) this.rows.add(this.cycle, this.tokens);
    this.written = this.tokens;
  }
}

/** Records one frame. It must hear a batch's beats first and be given the batch after, as the clock does it. One that
 * starts within the frame is given the `earlier` one, whose rows are dropped. */
export class FrameRecorder implements ClockListener {
  /** The beats and fragments so far. */
  rowCount = 0;
  private rowsWritten = 0;
  private readonly parts: ChunkRef[] = [];

  private readonly beats: Rows[];
  private readonly fifos: FifoLog[];
  private readonly primitives = new Rows(PRIMITIVES);
  private readonly stamps = new Rows(STAMPS);
  private readonly fragments = new Rows(FRAGMENTS);
  private readonly clears = new Rows(CLEARS);
  private readonly triangles = new Rows(TRIANGLES);
  private readonly copies = new Rows(COPIES);
  private readonly passes = new Rows(PASSES);
  private readonly requests = new Rows(REQUESTS);
  private calls: TracedCall[] = [];

  // Rows are numbered through the whole frame. These are the latest of each kind.
  private call = -1;
  private callSite: CallSite | undefined = undefined;
  private primitive = -1;
  private stamp = -1;
  private clear = -1;
  private target = 0;
  private heardPrimitive = -1;
  /** With a region: whether each primitive that starts in the current batch meets it, last first; and the latest heard, and added. */
  private meeting: boolean[] = [];
  private hearsWanted = true;
  private addsWanted = true;
  /** By unit: the frame's beats before those that are kept, and in all. */
  private readonly passed: Float64Array;
  private readonly heard: Float64Array;
  /** The latest issue of the first unit. */
  reached = 0;

  /** By unit: its first beat of the current batch. From there on, `stamp` is still a row of the batch. */
  private readonly batchStart: Int32Array;
  /** The issue of the current batch's first beat on a clear. */
  private clearStart = Infinity;
  private readonly color = new Float64Array(4);

  constructor(
    private readonly chunks: ChunkWriter,
    private readonly plan: Floorplan,
    private readonly start: number,
    private readonly region?: Selection['region'],
    earlier?: FrameRecorder,
  ) {
    this.passed = earlier?.heard.slice() ?? new Float64Array(plan.units.length);
    this.heard = this.passed.slice();
    this.beats = plan.units.map((_, index) => new Rows(BEATS, index));
    this.fifos = plan.links.map((_, index) => new FifoLog(index));
    this.batchStart = new Int32Array(plan.units.length);
  }

  /** Call this before a batch is timed. */
  expect({ stamps }: ResolvedBatch): void {
    this.meeting = [];
    for (let row = stamps.count - 1; this.region && row >= 0; row--) {
      if (stamps.beats.fork[row] !== 0) this.meeting.push(this.isWanted(stamps.sized, stamps.primitive[row]));
    }
  }

  private isWanted({ kind, size, x, y, thirdX, thirdY }: SizedBatch, index: number): boolean {
    if (!this.region) return true;
    const [left, bottom, width, height] = this.region;
    const end = 2 * index + Number(isLine(kind[index]) || isTriangle(kind[index]));
    const reach = size[index] / 2 + 1;
    const meets = (ends: Float64Array, third: Float64Array, from: number, length: number): boolean => {
      const last = isTriangle(kind[index]) ? third[index] : ends[end];
      return (
        Math.min(ends[2 * index], ends[end], last) - reach < from + length &&
        Math.max(ends[2 * index], ends[end], last) + reach > from
      );
    };
    return meets(x, thirdX, left, width) && meets(y, thirdY, bottom, height);
  }

  beat({ unit, issue, occupancy, tokenAt, dataAt, readyAt, emits, primitive, stamp }: Readonly<TimedBeat>): void {
    const { start } = this;
    const isOfVertex = this.plan.units[unit].spec.beat === 'vertex';
    this.heard[unit]++;
    if (unit === 0) this.reached = issue;
    if (isOfVertex && primitive >= 0 && (this.hearsWanted = this.meeting.pop() ?? true)) this.heardPrimitive++;
    if (primitive >= 0 ? !this.hearsWanted : isOfVertex && this.region) return;
    if (primitive < 0 && this.plan.units[unit].rasterUnit !== null) this.clearStart = Math.min(this.clearStart, issue);
    this.rowCount++;
    this.beats[unit].add(
      issue,
      occupancy,
      Math.max(start, tokenAt),
      Math.max(start, dataAt),
      Math.max(start, readyAt),
      emits ? 1 : 0,
      primitive < 0 ? -1 : this.heardPrimitive,
      stamp,
    );
  }

  fifo(fifo: number, cycle: number, tokens: number): void {
    if (!this.region) this.fifos[fifo].change(cycle, tokens);
  }

  /** `target` is the index of the batch's target among the frame's. */
  add({ resolved, cycles }: TimedBatch, target: number): void {
    const { stamps, primitives } = resolved;
    if (!primitives.isTimed) return;
    if (target !== this.target) this.passes.add((this.target = target), this.stamp + 1, this.clear + 1);
    const stampOfRow = new Int32Array(stamps.count).fill(-1);
    for (let row = 0; row < stamps.count; row++) {
      const primitive = stamps.primitive[row];
      if (stamps.beats.fork[row] !== 0 && (this.addsWanted = this.isWanted(stamps.sized, primitive)))
        this.addPrimitive(stamps.sized, primitive);
      if (!this.addsWanted || stamps.beats.flags[row] & StampFlag.Idle) continue;
      stampOfRow[row] = ++this.stamp;
      this.stamps.add(this.primitive, stamps.column[row], stamps.row[row], stamps.rasterUnit[row]);
      this.addFragments(resolved, row);
    }
    this.beats.forEach((rows, unit) => {
      rows.rewrite('stamp', this.batchStart[unit], (row) => (row < 0 ? -1 : stampOfRow[row]));
      this.batchStart[unit] = rows.count;
    });
    this.plan.units.forEach(({ name }, unit) => {
      const made = this.region ? undefined : resolved.beats.requests?.get(name);
      made?.beat.forEach((beat, i) =>
        this.requests.add(
          unit,
          beat - this.passed[unit],
          made.address[i],
          Math.ceil(made.bytes[i]),
          Number(made.isWrite[i]),
        ),
      );
    });
    if (stamps.closing?.kind === 'clear') this.addClear(stamps.closing, cycles);
    if (stamps.closing?.kind === 'copy') this.addCopy(stamps.closing, cycles);
    this.clearStart = Infinity;
    if (this.rowCount - this.rowsWritten >= PART_ROWS) this.writePart();
  }

  /** Writes what is left, and returns the frame's chunks. */
  finish(complete: boolean): readonly ChunkRef[] {
    // In a frame that is cut short, more changes might have followed in the same cycle.
    if (complete) for (const fifo of this.fifos) fifo.settle();
    this.writePart();
    return this.parts;
  }

  private callOf(site: CallSite): number {
    if (site === this.callSite) return this.call;
    this.callSite = site;
    this.calls.push({ name: site.name, at: site.at });
    return ++this.call;
  }

  private addPrimitive(sized: SizedBatch, index: number): void {
    const { primitives, x, y } = sized;
    const { call, raster } = primitives.draws[primitives.draw[index]];
    const line = isLine(sized.kind[index]);
    const start = 2 * index;
    const triangle = isTriangle(sized.kind[index]);
    const end = line || triangle ? start + 1 : start;
    const pointSize =
      primitives.flags[index] & PrimitiveFlag.OwnSize || triangle ? sized.askedSize[index] : raster.pointSize;
    this.primitive++;
    if (triangle) this.triangles.add(this.primitive, sized.thirdX[index], sized.thirdY[index]);
    this.primitives.add(
      primitives.id[index],
      this.callOf(call),
      sized.kind[index],
      x[start],
      y[start],
      x[end],
      y[end],
      line ? raster.lineWidth : pointSize,
      sized.askedSize[index],
      sized.clampedSize[index],
      sized.size[index],
      sized.fade[index],
    );
  }

  private addFragments({ covered, history }: ResolvedBatch, row: number): void {
    if (history === undefined) throw new RangeError('a frame can be recorded only while resolve keeps its history');
    const { color } = this;
    const { first, fragments } = covered.stamps;
    for (let i = first[row]; i < first[row + 1]; i++) {
      if (covered.coverage[i] === 0) continue;
      finalColor(color, covered, row, i);
      this.rowCount++;
      this.fragments.add(
        this.stamp,
        fragments.x[i],
        fragments.y[i],
        packDepth(Math.max(0, fragments.z[i])),
        covered.coverage[i],
        packColor(color[0], color[1], color[2], color[3]),
        history.outcome[i],
        history.before[i],
        history.after[i],
      );
    }
  }

  private addClear({ call, color, raster, surface, drawBuffer }: Clear, end: number): void {
    const mask = color === undefined || drawBuffer ? 0 : colorWriteMask(raster);
    this.addBulk(call, end, scissored(raster, surface), packSaturated(color ?? [0, 0, 0, 0]), mask);
  }

  private addCopy({ call, blits }: Copy, end: number): void {
    this.addBulk(call, end, blits[0].box, 0, 0);
    this.copies.add(this.clear, Number(blits[0].buffer === 'color'));
  }

  private addBulk(call: CallSite, end: number, { left, bottom, right, top }: Box, color: number, mask: number): void {
    this.rowCount++;
    this.clear++;
    this.clears.add(
      this.callOf(call),
      this.stamp + 1,
      Math.min(this.clearStart, end),
      end,
      left,
      bottom,
      right,
      top,
      color,
      mask,
    );
  }

  private writePart(): void {
    const fifos = this.fifos.map(({ rows }) => rows);
    const tables = [
      ...this.beats,
      ...fifos,
      this.primitives,
      this.stamps,
      this.fragments,
      this.clears,
      this.triangles,
      this.copies,
      this.passes,
      this.requests,
    ];
    this.parts.push(this.chunks.add('PART', packTables(tables, { calls: this.calls })));
    for (const rows of tables) rows.count = 0;
    this.calls = [];
    this.batchStart.fill(0);
    this.rowsWritten = this.rowCount;
  }
}
