/** Parallel coordinates. The lines are on a canvas, because there may be thousands; the axes and brushes are SVG. */
import { brushY, scalePoint, type D3BrushEvent } from 'd3';
import { counted, grouped } from '../../model/format.js';
import { card, h, onResize } from '../shared/dom.js';
import { onThemeChange, resolveColor } from '../shared/palette.js';
import { newChart, type Layer } from './frame.js';
import { MEASURES, type Measure, type Point } from './points.js';
import { keyScale, measureScale, type Range, type Scale } from './scales.js';
import type { SweepState } from './state.js';

interface Dimension {
  readonly name: string;
  readonly at: (point: Point) => number;
  readonly ticks: readonly (readonly [y: number, label: string])[];
}

const TOP = 38;
const BRUSH_HALF_WIDTH = 14;

function dimension<Value>(name: string, scale: Scale<Value>, valueOf: (point: Point) => Value): Dimension {
  return {
    name,
    at: (point) => scale.at(valueOf(point)),
    ticks: scale.ticks.map((tick) => [scale.at(tick), scale.label(tick)]),
  };
}

function dimensionsOf({ data, points, measure }: SweepState, range: Range): Dimension[] {
  const measures = new Set<Measure | 'area'>(['area', 'cycles', 'energy', measure]);
  if (data.measuresQuality) measures.add('coverageError');
  return [
    ...data.keys.map((axis) =>
      dimension(axis.key, keyScale(axis, range, 10), (point) => point.design.values[axis.key]),
    ),
    ...[...measures].map((name) => {
      const values = points.map((point) => point[name]);
      return dimension(MEASURES[name].label, measureScale(name, values, range, 5), (point) => point[name]);
    }),
  ];
}

function drawAxis(axis: Layer, { name, at, ticks }: Dimension, [bottom, top]: Range, state: SweepState): void {
  axis.attr('class', 'axis dimension').attr('data-name', name);
  axis.append('path').attr('class', 'spine').attr('d', `M0,${top}V${bottom}`);
  // A key takes two lines, its group and its member, so that many fit side by side.
  const lines = name.split(/(?<=\.)| (?=\()/);
  lines.forEach((text, index) => {
    const y = top - 10 - 13 * (lines.length - 1 - index);
    axis.append('text').attr('class', 'title').attr('y', y).attr('text-anchor', 'middle').text(text);
  });
  for (const [y, label] of ticks) {
    axis.append('path').attr('class', 'spine').attr('d', `M-3,${y}H0`);
    axis
      .append('text')
      .attr('class', 'halo')
      .attr('x', -6)
      .attr('y', y + 4)
      .attr('text-anchor', 'end')
      .text(label);
  }
  const brush = brushY()
    .extent([
      [-BRUSH_HALF_WIDTH, top - 4],
      [BRUSH_HALF_WIDTH, bottom + 4],
    ])
    .on('brush end', ({ selection }: D3BrushEvent<unknown>) => {
      if (!selection) return state.brush(name);
      const [from, to] = selection as [number, number];
      state.brush(name, (point) => at(point) >= from && at(point) <= to);
    });
  axis.append('g').call(brush);
}

/** Returns what paints the lines. */
function draw(host: HTMLElement, canvas: HTMLCanvasElement, state: SweepState): () => void {
  const { clientWidth: width, clientHeight: height } = host;
  const range: Range = [height - 8, TOP];
  const dimensions = dimensionsOf(state, range);
  const x = scalePoint(dimensions.keys(), [56, width - 48]);
  const chart = newChart(host, 'parallel coordinates of the designs');
  dimensions.forEach((each, index) => {
    drawAxis(chart.append('g').attr('transform', `translate(${x(index)})`), each, range, state);
  });
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const context = canvas.getContext('2d')!;
  context.scale(devicePixelRatio, devicePixelRatio);

  const stroke = (points: readonly Point[], colorOf: (point: Point) => string, alpha: number, lineWidth = 1): void => {
    const colors = new Map([...new Set(points.map(colorOf))].map((color) => [color, resolveColor(color)]));
    Object.assign(context, { globalAlpha: alpha, lineWidth, lineJoin: 'round' });
    for (const point of points) {
      context.strokeStyle = colors.get(colorOf(point))!;
      context.beginPath();
      dimensions.forEach(({ at }, index) => context.lineTo(x(index)!, at(point)));
      context.stroke();
    }
  };
  return () => {
    const { points, brushed, selectedPoint } = state;
    const alphaFor = (count: number): number => Math.min(0.7, 4 / Math.sqrt(count));
    context.clearRect(0, 0, width, height);
    if (state.isBrushing) stroke(points, () => 'var(--rule)', alphaFor(points.length));
    stroke(brushed, (point) => state.colorOf(point.bottleneck), alphaFor(brushed.length));
    if (selectedPoint) stroke([selectedPoint], () => 'var(--text)', 1, 2);
  };
}

export function parallelCard(state: SweepState): HTMLElement {
  const canvas = h('canvas');
  const host = h('div', { class: 'chart', id: 'parallel' }, canvas);
  const count = h('span', { class: 'muted ellipsis', id: 'brushed' });
  const clearBrushes = (): void => state.view(state.caseIndex, state.measure);
  const clear = h('button', { onclick: clearBrushes }, 'Clear brushes');
  let paint = (): void => {};
  const update = (redraw: boolean): void => {
    const total = counted(state.points.length, 'design');
    count.textContent = state.isBrushing
      ? `${grouped(state.brushed.length)} of ${total} pass the brushes.`
      : `${total}. Drag along an axis to filter every chart.`;
    clear.disabled = !state.isBrushing;
    if (redraw) paint = draw(host, canvas, state);
    paint();
  };
  // New axes have no brushes.
  onResize(host, () => (state.isBrushing ? clearBrushes() : update(true)));
  onThemeChange(() => paint());
  state.listen((change) => update(change === 'view'));
  const aside = h('div', { class: 'aside' }, count, h('span', { class: 'spacer' }), clear);
  return card('Keys and results', aside, host);
}
