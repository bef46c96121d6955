import { DRAW_BUFFERS } from '../check/builtInVariables.js';
import { Given, Shaded, type FragmentKernel, type Varying } from '../kernels.js';
import type { Operand } from '../lower/code.js';
import type { RecordLayout } from './record.js';
import type { LiveInput, StageCompiler } from './stage.js';

const GIVEN: Readonly<Record<string, Given>> = {
  gl_FragCoord: Given.FragCoord,
  gl_PointCoord: Given.PointCoord,
  gl_FrontFacing: Given.FrontFacing,
  gl_PrimitiveID: Given.PrimitiveId,
};

/** By draw buffer: the components of its colour. `locations` are those that the program bound to names. */
function colorsOf(compiler: StageCompiler, locations: ReadonlyMap<string, number>): Operand[][] {
  const colors: Operand[][] = [];
  const ports = [...compiler.shader.outputs.values()].filter(({ name }) => !name.startsWith('gl_FragDepth'));
  const stated = ({ name, location }: (typeof ports)[number]): number | undefined => location ?? locations.get(name);
  for (const port of ports.toSorted((a, b) => Number(stated(a) === undefined) - Number(stated(b) === undefined))) {
    const { type, places } = port;
    if (port.name.startsWith('gl_') && !compiler.assigned(port.name)) continue;
    const [{ variable, offset }] = places;
    const [count, size] = type.kind === 'array' ? [type.length, type.element.size] : [1, type.size];
    let first = stated(port) ?? 0;
    while (stated(port) === undefined && colors[first] && !port.name.startsWith('gl_')) first++;
    for (let element = 0; element < count && first + element < DRAW_BUFFERS; element++) {
      const at = offset + element * size;
      if (
        first < 0 ||
        (port.name === 'gl_FragData' && !variable.isIndexed && !variable.scalars.slice(at, at + 4).some(Boolean))
      )
        continue;
      colors[first + element] = [0, 1, 2, 3].map((i) => (i < size ? variable.operand(at + i) : Number(i === 3)));
    }
  }
  return Array.from(colors, (color) => color ?? [0, 0, 0, 0]);
}

/** The expression for an input. It adds the input's varying, if it has one. */
function loadOf(input: LiveInput, qualifiers: readonly string[], layout: RecordLayout, varyings: Varying[]): string {
  const { port, component } = input;
  const { name } = port;
  if (Object.hasOwn(GIVEN, name)) return `Math.fround(given[start + ${GIVEN[name] + component}])`;
  const isColor = name === 'gl_Color' || name === 'gl_SecondaryColor';
  const [front, back] = ['Front', 'Back'].map((side) =>
    layout.offsetOf(isColor ? name.replace('_', `_${side}`) : name, component),
  );
  const isLinear = qualifiers.includes('noperspective');
  const followsModel = isColor && !isLinear && !qualifiers.includes('smooth');
  const flat = qualifiers.includes('flat') || (followsModel && 'shadeModel');
  const at = varyings.push({ front, back, flat }) - 1;
  if (isLinear) layout.linear.push(...new Set([front, back]));
  const own = `varyings[first + ${at}]`;
  if (typeof flat === 'boolean' && flat) return own;
  const [b, c] = isLinear ? ['linearB', 'linearC'] : ['weightB', 'weightC'];
  const blended = `Math.fround(${own} + ${b} * (varyings[second + ${at}] - ${own}) + ${c} * (varyings[third + ${at}] - ${own}))`;
  if (name !== 'gl_TexCoord') return blended;
  const sprite =
    component % 4 < 2 ? `given[start + ${Given.PointCoord + (component % 4)}]` : Number(component % 4 === 3);
  return `given[start + ${Given.Replaces}] & ${1 << (component >> 2)} ? ${sprite} : ${blended}`;
}

/** Makes the kernel of a lowered fragment shader, and adds what it reads to the vertices' `layout`. */
export function fragmentKernel(
  compiler: StageCompiler,
  layout: RecordLayout,
  locations: ReadonlyMap<string, number>,
): FragmentKernel {
  const { shader } = compiler;
  const colors = colorsOf(compiler, locations);
  const depth = compiler.assigned('gl_FragDepth') ?? compiler.assigned('gl_FragDepthEXT');
  colors.flat().forEach((operand, index) => shader.code.effect(`shaded[at + ${Shaded.Colors + index}] = $0`, operand));
  if (depth) shader.code.effect(`shaded[at + ${Shaded.Depth}] = $0`, depth.variable.operand(0));

  const varyings: Varying[] = [];
  const inputs = compiler.seal();
  const loads = inputs.map((input) => {
    const qualifiers = shader.builtInQualifiers.get(input.port.name) ?? input.port.qualifiers;
    return [input.scalar, loadOf(input, qualifiers, layout, varyings)] as const;
  });
  const run = compiler.finish<FragmentKernel['run']>(
    loads,
    (before, once) => `function (environment, quad, varyings, given, from, to, shaded) {
      ${before}
      for (let fragment = from; fragment < to; fragment++) {
        const start = fragment * ${Given.Stride}, at = fragment * ${Shaded.Colors + 4 * colors.length};
        const first = given[start + ${Given.First}] | 0, second = given[start + ${Given.Second}] | 0, third = given[start + ${Given.Third}] | 0;
        const weightB = given[start + ${Given.Weights}], weightC = given[start + ${Given.Weights + 1}];
        const linearB = given[start + ${Given.LinearWeights}], linearC = given[start + ${Given.LinearWeights + 1}];
        ${once}
        shaded[at + ${Shaded.Discarded}] = discarded;
        shaded[at + ${Shaded.Operations}] = operations;
        shaded[at + ${Shaded.Lookups}] = lookups;
      }
    }`,
  );
  const conventions = shader.builtInQualifiers.get('gl_FragCoord') ?? [];
  return {
    run,
    varyings,
    colors: colors.length,
    broadcasts: compiler.assigned('gl_FragColor') !== undefined,
    writesDepth: depth !== undefined,
    discards: compiler.uses('discarded = 1'),
    looksUp: compiler.uses('lookups++'),
    branches: compiler.printer.branches,
    sites: compiler.uses('quad.') ? shader.lookups.sites : 0,
    takesDerivatives: compiler.uses('quad.slopes'),
    readsPlace: inputs.some(
      ({ port: { name }, component }) => name === 'gl_PointCoord' || (name === 'gl_FragCoord' && component < 2),
    ),
    readsTexCoords: inputs.some(({ port }) => port.name === 'gl_TexCoord'),
    originIsUpperLeft: conventions.includes('origin_upper_left'),
    centresAreWhole: conventions.includes('pixel_center_integer'),
  };
}
