/** A chunk of tables: a JSON header that names every column and its encoding, and then the columns' bytes. */
import { cannotFail, decodeColumn, encodeColumn, type Encoding, type NumberArray } from './columns.js';
import { viewOf } from './container.js';

interface ColumnSpec<Values> {
  /** The array that a reader gets. The file does not depend on it. */
  readonly type: new (length: number) => Values;
  readonly encoding: Encoding;
  /** For `offset`: an earlier column. */
  readonly base?: string;
}

/** What every table has besides its columns. */
export interface Counted {
  readonly count: number;
}

export interface Schema<Table extends Counted> {
  readonly name: string;
  /** In the order that `Rows.add` takes them. */
  readonly columns: { readonly [Name in Exclude<keyof Table, 'count'>]: ColumnSpec<Table[Name]> };
}

interface AnySchema {
  readonly name: string;
  readonly columns: Readonly<Record<string, ColumnSpec<NumberArray>>>;
}

interface StoredColumn {
  readonly name: string;
  readonly encoding: Encoding;
  readonly base?: string;
  readonly sizeBytes: number;
}

interface StoredTable {
  readonly name: string;
  /** The unit or the FIFO, for a table that each of them has. */
  readonly of?: number;
  readonly rows: number;
  readonly columns: readonly StoredColumn[];
}

/** Rows of a table on their way to a chunk. */
export class Rows {
  count = 0;
  private readonly names: readonly string[];
  private values = new Float64Array(0);

  constructor(
    readonly schema: AnySchema,
    readonly of?: number,
  ) {
    this.names = Object.keys(schema.columns);
  }

  add(...row: number[]): void {
    const at = this.count++ * row.length;
    if (at === this.values.length) {
      const grown = new Float64Array(Math.max(2 * at, 256 * row.length));
      grown.set(this.values);
      this.values = grown;
    }
    for (let i = 0; i < row.length; i++) this.values[at + i] = row[i];
  }

  /** Replaces the values of one column, from row `first` on. */
  rewrite(name: string, first: number, change: (value: number) => number): void {
    const { values, names } = this;
    const end = this.count * names.length;
    for (let at = first * names.length + names.indexOf(name); at < end; at += names.length) {
      values[at] = change(values[at]);
    }
  }

  column(name: string): Float64Array {
    const { values, names } = this;
    const column = new Float64Array(this.count);
    for (let row = 0, at = names.indexOf(name); row < column.length; row++, at += names.length) {
      column[row] = values[at];
    }
    return column;
  }
}

/** The content of a chunk. `extra` joins the header. */
export function packTables(tables: readonly Rows[], extra: object = {}): Uint8Array {
  const bodies: Uint8Array[] = [];
  const store = (rows: Rows): StoredTable => ({
    name: rows.schema.name,
    of: rows.of,
    rows: rows.count,
    columns: Object.entries(rows.schema.columns).map(([name, { encoding, base }]) => {
      const bytes = encodeColumn(encoding, rows.column(name), base === undefined ? undefined : rows.column(base));
      bodies.push(bytes);
      return { name, encoding, base, sizeBytes: bytes.length };
    }),
  });
  const stored = tables.filter(({ count }) => count > 0).map(store);
  const header = new TextEncoder().encode(JSON.stringify({ tables: stored, ...extra }));
  const content = new Uint8Array(bodies.reduce((sum, { length }) => sum + length, 4 + header.length));
  viewOf(content).setUint32(0, header.length, true);
  let at = 4;
  for (const bytes of [header, ...bodies]) {
    content.set(bytes, at);
    at += bytes.length;
  }
  return content;
}

/** The tables of some chunks. A table's rows run on from one chunk to the next. What no schema asks for is skipped. */
export class StoredTables<Extra extends object = object> {
  readonly headers: (Extra & { readonly tables: readonly StoredTable[] })[] = [];
  private readonly bytesOf = new Map<StoredColumn, Uint8Array>();

  constructor(contents: readonly Uint8Array[]) {
    for (const content of contents) {
      let at = 4 + viewOf(content).getUint32(0, true);
      const header = JSON.parse(new TextDecoder().decode(content.subarray(4, at))) as (typeof this.headers)[number];
      this.headers.push(header);
      for (const table of header.tables) {
        if (!(table.rows >= 0 && table.rows <= content.length)) throw new RangeError('a table has the wrong length');
        for (const column of table.columns) this.bytesOf.set(column, content.subarray(at, (at += column.sizeBytes)));
      }
    }
  }

  read<Table extends Counted>(schema: Schema<Table>, of?: number): Table {
    const pieces = this.headers.flatMap(({ tables }) => tables.filter((t) => t.name === schema.name && t.of === of));
    const count = pieces.reduce((sum, { rows }) => sum + rows, 0);
    const table: Record<string, unknown> = { count };
    for (const [name, { type, base }] of Object.entries((schema as unknown as AnySchema).columns)) {
      const stored = pieces.map(({ columns, rows }): Piece => {
        const column = columns.find((column) => column.name === name);
        if (column === undefined) throw new RangeError(`the table of ${schema.name} has no column ${name}`);
        return { ...column, rows, bytes: this.bytesOf.get(column)! };
      });
      const decode = (): NumberArray => decodePieces(stored, new type(count), table);
      // Most units never wait for tiles or hazards, and sharing their equal columns saves a third of the beats' memory.
      if (base !== undefined && stored.every((piece) => repeats(piece, base))) table[name] = table[base];
      // Colours and coverage are the bulk of a frame, and many readers never look at them.
      else if (stored.every(({ encoding, bytes, rows }) => cannotFail(encoding, bytes.length, rows)))
        onFirstUse(table, name, decode);
      else table[name] = decode();
    }
    return table as unknown as Table;
  }
}

/** The rows of a column that are in one chunk. */
interface Piece extends StoredColumn {
  readonly rows: number;
  readonly bytes: Uint8Array;
}

function decodePieces(pieces: readonly Piece[], values: NumberArray, table: Record<string, unknown>): NumberArray {
  let first = 0;
  for (const { encoding, bytes, rows, base } of pieces) {
    const from = base === undefined ? undefined : (table[base] as NumberArray).subarray(first, first + rows);
    decodeColumn(encoding, bytes, values.subarray(first, first + rows), from);
    first += rows;
  }
  return values;
}

function repeats({ base, rows, bytes }: Piece, column: string): boolean {
  if (base !== column || bytes.length !== rows) return false;
  for (let i = 0; i < rows; i++) if (bytes[i] !== 0) return false;
  return true;
}

function onFirstUse(object: object, name: string, compute: () => unknown): void {
  let value: unknown;
  Object.defineProperty(object, name, { enumerable: true, get: () => (value ??= compute()) });
}
