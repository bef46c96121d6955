/** Runs a draw's vertex and geometry shaders, and makes vertices of what they hand on. */
import { Attribute, attributeOf, type Draw } from '../commands.js';
import { GL } from '../enums/gl.js';
import type { Environment, GeometryKernel, VertexRecord } from '../shader/kernels.js';
import type { GeometryState } from '../state.js';
import { completedAtEnd, completedBy } from './adjacency.js';
import type { Assembler } from './assembler.js';
import { attributeColumn } from './attributeColumns.js';
import { outcode } from './clip.js';
import type { Color, Vertex } from './vertex.js';

/** More than `completedBy` ever looks back. The slot after these keeps the first vertex. */
const KEPT = 16;

const grown = <T extends Float64Array | Int32Array | Uint8Array>(array: T, length: number): T =>
  array.length >= length ? array : new (array.constructor as new (length: number) => T)(2 * length);

function setColor(color: Color, record: Float64Array, at: number): void {
  color.r = record[at] + record[at + 8];
  color.g = record[at + 1] + record[at + 9];
  color.b = record[at + 2] + record[at + 10];
  color.a = record[at + 3];
}

export class VertexShading {
  /** The draw's geometry state, with the clip distances that are on. */
  geometry!: GeometryState;
  /** By vertex of the latest run: the operations that it took, and its record of `stride` numbers. */
  work = new Int32Array(0);
  records = new Float64Array(0);
  stride = 0;
  /** The number, within its draw, of that run's first vertex. */
  first = 0;
  private draw!: Draw;
  private environment!: Environment;
  private layout!: VertexRecord;

  // For a geometry shader: its latest input vertices, one input primitive, and what it made of that.
  private kept = new Float64Array(0);
  private inputs = new Float64Array(0);
  private emitted = new Float64Array(0);
  private starts = new Uint8Array(0);
  private emittedCount = 0;
  private readonly geometryWork = new Int32Array(1);
  private primitives = 0;

  /** Shades a run of vertices. */
  shade(draw: Draw, environment: Environment, first: number): void {
    const { geometry, vertices } = draw;
    const { kernels, clipDistances } = draw.program!;
    const { attributes, stride } = kernels.vertex!;
    [this.draw, this.environment, this.layout, this.stride] = [draw, environment, kernels.record, stride];
    this.first = first;
    if (first === 0) this.primitives = 0;
    this.geometry =
      clipDistances === geometry.clipPlanesEnabled ? geometry : { ...geometry, clipPlanesEnabled: clipDistances };
    this.records = grown(this.records, vertices.count * stride);
    this.work = grown(this.work, vertices.count);
    kernels.vertex!.run(
      environment,
      attributes.map((name) => attributeColumn(draw, name, first)),
      vertices.count,
      this.records,
      this.work,
    );
  }

  /** Without a geometry shader: fills `vertex` from number `index` of the run. */
  apply(vertex: Vertex, index: number): void {
    const { draw } = this;
    this.load(vertex, this.records, index * this.stride);
    if (draw.mode >= GL.TRIANGLES)
      vertex.edgeFlag = attributeOf(draw, index, draw.vertices.inheritedEdgeFlags, Attribute.EdgeFlag) !== 0;
  }

  /** Gives the geometry shader vertex `index` of the run, which is number `n` of the draw. Returns the operations that this set off. */
  feed(kernel: GeometryKernel, index: number, n: number): number {
    const { stride } = this;
    if (n === 0) this.kept = grown(this.kept, (KEPT + 1) * stride);
    this.kept.set(this.records.subarray(index * stride, (index + 1) * stride), this.slotOf(n));
    return this.runGeometry(kernel, completedBy(this.draw.mode, n));
  }

  /** The same for the end of a draw of `count` vertices. */
  finish(kernel: GeometryKernel, count: number): number {
    return this.runGeometry(kernel, completedAtEnd(this.draw.mode, count));
  }

  /** Assembles what the geometry shader last emitted. */
  drain(kernel: GeometryKernel, assembler: Assembler): void {
    for (let index = 0; index < this.emittedCount; index++) {
      if (this.starts[index]) assembler.begin(kernel.outputMode, this.primitives - 1);
      const vertex = assembler.next();
      this.load(vertex, this.emitted, index * this.layout.outputs.length);
      vertex.edgeFlag = true;
      assembler.add(this.geometry);
    }
  }

  private slotOf(n: number): number {
    return (n === 0 ? KEPT : n % KEPT) * this.stride;
  }

  private runGeometry(kernel: GeometryKernel, vertices: readonly number[] | undefined): number {
    const { stride } = this;
    this.emittedCount = 0;
    // GL draws nothing in a mode that the shader does not take.
    if (vertices?.length !== kernel.inputVertices) return 0;
    this.inputs = grown(this.inputs, vertices.length * stride);
    this.emitted = grown(this.emitted, (kernel.maxVertices + 1) * this.layout.outputs.length);
    this.starts = grown(this.starts, kernel.maxVertices + 1);
    vertices.forEach((n, corner) =>
      this.inputs.set(this.kept.subarray(this.slotOf(n), this.slotOf(n) + stride), corner * stride),
    );
    this.emittedCount = kernel.run(
      this.environment,
      this.inputs,
      this.primitives++,
      this.emitted,
      this.starts,
      this.geometryWork,
    );
    return this.geometryWork[0];
  }

  private load(vertex: Vertex, records: Float64Array, at: number): void {
    const { layout, geometry } = this;
    const record = vertex.use(layout);
    for (let i = 0; i < layout.outputs.length; i++) record[i] = records[at + i];
    vertex.x = record[0];
    vertex.y = record[1];
    vertex.z = record[2];
    vertex.w = record[3];
    vertex.fog = layout.fog < 0 ? 0 : record[layout.fog];
    if (layout.colors >= 0) {
      setColor(vertex.color, record, layout.colors);
      setColor(vertex.backColor, record, layout.colors + 4);
    }
    if (geometry.clipPlanesEnabled !== 0) this.setEye(vertex, record);
    vertex.outside = outcode(vertex, geometry);
  }

  /** A shader that sets no `gl_ClipVertex` has its position held to the user's planes, as Mesa does it. */
  private setEye(vertex: Vertex, record: Float64Array): void {
    [vertex.eyeX, vertex.eyeY, vertex.eyeZ, vertex.eyeW] = record.subarray(Math.max(0, this.layout.clipVertex));
  }
}
