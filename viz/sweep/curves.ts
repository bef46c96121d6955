/** A small chart for each key and each workload option. */
import { area, extent, group, line } from 'd3';
import type { KeyValue } from '../../model/arch/architecture.js';
import { card, h, legend, onResize } from '../shared/dom.js';
import { seriesColor } from '../shared/palette.js';
import { hideTooltip, showTooltip } from '../shared/tooltip.js';
import type { Axis, Values } from '../../traces/pages/sweepData.js';
import { drawAxes, newChart } from './frame.js';
import { figuresIn, MEASURES, type Figures } from './points.js';
import { inOrder, keyScale, measureScale, shortName, type Range } from './scales.js';
import type { SweepState } from './state.js';

interface Mark {
  readonly value: KeyValue;
  readonly figures: Figures;
  readonly isSelected: boolean;
  readonly choose: () => void;
}

interface Curves {
  readonly lines: readonly { readonly color: string; readonly marks: readonly Mark[] }[];
  /** The least and the greatest figure at each value. */
  readonly band: readonly (readonly [value: KeyValue, low: number, high: number])[];
  /** Further figures that the scale must reach, so that charts side by side can be compared. */
  readonly others?: readonly number[];
}

const markRadius = (marks: number): number => (marks > 24 ? 1.5 : 3.5);

function differOnlyIn(key: string, a: Values, b: Values): boolean {
  return Object.keys(a).every((other) => other === key || a[other] === b[other]);
}

/** The selected design with this key changed, over the range of the brushed designs. */
function keyCurves({ key }: Axis, state: SweepState): Curves {
  const { points, brushed, selected, measure } = state;
  const marks = points
    .filter(({ design }) => differOnlyIn(key, design.values, selected.values))
    .map((point) => ({
      value: point.design.values[key],
      figures: point,
      isSelected: point.design === selected,
      choose: () => state.select(point.design),
    }));
  const byValue = group(brushed, (point) => point.design.values[key]);
  return {
    lines: [{ color: 'var(--text)', marks }],
    band: [...byValue].map(([value, same]) => [
      value,
      ...(extent(same, (point) => point[measure]) as [number, number]),
    ]),
  };
}

/** The selected design on each workload, with the other options as in the chosen case, or else the first. */
function optionCurves({ key }: Axis, state: SweepState): Curves {
  const { data, selected, caseIndex, measure } = state;
  const held = data.cases[caseIndex ?? 0].options;
  const marksOf = (name: string): Mark[] =>
    data.cases.flatMap(({ workload, options }, index) => {
      const figures = workload === name && differOnlyIn(key, options, held) && figuresIn(selected, index);
      const choose = (): void => state.view(index, measure);
      return figures ? [{ value: options[key], figures, isSelected: index === caseIndex, choose }] : [];
    });
  return {
    lines: data.workloads.map((name, index) => ({ color: seriesColor(index), marks: marksOf(name) })),
    band: [],
    others: data.cases.flatMap((_, index) => figuresIn(selected, index)?.[measure] ?? []),
  };
}

function draw(host: HTMLElement, axis: Axis, { lines, band, others = [] }: Curves, { measure }: SweepState): void {
  const across: Range = [50, host.clientWidth - 14];
  const up: Range = [host.clientHeight - 22, 8];
  const figures = lines.flatMap(({ marks }) => marks.map((mark) => mark.figures[measure]));
  const longest = String(inOrder(axis).reduce((a, b) => (String(b).length > String(a).length ? b : a))).length;
  const x = keyScale(axis, across, (across[1] - across[0]) / (7 * longest + 10));
  const y = measureScale(measure, [...figures, ...others, ...band.flatMap(([, low, high]) => [low, high])], up, 4);
  const { label, format } = MEASURES[measure];
  const chart = newChart(host, `${label} against ${axis.key}`);
  drawAxes(chart, x, y, across, up);

  const spans = band.map(([value, low, high]) => [x.at(value), y.at(low), y.at(high)]).sort((a, b) => a[0] - b[0]);
  const outline = area<number[]>(
    (span) => span[0],
    (span) => span[1],
    (span) => span[2],
  );
  chart.append('path').attr('class', 'band').attr('d', outline(spans));
  for (const { color, marks } of lines) {
    const place = (mark: Mark): [number, number] => [x.at(mark.value), y.at(mark.figures[measure])];
    const series = chart.append('g').attr('class', 'series').style('color', color);
    // Words have no order, so nothing lies between two of them.
    if (typeof axis.values[0] !== 'string')
      series.append('path').attr('d', line()(marks.map(place).sort((a, b) => a[0] - b[0])));
    series
      .selectAll('circle')
      .data(marks)
      .join('circle')
      .classed('selected', (mark) => mark.isSelected)
      .attr('transform', (mark) => `translate(${place(mark).join()})`)
      .attr('r', (mark) => (mark.isSelected ? 5 : markRadius(marks.length)))
      .on('pointermove', (event: MouseEvent, { value, figures: at }) =>
        showTooltip(event, `${axis.key} = ${value}`, `${format(at[measure])} ${label}`, `limited by ${at.bottleneck}`),
      )
      .on('pointerleave', hideTooltip)
      .on('click', (_, mark) => {
        hideTooltip();
        mark.choose();
      });
  }
}

function curvesCard(state: SweepState, kind: 'keys' | 'options'): HTMLElement {
  const { data } = state;
  const note = h('span', { class: 'muted ellipsis' });
  const figures = data[kind].map((axis) => {
    const host = h('div', { class: 'chart', 'data-key': axis.key });
    const redraw = (): void => {
      const { label } = MEASURES[state.measure];
      const held = Object.entries(data.cases[state.caseIndex ?? 0].options).map((entry) => entry.join(' '));
      note.textContent =
        kind === 'keys'
          ? `The line is the selected design's ${label} with one key changed, where that was tried. The band is the range over the designs.`
          : `The selected design's ${label}${held.length > 1 ? `, with one option changed from ${held.join(', ')}` : ''}.`;
      draw(host, axis, (kind === 'keys' ? keyCurves : optionCurves)(axis, state), state);
    };
    onResize(host, redraw);
    state.listen(redraw);
    return h('figure', {}, host, h('figcaption', {}, axis.key));
  });
  const names = legend(data.workloads.map((name, index) => [shortName(name, data.workloads), seriesColor(index)]));
  const title = kind === 'keys' ? 'Each key' : 'Each workload option';
  return card(title, note, h('div', { class: 'curves' }, ...figures), kind === 'options' && names);
}

export function curveCards(state: SweepState): HTMLElement[] {
  return (['keys', 'options'] as const)
    .filter((kind) => state.data[kind].length > 0)
    .map((kind) => curvesCard(state, kind));
}
