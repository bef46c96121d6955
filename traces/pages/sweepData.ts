/** What the sweep page is given. */
import type { KeyValue } from '../../model/arch/architecture.js';

export interface Axis {
  readonly key: string;
  readonly values: readonly KeyValue[];
}

export type Values = Readonly<Record<string, KeyValue>>;

/** A workload with one value of each workload option. */
export interface Case {
  readonly workload: string;
  readonly options: Values;
  /** With a design's `options` after it, this reproduces a row. */
  readonly command: string;
}

export interface Row {
  readonly cycles: number;
  readonly energy: number;
  readonly primitives: number;
  readonly fragments: number;
  readonly coverageError: number;
  readonly bottleneck: string;
}

export interface Design {
  readonly values: Values;
  readonly options: string;
  readonly area: number;
  /** Over all cases, and among all designs of the sweep. */
  readonly onFront: boolean;
  /** By case. Null where the design is invalid for that case. */
  readonly rows: readonly (Row | null)[];
}

export interface SweepData {
  readonly workloads: readonly string[];
  /** The architecture keys and the workload options that vary. */
  readonly keys: readonly Axis[];
  readonly options: readonly Axis[];
  readonly cases: readonly Case[];
  /** Of a large sweep, only some. */
  readonly designs: readonly Design[];
  /** How many designs the sweep measured, how many are on its front, and how many its space has. */
  readonly measured: number;
  readonly onFront: number;
  readonly space: number;
  readonly skippedRows: number;
  readonly measuresQuality: boolean;
  /** Whether areas and energies are in mm² and joules. */
  readonly isPhysical: boolean;
  readonly caveats: readonly string[];
}
