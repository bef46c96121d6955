/** The library under Node: all of index.ts, and what needs files or threads. */
export * from './index.js';
export { simulateOnTwoCores as simulate } from './host/clockThread/threadedClock.js';
export type { Listener } from './host/listener.js';
export { saveRun, type SaveOptions } from './host/saveRun.js';
export { openWorkloadFile } from './host/workloadFile.js';

export { advise, type Advice, type Suggestion } from './explore/advice/advise.js';
export { calibrate, type CalibrateOptions } from './explore/calibration/calibrate.js';
export type { Calibration } from './traces/pages/calibrationData.js';
export { merge, type MergeOptions } from './explore/merge.js';
export type { ExploreOptions, SweepOptions } from './explore/options.js';
export { sweep } from './explore/sweep.js';
export type { SweepResults } from './explore/writeResults.js';
