/** The thread that runs the memory system and the clock while the main one rasterizes. */
import { parentPort, workerData } from 'node:worker_threads';
import { PacketTimer, type PacketHeader } from '../../pipeline/timing/packets.js';
import { FAILED, slotOf, SLOTS, type Setup } from './protocol.js';

const setup = workerData as Setup;
const { ring, progress } = setup;

function announce(value: number): void {
  Atomics.store(progress, 0, value);
  Atomics.notify(progress, 0);
}

process.on('exit', () => announce(FAILED));
const timer = new PacketTimer(setup);
let timed = 0;
parentPort?.on('message', (headers: PacketHeader[] | null) => {
  if (headers === null) return parentPort?.postMessage(timer.timing());
  for (const header of headers) timer.add(header, slotOf(ring, timed++));
  announce(timed % (2 * SLOTS));
});
