// Writes calls as a capture that apitrace's retracer can replay in a window of its own.

import { GL } from '../../model/enums/gl.js';
import { CaptureWriter, snappy } from '../support/captureWriter.js';

const ARRAY_OF_TYPE = new Map([
  [GL.BYTE, Int8Array],
  [GL.UNSIGNED_BYTE, Uint8Array],
  [GL.SHORT, Int16Array],
  [GL.UNSIGNED_SHORT, Uint16Array],
  [GL.INT, Int32Array],
  [GL.UNSIGNED_INT, Uint32Array],
  [GL.FLOAT, Float32Array],
  [GL.DOUBLE, Float64Array],
]);
const TYPE_OF_WIDTH = { 1: GL.UNSIGNED_BYTE, 2: GL.UNSIGNED_SHORT, 4: GL.FLOAT, 8: GL.DOUBLE };
const MAPPED_AT = 0x100000;
const [DISPLAY, WINDOW, CONTEXT] = [{ pointer: 1 }, 2, { pointer: 3 }];

function plain(value) {
  if (Array.isArray(value)) return value.map(plain);
  return typeof value === 'number' && !Number.isSafeInteger(value) ? { double: value } : value;
}

/** A `void *` argument: a script's numbers become bytes, and an offset becomes a pointer. */
function memory(value, type) {
  if (Array.isArray(value)) return new Uint8Array(ARRAY_OF_TYPE.get(type).from(value).buffer);
  return typeof value === 'number' ? { pointer: value } : value;
}

function storedArguments({ name, args }) {
  const stored = args.map(plain);
  const sized = (at, sizeBytes) => stored.with(at, memory(args[at], TYPE_OF_WIDTH[sizeBytes / args[at]?.length]));
  if (name === 'glBufferData') return sized(2, args[1]);
  if (name === 'glBufferSubData') return sized(3, args[2]);
  if (name === 'memcpy') return sized(1, args[2]).with(0, { pointer: MAPPED_AT + args[0] });
  if (name === 'glInterleavedArrays') return stored.with(2, memory(args[2], GL.FLOAT));
  if (name === 'glMultiDrawElements') {
    return stored.with(
      3,
      args[3].map((indices) => memory(indices, args[2])),
    );
  }
  if (!/Pointer$|^glDraw(Range)?Elements$|^glCallLists$/.test(name)) return stored;
  const type = args.find((arg) => ARRAY_OF_TYPE.has(arg)) ?? GL.UNSIGNED_BYTE;
  return stored.with(-1, memory(args.at(-1), type));
}

/** A capture whose last frame makes the given GL calls. None of them may belong to a window system. */
export function captureOf(calls, width, height) {
  const writer = new CaptureWriter();
  writer.call('glXCreateContext', [DISPLAY, null, null, true], CONTEXT);
  writer.call('glXMakeCurrent', [DISPLAY, WINDOW, CONTEXT], true);
  writer.call('glViewport', [0, 0, width, height]);
  writer.call('glScissor', [0, 0, width, height]);
  // The retracer resizes its window at the viewport, and Mesa catches up only after a frame.
  writer.call('glClear', [GL.COLOR_BUFFER_BIT]).call('glXSwapBuffers', [DISPLAY, WINDOW]);
  for (const call of calls) {
    const result = call.name.startsWith('glMapBuffer') ? { pointer: MAPPED_AT } : (call.result ?? undefined);
    writer.call(call.name, storedArguments(call), result);
  }
  return snappy(writer.call('glXSwapBuffers', [DISPLAY, WINDOW]).bytes());
}
