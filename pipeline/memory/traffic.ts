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
}
