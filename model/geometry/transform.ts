/** From a packed vertex to clip coordinates and a colour, GL 2.1 §2.11 and §2.14. */
import { mat3, mat4 } from 'gl-matrix';
import { saturate } from '../clamp.js';
import { Attribute, attributeOf, type Draw } from '../commands.js';
import { GL } from '../enums/gl.js';
import { isAttenuated } from '../raster/size.js';
import type { GeometryState, Matrix } from '../state.js';
import { outcode } from './clip.js';
import { inverseLength, light, type Surfel } from './lighting.js';
import type { Vertex } from './vertex.js';
import { FixedOutputs } from './fixedOutputs.js';

export class Transform {
  readonly toClip = new Float64Array(16);
  private readonly normalMatrix = new Float64Array(9);
  private readonly surfel: Surfel = { normal: new Float64Array(3), color: [0.5, 0.5, 0.5, 0.5] };
  private modelview: Matrix | undefined = undefined;
  private projection: Matrix | undefined = undefined;
  needsEye = false;
  private readonly outputs = new FixedOutputs();

  /** Call before the vertices of each draw. */
  prepare({ geometry, raster, program }: Draw): void {
    if (program) this.outputs.prepare(program);
    if (geometry.modelview !== this.modelview || geometry.projection !== this.projection) {
      this.modelview = geometry.modelview;
      this.projection = geometry.projection;
      mat4.multiply(this.toClip, geometry.projection, geometry.modelview);
      const upperLeft = mat3.fromMat4(this.normalMatrix, geometry.modelview);
      // A singular modelview leaves normals undefined in GL; here they pass through unchanged.
      mat3.transpose(upperLeft, mat3.invert(upperLeft, upperLeft) ?? mat3.identity(upperLeft));
    }
    this.needsEye =
      geometry.lighting ||
      geometry.clipPlanesEnabled !== 0 ||
      raster.fog ||
      isAttenuated(raster) ||
      program !== undefined;
  }

  /** Fills `vertex` from vertex number `index` of the draw. */
  readonly apply = (vertex: Vertex, draw: Draw, index: number): void => {
    const { vertices: run, geometry: state } = draw;
    const data = run.data;
    const at = run.offset + index * Attribute.Stride;
    const x = data[at];
    const y = data[at + 1];
    const z = data[at + 2];
    const w = data[at + 3];
    const m = this.toClip;
    vertex.x = m[0] * x + m[4] * y + m[8] * z + m[12] * w;
    vertex.y = m[1] * x + m[5] * y + m[9] * z + m[13] * w;
    vertex.z = m[2] * x + m[6] * y + m[10] * z + m[14] * w;
    vertex.w = m[3] * x + m[7] * y + m[11] * z + m[15] * w;
    if (this.needsEye) {
      const e = state.modelview;
      vertex.eyeX = e[0] * x + e[4] * y + e[8] * z + e[12] * w;
      vertex.eyeY = e[1] * x + e[5] * y + e[9] * z + e[13] * w;
      vertex.eyeZ = e[2] * x + e[6] * y + e[10] * z + e[14] * w;
      vertex.eyeW = e[3] * x + e[7] * y + e[11] * z + e[15] * w;
      // GL 2.1 §3.10 lets |z| stand for the distance to the eye. The sign goes when a fragment is fogged.
      vertex.fog =
        state.fogCoordSource === GL.FOG_COORD
          ? attributeOf(draw, index, run.inheritedFogCoords, Attribute.FogCoord)
          : vertex.eyeZ / (vertex.eyeW || 1);
    }
    vertex.layout = undefined;
    vertex.outside = outcode(vertex, state);
    if (draw.mode >= GL.TRIANGLES) {
      vertex.edgeFlag = attributeOf(draw, index, run.inheritedEdgeFlags, Attribute.EdgeFlag) !== 0;
    }

    if (state.lighting) this.light(vertex, draw, index);
    else this.paint(vertex, draw, index);
    if (draw.program) this.handOn(vertex, draw, index);
  };

  private handOn(vertex: Vertex, draw: Draw, index: number): void {
    const { data, offset } = draw.vertices;
    if (!draw.geometry.lighting) {
      this.turnNormal(draw, index);
      if (!draw.geometry.colorSum) addSecondaryColor(vertex, draw, index);
    }
    const at = offset + index * Attribute.Stride;
    this.outputs.fill(vertex, draw, index, data.subarray(at, at + 4), this.surfel.normal);
  }

  private paint(vertex: Vertex, draw: Draw, index: number): void {
    const { vertices: run, geometry: state } = draw;
    const { data } = run;
    const at = run.offset + index * Attribute.Stride;
    const inherits = index < run.inheritedColors;
    const colors = inherits ? draw.current : data;
    const colorAt = (inherits ? 0 : at) + Attribute.Color;
    const color = vertex.color;
    color.r = saturate(colors[colorAt]);
    color.g = saturate(colors[colorAt + 1]);
    color.b = saturate(colors[colorAt + 2]);
    color.a = saturate(colors[colorAt + 3]);
    if (state.colorSum) addSecondaryColor(vertex, draw, index);
  }

  private light(vertex: Vertex, draw: Draw, index: number): void {
    const { vertices: run, geometry: state } = draw;
    for (let i = 0; i < 4; i++)
      this.surfel.color[i] = attributeOf(draw, index, run.inheritedColors, Attribute.Color + i);
    this.turnNormal(draw, index);
    light(vertex.color, vertex, this.surfel, GL.FRONT, state);
    if (state.lightModelTwoSide && draw.mode >= GL.TRIANGLES) {
      light(vertex.backColor, vertex, this.surfel, GL.BACK, state);
    }
  }

  /** Takes a vertex's normal to eye coordinates. */
  private turnNormal(draw: Draw, index: number): void {
    const { vertices: run, geometry: state } = draw;
    const { normal } = this.surfel;
    const x = attributeOf(draw, index, run.inheritedNormals, Attribute.Normal);
    const y = attributeOf(draw, index, run.inheritedNormals, Attribute.Normal + 1);
    const z = attributeOf(draw, index, run.inheritedNormals, Attribute.Normal + 2);
    const m = this.normalMatrix;
    for (let i = 0; i < 3; i++) normal[i] = m[i] * x + m[i + 3] * y + m[i + 6] * z;
    const scale = this.normalScale(state);
    for (let i = 0; i < 3; i++) normal[i] *= scale;
  }

  /** GL 2.1 §2.11.3. Rescaling divides by the length of the inverse modelview's third row. */
  private normalScale(state: GeometryState): number {
    const { normal } = this.surfel;
    const m = this.normalMatrix;
    if (state.normalize) return inverseLength(normal[0], normal[1], normal[2]);
    return state.rescaleNormal ? inverseLength(m[6], m[7], m[8]) : 1;
  }
}

function addSecondaryColor({ color }: Vertex, draw: Draw, index: number): void {
  const inherited = draw.vertices.inheritedSecondaryColors;
  color.r += color.secondaryR = saturate(attributeOf(draw, index, inherited, Attribute.SecondaryColor));
  color.g += color.secondaryG = saturate(attributeOf(draw, index, inherited, Attribute.SecondaryColor + 1));
  color.b += color.secondaryB = saturate(attributeOf(draw, index, inherited, Attribute.SecondaryColor + 2));
}
