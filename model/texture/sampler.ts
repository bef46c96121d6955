/** Texture sampling: wraps, filters, mipmaps, cube faces and depth comparison (GL 3.3, sections 3.8.10 to 3.8.17). */
import { clamp, saturate } from '../clamp.js';
import { GL } from '../enums/gl.js';
import { compare } from '../fragment/compare.js';
import type { SamplerShape } from '../shader/check/types.js';
import type { Vec4 } from '../state.js';
import { CubeFace } from './cubeFace.js';
import { channelsOf, hasDepth, ONE, ZERO } from './formats.js';
import { DEPTH_MAX, packDepth, type ImageSpec, type ImageStore, type Pixels } from './pixels.js';
import { limited, wrapped } from './wrap.js';

/** What a sampler object holds, and a texture holds for itself. */
export interface SamplingRules {
  readonly minFilter: number;
  readonly magFilter: number;
  readonly wraps: readonly number[];
  readonly borderColor: Vec4;
  readonly minLod: number;
  readonly maxLod: number;
  readonly lodBias: number;
  readonly compares: boolean;
  readonly compareFunc: number;
  readonly decodesSrgb: boolean;
}

/** A complete texture, as a draw samples it. */
export interface SamplerState extends SamplingRules {
  readonly shape: SamplerShape;
  /** From the base level on, each with its one face or its six. */
  readonly levels: readonly (readonly ImageSpec[])[];
  /** The base format that a depth texture reads as. */
  readonly depthMode: number;
  /** For red, green, blue and alpha: a channel, `ZERO` or `ONE`. */
  readonly swizzle: readonly number[];
}

const LINEAR_BYTES = Float64Array.from({ length: 256 }, (_, byte) => byte / 255);
const SRGB_BYTES = LINEAR_BYTES.map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
const DIMENSIONS: Partial<Record<SamplerShape, number>> = { '1D': 1, '1DArray': 1, Buffer: 1, '3D': 3 };

export const usesMipmaps = (minFilter: number): boolean => minFilter !== GL.NEAREST && minFilter !== GL.LINEAR;

/** A texture that can be sampled. Without a state it is incomplete, and reads as opaque black. */
export interface Sampler {
  /** Whether the level of detail can change a result. */
  readonly needsDetail: boolean;
  /** The level of detail, from the coordinates' slopes in x and in y. */
  detail(
    s: number,
    t: number,
    r: number,
    sx: number,
    tx: number,
    rx: number,
    sy: number,
    ty: number,
    ry: number,
  ): number;
  /** `di`, `dj` and `dk` are offsets in texels. */
  sample(
    s: number,
    t: number,
    r: number,
    reference: number,
    detail: number,
    di: number,
    dj: number,
    dk: number,
    result: Float64Array,
  ): void;
  /** `which` is the level, or the sample of a multisample texture. Outside the image the result is 0. */
  fetch(i: number, j: number, k: number, which: number, result: Float64Array): void;
  size(level: number, result: Float64Array): void;
}

const BLACK = [0, 0, 0, 1];
export const INCOMPLETE: Sampler = {
  needsDetail: false,
  detail: () => 0,
  sample: (...args) => args[8].set(BLACK),
  fetch: (...args) => args[4].set(BLACK),
  size: (_, result) => result.fill(0),
};

export class TextureSampler implements Sampler {
  readonly needsDetail: boolean;
  private readonly levels: Pixels[][];
  private readonly dimensions: number;
  private readonly isCube: boolean;
  private readonly rounds: boolean;
  /** For each channel of a result: its place in `sum`. */
  private readonly channels: number[];
  private readonly bytes: Float64Array;
  private readonly border: number[];
  /** The weighted texels so far, and then 0 and 1. */
  private readonly sum = Float64Array.of(0, 0, 0, 0, 0, 1);
  private readonly cube = new CubeFace();
  private reference = 0.5;
  /** The one image of a plain 2D texture that needs no level of detail. */
  private readonly plainImage: Pixels | undefined;

