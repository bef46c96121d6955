/** Small traces for the exporters' tests. */
import { architecture } from '../../../model/arch/build.js';
import { chooseFrames, exportTrace } from '../../../traces/export/index.js';
import { generateWorkload } from '../../../workloads/generate/index.js';
import { scriptWorkload } from '../../../workloads/open.js';
import { openTrace } from '../../../traces/rtrace/index.js';
import { recordTrace } from '../../../traces/rtrace/record.js';

/** A trace with every frame in detail, unless the options say otherwise. */
export async function record(workload, arch, options = {}) {
  const chunks = [];
  const frames = { first: 0, last: Infinity };
  await recordTrace(workload, (bytes) => chunks.push(Buffer.from(bytes)), { arch, frames, ...options });
  return openTrace(Buffer.concat(chunks));
}

export async function exported(trace, format, range?) {
  let text = '';
  for await (const chunk of exportTrace(trace, format, chooseFrames(trace, range).frames)) text += chunk;
  return text;
}

const small = { width: 64, height: 48, frames: 3 };
const particles = generateWorkload('particles', { ...small, count: 40, smooth: true, stateChanges: true });
const mesh = generateWorkload('mesh', { ...small, count: 100, blend: true });
const crowded = architecture('default', {
  rasterUnits: 3,
  screenTileSize: 8,
  fragmentGen: { traversal: 'boundingBox', stampWidth: 4, stampHeight: 4, fifoDepth: 1 },
  cache: { sizeBytes: 128, ways: 1, tileWidth: 2, tileHeight: 2, fifoDepth: 2 },
  memory: { latency: 5, maxOutstanding: 2 },
});

/** Between them these have every kind of wait, empty stamps, clears and flushes, and stamps with several misses. */
export const RUNS = {
  'ideal memory': () => record(particles, architecture('scalar')),
  'drains and a narrow memory': () => record(particles, architecture('embedded')),
  'hazards and deep pipelines': () => record(mesh, architecture('workstation')),
  'three crowded raster units': () => record(mesh, crowded),
};

/** One frame, of which the trace has only the start. */
export function cutShort() {
  const workload = generateWorkload('points', { count: 3000, width: 64, height: 48 });
  return record(workload, architecture(), { budget: { frameRows: 100 } });
}

/** One point of two pixels by two on `scalar`, whose latencies are 12, 4, 4, 3 and 4. */
export function onePoint(name = 'point.gl') {
  const script = 'glViewport(0, 0, 8, 8); glPointSize(2);\nglBegin(GL_POINTS); glVertex2f(0, 0); glEnd();';
  return record(scriptWorkload(script, name), architecture('scalar'));
}

/** A file name with the delimiters of all three formats in it. */
export const AWKWARD_NAME = 'C:\\new "é"\t$end\n#9\nR\t0\t0\t1\r\u2028<b>.gl';

/** By value: for how many cycles it held. `changes` are pairs of a cycle and a value, in order. */
export function histogramOf(changes, end) {
  const histogram = [];
  changes.forEach(([cycle, value], index) => {
    const cycles = (changes[index + 1]?.[0] ?? end) - cycle;
    if (cycles > 0) histogram[value] = (histogram[value] ?? 0) + cycles;
  });
  return Array.from(histogram, (cycles) => cycles ?? 0);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
