/** The columns of batches. Small arrays are zeroed when they are made, which a short run would pay for many times. */

const BLOCK_BYTES = 2 ** 20;
const CACHE_LINE = 64;

export interface ColumnType<Column> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Column;
  readonly BYTES_PER_ELEMENT: number;
}

let block = new ArrayBuffer(0);
let used = 0;

/** A typed array of zeros, cut from a large block whose pages cost nothing until they are touched. */
export function column<Column>(Type: ColumnType<Column>, length: number): Column {
  // The gap keeps the same row of each column from falling into one set of the processor's cache.
  const bytes = (Math.ceil((length * Type.BYTES_PER_ELEMENT) / CACHE_LINE) + 3) * CACHE_LINE;
  if (used + bytes > block.byteLength) [block, used] = [new ArrayBuffer(Math.max(bytes, BLOCK_BYTES)), 0];
  used += bytes;
  return new Type(block, used - bytes, length);
}
