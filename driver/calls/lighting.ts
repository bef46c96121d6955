/** Lights, materials and fog (GL 2.1, sections 2.14 and 3.10). */
import { LIGHT_COUNT, type Light } from '../../model/state.js';
import type { CallTable, Variant } from '../definition.js';
import { GL } from '../../model/enums/gl.js';
import type { GlProcess } from '../glProcess.js';
import { copyLight } from '../state/copy.js';
import { setMaterial, settleColorMaterial } from '../state/colorMaterial.js';
import { transform } from '../state/matrix.js';
import { ordinal } from '../state/switches.js';
import { FACES, clampColor, colorParam, scalarParam, takesParams, vectorParam, type Params } from './parameters.js';

export const LIGHT_FIELDS = new Map<number, keyof Light>([
  [GL.AMBIENT, 'ambient'],
  [GL.DIFFUSE, 'diffuse'],
  [GL.SPECULAR, 'specular'],
  [GL.POSITION, 'position'],
  [GL.SPOT_DIRECTION, 'spotDirection'],
  [GL.SPOT_EXPONENT, 'spotExponent'],
  [GL.SPOT_CUTOFF, 'spotCutoff'],
  [GL.CONSTANT_ATTENUATION, 'constantAttenuation'],
  [GL.LINEAR_ATTENUATION, 'linearAttenuation'],
  [GL.QUADRATIC_ATTENUATION, 'quadraticAttenuation'],
]);

const MATERIAL_COLORS: readonly number[] = [GL.AMBIENT_AND_DIFFUSE, GL.AMBIENT, GL.DIFFUSE, GL.SPECULAR, GL.EMISSION];

/** What a parameter of a light becomes, in eye coordinates; undefined after an error. */
function lightValue(gl: GlProcess, variant: Variant, pname: number, params: Params): Params | undefined {
  if (pname <= GL.SPECULAR) return colorParam(gl, variant, pname, params);
  if (pname === GL.POSITION) {
    const p = vectorParam(gl, variant, pname, params, 4);
    return p && transform(gl.state.modelview.share(), p[0], p[1], p[2], p[3]);
  }
  if (pname === GL.SPOT_DIRECTION) {
    const d = vectorParam(gl, variant, pname, params, 3);
    return d && transform(gl.state.modelview.share(), d[0], d[1], d[2], 0).slice(0, 3);
  }
  const value = scalarParam(gl, variant, pname, params);
  const most = { [GL.SPOT_EXPONENT]: 128, [GL.SPOT_CUTOFF]: 90 }[pname] ?? Infinity;
  if ((value >= 0 && value <= most) || (pname === GL.SPOT_CUTOFF && value === 180)) return value;
  return void gl.raise(GL.INVALID_VALUE);
}

function light(gl: GlProcess, variant: Variant, name: number, pname: number, params: Params): void {
  const index = ordinal(name, GL.LIGHT0, LIGHT_COUNT);
  const field = LIGHT_FIELDS.get(pname);
  if (index === undefined || !field) return gl.raise(GL.INVALID_ENUM);
  const value = lightValue(gl, variant, pname, params);
  if (value === undefined) return;
  const { lights } = gl.state.geometry;
  gl.state.setGeometry('lights', lights.with(index, Object.assign(copyLight(lights[index]), { [field]: value })));
}

function lightModel(gl: GlProcess, variant: Variant, pname: number, params: Params): void {
  const { state } = gl;
  if (pname === GL.LIGHT_MODEL_AMBIENT) {
    const color = colorParam(gl, variant, pname, params);
    if (color) state.setGeometry('lightModelAmbient', color);
  } else if (pname === GL.LIGHT_MODEL_LOCAL_VIEWER) {
    state.setGeometry('lightModelLocalViewer', scalarParam(gl, variant, pname, params) !== 0);
  } else if (pname === GL.LIGHT_MODEL_TWO_SIDE) {
    state.setGeometry('lightModelTwoSide', scalarParam(gl, variant, pname, params) !== 0);
  } else if (pname === GL.LIGHT_MODEL_COLOR_CONTROL) {
    const mode = scalarParam(gl, variant, pname, params);
    if (gl.accepts(mode, [GL.SINGLE_COLOR, GL.SEPARATE_SPECULAR_COLOR])) {
      state.setGeometry('lightModelColorControl', mode);
    }
  } else {
    gl.rejectEnum(pname);
  }
}

