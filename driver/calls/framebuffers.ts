/** Framebuffer objects and renderbuffers, and the choice of buffers to draw to and read from (GL 3.3, sections 4.2.1 and 4.4). */
import { GL } from '../../model/enums/gl.js';
import { formatOf } from '../../model/texture/formats.js';
import { MAX_COLOR_ATTACHMENTS } from '../bounds.js';
import type { Value } from '../call.js';
import type { CallTable, Definition, Handler } from '../definition.js';
import type { GlProcess } from '../glProcess.js';
import { isNumbers } from '../signature.js';
import { FramebufferObject, Renderbuffer, type Attached } from '../state/framebufferObject.js';
import { ordinal } from '../state/switches.js';
import { genNames, namesIn } from './objectNames.js';
import { faceOf } from './textureForms.js';
import { samplesFor } from './textureImages.js';

const TARGETS = [GL.FRAMEBUFFER, GL.DRAW_FRAMEBUFFER, GL.READ_FRAMEBUFFER];
const WINDOW_BUFFERS = [GL.NONE, GL.FRONT, GL.BACK, GL.LEFT, GL.FRONT_LEFT, GL.BACK_LEFT, GL.FRONT_AND_BACK];
const ABSENT_BUFFERS: readonly number[] = [GL.RIGHT, GL.FRONT_RIGHT, GL.BACK_RIGHT, GL.AUX0, GL.AUX1, GL.AUX2, GL.AUX3];

const isColorPoint = (point: number): boolean =>
  ordinal(point, GL.COLOR_ATTACHMENT0, MAX_COLOR_ATTACHMENTS) !== undefined;

/** Made on first use. The name 0 is the window. */
export function framebufferNamed(gl: GlProcess, name: number): FramebufferObject | undefined {
  const { framebuffers } = gl.context;
  if (name !== 0 && !framebuffers.has(name)) framebuffers.set(name, new FramebufferObject(name, gl.images));
  return framebuffers.get(name);
}

function renderbufferNamed({ context: { shared } }: GlProcess, name: number): Renderbuffer | undefined {
  if (name !== 0 && !shared.renderbuffers.has(name)) shared.renderbuffers.set(name, new Renderbuffer());
  return shared.renderbuffers.get(name);
}

const boundTo = ({ context }: GlProcess, target: number): FramebufferObject | undefined =>
  target === GL.READ_FRAMEBUFFER ? context.readFramebuffer : context.drawFramebuffer;

function bindFramebuffer(gl: GlProcess, target: number, name: number): void {
  if (!gl.accepts(target, TARGETS)) return;
  if (target !== GL.READ_FRAMEBUFFER) gl.context.drawFramebuffer = framebufferNamed(gl, name);
  if (target !== GL.DRAW_FRAMEBUFFER) gl.context.readFramebuffer = framebufferNamed(gl, name);
}

function deleteFramebuffers(gl: GlProcess, count: number, names: Value): void {
  const { context } = gl;
  for (const name of namesIn(gl, count, names)) {
    if (context.drawFramebuffer?.name === name) context.drawFramebuffer = undefined;
    if (context.readFramebuffer?.name === name) context.readFramebuffer = undefined;
    context.framebuffers.delete(name);
  }
}

function deleteRenderbuffers(gl: GlProcess, count: number, names: Value): void {
  const { context } = gl;
  for (const name of namesIn(gl, count, names)) {
    const renderbuffer = context.shared.renderbuffers.get(name);
    if (!renderbuffer) continue;
    context.shared.renderbuffers.delete(name);
    gl.images.drop(renderbuffer.image);
    if (context.renderbuffer === renderbuffer) context.renderbuffer = undefined;
    for (const framebuffer of [context.drawFramebuffer, context.readFramebuffer]) framebuffer?.detach(renderbuffer);
  }
}

