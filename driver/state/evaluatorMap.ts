export interface MapAxis {
  readonly from: number;
  readonly to: number;
  readonly order: number;
}

/** A surface. A curve is one whose `v` has order 1. */
export interface EvaluatorMap {
  readonly u: MapAxis;
  readonly v: MapAxis;
  /** The control point (i, j) is at i × v.order + j. */
  readonly points: readonly (readonly number[])[];
}
