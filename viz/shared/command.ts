import { h, type Child } from './dom.js';

/** A command as text whose lines break before an option, and not inside one. */
export function commandPieces(command: string): Child[] {
  return command
    .split(/(?= --)/)
    .flatMap((piece, index) => [index > 0 && ' ', h('span', { class: 'option' }, piece.trimStart())]);
}

/** Copies `text()`. Where the clipboard is refused, what shows it is at least selected. */
export function copyButton(shown: HTMLElement, text: () => string): HTMLElement {
  const copy = (): void => {
    getSelection()?.selectAllChildren(shown);
    navigator.clipboard?.writeText(text()).catch(() => {});
  };
  return h('button', { onclick: copy }, 'Copy');
}
