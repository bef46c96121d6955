/** How one column of numbers is laid out for the compressor. docs/trace-format.md defines each encoding. */

export type Encoding = 'delta' | 'offset' | 'int32' | 'float32' | 'float64';
export type NumberArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

const PLANE_TYPES = { int32: Int32Array, float32: Float32Array, float64: Float64Array };
/** Seven bits a byte, for the 53 bits of a whole number and its sign. */
const MAX_VARINT_BYTES = 8;

/** `base` is the column that an `offset` column is counted from. */
export function encodeColumn(encoding: Encoding, values: Float64Array, base?: Float64Array): Uint8Array {
  if (encoding === 'delta' || encoding === 'offset') return encodeVarints(values, base);
  const typed = new PLANE_TYPES[encoding](values);
  return transpose(new Uint8Array(typed.buffer), new Uint8Array(typed.byteLength), values.length);
}

/** Whether `decodeColumn` is sure to succeed. That is known beforehand for the encodings of fixed width. */
export function cannotFail(encoding: Encoding, sizeBytes: number, rows: number): boolean {
  if (encoding === 'delta' || encoding === 'offset' || !Object.hasOwn(PLANE_TYPES, encoding)) return false;
  return sizeBytes === rows * PLANE_TYPES[encoding].BYTES_PER_ELEMENT;
}

/** Fills `values`. Throws a `RangeError` if the bytes do not hold exactly that many. */
export function decodeColumn(encoding: Encoding, bytes: Uint8Array, values: NumberArray, base?: NumberArray): void {
  if (encoding === 'delta' || encoding === 'offset') {
    // The inner loop is fast only while it sees one type of array.
    const doubles = values instanceof Float64Array ? values : scratch(values.length);
    decodeVarints(bytes, doubles, base && (base instanceof Float64Array ? base : new Float64Array(base)));
    if (doubles !== values) values.set(doubles);
    return;
  }
  if (!Object.hasOwn(PLANE_TYPES, encoding)) throw new RangeError(`a column has the unknown encoding ${encoding}`);
  const type = PLANE_TYPES[encoding];
  const typed = values instanceof type ? values : new type(values.length);
  if (bytes.length !== typed.byteLength) throw new RangeError('a column has the wrong length');
  transpose(bytes, new Uint8Array(typed.buffer, typed.byteOffset, typed.byteLength), typed.BYTES_PER_ELEMENT);
  if (typed !== values) values.set(typed);
}

/** Like bytes of neighbouring values are alike, so they compress better side by side. */
function transpose(from: Uint8Array, to: Uint8Array, rows: number): Uint8Array {
  const columns = from.length / rows;
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) to[column * rows + row] = from[at++];
  }
  return to;
}

// Cycles pass 2^32, so these two use arithmetic where shifts would be usual.

function encodeVarints(values: Float64Array, base: Float64Array | undefined): Uint8Array {
  const bytes = new Uint8Array(values.length * MAX_VARINT_BYTES);
  let at = 0;
  for (let i = 0; i < values.length; i++) {
    const previous = i > 0 ? values[i - 1] : 0;
    const difference = values[i] - (base ? base[i] : previous);
    let rest = difference >= 0 ? 2 * difference : -2 * difference - 1;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[at++] = (rest % 128) + 128;
    bytes[at++] = rest;
  }
  return bytes.slice(0, at);
}

function decodeVarints(bytes: Uint8Array, values: Float64Array, base: Float64Array | undefined): void {
  let at = 0;
  let value = 0;
  for (let i = 0; i < values.length; i++) {
    let byte = bytes[at++];
    const sign = -(byte & 1);
    let difference = ((byte & 127) >> 1) ^ sign;
    for (let scale = sign === 0 ? 64 : -64; byte >= 128; scale *= 128) {
      byte = bytes[at++];
      difference += (byte & 127) * scale;
    }
    values[i] = value = (base === undefined ? value : base[i]) + difference;
  }
  if (at !== bytes.length) throw new RangeError('a column has the wrong length');
}

let spare = new Float64Array(0);

/** An array that is valid until the next call. */
function scratch(length: number): Float64Array {
  if (spare.length < length) spare = new Float64Array(length);
  return spare.subarray(0, length);
}
