/**
 * The GL state that a draw carries down the pipeline. A state object never changes once a command holds it, and
 * neither does anything inside it, so a stage may cache what it derives by identity. Enum fields hold `GL` values.
 */

/** Red, green, blue, alpha; or x, y, z, w. */
export type Vec4 = readonly [number, number, number, number];
export type Vec3 = readonly [number, number, number];
/** x, y, width, height in whole pixels. */
export type Rectangle = Vec4;
/** Sixteen numbers, column by column, in double precision. */
export type Matrix = Readonly<Float64Array>;

export const LIGHT_COUNT = 8;
export const CLIP_PLANE_COUNT = 6;

/** Position and direction are in eye coordinates. */
export interface Light {
  readonly ambient: Vec4;
  readonly diffuse: Vec4;
  readonly specular: Vec4;
  readonly position: Vec4;
  readonly spotDirection: Vec3;
  readonly spotExponent: number;
  readonly spotCutoff: number;
  readonly constantAttenuation: number;
  readonly linearAttenuation: number;
  readonly quadraticAttenuation: number;
}

export interface Material {
  readonly ambient: Vec4;
  readonly diffuse: Vec4;
  readonly specular: Vec4;
  readonly emission: Vec4;
  readonly shininess: number;
}

/** What the vertex stage reads. */
export interface GeometryState {
  readonly modelview: Matrix;
  readonly projection: Matrix;
  /** Width and height are at most `MAX_SIDE`. */
  readonly viewport: Rectangle;
  readonly depthRange: readonly [number, number];
  readonly shadeModel: number;
  /** GL 3.2's choice of the vertex that flat shading takes its colour from. */
  readonly firstVertexProvokes: boolean;
  /** In eye coordinates. */
  readonly clipPlanes: readonly Vec4[];
  /** Bit i enables plane i. */
  readonly clipPlanesEnabled: number;

  readonly lighting: boolean;
  readonly lights: readonly Light[];
  /** Bit i enables light i. */
  readonly lightsEnabled: number;
  readonly lightModelAmbient: Vec4;
  readonly lightModelLocalViewer: boolean;
  readonly lightModelTwoSide: boolean;
  readonly lightModelColorControl: number;
  readonly frontMaterial: Material;
  readonly backMaterial: Material;
  /** While on, the vertex stage puts each vertex's colour in place of the tracked parts of the materials. */
  readonly colorMaterial: boolean;
  readonly colorMaterialFace: number;
  readonly colorMaterialParameter: number;
  readonly normalize: boolean;
  readonly rescaleNormal: boolean;
  readonly colorSum: boolean;
  readonly fogCoordSource: number;

  readonly cullFace: boolean;
  readonly cullFaceMode: number;
  readonly frontFace: number;
  readonly frontPolygonMode: number;
  readonly backPolygonMode: number;
  readonly polygonOffsetPoint: boolean;
  readonly polygonOffsetLine: boolean;
  readonly polygonOffsetFill: boolean;
  readonly polygonOffsetFactor: number;
  readonly polygonOffsetUnits: number;
}

/** The stencil settings for one facing. `ref` is as given; the test clamps it to the 8 stencil bits. */
export interface StencilFace {
  readonly func: number;
  readonly ref: number;
  readonly valueMask: number;
  readonly writeMask: number;
  readonly fail: number;
  readonly depthFail: number;
  readonly depthPass: number;
}

/** What the four stages behind the vertex stage read. */
export interface RasterState {
  readonly pointSize: number;
  readonly pointSizeMin: number;
  readonly pointSizeMax: number;
  readonly pointFadeThreshold: number;
  readonly pointAttenuation: Vec3;
  readonly pointSmooth: boolean;
  readonly pointSprite: boolean;

  readonly lineWidth: number;
  readonly lineSmooth: boolean;
  readonly lineStipple: boolean;
  readonly lineStipplePattern: number;
  readonly lineStippleRepeat: number;

  /** While polygon stipple is on: 32 rows from the bottom, each with its leftmost pixel in the highest bit. */
  readonly polygonStipple: readonly number[] | undefined;

  readonly multisample: boolean;
  readonly sampleAlphaToCoverage: boolean;
  readonly sampleAlphaToOne: boolean;
  readonly sampleCoverage: boolean;
  readonly sampleCoverageValue: number;
  readonly sampleCoverageInvert: boolean;

  readonly fog: boolean;
  readonly fogMode: number;
  readonly fogDensity: number;
  readonly fogStart: number;
  readonly fogEnd: number;
  readonly fogColor: Vec4;

  readonly scissorTest: boolean;
  readonly scissorBox: Rectangle;
  readonly alphaTest: boolean;
  readonly alphaFunc: number;
  readonly alphaRef: number;
  readonly stencilTest: boolean;
  readonly frontStencil: StencilFace;
  readonly backStencil: StencilFace;
  readonly depthTest: boolean;
  readonly depthFunc: number;
  readonly depthMask: boolean;

  readonly blend: boolean;
  readonly blendSrcRgb: number;
  readonly blendDstRgb: number;
  readonly blendSrcAlpha: number;
  readonly blendDstAlpha: number;
  readonly blendEquationRgb: number;
  readonly blendEquationAlpha: number;
  readonly blendColor: Vec4;
  readonly colorLogicOp: boolean;
  readonly logicOp: number;
  readonly colorMask: readonly [boolean, boolean, boolean, boolean];
  /** That of the window. `GL.NONE` turns colour writes off; any other choice shows in the command's target. */
  readonly drawBuffer: number;
}
