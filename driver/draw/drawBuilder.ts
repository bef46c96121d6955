import type { Draw, VertexRun } from '../../model/commands.js';
import { InputError } from '../../model/errors.js';
import { isAttenuated } from '../../model/raster/size.js';
import type { RasterState } from '../../model/state.js';
import { MAX_DRAW_VERTICES } from '../bounds.js';
import { GL } from '../../model/enums/gl.js';
import type { PrimitiveKind } from '../log.js';
import type { ContextState } from '../state/contextState.js';
import type { Mutable } from '../state/copy.js';
import { kindOfMode, primitivesIn, type Extent } from './extent.js';
import type { Output, Site } from './output.js';
import { ExtraWriter } from './extras.js';
import { INVISIBLE, Lack, lacking, leftOut, type Verdict } from './lacks.js';
import { PLAIN_USE, type RasterUse } from './rasterInEffect.js';
import { hasFace, judge, makesPolygons, renders } from './verdict.js';
import { NOTHING_INHERITED, PIECE_VERTICES, VertexWriter, inheritedBy } from './vertices.js';
import { ProgramBinder, UNBOUND, type Binding } from '../program/binder.js';
import type { Target } from '../../model/target.js';

export function isPrimitiveMode(mode: number): boolean {
  return Number.isInteger(mode) && mode >= GL.POINTS && mode <= GL.PATCHES;
}

export function tooManyVertices(at: string, name: string): InputError {
  return new InputError(`${at}: ${name} draws more than the limit of ${MAX_DRAW_VERTICES} vertices. Split the draw.`);
}

/**
 * Turns the vertices between a glBegin and its glEnd, given one by one or as packed runs, into Draw commands.
 * The newest piece is held back until the next arrives or the draw ends, so that no piece is ever empty.
 */
export class DrawBuilder implements Extent {
  /** Whether a draw is open, which is what GL calls being between Begin and End. */
  open = false;
  /** Array draws pack their vertices here too, while no single vertices are waiting. */
  readonly writer = new VertexWriter(() => this.output.recycles && !this.output.wholeDraws);

  private mode = 0;
  /** The call that began the latest draw. */
  site!: Site;
  private verdict: Verdict = INVISIBLE;
  vertices = 0;
  /** Whether the program gave vertices that we could not read. */
  private lostVertices = false;
  private newest: Mutable<Draw> | undefined = undefined;
  /** Earlier pieces, while the output wants whole draws. */
  private waiting: Mutable<Draw>[] = [];
  private readonly extras = new ExtraWriter();
  readonly binder: ProgramBinder;
  private binding: Binding = UNBOUND;
  private target!: Target;
  private use = PLAIN_USE;
  private instance = 0;

  constructor(
    private readonly context: ContextState,
    private readonly output: Output,
    refuse: (reason: string) => Error,
    private readonly targetNow: () => Target | undefined,
  ) {
    this.binder = new ProgramBinder(context, refuse);
  }

  /** The `ExtraSlot`s that the open draw reads, as bits. */
  get extrasRead(): number {
    return this.binding.extrasRead;
  }

  /** Whether the open draw's vertices will be sent. If not, `skip` may stand in for them. */
  get drawn(): boolean {
    return this.verdict.drawn;
  }

  get kind(): PrimitiveKind {
    return kindOfMode(this.mode);
  }

  get primitives(): number {
    const instances = this.instance + 1;
    return instances * primitivesIn(this.mode, this.vertices / instances);
  }

  /** A shader can make any primitive as large as the viewport. */
  pixelsEach(): number {
    const { geometry, raster } = this.context.state;
    const [, , width, height] = geometry.viewport;
    if (this.kind === 'polygons' || this.context.program || this.verdict.lacks.includes(Lack.AssemblyPrograms))
      return width * height;
    if (this.kind === 'lines') return (raster.lineWidth + 2) * Math.hypot(width, height);
    return ((isAttenuated(raster) ? raster.pointSizeMax : raster.pointSize) + 2) ** 2;
  }

  /** No draw may be open, and `mode` must be valid. */
  begin(mode: number, site: Site): void {
    this.open = true;
    this.mode = mode;
    this.site = site;
    this.vertices = this.instance = 0;
    this.lostVertices = false;
    this.binding = UNBOUND;
    const target = renders(this.context) ? this.targetNow() : undefined;
    this.verdict = target ? this.prepare(target) : INVISIBLE;
  }

  /** Goes on to the next instance of an instanced draw. */
  nextInstance(): void {
    this.flush();
    this.instance++;
  }

  /** Sets the current value of a texture coordinate or a generic attribute. */
  setExtra(slot: number, x: number, y: number, z: number, w: number): void {
    const { extras } = this.context;
    if (this.open && this.binding.extrasRead & (1 << slot)) this.extras.open(slot, this.writer.count, extras);
    extras.set(slot, x, y, z, w);
  }

  /** GL leaves a vertex outside Begin and End undefined; we ignore it. */
  vertex(x: number, y: number, z: number, w: number, attributes: Float64Array): void {
    if (!this.open) return;
    this.skip(1);
    if (!this.verdict.drawn) return;
    this.writer.append(x, y, z, w, attributes);
    if (this.binding.extrasRead !== 0) this.extras.append(this.context.extras);
    if (this.writer.count === PIECE_VERTICES) this.split();
  }

