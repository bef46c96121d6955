/** What glEnable and glDisable turn on and off: GL's capabilities. */
import { CLIP_PLANE_COUNT, LIGHT_COUNT, type RasterState } from '../../model/state.js';
import { GL } from '../../model/enums/gl.js';
import { Extension } from '../../model/enums/later.js';
import type { GlContext } from './glContext.js';
import { settleColorMaterial } from './colorMaterial.js';
import type { GeometrySettings } from './stateStore.js';
import { textureSlot, UNIT_SWITCHES } from './textureUnits.js';
import { slotOfArray } from './vertexArrays.js';

type FlagOf<State> = { [Key in keyof State]: State[Key] extends boolean ? Key : never }[keyof State];

/** The capabilities that are a field of the raster state, with the attribute group of each. */
export const RASTER_FLAGS = new Map<number, readonly [FlagOf<RasterState>, GL]>([
  [GL.POINT_SMOOTH, ['pointSmooth', GL.POINT_BIT]],
  [GL.LINE_SMOOTH, ['lineSmooth', GL.LINE_BIT]],
  [GL.LINE_STIPPLE, ['lineStipple', GL.LINE_BIT]],
  [GL.MULTISAMPLE, ['multisample', GL.MULTISAMPLE_BIT]],
  [GL.SAMPLE_ALPHA_TO_COVERAGE, ['sampleAlphaToCoverage', GL.MULTISAMPLE_BIT]],
  [GL.SAMPLE_ALPHA_TO_ONE, ['sampleAlphaToOne', GL.MULTISAMPLE_BIT]],
  [GL.SAMPLE_COVERAGE, ['sampleCoverage', GL.MULTISAMPLE_BIT]],
  [GL.FOG, ['fog', GL.FOG_BIT]],
  [GL.SCISSOR_TEST, ['scissorTest', GL.SCISSOR_BIT]],
  [GL.ALPHA_TEST, ['alphaTest', GL.COLOR_BUFFER_BIT]],
  [GL.STENCIL_TEST, ['stencilTest', GL.STENCIL_BUFFER_BIT]],
  [GL.DEPTH_TEST, ['depthTest', GL.DEPTH_BUFFER_BIT]],
  [GL.BLEND, ['blend', GL.COLOR_BUFFER_BIT]],
  [GL.COLOR_LOGIC_OP, ['colorLogicOp', GL.COLOR_BUFFER_BIT]],
]);

/** The same for the geometry state. */
export const GEOMETRY_FLAGS = new Map<number, readonly [FlagOf<GeometrySettings>, GL]>([
  [GL.LIGHTING, ['lighting', GL.LIGHTING_BIT]],
  [GL.COLOR_MATERIAL, ['colorMaterial', GL.LIGHTING_BIT]],
  [GL.NORMALIZE, ['normalize', GL.TRANSFORM_BIT]],
  [GL.RESCALE_NORMAL, ['rescaleNormal', GL.TRANSFORM_BIT]],
  [GL.COLOR_SUM, ['colorSum', GL.FOG_BIT]],
  [GL.CULL_FACE, ['cullFace', GL.POLYGON_BIT]],
  [GL.POLYGON_OFFSET_POINT, ['polygonOffsetPoint', GL.POLYGON_BIT]],
  [GL.POLYGON_OFFSET_LINE, ['polygonOffsetLine', GL.POLYGON_BIT]],
  [GL.POLYGON_OFFSET_FILL, ['polygonOffsetFill', GL.POLYGON_BIT]],
]);

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** All other capabilities, which `LocalState.switches` holds, by attribute group. */
const OTHER_SWITCHES: readonly (readonly [group: number, capabilities: readonly number[]])[] = [
  [GL.COLOR_BUFFER_BIT, [GL.DITHER, GL.INDEX_LOGIC_OP, GL.FRAMEBUFFER_SRGB]],
  [GL.POINT_BIT, [GL.POINT_SPRITE]],
  [GL.POLYGON_BIT, [GL.POLYGON_SMOOTH, GL.POLYGON_STIPPLE]],
  [GL.EVAL_BIT, [GL.AUTO_NORMAL, ...range(GL.MAP1_COLOR_4, GL.MAP1_VERTEX_4)]],
  [GL.EVAL_BIT, range(GL.MAP2_COLOR_4, GL.MAP2_VERTEX_4)],
  [GL.PIXEL_MODE_BIT, [...range(GL.CONVOLUTION_1D, GL.SEPARABLE_2D), GL.HISTOGRAM, GL.MINMAX]],
  [GL.PIXEL_MODE_BIT, range(GL.COLOR_TABLE, GL.POST_COLOR_MATRIX_COLOR_TABLE)],
  [GL.TRANSFORM_BIT, [GL.DEPTH_CLAMP, GL.CLIP_DISTANCE6, GL.CLIP_DISTANCE7]],
  [GL.MULTISAMPLE_BIT, [GL.SAMPLE_SHADING, GL.SAMPLE_MASK]],
  [GL.DEPTH_BUFFER_BIT, [Extension.DEPTH_BOUNDS_TEST_EXT]],
  [GL.STENCIL_BUFFER_BIT, [Extension.STENCIL_TEST_TWO_SIDE_EXT]],
  [GL.ENABLE_BIT, [GL.VERTEX_PROGRAM_POINT_SIZE, GL.VERTEX_PROGRAM_TWO_SIDE, GL.TEXTURE_CUBE_MAP_SEAMLESS]],
  [GL.ENABLE_BIT, [Extension.VERTEX_PROGRAM_ARB, Extension.FRAGMENT_PROGRAM_ARB, GL.RASTERIZER_DISCARD]],
  [GL.ENABLE_BIT, [GL.PRIMITIVE_RESTART, GL.PRIMITIVE_RESTART_FIXED_INDEX]],
  [GL.ENABLE_BIT, [GL.DEBUG_OUTPUT, GL.DEBUG_OUTPUT_SYNCHRONOUS]],
];

