import { fill, h, type Child } from './dom.js';

const GAP = 14;
let element: HTMLElement | undefined;

/** Shows the page's one tooltip beside the pointer. Each child is a line, and the first is its title. */
export function showTooltip({ clientX, clientY }: MouseEvent, ...lines: Child[]): void {
  element ??= document.body.appendChild(h('div', { class: 'tooltip', role: 'tooltip' }));
  fill(element, ...lines.map((line) => (line ? h('div', {}, line) : false)));
  element.hidden = false;
  element.style.left = '0';
  const { offsetWidth, offsetHeight } = element;
  const place = (at: number, size: number, room: number): string =>
    `${Math.max(0, at + GAP + size < room ? at + GAP : at - GAP - size)}px`;
  element.style.left = place(clientX, offsetWidth, innerWidth);
  element.style.top = place(clientY, offsetHeight, innerHeight);
}

export function hideTooltip(): void {
  if (element) element.hidden = true;
}
