/** The per-fragment operations in GL's order, GL 2.1 §4.1. */
import { GL } from '../enums/gl.js';
import { multisamples } from '../raster/kind.js';
import type { RasterState, StencilFace } from '../state.js';
import { clamp, saturate } from '../clamp.js';
import { isInteger } from '../texture/formats.js';
import { blendChannel, logicOp } from './blend.js';
import { colorWriteMask } from './color.js';
import { compare } from './compare.js';
import { scissored, type Framebuffer } from './framebuffer.js';
import { DEPTH_MAX, packSaturated, STENCIL_MAX, type Pixels } from '../texture/pixels.js';
import { type Box } from '../target.js';

/** How far a fragment got. With multisampling, it is as far as its furthest sample. */
export enum Outcome {
  NoCoverage = 0,
  FailedScissor = 1,
  FailedSampleCoverage = 2,
  FailedAlpha = 3,
  FailedStencil = 4,
  FailedDepth = 5,
  Passed = 6,
  /** By a fragment shader, ahead of all the tests. */
  Discarded = 7,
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
  /** The next fragment's colour for each draw buffer, with fog and coverage applied. The tests read the first. */
  readonly colors: Float64Array[];
  readonly color = new Float64Array(4);
  /** What each sample's packed depth is beyond the fragment's. Only a polygon has a slope within a pixel. */
  readonly depthSteps = new Int32Array(16);
  /** Whether it comes from a polygon that faces back. */
  backFacing = false;
  /** Set whenever a depth or stencil value is written. The caller clears it. */
  wroteDepth = false;
  private readonly scissor: Box;
  private readonly writeMask: number;
  private readonly stored = new Float64Array(4);
  private readonly result = new Float64Array(4);

  constructor(
    readonly framebuffer: Framebuffer,
    private readonly state: RasterState,
  ) {
    this.scissor = scissored(state, framebuffer.surface);
    this.writeMask = colorWriteMask(state);
    this.colors = framebuffer.colors.map(() => this.color);
  }

  /** Gives each draw buffer but the first a colour of its own. */
  separateColors(): void {
    this.colors.forEach((_, buffer) => buffer > 0 && (this.colors[buffer] = new Float64Array(4)));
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

    const { depthPlane, stencilPlane, colors } = this.framebuffer;
    const depthAt = depthPlane?.pixels.indexOf(x, y, depthPlane.layer) ?? 0;
    const stencilAt = stencilPlane?.pixels.indexOf(x, y, stencilPlane.layer) ?? 0;
    const face = this.backFacing ? state.backStencil : state.frontStencil;
    let furthest = Outcome.FailedStencil;
    let passed = 0;
    for (let sample = 0; sample < surface.samples; sample++) {
      if ((mask & (1 << sample)) === 0) continue;
      const outcome = this.test(
        depthAt + sample,
        stencilAt + sample,
        clamp(depth + this.depthSteps[sample], 0, DEPTH_MAX),
        face,
      );
      if (outcome === Outcome.Passed) passed |= 1 << sample;
      if (outcome > furthest) furthest = outcome;
    }
    for (let buffer = 0; passed !== 0 && this.writeMask !== 0 && buffer < colors.length; buffer++) {
      const plane = colors[buffer];
      if (plane) this.write(plane.pixels, plane.pixels.indexOf(x, y, plane.layer), passed, this.colors[buffer]);
    }
    return furthest;
  }

  private write(pixels: Pixels, first: number, samples: number, color: Float64Array): void {
    const { packed } = pixels;
    // Neighbouring samples mostly hold one colour, so the last result is reused.
    let lastStored = NaN;
    let lastResult = 0;
    for (let index = first, rest = samples; rest !== 0; index++, rest >>= 1) {
      if ((rest & 1) === 0) continue;
      if (packed.length === 0) this.writeWide(pixels, index, color);
      else {
        if (packed[index] !== lastStored) lastResult = this.combine(pixels, index, color);
        lastStored = packed[index];
        packed[index] = lastResult;
      }
    }
  }

  private blended(pixels: Pixels, index: number, color: Float64Array): Float64Array {
    const { stored, result, state } = this;
    pixels.read(index, stored);
    for (let channel = 0; channel < 4; channel++) result[channel] = blendChannel(channel, color, stored, state);
    return result;
  }

  /** Integers are not blended, and logic ops apply to 8-bit colour alone. */
  private writeWide(pixels: Pixels, index: number, color: Float64Array): void {
    const { state, result } = this;
    result.set(state.blend && !isInteger(pixels.spec.format) ? this.blended(pixels, index, color) : color);
    for (let channel = 0; channel < 4; channel++)
      if (!state.colorMask[channel]) result[channel] = pixels.wide[4 * index + channel];
    pixels.write(index, result);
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
  private test(index: number, stencilIndex: number, depth: number, face: StencilFace): Outcome {
    const { state, framebuffer } = this;
    let outcome =
      !state.depthTest || compare(state.depthFunc, depth, framebuffer.depth[index])
        ? Outcome.Passed
        : Outcome.FailedDepth;
    if (state.stencilTest) {
      const stored = framebuffer.stencil[stencilIndex];
      const ref = clamp(face.ref, 0, STENCIL_MAX);
      if (!compare(face.func, ref & face.valueMask, stored & face.valueMask)) outcome = Outcome.FailedStencil;
      const op = stencilOperation(face, outcome);
      if (op !== GL.KEEP && (face.writeMask & STENCIL_MAX) !== 0) {
        framebuffer.stencil[stencilIndex] = (stored & ~face.writeMask) | (stencilOp(op, stored, ref) & face.writeMask);
        this.wroteDepth = true;
      }
    }
    if (outcome === Outcome.Passed && state.depthTest && state.depthMask) {
      framebuffer.depth[index] = depth;
      this.wroteDepth = true;
    }
    return outcome;
  }

  /** The packed colour that replaces a sample's. A logic op turns blending off. */
  private combine(pixels: Pixels, index: number, color: Float64Array): number {
    const { state, writeMask } = this;
    const stored = pixels.packed[index];
    let result = packSaturated(state.blend && !state.colorLogicOp ? this.blended(pixels, index, color) : color);
    if (state.colorLogicOp) result = logicOp(state.logicOp, result, stored);
    return (stored & ~writeMask) | (result & writeMask);
  }
}

function stencilOperation(face: StencilFace, outcome: Outcome): number {
  if (outcome === Outcome.Passed) return face.depthPass;
  return outcome === Outcome.FailedDepth ? face.depthFail : face.fail;
}
