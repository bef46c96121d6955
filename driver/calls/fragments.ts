/** Per-fragment operations, masks and clears (GL 2.1, sections 4.1 and 4.2). */
import { saturate } from '../../model/clamp.js';
import type { StencilFace } from '../../model/state.js';
import type { CallTable } from '../definition.js';
import { judgeTarget } from '../draw/verdict.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { copyStencilFace } from '../state/copy.js';
import { ordinal } from '../state/switches.js';
import { FACES, clampColor } from './parameters.js';

const COMPARISONS = [GL.NEVER, GL.LESS, GL.EQUAL, GL.LEQUAL, GL.GREATER, GL.NOTEQUAL, GL.GEQUAL, GL.ALWAYS];
const STENCIL_OPS = [GL.KEEP, GL.ZERO, GL.REPLACE, GL.INCR, GL.DECR, GL.INVERT, GL.INCR_WRAP, GL.DECR_WRAP];
const EQUATIONS = [GL.FUNC_ADD, GL.FUNC_SUBTRACT, GL.FUNC_REVERSE_SUBTRACT, GL.MIN, GL.MAX];
// prettier-ignore
const DESTINATION_FACTORS = [
  GL.ZERO, GL.ONE,
  GL.SRC_COLOR, GL.ONE_MINUS_SRC_COLOR, GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA,
  GL.DST_COLOR, GL.ONE_MINUS_DST_COLOR, GL.DST_ALPHA, GL.ONE_MINUS_DST_ALPHA,
  GL.CONSTANT_COLOR, GL.ONE_MINUS_CONSTANT_COLOR, GL.CONSTANT_ALPHA, GL.ONE_MINUS_CONSTANT_ALPHA,
];
const SOURCE_FACTORS = [...DESTINATION_FACTORS, GL.SRC_ALPHA_SATURATE];
const DRAW_BUFFERS = [GL.NONE, GL.FRONT, GL.BACK, GL.LEFT, GL.FRONT_LEFT, GL.BACK_LEFT, GL.FRONT_AND_BACK];
const ABSENT_BUFFERS: readonly number[] = [GL.RIGHT, GL.FRONT_RIGHT, GL.BACK_RIGHT, GL.AUX0, GL.AUX1, GL.AUX2, GL.AUX3];
const CLEARED_BUFFERS = GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT;

function setStencil(gl: GlProcess, face: number, change: Partial<StencilFace>): void {
  if (!gl.accepts(face, FACES)) return;
  const { state } = gl;
  const changed = (old: StencilFace): StencilFace => Object.assign(copyStencilFace(old), change);
  if (face !== GL.BACK) state.setRaster('frontStencil', changed(state.raster.frontStencil));
  if (face !== GL.FRONT) state.setRaster('backStencil', changed(state.raster.backStencil));
}

function stencilFunc(gl: GlProcess, face: number, func: number, ref: number, mask: number): void {
  if (gl.accepts(func, COMPARISONS)) setStencil(gl, face, { func, ref: ref | 0, valueMask: mask >>> 0 });
}

function stencilOp(gl: GlProcess, face: number, fail: number, depthFail: number, depthPass: number): void {
  if (![fail, depthFail, depthPass].every((op) => gl.accepts(op, STENCIL_OPS))) return;
  setStencil(gl, face, { fail, depthFail, depthPass });
}

function stencilMask(gl: GlProcess, face: number, mask: number): void {
  setStencil(gl, face, { writeMask: mask >>> 0 });
}

function blendFunc(gl: GlProcess, srcRgb: number, dstRgb: number, srcAlpha: number, dstAlpha: number): void {
  if (!gl.accepts(srcRgb, SOURCE_FACTORS) || !gl.accepts(dstRgb, DESTINATION_FACTORS)) return;
  if (!gl.accepts(srcAlpha, SOURCE_FACTORS) || !gl.accepts(dstAlpha, DESTINATION_FACTORS)) return;
  gl.state.setRaster('blendSrcRgb', srcRgb);
  gl.state.setRaster('blendDstRgb', dstRgb);
  gl.state.setRaster('blendSrcAlpha', srcAlpha);
  gl.state.setRaster('blendDstAlpha', dstAlpha);
}

function blendEquation(gl: GlProcess, rgb: number, alpha: number): void {
  if (!gl.accepts(rgb, EQUATIONS) || !gl.accepts(alpha, EQUATIONS)) return;
  gl.state.setRaster('blendEquationRgb', rgb);
  gl.state.setRaster('blendEquationAlpha', alpha);
}

/** The choice of buffer belongs to a framebuffer, and only the window's is kept. */
function drawBuffer(gl: GlProcess, framebuffer: number, buffer: number): void {
  if (framebuffer !== 0) return;
  if (ABSENT_BUFFERS.includes(buffer)) gl.raise(GL.INVALID_OPERATION);
  else if (gl.accepts(buffer, DRAW_BUFFERS)) gl.state.setRaster('drawBuffer', buffer);
}

/** Without a shader every buffer gets the same colour, and the window has only one. */
function drawBuffers(gl: GlProcess, framebuffer: number, count: number, buffers: unknown): void {
  if (count < 0) return gl.raise(GL.INVALID_VALUE);
  const chosen = Array.isArray(buffers) ? (buffers as number[]).slice(0, count) : [];
  drawBuffer(gl, framebuffer, chosen.find((buffer) => buffer !== GL.NONE) ?? GL.NONE);
}

