import { grouped } from '../../../model/format.js';
import { h } from '../../shared/dom.js';
import type { FrameIndex } from '../analysis/frameIndex.js';
import type { Navigator } from '../navigator.js';

/** Playing crosses what the timeline shows in this time, so zooming in slows it down, as far as single cycles. */
const VIEW_SECONDS = 8;

/** The play button and the slider that move the playhead through the frame. */
export function transport(navigator: Navigator, frame: FrameIndex): HTMLElement {
  const { store } = navigator;
  const [start, end] = frame.span;
  const finish = (): void => store.set({ cycle: undefined, playing: undefined });
  const toggle = (): void => {
    if (store.state.playing) return store.set({ playing: undefined });
    const [from] = navigator.view;
    if ((navigator.cycle ?? end) === end) navigator.seek(from < end ? from : start);
    store.set({ playing: true });
  };
  const scrub = (): void => {
    store.set({ playing: undefined });
    if (slider.valueAsNumber === end) finish();
    else navigator.seek(slider.valueAsNumber);
  };
  const play = h('button', { id: 'play', class: 'play', onclick: toggle, disabled: start === end });
  const slider = h('input', { type: 'range', min: start, max: end, 'aria-label': 'Cycle', oninput: scrub });
  const readout = h('output', { class: 'number', style: `min-width:${grouped(end).length + 5}ch` });
  const element = h('footer', { class: 'transport' }, play, slider, readout);

  let request = 0;
  /** `owed` is the fraction of a cycle that earlier steps left over. */
  const step = (last: number, owed: number): void => {
    request = requestAnimationFrame((now) => {
      if (!element.isConnected || !store.state.playing) return;
      const [from, to] = navigator.view;
      const due = owed + (Math.min(to - from, end - start) * Math.max(0, now - last)) / 1000 / VIEW_SECONDS;
      const cycle = (navigator.cycle ?? start) + Math.floor(due);
      if (cycle >= end) return finish();
      navigator.seek(cycle);
      step(now, due % 1);
    });
  };
  store.watch(element, ['playing'], () => {
    const { playing = false } = store.state;
    play.classList.toggle('playing', playing);
    play.ariaLabel = playing ? 'Pause' : 'Play';
    play.title = `${play.ariaLabel} (Space). Zoom the timeline in to play more slowly.`;
    cancelAnimationFrame(request);
    if (playing) step(performance.now(), 0);
  });
  store.watch(element, ['cycle'], () => {
    slider.valueAsNumber = navigator.cycle ?? end;
    readout.textContent = `cycle ${grouped(navigator.cycle ?? frame.detail.start + frame.detail.cycles)}`;
  });
  return element;
}
