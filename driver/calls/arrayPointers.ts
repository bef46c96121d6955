/**
 * Where the vertex arrays are (GL 2.1, section 2.8). None of this is compiled into lists. GL lets an implementation
 * choose whether these calls are errors between Begin and End; ours are not.
 */
import { MAX_TEXTURE_UNITS, MAX_VERTEX_ATTRIBS } from '../bounds.js';
import { MissingData, type Value } from '../call.js';
import { encode, isComponentType } from '../componentTypes.js';
import type { CallTable, Definition, Handler } from '../definition.js';
import { classicName } from '../../model/enums/names.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { isNumbers, type Pointer } from '../signature.js';
import { ordinal, setArraySwitch, withBit } from '../state/switches.js';
import { Slot, VertexArrays, type ArrayPointer } from '../state/vertexArrays.js';
import { genNames, namesIn } from './objectNames.js';

/** What one kind of array accepts (table 2.4, and the types that later versions added). */
interface Format {
  readonly slot: Slot;
  readonly sizes: readonly number[];
  readonly types: readonly number[];
  readonly normalized: boolean;
}

const REALS = [GL.FLOAT, GL.DOUBLE, GL.HALF_FLOAT, GL.FIXED];
const SIGNED = [...REALS, GL.BYTE, GL.SHORT, GL.INT, GL.INT_2_10_10_10_REV, GL.UNSIGNED_INT_2_10_10_10_REV];
const ANY = [...SIGNED, GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT];

const VERTEX: Format = { slot: Slot.Vertex, sizes: [2, 3, 4], types: SIGNED, normalized: false };
const COLOR: Format = { slot: Slot.Color, sizes: [3, 4, GL.BGRA], types: ANY, normalized: true };
const SECONDARY: Format = { slot: Slot.SecondaryColor, sizes: [3, GL.BGRA], types: ANY, normalized: true };
const NORMAL: Format = { slot: Slot.Normal, sizes: [3], types: SIGNED, normalized: true };
const FOG: Format = { slot: Slot.FogCoord, sizes: [1], types: REALS, normalized: false };
const EDGE_FLAG: Format = { slot: Slot.EdgeFlag, sizes: [1], types: [GL.UNSIGNED_BYTE], normalized: false };
const TEX_COORD: Format = { slot: Slot.TexCoord, sizes: [1, 2, 3, 4], types: SIGNED, normalized: false };
const GENERIC: Format = { slot: Slot.Generic, sizes: [1, 2, 3, 4, GL.BGRA], types: ANY, normalized: false };

/** The formats of glInterleavedArrays are consecutive from `V2F`. */
const INTERLEAVED_FORMATS = 14;

function setPointer(gl: GlProcess, format: Format, size: number, type: number, stride: number, pointer: Pointer): void {
  if (!format.sizes.includes(size) || stride < 0) return gl.raise(GL.INVALID_VALUE);
  if (!gl.accepts(type, format.types)) return;
  if (size === GL.BGRA && type !== GL.UNSIGNED_BYTE && isComponentType(type)) return gl.raise(GL.INVALID_OPERATION);
  const data = isNumbers(pointer) ? encode(pointer, isComponentType(type) ? type : GL.UNSIGNED_INT) : (pointer ?? 0);
  gl.context.arrays.setPointer(format === TEX_COORD ? format.slot + gl.context.clientActiveTexture : format.slot, {
    size,
    type,
    strideBytes: Math.min(stride, 2 ** 31 - 1) | 0,
    normalized: format.normalized,
    buffer: typeof data === 'number' ? gl.context.arrayBuffer : undefined,
    data,
  });
}

function client(takes: string, run: Handler): Definition {
  return { takes, immediate: true, inside: true, run };
}

