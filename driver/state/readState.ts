/** The state that glGet can ask for (GL 2.1, section 6.2). */
import { Attribute } from '../../model/commands.js';
import { CLIP_PLANE_COUNT, LIGHT_COUNT } from '../../model/state.js';
import type { StencilFace } from '../../model/state.js';
import { MAX_SIDE } from '../../model/surface.js';
import * as bounds from '../bounds.js';
import { classicValue } from '../../model/enums/names.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import type { GlContext } from './glContext.js';
import { transposed } from './matrix.js';
import { readSwitch } from './switches.js';
import { Slot, slotOfArray } from './vertexArrays.js';
import { saturate } from '../../model/clamp.js';
import type { Target } from '../../model/target.js';

type StateValue = number | boolean | ArrayLike<number | boolean>;
type Readers = Partial<Record<number, () => StateValue>>;

/** The state that glGetIntegerv scales to the whole range of integers instead of rounding (section 6.1.2). */
// prettier-ignore
export const NORMALIZED_STATE: readonly number[] = [
  GL.CURRENT_COLOR, GL.CURRENT_SECONDARY_COLOR, GL.CURRENT_NORMAL, GL.DEPTH_RANGE, GL.LIGHT_MODEL_AMBIENT, GL.FOG_COLOR,
  GL.ALPHA_TEST_REF, GL.BLEND_COLOR, GL.COLOR_CLEAR_VALUE, GL.DEPTH_CLEAR_VALUE,
];

function limitReaders(gl: GlProcess): Readers {
  const { limits, subpixelBits } = gl.capabilities;
  const { context } = gl;
  const target = (): Target | undefined =>
    context.drawFramebuffer ? context.drawFramebuffer.target : context.window.target(GL.BACK, gl.outerCall.position);
  const samples = (): number => target()?.surface.samples ?? 1;
  return {
    [GL.ALIASED_POINT_SIZE_RANGE]: () => [1, limits.aliasedPointMax],
    [GL.SMOOTH_POINT_SIZE_RANGE]: () => [limits.smoothPointMin, limits.smoothPointMax],
    [GL.SMOOTH_POINT_SIZE_GRANULARITY]: () => limits.smoothPointGranularity,
    [GL.ALIASED_LINE_WIDTH_RANGE]: () => [1, limits.aliasedLineMax],
    [GL.SMOOTH_LINE_WIDTH_RANGE]: () => [limits.smoothLineMin, limits.smoothLineMax],
    [GL.SMOOTH_LINE_WIDTH_GRANULARITY]: () => limits.smoothLineGranularity,
    [GL.SUBPIXEL_BITS]: () => subpixelBits,
    [GL.SAMPLE_BUFFERS]: () => samples() > 1,
    [GL.SAMPLES]: () => (samples() > 1 ? samples() : 0),
    [GL.DEPTH_BITS]: () => (target()?.depth ? 24 : 0),
    [GL.STENCIL_BITS]: () => (target()?.stencil ? 8 : 0),
    [GL.ALPHA_BITS]: () => (target()?.colors[0]?.image.format.base === GL.RGBA ? 8 : 0),
    [GL.DOUBLEBUFFER]: () => context.window.facts.isDouble,
    [GL.MAX_VIEWPORT_DIMS]: () => [MAX_SIDE, MAX_SIDE],
    ...constants(LIGHT_COUNT, GL.MAX_LIGHTS),
    ...constants(CLIP_PLANE_COUNT, GL.MAX_CLIP_PLANES),
    ...constants(bounds.MAX_LIST_NESTING, GL.MAX_LIST_NESTING),
    ...constants(bounds.MAX_EVAL_ORDER, GL.MAX_EVAL_ORDER),
    ...constants(bounds.MAX_VERTEX_ATTRIBS, GL.MAX_VERTEX_ATTRIBS),
    ...constants(bounds.MAX_TEXTURE_UNITS, GL.MAX_TEXTURE_UNITS, GL.MAX_TEXTURE_COORDS),
    ...constants(bounds.MAX_ATTRIB_STACK_DEPTH, GL.MAX_ATTRIB_STACK_DEPTH, GL.MAX_CLIENT_ATTRIB_STACK_DEPTH),
    ...constants(bounds.MAX_MATRIX_STACK_DEPTH, GL.MAX_MODELVIEW_STACK_DEPTH, GL.MAX_PROJECTION_STACK_DEPTH),
    ...constants(bounds.MAX_MATRIX_STACK_DEPTH, GL.MAX_TEXTURE_STACK_DEPTH, GL.MAX_COLOR_MATRIX_STACK_DEPTH),
    ...constants(8, GL.RED_BITS, GL.GREEN_BITS, GL.BLUE_BITS),
    ...constants(1, GL.RGBA_MODE),
    ...constants(bounds.MAX_COLOR_ATTACHMENTS, GL.MAX_DRAW_BUFFERS, GL.MAX_COLOR_ATTACHMENTS),
    ...constants(MAX_SIDE, GL.MAX_TEXTURE_SIZE, GL.MAX_CUBE_MAP_TEXTURE_SIZE, GL.MAX_RENDERBUFFER_SIZE),
    ...constants(bounds.MAX_LAYERS, GL.MAX_3D_TEXTURE_SIZE, GL.MAX_ARRAY_TEXTURE_LAYERS),
    ...constants(0, GL.STEREO, GL.INDEX_MODE, GL.INDEX_BITS, GL.AUX_BUFFERS),
    ...constants(0, GL.ACCUM_RED_BITS, GL.ACCUM_GREEN_BITS, GL.ACCUM_BLUE_BITS, GL.ACCUM_ALPHA_BITS),
  };
}

