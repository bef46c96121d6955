import {
  closeSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../model/errors.js';
import { exitOnSignals, OutputClosed } from './terminal.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on file size',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'part of its path is a file, not a folder',
  EEXIST: 'a file is in the way',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
};

function attempt<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE') throw new OutputClosed();
    throw new InputError(`${path}: cannot be written: ${REASONS[code] ?? message}.`);
  }
}

export interface OutputFile {
  /** Where the bytes are until the commit, for reading them back. */
  readonly temporaryPath: string;
  write(data: string | Uint8Array): void;
}

interface Pending {
  readonly path: string;
  readonly target: string;
  readonly temporaryPath: string;
  descriptor: number | undefined;
}

/**
 * The files that one command writes. Each is written under a temporary name beside its place, and all are put in place
 * together at the end. So an error, a full disk or Ctrl-C leaves no half-written file, and earlier results stay whole.
 */
export class OutputFiles {
  private readonly pending: Pending[] = [];
  /** Deepest first. */
  private readonly newFolders: string[] = [];

  /** `inputs` are the files that the command reads, which it must never overwrite. */
  private constructor(private readonly inputs: readonly string[]) {}

  /** Runs `work`, and puts its files in place if it succeeds. */
  static async collect<T>(inputs: readonly string[], work: (files: OutputFiles) => T | Promise<T>): Promise<T> {
    const files = new OutputFiles(inputs);
    const discard = (): void => files.discard();
    process.on('exit', discard);
    try {
      const result = await work(files);
      files.commit();
      return result;
    } finally {
      process.off('exit', discard);
      discard();
    }
  }

  folder(path: string): void {
    exitOnSignals();
    const first = attempt(path, () => mkdirSync(path, { recursive: true }));
    if (first === undefined) return;
    for (let made = resolve(path); made.length >= resolve(first).length; made = dirname(made))
      this.newFolders.push(made);
  }

  /** Opens a file at once, so that a bad path is refused before any long work. */
  create(path: string): OutputFile {
    exitOnSignals();
    const existing = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
    const isInput = (input: string): boolean => {
      const stats = input === '-' || input.startsWith('gen:') ? undefined : statSync(input, { throwIfNoEntry: false });
      return stats?.ino === existing?.ino && stats?.dev === existing?.dev;
    };
    if (existing?.isFile() && this.inputs.some(isInput)) {
      throw new InputError(`${path}: this is an input of the command; choose another name for the output.`);
    }
    // A device or a pipe cannot be replaced, so it is written directly. A link stays a link.
    const target = existing?.isFile() ? realpathSync(path) : path;
    const direct = existing !== undefined && !existing.isFile();
    const temporaryPath = direct
      ? target
      : join(dirname(target), `.${basename(target).slice(0, 64)}.${process.pid}-${this.pending.length}.tmp`);
    const descriptor = attempt(path, () => openSync(temporaryPath, 'w', existing?.mode));
    this.pending.push({ path, target, temporaryPath, descriptor });
    return { temporaryPath, write: (data) => attempt(path, () => writeFileSync(descriptor, data)) };
  }

  /** Writes a whole file and closes it, so that any number can be pending. */
  write(path: string, data: string | Uint8Array): void {
    this.create(path).write(data);
    close(this.pending[this.pending.length - 1]);
  }

  private commit(): void {
    this.pending.forEach(close);
    for (const { path, target, temporaryPath } of this.pending) {
      if (temporaryPath !== target) attempt(path, () => renameSync(temporaryPath, target));
    }
    this.pending.length = this.newFolders.length = 0;
  }

  private discard(): void {
    try {
      for (const file of this.pending.splice(0)) {
        if (file.temporaryPath !== file.target) rmSync(file.temporaryPath, { force: true });
        close(file);
      }
      for (const folder of this.newFolders.splice(0)) rmdirSync(folder);
    } catch {
      // The failure that led here is the one to report.
    }
  }
}

function close(file: Pending): void {
  const { descriptor } = file;
  file.descriptor = undefined;
  if (descriptor !== undefined) attempt(file.path, () => closeSync(descriptor));
}
