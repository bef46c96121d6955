/**
 * Writes the resolve stage's loop for one common state. It must give the same bytes as interpolate.ts followed by
 * `anyWriter`, so it does the same arithmetic in the same order, and rounds where their columns do.
 */
import { DEPTH_MAX } from '../../model/texture/pixels.js';
import { DISCARDED } from '../batches.js';
import { Access } from '../beats.js';

/** Where a fragment's depth, colour and fog come from. */
export enum Origin {
  Columns,
  Point,
  Line,
}

/** All that a loop's code depends on. */
export interface WriterShape {
  readonly origin: Origin;
  readonly samples: number;
  /** 0 without the depth test. */
  readonly depthFunc: number;
  readonly writesDepth: boolean;
  readonly writesColor: boolean;
  readonly fogs: boolean;
  readonly blends: boolean;
  /** Whether each blend factor is ONE: the source's and the stored colour's, and then their alphas'. */
  readonly unweighted: readonly boolean[];
  /** The `Access` bits of a fragment that fails. */
  readonly reads: number;
}

/** Statements, by where they run. */
interface Values {
  readonly once: string;
  readonly perPrimitive: string;
  /** Sets `z`, or leaves the fragment. */
  readonly depth: string;
  /** Sets `r`, `g`, `b`, `a` and `distance`. */
  readonly color: string;
  /** A condition under which all of the primitive's fragments have the colour `r0`, `g0`, `b0`, `a0`. */
  readonly isFlat?: string;
}

const VALUES: Readonly<Record<Origin, Values>> = {
  [Origin.Columns]: {
    once: 'const values = stamps.fragments.values();',
    perPrimitive: '',
    depth: `const z = values.z[i];
      if (z === ${DISCARDED}) continue;`,
    color: 'let r = values.r[i], g = values.g[i], b = values.b[i], a = values.a[i], distance = values.fog[i];',
  },
  [Origin.Point]: {
    once: '',
    perPrimitive: `const z = primitives.z[start], fog0 = Math.fround(primitives.fog[start]);
      const r0 = saturate(primitives.r[start]), g0 = saturate(primitives.g[start]), b0 = saturate(primitives.b[start]);
      const a0 = Math.fround(primitives.a[start] * sized.fade[primitive]);`,
    depth: '',
    color: 'let r = r0, g = g0, b = b0, a = a0, distance = fog0;',
    isFlat: 'true',
  },
  [Origin.Line]: {
    once: '',
    perPrimitive: `const dx = sized.x[start + 1] - sized.x[start], dy = sized.y[start + 1] - sized.y[start];
      const perSquaredLength = 1 / (dx * dx + dy * dy), originX = sized.x[start] - 0.5, originY = sized.y[start] - 0.5;
      ${['z', 'r', 'g', 'b', 'a', 'fog'].map((v) => `const ${v}0 = primitives.${v}[start], d${v} = primitives.${v}[start + 1] - ${v}0;`).join('\n')}
      const startW = primitives.w[start], endW = primitives.w[start + 1];
      const varies = dr !== 0 || dg !== 0 || db !== 0 || da !== 0 || r0 > 1 || g0 > 1 || b0 > 1;`,
    depth: `const t = saturate(((x[i] - originX) * dx + (y[i] - originY) * dy) * perSquaredLength), z = z0 + t * dz;`,
    color: `let r = r0, g = g0, b = b0, a = a0, distance = fog0;
      if (varies || fogs) {
        const corrected = (t * startW) / (t * startW + (1 - t) * endW);
        distance = Math.fround(fog0 + corrected * dfog);
        if (varies) {
          ${['r', 'g', 'b'].map((v) => `${v} = Math.fround(saturate(${v}0 + corrected * d${v}));`).join('\n')}
          a = Math.fround(a0 + corrected * da);
        }
      }`,
    isFlat: '!varies',
  },
};

/** By the low three bits of a comparison's enum value. */
const COMPARISONS = ['false', 'A < B', 'A === B', 'A <= B', 'A > B', 'A !== B', 'A >= B', 'true'];

/** A fragment adds to a running tally, from whose differences each stamp's accesses follow without a branch. */
const TESTED = 1;
const PASSED = 1 << 16;

const when = (condition: unknown, text: string): string => (condition ? text : '');

function passesDepth({ depthFunc }: WriterShape, incoming: string, at: string): string {
  return COMPARISONS[depthFunc & 7].replace('A', incoming).replace('B', `depth[${at}]`);
}

/** The packed colour that the fragment leaves, given the one that was `stored`. */
function resultOf({ blends, unweighted }: WriterShape): string {
  if (!blends) return 'packColor(r, g, b, a)';
  const channels = ['r', 'g', 'b', 'a'].map((own, channel) => {
    const [isOwnWhole, isStoredWhole] = unweighted.slice(channel < 3 ? 0 : 2);
    return `atMostOne(${own}${when(!isOwnWhole, ' * a')} + channelOf(stored, ${channel})${when(!isStoredWhole, ' * (1 - a)')})`;
  });
  return `packColor(${channels.join(', ')})`;
}

