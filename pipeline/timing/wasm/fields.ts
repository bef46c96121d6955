/** The fields that the scheduler's loop uses, and functions that reach them all in a scope. */
import { SCOPE, type Binding, type Scope } from '../localize.js';
import type { Column } from '../tape.js';

export type Numbers = Column | Float64Array;
export type Holder = Record<string, Numbers>;

export interface Field {
  /** Such as `vertex.freeAt`. */
  readonly name: string;
  readonly binding: Binding;
  readonly member: string;
  /** One, or one for each raster unit. The lists below have a field's copies in a row. */
  readonly copies: number;
}

export class Fields {
  readonly constants = new Map<string, number>();
  readonly numbers: Field[] = [];
  readonly arrays: Field[] = [];
  readonly read: (scope: Scope, values: Float64Array) => void;
  readonly write: (scope: Scope, values: Float64Array) => void;
  readonly listArrays: (scope: Scope, values: Numbers[]) => void;
  readonly listHolders: (scope: Scope, values: Holder[]) => void;

  constructor(source: string, bindings: readonly Binding[], rasterUnits: number) {
    for (const use of new Set(source.match(/\w+\.\w+\[?/g))) {
      const [owner, member] = use.split(/[.[]/);
      const name = `${owner}.${member}`;
      const binding = bindings.find((each) => each.name === owner);
      if (binding?.constants?.[member] !== undefined) this.constants.set(name, binding.constants[member]);
      else if (binding)
        (use === name ? this.numbers : this.arrays).push({
          name,
          binding,
          member,
          copies: binding.varies ? rasterUnits : 1,
        });
    }
    const get = ({ binding, member }: Field): string => `values[at++] = ${binding.value}.${member};`;
    this.read = overAll(this.numbers, get);
    this.write = overAll(this.numbers, ({ binding, member }) =>
      binding.role === 'tape' ? 'at++;' : `${binding.value}.${member} = values[at++];`,
    );
    this.listArrays = overAll(this.arrays, get);
    this.listHolders = overAll(this.arrays, ({ binding }) => `values[at++] = ${binding.value};`);
  }
}

/** Generated, because looking each field up by its name would take as long as timing a short tape. */
function overAll<Values>(
  fields: readonly Field[],
  statement: (field: Field) => string,
): (scope: Scope, values: Values) => void {
  const lines = fields.map((field) =>
    field.binding.varies
      ? `for (let rasterUnit = 0; rasterUnit < ${field.copies}; rasterUnit++) ${statement(field)}`
      : statement(field),
  );
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- generate.ts says what can reach the source.
  return new Function(SCOPE, 'values', `let at = 0;\n${lines.join('\n')}`) as (scope: Scope, values: Values) => void;
}
