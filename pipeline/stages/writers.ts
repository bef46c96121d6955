/** The resolve stage's inner loops. Each takes a run of stamps to the framebuffer and sets their `Access` bits. */
import { readsColor } from '../../model/fragment/blend.js';
import { channelOf, colorWriteMask, fogFactor, packColor } from '../../model/fragment/color.js';
import { DEPTH_MAX, packDepth } from '../../model/texture/pixels.js';
import { scissored } from '../../model/fragment/framebuffer.js';
import { compare } from '../../model/fragment/compare.js';
import { FragmentOperations, Outcome } from '../../model/fragment/operations.js';
import { GL } from '../../model/enums/gl.js';
import { isMultisample, isSmooth, Kind } from '../../model/raster/kind.js';
import type { RasterState } from '../../model/state.js';
import { DISCARDED, PrimitiveFlag, type CoveredBatch, type ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';
import type { Draw } from '../../model/commands.js';
import { samplePositions } from '../../model/raster/samples.js';
import { Shaded } from '../../model/shader/kernels.js';
import type { FragmentShading } from './fragmentShading.js';
import { Weights } from './weights.js';
import { saturate } from '../../model/clamp.js';

type Writer = (draw: Draw, from: number, to: number) => void;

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
export function writerFor(batch: ResolvedBatch, shading: FragmentShading): Writer {
  const [common, any] = [commonWriter(batch), anyWriter(batch, shading)];
  return (draw, from, to) => (isCommon(batch, draw.raster) ? common : any)(draw, from, to);
}

function isCommon({ framebuffer: { surface, isPlain }, history }: ResolvedBatch, state: RasterState): boolean {
  if (history !== undefined || !isPlain || surface.samples > 1 || colorWriteMask(state) !== -1) return false;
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

function setDepthSteps(steps: Int32Array, slopes: Weights | undefined, samples: number): void {
  const positions = samplePositions(samples);
  for (let sample = 0; sample < samples; sample++) {
    const step = slopes
      ? slopes.depthPerX * (positions[2 * sample] - 0.5) + slopes.depthPerY * (positions[2 * sample + 1] - 0.5)
      : 0;
    steps[sample] = Math.round(Math.max(-1, Math.min(1, step)) * DEPTH_MAX);
  }
}

/** Gives each draw buffer its colour from a shader, which wrote `count`. Only a normalized format takes it clamped. */
function takeColors(
  { colors, framebuffer }: FragmentOperations,
  { shaded, stride }: FragmentShading,
  fragment: number,
  count: number,
): void {
  colors.forEach((color, buffer) => {
    const at = fragment * stride + Shaded.Colors + 4 * Math.min(buffer, count - 1);
    const kind = framebuffer.target.colors[buffer]?.image.format.kind;
    for (let channel = 0; channel < 4; channel++)
      color[channel] = kind === 'bytes' || kind === 'unorm' ? saturate(shaded[at + channel]) : shaded[at + channel];
  });
}

/** Handles every state, and keeps the fragments' history when the batch has one. */
function anyWriter(batch: ResolvedBatch, shading: FragmentShading): Writer {
  const weights = new Weights();
  let kept: { state: RasterState; program: Draw['program']; operations: FragmentOperations } | undefined;
  return ({ raster: state, program }, from, to) => {
    const { covered, framebuffer, history, beats } = batch;
    const { fragments, sized, first } = covered.stamps;
    const reads = readAccess(state);
    const writesColor = colorWriteMask(state) === 0 ? 0 : Access.WriteColor;
    const kernel = program?.shadesFragments ? program.kernels.fragment : undefined;
    const hasOwnColors = kernel !== undefined && kernel.colors > 0 && !framebuffer.isPlain;
    if (kept?.state !== state || kept.program !== program || kept.operations.framebuffer !== framebuffer) {
      kept = { state, program, operations: new FragmentOperations(framebuffer, state) };
      if (hasOwnColors) kept.operations.separateColors();
    }
    const { operations } = kept;
    for (let stamp = from, last = -1; stamp < to; stamp++) {
      const primitive = covered.stamps.primitive[stamp];
      const coversAllSamples = !isMultisample(sized.kind[primitive]);
      if (primitive !== last && framebuffer.surface.samples > 1) {
        const isSloped = sized.kind[primitive] === Kind.MultisamplePolygon && !kernel?.writesDepth;
        if (isSloped) weights.set(sized, primitive);
        setDepthSteps(operations.depthSteps, isSloped ? weights : undefined, framebuffer.surface.samples);
      }
      last = primitive;
      operations.backFacing = (sized.primitives.flags[primitive] & PrimitiveFlag.BackFacing) !== 0;
      beats.access[stamp] = 0;
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        if (covered.coverage[i] === 0) continue;
        const pixel = fragments.y[i] * framebuffer.surface.width + fragments.x[i];
        if (history) history.before[i] = framebuffer.resolved(pixel);
        finalColor(operations.color, covered, stamp, i);
        if (hasOwnColors)
          takeColors(operations, shading, i, kernel.broadcasts || framebuffer.target.repeatsColor ? 1 : kernel.colors);
        const mask = coversAllSamples ? -1 : covered.sampleMask[i];
        operations.wroteDepth = false;
        const outcome =
          fragments.z[i] === DISCARDED
            ? Outcome.Discarded
            : operations.apply(fragments.x[i], fragments.y[i], packDepth(fragments.z[i]), mask);
        const writes = (outcome === Outcome.Passed ? writesColor : 0) | (operations.wroteDepth ? Access.WriteDepth : 0);
        beats.access[stamp] |= batch.access[i] =
          outcome < Outcome.FailedStencil || outcome === Outcome.Discarded ? 0 : reads | writes;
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
function commonWriter(batch: ResolvedBatch): Writer {
  const { covered, beats, access: fragmentAccess } = batch;
  return ({ raster: state }, from, to) => {
    const { coverage } = covered;
    const { first, fragments } = covered.stamps;
    const { x, y, z, r: red, g: green, b: blue, a: alpha, fog: distance } = fragments;
    const { color, depth, surface } = batch.framebuffer;
    const { depthTest, depthFunc, depthMask, fog, fogColor, blend } = state;
    const [weighsSource, weighsStored] = [state.blendSrcRgb !== GL.ONE, state.blendDstRgb !== GL.ONE];
    const { width } = surface;
    const { access } = beats;
    const reads = readAccess(state);
    const passed = reads | Access.WriteColor | (depthTest && depthMask ? Access.WriteDepth : 0);
    for (let stamp = from, i = first[from]; stamp < to; stamp++) {
      let accessed = 0;
      for (const end = first[stamp + 1]; i < end; i++) {
        if (coverage[i] === 0 || z[i] === DISCARDED) continue;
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
