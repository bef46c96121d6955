/** A sweep's results as text for the terminal. */
import { isMeasured } from '../explore/outcome.js';
import type { SweepResults } from '../explore/writeResults.js';
import { isKey } from '../model/arch/keys.js';
import { areaText, areaUnits, counted, grouped, rounded } from '../model/format.js';
import { table } from './table.js';
import { print, printable, warn } from './terminal.js';

const MAX_FRONT_SHOWN = 20;
const MAX_CASES_SHOWN = 40;

function frontTable(results: SweepResults, keys: readonly string[]): string {
  const designs = results.front.toSorted((a, b) => a.objectives![1] - b.objectives![1]);
  if (designs.length === 0) return '';
  const count = Math.min(MAX_FRONT_SHOWN, designs.length);
  const shown = Array.from(
    { length: count },
    (_, i) => designs[Math.round((i * (designs.length - 1)) / (count - 1 || 1))],
  );
  const quality = <T>(cell: T): T[] => (results.measuresQuality ? [cell] : []);
  const rows = shown.map(({ values, objectives }) => {
    const [cycles, area, error] = objectives!;
    return [...keys.map((key) => String(values[key])), grouped(cycles), areaText(area), ...quality(rounded(error))];
  });
  const notes = [
    `area is in ${areaUnits(results.study.arch)}`,
    ...(results.cases.length > 1 ? [`cycles are the geometric mean of ${results.cases.length} cases`] : []),
  ];
  const which = count < results.frontCount ? `${count} of the ${grouped(results.frontCount)} designs on the` : 'The';
  const heading = `${which} Pareto front${results.isSample ? ' of the designs tried' : ''}`;
  return `\n${heading} (${notes.join('; ')}):\n${table([[...keys, 'cycles', 'area', ...quality('coverageError')], ...rows], 0)}`;
}

/** With only one design there is no front, and the rows themselves are the answer. */
function caseTable({ study, cases, front, others }: SweepResults): string {
  if (cases.length > MAX_CASES_SHOWN) return '';
  const [{ outcomes }] = [...front, ...others];
  const rows = cases.flatMap(({ workload, options }, index) => {
    const outcome = outcomes[index];
    if (!isMeasured(outcome)) return [];
    const { cycles, fragments, bottleneck } = outcome;
    const values = Object.values(options).map(String);
    return [[printable(workload), ...values, grouped(cycles), rounded(cycles && fragments / cycles), bottleneck]];
  });
  const heading = ['workload', ...study.axes.map(({ key }) => key), 'cycles', 'fragments per cycle', 'limited by'];
  return `\n${table([heading, ...rows])}`;
}

export function printResults(results: SweepResults): void {
  const { study, files, rows, skippedRows, skips, designCount, caveats, lacksGrounds } = results;
  for (const skip of skips) warn(`skipped ${skip}`);
  if (skippedRows > 0) warn(`${counted(skippedRows, 'invalid row')} skipped; ${files.skipped} lists them.`);
  caveats.forEach(warn);
  print(
    `${counted(rows, 'row')} from ${counted(designCount, 'design')}: ${printable(`${files.table}, ${files.page}`)}\n`,
  );
  if (lacksGrounds) {
    print('\nNo verdict: what was left out or approximated could change which designs are best.\n');
    print('These figures are for the rest only.\n');
  }
  const keys = study.axes.map(({ key }) => key).filter(isKey);
  print(keys.length > 0 ? frontTable(results, keys) : caseTable(results));
}
