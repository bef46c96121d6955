import { counted, grouped, percent } from '../../../model/format.js';
import type { CallTotals } from '../../../pipeline/stats/ledger.js';
import { card, fill, h } from '../../shared/dom.js';
import type { Run } from '../run.js';
import type { Store } from '../store.js';
import { emptyState } from '../widgets.js';
import { placeOf } from '../words.js';

const COUNTS = ['vertices', 'primitives', 'stamps', 'fragments', 'cycles'] as const;
const COLUMNS = ['call', 'at', 'frame', ...COUNTS] as const;
type Column = (typeof COLUMNS)[number];

/** Rows are made as they are scrolled to. */
const PAGE_ROWS = 100;

/** The report's calls, sortable by any column. `open` shows one of a detailed frame on the timeline. */
export function callCard(run: Run, store: Store, open: (call: CallTotals) => void): HTMLElement {
  const { report } = run;
  const { draws, unlistedDraws: rest } = report;
  if (draws.length === 0) return card('Draw calls', false, emptyState('No calls', 'The workload drew nothing.'));

  const row = (call: CallTotals): HTMLElement => {
    const share = (100 * call.cycles) / Math.max(1, report.cycles);
    const title = 'Show its cycles and its pixels';
    const name = run.isDetailed(call.frame)
      ? h('button', { class: 'link', title, onclick: () => open(call) }, call.call)
      : call.call;
    return h(
      'tr',
      {},
      h('td', {}, name),
      h('td', { class: 'muted place', title: call.at }, placeOf(call.at, report)),
      ...(['frame', ...COUNTS] as const).map((column) => h('td', { class: 'number' }, grouped(call[column]))),
      h('td', { class: 'meter' }, h('div', {}, h('span', { style: `width:${share}%` }))),
      h('td', { class: 'number muted' }, percent(call.cycles, report.cycles)),
    );
  };

  const sorting = (): { column: Column; descending: boolean } => {
    const { sort = '' } = store.state;
    const column = COLUMNS.find((name) => name === sort.replace('-', ''));
    return { column: column ?? 'cycles', descending: column === undefined || sort.startsWith('-') };
  };
  const sortBy = (column: Column): void => {
    const now = sorting();
    const descending = column === now.column ? !now.descending : COLUMNS.indexOf(column) > 2;
    store.set({ sort: descending ? `-${column}` : column });
  };
  const headings = COLUMNS.map((column, i) =>
    h('th', { class: i >= 2 && 'number' }, h('button', { onclick: () => sortBy(column) }, column)),
  );
  const body = h('tbody');
  const head = h('thead', {}, h('tr', {}, ...headings, h('th', { class: 'number', colspan: 2 }, 'of the run')));
  const scroller = h('div', { class: 'scroller' }, h('table', {}, head, body));

  let sorted: CallTotals[] = [];
  const addPage = (): void => body.append(...sorted.slice(body.rows.length, body.rows.length + PAGE_ROWS).map(row));
  scroller.addEventListener('scroll', () => {
    if (scroller.scrollTop + 2 * scroller.clientHeight > scroller.scrollHeight) addPage();
  });
  store.watch(scroller, ['sort'], () => {
    const { column, descending } = sorting();
    const { compare } = new Intl.Collator('en', { numeric: true });
    const order = (a: CallTotals, b: CallTotals): number =>
      column === 'call' || column === 'at' ? compare(a[column], b[column]) : a[column] - b[column];
    sorted = draws.toSorted((a, b) => (descending ? order(b, a) : order(a, b)));
    const direction = descending ? 'descending' : 'ascending';
    headings.forEach((th, i) => (th.ariaSort = COLUMNS[i] === column ? direction : null));
    fill(body);
    addPage();
    scroller.scrollTop = 0;
  });

  const aside =
    rest.calls > 0
      ? `the costliest ${grouped(draws.length)}; the other ${grouped(rest.calls)} take ${counted(rest.cycles, 'cycle')}`
      : `${counted(draws.length, 'call')}, with clears and swaps`;
  const element = card('Draw calls', aside, scroller);
  element.classList.add('column');
  return element;
}