function constants(value: number, ...pnames: number[]): Readers {
  return Object.fromEntries(pnames.map((pname) => [pname, () => value]));
}

/** Readers of the named fields of an object that `source` gives at the time of the query. */
function fields<State>(source: () => State, names: Partial<Record<number, keyof State>>): Readers {
  const entries = Object.entries(names) as [string, keyof State][];
  return Object.fromEntries(entries.map(([pname, field]) => [pname, () => source()[field] as StateValue]));
}

/** The reference reads back as the test uses it: clamped to the 8 stencil bits (section 4.1.5). */
function stencilReaders(face: () => StencilFace, pnames: readonly number[]): Readers {
  const [func, ref, valueMask, writeMask, fail, depthFail, depthPass] = pnames;
  return {
    ...fields(face, { [func]: 'func', [valueMask]: 'valueMask', [writeMask]: 'writeMask' }),
    ...fields(face, { [fail]: 'fail', [depthFail]: 'depthFail', [depthPass]: 'depthPass' }),
    [ref]: () => Math.min(Math.max(face().ref, 0), 255),
  };
}

function rasterReaders({ state }: GlContext): Readers {
  return {
    ...fields(() => state.raster, {
      [GL.POINT_SIZE]: 'pointSize',
      [GL.POINT_SIZE_MIN]: 'pointSizeMin',
      [GL.POINT_SIZE_MAX]: 'pointSizeMax',
      [GL.POINT_FADE_THRESHOLD_SIZE]: 'pointFadeThreshold',
      [GL.POINT_DISTANCE_ATTENUATION]: 'pointAttenuation',
      [GL.LINE_WIDTH]: 'lineWidth',
      [GL.LINE_STIPPLE_PATTERN]: 'lineStipplePattern',
      [GL.LINE_STIPPLE_REPEAT]: 'lineStippleRepeat',
      [GL.SAMPLE_COVERAGE_VALUE]: 'sampleCoverageValue',
      [GL.SAMPLE_COVERAGE_INVERT]: 'sampleCoverageInvert',
      [GL.FOG_MODE]: 'fogMode',
      [GL.FOG_DENSITY]: 'fogDensity',
      [GL.FOG_START]: 'fogStart',
      [GL.FOG_END]: 'fogEnd',
      [GL.FOG_COLOR]: 'fogColor',
      [GL.SCISSOR_BOX]: 'scissorBox',
      [GL.ALPHA_TEST_FUNC]: 'alphaFunc',
      [GL.ALPHA_TEST_REF]: 'alphaRef',
      [GL.DEPTH_FUNC]: 'depthFunc',
      [GL.DEPTH_WRITEMASK]: 'depthMask',
      [GL.BLEND_SRC]: 'blendSrcRgb',
      [GL.BLEND_DST]: 'blendDstRgb',
      [GL.BLEND_SRC_RGB]: 'blendSrcRgb',
      [GL.BLEND_DST_RGB]: 'blendDstRgb',
      [GL.BLEND_SRC_ALPHA]: 'blendSrcAlpha',
      [GL.BLEND_DST_ALPHA]: 'blendDstAlpha',
      [GL.BLEND_EQUATION_RGB]: 'blendEquationRgb',
      [GL.BLEND_EQUATION_ALPHA]: 'blendEquationAlpha',
      [GL.BLEND_COLOR]: 'blendColor',
      [GL.LOGIC_OP_MODE]: 'logicOp',
      [GL.COLOR_WRITEMASK]: 'colorMask',
      [GL.DRAW_BUFFER]: 'drawBuffer',
      [GL.DRAW_BUFFER0]: 'drawBuffer',
    }),
    // prettier-ignore
    ...stencilReaders(() => state.raster.frontStencil, [
      GL.STENCIL_FUNC, GL.STENCIL_REF, GL.STENCIL_VALUE_MASK, GL.STENCIL_WRITEMASK,
      GL.STENCIL_FAIL, GL.STENCIL_PASS_DEPTH_FAIL, GL.STENCIL_PASS_DEPTH_PASS,
    ]),
    // prettier-ignore
    ...stencilReaders(() => state.raster.backStencil, [
      GL.STENCIL_BACK_FUNC, GL.STENCIL_BACK_REF, GL.STENCIL_BACK_VALUE_MASK, GL.STENCIL_BACK_WRITEMASK,
      GL.STENCIL_BACK_FAIL, GL.STENCIL_BACK_PASS_DEPTH_FAIL, GL.STENCIL_BACK_PASS_DEPTH_PASS,
    ]),
  };
}

