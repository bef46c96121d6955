import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Listener } from '../host/listener.js';
import { printable, printStatus, warn } from './terminal.js';

const QUIET_MS = 400;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** `process.stderr` would not know on a second thread, and `node:tty` is too slow to load for every run. */
function isTerminal(): boolean {
  if (!fstatSync(2).isCharacterDevice()) return false;
  return (createRequire(process.execPath)('node:tty') as typeof import('node:tty')).isatty(2);
}

/** A bar with the time remaining on standard error. It shows only on a terminal, and only once the work proves slow. */
class Progress {
  private readonly startedAt = Date.now();
  private drawAt = this.startedAt + QUIET_MS;
  private shown = false;

  constructor(readonly unit: string) {}

  update(done: number, total: number): void {
    const now = Date.now();
    if (now < this.drawAt) return;
    this.drawAt = now + REDRAW_MS;
    if (!isTerminal()) {
      this.drawAt = Infinity;
      return;
    }
    const filled = Math.round((BAR_WIDTH * Math.min(done, total)) / total);
    const secondsEach = (now - this.startedAt) / 1000 / done;
    const left = done > 0 ? `, ${duration(secondsEach * (total - done))} left` : '';
    printStatus(
      `${CLEAR_LINE}${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${done} of ${total} ${this.unit}${left}`,
    );
    this.shown = true;
  }

  clear(): void {
    if (this.shown) printStatus(CLEAR_LINE);
    this.shown = false;
  }
}

/** Does some work with the terminal as its listener, and leaves no bar behind. */
export async function onTerminal<T>(work: (listener: Listener) => Promise<T>): Promise<T> {
  let progress: Progress | undefined;
  const listener: Listener = {
    onWarning(message) {
      progress?.clear();
      warn(message);
    },
    onStatus(message) {
      progress?.clear();
      printStatus(`${printable(message)}\n`);
    },
    onProgress(done, total, what) {
      if (progress?.unit !== what) {
        progress?.clear();
        progress = new Progress(what);
      }
      progress.update(done, total);
    },
  };
  try {
    return await work(listener);
  } finally {
    progress?.clear();
  }
}
