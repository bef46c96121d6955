/** What GL sends to the hardware. A command and all that it points to never change once sent, unless the driver `recycles`. */
import type { BoundProgram } from './program.js';
import type { GeometryState, RasterState, Vec4 } from './state.js';
import type { Surface } from './surface.js';
import type { Target } from './target.js';
import type { Blit } from './texture/blit.js';
import type { ImageStore } from './texture/pixels.js';

/** Where each attribute starts within a packed vertex. */
export enum Attribute {
  /** x, y, z, w */
  Position = 0,
  /** r, g, b, a; not clamped */
  Color = 4,
  /** x, y, z */
  Normal = 8,
  /** 1 or 0 */
  EdgeFlag = 11,
  FogCoord = 12,
  /** r, g, b */
  SecondaryColor = 13,
  /** The number of floats in a vertex. */
  Stride = 16,
}

/** The attributes that only textures and shaders read: 8 texture coordinates, and 16 generic attributes. */
export enum ExtraSlot {
  TexCoord = 0,
  Generic = 8,
  Count = 24,
}

/** One such attribute of a run, four numbers a vertex. The first `inherited` vertices take `Draw.currentExtras` instead. */
export interface ExtraColumn {
  readonly values: Float64Array;
  readonly inherited: number;
}

/** One array that vertices are fetched from. Each buffer, and each piece of client memory, has addresses of its own. */
export interface ArrayAddress {
  readonly address: number;
  readonly strideBytes: number;
  readonly elementBytes: number;
}

/** Which elements of which arrays a run's vertices are. */
export interface VertexOrigin {
  /** Vertex i is element `indices[first + i]`, or without indices `first + i`. */
  readonly indices: Uint32Array | undefined;
  readonly first: number;
  readonly indexArray: ArrayAddress | undefined;
  readonly arrays: readonly ArrayAddress[];
}

/**
 * Packed vertices. A display list cannot know the attributes that are current when it is called, so each attribute
 * has the number of vertices at the run's start that take it from `Draw.current` instead of from `data`.
 */
export interface VertexRun {
  readonly data: Float32Array;
  /** The index in `data` of the first vertex's first float. */
  readonly offset: number;
  readonly count: number;
  readonly inheritedColors: number;
  readonly inheritedNormals: number;
  readonly inheritedEdgeFlags: number;
  readonly inheritedFogCoords: number;
  readonly inheritedSecondaryColors: number;
  /** By `ExtraSlot`. All vertices inherit one that is missing. */
  readonly extras?: readonly (ExtraColumn | undefined)[];
  /** None for vertices that were given one by one. */
  readonly origin?: VertexOrigin;
}

/**
 * The workload's own call behind a command: the glBegin, the array draw, the glClear or the outermost glCallList.
 * All commands of one call share one object.
 */
export interface CallSite {
  readonly name: string;
  /** The line in a text file, or the call number in a capture. */
  readonly position: number;
  /** Such as `scene.gl:4`. Worked out on demand. */
  readonly at: string;
}

/** The kinds of work that a run can time apart, as bits. Pixel rectangles count as copies. */
export enum Work {
  Points = 1,
  Lines = 2,
  Polygons = 4,
  Copies = 8,
  All = 15,
}

interface CommandBase {
  /** That of the target. */
  readonly surface: Surface;
  /** Without one, a plain window. */
  readonly target?: Target;
  readonly call: CallSite;
  readonly run?: RunTraits;
}

/** The names of the kinds of work, in the order of their bits. */
export const WORK_KINDS = ['points', 'lines', 'polygons', 'copies'] as const;
export type WorkKind = (typeof WORK_KINDS)[number];

/** What holds for every command of a run. */
export interface RunTraits {
  /** Whether any draw has a shader. The hardware then has shader cores. */
  readonly hasShaders: boolean;
  /** The `Work` that is timed. The rest is drawn, and takes no beats. */
  readonly timed: number;
}

/**
 * The vertices from a glBegin to its glEnd, or a piece of them: a long draw, or one whose material changes on the
 * way, arrives as several pieces, and primitives are assembled across them.
 */
export interface Draw extends CommandBase {
  readonly kind: 'draw';
  /** `GL.POINTS` to `GL.POLYGON`, or a mode with adjacency. */
  readonly mode: number;
  readonly begins: boolean;
  readonly ends: boolean;
  readonly vertices: VertexRun;
  /** The attributes current before the run, as one packed vertex. Only those that the run inherits are up to date. */
  readonly current: Float32Array;
  readonly geometry: GeometryState;
  /** The same object as the previous draw's unless a value in it differs. */
  readonly raster: RasterState;
  /** Whether a call has set raster state since the previous draw, even to the value that it had. */
  readonly rasterWritten: boolean;
  /** Whether the draw is already counted as approximated. */
  readonly approximated: boolean;
  /** The same as `current`, by `ExtraSlot`. Only with a program. */
  readonly currentExtras?: Float64Array;
  /** The same object as the previous draw's unless something in it differs. None for plain fixed function. */
  readonly program?: BoundProgram;
  readonly instance?: number;
  /** Whether it is the quad of a bitmap or of some other pixel rectangle. */
  readonly isPixels?: boolean;
}

/** One float of a vertex whose first `inherited` vertices take it from the current attributes. */
export function attributeOf(draw: Draw, index: number, inherited: number, field: number): number {
  const run = draw.vertices;
  return index < inherited ? draw.current[field] : run.data[run.offset + index * Attribute.Stride + field];
}

/** One component of one vertex's extra attribute. */
export function extraOf({ vertices, currentExtras }: Draw, slot: number, index: number, component: number): number {
  const column = vertices.extras?.[slot];
  return column && index >= column.inherited
    ? column.values[4 * index + component]
    : currentExtras![4 * slot + component];
}

/** A glClear. A buffer that is not cleared has no value. The scissor and the write masks come from `raster`. */
export interface Clear extends CommandBase {
  readonly kind: 'clear';
  readonly color: Vec4 | undefined;
  readonly depth: number | undefined;
  readonly stencil: number | undefined;
  /** The one draw buffer that gets the colour, if not all do. */
  readonly drawBuffer?: number;
  readonly raster: RasterState;
}

/** A swap, or the end of a workload that drew after its last swap. Its target is what the frame shows. */
export interface FrameEnd extends CommandBase {
  readonly kind: 'frameEnd';
}

/** The end of the work in a target, for now: what follows is in another, or reads this one. */
export interface Retarget extends CommandBase {
  readonly kind: 'retarget';
}

/** A blit, or a copy to a texture. Its target is the destination. */
export interface Copy extends CommandBase {
  readonly kind: 'copy';
  readonly blits: readonly Blit[];
}

/** A change to images that is made outside the raster unit, such as new texels. It takes no cycles. */
export interface Upload extends CommandBase {
  readonly kind: 'upload';
  readonly apply: (images: ImageStore) => void;
}

/** A command that comes between two batches. */
export type Closing = Clear | FrameEnd | Retarget | Copy;

export type Command = Draw | Closing | Upload;
