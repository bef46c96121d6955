/** Reads a CSV of workloads and their measured cycles, as a program or a spreadsheet writes it. */
import { parse, type Info } from 'csv-parse/sync';
import { dirname, isAbsolute, join } from 'node:path';
import { readSmallFile } from '../../host/inputFile.js';
import { KEY_NAMES } from '../../model/arch/keys.js';
import { checkValue, parseValue } from '../../model/arch/schema.js';
import { InputError, suggestion } from '../../model/errors.js';
import { SAMPLE_COUNTS, sizeIn, type Surface } from '../../model/surface.js';
import { ChunkDecoder, controlShare, encodingOf } from '../../workloads/text/encoding.js';
import type { Changes } from '../changes.js';

export interface Measurement {
  /** Such as `cycles.csv:4`. */
  readonly at: string;
  /** As the file has it, and as it can be opened from here. */
  readonly name: string;
  readonly workload: string;
  readonly framebuffer: Partial<Surface>;
  /** The keys that the hardware had for this row alone. */
  readonly conditions: Changes;
  readonly cycles: number;
}

const COLUMNS: readonly string[] = ['workload', 'cycles', 'size', 'samples', ...KEY_NAMES];

function recordsOf(path: string): { delimiter: string; rows: { record: string[]; info: Info }[] } {
  const bytes = readSmallFile(path);
  if (controlShare(bytes.subarray(0, 4096)) > 0.02)
    throw new InputError(`${path}: it is not text. Save the sheet as CSV.`);
  const text = new ChunkDecoder(encodingOf(bytes.subarray(0, 4096))).decode(bytes).replace(/\r\n?/g, '\n');
  const lines = text.split('\n');
  const header = lines.findIndex((line) => /(^|[,;\t|])\s*"?\s*workload\s*"?\s*([,;\t|]|$)/i.test(line));
  if (header < 0) throw new InputError(`${path}: no row names the columns. The first row should be: workload,cycles`);
  const delimiter = /[,;\t|]/.exec(lines[header].replace(/"[^"]*"/g, ''))?.[0] ?? ',';
  const options = {
    delimiter,
    info: true,
    trim: true,
    relax_column_count: true,
    skip_empty_lines: true,
    skip_records_with_empty_values: true,
  };
  try {
    // Titles are blanked, not cut, so that line numbers hold.
    return { delimiter, rows: parse(lines.fill('', 0, header).join('\n'), options) as never };
  } catch (error) {
    throw new InputError(`${path}: it is not valid CSV (${(error as Error).message}).`);
  }
}

/** With digits in groups of three, or a decimal comma. Between commas, a point is always the decimal one. */
function numberOf(cell: string, delimiter: string): number {
  const text = cell.replace(/[\s']/g, '');
  const group = /^[1-9]\d{0,2}([.,])\d{3}(\1\d{3})*([.,]\d+)?$/.exec(text)?.[1];
  const plain = group && (group === ',' || delimiter !== ',') ? text.replaceAll(group, '') : text;
  return /^[\d.,]+(e[-+]?\d+)?$/i.test(plain) ? Number(plain.replace(',', '.')) : NaN;
}

function framebufferOf(size: string | undefined, samples: string | undefined): Partial<Surface> {
  const sides = size ? sizeIn(size) : undefined;
  if (size && !sides) throw new InputError(`the size must be a width and a height, such as 640x480, not "${size}".`);
  if (samples && !SAMPLE_COUNTS.includes(Number(samples)))
    throw new InputError(`samples must be one of ${SAMPLE_COUNTS.join(', ')}, not "${samples}".`);
  return { ...sides, ...(samples && { samples: Number(samples) }) };
}

function measurementOf(cells: ReadonlyMap<string, string>, path: string, delimiter: string): Omit<Measurement, 'at'> {
  const name = cells.get('workload');
  const cycles = numberOf(cells.get('cycles') ?? '', delimiter);
  if (!name) throw new InputError('the workload is missing.');
  if (!(cycles > 0 && cycles < 2 ** 53))
    throw new InputError(`the cycles must be a number above 0, not "${cells.get('cycles') ?? ''}".`);
  const conditions = KEY_NAMES.filter((key) => cells.get(key)).map((key) => {
    const number = numberOf(cells.get(key)!, delimiter);
    return [key, checkValue(key, Number.isNaN(number) ? parseValue(cells.get(key)!, key) : number)];
  });
  return {
    name,
    workload: name.startsWith('gen:') || isAbsolute(name) ? name : join(dirname(path), name),
    framebuffer: framebufferOf(cells.get('size'), cells.get('samples')),
    conditions: Object.fromEntries(conditions) as Changes,
    cycles,
  };
}

export function readMeasurements(path: string, onWarning?: (message: string) => void): Measurement[] {
  const {
    delimiter,
    rows: [header, ...rows],
  } = recordsOf(path);
  const names = header.record.map(
    (name) => COLUMNS.find((known) => known.toLowerCase() === name.trim().toLowerCase()) ?? name,
  );
  const unknown = names.filter((name) => name !== '' && !COLUMNS.includes(name));
  const repeated = names.find((name, index) => COLUMNS.includes(name) && names.indexOf(name) < index);
  if (repeated) throw new InputError(`${path}: it has two columns called ${repeated}.`);
  if (!names.includes('cycles'))
    throw new InputError(`${path}: it has no column called cycles. Its columns are ${names.join(', ')}.`);
  if (rows.length === 0) throw new InputError(`${path}: it has no measurements.`);
  for (const name of unknown) onWarning?.(`${path}: the column "${name}" is not used.${suggestion(name, COLUMNS)}`);

  return rows.map(({ record, info }) => {
    const at = `${path}:${info.lines}`;
    try {
      if (record.slice(names.length).some(Boolean)) {
        throw new InputError(
          `it has ${record.length} cells for ${names.length} columns. Put a cell that holds "${delimiter}" in double quotes.`,
        );
      }
      return {
        at,
        ...measurementOf(new Map(record.map((cell, index) => [names[index], cell.trim()])), path, delimiter),
      };
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${at}: ${error.message}`) : error;
    }
  });
}
