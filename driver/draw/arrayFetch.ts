/** Reads the enabled vertex arrays into packed vertices (GL 2.1, section 2.8). */
import { Attribute, type VertexRun } from '../../model/commands.js';
import { MissingData } from '../call.js';
import { componentType, isComponentType, viewOf, type ComponentType } from '../componentTypes.js';
import { GL } from '../../model/enums/gl.js';
import { Slot, type ArrayPointer, type VertexArrays } from '../state/vertexArrays.js';
import { Lack } from './verdict.js';
import { PIECE_VERTICES, widthOf, type VertexWriter } from './vertices.js';

/** One enabled array, ready to read. */
export interface Source {
  readonly attribute: Attribute;
  readonly view: DataView;
  readonly size: number;
  readonly type: ComponentType;
  readonly strideBytes: number;
  readonly normalized: boolean;
  readonly bgra: boolean;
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

/** The size of one element, and the distance between two. The type must not be a packed one. */
export function layoutOf({ size, type, strideBytes }: ArrayPointer): { elementBytes: number; stepBytes: number } {
  const elementBytes = (size === GL.BGRA ? 4 : size) * componentType(type).sizeBytes;
  return { elementBytes, stepBytes: strideBytes || elementBytes };
}

/** The enabled arrays that matter to points and lines. Generic attribute 0 takes the place of the vertex array. */
export function openSources(arrays: VertexArrays): Source[] | Fault {
  const sources: Source[] = [];
  for (const [named, attribute] of FEEDS) {
    const slot = named === Slot.Vertex && arrays.isEnabled(Slot.Generic) ? Slot.Generic : named;
    if (!arrays.isEnabled(slot)) continue;
    const pointer = arrays.pointer(slot);
    if (!isComponentType(pointer.type)) return Lack.PackedArrays;
    const bytes = bytesAt(pointer);
    if (!(bytes instanceof Uint8Array)) return bytes;
    const { elementBytes, stepBytes } = layoutOf(pointer);
    const bgra = pointer.size === GL.BGRA;
    sources.push({
      attribute,
      view: viewOf(bytes),
      size: bgra ? 4 : pointer.size,
      type: componentType(pointer.type),
      strideBytes: stepBytes,
      normalized: pointer.normalized,
      bgra,
      length: Math.max(0, Math.floor((bytes.length - elementBytes) / stepBytes) + 1),
    });
  }
  return sources;
}

/** One of an element's four components. Those that the array lacks are 0, 0, 0, 1. */
export function component(source: Source, element: number, index: number): number {
  if (index >= source.size) return index === 3 ? 1 : 0;
  const { type } = source;
  const stored = source.bgra && index < 3 ? 2 - index : index;
  const value = type.read(source.view, element * source.strideBytes + stored * type.sizeBytes);
  if (source.attribute === Attribute.EdgeFlag) return value === 0 ? 0 : 1;
  return source.normalized ? type.normalize(value) : value;
}

function copyAny(source: Source, { indices, first, count }: Elements, data: Float32Array, start: number): void {
  const width = widthOf(source.attribute);
  for (let vertex = 0, to = start + source.attribute; vertex < count; vertex++, to += Attribute.Stride) {
    const element = indices ? indices[first + vertex] : first + vertex;
    for (let index = 0; index < width; index++) data[to + index] = component(source, element, index);
  }
}

/** `copyAny` for the common case: two or more floats an element, into an attribute of three or four. */
function copyFloats(source: Source, { indices, first, count }: Elements, data: Float32Array, start: number): void {
  const { view, size, strideBytes } = source;
  const hasFourth = widthOf(source.attribute) === 4;
  for (let vertex = 0, to = start + source.attribute; vertex < count; vertex++, to += Attribute.Stride) {
    const from = (indices ? indices[first + vertex] : first + vertex) * strideBytes;
    data[to] = view.getFloat32(from, true);
    data[to + 1] = view.getFloat32(from + 4, true);
    data[to + 2] = size > 2 ? view.getFloat32(from + 8, true) : 0;
    if (hasFourth) data[to + 3] = size > 3 ? view.getFloat32(from + 12, true) : 1;
  }
}

/** Whether every source holds every one of the elements. */
export function inRange(sources: readonly Source[], { indices, first, count }: Elements): boolean {
  let greatest = indices ? 0 : first + count - 1;
  if (indices) for (let at = first; at < first + count; at++) if (indices[at] > greatest) greatest = indices[at];
  return sources.every((source) => greatest < source.length);
}

const FLOAT = componentType(GL.FLOAT);
const inherited = new Int32Array(Attribute.Stride);

/** Packs elements that are in range, a piece at a time. Attributes with no array are inherited, not written. */
export function pack(
  sources: readonly Source[],
  elements: Elements,
  writer: VertexWriter,
  accept: (run: VertexRun) => void,
): void {
  for (let done = 0; done < elements.count; done += PIECE_VERTICES) {
    const count = Math.min(PIECE_VERTICES, elements.count - done);
    const piece: Elements = { indices: elements.indices, first: elements.first + done, count };
    const start = writer.reserve(count);
    inherited.fill(count);
    for (const source of sources) {
      if (source.type === FLOAT && source.size > 1) copyFloats(source, piece, writer.data, start);
      else copyAny(source, piece, writer.data, start);
      inherited[source.attribute] = 0;
    }
    accept(writer.take(inherited));
  }
}
