/** Building pages without ever parsing markup, so that text from a workload or a file name stays text. */

/** `false` and `undefined` are skipped, so that `condition && child` works. */
export type Child = Node | string | false | undefined;

/** An attribute's value, or for a name such as `onclick`, a listener. `false` and `undefined` set nothing. */
export type Attributes = Readonly<Record<string, string | number | boolean | undefined | ((event: never) => void)>>;

/** @example h('button', { class: 'primary', onclick: save }, 'Save') */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  return fill(element, ...children);
}

/** Replaces an element's children. */
export function fill<Parent extends Element>(parent: Parent, ...children: Child[]): Parent {
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  return parent;
}

/** A titled panel. `aside` follows the title. */
export function card(title: string, aside: Child, ...children: Child[]): HTMLElement {
  const note = typeof aside === 'string' ? h('span', { class: 'muted ellipsis', title: aside }, aside) : aside;
  return h('section', { class: 'card', 'aria-label': title }, h('header', {}, h('h2', {}, title), note), ...children);
}

export function swatch(color: string): HTMLElement {
  return h('span', { class: 'swatch', style: `background:${color}` });
}

export function legend(entries: readonly (readonly [label: string, color: string])[]): HTMLElement {
  return h('div', { class: 'legend' }, ...entries.map(([label, color]) => h('span', {}, swatch(color), label)));
}

/** Calls `draw` when the element is first laid out and whenever its size changes, but never while it is hidden. */
export function onResize(element: Element, draw: (width: number, height: number) => void): void {
  new ResizeObserver(() => {
    if (element.clientWidth > 0) draw(element.clientWidth, element.clientHeight);
  }).observe(element);
}

/** The text that `htmlPage` embedded under a name, if any. */
export function embedded(name: string): string | undefined {
  return document.getElementById(`data-${name}`)?.textContent ?? undefined;
}
