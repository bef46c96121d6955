/** The answer first: what limits the run, its main figures, and anything to know before trusting them. */
import { counted, grouped, rounded, scaled } from '../../model/format.js';
import type { Report } from '../../pipeline/report.js';
import { describeShares, NO_VERDICT, verdictOf } from '../../pipeline/stats/grounds.js';
import { h } from '../shared/dom.js';
import type { Run } from './run.js';

function figure(name: string, value: string): HTMLElement {
  return h('div', {}, h('dt', {}, name), h('dd', {}, value));
}

export function verdict(report: Report): HTMLElement {
  const { bottleneck, explanation } = verdictOf(report);
  const words = bottleneck === NO_VERDICT ? [h('b', {}, 'No verdict')] : ['Bottleneck · ', h('b', {}, bottleneck)];
  const kicker = h('p', { class: 'kicker' }, ...words);
  return h('div', { class: 'verdict' }, kicker, h('h1', {}, explanation));
}

export function figures({ cycles, seconds, arch, throughput }: Report): HTMLElement {
  return h(
    'dl',
    { class: 'figures' },
    figure('total cycles', grouped(cycles)),
    figure(`at ${arch.clockMHz} MHz`, scaled(seconds, 's')),
    figure('primitives/cycle', rounded(throughput.primitivesPerCycle)),
    figure('fragments/cycle', rounded(throughput.fragmentsPerCycle)),
  );
}

/** What makes the figures less than the whole story, as sentences. */
export function caveatsOf({ report, trace }: Run): string[] {
  const share = describeShares(report).join('; ');
  const problems = [
    report.glErrorCount > 0 && counted(report.glErrorCount, 'GL error'),
    report.unmodelled.length > 0 && `${counted(report.unmodelled.length, 'feature')} not modelled`,
  ].filter(Boolean);
  return [
    ...(share ? [`Partial profile: ${share}.`] : []),
    ...(problems.length > 0 ? [`${problems.join(' and ')}; see the overview.`] : []),
    ...(report.only ? [`Only ${report.only.join(' and ')} are timed.`] : []),
    ...report.warnings,
    ...(report.assumptions ?? []).map((assumed) => `Assumed: ${assumed}`),
    ...trace.omissions,
  ];
}

export function headline(run: Run): HTMLElement[] {
  const caveats = caveatsOf(run);
  return [
    h('div', { class: 'headline' }, verdict(run.report), figures(run.report)),
    ...(caveats.length > 0 ? [h('p', { class: 'notice caveats' }, caveats.join(' '))] : []),
  ];
}
