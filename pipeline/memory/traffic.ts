/** Running counts of what the caches and the memory did. */
export class MemoryTraffic {
  /** Lookups of one line. A hit finds the line there and, for a read, whole. */
  hits = 0;
  misses = 0;
  /** Lines read for stamps. */
  fillBytes = 0;
  /** Dirty lines written to make room. */
  evictionBytes = 0;
  clearBytes = 0;
  /** Dirty lines written at the end of a frame, or of the work in a target. */
  flushBytes = 0;
  /** The multisample resolve. */
  resolveReadBytes = 0;
  resolveWriteBytes = 0;
  /** Blits, and copies to textures. */
  copyReadBytes = 0;
  copyWriteBytes = 0;
  /** Vertices and indices. */
  fetchBytes = 0;
  /** The bins' primitives and lists. */
  binReadBytes = 0;
  binWriteBytes = 0;
  /** What whole bursts add to all the rest. */
  burstReadBytes = 0;
  burstWriteBytes = 0;
  /** Requests that found their row open, and the others. Only with banks. */
  rowHits = 0;
  rowMisses = 0;
}
