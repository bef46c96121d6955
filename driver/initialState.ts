/** The state of a new context (GL 2.1, section 6.2). */
import type { Capabilities } from '../model/limits.js';
import { CLIP_PLANE_COUNT, LIGHT_COUNT } from '../model/state.js';
import type { GeometryState, Light, Material, RasterState, StencilFace, Vec4 } from '../model/state.js';
import type { Surface } from '../model/surface.js';
import { GL } from '../model/enums/gl.js';
import { copyGeometry, copyLight, copyMaterial, copyRaster } from './state/copy.js';
import { IDENTITY } from './state/matrix.js';

const ZERO: Vec4 = [0, 0, 0, 0];
const BLACK: Vec4 = [0, 0, 0, 1];
const WHITE: Vec4 = [1, 1, 1, 1];

export function initialRasterState({ limits }: Capabilities, surface: Surface): RasterState {
  const stencil: StencilFace = {
    func: GL.ALWAYS,
    ref: 0,
    valueMask: 0xff,
    writeMask: 0xff,
    fail: GL.KEEP,
    depthFail: GL.KEEP,
    depthPass: GL.KEEP,
  };
  return copyRaster({
    pointSize: 1,
    pointSizeMin: 0,
    pointSizeMax: Math.max(limits.aliasedPointMax, limits.smoothPointMax),
    pointFadeThreshold: 1,
    pointAttenuation: [1, 0, 0],
    pointSmooth: false,
    pointSprite: false,
    lineWidth: 1,
    lineSmooth: false,
    lineStipple: false,
    lineStipplePattern: 0xffff,
    lineStippleRepeat: 1,
    polygonStipple: undefined,
    multisample: true,
    sampleAlphaToCoverage: false,
    sampleAlphaToOne: false,
    sampleCoverage: false,
    sampleCoverageValue: 1,
    sampleCoverageInvert: false,
    fog: false,
    fogMode: GL.EXP,
    fogDensity: 1,
    fogStart: 0,
    fogEnd: 1,
    fogColor: ZERO,
    scissorTest: false,
    scissorBox: [0, 0, surface.width, surface.height],
    alphaTest: false,
    alphaFunc: GL.ALWAYS,
    alphaRef: 0,
    stencilTest: false,
    frontStencil: stencil,
    backStencil: stencil,
    depthTest: false,
    depthFunc: GL.LESS,
    depthMask: true,
    blend: false,
    blendSrcRgb: GL.ONE,
    blendDstRgb: GL.ZERO,
    blendSrcAlpha: GL.ONE,
    blendDstAlpha: GL.ZERO,
    blendEquationRgb: GL.FUNC_ADD,
    blendEquationAlpha: GL.FUNC_ADD,
    blendColor: ZERO,
    colorLogicOp: false,
    logicOp: GL.COPY,
    colorMask: [true, true, true, true],
    drawBuffer: GL.BACK,
  });
}

function initialLight(index: number): Light {
  const color = index === 0 ? WHITE : BLACK;
  return copyLight({
    ambient: BLACK,
    diffuse: color,
    specular: color,
    position: [0, 0, 1, 0],
    spotDirection: [0, 0, -1],
    spotExponent: 0,
    spotCutoff: 180,
    constantAttenuation: 1,
    linearAttenuation: 0,
    quadraticAttenuation: 0,
  });
}

export function initialGeometryState(surface: Surface): GeometryState {
  const material: Material = copyMaterial({
    ambient: [0.2, 0.2, 0.2, 1],
    diffuse: [0.8, 0.8, 0.8, 1],
    specular: BLACK,
    emission: BLACK,
    shininess: 0,
  });
  return copyGeometry({
    modelview: IDENTITY,
    projection: IDENTITY,
    viewport: [0, 0, surface.width, surface.height],
    depthRange: [0, 1],
    shadeModel: GL.SMOOTH,
    firstVertexProvokes: false,
    clipPlanes: Array.from({ length: CLIP_PLANE_COUNT }, () => ZERO),
    clipPlanesEnabled: 0,
    lighting: false,
    lights: Array.from({ length: LIGHT_COUNT }, (_, index) => initialLight(index)),
    lightsEnabled: 0,
    lightModelAmbient: [0.2, 0.2, 0.2, 1],
    lightModelLocalViewer: false,
    lightModelTwoSide: false,
    lightModelColorControl: GL.SINGLE_COLOR,
    frontMaterial: material,
    backMaterial: material,
    colorMaterial: false,
    colorMaterialFace: GL.FRONT_AND_BACK,
    colorMaterialParameter: GL.AMBIENT_AND_DIFFUSE,
    normalize: false,
    rescaleNormal: false,
    colorSum: false,
    fogCoordSource: GL.FRAGMENT_DEPTH,
    cullFace: false,
    cullFaceMode: GL.BACK,
    frontFace: GL.CCW,
    frontPolygonMode: GL.FILL,
    backPolygonMode: GL.FILL,
    polygonOffsetPoint: false,
    polygonOffsetLine: false,
    polygonOffsetFill: false,
    polygonOffsetFactor: 0,
    polygonOffsetUnits: 0,
  });
}
