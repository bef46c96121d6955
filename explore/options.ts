/** What `sweep` and `advise` are told. Each option means what the flag of the same name does. */
import type { Listener } from '../host/listener.js';
import type { Architecture, KeyValue, Settings } from '../model/arch/architecture.js';
import type { Surface } from '../model/surface.js';
import type { Shard } from './schedule.js';
import type { WorkKind } from '../model/commands.js';
import type { View } from '../driver/view.js';

export interface ExploreOptions extends Listener, View {
  /** An architecture, or the name of a preset or a file. */
  readonly arch?: Architecture | string;
  /** Changes to it, also as a list of `KEY=VALUE`. */
  readonly set?: Settings | readonly string[];
  readonly framebuffer?: Partial<Surface>;
  readonly only?: readonly WorkKind[];
  /** Worker threads; one for each core if not given. */
  readonly jobs?: number;
}

export interface StudyOptions extends ExploreOptions {
  /** File names and `gen:` specs. */
  readonly workloads?: readonly string[];
  /** By key: its values, or text such as `1..64:x2`. Also a list of `KEY=VALUES`. */
  readonly vary?: Readonly<Record<string, KeyValue | readonly KeyValue[]>> | readonly string[];
  /** The name of a study file. The other options win over it. */
  readonly study?: string;
  readonly random?: number;
  readonly search?: number;
  readonly seed?: number;
}

export interface SweepOptions extends StudyOptions {
  readonly out: string;
  readonly replace?: boolean;
  readonly resume?: boolean;
  readonly shard?: Shard;
  readonly slurm?: boolean;
  readonly sbatch?: readonly string[];
  readonly tasks?: number;
  readonly retries?: number;
  /** Called once the input has been checked, just before the first file is written. */
  readonly onClaim?: () => void;
}
