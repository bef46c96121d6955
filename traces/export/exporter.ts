import type { FrameDetail } from '../rtrace/index.js';

/** Writes one file in one format, in small pieces: `begin`, then `frame` for each frame in order, then `end`. */
export interface Exporter {
  begin(): Iterable<string>;
  /** For a frame that is cut short, `shortfall` says how much there is. It must show in the file. */
  frame(frame: FrameDetail, shortfall: string | undefined): Iterable<string>;
  end(): Iterable<string>;
}
