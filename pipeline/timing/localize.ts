/** Makes a function of generated code, with the fields that it uses held in local variables. */

import type { Tape } from './tape.js';

/** All that generated code can refer to. */
export interface Scope {
  /** In the order of the floorplan. */
  readonly units: readonly object[];
  readonly links: readonly { readonly leftAt: Float64Array }[];
  readonly clock: { readonly now: number };
  /** Where it leaves what it finds of each beat and each primitive. */
  readonly results: { marks: Float64Array; latencies: Float64Array };
  /** Those of the hardware's units. */
  readonly names: readonly string[];
  readonly hooks: {
    refusal(unit: number, occupancy: number): Error;
    book(bus: number, from: number, cycles: number): number;
  };
  tape: Tape;
}

export const SCOPE = '{ units, links, clock, results, names, hooks, tape }';

/** An object that generated code refers to by name. */
export interface Binding {
  readonly name: string;
  /** What its arrays are: short rings of times, long ones that are read after each tape, inputs or outputs. */
  readonly role: 'state' | 'log' | 'tape' | 'result';
  /** An expression for it. */
  readonly value: string;
  /** Whether that depends on `rasterUnit`. Its fields then stay in the object. */
  readonly varies?: boolean;
  /** Fields that become literals. */
  readonly constants?: Readonly<Record<string, number>>;
}

/**
 * An expression for the function. `vertex.freeAt` becomes `vertex_freeAt`: loaded on entry and, if the body assigns to
 * it, stored on exit. A field that is indexed is an array, and is loaded once, when the function is made.
 */
export function asFunction(signature: string, body: string, bindings: readonly Binding[]): string {
  const byName = new Map(bindings.map((binding) => [binding.name, binding]));
  const [arrays, loads, stores] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const field = /(?<![.\w])(\w+)\.(\w+)(?=( [-+]?= |\+\+|\[)?)/g;
  const localized = body.replace(field, (text, name: string, member: string, use?: string) => {
    const { value, varies, constants = {} } = byName.get(name) ?? {};
    if (Object.hasOwn(constants, member)) return literal(constants[member]);
    if (value === undefined || varies) return text;
    if (use === '[') arrays.add(`${name}_${member}: ${value}.${member},`);
    loads.add(`let ${name}_${member} = ${use === '[' ? `arrays.${name}_${member}` : `${value}.${member}`};`);
    if (use && use !== '[') stores.add(`${value}.${member} = ${name}_${member};`);
    return `${name}_${member}`;
  });
  const inner = [`return function ${signature} {`, ...loads, ...declareOwn(localized, bindings), ...stores, '};'];
  return ['(() => {', 'const arrays = {', ...arrays, '};', ...inner, '})()'].join('\n');
}

function literal(value: number): string {
  if (!Number.isSafeInteger(value) || value < 0) throw new RangeError(`${value} is not a count of cycles or credits`);
  return String(value);
}

const depthChange = (line: string): number => line.split('{').length - line.split('}').length;

/** After each declaration of `rasterUnit`, declares that raster unit's objects which the rest of the block uses. */
function declareOwn(body: string, bindings: readonly Binding[]): string[] {
  if (!body.includes('const rasterUnit =')) return [body];
  const lines = body.split('\n').map((line) => line.trim());
  return lines.filter(Boolean).flatMap((line, index, all) => {
    if (!line.startsWith('const rasterUnit =')) return [line];
    let depth = 0;
    const rest = all.slice(index, index + all.slice(index).findIndex((later) => (depth += depthChange(later)) < 0));
    const used = bindings.filter(({ name, varies }) => varies && new RegExp(`\\b${name}\\.`).test(rest.join(' ')));
    return [line, ...used.map(({ name, value }) => `const ${name} = ${value};`)];
  });
}
