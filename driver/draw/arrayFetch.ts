/** Reads the enabled vertex arrays into packed vertices (GL 2.1, section 2.8). */
import { Attribute, ExtraSlot, type ArrayAddress, type ExtraColumn, type VertexRun } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { MissingData } from '../call.js';
import { componentType, isComponentType, viewOf, type ComponentType } from '../componentTypes.js';
import { Slot, type ArrayPointer, type VertexArrays } from '../state/vertexArrays.js';
import { Lack } from './lacks.js';
import { PIECE_VERTICES, widthOf, type VertexWriter } from './vertices.js';

/** One enabled array, ready to read. */
export interface Source extends ArrayAddress {
  /** Where it goes: into a packed vertex, or else to the column of `extra`. */
  readonly attribute: Attribute | undefined;
  readonly extra: number;
  readonly view: DataView;
  readonly size: number;
  readonly type: ComponentType;
  /** For the types that hold 10, 10, 10 and 2 bits in one word. */
  readonly packing: 'signed' | 'unsigned' | undefined;
  readonly normalized: boolean;
  readonly bgra: boolean;
  readonly divisor: number;
  /** How many whole elements it holds. */
  readonly length: number;
}

/** Why arrays cannot be read: the workload is a text dump, GL raises an error, or the model lacks something. */
export type Fault = MissingData | GL | Lack;

/** `count` array elements: those that `indices` names from position `first`, or else consecutive ones from `first`. */
export interface Elements {
  readonly indices: Uint32Array | undefined;
  readonly first: number;
  readonly count: number;
  readonly indexArray?: ArrayAddress;
}

/** The arrays that feed a packed vertex, the position last: in glArrayElement it is what completes the vertex. */
const FEEDS: readonly (readonly [Slot, Attribute])[] = [
  [Slot.Color, Attribute.Color],
  [Slot.Normal, Attribute.Normal],
  [Slot.EdgeFlag, Attribute.EdgeFlag],
  [Slot.FogCoord, Attribute.FogCoord],
  [Slot.SecondaryColor, Attribute.SecondaryColor],
  [Slot.Vertex, Attribute.Position],
];

/** A set of `ExtraSlot`s has a bit for each. */
export const ALL_EXTRAS = 2 ** ExtraSlot.Count - 1;

/** The bytes that a pointer or offset leads to. */
export function bytesAt({ buffer, data, type }: Pick<ArrayPointer, 'buffer' | 'data' | 'type'>): Uint8Array | Fault {
  if (typeof data !== 'number') return data;
  if (!buffer) return Lack.ArraysWithoutData;
  if (buffer.mapping && !buffer.mapping.persistent) return GL.INVALID_OPERATION;
  if (buffer.isSpoilt) return Lack.ReadBackArrays;
  const contents = buffer.contents(type);
  if (contents instanceof MissingData) return contents;
  return Number.isInteger(data) && data >= 0 ? contents.subarray(data) : Lack.ReadsOutOfRange;
}

/** Each buffer has 2³² addresses of its own, and so has the client memory of each slot. */
export function addressOf({ buffer, data }: Pick<ArrayPointer, 'buffer' | 'data'>, slot: number): number {
  return buffer && typeof data === 'number' ? (64 + (buffer.name % 2 ** 16)) * 2 ** 32 + data : slot * 2 ** 32;
}

/** The size of one element, and the distance between two. */
export function layoutOf({ size, type, strideBytes }: ArrayPointer): { elementBytes: number; stepBytes: number } {
  const elementBytes = isComponentType(type) ? (size === GL.BGRA ? 4 : size) * componentType(type).sizeBytes : 4;
  return { elementBytes, stepBytes: strideBytes || elementBytes };
}

