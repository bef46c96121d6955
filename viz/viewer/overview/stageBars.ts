import { grouped, percent } from '../../../model/format.js';
import type { Report } from '../../../pipeline/report.js';
import { verdictOf } from '../../../pipeline/stats/grounds.js';
import { activityRows, type Activity } from '../../../pipeline/stats/timing.js';
import { card, h, legend } from '../../shared/dom.js';
import { table } from '../widgets.js';

export const PARTS = ['busy', 'stalled', 'starved'] as const;
export const partLegend = (): HTMLElement => legend(PARTS.map((part) => [part, `var(--${part})`]));

/** A bar whose full width stands for `cycles`. */
export function activityBar(activity: Activity, cycles: number): HTMLElement {
  const piece = (part: (typeof PARTS)[number]): HTMLElement =>
    h('span', {
      style: `width:${(100 * activity[part]) / (cycles || 1)}%;background:var(--${part})`,
      title: `${part}: ${grouped(activity[part])} cycles`,
    });
  return h('div', { class: 'bar' }, ...PARTS.map(piece));
}

export function stageCard(report: Report): HTMLElement {
  const { cycles, arch } = report;
  const { bottleneck } = verdictOf(report);
  const rows = activityRows(report).map((stage) => [
    h(stage.name === bottleneck ? 'strong' : 'span', {}, stage.name),
    activityBar(stage, cycles),
    ...PARTS.map((part) =>
      h('span', {}, grouped(stage[part]), ' ', h('span', { class: 'share' }, percent(stage[part], cycles))),
    ),
  ]);
  const element = card(
    'Stages',
    arch.rasterUnits > 1 && `the busiest of ${arch.rasterUnits} raster units`,
    table(['stage', '', ...PARTS], rows, 2),
  );
  element.firstElementChild!.append(h('span', { class: 'spacer' }), partLegend());
  element.classList.add('bars');
  return element;
}
