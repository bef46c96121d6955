import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, OutputClosed } from '../model/errors.js';
import { removeAbandoned, temporaryName } from './temporaryNames.js';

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

/** A temporary file, or a folder that was made for one. */
export type Unfinished = { readonly file: string } | { readonly folder: string };

/** For whoever has to tidy up if the work is stopped from outside. */
export interface OutputWatcher {
  willMake(unfinished: Unfinished): void;
  willCommit(): void;
}

/** Removes the latest first. A folder that holds anything else stays. */
export function removeUnfinished(unfinished: readonly Unfinished[]): void {
  for (const each of unfinished.toReversed()) {
    try {
      if ('file' in each) rmSync(each.file, { force: true });
      else rmdirSync(each.folder);
    } catch {
      // The failure that led here is the one to report.
    }
  }
}

/** The one name of a file, whatever links lead to it. Its folder must exist. */
function realPlace(path: string): string {
  return attempt(path, () =>
    existsSync(path) ? realpathSync(path) : join(realpathSync(dirname(path)), basename(path)),
  );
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
  private readonly unfinished: Unfinished[] = [];
  private readonly targets = new Set<string>();
  private readonly tidiedFolders = new Set<string>();

  /** `inputs` are the files that the command reads, which it must never overwrite. */
  private constructor(
    private readonly inputs: readonly string[],
    private readonly watcher: OutputWatcher | undefined,
  ) {}

  /** Runs `work`, and puts its files in place if it succeeds. */
  static async collect<T>(
    inputs: readonly string[],
    work: (files: OutputFiles) => T | Promise<T>,
    watcher?: OutputWatcher,
  ): Promise<T> {
    const files = new OutputFiles(inputs, watcher);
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
    const missing: string[] = [];
    for (let folder = resolve(path); !existsSync(folder); folder = dirname(folder)) missing.unshift(folder);
    for (const folder of missing) this.willMake({ folder });
    attempt(path, () => mkdirSync(path, { recursive: true }));
  }

  /** Opens a file at once, so that a bad path is refused before any long work. */
  create(path: string): OutputFile {
    const existing = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
    // A device or a pipe cannot be replaced, so it is written directly. A link stays a link.
    const isDirect = existing !== undefined && !existing.isFile();
    const target = isDirect ? path : this.reserve(path, existing);
    const temporaryPath = isDirect ? path : temporaryName(target, this.pending.length);
    if (!isDirect) this.willMake({ file: temporaryPath });
    const descriptor = attempt(path, () => openSync(temporaryPath, 'w', existing?.mode));
    this.pending.push({ path, target, temporaryPath, descriptor });
    return { temporaryPath, write: (data) => attempt(path, () => writeFileSync(descriptor, data)) };
  }

  /** Whether one of the files so far will be at this path. */
  has(path: string): boolean {
    return this.targets.has(realPlace(path));
  }

  /** Writes a whole file and closes it, so that any number can be pending. */
  write(path: string, data: string | Uint8Array): void {
    this.create(path).write(data);
    close(this.pending[this.pending.length - 1]);
  }

  /** Returns the file's real place, unless an input or another output is there. */
  private reserve(path: string, existing: Stats | undefined): string {
    const isInput = (input: string): boolean => {
      const stats = input === '-' || input.startsWith('gen:') ? undefined : statSync(input, { throwIfNoEntry: false });
      return stats?.ino === existing?.ino && stats?.dev === existing?.dev;
    };
    if (existing && this.inputs.some(isInput)) {
      throw new InputError(`${path}: this is an input of the command; choose another name for the output.`);
    }
    const target = realPlace(path);
    if (this.targets.has(target)) {
      throw new InputError(`${path}: two of the command's outputs would be this one file. Give one another name.`);
    }
    this.targets.add(target);
    if (!this.tidiedFolders.has(dirname(target))) removeAbandoned(dirname(target));
    this.tidiedFolders.add(dirname(target));
    return target;
  }

  private willMake(unfinished: Unfinished): void {
    this.watcher?.willMake(unfinished);
    this.unfinished.push(unfinished);
  }

  private commit(): void {
    this.pending.forEach(close);
    this.watcher?.willCommit();
    for (const { path, target, temporaryPath } of this.pending) {
      if (temporaryPath !== target) attempt(path, () => renameSync(temporaryPath, target));
    }
    this.pending.length = this.unfinished.length = 0;
  }

  private discard(): void {
    try {
      this.pending.splice(0).forEach(close);
    } catch {
      // The failure that led here is the one to report.
    }
    removeUnfinished(this.unfinished.splice(0));
  }
}

function close(file: Pending): void {
  const { descriptor } = file;
  file.descriptor = undefined;
  if (descriptor !== undefined) attempt(file.path, () => closeSync(descriptor));
}
