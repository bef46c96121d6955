/** The calls that draw from vertex arrays (GL 2.1, section 2.8, and the forms that later versions added). */
import type { Value } from '../call.js';
import { componentType, encode, viewOf } from '../componentTypes.js';
import type { CallTable, Definition, Handler } from '../definition.js';
import { arrayElement, checkVertexCount, drawElements, failDraw } from '../draw/arrayDraw.js';
import { addressOf, bytesAt } from '../draw/arrayFetch.js';
import { isPrimitiveMode } from '../draw/drawBuilder.js';
import { Lack } from '../draw/lacks.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { isNumbers, isPointer, type Pointer } from '../signature.js';
import { Slot } from '../state/vertexArrays.js';

const INDEX_TYPES: readonly number[] = [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, GL.UNSIGNED_INT];
/** Stands in decoded indices for one that restarts the primitive. No array is that long. */
const RESTART = 0xffffffff;

function arrays(gl: GlProcess, mode: number, first: number, count: number, instances = 1): void {
  if (!isPrimitiveMode(mode)) return failDraw(gl, mode, GL.INVALID_ENUM);
  if (first < 0 || count < 0 || instances < 0) return failDraw(gl, mode, GL.INVALID_VALUE);
  const elements = {
    indices: undefined,
    first: Math.trunc(first) || 0,
    count: instances >= 1 ? Math.trunc(count) || 0 : 0,
  };
  drawElements(gl, mode, elements, Math.trunc(instances));
}

/** The index that restarts a primitive, or −1 when none does. */
function restartIndex({ context }: GlProcess, type: number): number {
  const { switches } = context.local;
  if (switches.includes(GL.PRIMITIVE_RESTART_FIXED_INDEX)) return componentType(type).convert(-1);
  return switches.includes(GL.PRIMITIVE_RESTART) ? context.restartIndex : -1;
}

function decode(bytes: Uint8Array, type: number, count: number, base: number, restart: number): Uint32Array {
  const { read, sizeBytes } = componentType(type);
  const view = viewOf(bytes);
  const indices = new Uint32Array(count);
  for (let at = 0; at < count; at++) {
    const index = read(view, at * sizeBytes);
    // A negative sum is made too great instead, so that the range check catches it.
    const element = index + base >= 0 ? Math.min(index + base, RESTART - 1) : RESTART - 1;
    indices[at] = index === restart ? RESTART : element;
  }
  return indices;
}

function elements(
  gl: GlProcess,
  mode: number,
  given: number,
  type: number,
  pointer: Pointer,
  instances = 1,
  base = 0,
): void {
  if (!isPrimitiveMode(mode) || !INDEX_TYPES.includes(type)) return failDraw(gl, mode, GL.INVALID_ENUM);
  if (given < 0 || instances < 0) return failDraw(gl, mode, GL.INVALID_VALUE);
  const count = Math.trunc(given);
  if (!count || !(instances >= 1)) return arrays(gl, mode, 0, 0);
  checkVertexCount(gl, count);
  const data = isNumbers(pointer) ? encode(pointer, type) : (pointer ?? 0);
  const buffer = gl.context.arrays.elementBuffer;
  const bytes = bytesAt({ buffer, data, type });
  const { sizeBytes } = componentType(type);
  const indexArray = {
    address: addressOf({ buffer, data }, Slot.Index),
    strideBytes: sizeBytes,
    elementBytes: sizeBytes,
  };
  if (!(bytes instanceof Uint8Array)) return failDraw(gl, mode, bytes);
  if (bytes.length < count * sizeBytes) return failDraw(gl, mode, Lack.ReadsOutOfRange);

  const indices = decode(bytes, type, count, base, restartIndex(gl, type));
  for (let first = 0; first < count;) {
    const restart = indices.indexOf(RESTART, first);
    const end = restart < 0 ? count : restart;
    if (end > first) drawElements(gl, mode, { indices, first, count: end - first, indexArray }, Math.trunc(instances));
    first = end + 1;
  }
}

function rangeElements(gl: GlProcess, ...args: [number, number, number, number, number, Pointer, number?]): void {
  const [mode, start, end, count, type, indices, base] = args;
  if (end < start) failDraw(gl, mode, GL.INVALID_VALUE);
  else elements(gl, mode, count, type, indices, 1, base);
}

/** Runs the draws of a glMultiDraw call, unless one of them is wrong. `lists` must each have an item for every draw. */
function multiple(gl: GlProcess, mode: number, drawCount: number, lists: Value[], draw: (index: number) => void): void {
  if (!isPrimitiveMode(mode)) return failDraw(gl, mode, GL.INVALID_ENUM);
  if (drawCount < 0) return failDraw(gl, mode, GL.INVALID_VALUE);
  if (!(drawCount >= 1)) return;
  if (!lists.every((list) => Array.isArray(list) && list.length >= drawCount)) {
    throw gl.refusal(`takes lists in braces with an item for each of its ${drawCount} draws.`);
  }
  if ((lists[0] as number[]).slice(0, drawCount).some((count) => count < 0)) {
    return failDraw(gl, mode, GL.INVALID_VALUE);
  }
  for (let index = 0; index + 1 <= drawCount; index++) draw(index);
}

function multiArrays(gl: GlProcess, mode: number, firsts: number[], counts: number[], drawCount: number): void {
  multiple(gl, mode, drawCount, [counts, firsts], (index) => arrays(gl, mode, firsts[index], counts[index]));
}

function multiElements(gl: GlProcess, ...args: [number, number[], number, Value[], number, number[]?]): void {
  const [mode, counts, type, pointers, drawCount, bases] = args;
  if (!INDEX_TYPES.includes(type)) return failDraw(gl, mode, GL.INVALID_ENUM);
  multiple(gl, mode, drawCount, bases ? [counts, pointers, bases] : [counts, pointers], (index) => {
    const pointer = pointers[index];
    if (!isPointer(pointer)) throw gl.refusal('takes, for each draw, a list of indices in braces or an offset.');
    elements(gl, mode, counts[index], type, pointer, 1, bases?.[index]);
  });
}

/** These calls read the arrays at once, even into a list, and raise their own errors. */
function draws(takes: string, run: Handler): Definition {
  return { takes, immediate: true, inside: true, run };
}

export const ARRAY_DRAW_CALLS: CallTable = {
  glArrayElement: draws('i', (gl, element: number) => arrayElement(gl, Math.trunc(element) || 0)),
  glDrawArrays: draws('mode first count', arrays),
  glDrawElements: draws('mode count type indices*', elements),
  glDrawRangeElements: draws('mode start end count type indices*', rangeElements),
  glMultiDrawArrays: draws('mode first* count* drawcount', multiArrays),
  glMultiDrawElements: draws('mode count* type indices! drawcount', multiElements),
  glDrawElementsBaseVertex: draws(
    'mode count type indices* basevertex',
    (gl, mode: number, count: number, type: number, indices: Pointer, base: number) =>
      elements(gl, mode, count, type, indices, 1, base),
  ),
  glDrawRangeElementsBaseVertex: draws('mode start end count type indices* basevertex', rangeElements),
  glMultiDrawElementsBaseVertex: draws('mode count* type indices! drawcount basevertex*', multiElements),
  glDrawArraysInstanced: draws('mode first count instancecount', arrays),
  glDrawElementsInstanced: draws('mode count type indices* instancecount', elements),
  glDrawElementsInstancedBaseVertex: draws('mode count type indices* instancecount basevertex', elements),
};
