/** The names that files have until they are whole, and the removal of those that a killed process left behind. */
import { readdirSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isRunning } from './processes.js';

/** Whether a process on another host still runs cannot be told, so its files are left for this long. */
const FOREIGN_LIFE_MS = 24 * 3600 * 1000;
const TEMPORARY_NAME = /^\..+\.rastersim-(\w*)-(\d+)-\d+\.tmp$/s;
/** What version 0.1.0 left in the folder of a run. It names no host. */
const EARLIER_NAME = /^\.(?:run\.rtrace|index\.html|report\.json|frame-\d+\.png)\.()(\d+)-\d+\.tmp$/;

const hostTag = (): string => hostname().replace(/\W/g, '').slice(0, 32);

export function temporaryName(target: string, number: number): string {
  return join(dirname(target), `.${basename(target).slice(0, 40)}.rastersim-${hostTag()}-${process.pid}-${number}.tmp`);
}

function isAbandoned(folder: string, name: string): boolean {
  const [, tag, pid] = TEMPORARY_NAME.exec(name) ?? EARLIER_NAME.exec(name) ?? [];
  if (pid === undefined) return false;
  if (tag !== '' && tag !== hostTag()) return Date.now() - statSync(join(folder, name)).mtimeMs > FOREIGN_LIFE_MS;
  return !isRunning(Number(pid));
}

/** This is only housekeeping, so it never fails. */
export function removeAbandoned(folder: string): void {
  try {
    for (const name of readdirSync(folder)) if (isAbandoned(folder, name)) rmSync(join(folder, name), { force: true });
  } catch {
    // See above.
  }
}
