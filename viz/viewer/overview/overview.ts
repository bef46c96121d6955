/** The whole run's report, as a page. */
import { counted, grouped, percent, rounded, scaled } from '../../../model/format.js';
import type { Report } from '../../../pipeline/report.js';
import { workCycles, type CallTotals } from '../../../pipeline/stats/ledger.js';
import { card, h, type Child } from '../../shared/dom.js';
import { keysOf } from '../analysis/difference.js';
import type { Run } from '../run.js';
import type { Store } from '../store.js';
import { table } from '../widgets.js';
import { placeOf } from '../words.js';
import { callCard } from './callTable.js';
import { frameCard } from './frameChart.js';
import { stageCard } from './stageBars.js';
import { diagramCard } from './diagram.js';

export function overview(run: Run, store: Store, openCall: (call: CallTotals) => void): HTMLElement {
  const { report } = run;
  return h(
    'div',
    { class: 'overview' },
    diagramCard(run, store),
    stageCard(report),
    frameCard(run, store),
    callCard(run, store, openCall),
    h('div', { class: 'stack' }, throughputCard(report), kindCard(report)),
    fifoCard(report),
    h('div', { class: 'stack' }, errorCard(report), unmodelledCard(report)),
    architectureCard(report),
  );
}

function throughputCard(report: Report): HTMLElement {
  const { arch, memory, throughput: rate, primitiveLatency: latency, stateChanges } = report;
  const totals = table(
    ['', 'total', 'per cycle', 'per second'],
    [
      ['primitives', grouped(report.primitives), rounded(rate.primitivesPerCycle), scaled(rate.primitivesPerSecond)],
      ['fragments', grouped(report.fragments), rounded(rate.fragmentsPerCycle), scaled(rate.fragmentsPerSecond)],
    ],
  );
  const waited = (cycles: number): string =>
    counted(cycles, 'cycle') + (arch.rasterUnits > 1 ? `, summed over ${arch.rasterUnits} raster units` : '');
  const facts: (false | Child[])[] = [
    ['stamp efficiency', percent(report.stampEfficiency, 1)],
    ['primitive latency', `median ${grouped(latency.p50)}, 99th percentile ${grouped(latency.p99)}`],
    !arch.memory.ideal && [
      'memory',
      `${percent(memory.hitRate, 1)} cache hits, ${scaled(memory.bytesMoved, 'B')} moved`,
    ],
    !arch.memory.ideal && ['memory wait', waited(memory.waitCycles)],
    arch.resolve.hazards && ['hazards', waited(report.hazardCycles)],
    !!report.shading?.shadedFragments && [
      'helper pixels',
      `${percent(report.shading.helperShare, 1)} of the pixels shaded`,
    ],
    arch.rasterUnits > 1 && ['unit imbalance', report.imbalance.toFixed(2)],
    stateChanges.drains > 0 && [
      'state changes',
      `${counted(stateChanges.drains, 'drain')}, ${counted(stateChanges.cycles, 'cycle')}`,
    ],
  ];
  return card(
    'Throughput',
    false,
    totals,
    h(
      'div',
      { class: 'remarks' },
      table(
        [],
        facts.filter((row) => row !== false),
      ),
    ),
  );
}

function kindCard({ kinds, cycles }: Report): Child {
  const rows = kinds
    .toSorted((a, b) => b.cycles - a.cycles)
    .map((kind) => [kind.kind, grouped(kind.fragments), grouped(kind.cycles), percent(kind.cycles, cycles)]);
  const shares = Object.entries(workCycles(kinds)).flatMap(([work, own]) =>
    own > 0 && work !== 'other' ? [`${work} ${percent(own, cycles)}`] : [],
  );
  return (
    rows.length > 0 &&
    card(
      'Kinds of work',
      shares.length > 1 && shares.join(' · '),
      table(['kind', 'fragments', 'cycles', 'of the run'], rows),
    )
  );
}

function fifoCard({ fifos }: Report): HTMLElement {
  const rows = fifos.map(({ name, key, mean, peak, capacity }) => [
    name,
    h('code', { class: 'muted' }, key),
    mean.toFixed(1),
    grouped(peak),
    grouped(capacity),
  ]);
  const list = table(['FIFO', 'sized by', 'mean', 'peak', 'credits'], rows, 2);
  return card('FIFOs', 'tokens held', h('div', { class: 'scroller short' }, list));
}

function listOrNone(
  none: string,
  headings: readonly string[],
  rows: readonly Child[][],
  firstNumber: number,
): HTMLElement {
  if (rows.length === 0) return h('p', { class: 'muted' }, none);
  return h('div', { class: 'scroller short wrapping' }, table(headings, rows, firstNumber));
}

function errorCard(report: Report): HTMLElement {
  const { glErrors, glErrorCount } = report;
  const rows = glErrors.map(({ error, call, at }) => [h('code', {}, error), call, placeOf(at, report)]);
  const aside = glErrorCount > glErrors.length && `the first ${grouped(glErrors.length)} of ${grouped(glErrorCount)}`;
  return card('GL errors', aside, listOrNone('None: every call was valid.', ['error', 'call', 'at'], rows, 3));
}

function unmodelledCard(report: Report): HTMLElement {
  const rows = report.unmodelled.map(({ what, count, at }) => [what, placeOf(at, report), grouped(count)]);
  const none = 'Nothing: the figures cover all of the drawing.';
  return card('Not modelled', false, listOrNone(none, ['what', 'first at', 'times'], rows, 2));
}

function architectureCard(report: Report): HTMLElement {
  const entries = [...keysOf(report)].map(([key, value]) => h('div', {}, h('dt', {}, key), h('dd', {}, value)));
  const element = card('Architecture', 'as resolved', h('dl', { class: 'keys' }, ...entries));
  element.classList.add('wide');
  return element;
}
