import { GL } from '../model/enums/gl.js';
import { fromHalf, toHalf } from '../model/half.js';

/** One of GL's number types, as call suffixes and arrays use them. Bytes are little-endian. */
export interface ComponentType {
  readonly sizeBytes: number;
  readonly read: (view: DataView, at: number) => number;
  readonly write: (view: DataView, at: number, value: number) => void;
  /** What C makes of a number passed as this type. Reals are kept as given. */
  readonly convert: (value: number) => number;
  /** Maps an integer type's whole range onto 0..1, or −1..1 if signed (GL 2.1, table 2.9). Reals are unchanged. */
  readonly normalize: (value: number) => number;
  /** The same by the later rule, under which 0 stays 0 (GL 4.2, equation 2.2). Shaders and textures get this one. */
  readonly toUnit: (value: number) => number;
}

type Read = ComponentType['read'];
type Write = ComponentType['write'];

const unchanged = (value: number): number => value;

function real(sizeBytes: number, read: Read, write: Write): ComponentType {
  return { sizeBytes, read, write, convert: unchanged, normalize: unchanged, toUnit: unchanged };
}

function integer(sizeBytes: number, signed: boolean, read: Read, write: Write): ComponentType {
  const spare = 32 - 8 * sizeBytes;
  const span = 2 ** (8 * sizeBytes) - 1;
  const convert = signed
    ? (value: number): number => (value << spare) >> spare
    : (value: number): number => (value << spare) >>> spare;
  const normalize = signed
    ? (value: number): number => (2 * convert(value) + 1) / span
    : (value: number): number => convert(value) / span;
  const toUnit = signed ? (value: number): number => Math.max(-1, (2 * convert(value)) / (span - 1)) : normalize;
  return { sizeBytes, read, write, convert, normalize, toUnit };
}

// prettier-ignore
const TYPES = new Map<number, ComponentType>([
  [GL.BYTE,           integer(1, true,  (v, at) => v.getInt8(at),         (v, at, x) => v.setInt8(at, x))],
  [GL.UNSIGNED_BYTE,  integer(1, false, (v, at) => v.getUint8(at),        (v, at, x) => v.setUint8(at, x))],
  [GL.SHORT,          integer(2, true,  (v, at) => v.getInt16(at, true),  (v, at, x) => v.setInt16(at, x, true))],
  [GL.UNSIGNED_SHORT, integer(2, false, (v, at) => v.getUint16(at, true), (v, at, x) => v.setUint16(at, x, true))],
  [GL.INT,            integer(4, true,  (v, at) => v.getInt32(at, true),  (v, at, x) => v.setInt32(at, x, true))],
  [GL.UNSIGNED_INT,   integer(4, false, (v, at) => v.getUint32(at, true), (v, at, x) => v.setUint32(at, x, true))],
  [GL.FLOAT,          real(4, (v, at) => v.getFloat32(at, true),          (v, at, x) => v.setFloat32(at, x, true))],
  [GL.DOUBLE,         real(8, (v, at) => v.getFloat64(at, true),          (v, at, x) => v.setFloat64(at, x, true))],
  [GL.HALF_FLOAT,  real(2, (v, at) => fromHalf(v.getUint16(at, true)), (v, at, x) => v.setUint16(at, toHalf(x), true))],
  [GL.FIXED,       real(4, (v, at) => v.getInt32(at, true) / 65536,    (v, at, x) => v.setInt32(at, x * 65536, true))],
]);

export function isComponentType(type: number): boolean {
  return TYPES.has(type);
}

/** `type` must pass `isComponentType`. */
export function componentType(type: number): ComponentType {
  return TYPES.get(type) as ComponentType;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The bytes of a C array of the given type that holds these numbers. */
export function encode(numbers: readonly number[], type: number): Uint8Array {
  const { sizeBytes, write } = componentType(type);
  const view = new DataView(new ArrayBuffer(numbers.length * sizeBytes));
  numbers.forEach((value, index) => write(view, index * sizeBytes, value));
  return new Uint8Array(view.buffer);
}
