/** The resolve stage's inner loops. Each takes one stamp to the framebuffer and returns its `Access` bits. */
import { readsColor } from '../../model/fragment/blend.js';
import { channelOf, colorWriteMask, fogFactor, packColor } from '../../model/fragment/color.js';
import { packDepth, scissored } from '../../model/fragment/framebuffer.js';
import { compare, FragmentOperations, Outcome } from '../../model/fragment/operations.js';
import { GL } from '../../model/gl/enums.js';
import { isAliased, isSmooth } from '../../model/raster/kind.js';
import type { RasterState } from '../../model/state.js';
import { PrimitiveFlag, type CoveredBatch, type ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';

export interface StampWriter {
  write(stamp: number): number;
}

/** The buffers that a stamp must read before it writes. Colour is read ahead of the depth test's result. */
function readAccess(state: RasterState): number {
  const color = readsColor(state) && colorWriteMask(state) !== 0 ? Access.ReadColor : 0;
  return color | (state.depthTest || state.stencilTest ? Access.ReadDepth : 0);
}

/** Sets `color` to a fragment's r, g, b, a as it meets the per-fragment tests: with fog and smooth coverage applied. */
export function finalColor(
  color: Float64Array,
  { stamps, coverage }: CoveredBatch,
  stamp: number,
  fragment: number,
): void {
  const { fragments, sized } = stamps;
  const primitive = stamps.primitive[stamp];
  const state = sized.primitives.stateOf(primitive);
  const own = state.fog ? fogFactor(state, fragments.fog[fragment]) : 1;
  color[0] = fogged(fragments.r[fragment], state.fogColor[0], own);
  color[1] = fogged(fragments.g[fragment], state.fogColor[1], own);
  color[2] = fogged(fragments.b[fragment], state.fogColor[2], own);
  color[3] = fragments.a[fragment] * (isSmooth(sized.kind[primitive]) ? coverage[fragment] : 1);
}

function fogged(channel: number, fog: number, own: number): number {
  return channel * own + fog * (1 - own);
}

/** Handles every state, and keeps the fragments' history when the batch has one. */
export class GeneralWriter implements StampWriter {
  private readonly operations: FragmentOperations;
  private readonly reads: number;
  private readonly writesColor: boolean;

  constructor(
    private readonly batch: ResolvedBatch,
    state: RasterState,
  ) {
    this.operations = new FragmentOperations(batch.framebuffer, state);
    this.reads = readAccess(state);
    this.writesColor = colorWriteMask(state) !== 0;
  }

  write(stamp: number): number {
    const { operations } = this;
    const { covered, framebuffer, history } = this.batch;
    const { fragments, sized, first } = covered.stamps;
    const primitive = covered.stamps.primitive[stamp];
    const kind = sized.kind[primitive];
    const coversAllSamples = isAliased(kind) || isSmooth(kind);
    const backFacing = (sized.primitives.flags[primitive] & PrimitiveFlag.BackFacing) !== 0;
    let furthest = Outcome.NoCoverage;
    operations.wroteDepth = false;
    for (let i = first[stamp]; i < first[stamp + 1]; i++) {
      if (covered.coverage[i] === 0) continue;
      const pixel = fragments.y[i] * framebuffer.surface.width + fragments.x[i];
      if (history) history.before[i] = framebuffer.resolved(pixel);
      finalColor(operations.color, covered, stamp, i);
      const mask = coversAllSamples ? -1 : covered.sampleMask[i];
      const outcome = operations.apply(fragments.x[i], fragments.y[i], fragments.z[i], mask, backFacing);
      if (outcome > furthest) furthest = outcome;
      if (history) {
        history.outcome[i] = outcome;
        history.after[i] = framebuffer.resolved(pixel);
      }
    }
    if (furthest < Outcome.FailedStencil) return 0;
    const wroteColor = furthest === Outcome.Passed && this.writesColor;
    return this.reads | (wroteColor ? Access.WriteColor : 0) | (operations.wroteDepth ? Access.WriteDepth : 0);
  }
}

/**
 * The common states in one flat loop: one sample a pixel, any depth test, any fog, and no blending or "over". It must
 * give the same bytes as `GeneralWriter`, so it does the same arithmetic in the same order.
 */
export class CommonWriter implements StampWriter {
  private readonly reads: number;

  constructor(
    private readonly batch: ResolvedBatch,
    private readonly state: RasterState,
  ) {
    this.reads = readAccess(state);
  }

  static handles({ framebuffer: { surface }, history }: ResolvedBatch, state: RasterState): boolean {
    const { left, bottom, right, top } = scissored(state, surface);
    const blendsOver =
      [state.blendSrcRgb, state.blendSrcAlpha].every((factor) => factor === GL.SRC_ALPHA) &&
      [state.blendDstRgb, state.blendDstAlpha].every((factor) => factor === GL.ONE_MINUS_SRC_ALPHA) &&
      [state.blendEquationRgb, state.blendEquationAlpha].every((equation) => equation === GL.FUNC_ADD);
    return (
      history === undefined &&
      surface.samples === 1 &&
      (right - left) * (top - bottom) === surface.width * surface.height &&
      !(state.alphaTest || state.stencilTest || state.colorLogicOp) &&
      (blendsOver || !state.blend) &&
      colorWriteMask(state) === -1
    );
  }

  write(stamp: number): number {
    const { state } = this;
    const { covered, framebuffer } = this.batch;
    const { fragments, first } = covered.stamps;
    const { color, depth } = framebuffer;
    let access = this.reads;
    for (let i = first[stamp]; i < first[stamp + 1]; i++) {
      if (covered.coverage[i] === 0) continue;
      const pixel = fragments.y[i] * framebuffer.surface.width + fragments.x[i];
      if (state.depthTest) {
        const z = packDepth(fragments.z[i]);
        if (!compare(state.depthFunc, z, depth[pixel])) continue;
        if (state.depthMask) {
          depth[pixel] = z;
          access |= Access.WriteDepth;
        }
      }
      let r = fragments.r[i];
      let g = fragments.g[i];
      let b = fragments.b[i];
      let a = fragments.a[i] * covered.coverage[i];
      if (state.fog) {
        const own = fogFactor(state, fragments.fog[i]);
        r = fogged(r, state.fogColor[0], own);
        g = fogged(g, state.fogColor[1], own);
        b = fogged(b, state.fogColor[2], own);
      }
      if (state.blend) {
        const stored = color[pixel];
        r = r * a + channelOf(stored, 0) * (1 - a);
        g = g * a + channelOf(stored, 1) * (1 - a);
        b = b * a + channelOf(stored, 2) * (1 - a);
        a = a * a + channelOf(stored, 3) * (1 - a);
      }
      color[pixel] = packColor(r, g, b, a);
      access |= Access.WriteColor;
    }
    return access;
  }
}
