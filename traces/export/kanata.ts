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

/** The rows of a log are numbered as they start, and again as they retire. */
interface Counters {
  started: number;
  retired: number;
}

export class KanataExporter implements Exporter {
  private readonly counters: Counters = { started: 0, retired: 0 };
  /** The cycle of the run that the log has reached. */
  private cycle: number | undefined = undefined;

  constructor(private readonly trace: Trace) {}

  *begin(): Iterable<string> {
    yield 'Kanata\t0004\nC=\t0\n';
  }

  *frame(frame: FrameDetail): Iterable<string> {
    this.cycle ??= frame.start;
    for (const { cycle, item } of new FrameLog(frame, this.trace, this.counters).agenda.drain()) {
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

  constructor(
    private readonly frame: FrameDetail,
    private readonly trace: Trace,
    private readonly counters: Counters,
  ) {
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
    const id = this.counters.started++;
    this.finish(id, beats, false);
    return this.open(id, id, rasterUnit ?? 0, choreOf(this.frame, role, this.frame.beats[unit], beat), beats[0]);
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
      this.finish(counters.started++, shared, true);
      return this.open(firstId, number, 0, `${label}, no stamps`, shared[0], call);
    }

    this.plan(this.stagesOf(shared), firstId, end - first);
    let text = '';
    for (let stamp = first; stamp < end; stamp++) {
      const id = counters.started++;
      const { x, y } = cornerOf(frame, stamp, this.trace.report);
      text += this.open(id, number, frame.stamps.rasterUnit[stamp], `${label} (${x}, ${y})`, shared[0], call);
      this.agenda.add(this.startOf(this.rows.beatsOfStamp(stamp)[0]), () => {
        const beats = this.rows.beatsOfStamp(stamp);
        this.finish(id, beats, this.trace.report.units[beats.at(-1)!.unit].role !== 'resolve');
        return '';
      });
    }
    return text;
  }

  private open(id: number, idInRun: number, thread: number, label: string, first: BeatRef, call?: string): string {
    const when = `frame ${this.frame.index}, from cycle ${this.startOf(first)} of the run`;
    const detail = call === undefined ? when : `${when}; ${escaped(call, UNSAFE)}`;
    return `I\t${id}\t${idInRun}\t${thread}\nL\t${id}\t0\t${label}\nL\t${id}\t1\t${detail}\n`;
  }

  /** Plans a row's last beats and its end. A row that is `dropped` never reached resolve; Kanata calls that flushed. */
  private finish(id: number, beats: BeatRef[], dropped: boolean): void {
    const stages = this.stagesOf(beats);
    this.plan(stages, id, 1);
    const { counters } = this;
    const end = stages.reduce((latest, stage) => Math.max(latest, stage.end), 0);
    this.agenda.add(end, () =>
      dropped ? `R\t${id}\t${counters.retired}\t1\n` : `R\t${id}\t${counters.retired++}\t0\n`,
    );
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
      if (unit.role !== 'port') {
        for (const span of spansOfBeat(beats, beat, unit, this.frame)) {
          if (span.state === 'busy') stages.push({ lane: Lane.Pipeline, name: unit.role, start, end });
          else if (span.state !== 'starved')
            stages.push({ lane: Lane.Waits, name: span.state, start: span.start, end: span.end });
        }
      } else if (transfers) transfers.end = end;
      else stages.push((transfers = { lane: Lane.Port, name: unit.role, start, end }));
    }
    return stages;
  }
}
