/** The second half of the vertex stage: maps assembled primitives to the window, and counts the beats. */
import { clamp, saturate } from '../../model/clamp.js';
import { Work, type Draw } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import type { PrimitiveSink, Shading } from '../../model/geometry/assembler.js';
import type { Vertex } from '../../model/geometry/vertex.js';
import type { BoundProgram } from '../../model/program.js';
import { isAttenuated } from '../../model/raster/size.js';
import { PrimitiveFlag, type Corners, type PrimitiveBatch } from '../batches.js';
import { VertexFlag } from '../beats.js';
import type { Varying } from '../../model/shader/kernels.js';

export class PrimitiveWriter implements PrimitiveSink {
  /** Flags for the next beat that is timed. */
  pending = 0;
  private draw!: Draw;
  private attenuated = false;
  /** The number of the next primitive. */
  nextId = 0;
  /** How much of the batch's `varyings` is in use. */
  varyingsEnd = 0;
  /** The viewport transform of the current draw: scale and offset for x, y and z. */
  readonly window = new Float64Array(6);

  constructor(
    private readonly batch: PrimitiveBatch,
    private readonly emit: () => void,
  ) {}

  start(draw: Draw): void {
    const { window } = this;
    const { viewport, depthRange } = draw.geometry;
    this.draw = draw;
    this.attenuated = isAttenuated(draw.raster) && !draw.program?.kernels.vertex;
    window[0] = viewport[2] / 2;
    window[1] = viewport[0] + window[0];
    window[2] = viewport[3] / 2;
    window[3] = viewport[1] + window[2];
    window[4] = (depthRange[1] - depthRange[0]) / 2;
    window[5] = depthRange[0] + window[4];
  }

  readonly point = (vertex: Vertex, shading: Shading): void => {
    const { batch } = this;
    const { program } = this.draw;
    const index = this.addPrimitive(Work.Points, shading.backFacing ? PrimitiveFlag.BackFacing : 0);
    this.setCorner(batch, 2 * index, vertex, shading);
    if (this.attenuated) {
      const { eyeX, eyeY, eyeZ, eyeW } = vertex;
      batch.eyeDistance[index] = Math.sqrt(eyeX * eyeX + eyeY * eyeY + eyeZ * eyeZ) / Math.abs(eyeW || 1);
    }
    if (!program) return;
    this.handOn(program, index, shading, vertex);
    if (!program.kernels.vertex) return;
    const { pointSize } = program.kernels.record;
    batch.flags[index] |= PrimitiveFlag.OwnSize;
    batch.pointSize[index] =
      program.setsPointSize && pointSize >= 0 ? vertex.record[pointSize] : this.draw.raster.pointSize;
  };

  readonly line = (start: Vertex, end: Vertex, shading: Shading): void => {
    const { program } = this.draw;
    const flags =
      (shading.resetsStipple ? PrimitiveFlag.ResetsStipple : 0) | (shading.backFacing ? PrimitiveFlag.BackFacing : 0);
    const index = this.addPrimitive(Work.Lines, PrimitiveFlag.Line | flags);
    this.setCorner(this.batch, 2 * index, start, shading);
    this.setCorner(this.batch, 2 * index + 1, end, shading);
    if (program) this.handOn(program, index, shading, start, end);
  };

  triangle(a: Vertex, b: Vertex, c: Vertex, shading: Shading): void {
    const { program, isPixels } = this.draw;
    const index = this.addPrimitive(
      isPixels ? Work.Copies : Work.Polygons,
      PrimitiveFlag.Triangle | (shading.backFacing ? PrimitiveFlag.BackFacing : 0),
    );
    this.setCorner(this.batch, 2 * index, a, shading);
    this.setCorner(this.batch, 2 * index + 1, b, shading);
    this.setCorner(this.batch.third, index, c, shading);
    if (program) this.handOn(program, index, shading, a, b, c);
  }

  clipped(notFinite: boolean): void {
    this.complete(0);
    const { dropped } = this.batch;
    // Shaders cull with NaN, on purpose or by dividing by 0, and hardware obliges.
    if (!notFinite || this.draw.program?.kernels.vertex) dropped.clipped++;
    else dropped.countNotFinite(this.nextId - 1, this.draw.call);
  }

  /** Sends the batch on, and empties it. */
  flush(): void {
    const { batch } = this;
    this.emit();
    batch.empty();
    this.varyingsEnd = 0;
  }

