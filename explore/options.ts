/** What `sweep`, `advise` and `calibrate` are told. Each option means what the flag of the same name does. */
import type { Listener } from '../host/listener.js';
import type { Architecture, KeyValue, Settings } from '../model/arch/architecture.js';
import type { Surface } from '../model/surface.js';
import type { Shard } from './schedule.js';
import type { Overrides } from '../driver/overrides.js';
import { viewOf } from '../driver/view.js';
import { InputError } from '../model/errors.js';
import { sizeIn } from '../model/surface.js';

export interface ExploreOptions extends Listener, Overrides {
  /** An architecture, or the name of a preset or a file. */
  readonly arch?: Architecture | string;
  /** Changes to it, also as a list of `KEY=VALUE`. */
  readonly set?: Settings | readonly string[];
  /** Such as `640x480`. */
  readonly size?: string | Pick<Surface, 'width' | 'height'>;
  readonly samples?: number;
  /** The same two in one, as `simulate` takes them. */
  readonly framebuffer?: Partial<Surface>;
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

export function framebufferOf({ size, samples, framebuffer }: ExploreOptions): Partial<Surface> {
  const sides = typeof size === 'string' ? sizeIn(size) : size;
  if (size !== undefined && !sides) throw new InputError('size must be a width and a height, such as 640x480.');
  return { ...sides, ...(samples !== undefined && { samples: samples || 1 }), ...framebuffer };
}

/** Those that are given, and no other options. */
export function overridesOf(options: ExploreOptions): Overrides {
  const { pointSize, lineWidth, smooth, only } = options;
  const given = Object.entries({ pointSize, lineWidth, smooth, only }).filter(([, value]) => value !== undefined);
  return { ...Object.fromEntries(given), ...viewOf(options) };
}
