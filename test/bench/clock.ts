/**
 * The scheduler alone against the Verilator twin, on the same beats: `npx tsx test/bench/clock.ts [PRESET...]`.
 * docs/performance.md says what is timed on each side.
 */
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { openWorkloadFile } from '../../host/workloadFile.js';
import { architecture } from '../../model/arch/build.js';
import { PRESETS } from '../../model/arch/presets.js';
import { bundleForNode } from '../../scripts/bundle.mjs';
import { recordFeeds } from '../rtl/stimulus.js';
import { BUILD_TOOLS, Twin } from '../rtl/verilator.js';
import { ROOT, scratch } from '../support/cli.js';
import { needProgram } from '../support/needs.js';
import { median, timeProcess } from './measure.js';
import { hardware } from '../../pipeline/hardware.js';

const presets = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PRESETS);
const ROUNDS = 7;

const captures = process.env.RASTERSIM_CAPTURES;
const WORKLOADS = {
  points: 'gen:points,count=30000',
  'smooth mesh': 'gen:mesh,smooth=true,frames=2',
  ...(captures && { 'gears-wire': join(captures, 'gears-wire.trace') }),
};

/** The scheduler as the command runs it: bundled, with its enums inlined, and untouched by the loader of this script. */
const [PROGRAM, TAPES] = ['scheduler.cjs', 'tapes'].map((name) => join(scratch(), name));
await bundleForNode(join(ROOT, 'test/bench/schedulerAlone.ts'), PROGRAM);

/** Times the two in turn. */
async function race(twin, arch, path) {
  const { wiring, feeds, tapes, report } = await recordFeeds(await openWorkloadFile(path), arch);
  twin.load(wiring, feeds);
  writeFileSync(TAPES, serialize({ described: wiring.described, tapes, cycles: report.cycles }));
  const schedule = (countsFifos: boolean) =>
    Number(timeProcess(process.execPath, [PROGRAM, TAPES, countsFifos ? 'fifos' : '']).stdout);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const [ours, counting] = [schedule(false), schedule(true)];
    const { cycles, seconds } = twin.run();
    if (cycles !== report.cycles) throw new Error(`${path}: the two disagree on the cycles`);
    return { ours, counting, theirs: seconds };
  });
  return {
    beats: feeds.reduce((sum, { beats }) => sum + beats, 0),
    ours: median(rounds.map(({ ours }) => ours)),
    theirs: median(rounds.map(({ theirs }) => theirs)),
    ratio: median(rounds.map(({ ours, theirs }) => theirs / ours)),
    countingRatio: median(rounds.map(({ counting, theirs }) => theirs / counting)),
  };
}

function printRow(...cells: (string | number)[]) {
  console.log(cells.map((cell, column) => (column < 2 ? `${cell}`.padEnd(13) : `${cell}`.padStart(11))).join(''));
}

console.log(`The clock against the Verilator twin: medians of ${ROUNDS} rounds, on ${cpus()[0].model}`);
for (const tool of BUILD_TOOLS) needProgram({ skip: () => process.exit(0) }, tool);
const ratios: number[] = [];
printRow('preset', 'workload', 'beats', 'clock ms', 'twin ms', 'twin/clock', 'with FIFOs');
for (const preset of presets) {
  const arch = architecture(preset);
  const twin = Twin.sizedFor({ described: hardware(arch), hazards: arch.resolve.hazards });
  for (const [name, path] of Object.entries(WORKLOADS)) {
    const { beats, ours, theirs, ratio, countingRatio } = await race(twin, arch, path);
    printRow(
      preset,
      name,
      beats,
      (1000 * ours).toFixed(1),
      (1000 * theirs).toFixed(1),
      ratio.toFixed(1),
      countingRatio.toFixed(1),
    );
    ratios.push(ratio);
  }
}
const [least, most] = [Math.min(...ratios), Math.max(...ratios)];
console.log(`Median ratio: ${median(ratios).toFixed(1)} (from ${least.toFixed(1)} to ${most.toFixed(1)})`);
