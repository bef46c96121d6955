/** The sparse part of the timeline: calls, single beats, the selection and the playhead. */
import type { ScaleLinear } from 'd3';
import { clamp } from '../../../model/clamp.js';
import type { CallSpans } from '../analysis/calls.js';
import type { FrameIndex, RowRange } from '../analysis/frameIndex.js';
import { countBelow, lastAtMost, type Span } from '../analysis/search.js';
import { font, ink, label } from '../canvas.js';
import type { Navigator } from '../navigator.js';
import type { Scene } from '../run.js';
import { callName } from '../words.js';
import type { Lane } from './lanes.js';

export const RULER_HEIGHT = 22;
export const CALLS_TOP = RULER_HEIGHT + 3;
export const CALLS_HEIGHT = 17;

/** The pixels to a cycle from which beats are told apart. */
const BEAT_PIXELS = 3.5;

export interface Plot {
  readonly context: CanvasRenderingContext2D;
  readonly x: ScaleLinear<number, number>;
  readonly lanes: readonly Lane[];
  readonly height: number;
}

/** A span's ends on the screen, kept near it so that labels stay in view. */
function extent({ x }: Plot, [from, to]: Span): number[] {
  return [from, to].map((cycle) => clamp(x(cycle), -2, x.range()[1] + 2));
}

/** Visits the ascending starts in view, but of those that crowd into `pixels` only the first. */
function forEachVisible(
  plot: Plot,
  starts: ArrayLike<number>,
  pixels: number,
  visit: (i: number, next: number) => void,
): void {
  const [from, to] = plot.x.domain();
  const step = plot.x.invert(pixels) - from;
  for (let i = Math.max(0, lastAtMost(starts, from)); i < starts.length && starts[i] < to;) {
    const next = Math.max(i + 1, lastAtMost(starts, starts[i] + step));
    visit(i, next);
    i = next;
  }
}

function drawBlock(plot: Plot, span: Span, color: string, ...texts: string[]): void {
  const { context } = plot;
  const [left, right] = extent(plot, span).map(Math.round);
  context.fillStyle = ink(color);
  context.fillRect(left, CALLS_TOP, Math.max(1, right - left - 1), CALLS_HEIGHT);
  context.fillStyle = ink('var(--text)');
  label(context, [left, right], CALLS_TOP + CALLS_HEIGHT / 2 + 0.5, ...texts);
}

/** The open frame's calls and clears, and around it the other frames. */
export function drawCalls(plot: Plot, { run, frame }: Scene, calls: CallSpans | undefined): void {
  const { context, x } = plot;
  context.font = font(10.5);
  forEachVisible(plot, run.frameStarts.subarray(0, -1), 4, (index, next) => {
    const span: Span = [run.frameStarts[index], run.frameStarts[next]];
    const hint = run.isDetailed(index) ? 'click to open' : 'averages only';
    if (index !== frame?.detail.index) {
      drawBlock(plot, span, 'var(--inset)', `frame ${index}: ${hint}`, `frame ${index}`, String(index));
    } else if (!frame.detail.complete) {
      drawBlock(plot, [frame.span[1], span[1]], 'var(--inset)', 'not in detail: averages only', 'averages');
    }
    context.fillStyle = ink('var(--panel)');
    if (x(span[1]) - x(span[0]) > 40) context.fillRect(Math.round(x(span[0])) - 1, CALLS_TOP, 1, plot.height);
  });
  if (!frame || !calls) return;
  const { start, end } = frame.detail.clears;
  forEachVisible(plot, calls.from, 4, (i, next) => {
    const call = calls.call[i];
    const names = next === i + 1 ? [callName(frame, call), frame.detail.calls[call].name] : [];
    const [from, to] = [calls.from[i], calls.to[next - 1]];
    // The vertex stage runs ahead of a clear, whose block goes on top, so the name moves to what stays visible.
    const covered = Math.min(to, end[countBelow(start, to) - 1] ?? from);
    if (covered > from) drawBlock(plot, [from, to], 'var(--call)');
    if (covered < to) drawBlock(plot, [Math.max(from, covered), to], 'var(--call)', ...names);
  });
  forEachVisible(plot, start, 2, (i) => drawBlock(plot, [start[i], end[i]], 'var(--clear)', 'glClear'));
}

