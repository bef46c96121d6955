import type { Capabilities } from '../../model/limits.js';
import type { GeometryState, RasterState } from '../../model/state.js';
import type { Surface } from '../../model/surface.js';
import { initialGeometryState, initialRasterState } from '../initialState.js';
import { copyGeometry, copyRaster, type Mutable } from './copy.js';
import { MatrixStack } from './matrixStack.js';

/** The geometry state but for the matrices, which live on their stacks. */
export type GeometrySettings = Omit<GeometryState, 'modelview' | 'projection'>;

/** Whether two state values of one type are equal all the way down. NaN equals NaN. */
export function same(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object') return Object.is(a, b);
  if (Array.isArray(a)) return a.every((item, index) => same(item, (b as unknown[])[index]));
  for (const key in a) {
    if (!same((a as Record<string, unknown>)[key], (b as Record<string, unknown>)[key])) return false;
  }
  return true;
}

/** The state of one context that commands carry. Calls change it in place, and commands get snapshots. */
export class StateStore {
  readonly modelview = new MatrixStack();
  readonly projection = new MatrixStack();
  /** Whether a call has set raster state since whoever reads this last cleared it. */
  rasterWritten = false;

  private readonly liveRaster: Mutable<RasterState>;
  private readonly liveGeometry: Mutable<GeometryState>;
  private rasterSnapshot: RasterState | undefined = undefined;
  private geometrySnapshot: GeometryState | undefined = undefined;

  constructor(capabilities: Capabilities, surface: Surface) {
    this.liveRaster = initialRasterState(capabilities, surface);
    this.liveGeometry = initialGeometryState(surface);
  }

  /** For reading now; the next call may change it. */
  get raster(): RasterState {
    return this.liveRaster;
  }

  /** For reading now; the next call may change it. */
  get geometry(): GeometrySettings {
    return this.liveGeometry;
  }

  setRaster<Key extends keyof RasterState>(key: Key, value: RasterState[Key]): void {
    this.rasterWritten = true;
    if (same(this.liveRaster[key], value)) return;
    this.liveRaster[key] = value;
    this.rasterSnapshot = undefined;
  }

  setGeometry<Key extends keyof GeometrySettings>(key: Key, value: GeometryState[Key]): void {
    if (same(this.liveGeometry[key], value)) return;
    this.liveGeometry[key] = value;
    this.geometrySnapshot = undefined;
  }

  /** The raster state for a command to keep: `previous` itself if no value differs from it. */
  snapshotRaster(previous: RasterState | undefined): RasterState {
    if (previous && previous !== this.rasterSnapshot && same(this.liveRaster, previous)) this.rasterSnapshot = previous;
    return (this.rasterSnapshot ??= copyRaster(this.liveRaster));
  }

  /** The geometry state for a command to keep: the same object as last time if nothing has changed. */
  snapshotGeometry(): GeometryState {
    const modelview = this.modelview.share();
    const projection = this.projection.share();
    const last = this.geometrySnapshot;
    if (last && last.modelview === modelview && last.projection === projection) return last;
    this.liveGeometry.modelview = modelview;
    this.liveGeometry.projection = projection;
    return (this.geometrySnapshot = copyGeometry(this.liveGeometry));
  }

  /** Both kinds of state, for glPushAttrib. */
  save(): { raster: RasterState; geometry: GeometrySettings } {
    return { raster: this.snapshotRaster(undefined), geometry: this.snapshotGeometry() };
  }
}
