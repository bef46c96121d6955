import type { CallSite, Command } from '../../model/commands.js';
import type { RasterState } from '../../model/state.js';
import type { Surface } from '../../model/surface.js';
import type { Call, Locate } from '../call.js';
import type { LogKeeper } from '../logKeeper.js';
import type { StateStore } from '../state/stateStore.js';
import type { Extent } from './extent.js';
import { changesOnlyColor, hidesWork, type Verdict } from './verdict.js';

export class Site implements CallSite {
  readonly name: string;
  readonly position: number;

  constructor(
    call: Call,
    private readonly locate: Locate,
  ) {
    this.name = call.name;
    this.position = call.position;
  }

  get at(): string {
    return this.locate(this.position);
  }
}

/** The one stream of commands that all contexts draw into, and the account of their draws. */
export class Output {
  /** Whether anything has been drawn or cleared since the last frame ended. */
  frameStarted = false;
  /** Set once there are several threads: pieces then wait for their glEnd, so that draws never interleave. */
  wholeDraws = false;
  /** The previous draw's raster state, and where it came from. */
  raster: RasterState | undefined = undefined;
  private rasterSource: StateStore | undefined = undefined;

  constructor(
    readonly surface: Surface,
    readonly emit: (command: Command) => void,
    private readonly log: LogKeeper,
  ) {}

  /** Makes `raster` that of a new draw, and returns its `rasterWritten`. A change of context writes all state. */
  loadRaster(state: StateStore): boolean {
    const written = state.rasterWritten || (this.rasterSource !== undefined && this.rasterSource !== state);
    state.rasterWritten = false;
    this.rasterSource = state;
    this.raster = state.snapshotRaster(this.raster);
    return written;
  }

  /** Accounts for one finished draw. */
  count({ drawn, lacks }: Verdict, extent: Extent, site: Site): void {
    const { draws, primitives, doubt } = this.log;
    const share = primitives[extent.kind];
    draws.total++;
    share.total += extent.primitives;
    if (lacks.length === 0) return;
    const fate = drawn ? 'approximated' : 'leftOut';
    draws[fate]++;
    share[fate] += extent.primitives;
    for (const what of lacks) this.log.addUnmodelled(what, site.position);
    if (lacks.every(changesOnlyColor)) return;
    doubt.vertices += lacks.some(hidesWork) ? Infinity : extent.vertices;
    doubt.pixels += extent.primitives * extent.pixelsEach();
  }

  endFrame(site: Site): void {
    this.frameStarted = false;
    this.emit({ kind: 'frameEnd', surface: this.surface, call: site });
  }
}
