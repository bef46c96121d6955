/** Advice as text for the terminal. */
import type { Advice, Suggestion } from '../explore/advice/advise.js';
import { WORTHWHILE } from '../explore/advice/speedUps.js';
import { areaText, counted, grouped, rounded } from '../model/format.js';
import { NO_VERDICT } from '../pipeline/stats/grounds.js';
import { table } from './table.js';
import { printable } from './terminal.js';

const MAX_SINGLES_SHOWN = 10;
const MAX_COMBINATIONS_SHOWN = 5;

function signed(share: number): string {
  const digits = Math.abs(100 * share).toFixed(Math.abs(share) < 0.01 && share !== 0 ? 2 : 1);
  return `${share < 0 ? '-' : '+'}${digits}%`;
}

/** A row for each suggestion, and one more for each further key that it changes. */
function suggestionTable(suggestions: readonly Suggestion[], limit: number): string {
  const rows = suggestions.slice(0, limit).flatMap(({ changes, speedUp, addedArea, cycles, bottleneck }) => {
    const area = addedArea === null ? 'not priced' : signed(addedArea);
    const figures = [`${speedUp.toFixed(2)}×`, area, grouped(cycles), bottleneck];
    return changes.map(({ key, from, to }, index) =>
      index === 0 ? [`  ${key} ${from} → ${to}`, ...figures] : [`    and ${key} ${from} → ${to}`, '', '', '', ''],
    );
  });
  const rest = suggestions.length > limit ? `  ${suggestions.length - limit} more with --json\n` : '';
  return table([['', 'speed-up', 'area', 'cycles', 'then limited by'], ...rows]) + rest;
}

function trimming({ present, trimmed, tolerance }: Advice): string {
  const within = `within ${rounded(100 * tolerance)}% of the present cycles`;
  if (trimmed.changes.length === 0) return `No FIFO, cache or lane count can shrink and stay ${within}.\n`;
  const rows = trimmed.changes.map(({ key, from, to }) => [`  ${key}`, `${from} → ${to}`]);
  return (
    `The smallest design ${within}, with all these changes at once:\n${table(rows, 2)}` +
    `  ${counted(trimmed.cycles, 'cycle')} (${signed(trimmed.cycles / present.cycles - 1)}), ` +
    `area ${areaText(trimmed.area)} (${signed(trimmed.addedArea ?? 0)})\n  ${printable(trimmed.command)}\n`
  );
}

export function adviceText(advice: Advice): string {
  const { workload, present, singles, combinations, designsSimulated } = advice;
  if (present.bottleneck === NO_VERDICT) {
    const reasons = advice.caveats.map((caveat) => `  ${printable(caveat)}\n`).join('');
    return `${printable(workload)}: no advice, because too much of the workload is not modelled.\n${reasons}`;
  }
  return [
    `${printable(workload)}: ${counted(present.cycles, 'cycle')}, area ${areaText(present.area)}, limited by ${present.bottleneck}\n`,
    singles.length > 0
      ? `Single changes, fastest first:\n${suggestionTable(singles, MAX_SINGLES_SHOWN)}`
      : `No single change that was tried gives ${WORTHWHILE}× or more.\n`,
    combinations.length > 0 &&
      `Changes that help more together than apart:\n${suggestionTable(combinations, MAX_COMBINATIONS_SHOWN)}`,
    trimming(advice),
    `Cycles are measured, on ${counted(designsSimulated, 'design')}. Areas are estimates, in ${advice.areaUnits}.\n`,
  ]
    .filter(Boolean)
    .join('\n');
}
