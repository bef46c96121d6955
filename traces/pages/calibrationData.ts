/** The result of a calibration, as calibration.json and its page have it. */
import type { Architecture, KeyValue } from '../../model/arch/architecture.js';

export interface CalibrationCase {
  readonly workload: string;
  readonly conditions: Readonly<Record<string, KeyValue>>;
  readonly measured: number;
  readonly simulated: number;
  /** Simulated over measured, less 1. */
  readonly error: number;
  /** Whether it had no part in the fit. */
  readonly isHeldOut: boolean;
}

/** Of the errors' sizes. */
export interface CalibrationErrors {
  readonly cases: number;
  readonly mean: number;
  readonly max: number;
}

export interface Calibration {
  readonly version: number;
  readonly measurements: string;
  readonly arch: Architecture;
  readonly keys: readonly { readonly key: string; readonly from: KeyValue; readonly to: KeyValue }[];
  readonly fitted: CalibrationErrors;
  /** Null if no case was held out. */
  readonly heldOut: CalibrationErrors | null;
  /** Sets of keys that the data cannot tell apart. One of a single key could have another value with the same cycles. */
  readonly undetermined: readonly (readonly string[])[];
  /** Those sets, and whatever else to know before trusting the fit, as sentences. */
  readonly caveats: readonly string[];
  readonly cases: readonly CalibrationCase[];
  readonly designsSimulated: number;
}
