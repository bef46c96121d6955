import type { CallSite, Command, RunTraits, Upload } from '../../model/commands.js';
import type { RasterState } from '../../model/state.js';
import type { BoundProgram } from '../../model/program.js';
import { plainTarget, type Target } from '../../model/target.js';
import type { Blit } from '../../model/texture/blit.js';
import type { Call, Locate } from '../call.js';
import type { LogKeeper } from '../logKeeper.js';
import type { StateStore } from '../state/stateStore.js';
import type { Extent } from './extent.js';
import { changesOnlyColor, hidesWork, type Verdict } from './lacks.js';
import { RasterInEffect } from './rasterInEffect.js';

const NO_SURFACE = { width: 1, height: 1, samples: 1 };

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
  /** The target of the latest draw, clear or copy. */
  latestTarget: Target | undefined = undefined;
  readonly inEffect = new RasterInEffect();
  /** The raster state that the previous draw asked for, and where it came from. */
  raster: RasterState | undefined = undefined;
  private rasterSource: StateStore | undefined = undefined;
  private program: BoundProgram | undefined = undefined;
  /** The target whose tiles the caches may hold. */
  private openTarget: Target | undefined = undefined;

  constructor(
    readonly run: RunTraits,
    readonly emit: (command: Command) => void,
    private readonly log: LogKeeper,
    readonly recycles: boolean,
  ) {}

  /**
   * Makes `raster` that of a new draw, and returns its `rasterWritten`. A change of context writes all state, and so
   * does a change of shaders or textures.
   */
  loadRaster(state: StateStore, program: BoundProgram | undefined): boolean {
    const isRebound = program?.kernels !== this.program?.kernels || program?.samplers !== this.program?.samplers;
    const written =
      state.rasterWritten || (this.rasterSource !== undefined && (this.rasterSource !== state || isRebound));
    state.rasterWritten = false;
    this.rasterSource = state;
    this.program = program;
    this.raster = state.snapshotRaster(this.raster);
    return written;
  }

  /** Call before a draw or a clear. */
  enter(target: Target, site: Site): void {
    if (this.openTarget !== target) this.leave(site);
    this.openTarget = this.latestTarget = target;
  }

  copy(target: Target, blits: readonly Blit[], site: Site): void {
    this.leave(site);
    this.latestTarget = target;
    this.emit({ kind: 'copy', surface: target.surface, target, call: site, run: this.run, blits });
  }

  upload(site: Site, apply: Upload['apply']): void {
    const target = this.openTarget ?? plainTarget(NO_SURFACE);
    this.emit({ kind: 'upload', surface: target.surface, target, call: site, run: this.run, apply });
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

  endFrame(shown: Target, site: Site): void {
    if (this.openTarget?.colors[0]?.image !== shown.colors[0]?.image) this.leave(site);
    const target = this.openTarget ?? shown;
    this.frameStarted = false;
    this.openTarget = undefined;
    this.emit({ kind: 'frameEnd', surface: target.surface, target, call: site, run: this.run });
  }

  private leave(site: Site): void {
    const target = this.openTarget;
    this.openTarget = undefined;
    if (target) this.emit({ kind: 'retarget', surface: target.surface, target, call: site, run: this.run });
  }
}
