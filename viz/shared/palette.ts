/** The colours of theme.css, for code. SVG and HTML can use the variables as they stand; a canvas needs `resolveColor`. */
import { h } from './dom.js';

export type Theme = 'light' | 'dark';

const SERIES_COLORS = 8;
let darkQuery: MediaQueryList | undefined;
const prefersDark = (): MediaQueryList => (darkQuery ??= matchMedia('(prefers-color-scheme: dark)'));

/** A categorical colour that is safe for colour-blind readers. They repeat after eight. */
export function seriesColor(index: number): string {
  return `var(--series-${(index % SERIES_COLORS) + 1})`;
}

/** What a colour such as `var(--busy)` comes to in the current theme, as `rgb(…)`. */
export function resolveColor(color: string): string {
  const probe = document.body.appendChild(h('span', { style: `color:${color}`, hidden: true }));
  const resolved = getComputedStyle(probe).color;
  probe.remove();
  return resolved;
}

export function currentTheme(): Theme {
  return (document.documentElement.dataset.theme as Theme | undefined) ?? (prefersDark().matches ? 'dark' : 'light');
}

/** With no theme, the page follows the system's. */
export function setTheme(theme: Theme | undefined): void {
  if (theme) document.documentElement.dataset.theme = theme;
  else delete document.documentElement.dataset.theme;
}

export function onThemeChange(listener: () => void): void {
  prefersDark().addEventListener('change', listener);
  new MutationObserver(listener).observe(document.documentElement, { attributeFilter: ['data-theme'] });
}

/** A button that flips the theme. A page that keeps the theme in its own state gives its own `choose`. */
export function themeButton(choose: (theme: Theme) => void = setTheme): HTMLButtonElement {
  const onclick = (): void => choose(currentTheme() === 'dark' ? 'light' : 'dark');
  return h('button', { onclick, title: 'Switch between light and dark' }, 'Theme');
}
