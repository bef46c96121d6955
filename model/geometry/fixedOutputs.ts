/** What fixed function hands to a fragment kernel: colours, fog, and texture coordinates (GL 2.1 §2.11.2 and §2.11.4). */
import { extraOf, ExtraSlot, type Draw } from '../commands.js';
import { GL } from '../enums/gl.js';
import type { BoundProgram, TexCoordState } from '../program.js';
import type { VertexRecord } from '../shader/kernels.js';
import { inverseLength } from './lighting.js';
import type { Color, Vertex } from './vertex.js';

/** Where each output is in `FixedOutputs.values`. Those of no other name read 0, at the end. */
const STARTS: Readonly<Record<string, number>> = {
  gl_FrontColor: 0,
  gl_BackColor: 4,
  gl_FrontSecondaryColor: 8,
  gl_BackSecondaryColor: 12,
  gl_FogFragCoord: 16,
  gl_TexCoord: 17,
};
const NOTHING = STARTS.gl_TexCoord + 32;

export class FixedOutputs {
  /** The texture units whose coordinates the record has. */
  units: number[] = [];
  readonly values = new Float64Array(NOTHING + 1);
  private record: VertexRecord | undefined = undefined;
  private sources: number[] = [];
  private readonly given = new Float64Array(4);

  prepare({ kernels: { record } }: BoundProgram): void {
    if (record === this.record) return;
    this.record = record;
    this.sources = record.outputs.map(({ name, component }) =>
      Object.hasOwn(STARTS, name) ? STARTS[name] + component : NOTHING,
    );
    this.units = [
      ...new Set(record.outputs.flatMap(({ name, component }) => (name === 'gl_TexCoord' ? [component >> 2] : []))),
    ];
  }

  /** Fills a transformed and lit vertex's record. `object` is its position as given, and `normal` is in eye coordinates. */
  fill(vertex: Vertex, draw: Draw, index: number, object: ArrayLike<number>, normal: Float64Array): void {
    const { values, sources } = this;
    this.setColors(0, vertex.color);
    this.setColors(4, vertex.backColor);
    values[STARTS.gl_FogFragCoord] = Math.abs(vertex.fog);
    for (const unit of this.units) {
      for (let i = 0; i < 4; i++) this.given[i] = extraOf(draw, ExtraSlot.TexCoord + unit, index, i);
      this.texCoords(unit, draw.program!.texCoords[unit], vertex, object, normal);
    }
    const record = vertex.use(this.record!);
    for (let i = 0; i < sources.length; i++) record[i] = values[sources[i]];
  }

  private setColors(at: number, { r, g, b, a, secondaryR, secondaryG, secondaryB }: Color): void {
    const { values } = this;
    [values[at], values[at + 1], values[at + 2], values[at + 3]] = [r - secondaryR, g - secondaryG, b - secondaryB, a];
    [values[at + 8], values[at + 9], values[at + 10]] = [secondaryR, secondaryG, secondaryB];
  }

  private texCoords(
    unit: number,
    { generation, matrix: m }: TexCoordState,
    vertex: Vertex,
    object: ArrayLike<number>,
    normal: Float64Array,
  ): void {
    const { given } = this;
    generation.forEach(({ enabled, mode, objectPlane: o, eyePlane: e }, i) => {
      if (!enabled) return;
      if (mode === GL.OBJECT_LINEAR)
        given[i] = o[0] * object[0] + o[1] * object[1] + o[2] * object[2] + o[3] * object[3];
      else if (mode === GL.EYE_LINEAR)
        given[i] = e[0] * vertex.eyeX + e[1] * vertex.eyeY + e[2] * vertex.eyeZ + e[3] * vertex.eyeW;
      else given[i] = mode === GL.NORMAL_MAP ? normal[i] : reflected(mode, i, vertex, normal);
    });
    for (let row = 0; row < 4; row++) {
      this.values[STARTS.gl_TexCoord + 4 * unit + row] =
        m[row] * given[0] + m[row + 4] * given[1] + m[row + 8] * given[2] + m[row + 12] * given[3];
    }
  }
}

/** One coordinate of a reflection map or a sphere map. */
function reflected(mode: number, coordinate: number, { eyeX, eyeY, eyeZ }: Vertex, normal: Float64Array): number {
  const scale = inverseLength(eyeX, eyeY, eyeZ);
  const twice = 2 * (eyeX * normal[0] + eyeY * normal[1] + eyeZ * normal[2]);
  const [x, y, z] = [eyeX, eyeY, eyeZ].map((eye, i) => (eye - twice * normal[i]) * scale);
  const value = [x, y, z][coordinate];
  return mode === GL.REFLECTION_MAP ? value : (value * inverseLength(x, y, z + 1)) / 2 + 0.5;
}