  constructor(
    private readonly state: SamplerState,
    images: ImageStore,
  ) {
    const { shape, levels, minFilter, magFilter, swizzle, borderColor } = state;
    const { format } = levels[0][0];
    this.levels = levels.map((faces) => faces.map((face) => images.pixelsOf(face)));
    this.needsDetail = minFilter !== magFilter;
    this.dimensions = DIMENSIONS[shape] ?? 2;
    this.isCube = shape === 'Cube';
    this.plainImage = shape === '2D' && !this.needsDetail ? this.levels[0][0] : undefined;
    this.rounds = !(this.levels[0][0].wide instanceof Float64Array);
    const stored = hasDepth(format)
      ? channelsOf(state.depthMode).map((channel) => (channel < ZERO ? 0 : channel))
      : channelsOf(format.base);
    this.channels = swizzle.map((channel) => stored[channel] ?? channel);
    this.bytes = format.isSrgb && state.decodesSrgb ? SRGB_BYTES : LINEAR_BYTES;
    this.border = borderColor.map((value) =>
      format.kind === 'bytes' || format.kind === 'unorm' ? saturate(value) : value,
    );
  }

  detail(
    s: number,
    t: number,
    r: number,
    sx: number,
    tx: number,
    rx: number,
    sy: number,
    ty: number,
    ry: number,
  ): number {
    const { width, height, layers } = this.levels[0][0].spec;
    if (this.isCube)
      return Math.log2(width * Math.max(this.cube.slope(s, t, r, sx, tx, rx), this.cube.slope(s, t, r, sy, ty, ry)));
    const isRectangle = this.state.shape === '2DRect';
    const [u, v, w] = isRectangle
      ? [1, 1, 0]
      : [width, this.dimensions > 1 ? height : 0, this.dimensions > 2 ? layers : 0];
    return (
      Math.log2(
        Math.max((sx * u) ** 2 + (tx * v) ** 2 + (rx * w) ** 2, (sy * u) ** 2 + (ty * v) ** 2 + (ry * w) ** 2),
      ) / 2
    );
  }

  sample(
    s: number,
    t: number,
    r: number,
    reference: number,
    detail: number,
    di: number,
    dj: number,
    dk: number,
    result: Float64Array,
  ): void {
    const { sum, plainImage } = this;
    sum[0] = sum[1] = sum[2] = sum[3] = 0;
    this.reference = reference;
    if (!plainImage || !this.filterInside(plainImage, s * plainImage.spec.width + di, t * plainImage.spec.height + dj))
      this.filterLevels(s, t, r, detail, di, dj, dk);
    this.finish(result);
  }

  /** What `filter` does where no wrap mode matters. Returns false at the edges. */
  private filterInside(pixels: Pixels, u: number, v: number): boolean {
    const { width, height } = pixels.spec;
    const half = this.state.magFilter === GL.LINEAR ? 0.5 : 0;
    if (!(u >= half && u < width - half && v >= half && v < height - half)) return false;
    const i = (u - half) | 0;
    const j = (v - half) | 0;
    if (half === 0) this.add(pixels, j * width + i, 1);
    for (let corner = 0; half > 0 && corner < 4; corner++) {
      const share = (corner & 1 ? u - half - i : 1 - (u - half) + i) * (corner & 2 ? v - half - j : 1 - (v - half) + j);
      if (share !== 0) this.add(pixels, (j + (corner >> 1)) * width + i + (corner & 1), share);
    }
    return true;
  }

  private filterLevels(s: number, t: number, r: number, detail: number, di: number, dj: number, dk: number): void {
    const { state, levels, cube } = this;
    const { minFilter } = state;
    const face = this.isCube ? cube.choose(s, t, r) : 0;
    const u = this.isCube ? cube.s : s;
    const v = this.isCube ? cube.t : t;
    const lambda = clamp(detail + state.lodBias, state.minLod, state.maxLod);
    // The low bit of a filter's value says whether it is linear within a level, and the next whether between two.
    const isLinear = ((lambda > 0 ? minFilter : state.magFilter) & 1) === 1;
    const exact = lambda > 0 && usesMipmaps(minFilter) ? Math.min(lambda, levels.length - 1) : 0;
    const level = minFilter & 2 ? Math.floor(exact) : Math.ceil(exact + 0.5) - 1;
    const further = minFilter & 2 ? exact - level : 0;
    this.filter(levels[level][face], isLinear, 1 - further, u, v, r, di, dj, dk);
    if (further > 0) this.filter(levels[level + 1][face], isLinear, further, u, v, r, di, dj, dk);
  }

