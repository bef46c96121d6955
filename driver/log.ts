/** The answer to a query. True is 1. */
export interface Query {
  readonly call: string;
  readonly value: readonly number[];
  /** The name of what was asked for, such as `GL_POINT_SIZE`. */
  readonly parameter?: string;
  readonly at: string;
}

export interface GlError {
  /** Such as `GL_INVALID_VALUE`. */
  readonly error: string;
  readonly call: string;
  readonly at: string;
}

/** Something that would have changed the picture and is not modelled. */
export interface Unmodelled {
  readonly what: string;
  readonly count: number;
  /** Where it first happened. */
  readonly at: string;
}

/** How much of the workload's drawing the run covers. A draw is a glBegin, an array draw or a pixel rectangle. */
export interface DrawShare {
  readonly total: number;
  /** Not drawn and not timed, such as a draw whose shader cannot be compiled. */
  readonly leftOut: number;
  /** Drawn and timed without something that the program asked for, such as a compressed texture. */
  readonly approximated: number;
}

export const PRIMITIVE_KINDS = ['points', 'lines', 'polygons', 'pixelRectangles'] as const;
export type PrimitiveKind = (typeof PRIMITIVE_KINDS)[number];

/** The same by primitives, as the program asked for them: an outlined polygon is one polygon. */
export type PrimitiveShare = Readonly<Record<PrimitiveKind, DrawShare>>;

/** The most work that the draws which were left out or approximated could stand for. Infinite if nothing bounds it. */
export interface Doubt {
  readonly vertices: number;
  readonly pixels: number;
}

/** What GL had to say about a run. The lists of queries and errors are capped, so the counts may be greater. */
export interface GlLog {
  readonly queries: readonly Query[];
  readonly queryCount: number;
  readonly glErrors: readonly GlError[];
  readonly glErrorCount: number;
  readonly unmodelled: readonly Unmodelled[];
  readonly draws: DrawShare;
  readonly primitives: PrimitiveShare;
  readonly doubt: Doubt;
  readonly assumptions: readonly string[];
}
