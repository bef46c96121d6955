/** Stands for bytes that the workload does not hold, as where `apitrace dump` prints `blob(48)`. */
export class MissingData {
  constructor(readonly lengthBytes: number) {}
}

/**
 * An argument or a result. Enums, masks, booleans, handles and pointers are numbers; a null pointer (also buffer
 * offset 0) is null; a blob is bytes; arrays, structs and pointers to one thing are lists.
 */
export type Value = number | string | null | Uint8Array | MissingData | readonly Value[];

/** One call to GL or to the window system. */
export interface Call {
  /** As the program spelt it, such as `glPointParameterfvARB`. */
  readonly name: string;
  readonly args: readonly Value[];
  /** What the call returned when it was recorded, or null. */
  readonly result: Value;
  readonly thread: number;
  /** The line in a text file, or the call number in a capture. */
  readonly position: number;
  /**
   * True when a tracer recorded the call, false when a person wrote it. A recorded name is never misspelt, so an
   * unknown one is counted as unmodelled; a written one is an input error.
   */
  readonly recorded: boolean;
}

/** Turns a call's position into words, such as `scene.gl:4` or `app.trace: call 1207`. */
export type Locate = (position: number) => string;
