/** The resolve stage's inner loops. Each takes a run of stamps to the framebuffer and sets their `Access` bits. */
import { readsColor } from '../../model/fragment/blend.js';
import { channelOf, colorWriteMask, fogFactor, packColor } from '../../model/fragment/color.js';
import { packDepth, scissored } from '../../model/fragment/framebuffer.js';
import { compare, FragmentOperations, Outcome } from '../../model/fragment/operations.js';
import { GL } from '../../model/enums/gl.js';
import { isAliased, isSmooth } from '../../model/raster/kind.js';
import type { RasterState } from '../../model/state.js';
import { PrimitiveFlag, type CoveredBatch, type ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';

type Writer = (state: RasterState, from: number, to: number) => void;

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

/** The writer for a batch. It takes each state to the fastest loop that can handle it. */
export function writerFor(batch: ResolvedBatch): Writer {
  const [common, any] = [commonWriter(batch), anyWriter(batch)];
  return (state, from, to) => (isCommon(batch, state) ? common : any)(state, from, to);
}

function isCommon({ framebuffer: { surface }, history }: ResolvedBatch, state: RasterState): boolean {
  if (history !== undefined || surface.samples > 1 || colorWriteMask(state) !== -1) return false;
  if (state.alphaTest || state.stencilTest || state.colorLogicOp) return false;
  if (state.scissorTest) {
    const { left, bottom, right, top } = scissored(state, surface);
    if ((right - left) * (top - bottom) < surface.width * surface.height) return false;
  }
  if (!state.blend) return true;
  const { blendSrcRgb: source, blendDstRgb: stored } = state;
  return (
    source === state.blendSrcAlpha &&
    stored === state.blendDstAlpha &&
    (source === GL.SRC_ALPHA || source === GL.ONE) &&
    (stored === GL.ONE_MINUS_SRC_ALPHA || stored === GL.ONE) &&
    state.blendEquationRgb === GL.FUNC_ADD &&
    state.blendEquationAlpha === GL.FUNC_ADD
  );
}

/** Handles every state, and keeps the fragments' history when the batch has one. */
function anyWriter(batch: ResolvedBatch): Writer {
  return (state, from, to) => {
    const { covered, framebuffer, history, beats } = batch;
    const { fragments, sized, first } = covered.stamps;
    const operations = new FragmentOperations(framebuffer, state);
    const reads = readAccess(state);
    const writesColor = colorWriteMask(state) === 0 ? 0 : Access.WriteColor;
    for (let stamp = from; stamp < to; stamp++) {
      const primitive = covered.stamps.primitive[stamp];
      const coversAllSamples = isAliased(sized.kind[primitive]) || isSmooth(sized.kind[primitive]);
      operations.backFacing = (sized.primitives.flags[primitive] & PrimitiveFlag.BackFacing) !== 0;
      beats.access[stamp] = 0;
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        if (covered.coverage[i] === 0) continue;
        const pixel = fragments.y[i] * framebuffer.surface.width + fragments.x[i];
        if (history) history.before[i] = framebuffer.resolved(pixel);
        finalColor(operations.color, covered, stamp, i);
        const mask = coversAllSamples ? -1 : covered.sampleMask[i];
        operations.wroteDepth = false;
        const outcome = operations.apply(fragments.x[i], fragments.y[i], packDepth(fragments.z[i]), mask);
        const writes = (outcome === Outcome.Passed ? writesColor : 0) | (operations.wroteDepth ? Access.WriteDepth : 0);
        beats.access[stamp] |= batch.access[i] = outcome < Outcome.FailedStencil ? 0 : reads | writes;
        if (history) {
          history.outcome[i] = outcome;
          history.after[i] = framebuffer.resolved(pixel);
        }
      }
    }
  };
}

/**
 * The common states in one flat loop: one sample a pixel, any depth test, any fog, and blending that is off, "over" or
 * additive. It must give the same bytes as `anyWriter`, so it does the same arithmetic in the same order.
 */
function commonWriter({ covered, framebuffer, beats, access: fragmentAccess }: ResolvedBatch): Writer {
  return (state, from, to) => {
    const { coverage } = covered;
    const { first, fragments } = covered.stamps;
    const { x, y, z, r: red, g: green, b: blue, a: alpha, fog: distance } = fragments;
    const { color, depth, surface } = framebuffer;
    const { depthTest, depthFunc, depthMask, fog, fogColor, blend } = state;
    const [weighsSource, weighsStored] = [state.blendSrcRgb !== GL.ONE, state.blendDstRgb !== GL.ONE];
    const { width } = surface;
    const { access } = beats;
    const reads = readAccess(state);
    const passed = reads | Access.WriteColor | (depthTest && depthMask ? Access.WriteDepth : 0);
    for (let stamp = from, i = first[from]; stamp < to; stamp++) {
      let accessed = 0;
      for (const end = first[stamp + 1]; i < end; i++) {
        if (coverage[i] === 0) continue;
        const pixel = y[i] * width + x[i];
        if (depthTest) {
          const incoming = packDepth(z[i]);
          if (!compare(depthFunc, incoming, depth[pixel])) {
            accessed |= fragmentAccess[i] = reads;
            continue;
          }
          if (depthMask) depth[pixel] = incoming;
        }
        let r = red[i];
        let g = green[i];
        let b = blue[i];
        let a = alpha[i] * coverage[i];
        if (fog) {
          const own = fogFactor(state, distance[i]);
          r = fogged(r, fogColor[0], own);
          g = fogged(g, fogColor[1], own);
          b = fogged(b, fogColor[2], own);
        }
        if (blend) {
          const stored = color[pixel];
          const s = weighsSource ? a : 1;
          const d = weighsStored ? 1 - a : 1;
          r = atMostOne(r * s + channelOf(stored, 0) * d);
          g = atMostOne(g * s + channelOf(stored, 1) * d);
          b = atMostOne(b * s + channelOf(stored, 2) * d);
          a = atMostOne(a * s + channelOf(stored, 3) * d);
        }
        color[pixel] = packColor(r, g, b, a);
        accessed = fragmentAccess[i] = passed;
      }
      access[stamp] = accessed;
    }
  };
}

function atMostOne(value: number): number {
  return value < 1 ? value : 1;
}