function storage(gl: GlProcess, renderbuffer: Renderbuffer | undefined, ...given: number[]): void {
  const [internalFormat, width, height] = given.slice(-3).map(Math.trunc);
  const [format, samples] = [formatOf(internalFormat), samplesFor(given.length > 3 ? given[0] : 0)];
  if (!renderbuffer) return gl.raise(GL.INVALID_OPERATION);
  if (!format) return gl.rejectEnum(internalFormat);
  if (!samples || !(width >= 0 && height >= 0)) return gl.raise(GL.INVALID_VALUE);
  gl.images.drop(renderbuffer.image);
  renderbuffer.image = undefined;
  if (width > 0 && height > 0) renderbuffer.image = gl.images.make({ width, height, layers: 1, samples, format });
}

function attach(
  gl: GlProcess,
  framebuffer: FramebufferObject | undefined,
  point: number,
  attached: Attached | undefined,
): void {
  if (!framebuffer) return gl.raise(GL.INVALID_OPERATION);
  if (
    !isColorPoint(point) &&
    !gl.accepts(point, [GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT, GL.DEPTH_STENCIL_ATTACHMENT])
  )
    return;
  for (const one of point === GL.DEPTH_STENCIL_ATTACHMENT ? [GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT] : [point]) {
    if (attached) framebuffer.attached.set(one, attached);
    else framebuffer.attached.delete(one);
  }
  gl.images.revision++;
}

/** The layers of a cube are its faces. With no `layer`, all are attached. */
function ofTexture(gl: GlProcess, name: number, level: number, layer: number | undefined): Attached | undefined {
  const texture = gl.context.shared.textures.get(name);
  if (!texture) return undefined;
  const [face, slice] = texture.shape === 'Cube' ? [layer ?? 0, 0] : [0, layer ?? 0];
  const find: Attached['find'] = () => {
    const image = texture.levels[level]?.[face];
    return image && ordinal(slice, 0, image.layers) !== undefined ? { image, layer: slice } : undefined;
  };
  return {
    object: texture,
    isLayered: (layer === undefined && /3D|Cube|Array/.test(texture.shape)) || texture.shape === '1DArray',
    find,
  };
}

function ofRenderbuffer(gl: GlProcess, name: number): Attached | undefined {
  const object = renderbufferNamed(gl, name);
  return object && { object, isLayered: false, find: () => object.image && { image: object.image, layer: 0 } };
}

const immediate = (takes: string, run: Handler): Definition => ({ takes, immediate: true, run });

/** A call that attaches something, to the bound framebuffer or to a named one. */
function attaching(
  stem: string,
  takes: string,
  what: (gl: GlProcess, ...args: number[]) => Attached | undefined,
): CallTable {
  return {
    [`gl${stem}`]: immediate(`target attachment ${takes}`, (gl, target: number, point: number, ...rest: number[]) => {
      if (gl.accepts(target, TARGETS)) attach(gl, boundTo(gl, target), point, what(gl, ...rest));
    }),
    [`glNamed${stem}`]: immediate(
      `framebuffer attachment ${takes}`,
      (gl, name: number, point: number, ...rest: number[]) =>
        attach(gl, framebufferNamed(gl, name), point, what(gl, ...rest)),
    ),
  };
}

/** Whether a framebuffer has such a buffer. If not, that is an error. */
function has(gl: GlProcess, framebuffer: FramebufferObject | undefined, buffer: number): boolean {
  if (framebuffer ? buffer === GL.NONE || isColorPoint(buffer) : WINDOW_BUFFERS.includes(buffer)) return true;
  if (ABSENT_BUFFERS.includes(buffer) || WINDOW_BUFFERS.includes(buffer) || isColorPoint(buffer))
    gl.raise(GL.INVALID_OPERATION);
  else gl.rejectEnum(buffer);
  return false;
}

function drawBuffers(gl: GlProcess, framebuffer: FramebufferObject | undefined, count: number, given: Value): void {
  if (count < 0 || count > MAX_COLOR_ATTACHMENTS) return gl.raise(GL.INVALID_VALUE);
  const buffers = isNumbers(given) ? given.slice(0, count) : [];
  if (!buffers.every((buffer) => has(gl, framebuffer, buffer))) return;
  const named = buffers.filter((buffer) => buffer !== GL.NONE);
  if (!framebuffer)
    return gl.state.setRaster('drawBuffer', named.length > 1 ? GL.FRONT_AND_BACK : (named[0] ?? GL.NONE));
  framebuffer.drawBuffers = buffers;
  gl.images.revision++;
}