function finalColor({ origin, fogs }: WriterShape, coverage: string): string {
  const fog = `const own = fogFactor(state, distance);
    r = fogged(r, fogRed, own), g = fogged(g, fogGreen, own), b = fogged(b, fogBlue, own);`;
  return `${VALUES[origin].color}
    a *= ${coverage};
    ${when(fogs, fog)}`;
}

function oneSample(shape: WriterShape, pass: string, flat: string | undefined): string {
  const test = `const incoming = packDepth(z);
    if (!(${passesDepth(shape, 'incoming', 'pixel')})) continue;
    ${when(shape.writesDepth, 'depth[pixel] = incoming;')}`;
  return `${when(shape.depthFunc, test)}
    ${pass}
    ${when(flat, `if (${flat} && share === 1) { color[pixel] = packed; continue; }`)}
    ${finalColor(shape, 'share')}
    ${when(shape.blends, 'const stored = color[pixel];')}
    color[pixel] = ${resultOf(shape)};`;
}

function manySamples(shape: WriterShape, pass: string): string {
  const test = `const centre = packDepth(z);
    for (let rest = passed; rest !== 0; rest &= rest - 1) {
      const sample = 31 - Math.clz32(rest & -rest);
      const incoming = isSloped ? Math.max(0, Math.min(${DEPTH_MAX}, centre + steps[sample])) : centre;
      if (!(${passesDepth(shape, 'incoming', 'pixel + sample')})) passed ^= 1 << sample;
      ${when(shape.writesDepth, 'else depth[pixel + sample] = incoming;')}
    }`;
  // Neighbouring samples mostly hold one colour, so the last result is used again.
  const blend = `if (rest === passed || color[at] !== stored) { stored = color[at]; result = ${resultOf(shape)}; }`;
  return `let passed = everySample || sampleMask[i];
    ${when(shape.depthFunc, test)}
    if (passed === 0) continue;
    ${pass}
    ${finalColor(shape, 'appliesCoverage ? share : 1')}
    let stored = 0, result = ${shape.blends ? 0 : resultOf(shape)};
    for (let rest = passed; rest !== 0; rest &= rest - 1) {
      const at = pixel + 31 - Math.clz32(rest & -rest);
      ${when(shape.blends, blend)}
      color[at] = result;
    }`;
}

/** The body of a function of a `batch` and of the `rules` that it calls, which returns the loop. */
export function writerSource(shape: WriterShape): string {
  const { origin, samples, reads } = shape;
  const values = VALUES[origin];
  const writes = (shape.writesColor ? Access.WriteColor : 0) | (shape.writesDepth ? Access.WriteDepth : 0);
  const pass = `tally = (tally + ${PASSED}) | 0; access[i] = ${reads | writes}; ${when(!shape.writesColor, 'continue;')}`;
  const flat = samples === 1 && !shape.blends && !shape.fogs ? values.isFlat : undefined;
  const ofSamples = `const kind = sized.kind[primitive], isSloped = setSteps(draw, primitive);
    const everySample = isMultisample(kind) ? 0 : ${2 ** samples - 1}, appliesCoverage = isSmooth(kind);`;
  return `'use strict';
    const atMostOne = (value) => (value < 1 ? value : 1);
    return function write(draw, from, to) {
      const { saturate, packDepth, packColor, channelOf, fogFactor, fogged, isSmooth, isMultisample } = rules;
      const { originOf, setSteps, steps, tallies, ends } = rules;
      const { covered: { coverage, sampleMask }, stamps, sized, primitives, access, beats } = batch;
      const { first, fragments: { x, y } } = stamps, fogs = ${shape.fogs};
      const state = draw.raster, { color, depth, surface: { width } } = batch.framebuffer;
      ${when(shape.fogs, 'const fogRed = state.fogColor[0], fogGreen = state.fogColor[1], fogBlue = state.fogColor[2];')}
      ${values.once}
      let stamp = from, i = first[from], tally = 0;
      while (stamp < to) {
        const primitive = stamps.primitive[stamp], start = 2 * primitive;
        ${when(origin !== Origin.Columns, `if (originOf(sized, primitive) !== ${origin}) break;`)}
        stamp = ends[primitive];
        ${values.perPrimitive}
        ${when(flat, 'const packed = packColor(r0, g0, b0, a0);')}
        ${when(samples > 1, ofSamples)}
        for (const end = first[stamp]; i < end; i++) {
          tallies[i] = tally;
          const share = coverage[i];
          if (share === 0) continue;
          ${values.depth}
          const pixel = (y[i] * width + x[i]) * ${samples};
          tally = (tally + ${TESTED}) | 0;
          access[i] = ${reads};
          ${samples === 1 ? oneSample(shape, pass, flat) : manySamples(shape, pass)}
        }
      }
      tallies[i] = tally;
      for (let row = from; row < stamp; row++) {
        const added = (tallies[first[row + 1]] - tallies[first[row]]) | 0;
        beats.access[row] = (((0 - added) >> 31) & ${reads}) | (((${PASSED - 1} - added) >> 31) & ${writes});
      }
      return stamp;
    };`;
}
