/**
 * Chrome's JSON trace events, for Perfetto. A unit is a process; its threads are a track of states and lanes of beats.
 * A cycle is written as one microsecond, the format's unit: a fraction would be rounded, and slices would overlap.
 */
import { VERSION } from '../../model/version.js';
import type { FrameDetail, Trace } from '../rtrace/index.js';
import { completionOf, levelsOfFifo, spansOfUnit, type Span, type State } from './activity.js';
import type { Exporter } from './exporter.js';
import { callOf, choreOf, cornerOf, kindOf } from './labels.js';

interface Track {
  readonly pid: number;
  readonly tid: number;
}

const FRAMES: Track = { pid: 1, tid: 1 };

/** A counter cannot be left blank, so this stands for a level that the trace does not have. */
const UNKNOWN_TOKENS = -1;

const STATE_NAMES: Readonly<Record<Exclude<State, 'starved'>, string>> = {
  busy: 'busy',
  stalled: 'stalled',
  drain: 'drain wait',
  victim: 'victim wait',
  memory: 'memory wait',
  hazard: 'hazard wait',
  unknown: 'no detail',
};

/** ASCII only, so that no reader's handling of UTF-8 matters. */
function json(value: object): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const event = (fields: object): string => `,\n${json(fields)}`;

function slice({ pid, tid }: Track, cat: string, name: string, start: number, end: number, args?: object): string {
  return event({ ph: 'X', pid, tid, ts: start, dur: end - start, cat, name, args });
}

const threadName = (track: Track, name: string): string =>
  event({ ph: 'M', ...track, name: 'thread_name', args: { name } });

/** Perfetto knows a thread by its number alone, and takes the one that has its process's number for the main one. */
const stateTrack = (unit: number): Track => ({ pid: unit + 2, tid: unit + 2 });

/** Slices on one track must nest, and beats in a pipeline overlap. So each beat takes a lane that is free. */
class Lanes {
  /** When each lane's latest beat completes. A unit's beats complete in order, so the first entry is the first to be free. */
  private readonly freeAt = new Map<Track, number>();

  get count(): number {
    return this.freeAt.size;
  }

  /** A lane that is free from `issue` on, if there is one. */
  free(issue: number): Track | undefined {
    const [first] = this.freeAt;
    return first !== undefined && first[1] <= issue ? first[0] : undefined;
  }

  occupy(track: Track, until: number): void {
    this.freeAt.delete(track);
    this.freeAt.set(track, until);
  }
}

export class PerfettoExporter implements Exporter {
  private readonly lanes: Lanes[];
  private nextThread: number;

  constructor(private readonly trace: Trace) {
    this.lanes = trace.report.units.map(() => new Lanes());
    this.nextThread = stateTrack(trace.report.units.length).tid;
  }

  *begin(): Iterable<string> {
    const first = { ph: 'M', ...FRAMES, name: 'process_name', args: { name: 'frames (1 us is 1 cycle)' } };
    yield `{"traceEvents":[\n${json(first)}${threadName(FRAMES, 'frames')}`;
    for (const [unit, { name }] of this.trace.report.units.entries()) {
      yield event({ ph: 'M', ...stateTrack(unit), name: 'process_name', args: { name } });
      yield threadName(stateTrack(unit), 'state');
    }
  }

  *frame(frame: FrameDetail, shortfall: string | undefined): Iterable<string> {
    const { report, fifoEnds } = this.trace;
    const { index, start, cycles, complete } = frame;
    const name = `frame ${index}${shortfall ? `: ${shortfall}` : ''}`;
    yield slice(FRAMES, 'frame', name, start, start + cycles, { ...report.frames[index], complete });
    for (let unit = 0; unit < report.units.length; unit++) {
      yield* this.states(frame, unit);
      yield* this.beats(frame, unit);
    }
    for (const [fifo, { name }] of report.fifos.entries()) {
      const { pid } = stateTrack(fifoEnds[fifo].producer);
      for (const { cycle, tokens = UNKNOWN_TOKENS } of levelsOfFifo(frame.fifos[fifo], frame)) {
        yield event({ ph: 'C', pid, ts: cycle, name, args: { tokens } });
      }
    }
  }

  *end(): Iterable<string> {
    const { workload, arch } = this.trace.report;
    const otherData = { writer: `rastersim ${VERSION}`, timeUnit: '1 us is 1 cycle', workload, arch };
    yield `\n],\n"otherData":${json(otherData)}}\n`;
  }

  /** Plain starving is left blank. */
  private *states(frame: FrameDetail, unit: number): Iterable<string> {
    for (const { state, start, end } of joined(spansOfUnit(frame.beats[unit], this.trace.report.units[unit], frame))) {
      if (state !== 'starved') yield slice(stateTrack(unit), 'state', STATE_NAMES[state], start, end);
    }
  }

  private *beats(frame: FrameDetail, index: number): Iterable<string> {
    const { report } = this.trace;
    const [unit, beats, lanes] = [report.units[index], frame.beats[index], this.lanes[index]];
    for (let beat = 0; beat < beats.count; beat++) {
      const [issue, completion] = [beats.issue[beat], completionOf(beats, beat, unit)];
      let lane = lanes.free(issue);
      if (lane === undefined) {
        lane = { pid: stateTrack(index).pid, tid: this.nextThread++ };
        yield threadName(lane, `beats ${lanes.count}`);
      }
      lanes.occupy(lane, completion);

      const [primitive, stamp, occupancy] = [beats.primitive[beat], beats.stamp[beat], beats.occupancy[beat]];
      if (primitive < 0) {
        yield slice(lane, 'beat', choreOf(frame, unit.role, beats, beat), issue, completion, { occupancy });
        continue;
      }
      const where = stamp < 0 ? { call: callOf(frame, primitive) } : cornerOf(frame, stamp, report);
      const args = { occupancy, primitive: frame.primitives.id[primitive], ...where };
      yield slice(lane, 'beat', kindOf(frame, primitive), issue, completion, args);
    }
  }
}

/** Makes one span of neighbours in the same state. */
function* joined(spans: Iterable<Span>): Iterable<Span> {
  let open: Span | undefined;
  for (const span of spans) {
    if (open !== undefined && open.state !== span.state) yield open;
    open = open?.state === span.state ? { ...open, end: span.end } : span;
  }
  if (open !== undefined) yield open;
}
