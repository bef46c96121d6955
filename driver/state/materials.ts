/** The parameters of a material (GL 2.1, section 2.14.2). */
import type { Material, Vec4 } from '../../model/state.js';
import { GL } from '../../model/enums/gl.js';
import { copyMaterial } from './copy.js';

function holds(old: Vec4, values: readonly number[]): boolean {
  return old[0] === values[0] && old[1] === values[1] && old[2] === values[2] && old[3] === values[3];
}

/** What a parameter holds. `AMBIENT_AND_DIFFUSE` and `COLOR_INDEXES` have no one value. */
export function materialValue(material: Material, pname: number): readonly number[] | undefined {
  switch (pname) {
    case GL.AMBIENT:
      return material.ambient;
    case GL.DIFFUSE:
      return material.diffuse;
    case GL.SPECULAR:
      return material.specular;
    case GL.EMISSION:
      return material.emission;
    case GL.SHININESS:
      return [material.shininess];
    default:
      return undefined;
  }
}

/** Programs set the same material again before every polygon, so this allocates nothing. */
export function alreadyHas(material: Material, pname: number, values: readonly number[]): boolean {
  if (pname === GL.SHININESS) return material.shininess === values[0];
  if (pname === GL.AMBIENT_AND_DIFFUSE) return holds(material.ambient, values) && holds(material.diffuse, values);
  return holds(materialValue(material, pname) as Vec4, values);
}

export function changed(material: Material, pname: number, values: readonly number[]): Material {
  const copy = copyMaterial(material);
  if (pname === GL.SHININESS) {
    copy.shininess = values[0];
    return copy;
  }
  const color: Vec4 = [values[0], values[1], values[2], values[3]];
  if (pname === GL.AMBIENT || pname === GL.AMBIENT_AND_DIFFUSE) copy.ambient = color;
  if (pname === GL.DIFFUSE || pname === GL.AMBIENT_AND_DIFFUSE) copy.diffuse = color;
  if (pname === GL.SPECULAR) copy.specular = color;
  if (pname === GL.EMISSION) copy.emission = color;
  return copy;
}

const NO_COLOR: Vec4 = [NaN, NaN, NaN, NaN];
/** NaN equals nothing, so this material already has no value. */
const UNKNOWN: Material = {
  ambient: NO_COLOR,
  diffuse: NO_COLOR,
  specular: NO_COLOR,
  emission: NO_COLOR,
  shininess: NaN,
};

/** What a display list's own calls have made of the materials, whatever they were when it was called. */
export class KnownMaterials {
  private front = UNKNOWN;
  private back = UNKNOWN;

  /** Takes in a valid glMaterial, and tells whether it could change anything. */
  note(face: number, pname: number, values: readonly number[]): boolean {
    const front = face !== GL.BACK && !alreadyHas(this.front, pname, values);
    const back = face !== GL.FRONT && !alreadyHas(this.back, pname, values);
    if (front) this.front = changed(this.front, pname, values);
    if (back) this.back = changed(this.back, pname, values);
    return front || back;
  }
}
