/** Support for calls such as glFog, which take a parameter's name and either one value or a list. */
import { saturate } from '../../model/clamp.js';
import type { Vec4 } from '../../model/state.js';
import type { Variant } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import { enumName, type GlProcess } from '../glProcess.js';
import { plural } from '../signature.js';

/** The last argument of such a call. */
export type Params = number | readonly number[];

export const COMPARISONS: readonly number[] = [
  GL.NEVER,
  GL.LESS,
  GL.EQUAL,
  GL.LEQUAL,
  GL.GREATER,
  GL.NOTEQUAL,
  GL.GEQUAL,
  GL.ALWAYS,
];
export const FACES: readonly number[] = [GL.FRONT, GL.BACK, GL.FRONT_AND_BACK];

/** The `takes` of the last two parameters. */
export function takesParams({ vector }: Variant): string {
  return vector ? 'pname params[]' : 'pname param';
}

function checkLength(gl: GlProcess, pname: number, params: readonly number[], length: number): void {
  if (params.length >= length) return;
  throw gl.refusal(`takes ${plural(length, 'number')} for ${enumName(pname)}, but was given ${params.length}.`);
}

/** The value of a parameter that is one number. */
export function scalarParam(gl: GlProcess, { type }: Variant, pname: number, params: Params): number {
  if (typeof params === 'number') return type.convert(params);
  checkLength(gl, pname, params, 1);
  return type.convert(params[0]);
}

/** The value of a parameter that is several numbers. The scalar form of a call cannot set it: that is an error. */
export function vectorParam(
  gl: GlProcess,
  { type }: Variant,
  pname: number,
  params: Params,
  length: number,
): readonly number[] | undefined {
  if (typeof params === 'number') return void gl.raise(GL.INVALID_ENUM);
  checkLength(gl, pname, params, length);
  return params.slice(0, length).map(type.convert);
}

/** The same for a colour, where integers are normalized. */
export function colorParam(gl: GlProcess, { type }: Variant, pname: number, params: Params): Vec4 | undefined {
  if (typeof params === 'number') return void gl.raise(GL.INVALID_ENUM);
  checkLength(gl, pname, params, 4);
  const { normalize } = type;
  return [normalize(params[0]), normalize(params[1]), normalize(params[2]), normalize(params[3])];
}

export function clampColor(red: number, green: number, blue: number, alpha: number): Vec4 {
  return [saturate(red), saturate(green), saturate(blue), saturate(alpha)];
}
