/** Standard output and standard error. Writes are synchronous, so a slow reader holds the run up and memory stays flat. */
import { writeSync } from 'node:fs';
import { InputError, OutputClosed } from '../model/errors.js';

const STDOUT = 1;
const STDERR = 2;

function writeAll(descriptor: number, data: string | Uint8Array): void {
  const bytes = typeof data === 'string' ? Buffer.from(data) : data;
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(descriptor, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Writes a result to standard output. */
export function print(data: string | Uint8Array): void {
  try {
    writeAll(STDOUT, data);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') throw new OutputClosed();
    throw new InputError(`standard output: ${code === 'ENOSPC' ? 'the disk is full' : message}.`);
  }
}

/** Writes to standard error as it stands. If even that fails, there is nobody left to tell. */
export function printStatus(text: string): void {
  try {
    writeAll(STDERR, text);
  } catch {
    // See above.
  }
}

/** Text from a workload or a file name, with the control characters that a terminal would obey made visible. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function warn(message: string): void {
  printStatus(`warning: ${printable(message)}\n`);
}

const SIGNAL_NUMBERS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 };

/** Hears Ctrl-C and its kin, each with the exit code that a shell would give for it. */
export function onSignals(listener: (signal: NodeJS.Signals, exitCode: number) => void): void {
  for (const [signal, number] of Object.entries(SIGNAL_NUMBERS)) {
    process.on(signal, () => listener(signal as NodeJS.Signals, 128 + number));
  }
}

/**
 * From now on Ctrl-C leaves through `process.exit`, so that the handlers which remove unfinished files run. That needs a
 * turn of the event loop, so it is for commands whose long work is on other threads or comes in short pieces.
 */
export function exitOnSignals(): void {
  onSignals((_signal, exitCode) => {
    printStatus('\n');
    process.exit(exitCode);
  });
}