function openSource(arrays: VertexArrays, slot: Slot, attribute: Attribute | undefined): Source | Fault {
  const pointer = arrays.pointer(slot);
  const bytes = bytesAt(pointer);
  if (!(bytes instanceof Uint8Array)) return bytes;
  const { elementBytes, stepBytes } = layoutOf(pointer);
  const bgra = pointer.size === GL.BGRA;
  const packing = pointer.type === GL.INT_2_10_10_10_REV ? 'signed' : 'unsigned';
  const isPlain = isComponentType(pointer.type);
  return {
    attribute,
    extra: slot - Slot.TexCoord,
    view: viewOf(bytes),
    size: bgra ? 4 : pointer.size,
    type: componentType(isPlain ? pointer.type : GL.UNSIGNED_INT),
    packing: isPlain ? undefined : packing,
    address: addressOf(pointer, slot),
    strideBytes: stepBytes,
    elementBytes,
    normalized: pointer.normalized,
    bgra,
    divisor: arrays.divisors[slot] ?? 0,
    length: Math.max(0, Math.floor((bytes.length - elementBytes) / stepBytes) + 1),
  };
}

const isSource = (opened: Source | Fault): opened is Source =>
  typeof opened === 'object' && !(opened instanceof MissingData);

/** The enabled arrays, of the extra ones only those that are `wanted`. Generic attribute 0 takes the place of the vertex array. */
export function openSources(arrays: VertexArrays, wanted: number): Source[] | Fault {
  const sources: Source[] = [];
  // Only integers of 32 bits would lose by going through the packed position.
  const { type } = arrays.pointer(Slot.Generic);
  const asPosition = type === GL.INT || type === GL.UNSIGNED_INT ? 0 : 1 << ExtraSlot.Generic;
  for (let rest = (arrays.enabled >>> Slot.TexCoord) & wanted & ~asPosition; rest !== 0; rest &= rest - 1) {
    const source = openSource(arrays, Slot.TexCoord + 31 - Math.clz32(rest & -rest), undefined);
    if (!isSource(source)) return source;
    sources.push(source);
  }
  for (const [named, attribute] of FEEDS) {
    const slot = named === Slot.Vertex && arrays.isEnabled(Slot.Generic) ? Slot.Generic : named;
    if (!arrays.isEnabled(slot)) continue;
    const source = openSource(arrays, slot, attribute);
    if (!isSource(source)) return source;
    sources.push(source);
  }
  return sources;
}

function packedComponent({ view, packing, normalized }: Source, at: number, index: number): number {
  const bits = index === 3 ? 2 : 10;
  const raised = view.getUint32(at, true) << (32 - 10 * index - bits);
  if (packing === 'unsigned') return (raised >>> (32 - bits)) / (normalized ? 2 ** bits - 1 : 1);
  return normalized ? Math.max(-1, (raised >> (32 - bits)) / (2 ** (bits - 1) - 1)) : raised >> (32 - bits);
}

/** One of an element's four components. Those that the array lacks are 0, 0, 0, 1. */
export function component(source: Source, element: number, index: number): number {
  if (index >= source.size) return index === 3 ? 1 : 0;
  const { type } = source;
  const stored = source.bgra && index < 3 ? 2 - index : index;
  if (source.packing) return packedComponent(source, element * source.strideBytes, stored);
  const value = type.read(source.view, element * source.strideBytes + stored * type.sizeBytes);
  if (source.attribute === Attribute.EdgeFlag) return value === 0 ? 0 : 1;
  if (!source.normalized) return value;
  return source.attribute === undefined ? Math.fround(type.toUnit(value)) : type.normalize(value);
}

/** Where a source's numbers go: `width` of them for each vertex, `stride` apart. */
interface Destination {
  readonly data: Float32Array | Float64Array;
  readonly start: number;
  readonly stride: number;
  readonly width: number;
}

function copyAny(
  source: Source,
  { indices, first, count }: Elements,
  { data, start, stride, width }: Destination,
  instance: number,
): void {
  const shared = source.divisor > 0 ? Math.floor(instance / source.divisor) : -1;
  for (let vertex = 0, to = start; vertex < count; vertex++, to += stride) {
    const own = indices ? indices[first + vertex] : first + vertex;
    for (let index = 0; index < width; index++) data[to + index] = component(source, shared < 0 ? own : shared, index);
  }
}

