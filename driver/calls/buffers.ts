/** Buffer objects (GL 2.1, section 2.9), and the memcpy with which a tracer records writes to mapped ones. */
import { allocating } from '../../model/errors.js';
import { MAX_BUFFER_BYTES } from '../bounds.js';
import { MissingData, type Value } from '../call.js';
import type { CallTable, Definition, Handler } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { isNumbers, type Pointer } from '../signature.js';
import { BufferObject, TYPE_OF_WIDTH } from '../state/bufferObject.js';
import { genNames, namesIn } from './objectNames.js';

// prettier-ignore
const USAGES = [
  GL.STREAM_DRAW, GL.STREAM_READ, GL.STREAM_COPY,
  GL.STATIC_DRAW, GL.STATIC_READ, GL.STATIC_COPY,
  GL.DYNAMIC_DRAW, GL.DYNAMIC_READ, GL.DYNAMIC_COPY,
];
const TARGETS: readonly number[] = [
  GL.ARRAY_BUFFER,
  GL.ELEMENT_ARRAY_BUFFER,
  GL.PIXEL_PACK_BUFFER,
  GL.PIXEL_UNPACK_BUFFER,
  GL.UNIFORM_BUFFER,
  GL.TEXTURE_BUFFER,
  GL.COPY_READ_BUFFER,
  GL.COPY_WRITE_BUFFER,
];

/** A capture may fill a buffer through a target of a later version, and then draw from it. */
function isTarget(gl: GlProcess, target: number): boolean {
  return gl.isForeignEnum(target) || gl.accepts(target, TARGETS);
}

/** The buffer bound to a target. Having none is an error. */
export function boundBuffer(gl: GlProcess, target: number): BufferObject | undefined {
  if (!isTarget(gl, target)) return undefined;
  return gl.context.boundBuffer(target) ?? void gl.raise(GL.INVALID_OPERATION);
}

function bindBuffer(gl: GlProcess, target: number, name: number): void {
  if (!isTarget(gl, target)) return;
  const { context } = gl;
  const { buffers } = context.shared;
  if (name !== 0 && !buffers.has(name)) buffers.set(name, new BufferObject(name));
  const buffer = buffers.get(name);
  if (target === GL.ARRAY_BUFFER) context.arrayBuffer = buffer;
  else if (target === GL.ELEMENT_ARRAY_BUFFER) context.arrays.elementBuffer = buffer;
  else context.otherBuffers.set(target, buffer);
}

function bindBufferRange(gl: GlProcess, target: number, index: number, name: number, offsetBytes = 0): void {
  bindBuffer(gl, target, name);
  if (target !== GL.UNIFORM_BUFFER) return;
  const buffer = gl.context.boundBuffer(target);
  if (buffer) gl.context.blockBindings.set(index, { buffer, offsetBytes });
  else gl.context.blockBindings.delete(index);
}

function unmap(gl: GlProcess, buffer: BufferObject): void {
  buffer.mapping = undefined;
  gl.mappedBuffers.delete(buffer);
}

function deleteBuffers(gl: GlProcess, count: number, names: Value): void {
  const { context } = gl;
  for (const name of namesIn(gl, count, names)) {
    const buffer = context.shared.buffers.get(name);
    if (!buffer) continue;
    unmap(gl, buffer);
    context.shared.buffers.delete(name);
    context.shared.bufferBytes -= buffer.sizeBytes;
    context.arrays.detach(buffer);
    if (context.arrayBuffer === buffer) context.arrayBuffer = undefined;
    for (const [target, bound] of context.otherBuffers) if (bound === buffer) context.otherBuffers.delete(target);
  }
}

/** Whether a range lies within a buffer. If not, that is an error. */
function holds(gl: GlProcess, buffer: BufferObject, offset: number, size: number): boolean {
  const whole = Number.isInteger(offset) && Number.isInteger(size);
  if (whole && offset >= 0 && size >= 0 && offset + size <= buffer.sizeBytes) return true;
  gl.raise(GL.INVALID_VALUE);
  return false;
}

/** Writes into a range that the buffer holds. The size says how wide a script's numbers are. */
function write(gl: GlProcess, buffer: BufferObject, offset: number, size: number, data: Pointer): void {
  if (data === null || data === 0 || size === 0) return;
  if (isNumbers(data)) {
    const type = TYPE_OF_WIDTH.get(size / data.length);
    if (type) return buffer.writeNumbers(offset, data, type);
    throw gl.refusal(`has ${data.length} numbers for ${size} bytes. The size must be 1, 2, 4 or 8 bytes for each.`);
  }
  if (data instanceof MissingData) return buffer.write(offset, data);
  if (typeof data === 'number') throw gl.refusal('has an address for its data. Give the numbers in braces, or NULL.');
  if (data.length < size) throw gl.refusal(`has a size of ${size} bytes, but only ${data.length} bytes of data.`);
  buffer.write(offset, data.subarray(0, size));
}

