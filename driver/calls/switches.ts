/** glEnable and glDisable, and the attribute stacks (GL 2.1, section 6.1.14). */
import { MAX_ATTRIB_STACK_DEPTH } from '../bounds.js';
import type { CallTable } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { restoreAttributes, saveAttributes } from '../state/attributeStack.js';
import { setSwitch } from '../state/switches.js';

function pushClientAttributes(gl: GlProcess, mask: number): void {
  const { clientAttributeStack, arraysName, arrays, arrayBuffer, clientActiveTexture, pixelStore, otherBuffers } =
    gl.context;
  if (clientAttributeStack.length === MAX_ATTRIB_STACK_DEPTH) return gl.raise(GL.STACK_OVERFLOW);
  clientAttributeStack.push({
    arrays:
      mask & GL.CLIENT_VERTEX_ARRAY_BIT
        ? { name: arraysName, arrays: arrays.copy(), arrayBuffer, clientActiveTexture }
        : undefined,
    pixels:
      mask & GL.CLIENT_PIXEL_STORE_BIT
        ? { store: pixelStore, buffer: otherBuffers.get(GL.PIXEL_UNPACK_BUFFER) }
        : undefined,
  });
}

function popClientAttributes(gl: GlProcess): void {
  const { context } = gl;
  if (context.clientAttributeStack.length === 0) return gl.raise(GL.STACK_UNDERFLOW);
  const { arrays: saved, pixels } = context.clientAttributeStack.pop()!;
  if (pixels) {
    context.pixelStore = pixels.store;
    context.otherBuffers.set(GL.PIXEL_UNPACK_BUFFER, pixels.buffer);
  }
  if (!saved) return;
  context.vertexArrayObjects.set(saved.name, saved.arrays);
  context.arraysName = saved.name;
  context.arrays = saved.arrays;
  context.arrayBuffer = saved.arrayBuffer;
  context.clientActiveTexture = saved.clientActiveTexture;
}

export const SWITCH_CALLS: CallTable = {
  glEnable: {
    takes: 'cap',
    run(gl, capability: number) {
      if (!setSwitch(gl.context, capability, true)) gl.rejectEnum(capability);
    },
  },
  glDisable: {
    takes: 'cap',
    unforeseeable: true,
    run(gl, capability: number) {
      // Turning off an extension that we do not have loses nothing.
      if (!setSwitch(gl.context, capability, false) && !gl.isForeignEnum(capability)) gl.raise(GL.INVALID_ENUM);
    },
  },
  glPushAttrib: {
    takes: 'mask',
    run(gl, mask: number) {
      const stack = gl.context.attributeStack;
      if (stack.length === MAX_ATTRIB_STACK_DEPTH) gl.raise(GL.STACK_OVERFLOW);
      else stack.push(saveAttributes(gl.context, mask));
    },
  },
  glPopAttrib: {
    takes: '',
    unforeseeable: true,
    run(gl) {
      const saved = gl.context.attributeStack.pop();
      if (saved) restoreAttributes(gl.context, saved);
      else gl.raise(GL.STACK_UNDERFLOW);
    },
  },
  glPushClientAttrib: { takes: 'mask', immediate: true, run: pushClientAttributes },
  glPopClientAttrib: { takes: '', immediate: true, run: popClientAttributes },
};
