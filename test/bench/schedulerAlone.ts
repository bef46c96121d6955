/** A process that times the scheduler on the tapes in a file, as the twin has a process of its own. It prints seconds. */
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { Scheduler } from '../../pipeline/timing/scheduler.js';

/** Passes that the JavaScript compiler needs to settle. */
const WARM_UP_PASSES = 20;

const { described, tapes, cycles } = deserialize(readFileSync(process.argv[2]));
const scheduler = new Scheduler(described, { countsFifos: process.argv[3] === 'fifos' });
let seconds = 0;
for (let pass = 0; pass <= WARM_UP_PASSES; pass++) {
  const start = performance.now();
  for (const tape of tapes) scheduler.run(tape);
  seconds = (performance.now() - start) / 1000;
}
if (scheduler.clock.now !== (WARM_UP_PASSES + 1) * cycles) throw new Error('the scheduler disagrees with the report');
console.log(seconds);