  fetch(i: number, j: number, k: number, which: number, result: Float64Array): void {
    const { shape } = this.state;
    const isMultisample = shape === '2DMS' || shape === '2DMSArray';
    const pixels = this.levels[isMultisample ? 0 : which]?.[0];
    const { width = 0, height = 0, layers = 0, samples = 0 } = pixels?.spec ?? {};
    this.sum.fill(0, 0, ZERO);
    if (i >= 0 && i < width && j >= 0 && j < height && k >= 0 && k < layers) {
      this.add(pixels, pixels.indexOf(i, j, k) + (isMultisample ? clamp(which, 0, samples - 1) : 0), 1);
    }
    this.finish(result);
  }

  size(level: number, result: Float64Array): void {
    const { width, height, layers } = this.levels[clamp(level, 0, this.levels.length - 1)][0].spec;
    result.set([width, height, layers]);
  }

  private finish(result: Float64Array): void {
    const { sum, channels, rounds } = this;
    for (let i = 0; i < 4; i++) result[i] = rounds ? Math.fround(sum[channels[i]]) : sum[channels[i]];
    sum[ONE] = 1;
  }

  /** Adds one level's texel, or its two, four or eight nearest. A coordinate past the dimensions picks a layer. */
  private filter(
    pixels: Pixels,
    isLinear: boolean,
    weight: number,
    s: number,
    t: number,
    r: number,
    di: number,
    dj: number,
    dk: number,
  ): void {
    const { dimensions, state } = this;
    const { width, height, layers } = pixels.spec;
    const { wraps } = state;
    const isScaled = state.shape !== '2DRect';
    const half = isLinear ? 0.5 : 0;
    const u = limited(wraps[0], (isScaled ? s * width : s) + di, width) - half;
    const v =
      dimensions > 1
        ? limited(wraps[1], (isScaled ? t * height : t) + dj, height) - half
        : clamp(Math.floor(t + 0.5), 0, height - 1);
    const w =
      dimensions > 2 ? limited(wraps[2], r * layers + dk, layers) - half : clamp(Math.floor(r + 0.5), 0, layers - 1);
    const i = Math.floor(u);
    const j = Math.floor(v);
    const k = Math.floor(w);
    for (let corner = 0; corner < (isLinear ? 1 << dimensions : 1); corner++) {
      const share = isLinear
        ? (corner & 1 ? u - i : 1 - u + i) * (corner & 2 ? v - j : 1 - v + j) * (corner & 4 ? w - k : 1 - w + k)
        : 1;
      if (share === 0) continue;
      const x = wrapped(wraps[0], i + (corner & 1), width, isLinear);
      const y = dimensions > 1 ? wrapped(wraps[1], j + ((corner >> 1) & 1), height, isLinear) : j;
      const z = dimensions > 2 ? wrapped(wraps[2], k + (corner >> 2), layers, isLinear) : k;
      this.add(pixels, (x | y | z) < 0 ? -1 : (z * height + y) * width + x, weight * share);
    }
  }

  /** The index −1 is the border. */
  private add({ packed, wide, depth }: Pixels, index: number, weight: number): void {
    const { sum, bytes, state } = this;
    if (depth.length > 0) {
      const stored = index < 0 ? packDepth(saturate(this.border[0])) : depth[index];
      sum[0] +=
        weight *
        (state.compares
          ? Number(compare(state.compareFunc, packDepth(saturate(this.reference)), stored))
          : stored / DEPTH_MAX);
    } else if (index >= 0 && packed.length > 0) {
      const texel = packed[index];
      sum[0] += weight * bytes[texel & 255];
      sum[1] += weight * bytes[(texel >> 8) & 255];
      sum[2] += weight * bytes[(texel >> 16) & 255];
      sum[3] += weight * LINEAR_BYTES[texel >>> 24];
    } else for (let i = 0; i < 4; i++) sum[i] += weight * (index < 0 ? this.border[i] : (wide[4 * index + i] ?? 0));
  }
}
