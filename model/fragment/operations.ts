/** The per-fragment operations in GL's order, GL 2.1 §4.1. */
import { GL } from '../enums/gl.js';
import { multisamples } from '../raster/kind.js';
import type { RasterState, StencilFace } from '../state.js';
import { clamp, saturate } from '../clamp.js';
import { blend, logicOp } from './blend.js';
import { colorWriteMask, packColor } from './color.js';
import { scissored, STENCIL_MAX, type Box, type Framebuffer } from './framebuffer.js';

/** How far a fragment got. With multisampling, it is as far as its furthest sample. */
export enum Outcome {
  NoCoverage = 0,
  FailedScissor = 1,
  FailedSampleCoverage = 2,
  FailedAlpha = 3,
  FailedStencil = 4,
  FailedDepth = 5,
  Passed = 6,
}

/** The low three bits of a comparison's enum value say whether it holds for less, equal and greater. */
export function compare(func: number, incoming: number, stored: number): boolean {
  if (incoming < stored) return (func & 1) !== 0;
  return (func & (incoming === stored ? 2 : 4)) !== 0;
}

function stencilOp(op: number, stored: number, ref: number): number {
  if (op === GL.ZERO) return 0;
  if (op === GL.REPLACE) return ref;
  if (op === GL.INCR) return Math.min(stored + 1, STENCIL_MAX);
  if (op === GL.DECR) return Math.max(stored - 1, 0);
  if (op === GL.INCR_WRAP) return stored + 1;
  if (op === GL.DECR_WRAP) return stored - 1;
  return op === GL.INVERT ? ~stored : stored;
}

/** Applies one raster state to fragments, one at a time. It handles every state. */
export class FragmentOperations {
  /** The colour of the next fragment: r, g, b, a within 0..1, with fog and coverage applied. */
  readonly color = new Float64Array(4);
  /** Whether it comes from a polygon that faces back. */
  backFacing = false;
  /** Set whenever a depth or stencil value is written. The caller clears it. */
  wroteDepth = false;
  private readonly scissor: Box;
  private readonly writeMask: number;

  constructor(
    private readonly framebuffer: Framebuffer,
    private readonly state: RasterState,
  ) {
    this.scissor = scissored(state, framebuffer.surface);
    this.writeMask = colorWriteMask(state);
  }

  /** `depth` is packed. `covered` has a bit for each sample that the fragment covers. */
  apply(x: number, y: number, depth: number, covered: number): Outcome {
    const { state, scissor, color } = this;
    const { surface } = this.framebuffer;
    if (x < scissor.left || x >= scissor.right || y < scissor.bottom || y >= scissor.top) return Outcome.FailedScissor;
    const mask = multisamples(state, surface) ? covered & this.sampleCoverage() : covered;
    if (mask === 0) return Outcome.FailedSampleCoverage;
    // Both sides are compared as the 8-bit values that they would be stored as.
    if (state.alphaTest && !compare(state.alphaFunc, Math.round(color[3] * 255), Math.round(state.alphaRef * 255))) {
      return Outcome.FailedAlpha;
    }

    const first = (y * surface.width + x) * surface.samples;
    const face = this.backFacing ? state.backStencil : state.frontStencil;
    let furthest = Outcome.FailedStencil;
    // Neighbouring samples mostly hold one colour, so the last result is reused.
    let lastStored = 0;
    let lastResult = 0;
    for (let sample = 0; sample < surface.samples; sample++) {
      if ((mask & (1 << sample)) === 0) continue;
      const outcome = this.test(first + sample, depth, face);
      if (outcome === Outcome.Passed) {
        const stored = this.framebuffer.color[first + sample];
        if (furthest !== Outcome.Passed || stored !== lastStored) lastResult = this.combine(stored);
        lastStored = stored;
        this.framebuffer.color[first + sample] = lastResult;
      }
      if (outcome > furthest) furthest = outcome;
    }
    return furthest;
  }

  /** §4.1.3. A share of the samples means the first round(share × samples) of them. */
  private sampleCoverage(): number {
    const { state, color } = this;
    const { samples } = this.framebuffer.surface;
    let mask = -1;
    if (state.sampleAlphaToCoverage) mask = (1 << Math.round(color[3] * samples)) - 1;
    if (state.sampleAlphaToOne) color[3] = 1;
    if (state.sampleCoverage) {
      const share = (1 << Math.round(saturate(state.sampleCoverageValue) * samples)) - 1;
      mask &= state.sampleCoverageInvert ? ~share : share;
    }
    return mask;
  }

  /** The stencil and depth tests of one sample, with their writes. §4.1.5 and §4.1.6. */
  private test(index: number, depth: number, face: StencilFace): Outcome {
    const { state, framebuffer } = this;
    let outcome =
      !state.depthTest || compare(state.depthFunc, depth, framebuffer.depth[index])
        ? Outcome.Passed
        : Outcome.FailedDepth;
    if (state.stencilTest) {
      const stored = framebuffer.stencil[index];
      const ref = clamp(face.ref, 0, STENCIL_MAX);
      if (!compare(face.func, ref & face.valueMask, stored & face.valueMask)) outcome = Outcome.FailedStencil;
      const op = stencilOperation(face, outcome);
      if (op !== GL.KEEP && (face.writeMask & STENCIL_MAX) !== 0) {
        framebuffer.stencil[index] = (stored & ~face.writeMask) | (stencilOp(op, stored, ref) & face.writeMask);
        this.wroteDepth = true;
      }
    }
    if (outcome === Outcome.Passed && state.depthTest && state.depthMask) {
      framebuffer.depth[index] = depth;
      this.wroteDepth = true;
    }
    return outcome;
  }

  /** The colour that replaces `stored`. A logic op turns blending off. */
  private combine(stored: number): number {
    const { state, color, writeMask } = this;
    let result: number;
    if (state.blend && !state.colorLogicOp) result = blend(color, stored, state);
    else result = packColor(color[0], color[1], color[2], color[3]);
    if (state.colorLogicOp) result = logicOp(state.logicOp, result, stored);
    return (stored & ~writeMask) | (result & writeMask);
  }
}

function stencilOperation(face: StencilFace, outcome: Outcome): number {
  if (outcome === Outcome.Passed) return face.depthPass;
  return outcome === Outcome.FailedDepth ? face.depthFail : face.fail;
}
