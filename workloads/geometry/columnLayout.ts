/** Works out from the start of a table of points how it is written, and what its columns are. */
import { DataFault } from '../bytes/chunks.js';
import { isNotFinite } from './lines.js';

export interface ColumnLayout {
  /** The lines before the first point. */
  readonly skipped: number;
  readonly cellsOf: (line: string) => string[];
  readonly width: number;
  /** The columns of x, y and z, and of red, green and blue. */
  readonly place: readonly number[];
  readonly color: readonly number[];
  /** The number of points, if a line before them states it. */
  readonly stated: number | undefined;
}

const NAMES = [
  /^(x|easting|east|e|pos_?x|x_?coord\w*)$/,
  /^(y|northing|north|n|pos_?y|y_?coord\w*)$/,
  /^(z|elevation|elev|height|altitude|alt|h|pos_?z|z_?coord\w*)$/,
  /^(r|red|rf)$/,
  /^(g|green|gf)$/,
  /^(b|blue|bf)$/,
];
const NAME_THEM = 'Add a first line that names the columns, such as x,y,z,red,green,blue.';
const SAMPLE_ROWS = 200;

/** A spreadsheet's error, such as #N/A, is no comment. */
export const isComment = (line: string): boolean => /^\s*(#(?!N\/A|#+[,;\t]|[A-Z/0]+[!?])|\/\/|%|```)/.test(line);
export const isBlank = (line: string): boolean => /^[\s,;|"]*$/.test(line.replace('\x1a', ''));

const isNumber = (word: string): boolean => /^[-+]?(\d[\d.]*|\.\d+)(e[-+]?\d+)?$/i.test(word) || isNotFinite(word);

/** Whether a line has three numbers or more, and little else. */
function isRow(line: string): boolean {
  const words = line.split(/[\s,;|"]+/).filter(Boolean);
  const numbers = words.filter(isNumber).length;
  return (
    !isComment(line) &&
    numbers >= 3 &&
    numbers >= 0.6 * words.length &&
    /^[\s"]*[-+.\w]/.test(line) &&
    !/[(){}=]/.test(line)
  );
}

/** Whether text that holds no GL call is a table of points. */
export const isTable = (lines: readonly string[]): boolean =>
  lines.some((line) => isRow(line) || /^\W*x\W+y\W+z\b/i.test(line));

/** Of a point and a comma in one number, the earlier groups its digits. */
function ungrouped(cell: string): string {
  const [point, comma] = [cell.indexOf('.'), cell.indexOf(',')];
  return point < 0 || comma < 0 ? cell : cell.replaceAll(point < comma ? '.' : ',', '');
}

function separatorOf(rows: readonly string[]): string {
  const bare = rows.map((row) => row.replace(/"[^"]*"/g, '0').trim());
  const marked = [';', '|', '\t'].find((mark) => bare.every((row) => row.split(mark).length >= 3));
  // Between spaces, commas within numbers are decimal ones.
  const isSpaced = (row: string): boolean => row.split(/\s+/).length >= 3 && !/,\s|\s,/.test(row);
  if (marked) return marked === '\t' && bare.some((row) => /,\t/.test(row)) ? ',' : marked;
  return bare.every(isSpaced) ? ' ' : ',';
}

function splitter(separator: string): (line: string) => string[] {
  const cell = new RegExp(`(?:^|[${separator}])\\s*(?:"([^"]*)"|([^${separator}]*))`, 'g');
  return (line) => {
    if (separator === ' ') return line.replaceAll('"', '').trim().split(/\s+/).map(ungrouped);
    const cells = line.includes('"')
      ? [...line.matchAll(cell)].map(([, quoted, bare]) => quoted ?? bare)
      : line.split(separator);
    const clean = cells.map((each) => ungrouped(each.trim().replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '')));
    while (clean.at(-1) === '') clean.pop();
    return clean;
  };
}

/** The columns by their names, if a line has those of x, y and z. */
function named(line: string, separator: string): { columns: number[]; width: number } | undefined {
  const bare = line
    .replace(/^\s*(#|\/\/|%)+/, '')
    .replace(/\s*[([][^)\]]*[)\]]/g, '')
    .toLowerCase();
  const names = splitter(bare.includes(separator) ? separator : ' ')(
    separator === ' ' ? bare.replace(/[,;]/g, ' ') : bare,
  );
  const columns = NAMES.map((name) => names.findIndex((own) => name.test(own)));
  return columns.slice(0, 3).includes(-1) ? undefined : { columns, width: names.length };
}

/** Without names, x, y and z come first, and colour is three columns that can be nothing else. */
function guessedColor(rows: readonly number[][], isCounted: boolean, separator: string): number[] {
  const width = rows[0].length;
  const all = (column: number, holds: (value: number, row: number) => boolean): boolean =>
    rows.every((row, index) => holds(row[column], index));
  if (width > 3 && rows.length > 2 && all(0, (value, row) => Number.isInteger(value) && value === rows[0][0] + row)) {
    throw new DataFault('it is ambiguous: its first column may be x, or may number the points', NAME_THEM);
  }
  if (
    separator === ',' &&
    width === 6 &&
    rows.length > 0 &&
    [0, 1, 2, 3, 4, 5].every((column) =>
      all(column, (value) => Number.isInteger(value) && (column % 2 === 0 || value >= 0)),
    )
  ) {
    throw new DataFault('it is ambiguous: its rows may be six whole numbers, or three with decimal commas', NAME_THEM);
  }
  const isColor = (from: number): boolean => {
    const triples = rows.map((row) => row.slice(from, from + 3));
    const isWhole = triples.flat().every((value) => Number.isInteger(value) && value >= 0 && value < 2 ** 16);
    const isUnit = triples.flat().every((value) => value >= 0 && value <= 1);
    return (isWhole || isUnit) && !triples.every((triple) => Math.abs(Math.hypot(...triple) - 1) < 0.01);
  };
  let starts = [3, 4, 6].filter((from) => from + 3 <= width && isColor(from));
  if (starts.includes(3) && starts.includes(4)) {
    // The one more column is an alpha or an intensity.
    const isWide = (column: number): boolean => !all(column, (value) => value <= 255);
    if (isCounted || (isWide(3) && !isWide(6))) starts = [4];
    else if (!all(6, (value) => value === rows[0][6]))
      throw new DataFault('it is ambiguous: its colours may be in columns 4 to 6, or 5 to 7', NAME_THEM);
  }
  return starts.length > 0 ? [0, 1, 2].map((channel) => starts[0] + channel) : [];
}

export function layoutOf(lines: readonly string[]): ColumnLayout {
  // A title may hold numbers too, so names that are followed by rows settle where those start.
  const header = lines.findIndex((line) => !isRow(line) && [...',;|\t '].some((mark) => named(line, mark)));
  let skipped = lines.findIndex((line, index) => index > header && isRow(line));
  if (skipped < 0) throw new DataFault('it names columns, but has no points under them', 'The file may be cut off.');
  const sample = lines.slice(skipped).filter(isRow).slice(0, SAMPLE_ROWS);
  const separator = separatorOf(sample.length > 1 ? sample.slice(0, -1) : sample);
  const cellsOf = splitter(separator);
  const width = cellsOf(sample[0]).length;
  // A damaged first row is no title: it must be read, and refused.
  const isDamaged = (line: string): boolean =>
    !isComment(line) &&
    cellsOf(line).length === width &&
    cellsOf(line).filter((cell) => isNumber(cell.replace(',', '.'))).length >= width / 2;
  const damaged = lines.findIndex((line, index) => index > header && index < skipped && isDamaged(line));
  if (damaged >= 0) skipped = damaged;
  const before = lines.slice(0, skipped).filter((line) => !isBlank(line));
  const stated = /^\s*\d+\s*$/.test(before.at(-1) ?? '') ? Number(before.at(-1)) : undefined;
  const names = before.map((line) => named(line, separator)).findLast(Boolean);
  const layout = { skipped, cellsOf, width, stated };
  if (names) {
    if (names.width === width || (names.width > width && Math.max(...names.columns) < width)) {
      const color = names.columns.slice(3);
      return { ...layout, place: names.columns.slice(0, 3), color: color.includes(-1) ? [] : color };
    }
    const cause =
      separator === ',' && width > names.width
        ? 'Its decimal commas cannot be told from its separators; save it with semicolons.'
        : 'Name each column with one word.';
    throw new DataFault(`it names ${names.width} columns, but line ${skipped + 1} has ${width}`, cause);
  }
  const last = before.at(-1) ?? '';
  if (width < 3 || (width > 3 && separator !== ' ' && !isComment(last) && cellsOf(last).length === width)) {
    throw new DataFault('it is a table, but none with columns called x, y and z', NAME_THEM);
  }
  const rows = sample
    .map(cellsOf)
    .filter((cells) => cells.length === width)
    .map((cells) => cells.map((cell) => Number(cell.replace(',', '.'))));
  return { ...layout, place: [0, 1, 2], color: guessedColor(rows, stated !== undefined, separator) };
}
