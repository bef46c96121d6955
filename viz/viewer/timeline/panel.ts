import { range } from 'd3';
import { counted } from '../../../model/format.js';
import { h, legend } from '../../shared/dom.js';
import type { Navigator } from '../navigator.js';
import { button, emptyState, panel, partNotice, picker, spacer } from '../widgets.js';
import { STATES } from '../words.js';
import { TimelineChart } from './chart.js';
import { minimap } from './minimap.js';

export function timelinePanel(navigator: Navigator): HTMLElement {
  const { store, scene } = navigator;
  const { run, report, frame } = scene;
  if (report.cycles === 0) return panel('Timeline', [], emptyState('No cycles', 'The workload drew nothing.'));
  const chart = new TimelineChart(navigator);

  const frames = picker(
    'Frame',
    run.trace.detailedFrames.map(({ index, cycles, complete }) => [
      String(index),
      `Frame ${index} · ${counted(cycles, 'cycle')}${complete ? '' : ', cut short'}`,
    ]),
    (value) => navigator.openFrame(Number(value)),
  );
  frames.value = String(frame?.detail.index);
  const units = picker(
    'Raster unit',
    [['', 'All units'], ...range(report.arch.rasterUnits).map((unit) => [String(unit), `Unit ${unit}`] as const)],
    (value) => store.set({ unit: value === '' ? undefined : Number(value) }),
  );
  const select = button('Select', 'Drag to select cycles instead of to pan. Shift does the same.', () => {
    chart.selecting = !chart.selecting;
    select.ariaPressed = String(chart.selecting);
  });
  select.ariaPressed = 'false';

  const tools = [
    frame && frames,
    report.arch.rasterUnits > 1 && units,
    spacer(),
    select,
    button('−', 'Zoom the timeline out (S)', () => navigator.zoom(1 / 2)),
    button('+', 'Zoom the timeline in (W)', () => navigator.zoom(2)),
    frame && button('Fit frame', 'Show the whole frame (F)', () => store.set({ view: undefined })),
    button('Fit run', 'Show the whole run (R)', () => navigator.show(navigator.runSpan)),
  ];
  const outline = h('div', { class: 'outline' }, h('div', { class: 'lane heading' }, 'whole run'), minimap(navigator));
  const key = legend([...STATES, ['FIFO tokens', 'var(--fifo)']]);
  const notice = partNotice(frame?.part, 'the rest shows as averages');
  const element = panel('Timeline', tools, notice, outline, chart.element, h('footer', {}, key));
  store.watch(element, ['unit'], () => {
    const { unit = Infinity } = store.state;
    units.value = unit < report.arch.rasterUnits ? String(unit) : '';
  });
  return element;
}