/** A gl*Pointer call. It has no size or type parameter where the format allows only one. */
function pointerCall(format: Format, hasCount = false): Definition {
  const hasSize = format.sizes.length > 1;
  const hasType = format.types.length > 1;
  const takes = `${hasSize ? 'size ' : ''}${hasType ? 'type ' : ''}stride ${hasCount ? 'count ' : ''}pointer*`;
  return client(takes, (gl, ...args: Pointer[]) => {
    let next = 0;
    const size = hasSize ? (args[next++] as number) : format.sizes[0];
    const type = hasType ? (args[next++] as number) : format.types[0];
    setPointer(gl, format, size, type, args[next] as number, args[args.length - 1]);
  });
}

function genericPointer(
  gl: GlProcess,
  ...[index, size, type, normalized, stride, pointer]: [number, number, number, number, number, Pointer]
): void {
  if (ordinal(index, 0, MAX_VERTEX_ATTRIBS) === undefined) return gl.raise(GL.INVALID_VALUE);
  setPointer(gl, { ...GENERIC, slot: Slot.Generic + index, normalized: normalized !== 0 }, size, type, stride, pointer);
}

function enable(gl: GlProcess, slot: Slot, on: boolean): void {
  const { arrays } = gl.context;
  arrays.enabled = withBit(arrays.enabled, slot, on);
}

function clientState(on: boolean): Definition {
  return client('array', (gl, array: number) => {
    if (!setArraySwitch(gl.context, array, on) && (on || !gl.isForeignEnum(array))) gl.rejectEnum(array);
  });
}

function genericState(on: boolean): Definition {
  return client('index', (gl, index: number) => {
    if (ordinal(index, 0, MAX_VERTEX_ATTRIBS) === undefined) gl.raise(GL.INVALID_VALUE);
    else enable(gl, Slot.Generic + index, on);
  });
}

/** A script's numbers as interleaved bytes: floats, but for the four bytes at `colorAt` in each `stepBytes`. */
function interleave(numbers: readonly number[], stepBytes: number, colorAt: number | undefined): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * numbers.length));
  let at = 0;
  for (const value of numbers) {
    const isByte = colorAt !== undefined && ordinal(at % stepBytes, colorAt, 4) !== undefined;
    if (isByte) view.setUint8(at, value);
    else view.setFloat32(at, value, true);
    at += isByte ? 1 : 4;
  }
  return new Uint8Array(view.buffer, 0, at);
}

/** The name of a format, such as `T2F_C4UB_V3F`, spells out its layout (table 2.5). */
function interleavedArrays(gl: GlProcess, layout: number, stride: number, pointer: Pointer): void {
  if (stride < 0) return gl.raise(GL.INVALID_VALUE);
  if (ordinal(layout, GL.V2F, INTERLEAVED_FORMATS) === undefined) return gl.raise(GL.INVALID_ENUM);
  let packedBytes = 0;
  const parts = (classicName(layout) ?? '').split('_').map((part) => {
    const [size, isBytes, at] = [Number(part[1]), part.endsWith('UB'), packedBytes];
    packedBytes += isBytes ? size : 4 * size;
    return { letter: part[0], size, type: isBytes ? GL.UNSIGNED_BYTE : GL.FLOAT, at };
  });
  const stepBytes = stride || packedBytes;
  const colorAt = parts.find(({ type }) => type === GL.UNSIGNED_BYTE)?.at;
  const data = isNumbers(pointer) ? interleave(pointer, stepBytes, colorAt) : (pointer ?? 0);
  const texCoords: Slot = Slot.TexCoord + gl.context.clientActiveTexture;

  for (const slot of [Slot.EdgeFlag, Slot.Index, Slot.SecondaryColor, Slot.FogCoord, Slot.Color, Slot.Normal]) {
    enable(gl, slot, false);
  }
  enable(gl, texCoords, parts[0].letter === 'T');
  for (const { letter, size, type, at } of parts) {
    const format = { V: VERTEX, C: COLOR, T: TEX_COORD }[letter] ?? NORMAL;
    setPointer(gl, format, size, type, stepBytes, advanced(data, at));
    if (letter !== 'T') enable(gl, format.slot, true);
  }
}

