/** Texture objects, and when they are complete (GL 3.3, sections 3.8.14 and 3.8.15). */
import { GL } from '../../model/enums/gl.js';
import type { SamplerShape } from '../../model/shader/check/types.js';
import { isInteger, type Format } from '../../model/texture/formats.js';
import type { ImageShape, ImageSpec } from '../../model/texture/pixels.js';
import { usesMipmaps, type SamplerState, type SamplingRules } from '../../model/texture/sampler.js';
import type { BufferObject } from './bufferObject.js';

export const SHAPES = new Map<number, SamplerShape>([
  [GL.TEXTURE_1D, '1D'],
  [GL.TEXTURE_2D, '2D'],
  [GL.TEXTURE_3D, '3D'],
  [GL.TEXTURE_CUBE_MAP, 'Cube'],
  [GL.TEXTURE_RECTANGLE, '2DRect'],
  [GL.TEXTURE_1D_ARRAY, '1DArray'],
  [GL.TEXTURE_2D_ARRAY, '2DArray'],
  [GL.TEXTURE_BUFFER, 'Buffer'],
  [GL.TEXTURE_2D_MULTISAMPLE, '2DMS'],
  [GL.TEXTURE_2D_MULTISAMPLE_ARRAY, '2DMSArray'],
]);

/** Enough for `MAX_SIDE`. */
export const LEVELS = 15;

const INITIAL_RULES: SamplingRules = {
  minFilter: GL.NEAREST_MIPMAP_LINEAR,
  magFilter: GL.LINEAR,
  wraps: [GL.REPEAT, GL.REPEAT, GL.REPEAT],
  borderColor: [0, 0, 0, 0],
  minLod: -1000,
  maxLod: 1000,
  lodBias: 0,
  compares: false,
  compareFunc: GL.LEQUAL,
  decodesSrgb: true,
};
const RECTANGLE_RULES: SamplingRules = {
  ...INITIAL_RULES,
  minFilter: GL.LINEAR,
  wraps: [GL.CLAMP_TO_EDGE, GL.CLAMP_TO_EDGE, GL.CLAMP_TO_EDGE],
};

export class SamplerObject {
  rules = INITIAL_RULES;
}

/** What a texture holds beside its sampling rules. */
export interface TextureSettings {
  readonly baseLevel: number;
  readonly maxLevel: number;
  /** Where none is set, it is luminance, or red in a core or ES context. */
  readonly depthMode: number | undefined;
  readonly swizzle: readonly number[];
  readonly generatesMipmaps: boolean;
}

export class TextureObject extends SamplerObject {
  settings: TextureSettings = {
    baseLevel: 0,
    maxLevel: 1000,
    depthMode: undefined,
    swizzle: [0, 1, 2, 3],
    generatesMipmaps: false,
  };
  /** By level and face. It is replaced, never changed in place. */
  levels: readonly (readonly (ImageSpec | undefined)[] | undefined)[] = [];
  /** Why its images are not what the program gave. */
  lack: string | undefined = undefined;
  /** For a buffer texture: its source, and the revision of that which `levels` holds. */
  store: { readonly buffer: BufferObject; readonly format: Format; revision: number } | undefined = undefined;
  private sampled: { readonly from: readonly unknown[]; readonly state: SamplerState | undefined } | undefined =
    undefined;

  constructor(
    readonly name: number,
    readonly shape: SamplerShape,
  ) {
    super();
    if (shape === '2DRect') this.rules = RECTANGLE_RULES;
  }

  get faces(): number {
    return this.shape === 'Cube' ? 6 : 1;
  }

  setImage(level: number, face: number, image: ImageSpec | undefined): void {
    const faces = Object.assign([...(this.levels[level] ?? [])], { [face]: image });
    this.levels = Object.assign([...this.levels], { [level]: faces });
  }

  /** The shapes of all mipmap levels from one of this shape on, at most `count` of them. */
  chain(first: ImageShape, count: number): ImageShape[] {
    const halved = (side: number): number => Math.max(1, side >> 1);
    const shapes = [first];
    while (shapes.length < count) {
      const last = shapes[shapes.length - 1];
      const next = {
        ...last,
        width: halved(last.width),
        height: this.shape === '1DArray' ? last.height : halved(last.height),
        layers: this.shape === '3D' ? halved(last.layers) : last.layers,
      };
      if (isSameShape(last, next)) break;
      shapes.push(next);
    }
    return shapes;
  }

  /** As a draw would sample it, if it is complete. It is the same object until something changes. */
  sample(rules: SamplingRules, unitBias: number, depthMode: number): SamplerState | undefined {
    const from = [rules, unitBias, depthMode, this.settings, this.levels];
    if (!this.sampled?.from.every((item, index) => item === from[index])) {
      const levels = this.completeLevels(rules);
      const { shape, settings } = this;
      const state = levels && {
        ...rules,
        lodBias: rules.lodBias + unitBias,
        shape,
        levels,
        depthMode,
        swizzle: settings.swizzle,
      };
      this.sampled = { from, state };
    }
    return this.sampled.state;
  }

  private completeLevels({ minFilter, magFilter }: SamplingRules): ImageSpec[][] | undefined {
    const { baseLevel, maxLevel } = this.settings;
    const base = this.levels[baseLevel]?.[0];
    if (!base) return undefined;
    if (/Buffer|MS/.test(this.shape)) return [[base]];
    if (
      isInteger(base.format) &&
      (magFilter !== GL.NEAREST || (minFilter !== GL.NEAREST && minFilter !== GL.NEAREST_MIPMAP_NEAREST))
    )
      return undefined;
    if (usesMipmaps(minFilter) && maxLevel < baseLevel) return undefined;
    const levels: ImageSpec[][] = [];
    for (const shape of this.chain(base, maxLevel - baseLevel + 1)) {
      const faces = (this.levels[baseLevel + levels.length] ?? [])
        .filter((image) => image !== undefined)
        .filter((image) => isSameShape(image, shape));
      if (faces.length < this.faces) return levels.length > 0 && !usesMipmaps(minFilter) ? levels : undefined;
      levels.push(faces);
    }
    return levels;
  }
}

export function isSameShape(a: ImageShape, b: ImageShape): boolean {
  return (
    a.width === b.width &&
    a.height === b.height &&
    a.layers === b.layers &&
    a.format.base === b.format.base &&
    a.format.kind === b.format.kind
  );
}
