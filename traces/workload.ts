import type { Call, Locate } from '../model/gl/call.js';

/** A sequence of GL calls that can be read any number of times. */
export interface Workload {
  /** What reports and messages call it: usually the file's name as the user gave it. */
  readonly name: string;
  readonly locate: Locate;
  /**
   * Reads from the start, a bounded group of calls at a time. Throws `InputError` at the first fault. What is wrong
   * but readable, such as a capture that is cut off, goes to `warn`.
   */
  calls(warn: (message: string) => void): AsyncIterable<readonly Call[]> | Iterable<readonly Call[]>;
}
