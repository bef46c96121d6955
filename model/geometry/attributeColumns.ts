/** Finds each attribute that a vertex shader reads among a draw's vertices. */
import { Attribute, attributeOf, extraOf, ExtraSlot, type Draw, type VertexRun } from '../commands.js';
import type { AttributeColumn } from '../shader/kernels.js';

type Inherited = keyof VertexRun & `inherited${string}`;

const PACKED: Readonly<Record<string, readonly [Attribute, Inherited]>> = {
  gl_Color: [Attribute.Color, 'inheritedColors'],
  gl_Normal: [Attribute.Normal, 'inheritedNormals'],
  gl_FogCoord: [Attribute.FogCoord, 'inheritedFogCoords'],
  gl_SecondaryColor: [Attribute.SecondaryColor, 'inheritedSecondaryColors'],
};

function made(count: number, width: number, valueAt: (vertex: number, component: number) => number): AttributeColumn {
  const data = new Float64Array(count * width);
  for (let index = 0; index < data.length; index++) data[index] = valueAt((index / width) | 0, index % width);
  return { data, start: 0, stride: width };
}

const constant = (...values: number[]): AttributeColumn => ({ data: Float64Array.from(values), start: 0, stride: 0 });

function packedColumn(draw: Draw, attribute: Attribute, inherited: number): AttributeColumn {
  const { data, offset, count } = draw.vertices;
  const isWhole = attribute !== Attribute.SecondaryColor;
  if (isWhole && inherited === 0) return { data, start: offset + attribute, stride: Attribute.Stride };
  if (isWhole && inherited === count) return { data: draw.current, start: attribute, stride: 0 };
  return made(count, 4, (vertex, component) =>
    component === 3 && !isWhole ? 1 : attributeOf(draw, vertex, inherited, attribute + component),
  );
}

/** `first` is the number, within its draw, of the run's first vertex. */
export function attributeColumn(draw: Draw, name: number | string, first: number): AttributeColumn {
  const { vertices: run, currentExtras } = draw;
  const { origin, count, extras } = run;
  if (name === 'gl_Vertex' || (name === 0 && !extras?.[ExtraSlot.Generic]))
    return packedColumn(draw, Attribute.Position, 0);
  if (name === 'gl_VertexID')
    return made(count, 1, (vertex) =>
      origin ? (origin.indices?.[origin.first + vertex] ?? origin.first + vertex) : first + vertex,
    );
  if (typeof name === 'string' && name.startsWith('gl_Instance')) return constant(draw.instance ?? 0);
  if (Object.hasOwn(PACKED, name)) return packedColumn(draw, PACKED[name][0], run[PACKED[name][1]]);

  const slot = typeof name === 'number' ? ExtraSlot.Generic + name : ExtraSlot.TexCoord + Number(name.slice(-1));
  const column = extras?.[slot];
  if (!(slot >= 0 && slot < ExtraSlot.Count)) return constant(0, 0, 0, 1);
  if (!column) return { data: currentExtras!, start: 4 * slot, stride: 0 };
  return column.inherited === 0
    ? { data: column.values, start: 0, stride: 4 }
    : made(count, 4, (vertex, component) => extraOf(draw, slot, vertex, component));
}
