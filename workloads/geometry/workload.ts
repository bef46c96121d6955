/** A point cloud or a mesh as the GL calls of a plain viewer. docs/geometry.md describes them. */
import type { Call } from '../../driver/call.js';
import type { View } from '../../driver/view.js';
import type { Workload } from '../../driver/workload.js';
import { GL } from '../../model/enums/gl.js';
import { allocating, InputError } from '../../model/errors.js';
import { grouped } from '../../model/format.js';
import { DEFAULT_SURFACE, type Surface } from '../../model/surface.js';
import { DataFault } from '../bytes/chunks.js';
import { Pen } from '../generate/pen.js';
import { Camera } from './camera.js';
import { edgesOf, trianglesOf } from './mesh.js';
import { scan, VERTEX_WORDS, VertexMaker, type Model } from './model.js';
import { reordered } from './order.js';
import { Structure, type GeometryReader } from './points.js';

const VERTEX_BYTES = 4 * VERTEX_WORDS;
/** The vertices or indices of one draw. It is a multiple of 2 and of 3. */
const DRAW_COUNT = 3 * 2 ** 14;
/** The most points that are held in memory, for a mesh or for another order. */
const MAX_HELD = 2 ** 27;

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

class Viewer {
  private readonly pen = new Pen(1);
  private readonly maker: VertexMaker;

  constructor(
    private readonly name: string,
    private readonly read: GeometryReader,
    private readonly model: Model,
    private readonly view: View,
  ) {
    this.maker = new VertexMaker(model, view.up === 'y');
  }

  async *calls(surface: Surface): AsyncIterable<Call[]> {
    const { pen, view } = this;
    const camera = new Camera(view, this.maker.reach);
    const distance = camera.project(pen, surface);
    const draw = await this.drawing();
    pen.call('glClearColor', 0.02, 0.02, 0.06, 1);
    pen.call('glEnable', GL.DEPTH_TEST);
    for (const array of [GL.VERTEX_ARRAY, GL.COLOR_ARRAY]) pen.call('glEnableClientState', array);
    for (let frame = 0; frame < (view.orbit ?? 1); frame++) {
      camera.place(pen, frame, distance);
      pen.call('glClear', GL.COLOR_BUFFER_BIT | GL.DEPTH_BUFFER_BIT);
      yield* draw();
      pen.call('glutSwapBuffers');
      yield pen.take();
    }
  }

  /** What draws one frame's worth. Points in the file's order are read again each time, and never held. */
  private async drawing(): Promise<() => AsyncIterable<Call[]> | Iterable<Call[]>> {
    const { structure, count } = this.model;
    const { style = 'wireframe', order = 'file' } = this.view;
    const isCloud = style === 'points' || (structure.faces.isEmpty && structure.lines.isEmpty);
    if (isCloud && order === 'file') return () => this.streamPoints();
    const vertices = await this.allVertices();
    const sorted = (items: number, vertexOf: (item: number) => number): Uint32Array | undefined =>
      order === 'file' ? undefined : reordered(order, items, vertexOf, vertices, Math.max(...this.maker.reach));
    if (isCloud) {
      const points = sorted(count, (point) => point)!;
      return () => this.gatherPoints(vertices, points);
    }
    const found = edgesOf(structure, vertices);
    const places = sorted(found.length / 2, (edge) => found[2 * edge]);
    const edges = places ? found.map((_, at) => found[2 * places[at >> 1] + (at & 1)]) : found;
    const triangles = style === 'hidden-line' ? trianglesOf(structure) : undefined;
    return () => this.drawMesh(vertices, edges, triangles);
  }

  private async allVertices(): Promise<Float32Array> {
    const { count } = this.model;
    if (count > MAX_HELD)
      throw new DataFault(
        `it has ${grouped(count)} points, and at most ${grouped(MAX_HELD)} can be held for a mesh or another order`,
        "Draw it as points in the file's order.",
      );
    const vertices = allocating(
      () => `the points of ${this.name}.`,
      () => new Float32Array(VERTEX_WORDS * count),
    );
    let done = 0;
    for await (const block of this.read(new Structure())) {
      this.maker.write(block, vertices, done);
      done += block.count;
    }
    return vertices;
  }

