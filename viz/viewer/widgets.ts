/** Small pieces of page that several panels use. */
import { axisBottom, axisTop, select, type ScaleLinear } from 'd3';
import { grouped } from '../../model/format.js';
import type { DetailShare } from '../../traces/rtrace/index.js';
import { h, type Child } from '../shared/dom.js';

/** A card that fills its cell of the frame view. `tools` go beside the title. */
export function panel(title: string, tools: Child[], ...children: Child[]): HTMLElement {
  const header = h('header', {}, h('h2', {}, title), ...tools);
  return h('section', { class: 'panel', 'aria-label': title }, header, ...children);
}

export const spacer = (): HTMLElement => h('span', { class: 'spacer' });

export function button(text: string, title: string, onclick: () => void, id?: string): HTMLButtonElement {
  return h('button', { id, title, onclick, 'aria-label': text.length === 1 && title }, text);
}

export function picker(
  name: string,
  options: readonly (readonly [value: string, label: string])[],
  choose: (value: string) => void,
): HTMLSelectElement {
  const element: HTMLSelectElement = h(
    'select',
    { id: `pick-${name.toLowerCase().replace(' ', '-')}`, 'aria-label': name, onchange: () => choose(element.value) },
    ...options.map(([value, label]) => h('option', { value }, label)),
  );
  return element;
}

export function emptyState(title: string, text: string, ...more: Child[]): HTMLElement {
  return h('div', { class: 'empty-state' }, h('strong', {}, title), h('p', {}, text), ...more);
}

/** A table whose columns from `firstNumber` on are numbers. */
export function table(headings: readonly string[], rows: readonly (readonly Child[])[], firstNumber = 1): HTMLElement {
  const row = (tag: 'th' | 'td', cells: readonly Child[]): HTMLElement =>
    h('tr', {}, ...cells.map((cell, i) => h(tag, { class: i >= firstNumber && 'number' }, cell)));
  return h(
    'table',
    {},
    headings.length > 0 && h('thead', {}, row('th', headings)),
    h('tbody', {}, ...rows.map((cells) => row('td', cells))),
  );
}

/** About the width of a digit on an axis. */
const DIGIT_PIXELS = 6.8;

/** Draws an axis of whole cycles whose labels neither touch nor run off its ends. Returns the ticks. */
export function cycleAxis(group: SVGGElement, x: ScaleLinear<number, number>, side: 'top' | 'bottom'): number[] {
  const [left, right] = x.range();
  const labelWidth = (cycle: number): number => grouped(cycle).length * DIGIT_PIXELS;
  const count = Math.max(1, (right - left) / (1.5 * labelWidth(x.domain()[1]) + 36));
  const ticks = x.ticks(count).filter(Number.isInteger);
  const fits = (cycle: number): boolean => Math.min(x(cycle) - left, right - x(cycle)) >= labelWidth(cycle) / 2;
  const axis = (side === 'top' ? axisTop<number>(x) : axisBottom<number>(x))
    .tickValues(ticks)
    .tickFormat((cycle) => (fits(cycle) ? grouped(cycle) : ''))
    .tickSize(4)
    .tickSizeOuter(0);
  select(group).attr('class', 'axis').call(axis);
  return ticks;
}

/** For a panel that shows only the start of a frame. */
export function partNotice(part: DetailShare | undefined, consequence: string): Child {
  return part && h('p', { class: 'notice part' }, `Only ${part.words} is in detail, so ${consequence}.`);
}
