import { counted } from '../../model/format.js';
import { h } from '../shared/dom.js';
import { themeButton } from '../shared/palette.js';
import type { Run } from './run.js';
import { NO_SELECTION, TABS, type Tab } from './state.js';
import type { Store } from './store.js';
import { button, spacer } from './widgets.js';
import { baseName, capitalized } from './words.js';

export interface TopbarContent {
  readonly runs: readonly Run[];
  /** The one that the frame view and the overview show. */
  readonly run: Run | undefined;
  readonly tab: Tab;
  readonly open: () => void;
  readonly help: () => void;
}

export function topbar(store: Store, { runs, run, tab, open, help }: TopbarContent): HTMLElement {
  const tabs = TABS.map((name) =>
    h(
      'button',
      {
        id: `tab-${name}`,
        role: 'tab',
        'aria-selected': String(name === tab),
        onclick: () => store.set({ tab: name }),
      },
      capitalized(name),
    ),
  );
  const sides = (['a', 'b'] as const).slice(0, runs.length).map((trace, i) => {
    const choose = (): void => store.set({ ...NO_SELECTION, trace });
    return h(
      'button',
      { id: `trace-${trace}`, 'aria-pressed': String(runs[i] === run), title: runs[i].trace.name, onclick: choose },
      trace.toUpperCase(),
    );
  });
  return h(
    'header',
    { class: 'topbar' },
    h('span', { class: 'brand' }, 'rastersim'),
    run && h('nav', { role: 'tablist' }, ...tabs),
    spacer(),
    runs.length > 1 && tab !== 'compare' && h('span', { class: 'tools' }, ...sides),
    run && (tab !== 'compare' || runs.length === 1) && subject(run),
    h(
      'span',
      { class: 'tools' },
      button('Open…', 'Open a trace, or two to compare (O). They can also be dropped on the page.', open, 'open'),
      themeButton((theme) => store.set({ theme })),
      button('?', 'Keys (?)', help, 'help'),
    ),
  );
}

function subject({ report }: Run): HTMLElement {
  const { width, height, samples } = report.framebuffer;
  const facts = [counted(report.frames.length, 'frame'), `${width}×${height}`, samples > 1 && `${samples} samples`];
  return h(
    'span',
    { class: 'subject' },
    h('b', { class: 'ellipsis', title: report.workload }, baseName(report.workload)),
    h('span', { class: 'muted' }, facts.filter(Boolean).join(' · ')),
  );
}
