import { GL } from '../../enums/gl.js';
import { MAX_GEOMETRY_VERTICES, ShaderFault, ShaderLimit } from '../faults.js';
import type { GeometryKernel, Output } from '../kernels.js';
import type { Instruction } from '../lower/code.js';
import type { Statement } from '../parse/syntax.js';
import type { RecordLayout } from './record.js';
import type { StageCompiler } from './stage.js';

const INPUTS = { points: 1, lines: 2, triangles: 3, lines_adjacency: 4, triangles_adjacency: 6 };
const OUTPUTS = { points: GL.POINTS, line_strip: GL.LINE_STRIP, triangle_strip: GL.TRIANGLE_STRIP };

/** A geometry shader, from its lowering until the stage behind it has said what it reads. */
export class GeometryCompiler {
  /** The code of each `EmitVertex()`, which is filled in last. */
  private readonly emissions: Instruction[][] = [];

  constructor(
    readonly compiler: StageCompiler,
    body: readonly Statement[],
  ) {
    const { shader } = compiler;
    // The length of the inputs follows from a layout that may come after them.
    const stated = body.flatMap((node) =>
      node.kind === 'declaration' && node.qualifiers.words[0] === 'in' ? [...node.qualifiers.layout.keys()] : [],
    );
    shader.inputVertices = Object.entries(INPUTS).find(([name]) => stated.includes(name))?.[1] ?? 0;
    if (shader.inputVertices === 0) throw new ShaderFault(0, 'the geometry shader has no layout for its input');
    shader.actions.set('EndPrimitive', () => shader.code.effect('begins = 1'));
    shader.actions.set('EmitVertex', () => {
      const emission: Instruction[] = [];
      this.emissions.push(emission);
      shader.code.add({ kind: 'block', label: {}, body: emission });
    });
    compiler.lower(body);
  }

  /** Makes the kernel, which hands on `outputs`, and adds what it reads to the vertex shader's `layout`. */
  kernel(outputs: readonly Output[], layout: RecordLayout): GeometryKernel {
    const { compiler } = this;
    const { shader } = compiler;
    const outputMode = Object.entries(OUTPUTS).find(([name]) => shader.layout.has(`out ${name}`))?.[1];
    const maxVertices = shader.layout.get('out max_vertices') ?? -1;
    if (outputMode === undefined || maxVertices < 0)
      throw new ShaderFault(0, 'the geometry shader has no layout for its output');
    if (maxVertices > MAX_GEOMETRY_VERTICES)
      throw new ShaderLimit(`emits more than the limit of ${MAX_GEOMETRY_VERTICES} vertices`);
    if ((shader.layout.get('in invocations') ?? 1) !== 1)
      throw new ShaderFault(0, 'layout(invocations) is from GLSL 4.00');
    if (compiler.assigned('gl_Layer')) throw new ShaderFault(0, 'gl_Layer needs layered targets');

    for (const emission of this.emissions) {
      // A vertex past the most that were promised goes to a spare record.
      const code = shader.code.apart(() => {
        shader.code.effect(`at = emitted * ${outputs.length}; starts[emitted] = begins; begins = 0`);
        compiler.handOn(outputs);
        shader.code.effect(`if (emitted < ${maxVertices}) emitted++`);
      });
      for (const instruction of code) emission.push(instruction);
    }
    const inputs = compiler.seal();
    const offsets = inputs.map(({ port, component }) =>
      port.name === 'gl_PrimitiveIDIn' ? -1 : layout.offsetOf(port.name, component),
    );
    const loads = inputs.map(({ scalar, vertex }, i) => {
      const corner = Math.min(vertex, shader.inputVertices - 1);
      return [scalar, offsets[i] < 0 ? 'id' : `inputs[${corner * layout.outputs.length + offsets[i]}]`] as const;
    });
    const run = compiler.finish<GeometryKernel['run']>(
      loads,
      (before, once) => `function (environment, inputs, id, records, starts, work) {
        ${before}
        let emitted = 0, begins = 1, at = 0;
        ${once}
        work[0] = operations;
        return emitted;
      }`,
    );
    return { inputVertices: shader.inputVertices, outputMode, maxVertices, run };
  }
}