  run(vertices: VertexRun): void {
    if (!this.open) return;
    this.skip(vertices.count);
    if (!this.verdict.drawn) return;
    this.split();
    this.addPiece(vertices);
  }

  /** Counts vertices without sending them. */
  skip(count: number): void {
    this.vertices += count;
    if (this.vertices > MAX_DRAW_VERTICES) throw tooManyVertices(this.site.at, this.site.name);
  }

  /** Notes that the open draw goes without something that the program asked for. */
  lack(what: string): void {
    if (this.open && this.verdict.drawn) this.verdict = lacking(this.verdict, what);
  }

  /** Notes vertices that could not be read. A draw that has no others is left out. */
  lose(what: string): void {
    this.lack(what);
    this.lostVertices = true;
  }

  /** Closes a piece on the vertices so far. Call it before the geometry state changes. */
  split(): void {
    const extras = this.extras.take();
    if (this.writer.count > 0) this.addPiece(this.writer.take(NOTHING_INHERITED, extras));
  }

  /** Does nothing when no draw is open. */
  end(): void {
    if (!this.open) return;
    this.split();
    this.flush();
    this.open = false;
    if (this.context.renderMode === GL.RENDER) this.output.frameStarted = true;
    this.output.count(this.finalVerdict(), this, this.site);
  }

  /** Ends a draw that is partly sent, so that another thread can draw. Its later vertices start afresh. */
  interrupt(): void {
    if (!this.newest || this.newest.begins) return;
    this.split();
    this.flush();
    this.lack(Lack.InterruptedDraws);
  }

  /** Binds what the draw will use, and judges it. */
  private prepare(target: Target): Verdict {
    const { context } = this;
    const binding = this.binder.bind();
    if (binding.fault) return leftOut(binding.fault);
    const mode = binding.program?.kernels.geometry?.outputMode ?? this.mode;
    const verdict = judge(context, mode, target);
    if (!verdict.drawn) return verdict;
    [this.binding, this.target, this.use] = [binding, target, this.useOf(mode, binding)];
    return binding.lacks.reduce(lacking, verdict);
  }

  private useOf(mode: number, { program }: Binding): RasterUse {
    const { local, state, profile } = this.context;
    if (
      !program &&
      profile === 'compatibility' &&
      local.switches.length <= 1 &&
      (local.switches[0] ?? GL.DITHER) === GL.DITHER
    )
      return PLAIN_USE;
    const isPolygon = makesPolygons(mode);
    const hasPoints = isPolygon ? hasFace(state.geometry, GL.POINT) : mode === GL.POINTS;
    return {
      isSprite: profile !== 'compatibility' || (hasPoints && local.switches.includes(GL.POINT_SPRITE)),
      polygonStipple:
        isPolygon && hasFace(state.geometry, GL.FILL) && local.switches.includes(GL.POLYGON_STIPPLE)
          ? local.polygonStipple
          : undefined,
      isShaded: program?.shadesFragments ?? false,
    };
  }

  /** A draw with too few vertices for one primitive would not have changed the picture. */
  private finalVerdict(): Verdict {
    if (this.primitives > 0 || this.vertices >= 3) return this.verdict;
    return this.lostVertices ? { drawn: false, lacks: this.verdict.lacks } : INVISIBLE;
  }

  private addPiece(vertices: VertexRun): void {
    const { state, current, extras } = this.context;
    const previous = this.newest;
    // A material that changes within a draw may be among a shader's uniforms.
    if (previous && this.binding.program) this.binding = this.binder.bind();
    const { program } = this.binding;
    if (previous && this.output.wholeDraws) this.waiting.push(previous);
    else if (previous) this.send(previous);
    this.newest = {
      kind: 'draw',
      surface: this.target.surface,
      target: this.target,
      call: this.site,
      run: this.output.run,
      mode: this.mode,
      begins: previous === undefined,
      ends: false,
      vertices,
      current: current.snapshot(inheritedBy(vertices)),
      geometry: state.snapshotGeometry(),
      program,
      currentExtras: program && extras.snapshot(),
      instance: this.instance,
      isPixels: false,
      // The last three depend on what has been sent before, so `send` fills them in.
      raster: state.raster,
      rasterWritten: false,
      approximated: false,
    };
  }

  private flush(): void {
    const last = this.newest;
    if (!last) return;
    this.newest = undefined;
    if (this.waiting.length > 0) for (const piece of this.waiting.splice(0)) this.send(piece);
    last.ends = true;
    this.send(last);
  }

  private send(piece: Mutable<Draw>): void {
    const { output } = this;
    if (piece.begins) piece.rasterWritten = output.loadRaster(this.context.state, piece.program);
    output.enter(this.target, this.site);
    piece.raster = output.inEffect.of(output.raster as RasterState, this.target, this.use);
    piece.approximated = this.verdict.lacks.length > 0;
    output.emit(piece);
  }
}
