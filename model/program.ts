/** What a draw carries when a shader or a texture has a part in it. */
import type { Kernels } from './shader/kernels.js';
import type { Matrix, Vec4 } from './state.js';
import type { SamplerState } from './texture/sampler.js';

/** How one of s, t, r and q is generated (GL 2.1, section 2.11.4). */
export interface Generation {
  readonly enabled: boolean;
  readonly mode: number;
  readonly objectPlane: Vec4;
  /** In eye coordinates. */
  readonly eyePlane: Vec4;
}

/** How fixed function makes one unit's texture coordinates. */
export interface TexCoordState {
  readonly generation: readonly Generation[];
  readonly matrix: Matrix;
}

export interface BoundProgram {
  readonly kernels: Kernels;
  /** Whether the fragment kernel is the workload's own shader. If not, it stands for fixed-function texturing. */
  readonly shadesFragments: boolean;
  readonly uniforms: Float64Array;
  /** By `samplerSlot`. One that is missing is incomplete. */
  readonly samplers: ReadonlyMap<number, SamplerState>;
  /** By unit, where there is no vertex shader. */
  readonly texCoords: readonly TexCoordState[];
  /** A bit for each unit whose coordinates a sprite replaces. */
  readonly replacesCoords: number;
  readonly spriteOriginIsLower: boolean;

  // What GL's switches say to do with a vertex shader's outputs:
  readonly setsPointSize: boolean;
  readonly isTwoSided: boolean;
  /** A bit for each clip distance that is on. */
  readonly clipDistances: number;
}
