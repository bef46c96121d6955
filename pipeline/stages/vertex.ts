import type { OperatorFunction } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { clamp, saturate } from '../../model/clamp.js';
import type { Clear, Command, Draw, FrameEnd } from '../../model/commands.js';
import { Assembler, type PrimitiveSink, type Shading } from '../../model/geometry/assembler.js';
import { Transform } from '../../model/geometry/transform.js';
import type { Vertex } from '../../model/geometry/vertex.js';
import { countBits } from '../../model/raster/samples.js';
import { isAttenuated } from '../../model/raster/size.js';
import type { RasterState } from '../../model/state.js';
import { PrimitiveBatch, PrimitiveFlag } from '../batches.js';
import { VertexFlag } from '../beats.js';
import { priceVertex } from '../costs.js';
import { stageOperator, type StageWorker } from '../operator.js';

export interface VertexOptions {
  /** The most beats in a batch; the later stages size theirs from it. No result depends on it. */
  readonly batchSize?: number;
}

/**
 * The first stage: transforms and lights vertices, assembles and clips primitives, and maps them to the window.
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

class VertexStage implements StageWorker<Command>, PrimitiveSink {
  private readonly transform = new Transform();
  private readonly assembler = new Assembler(this);
  private draw!: Draw;
  private attenuated = false;
  private nextId = 0;
  /** The last command of a frame that has not ended yet. */
  private last: Command | undefined = undefined;
  /** The state of the frame's previous draw. */
  private raster: RasterState | undefined = undefined;
  /** Flags for the next beat. */
  private pending = 0;
  private filledInDraw = false;
  /** The viewport transform of the current draw: scale and offset for x, y and z. */
  private readonly window = new Float64Array(6);

  constructor(
    private readonly arch: Architecture,
    private readonly batch: PrimitiveBatch,
    private readonly emit: (batch: PrimitiveBatch) => void,
  ) {}

  next(command: Command): void {
    if (command.kind === 'draw') this.run(command);
    else this.close(command);
    this.last = command.kind === 'frameEnd' ? undefined : command;
  }

  finish(): void {
    if (this.last) this.close({ kind: 'frameEnd', surface: this.last.surface, call: this.last.call });
  }

  readonly point = (vertex: Vertex, shading: Shading): void => {
    const index = this.addPrimitive(shading.backFacing ? PrimitiveFlag.BackFacing : 0);
    this.setEnd(2 * index, vertex, shading);
    if (this.attenuated) {
      const { eyeX, eyeY, eyeZ, eyeW } = vertex;
      this.batch.eyeDistance[index] = Math.sqrt(eyeX * eyeX + eyeY * eyeY + eyeZ * eyeZ) / Math.abs(eyeW || 1);
    }
  };

  readonly line = (start: Vertex, end: Vertex, shading: Shading): void => {
    const index = this.addPrimitive(
      PrimitiveFlag.Line |
        (shading.resetsStipple ? PrimitiveFlag.ResetsStipple : 0) |
        (shading.backFacing ? PrimitiveFlag.BackFacing : 0),
    );
    this.setEnd(2 * index, start, shading);
    this.setEnd(2 * index + 1, end, shading);
  };

  clipped(notFinite: boolean): void {
    this.complete(0);
    const { dropped } = this.batch;
    if (!notFinite) dropped.clipped++;
    else dropped.countNotFinite(this.nextId - 1, this.draw.call);
  }

  filled(): void {
    const { dropped } = this.batch;
    dropped.filledPolygons++;
    if (this.draw.approximated) dropped.filledAndApproximated++;
    if (this.filledInDraw) return;
    this.filledInDraw = true;
    if (dropped.partlyFilledDraws++ === 0) dropped.firstPartlyFilledAt = this.draw.call.at;
    if (this.draw.approximated) dropped.partlyFilledAndApproximated++;
  }

  private readonly run = (draw: Draw): void => {
    const { assembler, transform } = this;
    const { geometry } = draw;
    this.start(draw);
    const lights = geometry.lighting ? Math.max(1, countBits(geometry.lightsEnabled)) : 0;
    const clipPlanes = countBits(geometry.clipPlanesEnabled);
    for (let i = 0; i < draw.vertices.count; i++) {
      this.addBeat(VertexFlag.NewVertex, lights, clipPlanes);
      transform.apply(assembler.next(), draw, i);
      assembler.add(geometry);
    }
    if (draw.ends) assembler.end(geometry);
  };

  private start(draw: Draw): void {
    const { last, raster, window } = this;
    if (last?.kind !== 'draw' || last.call !== draw.call) this.pending |= VertexFlag.NewCall;
    if (raster !== undefined) {
      if (draw.rasterWritten) this.pending |= VertexFlag.StateWritten;
      if (draw.raster !== raster) this.pending |= VertexFlag.StateWritten | VertexFlag.StateChanged;
    }
    if (draw.begins) {
      this.assembler.begin(draw.mode);
      this.filledInDraw = false;
    }
    this.draw = draw;
    this.raster = draw.raster;
    this.attenuated = isAttenuated(draw.raster);
    this.transform.prepare(draw);

    const { viewport, depthRange } = draw.geometry;
    window[0] = viewport[2] / 2;
    window[1] = viewport[0] + window[0];
    window[2] = viewport[3] / 2;
    window[3] = viewport[1] + window[2];
    window[4] = (depthRange[1] - depthRange[0]) / 2;
    window[5] = depthRange[0] + window[4];
  }

  private close(command: Clear | FrameEnd): void {
    this.batch.closing = command;
    this.flush();
    if (command.kind === 'clear') return;
    this.batch.frame++;
    this.raster = undefined;
    this.pending = 0;
  }

  private flush(): void {
    const { batch } = this;
    priceVertex(batch, this.arch);
    this.emit(batch);
    batch.count = batch.beats.count = batch.draws.length = batch.beats.calls.length = 0;
    batch.closing = undefined;
  }

  private addBeat(flags: number, lights: number, clipPlanes: number): void {
    const { beats, capacity } = this.batch;
    if (beats.count === capacity) this.flush();
    if (this.pending & VertexFlag.NewCall) beats.calls.push(this.draw.call);
    const beat = beats.count++;
    beats.flags[beat] = flags | this.pending;
    beats.lights[beat] = lights;
    beats.clipPlanes[beat] = clipPlanes;
    this.pending = 0;
  }

  /** Counts a primitive against the current beat, or against a new one if that has completed a primitive already. */
  private complete(flags: number): void {
    const { beats } = this.batch;
    if (beats.count === 0 || beats.flags[beats.count - 1] & VertexFlag.Completes) this.addBeat(0, 0, 0);
    beats.flags[beats.count - 1] |= VertexFlag.Completes | flags;
    this.nextId++;
  }

  private addPrimitive(flags: number): number {
    this.complete(VertexFlag.Emits);
    const { batch } = this;
    const { draws } = batch;
    if (draws.length === 0 || draws[draws.length - 1] !== this.draw) draws.push(this.draw);
    const index = batch.count++;
    batch.id[index] = this.nextId - 1;
    batch.draw[index] = draws.length - 1;
    batch.flags[index] = flags;
    return index;
  }

  /** GL 2.1 §2.11.1. The clamps only take up the clipper's rounding. */
  private readonly setEnd = (end: number, vertex: Vertex, shading: Shading): void => {
    const { batch, window } = this;
    const { w } = vertex;
    batch.x[end] = clamp(vertex.x / w, -1, 1) * window[0] + window[1];
    batch.y[end] = clamp(vertex.y / w, -1, 1) * window[2] + window[3];
    batch.z[end] = saturate((vertex.z / w) * window[4] + window[5] + shading.depthOffset);
    batch.w[end] = w;
    batch.fog[end] = vertex.fog;
    const color = shading.colorOf(vertex);
    batch.r[end] = color.r;
    batch.g[end] = color.g;
    batch.b[end] = color.b;
    batch.a[end] = color.a;
  };
}
