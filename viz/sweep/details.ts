/** The selected design, and the table of designs. */
import { grouped } from '../../model/format.js';
import { card, fill, h, swatch, type Child } from '../shared/dom.js';
import type { Case, SweepData } from '../../traces/pages/sweepData.js';
import { MEASURES, type Measure, type Point } from './points.js';
import { shortName } from './scales.js';
import type { SweepState } from './state.js';
import { commandPieces, copyButton } from '../shared/command.js';

const MAX_TABLE_ROWS = 200;

export function caseName({ workload, options }: Case, { workloads }: SweepData): string {
  return [shortName(workload, workloads), ...Object.entries(options).map((entry) => entry.join(' '))].join(', ');
}

function measuresShown({ data, measure }: SweepState): (Measure | 'area')[] {
  const quality = data.measuresQuality ? (['coverageError'] as const) : [];
  return [...new Set(['cycles', 'area', 'energy', ...quality, measure] as const)];
}

/** An energy that has a prefix, such as `182 µ`, has its space already. */
function unitOf(name: string, { energy }: Point): string | undefined {
  return { area: ' mm²', energy: /\d$/.test(MEASURES.energy.format(energy)) ? ' J' : 'J' }[name];
}

function limit(state: SweepState, bottleneck: string): Child[] {
  return [swatch(state.colorOf(bottleneck)), bottleneck];
}

function pairs(entries: readonly (readonly [string, ...Child[]])[]): HTMLElement {
  return h('dl', {}, ...entries.flatMap(([name, ...value]) => [h('dt', {}, name), h('dd', {}, ...value)]));
}

function commandBox(commands: readonly string[]): HTMLElement {
  const code = h('code', { id: 'command' }, ...commands.map((command) => h('p', {}, ...commandPieces(command))));
  const heading = h(
    'div',
    { class: 'aside' },
    h('h2', { class: 'spacer' }, 'Reproduce'),
    copyButton(code, () => commands.join('\n')),
  );
  return h('div', { class: 'command' }, heading, code);
}

export function selectionCard(state: SweepState): HTMLElement {
  const badge = h('span', { class: 'muted' });
  const body = h('div', { id: 'selection' });
  const update = (): void => {
    const { data, selected, selectedPoint: point, caseIndex } = state;
    const cases = data.cases.filter((_, index) => selected.rows[index] && (caseIndex ?? index) === index);
    badge.textContent = data.keys.length > 0 && point?.onFront ? 'on the Pareto front' : '';
    const figures = (of: Point): HTMLElement =>
      pairs([
        ...measuresShown(state).map(
          (name) =>
            [
              MEASURES[name].label,
              MEASURES[name].format(of[name]) + ((data.isPhysical && unitOf(name, of)) || ''),
            ] as const,
        ),
        [state.limitLabel, ...limit(state, of.bottleneck)],
      ]);
    fill(
      body,
      data.keys.length > 0 && pairs(Object.entries(selected.values).map(([key, value]) => [key, String(value)])),
      point ? figures(point) : h('p', { class: 'notice' }, 'This design is not valid for this choice of workload.'),
      cases.length > 0 && commandBox(cases.map(({ command }) => command + selected.options)),
    );
  };
  update();
  state.listen(update);
  return card('Selected design', badge, body);
}

export function tableCard(state: SweepState): HTMLElement {
  const note = h('span', { class: 'muted ellipsis' });
  const table = h('table', { id: 'designs' });
  const rowOf = (point: Point): HTMLElement => {
    const { design } = point;
    const onclick = (): void => state.select(design);
    const onkeydown = ({ key }: KeyboardEvent): void => void (key === 'Enter' && onclick());
    return h(
      'tr',
      { onclick, onkeydown, tabindex: 0 },
      ...state.data.keys.map(({ key }) => h('td', { class: 'number' }, String(design.values[key]))),
      ...measuresShown(state).map((name) => h('td', { class: 'number' }, MEASURES[name].format(point[name]))),
      h('td', { class: 'limit' }, ...limit(state, point.bottleneck)),
      h('td', {}, point.onFront ? 'yes' : ''),
    );
  };
  let rows: [Point, HTMLElement][] = [];
  const markSelected = (): void =>
    rows.forEach(([{ design }, row]) => row.classList.toggle('selected', design === state.selected));
  const update = (): void => {
    const { brushed } = state;
    const listed = brushed.toSorted((a, b) => Number(b.onFront) - Number(a.onFront)).slice(0, MAX_TABLE_ROWS);
    const rest = listed.length < brushed.length ? ` The first ${listed.length} of ${grouped(brushed.length)}.` : '';
    note.textContent = `The front first, then the others, each by area.${rest}`;
    rows = listed.map((point) => [point, rowOf(point)]);
    const numbers = [
      ...state.data.keys.map(({ key }) => key),
      ...measuresShown(state).map((name) => MEASURES[name].label),
    ];
    const head = h(
      'tr',
      {},
      ...numbers.map((name) => h('th', { class: 'number' }, name.replace('.', '.\n'))),
      h('th', { class: 'limit' }, state.limitLabel),
      h('th', {}, 'on the front'),
    );
    fill(table, h('thead', {}, head), h('tbody', {}, ...rows.map(([, row]) => row)));
    markSelected();
  };
  update();
  state.listen((change) => (change === 'selection' ? markSelected() : update()));
  return card('Designs', note, h('div', { class: 'scroll' }, table));
}
