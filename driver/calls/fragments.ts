/** Per-fragment operations and masks (GL 2.1, sections 4.1 and 4.2). */
import { saturate } from '../../model/clamp.js';
import type { StencilFace } from '../../model/state.js';
import type { CallTable } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { copyStencilFace } from '../state/copy.js';
import { ordinal } from '../state/switches.js';
import { COMPARISONS, FACES, clampColor } from './parameters.js';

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
};
