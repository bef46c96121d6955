/** What GL sends to the hardware. A command and all that it points to never change once sent. */
import type { GeometryState, RasterState, Vec4 } from './state.js';
import type { Surface } from './surface.js';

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

interface CommandBase {
  readonly surface: Surface;
  readonly call: CallSite;
}

/**
 * The vertices from a glBegin to its glEnd, or a piece of them: a long draw, or one whose material changes on the
 * way, arrives as several pieces, and primitives are assembled across them.
 */
export interface Draw extends CommandBase {
  readonly kind: 'draw';
  /** `GL.POINTS` to `GL.POLYGON`. */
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
}

/** A glClear. A buffer that is not cleared has no value. The scissor and the write masks come from `raster`. */
export interface Clear extends CommandBase {
  readonly kind: 'clear';
  readonly color: Vec4 | undefined;
  readonly depth: number | undefined;
  readonly stencil: number | undefined;
  readonly raster: RasterState;
}

/** A swap, or the end of a workload that drew after its last swap. */
export interface FrameEnd extends CommandBase {
  readonly kind: 'frameEnd';
}

export type Command = Draw | Clear | FrameEnd;
