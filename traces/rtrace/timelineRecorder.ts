import type { ClockListener, TimedBeat } from '../../pipeline/timing/beatLog.js';
import type { ChunkWriter } from './container.js';
import { FIFO_BINS, UNIT_BINS, type TraceIndex } from './contents.js';
import { packTables, Rows } from './tables.js';

const MAX_BINS = 2 ** 14;
/** Over all series, so that a machine with many units gets fewer bins. */
const MAX_VALUES = 2 ** 21;
/** Each level's bins are this many of the level before, until there are no more than `COARSEST_BINS`. */
const LEVEL_STEP = 8;
const COARSEST_BINS = 256;
const SERIES_PER_UNIT = 4;

/** Sums what every unit and FIFO does into a fixed number of bins, which double in width as the run outgrows them. */
export class TimelineRecorder implements ClockListener {
  /** The first unit's input is ready from here, and not from cycle 0. */
  frameStart = 0;
  private binCycles = 1;
  private readonly bins: number;
  /** Each unit's series in the order of `UNIT_BINS`, and then one for each FIFO. */
  private readonly series: Float64Array[];
  private readonly freeAt: Float64Array;
  private readonly fifoSince: Float64Array;
  private readonly fifoTokens: Float64Array;

  constructor(
    private readonly units: number,
    private readonly fifos: number,
  ) {
    const length = SERIES_PER_UNIT * units + fifos;
    this.bins = Math.min(MAX_BINS, 2 ** Math.floor(Math.log2(MAX_VALUES / length)));
    this.series = Array.from({ length }, () => new Float64Array(this.bins));
    this.freeAt = new Float64Array(units);
    this.fifoSince = new Float64Array(fifos);
    this.fifoTokens = new Float64Array(fifos);
  }

  beat({ unit, issue, occupancy, tokenAt, dataAt, readyAt }: Readonly<TimedBeat>): void {
    const free = Math.max(this.freeAt[unit], this.frameStart);
    const first = SERIES_PER_UNIT * unit;
    this.freeAt[unit] = issue + occupancy;
    this.add(first, issue, issue + occupancy, 1);
    if (issue === free) return;
    this.add(first + 1, Math.max(free, readyAt), issue, 1);
    this.add(first + 2, Math.max(free, tokenAt), dataAt, 1);
    this.add(first + 3, Math.max(free, dataAt), readyAt, 1);
  }

  fifo(fifo: number, cycle: number, tokens: number): void {
    const held = this.fifoTokens[fifo];
    if (held > 0) this.add(SERIES_PER_UNIT * this.units + fifo, this.fifoSince[fifo], cycle, held);
    this.fifoSince[fifo] = cycle;
    this.fifoTokens[fifo] = tokens;
  }

  /** Writes every level, finest first. That uses the bins up. */
  write(chunks: ChunkWriter, cycles: number): TraceIndex['timelines'] {
    while (cycles > this.bins * this.binCycles) this.widen(2);
    const levels = [];
    for (; ; this.widen(LEVEL_STEP)) {
      const used = Math.ceil(cycles / this.binCycles);
      levels.push({ binCycles: this.binCycles, chunk: chunks.add('TIME', packTables(this.tables(used))) });
      if (used <= COARSEST_BINS) return levels;
    }
  }

  private tables(bins: number): Rows[] {
    const { series, units, fifos } = this;
    const fill = (rows: Rows, first: number, count: number): Rows => {
      const columns = series.slice(first, first + count);
      for (let bin = 0; bin < bins; bin++) rows.add(...columns.map((column) => column[bin]));
      return rows;
    };
    return [
      ...Array.from({ length: units }, (_, i) => fill(new Rows(UNIT_BINS, i), SERIES_PER_UNIT * i, SERIES_PER_UNIT)),
      ...Array.from({ length: fifos }, (_, i) => fill(new Rows(FIFO_BINS, i), SERIES_PER_UNIT * units + i, 1)),
    ];
  }

  /** Adds `weight` for each cycle from `from` up to but not including `to`. */
  private add(series: number, from: number, to: number, weight: number): void {
    if (to <= from) return;
    while (to > this.bins * this.binCycles) this.widen(2);
    const { binCycles } = this;
    const values = this.series[series];
    for (let bin = (from / binCycles) | 0, at = from; at < to; bin++) {
      const end = Math.min(to, (bin + 1) * binCycles);
      values[bin] += weight * (end - at);
      at = end;
    }
  }

  private widen(factor: number): void {
    for (const values of this.series) {
      for (let bin = 1; bin < values.length; bin++) {
        values[(bin / factor) | 0] += values[bin];
        values[bin] = 0;
      }
    }
    this.binCycles *= factor;
  }
}