  private point(vertices: ArrayBufferView): void {
    this.pen.call('glVertexPointer', 3, GL.FLOAT, VERTEX_BYTES, bytesOf(vertices));
    this.pen.call('glColorPointer', 4, GL.UNSIGNED_BYTE, VERTEX_BYTES, bytesOf(vertices).subarray(12));
  }

  private drawPoints(vertices: Float32Array | Int32Array): Call[] {
    this.point(vertices);
    this.pen.call('glDrawArrays', GL.POINTS, 0, vertices.length / VERTEX_WORDS);
    return this.pen.take();
  }

  private async *streamPoints(): AsyncIterable<Call[]> {
    for await (const block of this.read(new Structure())) {
      const vertices = new Float32Array(VERTEX_WORDS * block.count);
      this.maker.write(block, vertices, 0);
      yield this.drawPoints(vertices);
    }
  }

  private *gatherPoints(vertices: Float32Array, points: Uint32Array): Iterable<Call[]> {
    const words = new Int32Array(vertices.buffer);
    for (let first = 0; first < points.length; first += DRAW_COUNT) {
      const some = points.subarray(first, first + DRAW_COUNT);
      const gathered = new Int32Array(VERTEX_WORDS * some.length);
      for (let at = 0; at < gathered.length; at++) gathered[at] = words[VERTEX_WORDS * some[at >> 2] + (at & 3)];
      yield this.drawPoints(gathered);
    }
  }

  /** Lines are hidden by drawing the faces into depth alone, a little further back. */
  private *drawMesh(vertices: Float32Array, edges: Uint32Array, triangles: Uint32Array | undefined): Iterable<Call[]> {
    const { pen } = this;
    this.point(vertices);
    if (triangles) {
      pen.call('glEnable', GL.POLYGON_OFFSET_FILL);
      pen.call('glPolygonOffset', 1.5, 16);
      pen.call('glColorMask', 0, 0, 0, 0);
      yield* this.drawIndexed(GL.TRIANGLES, triangles);
      pen.call('glColorMask', 1, 1, 1, 1);
    }
    yield* this.drawIndexed(GL.LINES, edges);
  }

  private *drawIndexed(mode: GL, indices: Uint32Array): Iterable<Call[]> {
    for (let first = 0; first < indices.length; first += DRAW_COUNT) {
      const some = indices.subarray(first, first + DRAW_COUNT);
      this.pen.call('glDrawElements', mode, some.length, GL.UNSIGNED_INT, bytesOf(some));
      yield this.pen.take();
    }
  }
}

function viewed(name: string, read: GeometryReader, model: Model, view: View): Workload {
  return {
    name,
    locate: (position) => `${name}: call ${position}`,
    viewed: (changes) => viewed(name, read, model, { ...view, ...changes }),
    *outline() {
      const pen = new Pen(1);
      for (let frame = 0; frame < (view.orbit ?? 1); frame++) pen.call('glutSwapBuffers');
      yield pen.take();
    },
    async *calls(warn, _only, surface = DEFAULT_SURFACE) {
      for (const warning of model.structure.warnings) warn(`${name}: ${warning}.`);
      if (view.style === 'hidden-line' && model.structure.faces.isEmpty)
        warn(`${name}: it has no faces, so hidden-line hides nothing.`);
      try {
        yield* new Viewer(name, read, model, view).calls(surface);
      } catch (error) {
        throw error instanceof DataFault ? new InputError(`${name}: ${error.message}. ${error.remedy}`) : error;
      }
    },
  };
}

/** Reads the whole file once, for its extent and its faults. */
export async function geometryWorkload(name: string, read: GeometryReader): Promise<Workload> {
  return viewed(name, read, await scan(read), {});
}
