import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { InputError, suggestion } from '../model/errors.js';

const MAX_SMALL_FILE_BYTES = 2 ** 20;

function neighboursOf(path: string): string[] {
  try {
    return readdirSync(dirname(path)).filter((name) => name !== basename(path));
  } catch {
    return [];
  }
}

/** Why a file that the user named cannot be read, from the system's error. */
export function unreadable(path: string, { code, message }: { code?: string; message?: string }): InputError {
  switch (code) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new InputError(`${path}: there is no such file.${suggestion(basename(path), neighboursOf(path))}`);
    case 'EISDIR':
      return new InputError(`${path}: this is a folder. Give a file inside it.`);
    case 'EACCES':
    case 'EPERM':
      return new InputError(`${path}: you have no permission to read it. Check its owner and mode.`);
    default:
      return new InputError(`${path}: it cannot be read (${message}).`);
  }
}

/** Runs an operation on an input file, and turns its failure into a clear error. */
export function reading<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw unreadable(path, error as NodeJS.ErrnoException);
  }
}

/** The whole of a file of settings. */
export function readSmallFile(path: string): Uint8Array {
  const stats = reading(path, () => statSync(path));
  if (stats.size > MAX_SMALL_FILE_BYTES || stats.isCharacterDevice()) {
    throw new InputError(`${path}: this cannot be a file of settings, which may take at most 1 MiB.`);
  }
  return reading(path, () => readFileSync(path));
}
