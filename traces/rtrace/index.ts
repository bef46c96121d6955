/** Reading .rtrace files, in Node or in a browser. docs/trace-format.md describes them. */
export { TRACE_VERSION, type TraceSource } from './container.js';
export type {
  Beats,
  Clears,
  DetailedFrame,
  FifoBins,
  FifoChanges,
  FifoEnds,
  Fragments,
  FrameDetail,
  HeatMaps,
  Primitives,
  Selection,
  Stamps,
  Timeline,
  TracedCall,
  TracedTarget,
  UnitBins,
} from './contents.js';
export { openTrace, type Trace } from './reader.js';
export { detailShare, type DetailShare } from './detailShare.js';
