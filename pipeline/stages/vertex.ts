import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { Work, type Closing, type Command, type Draw } from '../../model/commands.js';
import { GL } from '../../model/enums/gl.js';
import { isDrawn, plainMode } from '../../model/geometry/adjacency.js';
import { Assembler } from '../../model/geometry/assembler.js';
import { VertexShading } from '../../model/geometry/shading.js';
import { Transform } from '../../model/geometry/transform.js';
import { countBits } from '../../model/raster/samples.js';
import { Environments, refusalOf } from '../../model/shader/environment.js';
import type { RasterState } from '../../model/state.js';
import { isSameTarget, plainTarget } from '../../model/target.js';
import { PrimitiveBatch } from '../batches.js';
import { VertexFlag } from '../beats.js';
import { priceVertex } from '../costs.js';
import { stageOperator, type StageWorker } from '../operator.js';
import { PrimitiveWriter } from './primitiveWriter.js';
import { VertexSupply } from './vertexSupply.js';
import { plainPoints, shadedPoints, type PointLoop } from './plainPoints.js';

export interface VertexOptions {
  /** The most beats in a batch; the later stages size theirs from it. No result depends on it. */
  readonly batchSize?: number;
}

/**
 * The first stage: transforms and lights vertices or runs their shaders, assembles and clips primitives, and maps them to the window.
 * One beat is a vertex, plus one for each further primitive that it completes.
 *
 *     commands$ ─ Draw ─ Draw ─ Clear ─ Draw ─ FrameEnd ─▶
 *     vertex    ───────────── batch ─────────── batch ───▶    (also whenever a batch is full)
 */
export function vertex(arch: Architecture, options: VertexOptions = {}): OperatorFunction<Command, PrimitiveBatch> {
  const { batchSize = 2048 } = options;
  if (!Number.isInteger(batchSize) || batchSize < 1) throw new RangeError('batchSize must be a whole number above 0');
  return stageOperator((first, emit) => new VertexStage(arch, new PrimitiveBatch(first.surface, batchSize), emit));
}

/** The kinds of `Work` that a draw can make. */
function workOf({ mode: given, program, geometry, isPixels }: Draw): number {
  const mode = program?.kernels.geometry?.outputMode ?? plainMode(given);
  if (mode < GL.TRIANGLES) return mode === GL.POINTS ? Work.Points : Work.Lines;
  const ofFace = (polygonMode: number): Work =>
    ({ [GL.POINT]: Work.Points, [GL.LINE]: Work.Lines })[polygonMode] ?? Work.Polygons;
  return isPixels ? Work.Copies : ofFace(geometry.frontPolygonMode) | ofFace(geometry.backPolygonMode);
}

class VertexStage implements StageWorker<Command> {
  private readonly transform = new Transform();
  private readonly shading = new VertexShading();
  private readonly environments: Environments;
  private readonly writer: PrimitiveWriter;
  private readonly assembler: Assembler;
  private readonly plainPoints: PointLoop;
  private readonly shadedPoints: PointLoop;
  private readonly supply: VertexSupply | undefined;
  /** The last command of a frame that has not ended yet. */
  private last: Draw | Closing | undefined = undefined;
  /** The state of the frame's previous draw that was timed. */
  private raster: RasterState | undefined = undefined;
  /** The current draw's vertices before its current run, and what kinds of work it makes if only some are timed. */
  private done = 0;
  private work = 0;

  constructor(
    private readonly arch: Architecture,
    private readonly batch: PrimitiveBatch,
    emit: (batch: PrimitiveBatch) => void,
  ) {
    this.environments = new Environments(batch.images);
    this.writer = new PrimitiveWriter(batch, () => {
      priceVertex(batch, arch);
      emit(batch);
    });
    this.assembler = new Assembler(this.writer);
    this.plainPoints = plainPoints(batch, this.writer, this.transform.toClip);
    this.shadedPoints = shadedPoints(batch, this.writer, this.shading);
    this.supply = arch.vertex.fetch || arch.vertex.cacheEntries > 0 ? new VertexSupply(arch.vertex) : undefined;
  }

  next(command: Command): void {
    const { batch } = this;
    const target = command.target ?? plainTarget(command.surface);
    const movesOn = command.kind === 'upload' || !isSameTarget(target, batch.target);
    batch.precedesUpload = command.kind === 'upload' && this.last?.kind === 'draw' && this.arch.binning.tileSize > 0;
    if (batch.precedesUpload || (movesOn && batch.beats.count > 0)) this.writer.flush();
    if (command.kind === 'upload') return command.apply(batch.images);
    if (movesOn) [batch.target, batch.surface] = [target, target.surface];
    batch.run = command.run ?? batch.run;
    if (command.kind === 'draw') this.run(command);
    else this.close(command);
    this.last = command.kind === 'frameEnd' ? undefined : command;
  }

  finish(): void {
    if (this.last)
      this.close({ kind: 'frameEnd', surface: this.last.surface, target: this.last.target, call: this.last.call });
  }

