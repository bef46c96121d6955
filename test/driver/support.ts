import { expect } from 'chai';
import { Attribute, type Command, type Draw } from '../../model/commands.js';
import { InputError } from '../../model/errors.js';
import type { Call, Value } from '../../driver/call.js';
import { Driver } from '../../driver/driver.js';
import type { Capabilities } from '../../model/limits.js';
import type { Surface } from '../../model/surface.js';
import { scriptWorkload } from '../../workloads/text/workload.js';

/** Every limit differs, so that a query that reads the wrong one shows. */
export const CAPABILITIES: Capabilities = {
  subpixelBits: 6,
  limits: {
    aliasedPointMax: 255,
    smoothPointMin: 0.5,
    smoothPointMax: 64,
    smoothPointGranularity: 0.125,
    aliasedLineMax: 127,
    smoothLineMin: 0.25,
    smoothLineMax: 32,
    smoothLineGranularity: 0.0625,
  },
};
export const SURFACE: Surface = { width: 64, height: 48, samples: 1 };

export const POINT = 'glBegin(GL_POINTS); glVertex2f(0, 0); glEnd();';
export const TRIANGLE = 'glBegin(GL_TRIANGLES); glVertex2f(0, 0); glVertex2f(1, 0); glVertex2f(0, 1); glEnd();';

/** A driver, and all that has come out of it. */
export class Bench {
  readonly commands: Command[] = [];
  readonly driver = new Driver({
    capabilities: CAPABILITIES,
    surface: SURFACE,
    locate: (line) => `t.gl:${line}`,
    emit: (command) => this.commands.push(command),
  });

  /** Executes a script, with some fields of its calls replaced. */
  run(script: string, change: Partial<Call> = {}): this {
    for (const calls of scriptWorkload(script).calls(() => {}) as Iterable<Call[]>) {
      for (const call of calls) this.driver.execute({ ...call, ...change });
    }
    return this;
  }

  /** Executes one call as a tracer recorded it. */
  replay(name: string, args: Value[], result: Value = null, thread = 0): this {
    this.driver.execute({ name, args, result, thread, position: 0, recorded: true });
    return this;
  }

  /** The answer to a script's last query. */
  ask(script: string): readonly number[] | undefined {
    return this.run(script).driver.result;
  }

  get(pname: string): readonly number[] | undefined {
    return this.ask(`glGetFloatv(GL_${pname})`);
  }

  get draws(): Draw[] {
    return this.commands.filter((command) => command.kind === 'draw');
  }

  get errors(): string[] {
    return this.driver.log.glErrors.map(({ error }) => error.slice('GL_'.length));
  }

  get unmodelled(): Record<string, number> {
    return Object.fromEntries(this.driver.log.unmodelled.map(({ what, count }) => [what, count]));
  }

  /** One attribute of every vertex sent, as the vertex stage would read it. */
  attribute(attribute: Attribute, width: number): number[][] {
    return this.draws.flatMap(({ vertices, current }) => {
      const inherited = {
        [Attribute.Color]: vertices.inheritedColors,
        [Attribute.Normal]: vertices.inheritedNormals,
        [Attribute.EdgeFlag]: vertices.inheritedEdgeFlags,
        [Attribute.FogCoord]: vertices.inheritedFogCoords,
        [Attribute.SecondaryColor]: vertices.inheritedSecondaryColors,
      }[attribute as number];
      return Array.from({ length: vertices.count }, (_, index) => {
        const vertex = index < (inherited ?? 0) ? current : vertices.data.subarray(vertices.offset + 16 * index);
        return [...vertex.subarray(attribute, attribute + width)];
      });
    });
  }

  get positions(): number[][] {
    return this.attribute(Attribute.Position, 4);
  }

  get xs(): number[] {
    return this.positions.map(([x]) => x);
  }

  get colors(): number[][] {
    return this.attribute(Attribute.Color, 4);
  }

  get reds(): number[] {
    return this.colors.map(([red]) => red);
  }

  /** Each piece as its vertex count, with a bracket where the draw begins or ends. */
  get pieces(): string {
    return this.draws
      .map(({ begins, ends, vertices }) => `${begins ? '[' : ''}${vertices.count}${ends ? ']' : ''}`)
      .join(' ');
  }
}

export function run(script: string): Bench {
  return new Bench().run(script);
}

export function bytes(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer);
}

export function expectClose(actual: ArrayLike<number> | undefined, expected: number[], tolerance = 1e-6): void {
  expect(actual).to.have.lengthOf(expected.length);
  expected.forEach((value, index) => expect(actual![index], `item ${index}`).to.be.closeTo(value, tolerance));
}

export function expectRefusal(action: string | (() => unknown), message: string | RegExp): void {
  expect(typeof action === 'string' ? () => run(action) : action).to.throw(InputError, message);
}
