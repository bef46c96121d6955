import { InputError } from '../../model/errors.js';
import type { CallTotals } from '../../pipeline/stats/ledger.js';
import type { TraceSource } from '../../traces/rtrace/index.js';
import { fill, h, type Child } from '../shared/dom.js';
import { onThemeChange, setTheme } from '../shared/palette.js';
import { hideTooltip } from '../shared/tooltip.js';
import { timesOfCall } from './analysis/calls.js';
import { comparison } from './compare/compare.js';
import { headline } from './headline.js';
import { historyPanel } from './history.js';
import { helpDialog, listenForKeys } from './keyboard.js';
import { Navigator, padded } from './navigator.js';
import { overview } from './overview/overview.js';
import { picturePanel } from './picture/panel.js';
import { Run } from './run.js';
import { fileSource } from './sources.js';
import { NO_SELECTION, parseState, type Tab } from './state.js';
import { Store } from './store.js';
import { timelinePanel } from './timeline/panel.js';
import { topbar } from './topbar.js';
import { waterfallPanel } from './waterfall.js';
import { button, emptyState, spacer } from './widgets.js';
import { baseName } from './words.js';

/** The page: it holds one or two runs, and builds the current tab afresh when the tab, the run or the frame changes. */
export class App {
  private readonly store = new Store();
  private readonly bar = h('div');
  private readonly alert = h('div', { class: 'notice alert', role: 'alert', hidden: true });
  private readonly main = h('main', { 'aria-busy': 'true' }, emptyState('Loading…', ''));
  private readonly help = helpDialog();
  private readonly chooser = h('input', { type: 'file', accept: '.rtrace', multiple: true, hidden: true });
  private runs: readonly Run[] = [];
  /** Set while the frame tab shows. */
  private navigator: Navigator | undefined = undefined;
  /** Counts renderings, so that one which a later one has overtaken is dropped. */
  private rendering = 0;

  async start(sources: readonly TraceSource[]): Promise<void> {
    const { store, chooser, main } = this;
    document.body.append(this.bar, this.alert, main, this.help, chooser);
    setTheme(store.state.theme);
    store.watch(main, ['theme'], () => setTheme(store.state.theme));
    onThemeChange(() => store.touch('theme'));
    listenForKeys(store, () => this.navigator);
    chooser.addEventListener('change', () => {
      void this.openFiles([...chooser.files!]);
      chooser.value = '';
    });
    this.acceptDrops();
    await this.attempt(async () => {
      this.runs = await Promise.all(sources.map((source) => Run.open(source)));
    });
    store.watch(main, ['tab', 'trace', 'frame', 'target'], () => void this.render());
  }

  private get run(): Run | undefined {
    return this.runs.at(this.store.state.trace === 'b' ? -1 : 0);
  }

  private get tab(): Tab {
    return this.store.state.tab ?? (this.runs.length > 1 ? 'compare' : 'frame');
  }

  private acceptDrops(): void {
    const hover = (over: boolean): boolean => document.body.classList.toggle('dropping', over);
    addEventListener('dragleave', ({ relatedTarget }) => hover(relatedTarget !== null));
    addEventListener('dragover', (event) => {
      event.preventDefault();
      hover(true);
    });
    addEventListener('drop', (event) => {
      event.preventDefault();
      hover(false);
      void this.openFiles([...(event.dataTransfer?.files ?? [])]);
    });
  }

  /** One file replaces what is open, except on the compare tab, where it becomes B. Two are compared. */
  private openFiles(files: readonly File[]): Promise<void> {
    return this.attempt(async () => {
      if (files.length === 0) return;
      if (files.length > 2)
        throw new InputError(`${files.length} files were given. Open one trace, or two to compare.`);
      const opened = await Promise.all(files.map((file) => Run.open(fileSource(file))));
      this.runs = opened.length === 1 && this.tab === 'compare' ? [...this.runs.slice(0, 1), ...opened] : opened;
      this.alert.hidden = true;
      this.store.set({ ...parseState(''), playing: undefined, theme: this.store.state.theme });
      this.store.touch('tab');
    });
  }

  private openCall(run: Run, call: CallTotals): Promise<void> {
    return this.attempt(async () => {
      const times = timesOfCall((await run.scene(call.frame)).frame!, call);
      const view = times ? padded(times.life) : undefined;
      this.store.set({ ...NO_SELECTION, tab: 'frame', frame: call.frame, view, brush: times?.writes });
    });
  }

  private async render(): Promise<void> {
    const { store, runs, run, tab, main } = this;
    const rendering = ++this.rendering;
    const focused = document.activeElement?.id;
    const open = (): void => this.chooser.click();
    main.ariaBusy = 'true';
    fill(this.bar, topbar(store, { runs, run, tab, open, help: () => this.help.showModal() }));
    if (run) document.title = `${baseName(run.report.workload)} · rastersim`;

    let content: Child[] = [];
    let navigator: Navigator | undefined;
    await this.attempt(async () => {
      const choose = button('Choose a file…', '', open);
      if (run === undefined) {
        content = [
          emptyState('Drop a trace here', '“rastersim run WORKLOAD --out DIR” writes one, as DIR/run.rtrace.', choose),
        ];
      } else if (tab === 'overview') {
        content = [...headline(run), overview(run, store, (call) => void this.openCall(run, call))];
      } else if (tab === 'compare') {
        const invitation = 'See the keys that differ, the change in each stage, and the pixels that changed.';
        content = [
          runs.length > 1
            ? await comparison(runs[0], runs[1], store)
            : emptyState('Drop a second trace here', invitation, choose),
        ];
      } else {
        content = headline(run);
        navigator = new Navigator(store, await run.scene(store.state.frame, store.state.target));
        const panels = [picturePanel, timelinePanel, historyPanel, waterfallPanel].map((make) => make(navigator!));
        content.push(h('div', { class: 'workbench' }, ...panels));
      }
    });
    if (rendering !== this.rendering) return;
    this.navigator = navigator;
    hideTooltip();
    fill(main, ...content);
    store.sweep();
    if (focused) document.getElementById(focused)?.focus();
    requestAnimationFrame(() => (main.ariaBusy = String(rendering !== this.rendering)));
  }

  /** Shows a failure at the top of the page, and leaves the rest as it was. */
  private async attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const message = error instanceof InputError ? error.message : `The trace cannot be shown: ${String(error)}`;
      const dismiss = button('Dismiss', '', () => (this.alert.hidden = true));
      fill(this.alert, h('span', {}, message), spacer(), dismiss).hidden = false;
    }
  }
}
