/** Fixed-function texturing (GL 2.1, sections 3.8.13 and 3.9) as a fragment shader, so that there is one path for both. */
import { GL } from '../enums/gl.js';
import type { SamplerShape } from './check/types.js';

/** How one half of `COMBINE` works: that of RGB or that of alpha. */
export interface Combiner {
  readonly function: number;
  readonly sources: readonly number[];
  readonly operands: readonly number[];
  readonly scale: number;
}

export interface TextureEnvironment {
  readonly mode: number;
  readonly rgb: Combiner;
  readonly alpha: Combiner;
}

/** An enabled unit that has a complete texture. */
export interface TexturingUnit {
  readonly unit: number;
  readonly shape: SamplerShape;
  readonly isShadow: boolean;
  /** The texture's base format. */
  readonly base: number;
  readonly environment: TextureEnvironment;
}

const COMBINATIONS: Readonly<Record<number, (a: string, b: string, c: string) => string>> = {
  [GL.REPLACE]: (a) => a,
  [GL.MODULATE]: (a, b) => `${a} * ${b}`,
  [GL.ADD]: (a, b) => `${a} + ${b}`,
  [GL.ADD_SIGNED]: (a, b) => `${a} + ${b} - 0.5`,
  [GL.INTERPOLATE]: (a, b, c) => `mix(${b}, ${a}, ${c})`,
  [GL.SUBTRACT]: (a, b) => `${a} - ${b}`,
  [GL.DOT3_RGB]: (a, b) => `vec4(4.0 * dot(${a}.rgb - 0.5, ${b}.rgb - 0.5))`,
  [GL.DOT3_RGBA]: (a, b) => `vec4(4.0 * dot(${a}.rgb - 0.5, ${b}.rgb - 0.5))`,
};
export const COMBINE_FUNCTIONS = Object.keys(COMBINATIONS).map(Number);

function combined({ function: name, sources, operands, scale }: Combiner, unit: number): string {
  const named: Record<number, string> = {
    [GL.TEXTURE]: `t${unit}`,
    [GL.CONSTANT]: `gl_TextureEnvColor[${unit}]`,
    [GL.PRIMARY_COLOR]: 'gl_Color',
    [GL.PREVIOUS]: 'c',
  };
  const [a, b, c] = sources.map((source, i) => {
    const color = named[source] ?? `t${source - GL.TEXTURE0}`;
    const part = operands[i] >= GL.SRC_ALPHA ? `${color}.aaaa` : color;
    return operands[i] === GL.ONE_MINUS_SRC_COLOR || operands[i] === GL.ONE_MINUS_SRC_ALPHA ? `(1.0 - ${part})` : part;
  });
  return `(${scale}.0 * (${COMBINATIONS[name](a, b, c)}))`;
}

/** The colour after a unit, from `c` before it (tables 3.23 to 3.26). */
function applied({ unit, base, environment: { mode, rgb, alpha } }: TexturingUnit): string {
  if (mode === GL.COMBINE)
    return `vec4(${combined(rgb, unit)}.rgb, ${combined(rgb.function === GL.DOT3_RGBA ? rgb : alpha, unit)}.a)`;
  const [t, constant] = [`t${unit}`, `gl_TextureEnvColor[${unit}]`];
  const hasAlpha = [GL.ALPHA, GL.LUMINANCE_ALPHA, GL.INTENSITY, GL.RGBA].includes(base);
  const blended = `mix(c, ${constant}, ${t})`;
  const color =
    { [GL.REPLACE]: t, [GL.DECAL]: `mix(c, ${t}, ${t}.a)`, [GL.BLEND]: blended, [GL.ADD]: `c + ${t}` }[mode] ??
    `c * ${t}`;
  const likeColor = mode === GL.REPLACE || (base === GL.INTENSITY && mode !== GL.DECAL);
  const opacity = likeColor ? color : `c * ${t}`;
  return `vec4((${base === GL.ALPHA ? 'c' : color}).rgb, (${hasAlpha && mode !== GL.DECAL ? opacity : 'c'}).a)`;
}

function lookupOf({ unit, shape, isShadow }: TexturingUnit): string {
  const [sampler, where] = [`fixed_${shape}${isShadow ? 'Shadow' : ''}_${unit}`, `gl_TexCoord[${unit}]`];
  if (shape === 'Cube') return `texture(${sampler}, ${where}.stp)`;
  return `${isShadow ? 'shadow' : 'texture'}Proj(${sampler}, ${where})`;
}

/** `start` is the colour before any unit, and `addsSecondary` whether the colour sum follows the last. */
export function texturingShader(units: readonly TexturingUnit[], addsSecondary: boolean, start = ''): string {
  const samplers = units.map(
    ({ unit, shape, isShadow }) =>
      `layout(binding = ${unit}) uniform sampler${shape}${isShadow ? 'Shadow' : ''} fixed_${shape}${isShadow ? 'Shadow' : ''}_${unit};`,
  );
  const texels = Array.from({ length: 8 }, (_, index) => {
    const enabled = units.find(({ unit }) => unit === index);
    return `vec4 t${index} = ${enabled ? lookupOf(enabled) : 'vec4(0.0)'};`;
  });
  return `${samplers.join('\n')}
    ${start}
    void main() {
      vec4 c = ${start ? 'fixed_start()' : 'gl_Color'};
      ${texels.join('\n')}
      ${units.map((unit) => `c = clamp(${applied(unit)}, 0.0, 1.0);`).join('\n')}
      ${addsSecondary ? 'c.rgb += gl_SecondaryColor.rgb;' : ''}
      gl_FragColor = clamp(c, 0.0, 1.0);
    }`;
}
