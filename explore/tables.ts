/** results.csv, skipped.csv and results.json. */
import type { KeyValue } from '../model/arch/architecture.js';
import { isMeasured, type Measures } from './outcome.js';
import type { Plan } from './plan.js';
import type { DesignResult } from './results.js';

const RESULTS_VERSION = 1;

type Row = Record<string, KeyValue>;
type Write = (text: string) => void;

const FLUSH_CHARACTERS = 2 ** 16;

/** RFC 4180. Text that a spreadsheet would take for a formula gets an apostrophe in front. */
export function csvCell(value: KeyValue): string {
  if (typeof value !== 'string') return String(value);
  const text = /^(\s*[=+\-@]|[\t\r\n])/.test(value) ? `'${value}` : value;
  // Where semicolons or tabs separate cells, a formula could start after one.
  const safe = text.replace(/([;\t])(?=\s*[=+\-@])/g, "$1'");
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function measureColumns(measures: Measures, pareto: boolean): Row {
  const { cycles, area, energy, coverageError, bottleneck, seconds, primitives, fragments } = measures;
  const { stampEfficiency, hitRate, bytesMoved, caveats = [] } = measures;
  return {
    ...{ cycles, area, energy },
    ...(coverageError !== undefined && { coverageError }),
    ...{ pareto, bottleneck, seconds, primitives, fragments },
    primitivesPerCycle: cycles && primitives / cycles,
    fragmentsPerCycle: cycles && fragments / cycles,
    ...{ stampEfficiency, hitRate, bytesMoved },
    caveats: caveats.join('; '),
  };
}

/** Collects small pieces of text into large writes. */
class Buffered {
  private text = '';

  constructor(private readonly write: Write) {}

  add(text: string): void {
    this.text += text;
    if (this.text.length >= FLUSH_CHARACTERS) this.flush();
  }

  flush(): void {
    this.write(this.text);
    this.text = '';
  }
}

const csvLine = (cells: readonly KeyValue[]): string => `${cells.map(csvCell).join()}\n`;

/** Writes the three files as the designs come, so that their size costs no memory. */
export class Tables {
  private readonly table: Buffered;
  private readonly skipped: Buffered;
  private readonly json: Buffered;
  private rows = 0;

  constructor(
    private readonly plan: Plan,
    outputs: { readonly table: Write; readonly skipped: Write; readonly json: Write },
  ) {
    this.table = new Buffered(outputs.table);
    this.skipped = new Buffered(outputs.skipped);
    this.json = new Buffered(outputs.json);
    this.skipped.add(csvLine([...plan.study.axes.map(({ key }) => key), 'workload', 'problem']));
    const head = JSON.stringify({ version: RESULTS_VERSION, ...plan.pinned });
    this.json.add(`${head.slice(0, -1)},"rows":[`);
  }

  add({ values, options, outcomes, onFront }: DesignResult): void {
    const { cases, study } = this.plan;
    outcomes.forEach((outcome, index) => {
      const row: Row = {};
      for (const { key } of study.axes) row[key] = values[key] ?? cases[index].options[key];
      row.workload = cases[index].workload;
      if (!isMeasured(outcome)) return this.skipped.add(csvLine([...Object.values(row), outcome.problem]));
      Object.assign(row, measureColumns(outcome, onFront), { command: cases[index].command + options });
      if (this.rows === 0) this.table.add(csvLine(Object.keys(row)));
      this.table.add(csvLine(Object.values(row)));
      this.json.add(`${this.rows++ === 0 ? '' : ','}\n${JSON.stringify(row)}`);
    });
  }

  end(): void {
    this.json.add('\n]}\n');
    for (const file of [this.table, this.skipped, this.json]) file.flush();
  }
}