  private run(draw: Draw): void {
    this.start(draw);
    try {
      if (draw.program?.kernels.vertex) this.shade(draw);
      else this.transformAll(draw);
    } catch (error) {
      throw refusalOf(error, draw.call);
    }
    this.done += draw.vertices.count;
  }

  private start(draw: Draw): void {
    const { last, raster, writer, assembler, batch } = this;
    const { geometry, program } = draw;
    this.work = batch.run.timed === Work.All ? 0 : workOf(draw);
    if (last?.kind !== 'draw' || last.call !== draw.call) writer.pending |= VertexFlag.NewCall;
    if (raster !== undefined && draw.rasterWritten) writer.pending |= VertexFlag.StateWritten;
    if (this.work === 0 || this.work & batch.run.timed) {
      if (raster !== undefined && draw.raster !== raster)
        writer.pending |= VertexFlag.StateWritten | VertexFlag.StateChanged;
      this.raster = draw.raster;
    }
    if (draw.begins) {
      assembler.begin(plainMode(draw.mode));
      this.done = 0;
    }
    assembler.isTwoSided = program?.kernels.vertex
      ? program.isTwoSided
      : geometry.lighting && geometry.lightModelTwoSide;
    writer.start(draw);
    this.supply?.start(draw);
  }

  /** The beat of a vertex, on hardware that fetches or keeps them. One that is kept pays only for `later` operations. */
  private supplyVertex(draw: Draw, i: number, lights: number, clipPlanes: number, own: number, later: number): void {
    const { beats } = this.batch;
    const isKept = this.supply!.isKept(draw, i);
    if (isKept) this.writer.addBeat(VertexFlag.Light, 0, 0, later);
    else this.writer.addBeat(VertexFlag.NewVertex, lights, clipPlanes, own + later);
    beats.reused += Number(isKept);
    this.supply!.fetch(draw, i, isKept, beats.requests.fetch, beats.count - 1);
  }

  private readonly transformAll = (draw: Draw): void => {
    const { assembler, transform, writer, work } = this;
    const { geometry, vertices } = draw;
    const lights = geometry.lighting ? Math.max(1, countBits(geometry.lightsEnabled)) : 0;
    const clipPlanes = countBits(geometry.clipPlanesEnabled);
    transform.prepare(draw);
    const isPlain = draw.mode === GL.POINTS && !transform.needsEye && !geometry.colorSum && !this.supply && work === 0;
    for (let i = 0; i < vertices.count; i++) {
      // The first vertex of a draw or of a batch has more to see to, and goes the long way.
      if (isPlain && i > 0) i = this.plainPoints(draw, i);
      if (i === vertices.count) break;
      if (work !== 0) writer.turnTo(work);
      if (this.supply) this.supplyVertex(draw, i, lights, clipPlanes, 0, 0);
      else writer.addBeat(VertexFlag.NewVertex, lights, clipPlanes, 0);
      if (draw.mode > GL.POLYGON && !this.isDrawn(draw, i)) continue;
      transform.apply(assembler.next(), draw, i);
      assembler.add(geometry);
    }
    if (draw.ends) assembler.end(geometry);
  };

  private shade(draw: Draw): void {
    const { assembler, shading, writer, work, done } = this;
    const { count } = draw.vertices;
    const { geometry: kernel, fragment } = draw.program!.kernels;
    shading.shade(draw, this.environments.of(draw.program!), done);
    const { geometry } = shading;
    const clipPlanes = countBits(geometry.clipPlanesEnabled);
    const isPlain =
      draw.mode === GL.POINTS && !kernel && (fragment?.colors ?? 0) > 0 && clipPlanes + work === 0 && !this.supply;
    for (let i = 0; i < count; i++) {
      if (isPlain && i > 0) {
        const next = this.shadedPoints(draw, i);
        assembler.skip(next - i);
        i = next;
      }
      if (i === count) break;
      if (work !== 0) writer.turnTo(work);
      const later = kernel ? shading.feed(kernel, i, done + i) : 0;
      if (this.supply) this.supplyVertex(draw, i, 0, clipPlanes, shading.work[i], later);
      else writer.addBeat(VertexFlag.NewVertex, 0, clipPlanes, shading.work[i] + later);
      if (kernel) shading.drain(kernel, assembler);
      else if (draw.mode <= GL.POLYGON || this.isDrawn(draw, i)) {
        shading.apply(assembler.next(), i);
        assembler.add(geometry);
      }
    }
    if (!draw.ends) return;
    if (!kernel) return assembler.end(geometry);
    const operations = shading.finish(kernel, done + count);
    if (operations > 0) writer.addBeat(0, 0, 0, operations);
    shading.drain(kernel, assembler);
  }

  private isDrawn({ mode, ends, vertices }: Draw, index: number): boolean {
    return isDrawn(mode, this.done + index, ends && index === vertices.count - 1);
  }

  private close(command: Closing): void {
    const { batch, writer } = this;
    writer.turnTo(command.kind === 'copy' ? Work.Copies : Work.All);
    batch.closing = command;
    writer.flush();
    if (command.kind !== 'frameEnd') return;
    batch.frame++;
    this.raster = undefined;
    writer.pending = 0;
  }
}
