/** Display lists (GL 2.1, section 5.4). */
import { MAX_LISTS } from '../bounds.js';
import { MissingData } from '../call.js';
import { componentType, viewOf } from '../componentTypes.js';
import type { CallTable } from '../definition.js';
import { EMPTY_LIST, ListCompiler, type DisplayList } from '../draw/displayList.js';
import { callLists } from '../draw/listExecution.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { isNumbers, type Pointer } from '../signature.js';
import { ordinal } from '../state/switches.js';

function checkRoom(gl: GlProcess, count: number): void {
  if (gl.context.shared.lists.size + count <= MAX_LISTS) return;
  throw gl.refusal(`makes more than the limit of ${MAX_LISTS} display lists. Delete some with glDeleteLists.`);
}

/** Gives one definition to `count` consecutive names. */
export function defineLists(gl: GlProcess, first: number, count: number, list: DisplayList): void {
  const { shared } = gl.context;
  checkRoom(gl, count);
  for (let name = first; name < first + count; name++) shared.lists.set(name, list);
  shared.lastListName = Math.max(shared.lastListName, first + count - 1);
}

/** A capture goes on to use the names that the real driver gave out. Any name works without being generated. */
function genLists(gl: GlProcess, range: number): void {
  gl.result = [0];
  if (range < 0) return gl.raise(GL.INVALID_VALUE);
  const { result } = gl.call;
  const first = typeof result === 'number' ? result >>> 0 : gl.context.shared.lastListName + 1;
  if (!(range >= 1) || first === 0) return;
  defineLists(gl, first, Math.trunc(range), EMPTY_LIST);
  gl.result = [first];
}

function deleteLists(gl: GlProcess, first: number, range: number): void {
  if (range < 0) return gl.raise(GL.INVALID_VALUE);
  const { lists } = gl.context.shared;
  if (range <= lists.size) for (let index = 0; index < range; index++) lists.delete(first + index);
  else for (const name of lists.keys()) if (name >= first && name < first + range) lists.delete(name);
}

function newList(gl: GlProcess, name: number, mode: number): void {
  const { context } = gl;
  if (name >>> 0 === 0) return gl.raise(GL.INVALID_VALUE);
  if (mode !== GL.COMPILE && mode !== GL.COMPILE_AND_EXECUTE) return gl.raise(GL.INVALID_ENUM);
  if (context.compiler) return gl.raise(GL.INVALID_OPERATION);
  context.compiler = new ListCompiler(name >>> 0, mode !== GL.COMPILE, context.listVertices, gl.call, gl.locate);
}

function endList(gl: GlProcess): void {
  const { compiler } = gl.context;
  if (!compiler) return gl.raise(GL.INVALID_OPERATION);
  defineLists(gl, compiler.name, 1, compiler.finish());
  gl.context.compiler = undefined;
}

function call(gl: GlProcess, names: readonly number[], fromBase: boolean): void {
  const { compiler } = gl.context;
  gl.defer(() => callLists(gl, names, fromBase));
  compiler?.link({ names, fromBase });
  compiler?.forget();
}

/** The first `count` names in glCallLists' array. A script may give a string, as programs that draw text do. */
function readNames(gl: GlProcess, count: number, type: number, data: Pointer | string): number[] {
  if (data instanceof MissingData) throw gl.missingData();
  // The types 2_BYTES to 4_BYTES are big-endian groups of bytes.
  const group = type >= GL['2_BYTES'] ? type - GL['2_BYTES'] + 2 : 1;
  const { sizeBytes, read, convert } = componentType(group > 1 ? GL.UNSIGNED_BYTE : type);
  const items = typeof data === 'string' ? new TextEncoder().encode(data) : data;
  const view = items instanceof Uint8Array ? viewOf(items) : undefined;
  const numbers = isNumbers(items) ? items : [];
  const held = Math.floor((view ? view.byteLength / sizeBytes : numbers.length) / group);
  if (held < count) throw gl.refusal(`asks for ${count} lists, but its array holds ${held}.`);
  return Array.from({ length: count }, (_, index) => {
    let name = 0;
    for (let at = index * group; at < (index + 1) * group; at++) {
      name = name * 256 + (view ? read(view, at * sizeBytes) : convert(numbers[at]));
    }
    return Math.trunc(name);
  });
}

export const LIST_CALLS: CallTable = {
  glGenLists: { takes: 'range', immediate: true, run: genLists },
  glDeleteLists: { takes: 'list range', immediate: true, run: deleteLists },
  glNewList: { takes: 'list mode', immediate: true, run: newList },
  glEndList: { takes: '', immediate: true, run: endList },
  glCallList: { takes: 'list', immediate: true, inside: true, run: (gl, name: number) => call(gl, [name], false) },
  glCallLists: {
    takes: 'n type lists!',
    immediate: true,
    inside: true,
    run(gl, count: number, type: number, data: Pointer | string) {
      if (count < 0) gl.defer(() => gl.raise(GL.INVALID_VALUE));
      else if (ordinal(type, GL.BYTE, 10) === undefined) gl.defer(() => gl.raise(GL.INVALID_ENUM));
      else if (count >= 1) call(gl, readNames(gl, Math.trunc(count), type, data), true);
    },
  },
  glListBase: {
    takes: 'base',
    immediate: true,
    inside: true,
    run(gl, base: number) {
      gl.context.compiler?.link({ base: base >>> 0 });
      gl.defer(() => {
        if (gl.context.draw.open) gl.raise(GL.INVALID_OPERATION);
        else gl.context.local.listBase = base >>> 0;
      });
    },
  },
};
