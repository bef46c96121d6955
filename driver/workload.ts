import type { Call, Locate } from './call.js';
import type { Surface } from '../model/surface.js';
import type { View } from './view.js';

/** A sequence of GL calls that can be read any number of times. */
export interface Workload {
  /** What reports and messages call it: usually the file's name as the user gave it. */
  readonly name: string;
  readonly locate: Locate;
  /** What it knows of its framebuffer without reading its calls. */
  readonly framebuffer?: Partial<Surface>;
  /** The `Work` to time, if not all. */
  readonly timed?: number;
  /** Whether it is a script or a dump. A dump lacks some of its capture's queries, unless it was asked for them. */
  readonly isText?: boolean;
  /** Only for a geometry file: the same, looked at in another way. */
  readonly viewed?: (view: View) => Workload;
  /** A short workload with the same windows, frames and shaders, for the survey to read in its place. */
  readonly outline?: () => Iterable<readonly Call[]>;
  /**
   * Reads from the start, a bounded group of calls at a time. Throws `InputError` at the first fault. What is wrong
   * but readable, such as a capture that is cut off, goes to `warn`.
   *
   * A caller that cares for a few functions names them in `only`. The workload may then leave out other calls, where
   * that is faster, but still finds every fault. A replay gives the `surface`, for a camera that has to fit it.
   */
  calls(
    warn: (message: string) => void,
    only?: ReadonlySet<string>,
    surface?: Surface,
  ): AsyncIterable<readonly Call[]> | Iterable<readonly Call[]>;
}

export const HOW_TO_DUMP = 'Dump with `apitrace dump -v --thread-ids`, or run the capture itself.';

/** The most calls in one group: few enough that they are gone before the garbage collector would copy them. */
export const GROUP_CALLS = 512;

/** The groups that a reader can make of the input it has been given so far. It returns an empty one after the last. */
export function* groupsOf(reader: { next(): Call[] }): Iterable<Call[]> {
  for (let calls = reader.next(); calls.length > 0; calls = reader.next()) yield calls;
}
