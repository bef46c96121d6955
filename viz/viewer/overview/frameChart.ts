import { axisBottom, axisLeft, max, maxIndex, pointer, range, scaleLinear, select } from 'd3';
import { clamp } from '../../../model/clamp.js';
import { counted, grouped, scaled } from '../../../model/format.js';
import { card, h, legend, onResize } from '../../shared/dom.js';
import { hideTooltip, showTooltip } from '../../shared/tooltip.js';
import type { Run } from '../run.js';
import { NO_SELECTION } from '../state.js';
import type { Store } from '../store.js';
import { emptyState } from '../widgets.js';

const MARGIN = { top: 8, right: 8, bottom: 22, left: 44 };
const MAX_BAR_PIXELS = 56;

/** Cycles per frame. Where frames outnumber pixels, a bar stands for the slowest of its frames. */
export function frameCard(run: Run, store: Store): HTMLElement {
  const { frames } = run.report;
  if (frames.length === 0)
    return card('Cycles per frame', false, emptyState('No frames', 'The workload drew nothing.'));
  const detailed = new Set(run.trace.detailedFrames.map(({ index }) => index));
  const plot = h('div', { class: 'frame-chart' });

  onResize(plot, (width, height) => {
    const x = scaleLinear([-0.5, frames.length - 0.5], [MARGIN.left, width - MARGIN.right]);
    const y = scaleLinear([0, max(frames, ({ cycles }) => cycles) || 1], [height - MARGIN.bottom, MARGIN.top]).nice(4);
    const group = Math.ceil(2 / (x(1) - x(0)));
    const pitch = x(group) - x(0);
    const barWidth = Math.min(MAX_BAR_PIXELS, pitch > 4 ? 0.8 * pitch : pitch);
    const bars = range(0, frames.length, group).map(
      (first) => first + maxIndex(frames.slice(first, first + group), ({ cycles }) => cycles),
    );

    const svg = select(plot).selectAll('svg').data([0]).join('svg');
    svg.selectChildren().remove();
    const cycleTicks = axisLeft<number>(y)
      .tickValues(y.ticks(4).filter(Number.isInteger))
      .tickFormat((cycles) => scaled(cycles))
      .tickSize(MARGIN.left + MARGIN.right - width)
      .tickPadding(6);
    svg
      .append('g')
      .attr('class', 'axis')
      .attr('transform', `translate(${MARGIN.left},0)`)
      .call(cycleTicks)
      .select('.domain')
      .remove();
    const frameTicks = axisBottom<number>(x)
      .tickValues(x.ticks(width / 70).filter((tick) => Number.isInteger(tick) && tick >= 0))
      .tickFormat(grouped)
      .tickSize(0)
      .tickPadding(7);
    svg
      .append('g')
      .attr('class', 'axis')
      .attr('transform', `translate(0,${y(0)})`)
      .call(frameTicks);
    svg
      .append('g')
      .attr('shape-rendering', 'crispEdges')
      .selectAll('rect')
      .data(bars)
      .join('rect')
      .attr('x', (_, i) => x(i * group + (group - 1) / 2) - barWidth / 2)
      .attr('width', barWidth)
      .attr('y', (frame) => y(frames[frame].cycles))
      .attr('height', (frame) => y(0) - y(frames[frame].cycles))
      .attr('fill', (frame) => (detailed.has(frame) ? 'var(--busy)' : 'var(--fifo)'));

    const frameAt = (event: MouseEvent): number =>
      bars[clamp(Math.floor((x.invert(pointer(event, plot)[0]) + 0.5) / group), 0, bars.length - 1)];
    plot.onpointerleave = hideTooltip;
    plot.onpointermove = (event) => {
      const frame = frameAt(event);
      const { cycles, primitives, fragments } = frames[frame];
      const work = `${counted(primitives, 'primitive')}, ${counted(fragments, 'fragment')}`;
      showTooltip(event, `Frame ${frame}: ${counted(cycles, 'cycle')}`, work);
    };
    plot.onclick = (event) => {
      const frame = frameAt(event);
      store.set({
        ...NO_SELECTION,
        tab: 'frame',
        ...(detailed.has(frame) ? { frame } : { view: run.frameSpan(frame) }),
      });
    };
  });

  const slowest = maxIndex(frames, ({ cycles }) => cycles);
  const element = card('Cycles per frame', `slowest: frame ${slowest}, ${grouped(frames[slowest].cycles)}`, plot);
  element.firstElementChild!.append(h('span', { class: 'spacer' }), legend([['in detail', 'var(--busy)']]));
  element.classList.add('column');
  return element;
}
