/** The panel that answers "what happened at this pixel". */
import { maxIndex } from 'd3';
import { STAGE_NAMES } from '../../model/arch/architecture.js';
import { grouped } from '../../model/format.js';
import { DEPTH_MAX } from '../../model/texture/pixels.js';
import { Outcome } from '../../model/fragment/operations.js';
import { fill, h, swatch, type Child } from '../shared/dom.js';
import type { FrameIndex, Pixel } from './analysis/frameIndex.js';
import { overdraw } from './analysis/heat.js';
import { pixelHistory, type PixelEvent } from './analysis/history.js';
import type { Navigator } from './navigator.js';
import { VALUE_SCALE } from './picture/overlays.js';
import { button, emptyState, panel, partNotice, spacer } from './widgets.js';
import {
  callName,
  capitalized,
  fragmentCount,
  hexColor,
  pixelName,
  primitiveName,
  shareText,
  stageColor,
} from './words.js';
import { isTriangle } from '../../model/raster/kind.js';

const PAGE_EVENTS = 50;

const OUTCOMES: Readonly<Record<number, string>> = {
  [Outcome.FailedScissor]: 'failed scissor',
  [Outcome.FailedSampleCoverage]: 'no samples left',
  [Outcome.FailedAlpha]: 'failed alpha',
  [Outcome.FailedStencil]: 'failed stencil',
  [Outcome.FailedDepth]: 'failed depth',
  [Outcome.Passed]: 'passed',
  [Outcome.Discarded]: 'discarded',
};

export function historyPanel(navigator: Navigator): HTMLElement {
  const { store, scene } = navigator;
  const { frame, pictures } = scene;
  const summary = h('span', { class: 'muted ellipsis' });
  const body = h('div', { class: 'history' });
  const closeUp = button('Zoom to pixel', 'Show its coverage and the ideal shapes', () =>
    zoomTo(navigator, navigator.pixel!),
  );
  const element = panel('Pixel history', [summary, spacer(), closeUp], body);

  let events: PixelEvent[] = [];
  let shown = PAGE_EVENTS;
  const list = (frame: FrameIndex): void => {
    const rest = events.length - shown;
    const more = (): void => {
      shown += 4 * PAGE_EVENTS;
      list(frame);
    };
    fill(
      body,
      partNotice(frame.part, frame.detail.selection ? 'other fragments are missing' : 'later fragments are missing'),
      ...events
        .slice(0, shown)
        .map((event) =>
          event.kind !== 'fragment' ? clearEntry(frame, event) : fragmentEntry(navigator, frame, event),
        ),
      rest > 0 && h('p', { class: 'empty' }, button(`Show more of the ${grouped(rest)} earlier`, '', more)),
      events.length === 0 &&
        frame.detail.complete &&
        emptyState('Untouched', 'No fragment and no clear met this pixel in this frame.'),
    );
    mark();
  };
  const mark = (): void => {
    body.querySelectorAll<HTMLElement>('article').forEach((entry, i) => {
      entry.classList.toggle('later', events[i].done > (navigator.cycle ?? Infinity));
      entry.ariaCurrent = String(entry.dataset.primitive === String(store.state.primitive));
    });
  };

  store.watch(element, ['pixel'], () => {
    const { pixel } = navigator;
    closeUp.hidden = !pixel || !pictures;
    summary.textContent = '';
    if (!frame || !pictures) return void fill(body, emptyState('No pixels', 'There is no picture to pick from.'));
    if (!pixel) return void fill(body, invitation(navigator, frame));
    const { width, height } = frame.surface;
    const at = (height - 1 - pixel.y) * width + pixel.x;
    events = pixelHistory(frame, pixel, pictures.start[at], pictures.end[at]).reverse();
    const fragments = events.filter(({ kind }) => kind === 'fragment').length;
    summary.textContent = `${pixelName(pixel)} · ${fragmentCount(frame, fragments)}${fragments > 1 ? ', latest first' : ''}`;
    shown = PAGE_EVENTS;
    list(frame);
    body.scrollTop = body.querySelector<HTMLElement>('[aria-current=true]')?.offsetTop ?? 0;
  });
  store.watch(element, ['primitive', 'cycle'], mark);
  return element;
}

function zoomTo({ store }: Navigator, { x, y }: Pixel): void {
  store.set({ camera: { x: x + 0.5, y: y + 0.5, scale: VALUE_SCALE + 4 } });
}

