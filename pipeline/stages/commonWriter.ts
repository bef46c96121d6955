/** The common states, each written by a loop of its own: any depth test, any fog, and blending that is off, "over" or additive. */
import { saturate } from '../../model/clamp.js';
import type { Draw } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { readsColor } from '../../model/fragment/blend.js';
import { channelOf, colorWriteMask, fogFactor, fogged, packColor } from '../../model/fragment/color.js';
import { scissored } from '../../model/fragment/framebuffer.js';
import { isLine, isMultisample, isSmooth, isTriangle, Kind } from '../../model/raster/kind.js';
import { samplePositions } from '../../model/raster/samples.js';
import type { RasterState } from '../../model/state.js';
import { DEPTH_MAX, packDepth } from '../../model/texture/pixels.js';
import type { ResolvedBatch, SizedBatch } from '../batches.js';
import { Access } from '../beats.js';
import { isWideAliasedLine } from './interpolate.js';
import { Weights } from './weights.js';
import { Origin, writerSource, type WriterShape } from './writerSource.js';

export type Writer = (draw: Draw, from: number, to: number) => void;

/** The buffers that a stamp must read before it writes. Colour is read ahead of the depth test's result. */
export function readAccess(state: RasterState): number {
  const color = readsColor(state) && colorWriteMask(state) !== 0 ? Access.ReadColor : 0;
  return color | (state.depthTest || state.stencilTest ? Access.ReadDepth : 0);
}

export function isCommon({ framebuffer: { surface, isPlain }, history }: ResolvedBatch, state: RasterState): boolean {
  if (history !== undefined || !isPlain || ![0, -1].includes(colorWriteMask(state))) return false;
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

function originOf(sized: SizedBatch, primitive: number): Origin {
  if (!isLine(sized.kind[primitive])) return isTriangle(sized.kind[primitive]) ? Origin.Columns : Origin.Point;
  return isWideAliasedLine(sized, primitive) ? Origin.Columns : Origin.Line;
}

/** Writes stamps until one needs another origin, and returns the row that it stopped at. */
type Loop = (draw: Draw, from: number, to: number) => number;
type Maker = (batch: ResolvedBatch, rules: object) => Loop;

/** By shape, of which there are a few thousand at most. */
const makers = new Map<number, Maker>();

function shapeOf(state: RasterState, samples: number, origin: Origin): WriterShape {
  const isOne = (factor: number): boolean => state.blend && factor === GL.ONE;
  return {
    origin,
    samples,
    depthFunc: state.depthTest ? state.depthFunc : 0,
    writesDepth: state.depthTest && state.depthMask,
    writesColor: colorWriteMask(state) !== 0,
    fogs: state.fog,
    blends: state.blend,
    unweighted: [
      isOne(state.blendSrcRgb),
      isOne(state.blendDstRgb),
      isOne(state.blendSrcAlpha),
      isOne(state.blendDstAlpha),
    ],
    reads: readAccess(state),
  };
}

function keyOf({
  origin,
  samples,
  depthFunc,
  writesDepth,
  writesColor,
  fogs,
  blends,
  unweighted,
}: WriterShape): number {
  return [writesDepth, writesColor, fogs, blends, ...unweighted].reduce(
    (key, bit) => 2 * key + Number(bit),
    (depthFunc * 32 + samples) * 4 + origin,
  );
}

export function commonWriter(batch: ResolvedBatch): Writer {
  const { stamps, sized } = batch;
  const weights = new Weights();
  const steps = new Int32Array(16);
  /** Sets how far the depth of each of a primitive's samples is from that at the pixel's centre. */
  const setSteps = ({ program }: Draw, primitive: number): boolean => {
    if (sized.kind[primitive] !== Kind.MultisamplePolygon) return false;
    if (program?.shadesFragments && program.kernels.fragment?.writesDepth) return false;
    weights.set(sized, primitive);
    setDepthSteps(steps, weights, batch.framebuffer.surface.samples);
    return true;
  };
  const tallies = new Int32Array(stamps.fragments.capacity + 1);
  /** By primitive: the row after its last. */
  const ends = new Int32Array(sized.primitives.capacity);
  const rules = {
    ...{ saturate, packDepth, packColor, channelOf, fogFactor, fogged, isSmooth, isMultisample },
    ...{ originOf, setSteps, steps, tallies, ends },
  };
  const loops = new Map<number, Loop>();
  let latest: { state: RasterState; samples: number; origin: Origin; loop: Loop } | undefined;

  function loopFor(state: RasterState, samples: number, origin: Origin): Loop {
    if (latest?.state === state && latest.samples === samples && latest.origin === origin) return latest.loop;
    const shape = shapeOf(state, samples, origin);
    const key = keyOf(shape);
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- only the shape's numbers reach the source.
    if (!makers.has(key)) makers.set(key, new Function('batch', 'rules', writerSource(shape)) as Maker);
    if (!loops.has(key)) loops.set(key, makers.get(key)!(batch, rules));
    return (latest = { state, samples, origin, loop: loops.get(key)! }).loop;
  }

  /** It copies `ends` to a local for the reason that perBatch.ts gives. */
  function findEnds(from: number, to: number): void {
    const endOf = ends;
    const { primitive } = stamps;
    for (let stamp = from; stamp < to; stamp++) endOf[primitive[stamp]] = stamp + 1;
  }

  return (draw, from, to) => {
    findEnds(from, to);
    for (let stamp = from; stamp < to;) {
      const origin = stamps.fragments.isDeferred ? originOf(sized, stamps.primitive[stamp]) : Origin.Columns;
      stamp = loopFor(draw.raster, batch.framebuffer.surface.samples, origin)(draw, stamp, to);
    }
  };
}
