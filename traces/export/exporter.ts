import type { FrameDetail } from '../rtrace/index.js';

/** Writes one file in one format, in small pieces: `begin`, then `frame` for each frame in order, then `end`. */
export interface Exporter {
  begin(): Iterable<string>;
  frame(frame: FrameDetail): Iterable<string>;
  end(): Iterable<string>;
}