function invitation(navigator: Navigator, frame: FrameIndex): HTMLElement {
  const pickBusiest = (): void => {
    const { width, height } = frame.surface;
    const counts = new Float32Array(width * height);
    overdraw(frame)(Infinity, counts);
    const busiest = maxIndex(counts);
    navigator.selectPixel({ x: busiest % width, y: height - 1 - Math.floor(busiest / width) });
  };
  return emptyState(
    'Click a pixel',
    'See each fragment that met it, the call that drew it, and its cycle at every stage.',
    frame.detail.fragments.count > 0 &&
      button(
        `Pick the most overdrawn pixel${frame.part && !frame.detail.heat ? ` of ${frame.part.share}` : ''}`,
        '',
        pickBusiest,
      ),
  );
}

const sizeText = (size: number): string => String(Number(size.toPrecision(5)));

function field(name: string, title: string, ...value: Child[]): HTMLElement {
  return h('div', { title }, h('dt', {}, name), h('dd', {}, ...value));
}

function colorChange({ before, after }: PixelEvent): Child[] {
  const chip = (color: number): HTMLElement =>
    h('span', { title: `alpha ${color >>> 24} of 255` }, swatch(hexColor(color)), h('code', {}, hexColor(color)));
  return [chip(before), ' → ', chip(after)];
}

function clearEntry(frame: FrameIndex, event: PixelEvent): HTMLElement {
  const place = `${callName(frame, frame.detail.clears.call[event.row])} · done at ${grouped(event.done)}`;
  const call = h('span', { class: 'muted ellipsis', title: place }, place);
  return h(
    'article',
    {},
    h('header', {}, h('strong', {}, capitalized(event.kind)), call, spacer(), h('span', {}, ...colorChange(event))),
  );
}

function fragmentEntry(navigator: Navigator, frame: FrameIndex, event: PixelEvent): HTMLElement {
  const { fragments, primitives } = frame.detail;
  const { row } = event;
  const primitive = frame.primitiveOf(row);
  const id = primitives.id[primitive];
  const select = (): void => navigator.store.set({ primitive: id });
  const reveal = (): void => {
    select();
    navigator.revealSelection();
  };
  const call = callName(frame, primitives.call[primitive]);
  const outcome = fragments.outcome[row];

  const sizes = [primitives.askedSize, primitives.clampedSize, primitives.size].map((column) => column[primitive]);
  const [set, fade] = [primitives.setSize[primitive], primitives.fade[primitive]];
  const remarks = [
    set !== sizes[0] && `Size ${sizeText(set)} is attenuated to ${sizeText(sizes[0])}.`,
    fade < 1 && `Fading multiplies alpha by ${shareText(fade, 3)}.`,
  ].filter(Boolean);

  const visits = frame.visits(primitive, fragments.stamp[row]);
  const issues = STAGE_NAMES.map((stage, index) => {
    const visit = visits.find(({ unit }) => frame.report.units[unit].role === stage);
    if (visit === undefined) return field(stage, 'Hierarchical depth has dropped its stamp', '–');
    const { span, unit } = visit;
    const title = `${frame.report.units[unit].name} issues at ${grouped(span[0])} and completes at ${grouped(span[1])}`;
    const cell = field(stage, title, grouped(span[0]));
    cell.style.borderColor = stageColor(index);
    return cell;
  });

  return h(
    'article',
    { 'data-primitive': id, onclick: select },
    h(
      'header',
      {},
      h('strong', {}, capitalized(primitiveName(frame, primitive))),
      h('span', { class: 'muted ellipsis', title: call }, call),
      spacer(),
      h('span', { class: outcome === Outcome.Passed ? 'outcome' : 'outcome failed' }, OUTCOMES[outcome]),
      button('Timeline', 'Show this fragment on the timeline (Enter)', reveal),
    ),
    h(
      'dl',
      { class: 'facts' },
      !isTriangle(primitives.kind[primitive]) &&
        field(
          'size → clamped → rounded',
          `Asked for ${sizes[0]}, clamped to ${sizes[1]}, drawn at ${sizes[2]}`,
          sizes.map(sizeText).join(' → '),
        ),
      field('coverage', String(fragments.coverage[row]), shareText(fragments.coverage[row], 4)),
      field('depth', `${fragments.depth[row]} of ${DEPTH_MAX}`, (fragments.depth[row] / DEPTH_MAX).toFixed(5)),
      field(
        'pixel, before → after',
        `The fragment itself is ${hexColor(fragments.color[row])}, alpha ${fragments.color[row] >>> 24}`,
        ...colorChange(event),
      ),
    ),
    remarks.length > 0 && h('p', { class: 'muted' }, remarks.join(' ')),
    h('dl', { class: 'stages' }, ...issues, field('done', 'When resolve completes', grouped(event.done))),
  );
}
