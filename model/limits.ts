/** The point sizes and line widths that the hardware supports. Aliased ones start at 1. */
export interface Limits {
  readonly aliasedPointMax: number;
  readonly smoothPointMin: number;
  readonly smoothPointMax: number;
  readonly smoothPointGranularity: number;
  readonly aliasedLineMax: number;
  readonly smoothLineMin: number;
  readonly smoothLineMax: number;
  readonly smoothLineGranularity: number;
}

/** The part of an architecture that a GL program can ask about. */
export interface Capabilities {
  readonly subpixelBits: number;
  readonly limits: Limits;
}