function bufferData(gl: GlProcess, target: number, size: number, data: Pointer, usage: number): void {
  if (size < 0 || !Number.isInteger(size)) return gl.raise(GL.INVALID_VALUE);
  const buffer = gl.accepts(usage, USAGES) ? boundBuffer(gl, target) : undefined;
  if (!buffer) return;
  const { shared } = gl.context;
  const totalBytes = shared.bufferBytes - buffer.sizeBytes + size;
  if (totalBytes > MAX_BUFFER_BYTES || size > MAX_BUFFER_BYTES) {
    throw gl.refusal(`asks for ${size} bytes, which takes the buffer objects over the limit of ${MAX_BUFFER_BYTES}.`);
  }
  unmap(gl, buffer);
  allocating(
    () => `the ${size} bytes of ${gl.call.name} at ${gl.site.at}.`,
    () => buffer.allocate(size),
  );
  buffer.usage = usage;
  shared.bufferBytes = totalBytes;
  write(gl, buffer, 0, size, data);
}

function bufferSubData(gl: GlProcess, target: number, offset: number, size: number, data: Pointer): void {
  const buffer = boundBuffer(gl, target);
  if (!buffer || !holds(gl, buffer, offset, size)) return;
  if (buffer.mapping && !buffer.mapping.persistent) gl.raise(GL.INVALID_OPERATION);
  else write(gl, buffer, offset, size, data);
}

function copyBufferSubData(gl: GlProcess, ...[readTarget, writeTarget, readOffset, writeOffset, size]: number[]): void {
  const from = boundBuffer(gl, readTarget);
  const to = from && boundBuffer(gl, writeTarget);
  if (!from || !to || !holds(gl, from, readOffset, size) || !holds(gl, to, writeOffset, size)) return;
  if (from.isSpoilt) to.spoil();
  const contents = from.contents(GL.UNSIGNED_BYTE);
  to.write(writeOffset, contents instanceof MissingData ? contents : contents.subarray(readOffset, readOffset + size));
}

/** The address is the call's recorded result. A script has none, and its mappings start at address 0. */
function map(gl: GlProcess, buffer: BufferObject, offsetBytes: number, lengthBytes: number, persistent: boolean): void {
  if (buffer.mapping) return gl.raise(GL.INVALID_OPERATION);
  const { result, recorded } = gl.call;
  if (recorded && !result) return;
  buffer.mapping = { address: typeof result === 'number' ? result : 0, offsetBytes, lengthBytes, persistent };
  gl.mappedBuffers.add(buffer);
}

function memcpy(gl: GlProcess, destination: Pointer, data: Pointer, size: number): void {
  const address = typeof destination === 'number' ? destination : 0;
  // The newest mapping wins, as all those of a script have one address.
  for (const buffer of [...gl.mappedBuffers].reverse()) {
    const { mapping } = buffer;
    if (!mapping || address < mapping.address || address + size > mapping.address + mapping.lengthBytes) continue;
    const offset = mapping.offsetBytes + address - mapping.address;
    if (holds(gl, buffer, offset, size)) write(gl, buffer, offset, size, data);
    return;
  }
  if (!gl.call.recorded) throw gl.refusal('writes outside every mapped buffer. Call glMapBuffer first.');
}

function immediate(takes: string, run: Handler): Definition {
  return { takes, immediate: true, run };
}

export const BUFFER_CALLS: CallTable = {
  glGenBuffers: genNames((context) => context.shared.buffers),
  glDeleteBuffers: immediate('n buffers*', deleteBuffers),
  glBindBuffer: immediate('target buffer', bindBuffer),
  glBindBufferBase: immediate('target index buffer', bindBufferRange),
  glBindBufferRange: immediate('target index buffer offset size', bindBufferRange),
  glBufferData: immediate('target size data* usage', bufferData),
  glBufferStorage: immediate('target size data* flags', (gl, target: number, size: number, data: Pointer) =>
    bufferData(gl, target, size, data, GL.DYNAMIC_DRAW),
  ),
  glBufferSubData: immediate('target offset size data*', bufferSubData),
  glCopyBufferSubData: immediate('readTarget writeTarget readOffset writeOffset size', copyBufferSubData),
  glMapBuffer: immediate('target access', (gl, target: number, access: number) => {
    const buffer = gl.accepts(access, [GL.READ_ONLY, GL.WRITE_ONLY, GL.READ_WRITE]) && boundBuffer(gl, target);
    if (buffer) map(gl, buffer, 0, buffer.sizeBytes, false);
  }),
  glMapBufferRange: immediate('target offset length access', (gl, ...[target, offset, length, access]: number[]) => {
    const buffer = boundBuffer(gl, target);
    if (!buffer || !holds(gl, buffer, offset, length)) return;
    map(gl, buffer, offset, length, (access & GL.MAP_PERSISTENT_BIT) !== 0);
  }),
  glUnmapBuffer: immediate('target', (gl, target: number) => {
    const buffer = boundBuffer(gl, target);
    if (buffer?.mapping) unmap(gl, buffer);
    else if (buffer) gl.raise(GL.INVALID_OPERATION);
  }),
  memcpy: { takes: 'dest* src* n', immediate: true, inside: true, run: memcpy },
};