  /** Sees to it that the batch is a timed one if any of these kinds of `Work` is timed, and otherwise not. */
  turnTo(work: number): void {
    const { batch } = this;
    const isTimed = (batch.run.timed & work) !== 0;
    if (isTimed !== batch.isTimed && batch.beats.count > 0) this.flush();
    batch.isTimed = isTimed;
  }

  addBeat(flags: number, lights: number, clipPlanes: number, operations: number): void {
    const { beats, capacity, isTimed } = this.batch;
    if (beats.count === capacity) this.flush();
    const pending = isTimed ? this.pending : 0;
    if (pending & VertexFlag.NewCall) beats.calls.push(this.draw.call);
    const beat = beats.count++;
    beats.flags[beat] = flags | pending;
    beats.lights[beat] = lights;
    beats.clipPlanes[beat] = clipPlanes;
    beats.operations[beat] = operations;
    this.pending ^= pending;
  }

  /** The batch's `varyings`, with room for so many more. */
  roomFor(more: number): Float64Array {
    const { batch } = this;
    const earlier = batch.varyings;
    if (this.varyingsEnd + more > earlier.length)
      (batch.varyings = new Float64Array(2 * (earlier.length + more))).set(earlier);
    return batch.varyings;
  }

  /** Counts a primitive against the current beat, or against a new one if that has completed a primitive already. */
  private complete(flags: number): void {
    const { beats } = this.batch;
    if (beats.count === 0 || beats.flags[beats.count - 1] & VertexFlag.Completes) this.addBeat(0, 0, 0, 0);
    beats.flags[beats.count - 1] |= VertexFlag.Completes | flags;
    this.nextId++;
  }

  private addPrimitive(work: Work, flags: number): number {
    const { batch } = this;
    if (batch.run.timed !== Work.All) this.turnTo(work);
    this.complete(VertexFlag.Emits);
    const { draws } = batch;
    if (draws.length === 0 || draws[draws.length - 1] !== this.draw) draws.push(this.draw);
    const index = batch.count++;
    batch.id[index] = this.nextId - 1;
    batch.draw[index] = draws.length - 1;
    batch.flags[index] = flags;
    return index;
  }

  /** GL 2.1 §2.11.1. The clamps only take up the clipper's rounding. */
  private readonly setCorner = (corners: Corners, at: number, vertex: Vertex, shading: Shading): void => {
    const { window } = this;
    const { w } = vertex;
    corners.x[at] = clamp(vertex.x / w, -1, 1) * window[0] + window[1];
    corners.y[at] = clamp(vertex.y / w, -1, 1) * window[2] + window[3];
    corners.z[at] = saturate((vertex.z / w) * window[4] + window[5] + shading.depthOffset);
    corners.w[at] = w;
    corners.fog[at] = vertex.fog;
    const color = shading.colorOf(vertex);
    corners.r[at] = color.r;
    corners.g[at] = color.g;
    corners.b[at] = color.b;
    corners.a[at] = color.a;
  };

  /** Keeps what the fragment kernel reads of a primitive's corners. */
  private handOn(
    { kernels: { fragment, geometry, record } }: BoundProgram,
    index: number,
    shading: Shading,
    a: Vertex,
    b?: Vertex,
    c?: Vertex,
  ): void {
    const { batch } = this;
    if (!fragment) return;
    const { varyings } = fragment;
    this.roomFor(3 * varyings.length);
    batch.number[index] =
      geometry && record.primitiveId >= 0 ? shading.provoking.record[record.primitiveId] : shading.number;
    batch.varyingsAt[index] = this.varyingsEnd;
    this.keep(varyings, a, shading);
    if (b) this.keep(varyings, b, shading);
    if (c) this.keep(varyings, c, shading);
  }

  private keep(varyings: readonly Varying[], { record }: Vertex, { provoking, usesBackColor }: Shading): void {
    const kept = this.batch.varyings;
    const isModelFlat = this.draw.geometry.shadeModel === GL.FLAT;
    for (let i = 0; i < varyings.length; i++) {
      const { front, back, flat } = varyings[i];
      kept[this.varyingsEnd++] = (flat === true || (flat && isModelFlat) ? provoking.record : record)[
        usesBackColor ? back : front
      ];
    }
  }
}
