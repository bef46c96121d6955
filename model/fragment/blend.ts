/** Blending, GL 2.1 §4.1.8, and logic ops, §4.1.10. */
import { GL } from '../enums/gl.js';
import type { RasterState } from '../state.js';

const ALPHA = 3;

function factor(name: number, channel: number, source: Float64Array, stored: Float64Array, state: RasterState): number {
  switch (name) {
    case GL.ZERO:
      return 0;
    case GL.ONE:
      return 1;
    case GL.SRC_ALPHA:
      return source[ALPHA];
    case GL.ONE_MINUS_SRC_ALPHA:
      return 1 - source[ALPHA];
    case GL.SRC_COLOR:
      return source[channel];
    case GL.ONE_MINUS_SRC_COLOR:
      return 1 - source[channel];
    case GL.DST_ALPHA:
      return stored[ALPHA];
    case GL.ONE_MINUS_DST_ALPHA:
      return 1 - stored[ALPHA];
    case GL.DST_COLOR:
      return stored[channel];
    case GL.ONE_MINUS_DST_COLOR:
      return 1 - stored[channel];
    case GL.CONSTANT_COLOR:
      return state.blendColor[channel];
    case GL.ONE_MINUS_CONSTANT_COLOR:
      return 1 - state.blendColor[channel];
    case GL.CONSTANT_ALPHA:
      return state.blendColor[ALPHA];
    case GL.ONE_MINUS_CONSTANT_ALPHA:
      return 1 - state.blendColor[ALPHA];
    case GL.SRC_ALPHA_SATURATE:
      return channel === ALPHA ? 1 : Math.min(source[ALPHA], 1 - stored[ALPHA]);
    default:
      throw new RangeError(`${name} is not a blend factor`);
  }
}

/** `source` and `stored` are r, g, b, a. The result is not clamped. */
export function blendChannel(channel: number, source: Float64Array, stored: Float64Array, state: RasterState): number {
  const isAlpha = channel === ALPHA;
  const equation = isAlpha ? state.blendEquationAlpha : state.blendEquationRgb;
  const destination = stored[channel];
  if (equation === GL.MIN) return Math.min(source[channel], destination);
  if (equation === GL.MAX) return Math.max(source[channel], destination);
  const s = source[channel] * factor(isAlpha ? state.blendSrcAlpha : state.blendSrcRgb, channel, source, stored, state);
  const d = destination * factor(isAlpha ? state.blendDstAlpha : state.blendDstRgb, channel, source, stored, state);
  if (equation === GL.FUNC_ADD) return s + d;
  return equation === GL.FUNC_SUBTRACT ? s - d : d - s;
}

/** The low four bits of each op's enum value are its truth table. */
export function logicOp(op: number, source: number, stored: number): number {
  return (
    (op & 1 ? source & stored : 0) |
    (op & 2 ? source & ~stored : 0) |
    (op & 4 ? ~source & stored : 0) |
    (op & 8 ? ~source & ~stored : 0)
  );
}

/** Whether the colour written depends on the colour stored, so that the hardware must read it first. */
export function readsColor(state: RasterState): boolean {
  return state.blend || state.colorLogicOp;
}
