/**
 * Kanata 0004, the log that Konata draws as a pipeline diagram. A row is a stamp, and starts with the two beats of its
 * primitive, as a micro-operation starts with the fetch of its instruction. So rows are in program order.
 *
 * Konata ignores `C=`, so the log starts at cycle 0, with the first exported frame, and moves only by `C`.
 */
import type { FrameDetail, Trace } from '../rtrace/index.js';
import { completionOf, spansOfBeat } from './activity.js';
import { Agenda } from './agenda.js';
import type { Exporter } from './exporter.js';
import { FrameRows, type BeatRef } from './kanataRows.js';
import { callOf, choreOf, cornerOf, escaped, kindOf } from './labels.js';
import { isPort } from '../../pipeline/hardware.js';

enum Lane {
  Pipeline = 0,
  Waits = 1,
  Port = 2,
}

interface Stage {
  readonly lane: Lane;
  readonly name: string;
  readonly start: number;
  end: number;
}

/** A tab or a line break would start a new field or command, and Konata turns a backslash and an n into a break. */
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}]|\\(?=n)/gu;

/**
 * The rows of a log have two numbers: one among all rows, and one among those that are not flushed. Konata sorts by the
 * second when it hides flushed rows, so both are given out in program order, although rows may retire in another.
 */
interface Counters {
  started: number;
  kept: number;
}

/** A row that is `dropped` never reached resolve; Kanata calls that flushed. */
interface Row {
  readonly id: number;
  readonly retireId: number;
  readonly dropped: boolean;
}

export class KanataExporter implements Exporter {
  private readonly counters: Counters = { started: 0, kept: 0 };
  /** The cycle of the run that the log has reached. */
  private cycle: number | undefined = undefined;

  constructor(private readonly trace: Trace) {}

  *begin(): Iterable<string> {
    yield 'Kanata\t0004\nC=\t0\n';
  }

  *frame(frame: FrameDetail, shortfall: string | undefined): Iterable<string> {
    this.cycle ??= frame.start;
    for (const { cycle, item } of new FrameLog(frame, this.trace, this.counters, shortfall).agenda.drain()) {
      const text = item();
      if (text === '') continue;
      yield cycle > this.cycle ? `C\t${cycle - this.cycle}\n${text}` : text;
      this.cycle = cycle;
    }
  }

  end(): Iterable<string> {
    return [];
  }
}

/**
 * One frame's commands. An item of the agenda gives the text for its cycle and may add later items, so only the rows
 * in flight take memory.
 */
class FrameLog {
  readonly agenda = new Agenda<() => string>();
  private readonly rows: FrameRows;
  private readonly vertex: number;
  private readonly firstId: number;

  constructor(
    private readonly frame: FrameDetail,
    private readonly trace: Trace,
    private readonly counters: Counters,
    private readonly shortfall: string | undefined,
  ) {
    this.firstId = counters.started;
    this.rows = new FrameRows(frame, trace.report);
    this.vertex = trace.report.units.findIndex(({ role }) => role === 'vertex');
    for (const beats of this.rows.bulkOperations()) this.agenda.add(this.startOf(beats[0]), () => this.chore(beats));
    this.planVertexBeat(0);
  }

  private planVertexBeat(beat: number): void {
    const { count, primitive } = this.frame.beats[this.vertex];
    if (beat === count) return;
    const ref = { unit: this.vertex, beat };
    this.agenda.add(this.startOf(ref), () => {
      this.planVertexBeat(beat + 1);
      return primitive[beat] < 0 ? this.chore([ref]) : this.primitive(primitive[beat]);
    });
  }

  /** The row of a vertex that sends no primitive on, a drain, a clear or a flush. */
  private chore(beats: BeatRef[]): string {
    const [{ unit, beat }] = beats;
    const { role, rasterUnit } = this.trace.report.units[unit];
    const row = this.nextRow(false);
    this.finish(row, beats);
    return this.open(
      row.id,
      row.id,
      rasterUnit ?? 0,
      choreOf(this.frame, role, this.frame.beats[unit], beat),
      beats[0],
    );
  }

