/** The values of the built-in uniforms, member by member as `builtInVariables.ts` declares them (GLSL 1.20, section 7.5). */
import { mat3, mat4 } from 'gl-matrix';
import { Attribute } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import type { Light, Material, Vec4 } from '../../model/state.js';
import { MAX_TEXTURE_UNITS } from '../bounds.js';
import type { ContextState } from '../state/contextState.js';
import { changed } from '../state/materials.js';
import { transposed, unit } from '../state/matrix.js';
import { INITIAL_UNIT } from '../state/textureUnits.js';

const UNITS = Array.from({ length: MAX_TEXTURE_UNITS }, (_, index) => index);

function matrices(context: ContextState, stem: string): ArrayLike<number>[] {
  const [modelview, projection] = [context.state.modelview.share(), context.state.projection.share()];
  if (stem === 'Texture') return UNITS.map((index) => context.matrixStack(GL.TEXTURE, index).share());
  return [
    { ModelView: modelview, Projection: projection }[stem] ??
      mat4.multiply(new Float64Array(16), projection, modelview),
  ];
}

function lightSource(light: Light): number[] {
  const [x, y, z] = unit([light.position[0], light.position[1], light.position[2]]);
  const spot = [light.spotExponent, light.spotCutoff, Math.cos((light.spotCutoff * Math.PI) / 180)];
  const attenuation = [light.constantAttenuation, light.linearAttenuation, light.quadraticAttenuation];
  return [
    light.ambient,
    light.diffuse,
    light.specular,
    light.position,
    unit([x, y, z + 1]),
    [1],
    light.spotDirection,
    spot,
    attenuation,
  ].flat();
}

/** With the current colour in the parts that track it. */
function materialOf({ state: { geometry }, current }: ContextState, side: string): Material {
  const [material, other] = side === 'Front' ? [geometry.frontMaterial, GL.BACK] : [geometry.backMaterial, GL.FRONT];
  const isTracked = geometry.colorMaterial && geometry.colorMaterialFace !== other;
  return isTracked ? changed(material, geometry.colorMaterialParameter, current.read(Attribute.Color)) : material;
}

function ofMaterial(context: ContextState, side: string, what: string): number[] {
  const { emission, ambient, diffuse, specular, shininess } = materialOf(context, side);
  const { lights, lightModelAmbient } = context.state.geometry;
  const product = (a: Vec4, b: Vec4): number[] => [a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3]];
  if (what === 'Material') return [...emission, ...ambient, ...diffuse, ...specular, shininess];
  if (what === 'LightProduct')
    return lights.flatMap((light) =>
      [product(ambient, light.ambient), product(diffuse, light.diffuse), product(specular, light.specular)].flat(),
    );
  return [0, 1, 2].map((i) => emission[i] + ambient[i] * lightModelAmbient[i]).concat(diffuse[3]);
}

export function stateUniform(context: ContextState, name: string): readonly number[] {
  const { geometry, raster } = context.state;
  const units = (): (typeof INITIAL_UNIT)[] => UNITS.map((index) => context.local.units[index] ?? INITIAL_UNIT);
  if (name === 'gl_NormalMatrix' || name === 'gl_NormalScale') {
    const upperLeft = mat3.fromMat4(new Float64Array(9), context.state.modelview.share());
    const m = Array.from(mat3.transpose(upperLeft, mat3.invert(upperLeft, upperLeft) ?? mat3.identity(upperLeft)));
    return name === 'gl_NormalMatrix' ? m : [1 / Math.hypot(m[6], m[7], m[8])];
  }
  const [, stem, inverse, transpose] = /^gl_(\w+)Matrix(Inverse)?(Transpose)?$/.exec(name) ?? [];
  if (stem) {
    return matrices(context, stem).flatMap((matrix) => {
      const m = inverse ? (mat4.invert(new Float64Array(16), matrix as Float64Array) ?? mat4.create()) : matrix;
      return transpose ? transposed(m) : Array.from(m);
    });
  }
  const [, side, what] = /^gl_(Front|Back)(\w+)$/.exec(name) ?? [];
  if (side) return ofMaterial(context, side, what);
  const [, space, coordinate] = /^gl_(Eye|Object)Plane(.)$/.exec(name) ?? [];
  if (space)
    return units().flatMap(
      ({ generation }) => generation['STRQ'.indexOf(coordinate)][space === 'Eye' ? 'eyePlane' : 'objectPlane'],
    );
  const others: Record<string, () => readonly number[]> = {
    gl_DepthRange: () => [...geometry.depthRange, geometry.depthRange[1] - geometry.depthRange[0]],
    gl_ClipPlane: () => geometry.clipPlanes.flat(),
    gl_Point: () => [
      raster.pointSize,
      raster.pointSizeMin,
      raster.pointSizeMax,
      raster.pointFadeThreshold,
      ...raster.pointAttenuation,
    ],
    gl_LightSource: () => geometry.lights.flatMap(lightSource),
    gl_LightModel: () => geometry.lightModelAmbient,
    gl_TextureEnvColor: () => units().flatMap(({ color }) => color),
    gl_Fog: () => [
      ...raster.fogColor,
      raster.fogDensity,
      raster.fogStart,
      raster.fogEnd,
      1 / (raster.fogEnd - raster.fogStart),
    ],
  };
  return others[name]?.() ?? [];
}
