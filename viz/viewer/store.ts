import { formatState, parseState, type ViewState } from './state.js';

/** Browsers limit how often a page may change its URL. */
const URL_DELAY_MS = 150;

type Key = keyof ViewState;

interface Watcher {
  readonly owner: Element;
  readonly keys: readonly Key[];
  readonly update: () => void;
  seen: ViewState | undefined;
}

/**
 * The view state. Panels never call each other: they set it, and each redraws at most once in an animation frame when
 * a part that it watches has changed.
 */
export class Store {
  state: ViewState = parseState(location.hash);
  private watchers: Watcher[] = [];
  private scheduled = false;
  private urlTimer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor() {
    addEventListener('hashchange', () => this.set({ ...parseState(location.hash), playing: undefined }));
  }

  set(changes: ViewState): void {
    this.state = { ...this.state, ...changes };
    this.schedule();
    clearTimeout(this.urlTimer);
    this.urlTimer = setTimeout(() => history.replaceState(null, '', `#${formatState(this.state)}`), URL_DELAY_MS);
  }

  /**
   * Calls `update` before the next paint and after each change to `keys`, until `owner` leaves the page.
   * The owner must be put in the page in the same task.
   */
  watch(owner: Element, keys: readonly Key[], update: () => void): void {
    this.watchers.push({ owner, keys, update, seen: undefined });
    this.schedule();
  }

  /** Has the watchers of a key update although its value is the same, as when the system's theme changes. */
  touch(key: Key): void {
    for (const watcher of this.watchers) if (watcher.keys.includes(key)) watcher.seen = undefined;
    this.schedule();
  }

  private schedule(): void {
    if (!this.scheduled) requestAnimationFrame(() => this.flush());
    this.scheduled = true;
  }

  /** Updates now instead of before the next paint. */
  flush(): void {
    this.scheduled = false;
    this.watchers = this.watchers.filter(({ owner }) => owner.isConnected);
    for (const watcher of this.watchers) {
      const { seen, keys, owner } = watcher;
      const { state } = this;
      watcher.seen = state;
      if (owner.isConnected && (seen === undefined || keys.some((key) => seen[key] !== state[key]))) watcher.update();
    }
  }
}
