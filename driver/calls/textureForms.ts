/** A call on a texture comes in three forms, which differ in how they say which texture. */
import { GL } from '../../model/enums/gl.js';
import type { Value } from '../call.js';
import type { CallTable, Definition, Variant } from '../definition.js';
import type { GlProcess } from '../glProcess.js';
import { ordinal } from '../state/switches.js';
import { SHAPES, TextureObject } from '../state/textureObject.js';

/** A texture, and one face of it if it is a cube. */
export interface Chosen {
  readonly texture: TextureObject;
  readonly face: number;
}

/** Finds the texture when the call is carried out, which in a list is later. It raises any error. */
export type Chooser = () => Chosen | undefined;

// prettier-ignore
const PROXIES: readonly number[] = [
  GL.PROXY_TEXTURE_1D, GL.PROXY_TEXTURE_2D, GL.PROXY_TEXTURE_3D, GL.PROXY_TEXTURE_CUBE_MAP, GL.PROXY_TEXTURE_RECTANGLE,
  GL.PROXY_TEXTURE_1D_ARRAY, GL.PROXY_TEXTURE_2D_ARRAY, GL.PROXY_TEXTURE_2D_MULTISAMPLE, GL.PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY,
];

export const faceOf = (target: number): number | undefined => ordinal(target, GL.TEXTURE_CUBE_MAP_POSITIVE_X, 6);

/** The texture of a name, made on first use. `target` must be among `SHAPES`. */
export function textureNamed(gl: GlProcess, name: number, target: number): TextureObject | undefined {
  const { shared, bindings } = gl.context;
  if (name === 0) return bindings.defaultOf(target);
  const shape = SHAPES.get(target)!;
  if (!shared.textures.has(name)) shared.textures.set(name, new TextureObject(name, shape));
  const texture = shared.textures.get(name)!;
  return texture.shape === shape ? texture : void gl.raise(GL.INVALID_OPERATION);
}

/** A proxy only asks whether an image would fit. A target that we lack shows when a shader samples it. */
function choose(gl: GlProcess, given: number, name?: number): Chosen | undefined {
  const face = faceOf(given);
  const target = face === undefined ? given : GL.TEXTURE_CUBE_MAP;
  if (!SHAPES.has(target))
    return void (PROXIES.includes(target) || gl.isForeignEnum(target) || gl.raise(GL.INVALID_ENUM));
  const texture =
    name === undefined
      ? gl.context.bindings.textureAt(gl.context.local.activeTexture, target)
      : textureNamed(gl, name, target);
  return texture && { texture, face: face ?? 0 };
}

export interface TextureCall extends Omit<Definition, 'run'> {
  /** `takes` and the arguments are those after the ones that choose the texture. */
  run(gl: GlProcess, choose: Chooser, ...args: never[]): void;
}

/**
 * The three forms of a call, from its name with `%` for `Tex`: by the bound target, as `EXT_direct_state_access` has
 * it, and as GL 4.5 does.
 */
export function textureForms(pattern: string, define: (variant: Variant) => TextureCall): CallTable {
  const form =
    (first: string, pick: (gl: GlProcess, a: number, b: number) => Chosen | undefined) =>
    (variant: Variant): Definition => {
      const call = define(variant);
      const count = first.split(' ').length;
      const run = (gl: GlProcess, ...args: Value[]): void =>
        call.run(gl, () => pick(gl, args[0] as number, args[1] as number), ...(args.slice(count) as never[]));
      return { ...call, takes: `${first} ${call.takes}`, run };
    };
  const byName = (gl: GlProcess, name: number): Chosen | undefined => {
    const texture = gl.context.shared.textures.get(name);
    return texture ? { texture, face: 0 } : void gl.raise(GL.INVALID_OPERATION);
  };
  return {
    [pattern.replace('%', 'Tex')]: form('target', (gl, target) => choose(gl, target)),
    [`${pattern.replace('%', 'Texture')}EXT`]: form('texture target', (gl, name, target) => choose(gl, target, name)),
    ...(!/%Image/.test(pattern) && { [pattern.replace('%', 'Texture')]: form('texture', byName) }),
  };
}

/** The digit of a name such as `glTexImage2D`. */
export const dimensionsOf = ({ name }: Variant): number => Number(/(\d)D/.exec(name)![1]);
