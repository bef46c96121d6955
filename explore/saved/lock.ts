/**
 * Keeps two processes from doing the same work: the second waits for the first. No result depends on the lock, because
 * the store is safe without it. So it can be simple, and errs towards letting go.
 */
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { onDisk } from './diskError.js';
import { isRunning } from '../../host/processes.js';

const HEARTBEAT_MS = 3000;
/** After this long without a heartbeat, a holder on another host is taken for dead. */
const STALE_MS = 20_000;
const POLL_MS = 200;

function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Who holds the lock, if they are still alive. */
function liveHolder(path: string): string | undefined {
  const beatAt = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const [, pid, host] = /^(\d+) (.*)$/.exec(readIfThere(path)) ?? [];
  if (Math.abs(Date.now() - beatAt) > STALE_MS || (host === hostname() && !isRunning(Number(pid)))) return undefined;
  return pid ? `process ${pid} on ${host}` : 'another process';
}

function tryTake(path: string, name: string): boolean {
  try {
    writeFileSync(path, name, { flag: 'wx' });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  }
}

/** Does `work` while holding the lock at `path`. `onWait` hears once of a holder that it has to wait for. */
export async function withLock<T>(path: string, onWait: (holder: string) => void, work: () => Promise<T>): Promise<T> {
  const name = `${process.pid} ${hostname()}`;
  let waited = false;
  while (!onDisk(path, () => tryTake(path, name))) {
    const holder = liveHolder(path);
    if (holder === undefined) onDisk(path, () => rmSync(path, { force: true }));
    else {
      if (!waited) onWait(holder);
      waited = true;
      await sleep(POLL_MS);
    }
  }

  const ifOurs = (action: () => void) => (): void => {
    if (readIfThere(path) === name) action();
  };
  const release = ifOurs(() => rmSync(path, { force: true }));
  const heartbeat = setInterval(
    ifOurs(() => utimesSync(path, new Date(), new Date())),
    HEARTBEAT_MS,
  ).unref();
  process.on('exit', release);
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    process.off('exit', release);
    release();
  }
}