/** The attribute group of a capability that `LocalState.switches` holds. */
export function groupOfSwitch(capability: number): number | undefined {
  return OTHER_SWITCHES.find(([, capabilities]) => capabilities.includes(capability))?.[0];
}

/** Which of `count` consecutive constants a value is, such as 2 for `LIGHT2`; else undefined. */
export function ordinal(value: number, first: number, count: number): number | undefined {
  return Number.isInteger(value) && value >= first && value < first + count ? value - first : undefined;
}

export function withBit(bits: number, index: number, on: boolean): number {
  return on ? bits | (1 << index) : bits & ~(1 << index);
}

function withMember(members: readonly number[], member: number, on: boolean): readonly number[] {
  if (members.includes(member) === on) return members;
  return on ? [...members, member] : members.filter((other) => other !== member);
}

/** False when there is no such capability. */
export function setSwitch(context: GlContext, capability: number, on: boolean): boolean {
  const { state, local } = context;
  const raster = RASTER_FLAGS.get(capability);
  const geometry = GEOMETRY_FLAGS.get(capability);
  const light = ordinal(capability, GL.LIGHT0, LIGHT_COUNT);
  const plane = ordinal(capability, GL.CLIP_PLANE0, CLIP_PLANE_COUNT);
  if (capability === GL.COLOR_MATERIAL && !on) settleColorMaterial(context);

  if (raster) {
    state.setRaster(raster[0], on);
  } else if (geometry) {
    state.setGeometry(geometry[0], on);
  } else if (light !== undefined) {
    state.setGeometry('lightsEnabled', withBit(state.geometry.lightsEnabled, light, on));
  } else if (plane !== undefined) {
    state.setGeometry('clipPlanesEnabled', withBit(state.geometry.clipPlanesEnabled, plane, on));
  } else if (UNIT_SWITCHES.includes(capability)) {
    local.enabledTextures = withMember(local.enabledTextures, textureSlot(local.activeTexture, capability), on);
  } else if (groupOfSwitch(capability) !== undefined) {
    local.switches = withMember(local.switches, capability, on);
  } else {
    return setArraySwitch(context, capability, on);
  }
  return true;
}

/**
 * False when there is no such array. glEnable comes here too: that is how EXT_vertex_array enables an array, and
 * drivers still take it.
 */
export function setArraySwitch({ arrays, clientActiveTexture }: GlContext, array: number, on: boolean): boolean {
  const slot = slotOfArray(array, clientActiveTexture);
  if (slot !== undefined) arrays.enabled = withBit(arrays.enabled, slot, on);
  return slot !== undefined;
}

/** Undefined when there is no such capability. */
export function readSwitch(context: GlContext, capability: number): boolean | undefined {
  const { state, local } = context;
  const raster = RASTER_FLAGS.get(capability);
  if (raster) return state.raster[raster[0]];
  const geometry = GEOMETRY_FLAGS.get(capability);
  if (geometry) return state.geometry[geometry[0]];
  const light = ordinal(capability, GL.LIGHT0, LIGHT_COUNT);
  if (light !== undefined) return (state.geometry.lightsEnabled & (1 << light)) !== 0;
  const plane = ordinal(capability, GL.CLIP_PLANE0, CLIP_PLANE_COUNT);
  if (plane !== undefined) return (state.geometry.clipPlanesEnabled & (1 << plane)) !== 0;
  if (UNIT_SWITCHES.includes(capability))
    return local.enabledTextures.includes(textureSlot(local.activeTexture, capability));
  return groupOfSwitch(capability) === undefined ? undefined : local.switches.includes(capability);
}
