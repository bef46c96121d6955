/** The state of the texture units (GL 2.1, sections 2.11.4, 3.8.13 and 3.8.16). */
import { GL } from '../../model/enums/gl.js';
import type { Generation } from '../../model/program.js';
import type { TextureEnvironment } from '../../model/shader/fixedFunction.js';
import type { Vec4 } from '../../model/state.js';
import { SHAPES, TextureObject, type SamplerObject } from './textureObject.js';

/** The targets that can be enabled, from the one that wins over all others to the one that loses. */
export const ENABLED_TARGETS: readonly number[] = [
  GL.TEXTURE_CUBE_MAP,
  GL.TEXTURE_3D,
  GL.TEXTURE_RECTANGLE,
  GL.TEXTURE_2D,
  GL.TEXTURE_1D,
];
/** The capabilities that each unit has for itself. */
export const UNIT_SWITCHES: readonly number[] = [
  ...ENABLED_TARGETS,
  GL.TEXTURE_GEN_S,
  GL.TEXTURE_GEN_T,
  GL.TEXTURE_GEN_R,
  GL.TEXTURE_GEN_Q,
];

/** One number for a target or a capability of a unit. */
export const textureSlot = (unit: number, target: number): number => (unit << 16) | (target & 0xffff);

/** What fixed function keeps for a unit. */
export interface UnitState {
  readonly environment: TextureEnvironment;
  readonly color: Vec4;
  readonly lodBias: number;
  readonly generation: readonly Omit<Generation, 'enabled'>[];
}

const COMBINER = { function: GL.MODULATE, sources: [GL.TEXTURE, GL.PREVIOUS, GL.CONSTANT], scale: 1 };

export const INITIAL_UNIT: UnitState = {
  environment: {
    mode: GL.MODULATE,
    rgb: { ...COMBINER, operands: [GL.SRC_COLOR, GL.SRC_COLOR, GL.SRC_ALPHA] },
    alpha: { ...COMBINER, operands: [GL.SRC_ALPHA, GL.SRC_ALPHA, GL.SRC_ALPHA] },
  },
  color: [0, 0, 0, 0],
  lodBias: 0,
  generation: [0, 1, 2, 3].map((index) => {
    const plane: Vec4 = [Number(index === 0), Number(index === 1), 0, 0];
    return { mode: GL.EYE_LINEAR, objectPlane: plane, eyePlane: plane };
  }),
};

/** The bindings, and the parameters of the textures that were bound. */
export interface SavedTextures {
  readonly textures: Map<number, TextureObject>;
  readonly parameters: readonly (readonly [TextureObject, Pick<TextureObject, 'rules' | 'settings'>])[];
}

/** Which objects a context's units have. */
export class TextureBindings {
  /** By `textureSlot`. */
  textures = new Map<number, TextureObject>();
  /** By unit. */
  readonly samplers = new Map<number, SamplerObject>();
  private readonly defaults = new Map<number, TextureObject>();

  /** `target` must be among `SHAPES`. */
  textureAt(unit: number, target: number): TextureObject {
    return this.textures.get(textureSlot(unit, target)) ?? this.defaultOf(target);
  }

  save(): SavedTextures {
    const bound = [...this.textures.values(), ...[...SHAPES.keys()].map((target) => this.defaultOf(target))];
    return {
      textures: new Map(this.textures),
      parameters: bound.map((texture) => [texture, { rules: texture.rules, settings: texture.settings }]),
    };
  }

  restore({ textures, parameters }: SavedTextures): void {
    this.textures = textures;
    for (const [texture, saved] of parameters) Object.assign(texture, saved);
  }

  defaultOf(target: number): TextureObject {
    if (!this.defaults.has(target)) this.defaults.set(target, new TextureObject(0, SHAPES.get(target)!));
    return this.defaults.get(target)!;
  }
}
