import type { RunTraits } from '../model/commands.js';
import type { Surface } from '../model/surface.js';
import type { WindowPlan } from './windows/plan.js';

/** What GL must know before a workload runs. */
export interface Setting {
  /** That of the last frame. */
  readonly surface: Surface;
  /** Without it there is one window, which has every buffer. */
  readonly windows?: WindowPlan;
  readonly run?: RunTraits;
}
