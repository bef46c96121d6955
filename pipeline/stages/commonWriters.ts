/**
 * The common states in flat loops: any depth test, any fog, and blending that is off, "over" or additive. They must give the
 * same bytes as `anyWriter`, so they do the same arithmetic in the same order.
 */
import { readsColor } from '../../model/fragment/blend.js';
import { channelOf, colorWriteMask, fogFactor, packColor } from '../../model/fragment/color.js';
import { DEPTH_MAX, packDepth } from '../../model/texture/pixels.js';
import { scissored } from '../../model/fragment/framebuffer.js';
import { compare } from '../../model/fragment/compare.js';
import { GL } from '../../model/enums/gl.js';
import { isMultisample, isSmooth, Kind } from '../../model/raster/kind.js';
import type { RasterState } from '../../model/state.js';
import { DISCARDED, type ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';
import type { Draw } from '../../model/commands.js';
import { samplePositions } from '../../model/raster/samples.js';
import { Weights } from './weights.js';
import { clamp } from '../../model/clamp.js';

export type Writer = (draw: Draw, from: number, to: number) => void;

/** The buffers that a stamp must read before it writes. Colour is read ahead of the depth test's result. */
export function readAccess(state: RasterState): number {
  const color = readsColor(state) && colorWriteMask(state) !== 0 ? Access.ReadColor : 0;
  return color | (state.depthTest || state.stencilTest ? Access.ReadDepth : 0);
}

export function fogged(channel: number, fog: number, own: number): number {
  return channel * own + fog * (1 - own);
}

export function isCommon({ framebuffer: { surface, isPlain }, history }: ResolvedBatch, state: RasterState): boolean {
  if (history !== undefined || !isPlain || colorWriteMask(state) !== -1) return false;
  if (state.alphaTest || state.stencilTest || state.colorLogicOp) return false;
  if (surface.samples > 1 && (state.sampleAlphaToCoverage || state.sampleAlphaToOne || state.sampleCoverage))
    return false;
  if (state.scissorTest) {
    const { left, bottom, right, top } = scissored(state, surface);
    if ((right - left) * (top - bottom) < surface.width * surface.height) return false;
  }
  if (!state.blend) return true;
  return (
    [state.blendSrcRgb, state.blendSrcAlpha].every((source) => source === GL.SRC_ALPHA || source === GL.ONE) &&
    [state.blendDstRgb, state.blendDstAlpha].every(
      (stored) => stored === GL.ONE_MINUS_SRC_ALPHA || stored === GL.ONE,
    ) &&
    state.blendEquationRgb === GL.FUNC_ADD &&
    state.blendEquationAlpha === GL.FUNC_ADD
  );
}

export function setDepthSteps(steps: Int32Array, slopes: Weights | undefined, samples: number): void {
  const positions = samplePositions(samples);
  for (let sample = 0; sample < samples; sample++) {
    const step = slopes
      ? slopes.depthPerX * (positions[2 * sample] - 0.5) + slopes.depthPerY * (positions[2 * sample + 1] - 0.5)
      : 0;
    steps[sample] = Math.round(Math.max(-1, Math.min(1, step)) * DEPTH_MAX);
  }
}

export function commonWriter(batch: ResolvedBatch): Writer {
  const { covered, beats, access: fragmentAccess } = batch;
  return ({ raster: state }, from, to) => {
    const { coverage } = covered;
    const { first, fragments } = covered.stamps;
    const { x, y, z, r: red, g: green, b: blue, a: alpha, fog: distance } = fragments;
    const { color, depth, surface } = batch.framebuffer;
    const { depthTest, depthFunc, depthMask, fog, fogColor, blend } = state;
    const [weighsSource, weighsStored] = [state.blendSrcRgb !== GL.ONE, state.blendDstRgb !== GL.ONE];
    const [weighsAlpha, weighsStoredAlpha] = [state.blendSrcAlpha !== GL.ONE, state.blendDstAlpha !== GL.ONE];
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
          a = atMostOne(a * (weighsAlpha ? a : 1) + channelOf(stored, 3) * (weighsStoredAlpha ? 1 - a : 1));
        }
        color[pixel] = packColor(r, g, b, a);
        accessed = fragmentAccess[i] = passed;
      }
      access[stamp] = accessed;
    }
  };
}

