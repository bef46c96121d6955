import { area, brushX, curveStepAfter, greatest, scaleLinear, select, type D3BrushEvent } from 'd3';
import { h, onResize } from '../../shared/dom.js';
import { COUNTED_STATES } from '../analysis/activity.js';
import type { Navigator } from '../navigator.js';

const HEIGHT = 22;
/** The window stays wide enough to see and to grab. */
const MIN_WINDOW_PIXELS = 3;

/** The whole run, as how busy its busiest stage is, with a window that shows and moves the timeline's view. */
export function minimap(navigator: Navigator): HTMLElement {
  const { run, report, frame } = navigator.scene;
  const busiest = greatest(report.units, ({ busy }) => busy)!.role;
  const element = h('div', {
    class: 'minimap',
    title: `How busy ${busiest} is over the whole run. Drag to move the view.`,
  });
  const svg = select(element).append('svg').attr('height', HEIGHT);
  const open = svg.append('rect').attr('class', 'open-frame').attr('height', HEIGHT);
  const profile = svg.append('path').attr('class', 'profile');
  const window = svg.append('g');
  const x = scaleLinear().domain(navigator.runSpan);

  let dragging = false;
  const brush = brushX().on('start brush end', ({ type, mode, selection, sourceEvent }: D3BrushEvent<unknown>) => {
    if (!sourceEvent) return;
    dragging = type !== 'end';
    if (type === 'start') return;
    const [from, to] = navigator.view;
    const ends = (selection as number[] | null)?.map((at) => x.invert(at));
    const centre = ends
      ? (ends[0] + ends[1]) / 2
      : x.invert((sourceEvent as MouseEvent).clientX - element.getBoundingClientRect().left);
    const resized = ends && mode !== 'drag';
    navigator.show(resized ? [ends[0], ends[1]] : [centre - (to - from) / 2, centre + (to - from) / 2]);
  });
  const follow = (): void => {
    const [left, right] = navigator.view.map((cycle) => x(cycle));
    const spare = Math.max(0, MIN_WINDOW_PIXELS - (right - left)) / 2;
    if (!dragging && x.range()[1] > 1) brush.move(window, [left - spare, right + spare]);
  };

  onResize(element, (width) => {
    x.range([0, width]);
    const columns = Math.ceil(width / 2);
    const busy = new Float64Array(columns + 1);
    const copies = report.units.flatMap(({ role }, unit) => (role === busiest ? [unit] : []));
    for (const unit of copies) {
      const shares = run.outline.units[unit].profile(navigator.runSpan, columns);
      for (let i = 0; i < columns; i++) busy[i] += shares[i * COUNTED_STATES] / copies.length;
    }
    const outline = area<number>(
      (_, i) => (i * width) / columns,
      HEIGHT,
      (share) => HEIGHT - share * (HEIGHT - 3),
    );
    profile.attr('d', outline.curve(curveStepAfter)(busy));
    const [from, to] = frame ? run.frameSpan(frame.detail.index) : [0, 0];
    open.attr('x', x(from)).attr('width', x(to) - x(from));
    // prettier-ignore
    window.call(brush.extent([[0, 0.5], [width, HEIGHT - 0.5]]));
    follow();
  });
  navigator.store.watch(element, ['view'], follow);
  return element;
}
