/** Texture environments, and the generation of texture coordinates (GL 2.1, sections 2.11.4 and 3.8.13). */
import { GL } from '../../model/enums/gl.js';
import { COMBINE_FUNCTIONS, type Combiner, type TextureEnvironment } from '../../model/shader/fixedFunction.js';
import type { Vec4 } from '../../model/state.js';
import { MAX_TEXTURE_UNITS } from '../bounds.js';
import type { CallTable, Variant } from '../definition.js';
import type { GlProcess } from '../glProcess.js';
import { transformPlane } from '../state/matrix.js';
import { same } from '../state/stateStore.js';
import { ordinal, withBit } from '../state/switches.js';
import { INITIAL_UNIT, type UnitState } from '../state/textureUnits.js';
import { clampColor, colorParam, scalarParam, takesParams, vectorParam, type Params } from './parameters.js';

const MODES = [GL.REPLACE, GL.MODULATE, GL.DECAL, GL.BLEND, GL.ADD, GL.COMBINE];
const SOURCES = [
  GL.TEXTURE,
  GL.CONSTANT,
  GL.PRIMARY_COLOR,
  GL.PREVIOUS,
  ...Array.from({ length: MAX_TEXTURE_UNITS }, (_, unit) => GL.TEXTURE0 + unit),
];
const OPERANDS = [GL.SRC_COLOR, GL.ONE_MINUS_SRC_COLOR, GL.SRC_ALPHA, GL.ONE_MINUS_SRC_ALPHA];
/** By coordinate, the last few of these are not allowed. */
const GENERATIONS = [GL.OBJECT_LINEAR, GL.EYE_LINEAR, GL.NORMAL_MAP, GL.REFLECTION_MAP, GL.SPHERE_MAP];

function changeUnit(
  { context: { local } }: GlProcess,
  change: (unit: UnitState) => Partial<UnitState> | undefined,
): void {
  const old = local.units[local.activeTexture] ?? INITIAL_UNIT;
  const changes = change(old);
  if (changes && !same(changes, old))
    local.units = Object.assign([...local.units], { [local.activeTexture]: { ...old, ...changes } });
}

/** The names of a combiner's function, scale, first source and first operand. */
function combinerChange(
  gl: GlProcess,
  old: Combiner,
  names: readonly number[],
  pname: number,
  value: number,
): Combiner | null | undefined {
  const [source, operand] = [ordinal(pname, names[2], 3), ordinal(pname, names[3], 3)];
  if (pname === names[0]) return gl.accepts(value, COMBINE_FUNCTIONS) ? { ...old, function: value } : null;
  if (pname === names[1] && ![1, 2, 4].includes(value)) gl.raise(GL.INVALID_VALUE);
  if (pname === names[1]) return [1, 2, 4].includes(value) ? { ...old, scale: value } : null;
  if (source !== undefined)
    return gl.accepts(value, SOURCES) ? { ...old, sources: old.sources.with(source, value) } : null;
  if (operand !== undefined)
    return gl.accepts(value, OPERANDS) ? { ...old, operands: old.operands.with(operand, value) } : null;
  return undefined;
}

function environmentWith(gl: GlProcess, old: TextureEnvironment, pname: number, value: number): TextureEnvironment {
  if (pname === GL.TEXTURE_ENV_MODE) return gl.accepts(value, MODES) ? { ...old, mode: value } : old;
  const rgb = combinerChange(
    gl,
    old.rgb,
    [GL.COMBINE_RGB, GL.RGB_SCALE, GL.SOURCE0_RGB, GL.OPERAND0_RGB],
    pname,
    value,
  );
  const alpha = combinerChange(
    gl,
    old.alpha,
    [GL.COMBINE_ALPHA, GL.ALPHA_SCALE, GL.SOURCE0_ALPHA, GL.OPERAND0_ALPHA],
    pname,
    value,
  );
  if (rgb === undefined && alpha === undefined) gl.rejectEnum(pname);
  return { mode: old.mode, rgb: rgb ?? old.rgb, alpha: alpha ?? old.alpha };
}

function environment(gl: GlProcess, variant: Variant, target: number, pname: number, params: Params): void {
  const { local } = gl.context;
  const value = (): number => scalarParam(gl, variant, pname, params);
  if (!gl.accepts(target, [GL.TEXTURE_ENV, GL.TEXTURE_FILTER_CONTROL, GL.POINT_SPRITE])) return;
  if (target === GL.POINT_SPRITE) {
    if (gl.accepts(pname, [GL.COORD_REPLACE]) && local.activeTexture < MAX_TEXTURE_UNITS)
      local.replacesCoords = withBit(local.replacesCoords, local.activeTexture, value() !== 0);
  } else if (target === GL.TEXTURE_FILTER_CONTROL) {
    if (gl.accepts(pname, [GL.TEXTURE_LOD_BIAS])) changeUnit(gl, () => ({ lodBias: value() }));
  } else if (pname === GL.TEXTURE_ENV_COLOR) {
    const color = colorParam(gl, variant, pname, params);
    changeUnit(gl, () => color && { color: clampColor(...color) });
  } else changeUnit(gl, (unit) => ({ environment: environmentWith(gl, unit.environment, pname, value()) }));
}

function generation(gl: GlProcess, variant: Variant, coordinate: number, pname: number, params: Params): void {
  if (
    !gl.accepts(coordinate, [GL.S, GL.T, GL.R, GL.Q]) ||
    !gl.accepts(pname, [GL.TEXTURE_GEN_MODE, GL.OBJECT_PLANE, GL.EYE_PLANE])
  )
    return;
  const index = coordinate - GL.S;
  const set = (change: Partial<UnitState['generation'][number]>): void =>
    changeUnit(gl, ({ generation: old }) => ({ generation: old.with(index, { ...old[index], ...change }) }));
  if (pname === GL.TEXTURE_GEN_MODE) {
    const mode = scalarParam(gl, variant, pname, params);
    return void (gl.accepts(mode, GENERATIONS.slice(0, [5, 5, 4, 2][index])) && set({ mode }));
  }
  const plane = vectorParam(gl, variant, pname, params, 4) as Vec4 | undefined;
  if (plane)
    set(
      pname === GL.OBJECT_PLANE
        ? { objectPlane: plane }
        : { eyePlane: transformPlane(gl.state.modelview.share(), plane) },
    );
}

export const TEXTURE_UNIT_CALLS: CallTable = {
  'glTexEnv{f,i}{,v}': (variant) => ({
    takes: `target ${takesParams(variant)}`,
    run: (gl, target: number, pname: number, params: Params) => environment(gl, variant, target, pname, params),
  }),
  'glTexGen{f,i,d}{,v}': (variant) => ({
    takes: `coord ${takesParams(variant)}`,
    run: (gl, coordinate: number, pname: number, params: Params) => generation(gl, variant, coordinate, pname, params),
  }),
};
