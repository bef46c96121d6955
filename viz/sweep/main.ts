/** The page that a sweep writes. */
import '../shared/theme.css';
import './sweep.css';
import { counted, grouped } from '../../model/format.js';
import { NO_VERDICT } from '../../pipeline/stats/grounds.js';
import { embedded, h } from '../shared/dom.js';
import { themeButton } from '../shared/palette.js';
import { curveCards } from './curves.js';
import type { SweepData } from '../../traces/pages/sweepData.js';
import { caseName, selectionCard, tableCard } from './details.js';
import { parallelCard } from './parallel.js';
import { MEASURES, type Measure } from './points.js';
import { shortName } from './scales.js';
import { scatterCard } from './scatter.js';
import { SweepState } from './state.js';

const ALL_CASES = 'all';

function controls(state: SweepState): HTMLElement[] {
  const { data } = state;
  const onchange = (): void =>
    state.view(cases.value === ALL_CASES ? undefined : Number(cases.value), measures.value as Measure);
  const cases = h(
    'select',
    { 'aria-label': 'Workload', onchange, hidden: data.cases.length === 1 },
    h('option', { value: ALL_CASES }, `Geometric mean of ${counted(data.cases.length, 'case')}`),
    ...data.cases.map((each, index) => h('option', { value: index }, caseName(each, data))),
  );
  const offered = Object.entries(MEASURES).filter(
    ([name]) => name !== 'area' && (data.measuresQuality || name !== 'coverageError'),
  );
  const measures = h(
    'select',
    { 'aria-label': 'Measure', onchange },
    ...offered.map(([name, { label }]) => h('option', { value: name }, label)),
  );
  const showCase = (): void => void (cases.value = String(state.caseIndex ?? ALL_CASES));
  showCase();
  state.listen(showCase);
  return [cases, measures, themeButton()];
}

function notices({ designs, measured, onFront, skippedRows, caveats }: SweepData): string[] {
  const frontShown = designs.filter((design) => design.onFront).length;
  const front =
    frontShown === onFront
      ? 'the whole Pareto front'
      : `${grouped(frontShown)} of the ${grouped(onFront)} on the Pareto front`;
  return [
    designs.some(({ rows }) => rows.some((row) => row?.bottleneck === NO_VERDICT)) &&
      'No verdict: what was left out or approximated could change which designs are best. These figures are for the rest only.',
    designs.length < measured &&
      `This page shows ${grouped(designs.length)} of the ${grouped(measured)} designs: ${front}, and a random sample ` +
        'of the others. Curves, bands and the fronts of single cases use only these. results.csv has every row.',
    skippedRows > 0 && `${counted(skippedRows, 'invalid row')} skipped; skipped.csv lists them.`,
    ...caveats.map((caveat) => `Note: ${caveat}`),
  ].filter((notice) => notice !== false);
}

function show(data: SweepData): void {
  const state = new SweepState(data);
  const names = data.workloads.map((name) => shortName(name, data.workloads)).join(', ');
  const ofSpace = data.measured < data.space ? ` from a space of ${grouped(data.space)}` : '';
  const lines = notices(data).map((text) => h('p', {}, text));
  const comparesDesigns = data.keys.length > 0;
  document.body.append(
    h(
      'header',
      { class: 'topbar' },
      h('span', { class: 'brand' }, 'rastersim'),
      h('h1', { class: 'ellipsis', title: data.workloads.join('\n') }, `Sweep of ${names}`),
      h('span', { class: 'muted counts' }, counted(data.measured, 'design') + ofSpace),
      h('span', { class: 'spacer' }),
      ...controls(state),
    ),
    h(
      'main',
      {},
      lines.length > 0 && h('div', { class: 'notice' }, ...lines),
      h('div', { class: 'lead' }, comparesDesigns ? scatterCard(state) : curveCards(state)[0], selectionCard(state)),
      ...(comparesDesigns ? [parallelCard(state), ...curveCards(state), tableCard(state)] : []),
      h(
        'p',
        { class: 'muted' },
        `Cycles are simulated. Area and energy come from a cost model, in ${data.isPhysical ? 'mm² and joules' : 'relative units'}.`,
      ),
    ),
  );
}

show(JSON.parse(embedded('sweep')!) as SweepData);
