/** Texture and sampler objects, and their parameters (GL 3.3, sections 3.8.1, 3.8.2 and 3.8.8). */
import { clamp } from '../../model/clamp.js';
import { GL } from '../../model/enums/gl.js';
import { Extension } from '../../model/enums/later.js';
import type { SamplingRules } from '../../model/texture/sampler.js';
import { WRAPS } from '../../model/texture/wrap.js';
import { MAX_TEXTURE_IMAGE_UNITS } from '../bounds.js';
import type { Value } from '../call.js';
import type { CallTable, Variant } from '../definition.js';
import type { GlProcess } from '../glProcess.js';
import { ordinal } from '../state/switches.js';
import { LEVELS, SamplerObject, SHAPES, TextureObject, type TextureSettings } from '../state/textureObject.js';
import { textureSlot } from '../state/textureUnits.js';
import { genNames, namesIn } from './objectNames.js';
import { colorParam, COMPARISONS, scalarParam, takesParams, vectorParam, type Params } from './parameters.js';
import { textureForms, textureNamed } from './textureForms.js';

const MAG_FILTERS = [GL.NEAREST, GL.LINEAR];
const MIN_FILTERS = [
  ...MAG_FILTERS,
  GL.NEAREST_MIPMAP_NEAREST,
  GL.LINEAR_MIPMAP_NEAREST,
  GL.NEAREST_MIPMAP_LINEAR,
  GL.LINEAR_MIPMAP_LINEAR,
];
const WRAP_NAMES: readonly number[] = [GL.TEXTURE_WRAP_S, GL.TEXTURE_WRAP_T, GL.TEXTURE_WRAP_R];
/** In the order of their numbers in a swizzle. */
const SWIZZLES: readonly number[] = [GL.RED, GL.GREEN, GL.BLUE, GL.ALPHA, GL.ZERO, GL.ONE];
/** GL leaves open how anisotropic filtering works, and here it is the filter that was set. */
const WITHOUT_EFFECT: readonly number[] = [GL.TEXTURE_PRIORITY, GL.TEXTURE_MAX_ANISOTROPY];

/** What a parameter changes in the rules. Null after an error, and nothing if it is not one of theirs. */
function ruleChange(
  gl: GlProcess,
  variant: Variant,
  rules: SamplingRules,
  pname: number,
  params: Params,
): Partial<SamplingRules> | null | undefined {
  if (pname === GL.TEXTURE_BORDER_COLOR) {
    const whole = /I(i|ui)v/.test(variant.name) && vectorParam(gl, variant, pname, params, 4);
    const borderColor = (whole as SamplingRules['borderColor']) || colorParam(gl, variant, pname, params);
    return borderColor ? { borderColor } : null;
  }
  const value = scalarParam(gl, variant, pname, params);
  const among = (allowed: readonly number[], change: Partial<SamplingRules>): Partial<SamplingRules> | null =>
    gl.accepts(value, allowed) ? change : null;
  if (WRAP_NAMES.includes(pname)) return among(WRAPS, { wraps: rules.wraps.with(WRAP_NAMES.indexOf(pname), value) });
  if (pname === GL.TEXTURE_MIN_FILTER) return among(MIN_FILTERS, { minFilter: value });
  if (pname === GL.TEXTURE_MAG_FILTER) return among(MAG_FILTERS, { magFilter: value });
  if (pname === GL.TEXTURE_COMPARE_MODE)
    return among([GL.NONE, GL.COMPARE_R_TO_TEXTURE], { compares: value !== GL.NONE });
  if (pname === GL.TEXTURE_COMPARE_FUNC) return among(COMPARISONS, { compareFunc: value });
  if (pname === (Extension.TEXTURE_SRGB_DECODE_EXT as number))
    return { decodesSrgb: value !== (Extension.SKIP_DECODE_EXT as number) };
  if (WITHOUT_EFFECT.includes(pname)) return null;
  return {
    [GL.TEXTURE_MIN_LOD]: { minLod: value },
    [GL.TEXTURE_MAX_LOD]: { maxLod: value },
    [GL.TEXTURE_LOD_BIAS]: { lodBias: value },
  }[pname];
}

function settingChange(
  gl: GlProcess,
  variant: Variant,
  { swizzle }: TextureSettings,
  pname: number,
  params: Params,
): Partial<TextureSettings> | undefined {
  const value = scalarParam(gl, variant, pname, params);
  const channel = ordinal(pname, GL.TEXTURE_SWIZZLE_R, 4);
  if (channel !== undefined)
    return gl.accepts(value, SWIZZLES) ? { swizzle: swizzle.with(channel, SWIZZLES.indexOf(value)) } : undefined;
  if (pname === GL.TEXTURE_SWIZZLE_RGBA) {
    const all = vectorParam(gl, variant, pname, params, 4);
    return all?.every((name) => gl.accepts(name, SWIZZLES))
      ? { swizzle: all.map((name) => SWIZZLES.indexOf(name)) }
      : undefined;
  }
  if (pname === GL.GENERATE_MIPMAP) return { generatesMipmaps: value !== 0 };
  if (pname === GL.DEPTH_TEXTURE_MODE)
    return gl.accepts(value, [GL.LUMINANCE, GL.INTENSITY, GL.ALPHA, GL.RED]) ? { depthMode: value } : undefined;
  if (pname !== GL.TEXTURE_BASE_LEVEL && pname !== GL.TEXTURE_MAX_LEVEL) return void gl.rejectEnum(pname);
  if (!(value >= 0)) return void gl.raise(GL.INVALID_VALUE);
  return { [pname === GL.TEXTURE_BASE_LEVEL ? 'baseLevel' : 'maxLevel']: clamp(Math.round(value), 0, LEVELS) };
}

