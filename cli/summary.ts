/** A report as text for the terminal. */
import { counted, grouped, percent, rounded, scaled } from '../model/format.js';
import type { Report } from '../pipeline/report.js';
import { describeShares, NO_VERDICT } from '../pipeline/stats/grounds.js';
import { activityRows } from '../pipeline/stats/timing.js';
import { table } from './table.js';
import { printable } from './terminal.js';

const MAX_ERRORS_SHOWN = 5;
const MAX_TARGETS_SHOWN = 6;
const MAX_QUERIES_SHOWN = 10;

function heading({ workload, framebuffer: { width, height, samples }, frames, cropped }: Report): string {
  const surface = `${width}×${height}${samples > 1 ? `, ${samples} samples` : ''}`;
  const cut = cropped ? ', which cuts off part of its viewports (nothing is scaled)' : '';
  return `${printable(workload)}: ${counted(frames.length, 'frame')} at ${surface}${cut}\n`;
}

function throughput({ cycles, seconds, arch, primitives, fragments, throughput: rate }: Report): string {
  const total = `${counted(cycles, 'cycle')}, ${scaled(seconds, 's')} at ${arch.clockMHz} MHz\n\n`;
  return (
    total +
    table([
      ['', 'total', 'per cycle', 'per second'],
      ['primitives', grouped(primitives), rounded(rate.primitivesPerCycle), scaled(rate.primitivesPerSecond)],
      ['fragments', grouped(fragments), rounded(rate.fragmentsPerCycle), scaled(rate.fragmentsPerSecond)],
    ])
  );
}

/** Only for a run that has more than one kind of work. */
function work({ work, cycles, only }: Report): string {
  const kinds = Object.entries(work).filter(([, own]) => own > 0);
  const timed = only ? `Only ${only.join(' and ')} are timed.\n` : '';
  if (work.polygons + work.copies === 0 && !(work.points > 0 && work.lines > 0)) return timed;
  return (
    timed +
    table([
      ['work', 'cycles', ''],
      ...kinds.map(([kind, own]) => [
        kind === 'other' ? 'clears, flushes, unseen' : kind,
        grouped(own),
        percent(own, cycles),
      ]),
    ])
  );
}

function activity(report: Report): string {
  const rows = activityRows(report).map(({ name, busy, stalled, starved }) => [
    name,
    ...[busy, stalled, starved].flatMap((part) => [grouped(part), percent(part, report.cycles)]),
  ]);
  return table([['stage', 'busy', '', 'stalled', '', 'starved', ''], ...rows]);
}

