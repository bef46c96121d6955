/** The timeline's tooltips, as lines of text. */
import { counted, grouped, percent, rounded } from '../../../model/format.js';
import { h, swatch, type Child } from '../../shared/dom.js';
import { State } from '../analysis/activity.js';
import { explain, type Moment } from '../analysis/explain.js';
import type { FrameIndex } from '../analysis/frameIndex.js';
import type { Span } from '../analysis/search.js';
import type { Scene } from '../run.js';
import { callName, capitalized, primitiveName, spanName, STATES } from '../words.js';
import { isPort, traitsOf, type Wait } from '../../../pipeline/hardware.js';

const WAITS: Readonly<Record<Wait, string>> = {
  drain: 'waits for the pipeline to drain before a state change',
  victim: 'waits for a stamp that still uses the line to be evicted',
  memory: 'waits for its tiles to come from memory',
  hazard: 'waits for an earlier stamp at the same place (a hazard)',
};

const ESTIMATE = 'Estimated: the trace has only averages here.';
const muted = (text: string): HTMLElement => h('span', { class: 'muted' }, text);

/** Whether the trace has all that a unit did in a cycle. */
export function hasBeats(frame: FrameIndex | undefined, unit: number, cycle: number): frame is FrameIndex {
  if (frame === undefined || cycle < frame.span[0] || frame.detail.selection?.region) return false;
  if (frame.detail.selection && !(cycle >= frame.detail.beats[unit].issue[0])) return false;
  return cycle < (frame.detail.complete ? frame.span[1] : (frame.detail.beats[unit].issue.at(-1) ?? 0));
}

function doing({ report }: FrameIndex, { unit, state, fifo }: Moment): string {
  const { role } = report.units[unit];
  if (fifo !== undefined) {
    const { capacity, key } = report.fifos[fifo];
    return `is stalled: all ${capacity} ${isPort(role) ? 'requests are in flight' : 'credits are spent'} (${key})`;
  }
  if (state === State.Busy) return 'is busy';
  if (state === State.MemoryWait) return WAITS.memory;
  return state === State.OrderWait ? WAITS[traitsOf(role).waits.at(-1)!] : 'is starved: no input is ready';
}

/** One cycle of one unit: its beat, or why it has none. */
export function describeCycle({ run }: Scene, frame: FrameIndex, unit: number, cycle: number): Child[] {
  const moments = explain(frame, run.trace.fifoEnds, unit, cycle).filter((m) => hasBeats(frame, m.unit, cycle));
  const lines: Child[] = moments.map((moment, depth) => {
    const sentence = `${frame.report.units[moment.unit].name} ${doing(frame, moment)}`;
    return h('div', { style: `padding-left:${10 * depth}px` }, swatch(STATES[moment.state][1]), sentence);
  });
  const [{ beat, state }] = moments;
  if (beat !== undefined && state !== State.Starved) {
    const { issue, occupancy, primitive, stamp } = frame.detail.beats[unit];
    const { stamps, primitives } = frame.detail;
    const [row, owner] = [stamp[beat], primitive[beat]];
    const place = row >= 0 ? `, stamp (${stamps.column[row]}, ${stamps.row[row]})` : '';
    const unowned =
      unit <= frame.vertexUnit
        ? ['A vertex', 'A vertex that sends nothing on, or a state load'][Number(unit === frame.vertexUnit)]
        : 'A clear, a copy or a flush';
    lines.push(
      muted(owner < 0 ? unowned : capitalized(primitiveName(frame, owner)) + place),
      owner >= 0 && muted(callName(frame, primitives.call[owner])),
      muted(
        `Issues at ${grouped(issue[beat])} for ${counted(occupancy[beat], 'cycle')}, ` +
          `completes at ${grouped(frame.doneAt(unit, beat))}`,
      ),
    );
  }
  return [`Cycle ${grouped(cycle)}`, ...lines];
}

/** Several cycles of one unit, or the mean of several units. */
export function describeShares({ activity, report }: Scene, units: readonly number[], span: Span): Child[] {
  const means = units.map((unit) => activity.units[unit].mean(span));
  const shares = [...means[0].keys()].map((state) => means.reduce((sum, mean) => sum + mean[state], 0) / units.length);
  shares.push(1 - shares.reduce((sum, share) => sum + share));
  const { name, role } = report.units[units[0]];
  return [
    `${units.length > 1 ? `Mean of ${units.length} ${role} units` : name}, cycles ${spanName(span)}`,
    ...shares.map(
      (share, state) =>
        share > 1e-9 && h('span', {}, swatch(STATES[state][1]), `${percent(share, 1)} ${STATES[state][0]}`),
    ),
    !activity.units[units[0]].isExact(span) && muted(ESTIMATE),
  ];
}

export function describeFifos({ activity, report }: Scene, fifos: readonly number[], span: Span): Child[] {
  const single = span[1] - span[0] === 1;
  const means = fifos.map((fifo) => ({ ...report.fifos[fifo], mean: activity.fifos[fifo].mean(span)[0] }));
  const fullest = means.toSorted((a, b) => b.mean - a.mean).slice(0, 4);
  return [
    single ? `Tokens in cycle ${grouped(span[0])}` : `Mean tokens in cycles ${spanName(span)}`,
    ...fullest.map(({ name, mean, capacity }) => `${name}: ${rounded(mean)} of ${capacity}`),
    muted(`Sized by ${means[0].key}`),
    !activity.fifos[fifos[0]].isExact(span) && muted(ESTIMATE),
  ];
}