function readBuffer(gl: GlProcess, framebuffer: FramebufferObject | undefined, buffer: number): void {
  if (has(gl, framebuffer, buffer)) (framebuffer ?? gl.context.local).readBuffer = buffer;
}

export const FRAMEBUFFER_CALLS: CallTable = {
  'gl{Gen,Create}Framebuffers': genNames((context) => context.framebuffers),
  glBindFramebuffer: immediate('target framebuffer', bindFramebuffer),
  glDeleteFramebuffers: immediate('n framebuffers*', deleteFramebuffers),
  glCheckFramebufferStatus: immediate(
    'target',
    (gl, target: number) => void (gl.result = [boundTo(gl, target)?.status ?? GL.FRAMEBUFFER_COMPLETE]),
  ),
  'gl{Gen,Create}Renderbuffers': genNames((context) => context.shared.renderbuffers),
  glBindRenderbuffer: immediate(
    'target renderbuffer',
    (gl, _: number, name: number) => void (gl.context.renderbuffer = renderbufferNamed(gl, name)),
  ),
  glDeleteRenderbuffers: immediate('n renderbuffers*', deleteRenderbuffers),
  glRenderbufferStorage: immediate('target internalformat width height', (gl, _: number, ...rest: number[]) =>
    storage(gl, gl.context.renderbuffer, ...rest),
  ),
  glRenderbufferStorageMultisample: immediate(
    'target samples internalformat width height',
    (gl, _: number, ...rest: number[]) => storage(gl, gl.context.renderbuffer, ...rest),
  ),
  glNamedRenderbufferStorage: immediate(
    'renderbuffer internalformat width height',
    (gl, name: number, ...rest: number[]) => storage(gl, renderbufferNamed(gl, name), ...rest),
  ),
  glNamedRenderbufferStorageMultisample: immediate(
    'renderbuffer samples internalformat width height',
    (gl, name: number, ...rest: number[]) => storage(gl, renderbufferNamed(gl, name), ...rest),
  ),
  ...attaching('FramebufferRenderbuffer', 'renderbuffertarget renderbuffer', (gl, _, name) => ofRenderbuffer(gl, name)),
  ...attaching('FramebufferTexture{1,2}D', 'textarget texture level', (gl, target, name, level) =>
    ofTexture(gl, name, level, faceOf(target) ?? 0),
  ),
  ...attaching('FramebufferTexture3D', 'textarget texture level zoffset', (gl, _, name, level, layer) =>
    ofTexture(gl, name, level, layer),
  ),
  ...attaching('FramebufferTextureLayer', 'texture level layer', (gl, name, level, layer) =>
    ofTexture(gl, name, level, layer),
  ),
  ...attaching('FramebufferTexture', 'texture level', (gl, name, level) => ofTexture(gl, name, level, undefined)),
  glDrawBuffer: { takes: 'mode', run: (gl, mode: number) => drawBuffers(gl, gl.context.drawFramebuffer, 1, [mode]) },
  'glDrawBuffers{,ATI}': {
    takes: 'n bufs*',
    run: (gl, count: number, buffers: Value) => drawBuffers(gl, gl.context.drawFramebuffer, count, buffers),
  },
  'gl{Named,}FramebufferDrawBuffer': {
    takes: 'framebuffer mode',
    run: (gl, name: number, mode: number) => drawBuffers(gl, framebufferNamed(gl, name), 1, [mode]),
  },
  'gl{Named,}FramebufferDrawBuffers': {
    takes: 'framebuffer n bufs*',
    run: (gl, name: number, count: number, buffers: Value) =>
      drawBuffers(gl, framebufferNamed(gl, name), count, buffers),
  },
  glReadBuffer: { takes: 'mode', run: (gl, mode: number) => readBuffer(gl, gl.context.readFramebuffer, mode) },
  'gl{Named,}FramebufferReadBuffer': {
    takes: 'framebuffer mode',
    run: (gl, name: number, mode: number) => readBuffer(gl, framebufferNamed(gl, name), mode),
  },
};