function geometryReaders(context: GlContext): Readers {
  const { state } = context;
  const matrices = (mode: GL, matrix: GL, transpose: GL, depth: GL): Readers => ({
    [matrix]: () => context.matrixStack(mode).share(),
    [transpose]: () => transposed(context.matrixStack(mode).share()),
    [depth]: () => context.matrixStack(mode).depth,
  });
  return {
    ...fields(() => state.geometry, {
      [GL.VIEWPORT]: 'viewport',
      [GL.DEPTH_RANGE]: 'depthRange',
      [GL.SHADE_MODEL]: 'shadeModel',
      [GL.LIGHT_MODEL_AMBIENT]: 'lightModelAmbient',
      [GL.LIGHT_MODEL_LOCAL_VIEWER]: 'lightModelLocalViewer',
      [GL.LIGHT_MODEL_TWO_SIDE]: 'lightModelTwoSide',
      [GL.LIGHT_MODEL_COLOR_CONTROL]: 'lightModelColorControl',
      [GL.COLOR_MATERIAL_FACE]: 'colorMaterialFace',
      [GL.COLOR_MATERIAL_PARAMETER]: 'colorMaterialParameter',
      [GL.FOG_COORD_SRC]: 'fogCoordSource',
      [GL.CULL_FACE_MODE]: 'cullFaceMode',
      [GL.FRONT_FACE]: 'frontFace',
      [GL.POLYGON_OFFSET_FACTOR]: 'polygonOffsetFactor',
      [GL.POLYGON_OFFSET_UNITS]: 'polygonOffsetUnits',
    }),
    [GL.POLYGON_MODE]: () => [state.geometry.frontPolygonMode, state.geometry.backPolygonMode],
    ...matrices(GL.MODELVIEW, GL.MODELVIEW_MATRIX, GL.TRANSPOSE_MODELVIEW_MATRIX, GL.MODELVIEW_STACK_DEPTH),
    ...matrices(GL.PROJECTION, GL.PROJECTION_MATRIX, GL.TRANSPOSE_PROJECTION_MATRIX, GL.PROJECTION_STACK_DEPTH),
    ...matrices(GL.TEXTURE, GL.TEXTURE_MATRIX, GL.TRANSPOSE_TEXTURE_MATRIX, GL.TEXTURE_STACK_DEPTH),
    ...matrices(GL.COLOR, GL.COLOR_MATRIX, GL.TRANSPOSE_COLOR_MATRIX, GL.COLOR_MATRIX_STACK_DEPTH),
  };
}

/** The constants for an array's state are named after it, as in `COLOR_ARRAY_STRIDE`. Not every array has all four. */
function arrayReaders(context: GlContext): Readers {
  const readers: Readers = {};
  for (const array of ['VERTEX', 'COLOR', 'NORMAL', 'EDGE_FLAG', 'FOG_COORDINATE', 'SECONDARY_COLOR']) {
    const named = (ending: string): number | undefined => classicValue(`${array}_ARRAY${ending}`);
    const slot = slotOfArray(named('') as number, 0) as Slot;
    const add = (ending: string, read: () => number): void => {
      const pname = named(ending);
      if (pname) readers[pname] = read;
    };
    add('_SIZE', () => context.arrays.pointer(slot).size);
    add('_TYPE', () => context.arrays.pointer(slot).type);
    add('_STRIDE', () => context.arrays.pointer(slot).strideBytes);
    add('_BUFFER_BINDING', () => context.arrays.pointer(slot).buffer?.name ?? 0);
  }
  return readers;
}