function details(report: Report): string {
  const {
    arch,
    memory,
    primitiveLatency: latency,
    stateChanges,
    coverageError: error,
    savings,
    shading,
    targets,
  } = report;
  const loads = report.rasterUnits.map(({ busy }) => percent(busy, report.cycles)).join(', ');
  const rows: (false | undefined | [string, string])[] = [
    ['stamp efficiency', percent(report.stampEfficiency, 1)],
    ['primitive latency', `median ${grouped(latency.p50)} cycles, 99th percentile ${grouped(latency.p99)}`],
    !arch.memory.ideal && [
      'memory',
      `${percent(memory.hitRate, 1)} cache hits, ${scaled(memory.bytesMoved, 'B')} moved`,
    ],
    report.buses.length > 0 && [
      'memory bus',
      `busy ${report.buses.map((busy) => percent(busy, report.cycles)).join(', ')}; a unit that waits for it counts as busy`,
    ],
    memory.rowMisses > 0 && [
      'memory rows',
      `${percent(memory.rowHits, memory.rowHits + memory.rowMisses)} of the requests find theirs open`,
    ],
    savings.reusedVertices > 0 && [
      'vertex cache',
      `${grouped(savings.reusedVertices)} vertices reused, ${grouped(report.vertices)} transformed`,
    ],
    savings.binEntries > 0 && [
      'bins',
      `${grouped(savings.binEntries)} entries, drawn ${counted(savings.binFlushes, 'time')}`,
    ],
    arch.depth.early !== 'off' && [
      'early depth',
      `${percent(savings.hiddenFragments, report.fragments)} of the fragments rejected`,
    ],
    arch.cost.units === 'physical' && ['cost', `${rounded(report.area)} mm², ${scaled(report.energy, 'J')}`],
    arch.resolve.hazards && [
      'hazards',
      counted(report.hazardCycles, 'cycle') + (arch.rasterUnits > 1 ? ', summed over the raster units' : ''),
    ],
    arch.rasterUnits > 1 && ['raster units', `busy ${loads}; imbalance ${report.imbalance.toFixed(2)}`],
    stateChanges.drains > 0 && [
      'state changes',
      `${counted(stateChanges.drains, 'drain')}, ${counted(stateChanges.cycles, 'cycle')}`,
    ],
    !!shading?.shadedFragments && [
      'helper pixels',
      `${grouped(shading.helperPixels)}, ${percent(shading.helperShare, 1)} of the pixels shaded`,
    ],
    targets.length > 1 && [
      'targets',
      targets
        .slice(0, MAX_TARGETS_SHOWN)
        .map(({ name, fragments }) => `${name} (${counted(fragments, 'fragment')})`)
        .join(', '),
    ],
    error && [
      'coverage error',
      `mean ${rounded(error.mean)}, greatest ${rounded(error.max)}, ${percent(error.relative, 1)} of the area`,
    ],
  ];
  return table(
    rows.filter((row) => Array.isArray(row)),
    2,
  );
}

/** A capture's queries are the program's own business; a script's few were asked by the user. */
function answers({ queries, queryCount }: Report): string {
  if (queryCount === 0 || queryCount > MAX_QUERIES_SHOWN || /: call \d+$/.test(queries[0].at)) return '';
  const rows = queries.map(({ at, call, parameter = '', value }) => [
    printable(at),
    `${call}(${parameter})`,
    value.length > 0 ? `= ${value.join(', ')}` : 'is not modelled',
  ]);
  return table(rows, 3);
}

/** A run can take cycles, and so have a bottleneck, without any of the work that was meant. */
function emptiness({ vertices, primitives, clippedPrimitives, only, drawShare }: Report): string {
  if (only && vertices === 0 && drawShare.total > 0)
    return `The workload has no ${only.join(' or ')}, so only its clears are timed.\n`;
  return primitives > 0 && clippedPrimitives === primitives && !only
    ? 'Nothing is in view: every primitive was clipped.\n'
    : '';
}

export function summary(report: Report): string {
  const [draws, ...kinds] = describeShares(report);
  const partial = draws ? `PARTIAL PROFILE: ${draws}.\n${kinds.map((kind) => `  ${kind}\n`).join('')}` : '';
  const verdict = report.bottleneck === NO_VERDICT ? 'No verdict.' : `Bottleneck: ${report.bottleneck}.`;
  const sections = [
    partial + heading(report) + throughput(report),
    work(report),
    activity(report),
    details(report),
    answers(report),
    report.assumptions.map((assumed) => `Assumed: ${printable(assumed)}\n`).join(''),
    emptiness(report) + `${verdict} ${printable(report.explanation)}\n`,
  ];
  return sections.filter(Boolean).join('\n');
}

/** One line for each thing that a user should know before trusting a run. */
export function warningsOf(report: Pick<Report, 'warnings' | 'glErrors' | 'glErrorCount' | 'unmodelled'>): string[] {
  const shown = report.glErrors.slice(0, MAX_ERRORS_SHOWN);
  const rest = report.glErrorCount - shown.length;
  return [
    ...report.warnings,
    ...shown.map(({ at, call, error }) => `${at}: ${call} raised ${error}.`),
    ...(rest > 0 ? [`${counted(rest, 'more GL error')}; the report lists them.`] : []),
    ...report.unmodelled.map(
      ({ what, count, at }) => `not modelled: ${what} (${counted(count, 'time')}, first at ${at}).`,
    ),
  ];
}
