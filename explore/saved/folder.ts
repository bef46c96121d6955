/** The output folder of a sweep. docs/exploration.md describes the format of what is saved in it. */
import { randomBytes } from 'node:crypto';
import {
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { crc32 } from '../../model/crc32.js';
import { InputError } from '../../model/errors.js';
import type { PinnedStudy } from '../plan.js';
import type { Study } from '../study.js';
import { onDisk } from './diskError.js';

const FORMAT = 'rastersim sweep';
const SAVED_VERSION = 1;
const HOME_FILE = 'home.json';

/** What a finished sweep writes beside `saved/`. */
export const RESULT_FILES = { table: 'results.csv', skipped: 'skipped.csv', json: 'results.json', page: 'index.html' };

interface Manifest extends PinnedStudy {
  readonly format: string;
  readonly version: number;
  /** The CRC-32 of `[study, model, digests]` as compact JSON. */
  readonly check: number;
}

const STUDY_PARTS: readonly [keyof Study, string][] = [
  ['workloads', 'other workloads'],
  ['axes', 'other keys or values'],
  ['arch', 'another architecture'],
  ['framebuffer', 'another framebuffer'],
  ['only', 'other kinds of work timed'],
  ['strategy', 'another way to pick designs'],
];

const checkOf = ({ study, model, digests }: PinnedStudy): number => crc32(JSON.stringify([study, model, digests]));

/** How another study differs from this one, in words. */
export function studyDifference(ours: Study, other: Study): string | undefined {
  return STUDY_PARTS.find(([part]) => JSON.stringify(ours[part]) !== JSON.stringify(other[part]))?.[1];
}

/** What has changed between two runs of one study, in words. */
export function inputDifference(ours: PinnedStudy, other: PinnedStudy): string | undefined {
  if (ours.model !== other.model) return "rastersim's model";
  return ours.study.workloads.find((_, index) => ours.digests[index] !== other.digests[index]);
}

function parseManifest(text: string): Partial<Manifest> {
  try {
    return (JSON.parse(text) as Partial<Manifest> | null) ?? {};
  } catch {
    return {};
  }
}

export class SweepFolder {
  /** The folder of the study, the results logs and the locks. */
  readonly saved: string;
  private readonly manifest: string;

  constructor(readonly path: string) {
    this.saved = join(path, 'saved');
    this.manifest = join(this.saved, 'study.json');
  }

  /** The study that the folder belongs to, if any. */
  read(): PinnedStudy | undefined {
    const { manifest } = this;
    if (!existsSync(manifest)) return undefined;
    const found = parseManifest(onDisk(manifest, () => readFileSync(manifest, 'utf8')));
    if (found.format === FORMAT && Number(found.version) > SAVED_VERSION) {
      throw new InputError(`${manifest}: it is in version ${found.version} of the format. Use a newer rastersim.`);
    }
    const { study, model, digests, check } = found as Manifest;
    if (found.format !== FORMAT || check !== checkOf({ study, model, digests })) {
      throw new InputError(`${manifest}: it is damaged or was edited. Run the sweep again with --replace to mend it.`);
    }
    return { study, model, digests };
  }

  /** Like `read`, for commands that need a study. */
  require(): PinnedStudy {
    const pinned = this.read();
    if (pinned) return pinned;
    throw new InputError(`${this.path}: no sweep is saved here. Give the folder that was the sweep's --out.`);
  }

  /**
   * Makes the folder this study's. It refuses one that holds other results, unless told to `replace` them. Returns the
   * study's earlier run, if the folder has one.
   */
  claim(pinned: PinnedStudy, replace: boolean): PinnedStudy | undefined {
    onDisk(this.path, () => mkdirSync(this.saved, { recursive: true }));
    if (replace) return void this.write(pinned, true);
    const advice = 'Choose another --out, or add --replace';
    const inTheWay = Object.values(RESULT_FILES).find((name) => existsSync(join(this.path, name)));
    if (inTheWay && !existsSync(this.manifest)) {
      throw new InputError(`${this.path}: it holds a file ${inTheWay} that is not from this sweep. ${advice}.`);
    }
    if (this.write(pinned, false)) return undefined;

    const earlier = this.require();
    const difference = studyDifference(pinned.study, earlier.study);
    if (difference) {
      throw new InputError(
        `${this.path}: it holds a study with ${difference}. ${advice}, which reuses the rows that the two share.`,
      );
    }
    if (inputDifference(pinned, earlier)) this.write(pinned, true);
    return earlier;
  }

  /** Notes that the study's files are named relative to the working folder. */
  rememberHome(): void {
    const homes = [relative(realpathSync(this.path), process.cwd()) || '.', process.cwd()];
    onDisk(this.saved, () => writeFileSync(join(this.saved, HOME_FILE), `${JSON.stringify(homes)}\n`));
  }

  /** Where the sweep began: as seen from the folder, which holds if both have moved together, and then as it was. */
  homes(): string[] {
    try {
      const homes = JSON.parse(readFileSync(join(this.saved, HOME_FILE), 'utf8')) as string[];
      return homes.map((home) => resolve(realpathSync(this.path), home));
    } catch {
      return [];
    }
  }

  /** Undoes a claim that came to nothing, so that the mended command is not taken for a different study. */
  disown(): void {
    for (const file of [this.manifest, join(this.saved, HOME_FILE)]) rmSync(file, { force: true });
  }

  /** The manifest appears whole, and of two processes that start at once only one makes it. Says if this one did. */
  private write(pinned: PinnedStudy, overwrite: boolean): boolean {
    const { manifest } = this;
    const { study, model, digests } = pinned;
    const content: Manifest = { format: FORMAT, version: SAVED_VERSION, check: checkOf(pinned), model, digests, study };
    const draft = `${manifest}.${randomBytes(8).toString('hex')}.tmp`;
    return onDisk(manifest, () => {
      try {
        writeFileSync(draft, `${JSON.stringify(content)}\n`);
        if (!overwrite && tryLink(draft, manifest)) return true;
        // Some file systems have no links.
        if (!overwrite && existsSync(manifest)) return false;
        renameSync(draft, manifest);
        return true;
      } finally {
        rmSync(draft, { force: true });
      }
    });
  }
}

function tryLink(from: string, to: string): boolean {
  try {
    linkSync(from, to);
    return true;
  } catch {
    return false;
  }
}