/** Once cycles are wide enough: a gap before each beat, and its primitive's number where that fits. */
export function drawBeats(plot: Plot, { detail }: FrameIndex): void {
  const { context, x } = plot;
  if (x(1) - x(0) < BEAT_PIXELS) return;
  const gap = ink('var(--panel)');
  context.font = font(10, 500);
  for (const { units, top, height } of plot.lanes.flatMap(({ strips }) => strips)) {
    if (units.length > 1) continue;
    const { issue, occupancy, primitive } = detail.beats[units[0]];
    forEachVisible(plot, issue, 0, (i) => {
      const ends = extent(plot, [issue[i], issue[i] + occupancy[i]]);
      context.fillStyle = gap;
      for (const end of ends) context.fillRect(Math.round(end) - 0.5, top, 1, height);
      context.fillStyle = '#ffffff';
      if (primitive[i] < 0 || height < 12) return;
      const id = detail.primitives.id[primitive[i]];
      label(context, ends, top + height / 2 + 0.5, `#${id}`, String(id));
    });
  }
}

/** Boxes the selected primitive's beats in each unit, and joins those of the selected fragment. */
export function drawSelection(plot: Plot, { scene: { frame }, primitive, stamp }: Navigator): void {
  if (!frame || primitive === undefined) return;
  const { context } = plot;
  const strips = plot.lanes.flatMap((lane) => lane.strips);
  const boxes = (visits: readonly { unit: number; beats: RowRange }[]): [number, number, number, number][] =>
    visits.flatMap(({ unit, beats: [first, end] }) => {
      const strip = strips.find(({ units }) => units.includes(unit));
      const { issue, occupancy } = frame.detail.beats[unit];
      const [left, right] = [issue[first], issue[end - 1] + occupancy[end - 1]].map((cycle) => plot.x(cycle));
      return strip ? [[left, strip.top, Math.max(1, right - left), strip.height]] : [];
    });
  context.strokeStyle = context.fillStyle = ink('var(--text)');
  context.lineWidth = 1.5;
  for (const box of boxes(frame.visits(primitive))) context.strokeRect(...box);
  if (stamp === undefined) return;

  const points = boxes(frame.visits(primitive, stamp)).map(([x, y, width, height]) => [x + width / 2, y + height / 2]);
  context.lineWidth = 1.25;
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
  context.stroke();
  context.strokeStyle = ink('var(--panel)');
  for (const [x, y] of points) {
    context.beginPath();
    context.arc(x, y, 3.5, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }
}

/** Veils what is still to come. */
export function drawPlayhead(plot: Plot, cycle: number): void {
  const { context, x, height } = plot;
  const [at] = extent(plot, [cycle, cycle]).map(Math.round);
  context.globalAlpha = 0.55;
  context.fillStyle = ink('var(--panel)');
  context.fillRect(at, CALLS_TOP, x.range()[1] - at + 2, height);
  context.globalAlpha = 1;
  context.fillStyle = ink('var(--text)');
  context.fillRect(at - 0.75, RULER_HEIGHT - 4, 1.5, height);
}

/** The call or clear under the pointer in the lane of calls. */
export function callAt(frame: FrameIndex, calls: CallSpans, cycle: number): number | undefined {
  const { clears } = frame.detail;
  const clear = countBelow(clears.end, cycle + 1);
  if (clears.start[clear] <= cycle) return clears.call[clear];
  const i = lastAtMost(calls.from, cycle);
  return cycle < calls.to[i] ? calls.call[i] : undefined;
}
