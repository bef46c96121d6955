/** Two runs side by side. Every change is from A to B. */
import { counted, grouped } from '../../../model/format.js';
import type { Report } from '../../../pipeline/report.js';
import { card, h, onResize, type Child } from '../../shared/dom.js';
import { conclusion, differingKeys } from '../analysis/difference.js';
import { caveatsOf, figures, verdict } from '../headline.js';
import { activityBar, partLegend, PARTS } from '../overview/stageBars.js';
import type { Run } from '../run.js';
import type { Store } from '../store.js';
import { spacer, table } from '../widgets.js';
import { baseName } from '../words.js';
import { pictureCard } from './pictures.js';
import { activityRows } from '../../../pipeline/stats/timing.js';

export async function comparison(a: Run, b: Run, store: Store): Promise<HTMLElement> {
  const pictures = await pictureCard(a, b, store);
  pictures.classList.add('wide');
  return h(
    'div',
    { class: 'compare' },
    h('h1', { class: 'wide' }, conclusion(a.report, b.report)),
    sideCard('A', a),
    sideCard('B', b),
    h('div', { class: 'wide split' }, stageCard(a.report, b.report), keyCard(a.report, b.report)),
    pictures,
  );
}

function sideCard(side: string, run: Run): HTMLElement {
  const caveats = caveatsOf(run);
  const notice = caveats.length > 0 && h('p', { class: 'notice caveats' }, caveats.join(' '));
  const element = card(
    side,
    `${baseName(run.report.workload)} · ${run.trace.name}`,
    verdict(run.report),
    figures(run.report),
    notice,
  );
  element.classList.add('side');
  return element;
}

function signed(change: number): string {
  return change === 0 ? '0' : `${change < 0 ? '−' : '+'}${grouped(Math.abs(change))}`;
}

/** Both bars of a stage are on one scale, so their lengths compare. */
function stageCard(a: Report, b: Report): HTMLElement {
  const longest = Math.max(a.cycles, b.cycles);
  const [before, after] = [activityRows(a), activityRows(b)];
  const idle = ({ cycles }: Report): (typeof before)[number] => ({ name: '', busy: 0, stalled: 0, starved: cycles });
  const rows = (before.length > after.length ? before : after).map(({ name }, i): Child[] => {
    const [first, second] = [before[i] ?? idle(a), after[i] ?? idle(b)];
    const change = (part: (typeof PARTS)[number]): HTMLElement =>
      h('span', { title: `${grouped(first[part])} → ${grouped(second[part])}` }, signed(second[part] - first[part]));
    const bars = h('div', { class: 'pair' }, 'A', activityBar(first, longest), 'B', activityBar(second, longest));
    return [name, bars, ...PARTS.map(change)];
  });
  const element = card('Change per stage', 'B less A, in cycles', table(['stage', '', ...PARTS], rows, 2));
  element.firstElementChild!.append(spacer(), partLegend());
  element.classList.add('bars');
  return element;
}

function keyCard(a: Report, b: Report): HTMLElement {
  const rows = differingKeys(a, b).map(({ key, a, b }) => [h('code', {}, key), a, b]);
  const body =
    rows.length === 0
      ? h('p', { class: 'muted' }, 'None: the workload, the framebuffer and the architecture are the same.')
      : h('div', { class: 'scroller wrapping' }, table(['key', 'A', 'B'], rows));
  const element = card('Keys that differ', rows.length > 0 && counted(rows.length, 'key'), body);
  const cue = h('span', { class: 'muted', hidden: true }, 'scroll for more ↓');
  const updateCue = (): void => {
    cue.hidden = body.scrollTop + body.clientHeight >= body.scrollHeight - 1;
  };
  onResize(body, updateCue);
  body.addEventListener('scroll', updateCue);
  element.firstElementChild!.append(spacer(), cue);
  element.classList.add('column');
  return element;
}
