/** The digests that saved results are filed under. */
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../model/errors.js';
import { reading, unreadable } from '../host/inputFile.js';
import { packageFile } from '../host/packageFiles.js';

const READ_BYTES = 2 ** 20;

/** The bundle that simulates, which holds every line of code that a result depends on. */
export const WORKER_FILE = packageFile('dist', 'bin', 'worker.cjs');

function fileDigest(path: string): string {
  const hash = createHash('sha256');
  const buffer = new Uint8Array(READ_BYTES);
  const file = openSync(path, 'r');
  try {
    for (let length; (length = readSync(file, buffer)) > 0;) hash.update(buffer.subarray(0, length));
  } finally {
    closeSync(file);
  }
  return hash.digest('hex');
}

/** The model's version. It changes with the code, so nobody has to remember to raise it. */
export function modelDigest(): string {
  return fileDigest(WORKER_FILE);
}

const known = new Map<string, { readonly stamp: string; readonly digest: string }>();

/** What to open for a workload that is named relative to the folder `home`. */
export function workloadIn(home: string, workload: string): string {
  return home === '.' || workload.startsWith('gen:') ? workload : resolve(home, workload);
}

/** The SHA-256 of a workload's file, read again only if it was touched. A generated workload is its own spec. */
export function workloadDigest(workload: string): string {
  if (workload.startsWith('gen:')) return workload;
  const stats = workload === '-' ? undefined : reading(workload, () => statSync(workload, { bigint: true }));
  if (stats?.isDirectory()) throw unreadable(workload, { code: 'EISDIR' });
  if (!stats?.isFile()) {
    throw new InputError(`${workload}: the workload is read many times, which a pipe cannot be. Save it to a file.`);
  }
  const stamp = [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  if (known.get(workload)?.stamp !== stamp) {
    known.set(workload, { stamp, digest: reading(workload, () => fileDigest(workload)) });
  }
  return known.get(workload)!.digest;
}
