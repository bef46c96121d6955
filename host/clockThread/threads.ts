/** Where a run gets a thread for its clock. */
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { MessagePort, Worker } from 'node:worker_threads';
import { packageFile } from '../packageFiles.js';

let spareThread: MessagePort | undefined;

/** Has the next long run use a thread that is running already, with `serveClock` at the other end of this port. */
export function offerClockThread(port: MessagePort): void {
  spareThread = port;
}

export function takeClockThread(): MessagePort | Worker | undefined {
  const thread = spareThread ?? startThread();
  spareThread = undefined;
  return thread;
}

/** Nothing with one core, or from source that is not built. The modules are loaded here so that a short run does without them. */
function startThread(): Worker | undefined {
  const entry = packageFile('dist/bin/clock.cjs');
  if (!existsSync(entry)) return undefined;
  const load = createRequire(entry);
  if ((load('node:os') as typeof import('node:os')).availableParallelism() < 2) return undefined;
  return new (load('node:worker_threads') as typeof import('node:worker_threads')).Worker(entry);
}
