/** A context's materials, and their tracking of the current colour (GL 2.1, section 2.14.3). */
import { Attribute } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import type { GlContext } from './glContext.js';
import { alreadyHas, changed } from './materials.js';

/** Sets one valid parameter of one or both faces. The vertices given so far keep the material that they had. */
export function setMaterial(context: GlContext, face: number, pname: number, values: readonly number[]): void {
  const { state } = context;
  const { frontMaterial, backMaterial } = state.geometry;
  const front = face !== GL.BACK && !alreadyHas(frontMaterial, pname, values);
  const back = face !== GL.FRONT && !alreadyHas(backMaterial, pname, values);
  if (front || back) context.draw.split();
  if (front) state.setGeometry('frontMaterial', changed(frontMaterial, pname, values));
  if (back) state.setGeometry('backMaterial', changed(backMaterial, pname, values));
}

/**
 * Writes the current colour into the tracked parts of the materials. While tracking is on the vertex stage does that
 * for each vertex, so the stored materials need it only before tracking changes and before they are read.
 */
export function settleColorMaterial(context: GlContext): void {
  const { colorMaterial, colorMaterialFace, colorMaterialParameter } = context.state.geometry;
  if (!colorMaterial) return;
  setMaterial(context, colorMaterialFace, colorMaterialParameter, context.current.read(Attribute.Color));
}