function clear(gl: GlProcess, mask: number): void {
  if (mask & ~(CLEARED_BUFFERS | GL.ACCUM_BUFFER_BIT)) return gl.raise(GL.INVALID_VALUE);
  if ((mask & CLEARED_BUFFERS) === 0) return;
  const { context, output } = gl;
  const { drawn, lacks } = judgeTarget(context);
  for (const what of lacks) gl.unmodelled(what);
  if (drawn || lacks.length > 0) output.frameStarted = true;
  if (!drawn) return;
  const { clearColor, clearDepth, clearStencil } = context.local;
  output.emit({
    kind: 'clear',
    surface: output.surface,
    call: gl.site,
    color: mask & GL.COLOR_BUFFER_BIT ? clearColor : undefined,
    depth: mask & GL.DEPTH_BUFFER_BIT ? clearDepth : undefined,
    stencil: mask & GL.STENCIL_BUFFER_BIT ? clearStencil & 0xff : undefined,
    raster: context.state.snapshotRaster(output.raster),
  });
}

export const FRAGMENT_CALLS: CallTable = {
  glScissor: {
    takes: 'x y width height',
    run(gl, x: number, y: number, width: number, height: number) {
      const side = (length: number): number => Math.min(length, 2 ** 31 - 1) | 0;
      if (width < 0 || height < 0) gl.raise(GL.INVALID_VALUE);
      else gl.state.setRaster('scissorBox', [x | 0, y | 0, side(width), side(height)]);
    },
  },
  glAlphaFunc: {
    takes: 'func ref',
    run(gl, func: number, ref: number) {
      if (!gl.accepts(func, COMPARISONS)) return;
      gl.state.setRaster('alphaFunc', func);
      gl.state.setRaster('alphaRef', saturate(ref));
    },
  },
  glStencilFunc: {
    takes: 'func ref mask',
    run: (gl, func: number, ref: number, mask: number) => stencilFunc(gl, GL.FRONT_AND_BACK, func, ref, mask),
  },
  glStencilFuncSeparate: { takes: 'face func ref mask', run: stencilFunc },
  glStencilOp: {
    takes: 'fail zfail zpass',
    run: (gl, fail: number, zfail: number, zpass: number) => stencilOp(gl, GL.FRONT_AND_BACK, fail, zfail, zpass),
  },
  'glStencilOpSeparate{,ATI}': { takes: 'face fail zfail zpass', run: stencilOp },
  glStencilMask: { takes: 'mask', run: (gl, mask: number) => stencilMask(gl, GL.FRONT_AND_BACK, mask) },
  glStencilMaskSeparate: { takes: 'face mask', run: stencilMask },
  glDepthFunc: {
    takes: 'func',
    run(gl, func: number) {
      if (gl.accepts(func, COMPARISONS)) gl.state.setRaster('depthFunc', func);
    },
  },
  glDepthMask: { takes: 'flag', run: (gl, flag: number) => gl.state.setRaster('depthMask', flag !== 0) },
  glBlendFunc: { takes: 'sfactor dfactor', run: (gl, src: number, dst: number) => blendFunc(gl, src, dst, src, dst) },
  'glBlendFuncSeparate{,INGR}': { takes: 'srcRGB dstRGB srcAlpha dstAlpha', run: blendFunc },
  glBlendEquation: { takes: 'mode', run: (gl, mode: number) => blendEquation(gl, mode, mode) },
  glBlendEquationSeparate: { takes: 'modeRGB modeAlpha', run: blendEquation },
  glBlendColor: {
    takes: 'red green blue alpha',
    run: (gl, r: number, g: number, b: number, a: number) => gl.state.setRaster('blendColor', clampColor(r, g, b, a)),
  },
  glLogicOp: {
    takes: 'opcode',
    run(gl, opcode: number) {
      if (ordinal(opcode, GL.CLEAR, 16) === undefined) gl.raise(GL.INVALID_ENUM);
      else gl.state.setRaster('logicOp', opcode);
    },
  },
  glColorMask: {
    takes: 'red green blue alpha',
    run: (gl, r: number, g: number, b: number, a: number) =>
      gl.state.setRaster('colorMask', [r !== 0, g !== 0, b !== 0, a !== 0]),
  },
  glDrawBuffer: { takes: 'mode', run: (gl, mode: number) => drawBuffer(gl, gl.context.drawFramebuffer, mode) },
  'glDrawBuffers{,ATI}': {
    takes: 'n bufs*',
    run: (gl, count: number, buffers: unknown) => drawBuffers(gl, gl.context.drawFramebuffer, count, buffers),
  },
  'gl{Named,}FramebufferDrawBuffer': { takes: 'framebuffer mode', run: drawBuffer },
  'gl{Named,}FramebufferDrawBuffers': { takes: 'framebuffer n bufs*', run: drawBuffers },
  glClearColor: {
    takes: 'red green blue alpha',
    run(gl, r: number, g: number, b: number, a: number) {
      gl.context.local.clearColor = clampColor(r, g, b, a);
    },
  },
  'glClearDepth{,f}': {
    takes: 'depth',
    run(gl, depth: number) {
      gl.context.local.clearDepth = saturate(depth);
    },
  },
  glClearStencil: {
    takes: 's',
    run(gl, value: number) {
      gl.context.local.clearStencil = value | 0;
    },
  },
  glClear: { takes: 'mask', run: clear },
};
