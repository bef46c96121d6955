/** The keys, and the dialog that lists them. */
import { h } from '../shared/dom.js';
import { currentTheme } from '../shared/palette.js';
import type { Navigator } from './navigator.js';
import { LAYERS, TABS } from './state.js';
import type { Store } from './store.js';
import { button, spacer } from './widgets.js';

/** Keys that belong together. `act` is told which of them was pressed. */
interface Binding<Target> {
  readonly keys: readonly string[];
  readonly does: string;
  act(target: Target, index: number, event: KeyboardEvent): void;
}

const press = (id: string): void => document.getElementById(id)?.click();
/** −1 for the first of two keys and 1 for the second. */
const direction = (index: number): number => 2 * index - 1;

const ANYWHERE: readonly Binding<Store>[] = [
  { keys: ['1', '2', '3'], does: 'Frame, overview, compare', act: (store, i) => store.set({ tab: TABS[i] }) },
  { keys: ['o'], does: 'Open a trace', act: () => press('open') },
  {
    keys: ['t'],
    does: 'Light or dark',
    act: (store) => store.set({ theme: currentTheme() === 'dark' ? 'light' : 'dark' }),
  },
  { keys: ['?'], does: 'This list', act: () => press('help') },
];

const IN_FRAME: readonly Binding<Navigator>[] = [
  { keys: ['w', 's'], does: 'Zoom the timeline in, out', act: (nav, i) => nav.zoom(i === 0 ? 2 : 1 / 2) },
  { keys: ['a', 'd'], does: 'Pan the timeline', act: (nav, i) => nav.pan(direction(i) / 5) },
  {
    keys: ['f'],
    does: 'Fit the frame and the picture',
    act: ({ store }) => store.set({ view: undefined, camera: undefined }),
  },
  { keys: ['r'], does: 'Show the whole run', act: (nav) => nav.show(nav.runSpan) },
  {
    keys: ['b'],
    does: 'Select the cycles in view',
    act: ({ store, view }) => store.set({ brush: [Math.round(view[0]), Math.round(view[1])] }),
  },
  { keys: [' '], does: 'Play or pause', act: () => press('play') },
  {
    keys: [',', '.'],
    does: 'One cycle back, on',
    act: (nav, i) => nav.seek((nav.cycle ?? nav.view[0]) + direction(i)),
  },
  { keys: ['[', ']'], does: 'Previous, next detailed frame', act: (nav, i) => stepFrame(nav, direction(i)) },
  { keys: ['z', 'x'], does: 'Zoom the picture in, out', act: (_, i) => press(i === 0 ? 'picture-in' : 'picture-out') },
  {
    keys: ['ArrowLeft', 'ArrowRight', 'ArrowDown', 'ArrowUp'],
    does: 'Move the selected pixel; with Shift by 10',
    act: movePixel,
  },
  {
    keys: ['h'],
    does: 'Next heat map',
    act: ({ store }) =>
      store.set({ layer: LAYERS[(LAYERS.indexOf(store.state.layer ?? 'color') + 1) % LAYERS.length] }),
  },
  {
    keys: ['k', 'j'],
    does: 'Previous, next primitive',
    act: (nav, i) =>
      nav.selectPrimitive(
        nav.primitive === undefined
          ? (nav.scene.frame?.primitiveFrom(nav.view[0]) ?? -1)
          : nav.primitive + direction(i),
      ),
  },
  { keys: ['Enter'], does: 'Show the selection on the timeline', act: (nav) => nav.revealSelection() },
  {
    keys: ['Escape'],
    does: 'Clear the selection and the playhead',
    act: ({ store }) =>
      store.set({ brush: undefined, pixel: undefined, primitive: undefined, cycle: undefined, playing: undefined }),
  },
];

function stepFrame(navigator: Navigator, step: number): void {
  const { run, frame } = navigator.scene;
  const frames = run.trace.detailedFrames.map(({ index }) => index);
  const next = frames[frames.indexOf(frame?.detail.index ?? -1) + step] as number | undefined;
  if (next !== undefined) navigator.openFrame(next);
}

/** The first press selects the middle of the picture. A zoomed picture follows the pixel. */
function movePixel(navigator: Navigator, index: number, { shiftKey }: KeyboardEvent): void {
  const { pixel, store } = navigator;
  const { camera } = store.state;
  const { width, height } = navigator.surface;
  const step = direction(index % 2) * (shiftKey ? 10 : 1);
  if (pixel) navigator.selectPixel(index < 2 ? { x: pixel.x + step, y: pixel.y } : { x: pixel.x, y: pixel.y + step });
  else navigator.selectPixel({ x: Math.floor(camera?.x ?? width / 2), y: Math.floor(camera?.y ?? height / 2) });
  const moved = navigator.pixel;
  if (camera && moved) store.set({ camera: { ...camera, x: moved.x + 0.5, y: moved.y + 0.5 } });
}

/** A control that has the focus keeps the keys that it uses itself. */
function belongsToControl({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  if (target.closest('dialog')) return true;
  if (target.matches('button')) return key === 'Enter' || key === ' ';
  return (
    target.matches('select, input') &&
    (key.startsWith('Arrow') || (target.matches('select') && [' ', 'Enter'].includes(key)))
  );
}

export function listenForKeys(store: Store, navigator: () => Navigator | undefined): void {
  // A button that was clicked lets go of the focus, so that Space plays instead of pressing it again.
  addEventListener('click', ({ detail, target }) => detail > 0 && target instanceof HTMLButtonElement && target.blur());
  addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || belongsToControl(event)) return;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const offer = <Target>(bindings: readonly Binding<Target>[], target: Target | undefined): void => {
      const binding = bindings.find(({ keys }) => keys.includes(key));
      if (binding === undefined || target === undefined) return;
      event.preventDefault();
      binding.act(target, binding.keys.indexOf(key), event);
    };
    offer(ANYWHERE, store);
    offer(IN_FRAME, navigator());
  });
}

const KEY_CAPS: Readonly<Record<string, string>> = {
  ' ': 'Space',
  Escape: 'Esc',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowDown: '↓',
  ArrowUp: '↑',
};

export function helpDialog(): HTMLDialogElement {
  const cap = (key: string): HTMLElement => h('kbd', {}, KEY_CAPS[key] ?? (key.length === 1 ? key.toUpperCase() : key));
  const entries = [...IN_FRAME, ...ANYWHERE].map(({ keys, does }) =>
    h('div', {}, h('dt', {}, ...keys.map(cap)), h('dd', {}, does)),
  );
  const dialog: HTMLDialogElement = h(
    'dialog',
    { 'aria-label': 'Keys' },
    h(
      'header',
      {},
      h('h2', {}, 'Keys'),
      spacer(),
      button('Close', 'Close (Esc)', () => dialog.close()),
    ),
    h('dl', {}, ...entries),
    h(
      'p',
      { class: 'muted' },
      'Scroll to zoom and drag to pan. Drag on the ruler to select cycles. Click a pixel, a beat or a primitive to follow it.',
    ),
  );
  return dialog;
}
