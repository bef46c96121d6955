import type { Draw, VertexRun } from '../../model/commands.js';
import { InputError } from '../../model/errors.js';
import { isAttenuated } from '../../model/raster/size.js';
import type { RasterState } from '../../model/state.js';
import { MAX_DRAW_VERTICES } from '../bounds.js';
import { GL } from '../../model/enums/gl.js';
import { Later } from '../../model/enums/later.js';
import type { PrimitiveKind } from '../log.js';
import type { ContextState } from '../state/contextState.js';
import type { Mutable } from '../state/copy.js';
import { kindOfMode, primitivesIn, type Extent } from './extent.js';
import type { Output, Site } from './output.js';
import { INVISIBLE, Lack, judge, lacking, type Verdict } from './verdict.js';
import { NOTHING_INHERITED, PIECE_VERTICES, VertexWriter, inheritedBy } from './vertices.js';

export function isPrimitiveMode(mode: number): boolean {
  return Number.isInteger(mode) && mode >= GL.POINTS && mode <= Later.PATCHES;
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
  readonly writer = new VertexWriter();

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

  constructor(
    private readonly context: ContextState,
    private readonly output: Output,
  ) {}

  /** Whether the open draw's vertices will be sent. If not, `skip` may stand in for them. */
  get drawn(): boolean {
    return this.verdict.drawn;
  }

  get kind(): PrimitiveKind {
    return kindOfMode(this.mode);
  }

  get primitives(): number {
    return primitivesIn(this.mode, this.vertices);
  }

  /** A shader can make any primitive as large as the viewport. */
  pixelsEach(): number {
    const { geometry, raster } = this.context.state;
    const [, , width, height] = geometry.viewport;
    if (this.kind === 'polygons' || this.verdict.lacks.includes(Lack.Shaders)) return width * height;
    if (this.kind === 'lines') return (raster.lineWidth + 2) * Math.hypot(width, height);
    return ((isAttenuated(raster) ? raster.pointSizeMax : raster.pointSize) + 2) ** 2;
  }

  /** No draw may be open, and `mode` must be valid. */
  begin(mode: number, site: Site): void {
    this.open = true;
    this.mode = mode;
    this.site = site;
    this.verdict = judge(this.context, mode);
    this.vertices = 0;
    this.lostVertices = false;
  }

  /** GL leaves a vertex outside Begin and End undefined; we ignore it. */
  vertex(x: number, y: number, z: number, w: number, attributes: Float64Array): void {
    if (!this.open) return;
    this.skip(1);
    if (!this.verdict.drawn) return;
    this.writer.append(x, y, z, w, attributes);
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
    if (this.writer.count > 0) this.addPiece(this.writer.take(NOTHING_INHERITED));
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

  /** A draw with too few vertices for one primitive would not have changed the picture. */
  private finalVerdict(): Verdict {
    if (this.primitives > 0 || this.vertices >= 3) return this.verdict;
    return this.lostVertices ? { drawn: false, lacks: this.verdict.lacks } : INVISIBLE;
  }

  private addPiece(vertices: VertexRun): void {
    const { state, current } = this.context;
    const previous = this.newest;
    if (previous && this.output.wholeDraws) this.waiting.push(previous);
    else if (previous) this.send(previous);
    this.newest = {
      kind: 'draw',
      surface: this.output.surface,
      call: this.site,
      mode: this.mode,
      begins: previous === undefined,
      ends: false,
      vertices,
      current: current.snapshot(inheritedBy(vertices)),
      geometry: state.snapshotGeometry(),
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
    if (piece.begins) piece.rasterWritten = output.loadRaster(this.context.state);
    piece.raster = output.raster as RasterState;
    piece.approximated = this.verdict.lacks.length > 0;
    output.emit(piece);
  }
}