/** Programs set the same parameters before every draw, and that must not look like a change. */
const differs = <T extends object>(old: T, change: Partial<T>): boolean =>
  Object.entries(change).some(([key, value]) => String(old[key as keyof T]) !== String(value));

function parameter(
  gl: GlProcess,
  variant: Variant,
  object: SamplerObject | undefined,
  pname: number,
  params: Params,
): void {
  const change = object && ruleChange(gl, variant, object.rules, pname, params);
  if (!object || change === null) return;
  if (change) return void (differs(object.rules, change) && (object.rules = { ...object.rules, ...change }));
  if (!(object instanceof TextureObject)) return gl.rejectEnum(pname);
  const setting = settingChange(gl, variant, object.settings, pname, params);
  if (setting && differs(object.settings, setting)) object.settings = { ...object.settings, ...setting };
}

function bindTexture(gl: GlProcess, unit: number, target: number, name: number): void {
  if (!SHAPES.has(target)) return void (gl.isForeignEnum(target) || gl.raise(GL.INVALID_ENUM));
  const texture = textureNamed(gl, name, target);
  if (texture) gl.context.bindings.textures.set(textureSlot(unit, target), texture);
}

function bindTextureUnit(gl: GlProcess, unit: number, name: number): void {
  const texture = gl.context.shared.textures.get(name);
  for (const [target, shape] of SHAPES) if (name === 0 || shape === texture?.shape) bindTexture(gl, unit, target, name);
}

function deleteTextures(gl: GlProcess, count: number, names: Value): void {
  const { shared, bindings, drawFramebuffer, readFramebuffer } = gl.context;
  for (const name of namesIn(gl, count, names)) {
    const texture = shared.textures.get(name);
    if (!texture) continue;
    shared.textures.delete(name);
    if (!texture.store) for (const image of texture.levels.flat()) gl.images.drop(image);
    for (const [slot, bound] of bindings.textures) if (bound === texture) bindings.textures.delete(slot);
    for (const framebuffer of [drawFramebuffer, readFramebuffer]) framebuffer?.detach(texture);
  }
}

function samplerNamed({ context: { shared } }: GlProcess, name: number): SamplerObject {
  if (!shared.samplers.has(name)) shared.samplers.set(name, new SamplerObject());
  return shared.samplers.get(name)!;
}

export const TEXTURE_OBJECT_CALLS: CallTable = {
  glGenTextures: genNames((context) => context.shared.textures),
  glCreateTextures: {
    takes: 'target n textures*',
    immediate: true,
    run: (gl, target: number, count: number, names: Value) =>
      namesIn(gl, count, names).forEach((name) => SHAPES.has(target) && textureNamed(gl, name, target)),
  },
  glDeleteTextures: { takes: 'n textures*', immediate: true, run: deleteTextures },
  glActiveTexture: {
    takes: 'texture',
    run(gl, texture: number) {
      const unit = ordinal(texture, GL.TEXTURE0, MAX_TEXTURE_IMAGE_UNITS);
      if (unit === undefined) gl.raise(GL.INVALID_ENUM);
      else gl.context.local.activeTexture = unit;
    },
  },
  glBindTexture: {
    takes: 'target texture',
    run: (gl, target: number, name: number) => bindTexture(gl, gl.context.local.activeTexture, target, name),
  },
  glBindMultiTextureEXT: {
    takes: 'texunit target texture',
    run: (gl, unit: number, target: number, name: number) => bindTexture(gl, unit - GL.TEXTURE0, target, name),
  },
  glBindTextureUnit: { takes: 'unit texture', run: bindTextureUnit },
  ...textureForms('gl%Parameter{f,i,fv,iv,Iiv,Iuiv}', (variant) => ({
    takes: takesParams(variant),
    run: (gl, choose, pname: number, params: Params) => parameter(gl, variant, choose()?.texture, pname, params),
  })),
  'gl{Gen,Create}Samplers': genNames((context) => context.shared.samplers),
  glDeleteSamplers: {
    takes: 'n samplers*',
    immediate: true,
    run(gl, count: number, names: Value) {
      const { shared, bindings } = gl.context;
      for (const name of namesIn(gl, count, names)) {
        for (const [unit, bound] of bindings.samplers)
          if (bound === shared.samplers.get(name)) bindings.samplers.delete(unit);
        shared.samplers.delete(name);
      }
    },
  },
  glBindSampler: {
    takes: 'unit sampler',
    run: (gl, unit: number, name: number) =>
      void (name === 0
        ? gl.context.bindings.samplers.delete(unit)
        : gl.context.bindings.samplers.set(unit, samplerNamed(gl, name))),
  },
  'glSamplerParameter{f,i,fv,iv,Iiv,Iuiv}': (variant) => ({
    takes: `sampler ${takesParams(variant)}`,
    run: (gl, name: number, pname: number, params: Params) =>
      parameter(gl, variant, samplerNamed(gl, name), pname, params),
  }),
};