/** A fragment's colour, blended with a sample's. */
function blendedWith(stored: number, r: number, g: number, b: number, a: number, state: RasterState): number {
  const s = state.blendSrcRgb === GL.ONE ? 1 : a;
  const d = state.blendDstRgb === GL.ONE ? 1 : 1 - a;
  return packColor(
    atMostOne(r * s + channelOf(stored, 0) * d),
    atMostOne(g * s + channelOf(stored, 1) * d),
    atMostOne(b * s + channelOf(stored, 2) * d),
    atMostOne(
      a * (state.blendSrcAlpha === GL.ONE ? 1 : a) +
        channelOf(stored, 3) * (state.blendDstAlpha === GL.ONE ? 1 : 1 - a),
    ),
  );
}

export function multisampleWriter(batch: ResolvedBatch): Writer {
  const { covered, sized, beats, access: fragmentAccess } = batch;
  const weights = new Weights();
  const steps = new Int32Array(16);
  return ({ raster: state, program }, from, to) => {
    const { coverage, sampleMask } = covered;
    const { first, fragments, primitive } = covered.stamps;
    const { x, y, z, r: red, g: green, b: blue, a: alpha, fog: distance } = fragments;
    const { color, depth, surface } = batch.framebuffer;
    const { depthTest, depthFunc, depthMask, fog, fogColor, blend } = state;
    const { width, samples } = surface;
    const hasOwnDepth = program?.shadesFragments && program.kernels.fragment?.writesDepth;
    const reads = readAccess(state);
    const writes = reads | Access.WriteColor | (depthTest && depthMask ? Access.WriteDepth : 0);
    steps.fill(0);
    for (let stamp = from, i = first[from], sloped = -1; stamp < to; stamp++) {
      const kind = sized.kind[primitive[stamp]];
      const slopes = kind === Kind.MultisamplePolygon && !hasOwnDepth ? primitive[stamp] : -1;
      if (slopes >= 0 && slopes !== sloped) weights.set(sized, slopes);
      if (slopes !== sloped) setDepthSteps(steps, (sloped = slopes) < 0 ? undefined : weights, samples);
      const always = isMultisample(kind) ? 0 : (1 << samples) - 1;
      let accessed = 0;
      for (const end = first[stamp + 1]; i < end; i++) {
        if (coverage[i] === 0 || z[i] === DISCARDED) continue;
        const pixel = (y[i] * width + x[i]) * samples;
        let passed = always || sampleMask[i];
        const centre = packDepth(z[i]);
        for (let rest = depthTest ? passed : 0; rest !== 0; rest &= rest - 1) {
          const sample = 31 - Math.clz32(rest & -rest);
          const incoming = sloped < 0 ? centre : clamp(centre + steps[sample], 0, DEPTH_MAX);
          if (!compare(depthFunc, incoming, depth[pixel + sample])) passed ^= 1 << sample;
          else if (depthMask) depth[pixel + sample] = incoming;
        }
        accessed |= fragmentAccess[i] = passed === 0 ? reads : writes;
        if (passed === 0) continue;
        const own = fog ? fogFactor(state, distance[i]) : 1;
        const r = fogged(red[i], fogColor[0], own);
        const g = fogged(green[i], fogColor[1], own);
        const b = fogged(blue[i], fogColor[2], own);
        const a = alpha[i] * (isSmooth(kind) ? coverage[i] : 1);
        let result = packColor(r, g, b, a);
        for (let at = pixel, last = -1, before = 0; passed !== 0; at++, passed >>= 1) {
          if ((passed & 1) === 0) continue;
          // Neighbouring samples mostly hold one colour, so the last result is reused.
          if (blend && (last < 0 || color[at] !== before))
            result = blendedWith((before = color[(last = at)]), r, g, b, a, state);
          color[at] = result;
        }
      }
      beats.access[stamp] = accessed;
    }
  };
}

function atMostOne(value: number): number {
  return value < 1 ? value : 1;
}
