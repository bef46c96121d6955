/**
 * Shallow copies of state objects, field by field. A spread would be shorter, but V8 gives its results several hidden
 * classes, which slows every stage that reads them. The compiler checks that no field is missing.
 */
import type { GeometryState, Light, Material, RasterState, StencilFace } from '../../model/state.js';

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

export function copyRaster(from: RasterState): Mutable<RasterState> {
  return {
    pointSize: from.pointSize,
    pointSizeMin: from.pointSizeMin,
    pointSizeMax: from.pointSizeMax,
    pointFadeThreshold: from.pointFadeThreshold,
    pointAttenuation: from.pointAttenuation,
    pointSmooth: from.pointSmooth,
    pointSprite: from.pointSprite,
    lineWidth: from.lineWidth,
    lineSmooth: from.lineSmooth,
    lineStipple: from.lineStipple,
    lineStipplePattern: from.lineStipplePattern,
    lineStippleRepeat: from.lineStippleRepeat,
    polygonStipple: from.polygonStipple,
    multisample: from.multisample,
    sampleAlphaToCoverage: from.sampleAlphaToCoverage,
    sampleAlphaToOne: from.sampleAlphaToOne,
    sampleCoverage: from.sampleCoverage,
    sampleCoverageValue: from.sampleCoverageValue,
    sampleCoverageInvert: from.sampleCoverageInvert,
    fog: from.fog,
    fogMode: from.fogMode,
    fogDensity: from.fogDensity,
    fogStart: from.fogStart,
    fogEnd: from.fogEnd,
    fogColor: from.fogColor,
    scissorTest: from.scissorTest,
    scissorBox: from.scissorBox,
    alphaTest: from.alphaTest,
    alphaFunc: from.alphaFunc,
    alphaRef: from.alphaRef,
    stencilTest: from.stencilTest,
    frontStencil: from.frontStencil,
    backStencil: from.backStencil,
    depthTest: from.depthTest,
    depthFunc: from.depthFunc,
    depthMask: from.depthMask,
    blend: from.blend,
    blendSrcRgb: from.blendSrcRgb,
    blendDstRgb: from.blendDstRgb,
    blendSrcAlpha: from.blendSrcAlpha,
    blendDstAlpha: from.blendDstAlpha,
    blendEquationRgb: from.blendEquationRgb,
    blendEquationAlpha: from.blendEquationAlpha,
    blendColor: from.blendColor,
    colorLogicOp: from.colorLogicOp,
    logicOp: from.logicOp,
    colorMask: from.colorMask,
    drawBuffer: from.drawBuffer,
  };
}

export function copyStencilFace(from: StencilFace): Mutable<StencilFace> {
  return {
    func: from.func,
    ref: from.ref,
    valueMask: from.valueMask,
    writeMask: from.writeMask,
    fail: from.fail,
    depthFail: from.depthFail,
    depthPass: from.depthPass,
  };
}

export function copyGeometry(from: GeometryState): Mutable<GeometryState> {
  return {
    modelview: from.modelview,
    projection: from.projection,
    viewport: from.viewport,
    depthRange: from.depthRange,
    shadeModel: from.shadeModel,
    firstVertexProvokes: from.firstVertexProvokes,
    clipPlanes: from.clipPlanes,
    clipPlanesEnabled: from.clipPlanesEnabled,
    lighting: from.lighting,
    lights: from.lights,
    lightsEnabled: from.lightsEnabled,
    lightModelAmbient: from.lightModelAmbient,
    lightModelLocalViewer: from.lightModelLocalViewer,
    lightModelTwoSide: from.lightModelTwoSide,
    lightModelColorControl: from.lightModelColorControl,
    frontMaterial: from.frontMaterial,
    backMaterial: from.backMaterial,
    colorMaterial: from.colorMaterial,
    colorMaterialFace: from.colorMaterialFace,
    colorMaterialParameter: from.colorMaterialParameter,
    normalize: from.normalize,
    rescaleNormal: from.rescaleNormal,
    colorSum: from.colorSum,
    fogCoordSource: from.fogCoordSource,
    cullFace: from.cullFace,
    cullFaceMode: from.cullFaceMode,
    frontFace: from.frontFace,
    frontPolygonMode: from.frontPolygonMode,
    backPolygonMode: from.backPolygonMode,
    polygonOffsetPoint: from.polygonOffsetPoint,
    polygonOffsetLine: from.polygonOffsetLine,
    polygonOffsetFill: from.polygonOffsetFill,
    polygonOffsetFactor: from.polygonOffsetFactor,
    polygonOffsetUnits: from.polygonOffsetUnits,
  };
}

export function copyLight(from: Light): Mutable<Light> {
  return {
    ambient: from.ambient,
    diffuse: from.diffuse,
    specular: from.specular,
    position: from.position,
    spotDirection: from.spotDirection,
    spotExponent: from.spotExponent,
    spotCutoff: from.spotCutoff,
    constantAttenuation: from.constantAttenuation,
    linearAttenuation: from.linearAttenuation,
    quadraticAttenuation: from.quadraticAttenuation,
  };
}

export function copyMaterial(from: Material): Mutable<Material> {
  return {
    ambient: from.ambient,
    diffuse: from.diffuse,
    specular: from.specular,
    emission: from.emission,
    shininess: from.shininess,
  };
}
