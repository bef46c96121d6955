/** The resolve stage's inner loops. Each takes a run of stamps to the framebuffer and sets their `Access` bits. */
import { colorWriteMask, fogFactor, fogged } from '../../model/fragment/color.js';
import { packDepth } from '../../model/texture/pixels.js';
import { FragmentOperations, Outcome } from '../../model/fragment/operations.js';
import { isMultisample, isSmooth, Kind } from '../../model/raster/kind.js';
import type { RasterState } from '../../model/state.js';
import { DISCARDED, PrimitiveFlag, type CoveredBatch, type ResolvedBatch } from '../batches.js';
import { Access } from '../beats.js';
import type { Draw } from '../../model/commands.js';
import { Shaded } from '../../model/shader/kernels.js';
import type { FragmentShading } from './fragmentShading.js';
import { Weights } from './weights.js';
import { saturate } from '../../model/clamp.js';
import { commonWriter, isCommon, readAccess, setDepthSteps, type Writer } from './commonWriter.js';

/** Sets `color` to a fragment's r, g, b, a as it meets the per-fragment tests: with fog and smooth coverage applied. */
export function finalColor(
  color: Float64Array,
  { stamps, coverage }: CoveredBatch,
  stamp: number,
  fragment: number,
): void {
  const { sized } = stamps;
  const values = stamps.fragments.values();
  const primitive = stamps.primitive[stamp];
  const state = sized.primitives.stateOf(primitive);
  const own = state.fog ? fogFactor(state, values.fog[fragment]) : 1;
  color[0] = fogged(values.r[fragment], state.fogColor[0], own);
  color[1] = fogged(values.g[fragment], state.fogColor[1], own);
  color[2] = fogged(values.b[fragment], state.fogColor[2], own);
  color[3] = values.a[fragment] * (isSmooth(sized.kind[primitive]) ? coverage[fragment] : 1);
}

/** The writer for a batch. It takes each state to the fastest loop that can handle it. */
export function writerFor(batch: ResolvedBatch, shading: FragmentShading): Writer {
  const [common, any] = [commonWriter(batch), anyWriter(batch, shading)];
  return (draw, from, to) => (isCommon(batch, draw.raster) ? common : any)(draw, from, to);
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
    const { z } = fragments.values();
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
          z[i] === DISCARDED
            ? Outcome.Discarded
            : operations.apply(fragments.x[i], fragments.y[i], packDepth(z[i]), mask);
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