function localReaders(context: GlContext): Readers {
  const { current, local } = context;
  return {
    ...fields(() => local, {
      [GL.DEPTH_CLEAR_VALUE]: 'clearDepth',
      [GL.STENCIL_CLEAR_VALUE]: 'clearStencil',
      [GL.MATRIX_MODE]: 'matrixMode',
      [GL.LIST_BASE]: 'listBase',
    }),
    ...fields(() => context, {
      [GL.RENDER_MODE]: 'renderMode',
      [GL.VERTEX_ARRAY_BINDING]: 'arraysName',
    }),
    [GL.COLOR_CLEAR_VALUE]: () => local.clearColor.map(saturate),
    [GL.CURRENT_PROGRAM]: () => context.program?.name ?? 0,
    [GL.FRAMEBUFFER_BINDING]: () => context.drawFramebuffer?.name ?? 0,
    [GL.CURRENT_TEXTURE_COORDS]: () => context.extras.read(Math.min(local.activeTexture, bounds.MAX_TEXTURE_UNITS - 1)),
    [GL.CURRENT_RASTER_POSITION]: () => local.rasterPosition.window,
    [GL.CURRENT_RASTER_POSITION_VALID]: () => local.rasterPosition.isValid,
    [GL.UNPACK_ALIGNMENT]: () => context.pixelStore.alignment,
    [GL.CURRENT_COLOR]: () => current.read(Attribute.Color),
    [GL.CURRENT_SECONDARY_COLOR]: () => [...current.read(Attribute.SecondaryColor), 1],
    [GL.CURRENT_NORMAL]: () => current.read(Attribute.Normal),
    [GL.CURRENT_FOG_COORD]: () => current.read(Attribute.FogCoord),
    [GL.EDGE_FLAG]: () => current.read(Attribute.EdgeFlag),
    [GL.LIST_INDEX]: () => context.compiler?.name ?? 0,
    [GL.LIST_MODE]: () => (context.compiler ? GL.COMPILE + Number(context.compiler.executes) : 0),
    [GL.ATTRIB_STACK_DEPTH]: () => context.attributeStack.length,
    [GL.CLIENT_ATTRIB_STACK_DEPTH]: () => context.clientAttributeStack.length,
    [GL.ARRAY_BUFFER_BINDING]: () => context.arrayBuffer?.name ?? 0,
    [GL.ELEMENT_ARRAY_BUFFER_BINDING]: () => context.arrays.elementBuffer?.name ?? 0,
    [GL.ACTIVE_TEXTURE]: () => GL.TEXTURE0 + local.activeTexture,
    [GL.CLIENT_ACTIVE_TEXTURE]: () => GL.TEXTURE0 + context.clientActiveTexture,
    [GL.TEXTURE_BINDING_2D]: () => context.bindings.textureAt(local.activeTexture, GL.TEXTURE_2D).name,
    [GL.MAP1_GRID_SEGMENTS]: () => local.grid1[0],
    [GL.MAP1_GRID_DOMAIN]: () => local.grid1.slice(1),
    [GL.MAP2_GRID_SEGMENTS]: () => local.grid2.map(([segments]) => segments),
    [GL.MAP2_GRID_DOMAIN]: () => local.grid2.flatMap((axis) => axis.slice(1)),
  };
}

/** Whether a capability or a vertex array is enabled; undefined for any other name. */
export function readEnabled(context: GlContext, name: number): boolean | undefined {
  const slot = slotOfArray(name, context.clientActiveTexture);
  return slot === undefined ? readSwitch(context, name) : context.arrays.isEnabled(slot);
}

/** Built on a context's first query. */
const readersOf = new WeakMap<GlContext, Readers>();

/** The value of some modelled state of the current context, with true as 1; undefined for any other name. */
export function readState(gl: GlProcess, pname: number): number[] | undefined {
  const { context } = gl;
  let readers = readersOf.get(context);
  if (!readers) {
    const parts = [rasterReaders, geometryReaders, arrayReaders, localReaders].map((build) => build(context));
    readers = Object.assign(limitReaders(gl), ...parts) as Readers;
    readersOf.set(context, readers);
  }
  const value = readers[pname]?.() ?? readEnabled(context, pname);
  if (value === undefined) return undefined;
  return typeof value === 'object' ? Array.from(value, Number) : [Number(value)];
}
