/** Keeps recorded calls true to the program's own arrays, which it may change between a pointer call and a draw. */
import type { Value } from '../call.js';
import { GL } from '../../model/enums/gl.js';
import { MAX_TEXTURE_UNITS, MAX_VERTEX_ATTRIBS } from '../bounds.js';
import { layoutOf } from '../draw/arrayFetch.js';
import { Slot, type ArrayPointer, type VertexArrays } from '../state/vertexArrays.js';

export type PointerCall = readonly [name: string, args: readonly Value[]];

/** The first and the last element that a draw may read. */
export type ElementRange = readonly [first: number, last: number];

/** The call that points each array that is ever read at some data. */
const POINTER_CALLS = new Map<Slot, (pointer: ArrayPointer, data: Uint8Array) => PointerCall>([
  [Slot.Vertex, (p, data) => ['glVertexPointer', [p.size, p.type, p.strideBytes, data]]],
  [Slot.Color, (p, data) => ['glColorPointer', [p.size, p.type, p.strideBytes, data]]],
  [Slot.SecondaryColor, (p, data) => ['glSecondaryColorPointer', [p.size, p.type, p.strideBytes, data]]],
  [Slot.Normal, (p, data) => ['glNormalPointer', [p.type, p.strideBytes, data]]],
  [Slot.FogCoord, (p, data) => ['glFogCoordPointer', [p.type, p.strideBytes, data]]],
  [Slot.EdgeFlag, (p, data) => ['glEdgeFlagPointer', [p.strideBytes, data]]],
]);
for (let index = 0; index < MAX_VERTEX_ATTRIBS; index++) {
  POINTER_CALLS.set(Slot.Generic + index, (p, data) => [
    'glVertexAttribPointer',
    [index, p.size, p.type, +p.normalized, p.strideBytes, data],
  ]);
}
for (let unit = 0; unit < MAX_TEXTURE_UNITS; unit++) {
  POINTER_CALLS.set(Slot.TexCoord + unit, (p, data) => [
    'glMultiTexCoordPointerEXT',
    [GL.TEXTURE0 + unit, p.size, p.type, p.strideBytes, data],
  ]);
}

function bytesOf(memory: ArrayBufferView): Uint8Array {
  return new Uint8Array(memory.buffer, memory.byteOffset, memory.byteLength);
}

function agree(a: Uint8Array, b: Uint8Array, from: number, to: number): boolean {
  for (let at = from; at < Math.min(to, a.length); at++) if (a[at] !== b[at]) return false;
  return true;
}

export class ClientMemory {
  private readonly latestCopies = new WeakMap<ArrayBufferView, Uint8Array>();
  /** By the buffer of a copy, because interleaved arrays point into the middle of one. */
  private readonly originals = new WeakMap<ArrayBufferLike, ArrayBufferView>();

  /** What some memory holds now, as bytes that never change. Memory that has not changed is not copied again. */
  copy(memory: ArrayBufferView): Uint8Array {
    const now = bytesOf(memory);
    const latest = this.latestCopies.get(memory);
    if (latest?.length === now.length && agree(latest, now, 0, now.length)) return latest;
    const copy = now.slice();
    this.latestCopies.set(memory, copy);
    this.originals.set(copy.buffer, memory);
    return copy;
  }

  /** The pointer calls that bring the enabled arrays up to date, as far as a draw of these elements can tell. */
  updates(arrays: VertexArrays, [first, last]: ElementRange): PointerCall[] {
    const calls: PointerCall[] = [];
    for (const [slot, pointerCall] of POINTER_CALLS) {
      if (!arrays.isEnabled(slot)) continue;
      const pointer = arrays.pointer(slot);
      const { data } = pointer;
      if (!(data instanceof Uint8Array)) continue;
      const original = this.originals.get(data.buffer);
      if (!original) continue;
      const { elementBytes, stepBytes } = layoutOf(pointer);
      const now = bytesOf(original).subarray(data.byteOffset);
      const [from, to] = arrays.divisors[slot] ? [0, Infinity] : [Math.max(first, 0), last];
      if (agree(data, now, from * stepBytes, to * stepBytes + elementBytes)) continue;
      calls.push(pointerCall(pointer, this.copy(original).subarray(data.byteOffset)));
    }
    return calls;
  }
}