function advanced(data: ArrayPointer['data'], bytes: number): ArrayPointer['data'] {
  if (data instanceof MissingData) return data;
  return typeof data === 'number' ? data + bytes : data.subarray(bytes);
}

function bindVertexArray(gl: GlProcess, name: number): void {
  const { context } = gl;
  context.arrays = context.vertexArrayObjects.get(name) ?? new VertexArrays();
  context.arraysName = name;
  context.vertexArrayObjects.set(name, context.arrays);
}

export const ARRAY_POINTER_CALLS: CallTable = {
  glEnableClientState: clientState(true),
  glDisableClientState: clientState(false),
  glEnableVertexAttribArray: genericState(true),
  glDisableVertexAttribArray: genericState(false),
  glVertexPointer: pointerCall(VERTEX),
  glColorPointer: pointerCall(COLOR),
  glNormalPointer: pointerCall(NORMAL),
  glEdgeFlagPointer: pointerCall(EDGE_FLAG),
  glSecondaryColorPointer: pointerCall(SECONDARY),
  glFogCoordPointer: pointerCall(FOG),
  glTexCoordPointer: pointerCall(TEX_COORD),
  glMultiTexCoordPointerEXT: client(
    'texunit size type stride pointer*',
    (gl, texture: number, ...rest: [number, number, number, Pointer]) => {
      const unit = ordinal(texture, GL.TEXTURE0, MAX_TEXTURE_UNITS);
      if (unit === undefined) gl.raise(GL.INVALID_ENUM);
      else setPointer(gl, { ...TEX_COORD, slot: Slot.TexCoord + unit }, ...rest);
    },
  ),
  // EXT_vertex_array's calls have a count before the pointer.
  glVertexPointerEXT: pointerCall(VERTEX, true),
  glColorPointerEXT: pointerCall(COLOR, true),
  glNormalPointerEXT: pointerCall(NORMAL, true),
  glTexCoordPointerEXT: pointerCall(TEX_COORD, true),
  glEdgeFlagPointerEXT: pointerCall(EDGE_FLAG, true),
  glVertexAttribPointer: client('index size type normalized stride pointer*', genericPointer),
  glVertexAttribIPointer: client(
    'index size type stride pointer*',
    (gl, index: number, size: number, type: number, stride: number, pointer: Pointer) =>
      genericPointer(gl, index, size, type, 0, stride, pointer),
  ),
  glVertexAttribDivisor: client('index divisor', (gl, index: number, divisor: number) => {
    const { arrays } = gl.context;
    if (ordinal(index, 0, MAX_VERTEX_ATTRIBS) === undefined) gl.raise(GL.INVALID_VALUE);
    else arrays.divisors = Object.assign([...arrays.divisors], { [Slot.Generic + index]: divisor >>> 0 });
  }),
  glInterleavedArrays: client('format stride pointer*', interleavedArrays),
  glClientActiveTexture: client('texture', (gl, texture: number) => {
    const unit = ordinal(texture, GL.TEXTURE0, MAX_TEXTURE_UNITS);
    if (unit === undefined) gl.raise(GL.INVALID_ENUM);
    else gl.context.clientActiveTexture = unit;
  }),
  glPrimitiveRestartIndex: client('index', (gl, index: number) => {
    gl.context.restartIndex = index >>> 0;
  }),
  glGenVertexArrays: genNames((context) => context.vertexArrayObjects),
  glBindVertexArray: { takes: 'array', immediate: true, run: bindVertexArray },
  glDeleteVertexArrays: {
    takes: 'n arrays*',
    immediate: true,
    run(gl, count: number, names: Value) {
      for (const name of namesIn(gl, count, names)) {
        if (name === gl.context.arraysName) bindVertexArray(gl, 0);
        gl.context.vertexArrayObjects.delete(name);
      }
    },
  },
};
