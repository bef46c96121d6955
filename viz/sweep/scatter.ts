/** A measure against area, with the Pareto front. */
import { curveStepAfter, least, line, pointer, select } from 'd3';
import { card, fill, h, legend, onResize } from '../shared/dom.js';
import { hideTooltip, showTooltip } from '../shared/tooltip.js';
import { drawAxes, newChart } from './frame.js';
import { MEASURES, type Point } from './points.js';
import { describeValues, measureScale, type Range } from './scales.js';
import type { SweepState } from './state.js';

/** How near, in pixels, the pointer must be to a point. */
const REACH = 24;

/** The points that no other is both smaller and faster than. With quality as an objective, the front has more. */
function staircase(points: readonly Point[]): Point[] {
  const steps: Point[] = [];
  for (const point of points) if (point.onFront && point.cycles < (steps.at(-1)?.cycles ?? Infinity)) steps.push(point);
  return steps;
}

/** Returns what marks the brushed and the selected points. */
function draw(host: HTMLElement, state: SweepState): () => void {
  const { points, measure } = state;
  const across: Range = [58, host.clientWidth - 12];
  const up: Range = [host.clientHeight - 40, 22];
  const values = (name: typeof measure | 'area'): number[] => points.map((point) => point[name]);
  const x = measureScale('area', values('area'), across, host.clientWidth / 110);
  const y = measureScale(measure, values(measure), up, 6);
  const place = (point: Point): [number, number] => [x.at(point.area), y.at(point[measure])];
  const title = (name: typeof measure | 'area', isLog: boolean): string =>
    MEASURES[name].label + (isLog ? ', log scale' : '');

  const chart = newChart(host, `${MEASURES[measure].label} against area`);
  drawAxes(chart, x, y, across, up);
  chart.append('text').attr('class', 'title').attr('y', 11).text(title(measure, y.isLog));
  chart
    .append('text')
    .attr('class', 'title')
    .attr('x', across[1])
    .attr('y', up[0] + 36)
    .attr('text-anchor', 'end')
    .text(title('area', x.isLog));
  if (measure === 'cycles') {
    const path = line().curve(curveStepAfter)(staircase(points).map(place));
    chart.append('path').attr('class', 'front-line').attr('d', path);
  }
  const radius = points.length > 1000 ? 2 : 3;
  const dots = chart
    .append('g')
    .selectAll('circle')
    .data(points.toSorted((a, b) => Number(a.onFront) - Number(b.onFront)))
    .join('circle')
    .attr('class', (point) => (point.onFront ? 'design front' : 'design'))
    .attr('cx', (point) => place(point)[0])
    .attr('cy', (point) => place(point)[1])
    .attr('r', (point) => (point.onFront ? radius + 1.5 : radius))
    .style('fill', (point) => state.colorOf(point.bottleneck));
  const ring = chart.append('circle').attr('class', 'ring').attr('r', 9);

  const nearest = (event: MouseEvent): Point | undefined => {
    const [px, py] = pointer(event, host);
    const distance = (point: Point): number => Math.hypot(place(point)[0] - px, place(point)[1] - py);
    // Where points overlap, the one on the front is the one that is wanted.
    const found = least(state.brushed, (point) => distance(point) - (point.onFront ? 2 : 0));
    return found && distance(found) <= REACH ? found : undefined;
  };
  select(host)
    .on('pointerleave', hideTooltip)
    .on('pointermove', (event: MouseEvent) => {
      const point = nearest(event);
      host.style.cursor = point ? 'pointer' : '';
      if (!point) return hideTooltip();
      const figures = `${MEASURES[measure].format(point[measure])} ${MEASURES[measure].label}`;
      const area = `area ${MEASURES.area.format(point.area)}, ${state.limitLabel} ${point.bottleneck}`;
      showTooltip(event, figures, area, ...describeValues(point.design.values));
    })
    .on('click', (event: MouseEvent) => state.select(nearest(event)?.design ?? state.selected));

  return () => {
    const brushed = new Set(state.brushed);
    const { selectedPoint } = state;
    dots.classed('dimmed', (point) => !brushed.has(point));
    ring.attr('display', selectedPoint ? null : 'none');
    if (selectedPoint) ring.attr('transform', `translate(${place(selectedPoint).join()})`);
  };
}

export function scatterCard(state: SweepState): HTMLElement {
  const host = h('div', { class: 'chart', id: 'scatter' });
  const key = h('div', { class: 'key' });
  let mark = (): void => {};
  const redraw = (): void => {
    const names = [...new Set(state.points.map((point) => point.bottleneck))].sort();
    fill(
      key,
      h('span', { class: 'muted' }, state.limitLabel),
      legend(names.map((name) => [name, state.colorOf(name)])),
    );
    mark = draw(host, state);
    mark();
  };
  onResize(host, redraw);
  state.listen((change) => (change === 'view' ? redraw() : mark()));
  const objectives = state.data.measuresQuality ? 'cycles, area and coverage error' : 'cycles and area';
  return card('Trade-off', `Outlined designs are on the Pareto front of ${objectives}. Click one.`, host, key);
}
