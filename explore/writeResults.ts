/** Writes a finished sweep's files and prints its summary. */
import { join } from 'node:path';
import { isMeasured } from './outcome.js';
import { Overview } from './overview.js';
import type { Plan } from './plan.js';
import { readResults } from './results.js';
import { RESULT_FILES, type SweepFolder } from './saved/folder.js';
import type { ResultStore } from './saved/store.js';
import { Tables } from './tables.js';
import { InputError } from '../model/errors.js';
import { counted, grouped, rounded } from '../model/format.js';
import { OutputFiles } from '../host/outputFiles.js';
import { table } from '../cli/table.js';
import { print, printable, warn } from '../cli/terminal.js';
import { sweepPage } from './sweepPage.js';

export class NothingValid extends InputError {}

const MAX_FRONT_SHOWN = 20;
const MAX_CASES_SHOWN = 40;

function frontTable(plan: Plan, { front }: Overview): string {
  const keys = plan.designs.axes.map(({ key }) => key);
  const designs = front.items().sort((a, b) => a.objectives![1] - b.objectives![1]);
  if (designs.length === 0) return '';
  const count = Math.min(MAX_FRONT_SHOWN, designs.length);
  const shown = Array.from(
    { length: count },
    (_, i) => designs[Math.round((i * (designs.length - 1)) / (count - 1 || 1))],
  );
  const quality = <T>(cell: T): T[] => (plan.measuresQuality ? [cell] : []);
  const rows = shown.map(({ values, objectives }) => {
    const [cycles, area, error] = objectives!;
    return [...keys.map((key) => String(values[key])), grouped(cycles), area.toFixed(1), ...quality(rounded(error))];
  });
  const notes = [
    'area is in relative units',
    ...(plan.cases.length > 1 ? [`cycles are the geometric mean of ${plan.cases.length} cases`] : []),
  ];
  const which = count < front.seen ? `${count} of the ${grouped(front.seen)} designs on the` : 'The';
  const heading = `${which} Pareto front${plan.designCount < plan.designs.size ? ' of the designs tried' : ''}`;
  return `\n${heading} (${notes.join('; ')}):\n${table([[...keys, 'cycles', 'area', ...quality('coverageError')], ...rows], 0)}`;
}

/** With only one design there is no front, and the rows themselves are the answer. */
function caseTable({ study, cases }: Plan, { front, others }: Overview): string {
  if (cases.length > MAX_CASES_SHOWN) return '';
  const [{ outcomes }] = [...front.items(), ...others.items()];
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

export async function writeResults(plan: Plan, store: ResultStore, folder: SweepFolder): Promise<void> {
  const pathOf = (file: keyof typeof RESULT_FILES): string => join(folder.path, RESULT_FILES[file]);
  const overview = new Overview(plan);
  await OutputFiles.collect(plan.study.workloads, async (files) => {
    const writer = (name: keyof typeof RESULT_FILES): ((text: string) => void) => {
      const file = files.create(pathOf(name));
      return (text) => file.write(text);
    };
    const tables = new Tables(plan, { table: writer('table'), skipped: writer('skipped'), json: writer('json') });
    for await (const design of readResults(plan, store)) {
      tables.add(design);
      overview.add(design);
    }
    if (overview.rows === 0) throw new NothingValid(`no design is valid. The first: ${overview.skips[0]}`);
    tables.end();
    files.write(pathOf('page'), sweepPage(plan, overview));
  });

  const { rows, skippedRows, skips, front, others } = overview;
  for (const skip of skips) warn(`skipped ${skip}`);
  if (skippedRows > 0) warn(`${counted(skippedRows, 'invalid row')} skipped; ${pathOf('skipped')} lists them.`);
  overview.caveats().forEach(warn);
  const designs = counted(front.seen + others.seen, 'design');
  print(`${counted(rows, 'row')} from ${designs}: ${printable(`${pathOf('table')}, ${pathOf('page')}`)}\n`);
  if (overview.lacksGrounds)
    print(
      `\nNo verdict: what was left out or approximated could change which designs are best.\nThese figures are for the rest only.\n`,
    );
  print(plan.designs.axes.length > 0 ? frontTable(plan, overview) : caseTable(plan, overview));
}
