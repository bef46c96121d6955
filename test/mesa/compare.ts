import { openWorkload, scriptWorkload } from '../../workloads/open.js';
import { simulate } from '../../pipeline/simulate.js';
import { pixelSpace } from '../support/drawing.js';
import { memorySource, readAll } from '../support/reading.js';
import { captureOf } from './capture.js';

export const SIZE = 64;
/** Of 255. Mesa rounds to 8 bits before it blends, and approximates powers and exponentials. */
const TOLERANCE = 2;
const CLEAR = 'glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);';

/** Draws a script in pixel space, as one capture that both `mesa` and the model replay, and compares the results. */
export async function compare(mesa, script) {
  const { calls } = await readAll(scriptWorkload(CLEAR + pixelSpace(SIZE) + script));
  const capture = captureOf(calls, SIZE, SIZE);
  const theirs = mesa(capture);
  const { report, image } = await simulate(await openWorkload(memorySource(capture)));
  const ours = image();

  const differences = [];
  const colors = new Set();
  for (let pixel = 0; pixel < SIZE * SIZE; pixel++) {
    const our = [...ours.data.subarray(4 * pixel, 4 * pixel + 3)];
    const their = [...theirs.image.data.subarray(theirs.image.channels * pixel).subarray(0, 3)];
    colors.add(String(their));
    if (our.every((value, channel) => Math.abs(value - their[channel]) <= TOLERANCE)) continue;
    differences.push(`(${pixel % SIZE}, ${SIZE - 1 - Math.floor(pixel / SIZE)}): ours ${our}, Mesa ${their}`);
  }
  return { differences, colorCount: colors.size, report, mesaErrors: theirs.errors };
}
