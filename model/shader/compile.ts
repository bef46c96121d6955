/** GLSL in, kernels out: parse, check and lower, drop dead code, emit. Stages are linked from the last to the first. */
import type { Stage } from './check/builtInVariables.js';
import { fragmentKernel } from './emit/fragmentKernel.js';
import { GeometryCompiler } from './emit/geometryKernel.js';
import { RecordLayout } from './emit/record.js';
import { StageCompiler } from './emit/stage.js';
import { attributeLocations, vertexKernel } from './emit/vertexKernel.js';
import { ShaderFault } from './faults.js';
import type { Kernels } from './kernels.js';
import { parse } from './parse/statements.js';
import type { Statement } from './parse/syntax.js';
import { UniformGrew, UniformTable } from './uniforms.js';

export interface ProgramSource {
  /** The text of each shader of each stage. A stage with none is fixed function. */
  readonly shaders: Readonly<Record<Stage, readonly string[]>>;
  readonly isEs?: boolean;
  /** The locations that the program bound to names. */
  readonly attributes?: ReadonlyMap<string, number>;
  readonly fragmentOutputs?: ReadonlyMap<string, number>;
  /** Whether fixed-function fog follows the fragment shader, as it does one that stands for texturing. */
  readonly fogs?: boolean;
}

/** Runs part of the work on one stage, and names that stage in any fault. */
function inStage<T>(stage: Stage, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ShaderFault) || error.line === 0) throw error;
    throw new ShaderFault(0, `${stage} shader, ${error.message}`);
  }
}

function bodyOf({ shaders, isEs }: ProgramSource, stage: Stage): Statement[] {
  return inStage(stage, () => shaders[stage].flatMap((text) => parse(text, isEs).body));
}

function lowered(source: ProgramSource, stage: Stage, uniforms: UniformTable): StageCompiler | undefined {
  if (source.shaders[stage].length === 0) return undefined;
  const compiler = new StageCompiler(stage, uniforms);
  const body = bodyOf(source, stage);
  inStage(stage, () => compiler.lower(body));
  return compiler;
}

function link(source: ProgramSource, uniforms: UniformTable): Kernels {
  const [vertex, fragment] = [lowered(source, 'vertex', uniforms), lowered(source, 'fragment', uniforms)];
  const body = bodyOf(source, 'geometry');
  const geometry =
    body.length > 0
      ? inStage('geometry', () => new GeometryCompiler(new StageCompiler('geometry', uniforms), body))
      : undefined;
  if (geometry && !vertex) throw new ShaderFault(0, 'a geometry shader has no vertex shader before it');

  const layout = new RecordLayout();
  layout.addWhole('gl_Position', 4);
  const shading = fragment && fragmentKernel(fragment, layout, source.fragmentOutputs ?? new Map());
  const last = geometry?.compiler ?? vertex;
  const record = layout.complete((name) => last?.assigned(name) !== undefined, {
    colors: last !== undefined && !fragment,
    fog: !fragment || Boolean(source.fogs),
  });
  const between = geometry ? new RecordLayout() : layout;
  const kernels = {
    fragment: shading,
    geometry: geometry?.kernel(record.outputs, between),
    vertex: vertex && vertexKernel(vertex, between.outputs, source.attributes ?? new Map()),
  };
  const uniformsRead = new Set(
    [vertex, geometry?.compiler, fragment].flatMap((compiler) => compiler?.uniformsRead() ?? []),
  );
  return { ...kernels, record, uniformsRead };
}

/** Adds the program's uniforms to a table. Throws a `ShaderFault` or a `ShaderLimit`. */
export function compileProgram(source: ProgramSource, uniforms: UniformTable): Kernels {
  for (;;) {
    try {
      return link(source, uniforms);
    } catch (error) {
      if (!(error instanceof UniformGrew)) throw error;
      uniforms.grow(error);
    }
  }
}

/** Where the generic attributes of a program are, for a caller who asks before it draws. */
export function locateAttributes(source: ProgramSource): Map<string, number> {
  return attributeLocations(
    lowered(source, 'vertex', new UniformTable())?.shader.inputs.values() ?? [],
    source.attributes ?? new Map(),
  );
}
