import { elementsOf, type Type } from '../check/types.js';
import type { Output, VertexKernel } from '../kernels.js';
import type { Port } from '../lower/declarations.js';
import type { StageCompiler } from './stage.js';

/** A matrix or an array takes a location for each column or element. This is the type at one location. */
function locatedType(type: Type): Type {
  return type.kind === 'array' || (type.kind === 'numeric' && type.columns > 1)
    ? locatedType(elementsOf(type)!.element)
    : type;
}

/** The first location of each generic attribute: as its layout states, as it was bound, or else the lowest that is free. */
export function attributeLocations(ports: Iterable<Port>, bound: ReadonlyMap<string, number>): Map<string, number> {
  const all = [...ports];
  const generic = all.filter(({ name }) => !name.startsWith('gl_'));
  const taken = new Set(all.some(({ name }) => name === 'gl_Vertex') ? [0] : []);
  const locations = new Map<string, number>();
  const stated = ({ name, location }: Port): number | undefined => location ?? bound.get(name);
  for (const port of generic.toSorted((a, b) => Number(stated(a) === undefined) - Number(stated(b) === undefined))) {
    const span = Array.from({ length: port.type.size / locatedType(port.type).size }, (_, index) => index);
    let first = stated(port) ?? 0;
    while (stated(port) === undefined && span.some((index) => taken.has(first + index))) first++;
    locations.set(port.name, first);
    for (const index of span) taken.add(first + index);
  }
  return locations;
}

/** Makes the kernel of a lowered vertex shader, which hands on `outputs`. */
export function vertexKernel(
  compiler: StageCompiler,
  outputs: readonly Output[],
  bound: ReadonlyMap<string, number>,
): VertexKernel {
  compiler.handOn(outputs);
  const inputs = compiler.seal();
  const locations = attributeLocations(compiler.shader.inputs.values(), bound);
  const attributes: (number | string)[] = [];
  const loads = inputs.map(({ port: { name, type }, component, scalar }) => {
    const located = locatedType(type);
    const location = locations.get(name);
    const attribute = location === undefined ? name : location + Math.floor(component / located.size);
    if (!attributes.includes(attribute)) attributes.push(attribute);
    const column = attributes.indexOf(attribute);
    const value = `data${column}[start${column} + vertex * stride${column} + ${component % located.size}]`;
    const wrap = located.kind === 'numeric' && { int: ' | 0', uint: ' >>> 0', float: '', bool: '' }[located.base];
    return [scalar, value + (wrap || '')] as const;
  });
  const columns = attributes.map(
    (_, i) => `const { data: data${i}, start: start${i}, stride: stride${i} } = columns[${i}];`,
  );
  const run = compiler.finish<VertexKernel['run']>(
    loads,
    (before, once) => `function (environment, columns, count, records, work) {
      ${before}
      ${columns.join('\n')}
      for (let vertex = 0; vertex < count; vertex++) {
        const at = vertex * ${outputs.length};
        ${once}
        work[vertex] = operations;
      }
    }`,
  );
  return { attributes, stride: outputs.length, run };
}
