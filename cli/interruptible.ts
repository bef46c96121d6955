/**
 * Lets Ctrl-C stop a command at once and still remove its unfinished files.
 *
 * Node hears a signal only between turns of the event loop, and one draw, one display list or one picture to encode can
 * take minutes without a turn. So the whole command runs again on a second thread, while the first listens and, in
 * short steps, runs the clock.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, MessageChannel, receiveMessageOnPort, Worker, workerData } from 'node:worker_threads';
import type { MessagePort } from 'node:worker_threads';
import { removeUnfinished, type OutputWatcher, type Unfinished } from '../host/outputFiles.js';
import { packageFile } from '../host/packageFiles.js';
import { onSignals, printStatus } from './terminal.js';
import { serveClock } from '../host/clockThread/serve.js';
import { offerClockThread } from '../host/clockThread/threads.js';

/** A thread that waits for a pipe cannot be stopped, so it is given only this long. */
const STOP_MS = 300;

/** Whichever thread leaves `Working` first has its way, so the files are put in place either all or not at all. */
enum Phase {
  Working,
  Committing,
  Stopping,
}

interface Link {
  readonly phase: Int32Array;
  /** Carries each `Unfinished` to the listening thread. */
  readonly port: MessagePort;
  readonly clock: MessagePort;
}

const claim = (phase: Int32Array, next: Phase): boolean =>
  Atomics.compareExchange(phase, 0, Phase.Working, next) === Phase.Working;

function watcherFor({ phase, port }: Link): OutputWatcher {
  return {
    willMake: (unfinished) => port.postMessage(unfinished),
    willCommit: () => void (claim(phase, Phase.Committing) || Atomics.wait(phase, 0, Phase.Stopping)),
  };
}

function* messagesOn(port: MessagePort): Iterable<Unfinished> {
  for (let next; (next = receiveMessageOnPort(port));) yield next.message as Unfinished;
}

export async function interruptibly(work: (watcher: OutputWatcher) => Promise<void>): Promise<void> {
  if (isMainThread) return runOnSecondThread();
  offerClockThread((workerData as Link).clock);
  return work(watcherFor(workerData as Link));
}

export async function runOnSecondThread(): Promise<void> {
  const { port1: clockInbox, port2: clock } = new MessageChannel();
  const { port1: inbox, port2: port } = new MessageChannel();
  const phase = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(packageFile('dist', 'bin', 'rastersim.cjs'), {
    argv: process.argv.slice(2),
    workerData: { phase, port, clock } satisfies Link,
    transferList: [port, clock],
    // The command writes to the descriptors itself.
    stdout: true,
    stderr: true,
  });

  serveClock(clockInbox);

  const stop = async (signal: NodeJS.Signals, exitCode: number): Promise<void> => {
    const isStopping = claim(phase, Phase.Stopping);
    // Putting the files in place takes no time to speak of, and is not to be cut short.
    if (!isStopping) await sleep(STOP_MS);
    const hasStopped = await Promise.race([worker.terminate().then(() => true), sleep(STOP_MS, false)]);
    if (isStopping) removeUnfinished([...messagesOn(inbox)]);
    printStatus('\n');
    if (hasStopped) process.exit(exitCode);
    process.removeAllListeners(signal).kill(process.pid, signal);
  };
  let stopping: Promise<void> | undefined;
  onSignals((signal, exitCode) => void (stopping ??= stop(signal, exitCode)));

  try {
    process.exitCode = await new Promise<number>((resolve, reject) => worker.on('exit', resolve).on('error', reject));
  } catch (error) {
    removeUnfinished([...messagesOn(inbox)]);
    throw error;
  }
  await stopping;
}