  private primitive(primitive: number): string {
    const { frame, counters } = this;
    const shared = this.rows.beatsOfPrimitive(primitive);
    const { first, end } = this.rows.stampsOf(primitive);
    const number = frame.primitives.id[primitive];
    const label = `${kindOf(frame, primitive)} ${number}`;
    const call = callOf(frame, primitive);
    const firstId = counters.started;
    if (first === end) {
      this.finish(this.nextRow(true), shared);
      return this.open(firstId, number, 0, `${label}, no stamps`, shared[0], call);
    }

    this.plan(this.stagesOf(shared), firstId, end - first);
    let text = '';
    for (let stamp = first; stamp < end; stamp++) {
      const row = this.nextRow(!this.rows.reachesResolve(stamp));
      const { x, y } = cornerOf(frame, stamp, this.trace.report);
      text += this.open(row.id, number, frame.stamps.rasterUnit[stamp], `${label} (${x}, ${y})`, shared[0], call);
      this.agenda.add(this.startOf(this.rows.beatsOfStamp(stamp)[0]), () => {
        this.finish(row, this.rows.beatsOfStamp(stamp));
        return '';
      });
    }
    return text;
  }

  private nextRow(dropped: boolean): Row {
    const { counters } = this;
    return { id: counters.started++, retireId: dropped ? counters.kept : counters.kept++, dropped };
  }

  private open(id: number, idInRun: number, thread: number, label: string, first: BeatRef, call?: string): string {
    const { frame, shortfall } = this;
    const when = `frame ${frame.index}, from cycle ${this.startOf(first)} of the run`;
    const detail = [when, call && escaped(call, UNSAFE), shortfall && `the log has ${shortfall}`]
      .filter(Boolean)
      .join('; ');
    const notice = shortfall && id === this.firstId ? ` [${shortfall}]` : '';
    return `I\t${id}\t${idInRun}\t${thread}\nL\t${id}\t0\t${label}${notice}\nL\t${id}\t1\t${detail}\n`;
  }

  /** Plans a row's last beats and its end. */
  private finish({ id, retireId, dropped }: Row, beats: BeatRef[]): void {
    const stages = this.stagesOf(beats);
    this.plan(stages, id, 1);
    const end = stages.reduce((latest, stage) => Math.max(latest, stage.end), 0);
    this.agenda.add(end, () => `R\t${id}\t${retireId}\t${Number(dropped)}\n`);
  }

  /** Gives the same stages to `count` rows. */
  private plan(stages: Stage[], firstId: number, count: number): void {
    for (const { lane, name, start, end } of stages) {
      const lines = (command: string): string => {
        let text = '';
        for (let id = firstId; id < firstId + count; id++) text += `${command}\t${id}\t${lane}\t${name}\n`;
        return text;
      };
      this.agenda.add(start, () => lines('S'));
      this.agenda.add(end, () => lines('E'));
    }
  }

  /** The first cycle in which the unit was free and had the beat's token. */
  private startOf({ unit, beat }: BeatRef): number {
    const { issue, occupancy, tokenAt } = this.frame.beats[unit];
    return Math.max(tokenAt[beat], beat === 0 ? 0 : issue[beat - 1] + occupancy[beat - 1]);
  }

  /** A lane holds one stage at a time, so a row's transfers, which overlap each other, are drawn as one. */
  private stagesOf(refs: BeatRef[]): Stage[] {
    const stages: Stage[] = [];
    let transfers: Stage | undefined;
    for (const { unit: index, beat } of refs) {
      const [unit, beats] = [this.trace.report.units[index], this.frame.beats[index]];
      const [start, end] = [beats.issue[beat], completionOf(beats, beat, unit)];
      if (!isPort(unit.role)) {
        for (const span of spansOfBeat(beats, beat, unit, this.frame)) {
          if (span.state === 'busy') stages.push({ lane: Lane.Pipeline, name: escaped(unit.role, UNSAFE), start, end });
          else if (span.state !== 'starved')
            stages.push({ lane: Lane.Waits, name: span.state, start: span.start, end: span.end });
        }
      } else if (transfers) transfers.end = end;
      else stages.push((transfers = { lane: Lane.Port, name: unit.role, start, end }));
    }
    return stages;
  }
}
