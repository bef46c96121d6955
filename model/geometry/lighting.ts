/** The lighting equation, GL 2.1 §2.14.1. */
import { saturate } from '../clamp.js';
import { GL } from '../enums/gl.js';
import { LIGHT_COUNT, type GeometryState, type Light, type Vec4 } from '../state.js';
import type { Color, Vertex } from './vertex.js';

/** 1 / length, or 0 for the zero vector. */
export function inverseLength(x: number, y: number, z: number): number {
  const squared = x * x + y * y + z * z;
  return squared > 0 ? 1 / Math.sqrt(squared) : 0;
}

/** The spotlight factor for a vertex from which the unit vector (x, y, z) points to the light. */
function spot(light: Light, x: number, y: number, z: number): number {
  const d = light.spotDirection;
  const cosine = -(x * d[0] + y * d[1] + z * d[2]) * inverseLength(d[0], d[1], d[2]);
  return cosine >= Math.cos((light.spotCutoff * Math.PI) / 180) ? Math.max(0, cosine) ** light.spotExponent : 0;
}

/** Whether glColorMaterial puts the vertex's colour in place of a part of one face's material. */
function tracks(state: GeometryState, face: GL, part: GL): boolean {
  if (!state.colorMaterial || (state.colorMaterialFace !== face && state.colorMaterialFace !== GL.FRONT_AND_BACK)) {
    return false;
  }
  const tracked = state.colorMaterialParameter;
  return tracked === part || (tracked === GL.AMBIENT_AND_DIFFUSE && (part === GL.AMBIENT || part === GL.DIFFUSE));
}

/** The inputs of lighting that belong to a vertex, apart from its position. */
export interface Surfel {
  /** In eye coordinates. */
  readonly normal: Float64Array;
  /** The current colour, not clamped. */
  readonly color: [number, number, number, number];
}

/** Lights one face of a vertex. The result is the sum of the primary and the secondary colour. */
export function light(result: Color, vertex: Vertex, surfel: Surfel, face: GL, state: GeometryState): void {
  const material = face === GL.FRONT ? state.frontMaterial : state.backMaterial;
  const emission: Vec4 = tracks(state, face, GL.EMISSION) ? surfel.color : material.emission;
  const ambient: Vec4 = tracks(state, face, GL.AMBIENT) ? surfel.color : material.ambient;
  const diffuse: Vec4 = tracks(state, face, GL.DIFFUSE) ? surfel.color : material.diffuse;
  const specular: Vec4 = tracks(state, face, GL.SPECULAR) ? surfel.color : material.specular;

  const side = face === GL.FRONT ? 1 : -1;
  const nx = side * surfel.normal[0];
  const ny = side * surfel.normal[1];
  const nz = side * surfel.normal[2];
  const toPoint = vertex.eyeW === 0 ? 1 : 1 / vertex.eyeW;
  const px = vertex.eyeX * toPoint;
  const py = vertex.eyeY * toPoint;
  const pz = vertex.eyeZ * toPoint;

  let r = emission[0] + ambient[0] * state.lightModelAmbient[0];
  let g = emission[1] + ambient[1] * state.lightModelAmbient[1];
  let b = emission[2] + ambient[2] * state.lightModelAmbient[2];
  let shineR = 0;
  let shineG = 0;
  let shineB = 0;
  for (let index = 0; index < LIGHT_COUNT; index++) {
    if ((state.lightsEnabled & (1 << index)) === 0) continue;
    const source = state.lights[index];
    const at = source.position;
    const isLocal = at[3] !== 0;
    let lx = isLocal ? at[0] / at[3] - px : at[0];
    let ly = isLocal ? at[1] / at[3] - py : at[1];
    let lz = isLocal ? at[2] / at[3] - pz : at[2];
    const inverse = inverseLength(lx, ly, lz);
    lx *= inverse;
    ly *= inverse;
    lz *= inverse;

    let strength = source.spotCutoff === 180 ? 1 : spot(source, lx, ly, lz);
    if (isLocal) {
      const d = inverse > 0 ? 1 / inverse : 0;
      strength /= source.constantAttenuation + d * (source.linearAttenuation + d * source.quadraticAttenuation);
    }
    const facing = Math.max(0, nx * lx + ny * ly + nz * lz);
    r += strength * (ambient[0] * source.ambient[0] + facing * diffuse[0] * source.diffuse[0]);
    g += strength * (ambient[1] * source.ambient[1] + facing * diffuse[1] * source.diffuse[1]);
    b += strength * (ambient[2] * source.ambient[2] + facing * diffuse[2] * source.diffuse[2]);
    if (facing === 0 || (specular[0] === 0 && specular[1] === 0 && specular[2] === 0)) continue;

    const toEye = state.lightModelLocalViewer ? -inverseLength(px, py, pz) : 0;
    const hx = lx + px * toEye;
    const hy = ly + py * toEye;
    const hz = lz + (state.lightModelLocalViewer ? pz * toEye : 1);
    const shine =
      strength * Math.max(0, (nx * hx + ny * hy + nz * hz) * inverseLength(hx, hy, hz)) ** material.shininess;
    shineR += shine * specular[0] * source.specular[0];
    shineG += shine * specular[1] * source.specular[1];
    shineB += shine * specular[2] * source.specular[2];
  }

  const separate = state.lightModelColorControl === GL.SEPARATE_SPECULAR_COLOR;
  result.secondaryR = separate ? saturate(shineR) : 0;
  result.secondaryG = separate ? saturate(shineG) : 0;
  result.secondaryB = separate ? saturate(shineB) : 0;
  result.r = saturate(separate ? r : r + shineR) + result.secondaryR;
  result.g = saturate(separate ? g : g + shineG) + result.secondaryG;
  result.b = saturate(separate ? b : b + shineB) + result.secondaryB;
  result.a = saturate(diffuse[3]);
}
