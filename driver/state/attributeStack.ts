/** What glPushAttrib saves and glPopAttrib restores (GL 2.1, section 6.1.14 and the tables of 6.2). */
import type { RasterState } from '../../model/state.js';
import { ALL_ATTRIBUTES } from '../draw/vertices.js';
import { GL } from '../../model/enums/gl.js';
import type { LocalState, SavedAttributes } from './contextState.js';
import type { GlContext } from './glContext.js';
import { settleColorMaterial } from './colorMaterial.js';
import type { GeometrySettings } from './stateStore.js';
import { GEOMETRY_FLAGS, RASTER_FLAGS, groupOfSwitch } from './switches.js';

/** Fields by the mask bits that cover them. The flags of glEnable are in the tables of switches.ts instead. */
type Groups<State> = readonly (readonly [bits: number, fields: readonly (keyof State)[]])[];

const RASTER_GROUPS: Groups<RasterState> = [
  [GL.POINT_BIT, ['pointSize', 'pointSizeMin', 'pointSizeMax', 'pointFadeThreshold', 'pointAttenuation']],
  [GL.LINE_BIT, ['lineWidth', 'lineStipplePattern', 'lineStippleRepeat']],
  [GL.MULTISAMPLE_BIT, ['sampleCoverageValue', 'sampleCoverageInvert']],
  [GL.FOG_BIT, ['fogMode', 'fogDensity', 'fogStart', 'fogEnd', 'fogColor']],
  [GL.SCISSOR_BIT, ['scissorBox']],
  [GL.STENCIL_BUFFER_BIT, ['frontStencil', 'backStencil']],
  [GL.DEPTH_BUFFER_BIT, ['depthFunc', 'depthMask']],
  [GL.COLOR_BUFFER_BIT, ['alphaFunc', 'alphaRef', 'logicOp', 'colorMask', 'drawBuffer', 'blendColor']],
  [GL.COLOR_BUFFER_BIT, ['blendSrcRgb', 'blendDstRgb', 'blendSrcAlpha', 'blendDstAlpha']],
  [GL.COLOR_BUFFER_BIT, ['blendEquationRgb', 'blendEquationAlpha']],
];

const GEOMETRY_GROUPS: Groups<GeometrySettings> = [
  [GL.VIEWPORT_BIT, ['viewport', 'depthRange']],
  [GL.TRANSFORM_BIT, ['clipPlanes']],
  [GL.TRANSFORM_BIT | GL.ENABLE_BIT, ['clipPlanesEnabled']],
  [GL.LIGHTING_BIT | GL.ENABLE_BIT, ['lightsEnabled']],
  [GL.LIGHTING_BIT, ['shadeModel', 'firstVertexProvokes', 'lights', 'frontMaterial', 'backMaterial']],
  [GL.LIGHTING_BIT, ['colorMaterialFace', 'colorMaterialParameter']],
  [GL.LIGHTING_BIT, ['lightModelAmbient', 'lightModelLocalViewer', 'lightModelTwoSide', 'lightModelColorControl']],
  [GL.FOG_BIT, ['fogCoordSource']],
  [GL.POLYGON_BIT, ['cullFaceMode', 'frontFace', 'frontPolygonMode', 'backPolygonMode']],
  [GL.POLYGON_BIT, ['polygonOffsetFactor', 'polygonOffsetUnits']],
];

const LOCAL_GROUPS: Groups<LocalState> = [
  [GL.COLOR_BUFFER_BIT, ['clearColor']],
  [GL.DEPTH_BUFFER_BIT, ['clearDepth']],
  [GL.STENCIL_BUFFER_BIT, ['clearStencil']],
  [GL.TRANSFORM_BIT, ['matrixMode']],
  [GL.POINT_BIT, ['replacesCoords', 'spriteOrigin']],
  [GL.POLYGON_STIPPLE_BIT, ['polygonStipple']],
  [GL.CURRENT_BIT, ['rasterPosition']],
  [GL.PIXEL_MODE_BIT, ['transfer', 'zoom', 'readBuffer']],
  [GL.LIST_BIT, ['listBase']],
  [GL.TEXTURE_BIT, ['activeTexture', 'units']],
  [GL.TEXTURE_BIT | GL.ENABLE_BIT, ['enabledTextures']],
  [GL.EVAL_BIT, ['grid1', 'grid2']],
];

export function saveAttributes(context: GlContext, mask: number): SavedAttributes {
  if (mask & GL.LIGHTING_BIT) settleColorMaterial(context);
  const { raster, geometry } = context.state.save();
  return {
    mask,
    raster,
    geometry,
    local: { ...context.local },
    current: mask & GL.CURRENT_BIT ? Array.from(context.current.values) : undefined,
    extras: mask & GL.CURRENT_BIT ? context.extras.snapshot() : undefined,
    textures: mask & GL.TEXTURE_BIT ? context.bindings.save() : undefined,
  };
}

function forEachField<State>(groups: Groups<State>, mask: number, restore: (field: keyof State) => void): void {
  for (const [bits, fields] of groups) if (mask & bits) fields.forEach(restore);
}

export function restoreAttributes(context: GlContext, saved: SavedAttributes): void {
  const { state, local } = context;
  const { mask } = saved;
  const coversFlag = (group = 0): boolean => (mask & (group | GL.ENABLE_BIT)) !== 0;
  if (coversFlag(GL.LIGHTING_BIT)) settleColorMaterial(context);

  forEachField(RASTER_GROUPS, mask, (field) => state.setRaster(field, saved.raster[field]));
  forEachField(GEOMETRY_GROUPS, mask, (field) => state.setGeometry(field, saved.geometry[field]));
  forEachField(LOCAL_GROUPS, mask, <Key extends keyof LocalState>(field: Key) => (local[field] = saved.local[field]));
  for (const [flag, group] of RASTER_FLAGS.values()) if (coversFlag(group)) state.setRaster(flag, saved.raster[flag]);
  for (const [flag, group] of GEOMETRY_FLAGS.values()) {
    if (coversFlag(group)) state.setGeometry(flag, saved.geometry[flag]);
  }
  if (local.switches !== saved.local.switches) {
    local.switches = [
      ...local.switches.filter((capability) => !coversFlag(groupOfSwitch(capability))),
      ...saved.local.switches.filter((capability) => coversFlag(groupOfSwitch(capability))),
    ];
  }
  if (saved.current) context.current.assign(ALL_ATTRIBUTES, saved.current);
  if (saved.extras) context.extras.restore(saved.extras);
  if (saved.textures) context.bindings.restore(saved.textures);
}
