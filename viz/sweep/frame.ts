import { select, type Selection } from 'd3';
import type { Range, Scale } from './scales.js';

export type Layer = Selection<SVGGElement, unknown, null, undefined>;

/** Replaces an element's chart with an empty one of the same size. */
export function newChart(host: HTMLElement, label: string): Layer {
  select(host).select('svg').remove();
  return select(host)
    .append('svg')
    .attr('width', host.clientWidth)
    .attr('height', host.clientHeight)
    .attr('role', 'img')
    .attr('aria-label', label)
    .append('g');
}

/** Draws the grid and the tick labels of a chart that fills the given ranges. */
export function drawAxes<X>(
  chart: Layer,
  x: Scale<X>,
  y: Scale<number>,
  [left, right]: Range,
  [bottom, top]: Range,
): void {
  const axes = chart.append('g').attr('class', 'axis');
  for (const tick of y.ticks) {
    axes
      .append('path')
      .attr('class', 'grid')
      .attr('d', `M${left},${y.at(tick)}H${right}`);
    axes
      .append('text')
      .attr('x', left - 8)
      .attr('y', y.at(tick) + 4)
      .attr('text-anchor', 'end')
      .text(y.label(tick));
  }
  for (const tick of x.ticks) {
    axes
      .append('path')
      .attr('class', 'grid')
      .attr('d', `M${x.at(tick)},${top}V${bottom + 4}`);
    axes
      .append('text')
      .attr('x', x.at(tick))
      .attr('y', bottom + 17)
      .attr('text-anchor', 'middle')
      .text(x.label(tick));
  }
}
