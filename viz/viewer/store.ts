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

  /** Calls `update` once `owner` is in the page, and after each change to `keys`. */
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

  /** Call after replacing part of the page: forgets the watchers that left with it, and updates the new ones at once. */
  sweep(): void {
    this.watchers = this.watchers.filter(({ owner }) => owner.isConnected);
    this.flush();
  }

  private flush(): void {
    this.scheduled = false;
    for (const watcher of this.watchers) {
      const { seen, keys, owner } = watcher;
      const { state } = this;
      if (!owner.isConnected) continue;
      watcher.seen = state;
      if (seen === undefined || keys.some((key) => seen[key] !== state[key])) watcher.update();
    }
  }
}