/** What a glMaterial sets, if it sets something and raises no error. */
function validMaterialValues({ type }: Variant, face: number, pname: number, params: Params): number[] | undefined {
  if (!FACES.includes(face)) return undefined;
  if (pname === GL.SHININESS) {
    const shininess = typeof params === 'number' ? params : params[0];
    return shininess >= 0 && shininess <= 128 ? [type.convert(shininess)] : undefined;
  }
  if (typeof params === 'number' || params.length < 4 || !MATERIAL_COLORS.includes(pname)) return undefined;
  const { normalize } = type;
  return [normalize(params[0]), normalize(params[1]), normalize(params[2]), normalize(params[3])];
}

function material(gl: GlProcess, variant: Variant, face: number, pname: number, params: Params): void {
  const values = validMaterialValues(variant, face, pname, params);
  if (values) return setMaterial(gl.context, face, pname, values);
  // It remains to report why.
  if (!gl.accepts(face, FACES)) return;
  if (pname === GL.SHININESS) {
    scalarParam(gl, variant, pname, params);
    gl.raise(GL.INVALID_VALUE);
  } else if (pname === GL.COLOR_INDEXES) {
    vectorParam(gl, variant, pname, params, 3);
  } else if (gl.accepts(pname, MATERIAL_COLORS)) {
    colorParam(gl, variant, pname, params);
  }
}

function fog(gl: GlProcess, variant: Variant, pname: number, params: Params): void {
  const { state } = gl;
  const scalar = (): number => scalarParam(gl, variant, pname, params);
  if (pname === GL.FOG_COLOR) {
    const color = colorParam(gl, variant, pname, params);
    if (color) state.setRaster('fogColor', clampColor(...color));
  } else if (pname === GL.FOG_MODE) {
    if (gl.accepts(scalar(), [GL.LINEAR, GL.EXP, GL.EXP2])) state.setRaster('fogMode', scalar());
  } else if (pname === GL.FOG_DENSITY) {
    if (scalar() >= 0) state.setRaster('fogDensity', scalar());
    else gl.raise(GL.INVALID_VALUE);
  } else if (pname === GL.FOG_START || pname === GL.FOG_END) {
    state.setRaster(pname === GL.FOG_START ? 'fogStart' : 'fogEnd', scalar());
  } else if (pname === GL.FOG_COORD_SRC) {
    if (gl.accepts(scalar(), [GL.FOG_COORD, GL.FRAGMENT_DEPTH])) state.setGeometry('fogCoordSource', scalar());
  } else if (pname !== GL.FOG_INDEX) {
    gl.rejectEnum(pname);
  }
}

export const LIGHTING_CALLS: CallTable = {
  'glLight{f,i}{,v}': (variant) => ({
    takes: `light ${takesParams(variant)}`,
    run: (gl, name: number, pname: number, params: Params) => light(gl, variant, name, pname, params),
  }),
  'glLightModel{f,i}{,v}': (variant) => ({
    takes: takesParams(variant),
    run: (gl, pname: number, params: Params) => lightModel(gl, variant, pname, params),
  }),
  'glMaterial{f,i}{,v}': (variant) => ({
    takes: `face ${takesParams(variant)}`,
    inside: true,
    isRedundant: ({ materials }, face: number, pname: number, params: Params) => {
      const values = validMaterialValues(variant, face, pname, params);
      return values !== undefined && !materials.note(face, pname, values);
    },
    run: (gl, face: number, pname: number, params: Params) => material(gl, variant, face, pname, params),
  }),
  glColorMaterial: {
    takes: 'face mode',
    unforeseeable: true,
    run(gl, face: number, mode: number) {
      if (!gl.accepts(face, FACES) || !gl.accepts(mode, MATERIAL_COLORS)) return;
      settleColorMaterial(gl.context);
      gl.state.setGeometry('colorMaterialFace', face);
      gl.state.setGeometry('colorMaterialParameter', mode);
    },
  },
  'glFog{f,i}{,v}': (variant) => ({
    takes: takesParams(variant),
    run: (gl, pname: number, params: Params) => fog(gl, variant, pname, params),
  }),
};
