import { fstatSync } from 'node:fs';
import { createRequire } from 'node:module';
import { printStatus } from './terminal.js';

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
export class Progress {
  private readonly startedAt = Date.now();
  private drawAt = this.startedAt + QUIET_MS;
  private shown = false;

  /** `already` is how much was done before this run, which says nothing about its speed. */
  constructor(
    private readonly unit: string,
    private readonly already = 0,
  ) {}

  update(done: number, total: number): void {
    const now = Date.now();
    if (now < this.drawAt) return;
    this.drawAt = now + REDRAW_MS;
    if (!isTerminal()) {
      this.drawAt = Infinity;
      return;
    }
    const filled = Math.round((BAR_WIDTH * Math.min(done, total)) / total);
    const secondsEach = (now - this.startedAt) / 1000 / (done - this.already);
    const left = done > this.already ? `, ${duration(secondsEach * (total - done))} left` : '';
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
