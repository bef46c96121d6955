import { percent } from '../../../model/format.js';
import { h } from '../../shared/dom.js';
import { State } from '../analysis/activity.js';
import type { Span } from '../analysis/search.js';
import type { Scene } from '../run.js';
import type { Lane } from './lanes.js';

/** A lane's name, and its figure for the cycles in view. Of several members it is the greatest, as in the report. */
export function laneLabel(
  { activity, report }: Scene,
  lane: Lane,
  view: Span,
  chosen: string | undefined,
): HTMLElement {
  const { kind, name, members, top, height } = lane;
  const series = members.map((member) => (kind === 'unit' ? activity.units : activity.fifos)[member]);
  // A view may end inside a cycle, and the rounding error of that must not turn 100% into >99.9%.
  const greatest = Number(Math.max(...series.map((one) => one.mean(view)[State.Busy])).toFixed(9));
  const figure =
    kind === 'unit' ? percent(greatest, 1) : `${greatest.toFixed(1)} / ${report.fifos[members[0]].capacity}`;
  const title =
    (kind === 'unit' ? 'Busy share of the cycles in view' : 'Mean tokens in view, and the credits') +
    (members.length > 1 ? `; the greatest of ${members.length}` : '');
  const isChosen = kind === 'unit' && report.units[members[0]].role === chosen;
  return h(
    'div',
    { class: `lane ${kind}${isChosen ? ' chosen' : ''}`, style: `top:${top}px;height:${height}px`, title },
    h('span', {}, name, kind === 'unit' && members.length > 1 && h('span', { class: 'copies' }, ` ×${members.length}`)),
    h('span', { class: 'number' }, series.every((one) => one.isExact(view)) ? figure : `≈${figure}`),
  );
}
