/** The library under Node: all of index.ts, and files. */
export * from './index.js';
export { openWorkloadFile } from './host/workloadFile.js';
