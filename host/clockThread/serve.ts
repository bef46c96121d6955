/** Runs the memory system and the clock for another thread, which rasterizes. */
import type { MessagePort } from 'node:worker_threads';
import { PacketTimer } from '../../pipeline/timing/packets.js';
import { copyBytes, FAILED, slotOf, SLOTS, type Answer, type Request, type Setup } from './protocol.js';

export function serveClock(port: MessagePort): void {
  let setup: Setup | undefined;
  let timer: PacketTimer | undefined;
  let timed = 0;

  const answer = (message: Answer): void => {
    timer = undefined;
    port.postMessage(message);
  };
  const announce = (value: number): void => {
    if (!setup) return;
    Atomics.store(setup.progress, 0, value);
    Atomics.notify(setup.progress, 0);
  };
  const serve = (request: Request): void => {
    if (request && !Array.isArray(request)) {
      [setup, timed] = [request, 0];
      timer = new PacketTimer(setup, copyBytes);
    } else if (timer && request) {
      for (const header of request) timer.add(header, slotOf(setup!.ring, timed++));
      announce(timed % (2 * SLOTS));
    } else if (timer) answer({ timing: timer.timing() });
  };

  process.on('exit', () => announce(FAILED));
  // Node delivers up to a thousand messages in one turn, and a signal is heard only between turns.
  port.on('message', (request: Request) =>
    setImmediate(() => {
      try {
        serve(request);
      } catch (error) {
        announce(FAILED);
        answer({ error });
      }
    }),
  );
}