/** `copyAny` for the common case: two or more floats an element, into an attribute of three or four. */
function copyFloats(
  { view, size, strideBytes }: Source,
  { indices, first, count }: Elements,
  { data, start, stride, width }: Destination,
): void {
  for (let vertex = 0, to = start; vertex < count; vertex++, to += stride) {
    const from = (indices ? indices[first + vertex] : first + vertex) * strideBytes;
    data[to] = view.getFloat32(from, true);
    data[to + 1] = view.getFloat32(from + 4, true);
    data[to + 2] = size > 2 ? view.getFloat32(from + 8, true) : 0;
    if (width === 4) data[to + 3] = size > 3 ? view.getFloat32(from + 12, true) : 1;
  }
}

const BYTE_UNITS = Float32Array.from({ length: 256 }, (_, byte) => byte / 255);

/** `copyAny` for colours of three or four bytes, into an attribute of four. */
function copyBytes(
  { view, size, strideBytes }: Source,
  { indices, first, count }: Elements,
  { data, start, stride }: Destination,
): void {
  for (let vertex = 0, to = start; vertex < count; vertex++, to += stride) {
    const from = (indices ? indices[first + vertex] : first + vertex) * strideBytes;
    data[to] = BYTE_UNITS[view.getUint8(from)];
    data[to + 1] = BYTE_UNITS[view.getUint8(from + 1)];
    data[to + 2] = BYTE_UNITS[view.getUint8(from + 2)];
    data[to + 3] = size > 3 ? BYTE_UNITS[view.getUint8(from + 3)] : 1;
  }
}

const [FLOAT, BYTE] = [componentType(GL.FLOAT), componentType(GL.UNSIGNED_BYTE)];

function copy(source: Source, elements: Elements, destination: Destination, instance: number): void {
  const { type, size, divisor, normalized, bgra } = source;
  if (divisor === 0 && type === FLOAT && size > 1) copyFloats(source, elements, destination);
  else if (divisor === 0 && type === BYTE && size > 2 && normalized && !bgra && destination.width === 4)
    copyBytes(source, elements, destination);
  else copyAny(source, elements, destination, instance);
}

/** Whether every source holds every one of the elements, for all instances. */
export function inRange(sources: readonly Source[], { indices, first, count }: Elements, instances: number): boolean {
  let greatest = indices ? 0 : first + count - 1;
  if (indices) for (let at = first; at < first + count; at++) if (indices[at] > greatest) greatest = indices[at];
  return sources.every(
    ({ divisor, length }) => (divisor > 0 ? Math.floor((instances - 1) / divisor) : greatest) < length,
  );
}

/** What one instance of an array draw reads. */
export interface Fetch {
  readonly sources: readonly Source[];
  readonly elements: Elements;
  readonly instance: number;
  /** The position of every vertex, where no array gives one. */
  readonly position: readonly number[] | undefined;
}

const inherited = new Int32Array(Attribute.Stride);

/** Packs elements that are in range, a piece at a time. Attributes with no array are inherited, not written. */
export function pack(
  { sources, elements, instance, position }: Fetch,
  writer: VertexWriter,
  accept: (run: VertexRun) => void,
): void {
  const { indices, indexArray } = elements;
  const arrays = sources
    .filter(({ divisor }) => divisor === 0)
    .map(({ address, strideBytes, elementBytes }) => ({ address, strideBytes, elementBytes }));
  for (let done = 0; done < elements.count; done += PIECE_VERTICES) {
    const count = Math.min(PIECE_VERTICES, elements.count - done);
    const piece: Elements = { indices, first: elements.first + done, count };
    const start = writer.reserve(count);
    let extras: ExtraColumn[] | undefined;
    inherited.fill(count);
    for (const source of sources) {
      const { attribute } = source;
      if (attribute === undefined) {
        const values = writer.column(source.extra, count);
        copy(source, piece, { data: values, start: 0, stride: 4, width: 4 }, instance);
        (extras ??= [])[source.extra] = { values, inherited: 0 };
      } else {
        copy(
          source,
          piece,
          { data: writer.data, start: start + attribute, stride: Attribute.Stride, width: widthOf(attribute) },
          instance,
        );
        inherited[attribute] = 0;
      }
    }
    for (let vertex = 0; position && vertex < count; vertex++)
      writer.data.set(position, start + vertex * Attribute.Stride);
    accept(writer.take(inherited, extras, { indices, first: piece.first, indexArray, arrays }));
  }
}
