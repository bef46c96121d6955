/** The folder that `run --out` writes: the report, the trace, the viewer and the frames. */
import { closeSync, existsSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../model/errors.js';
import { counted } from '../model/format.js';
import type { Image } from '../model/fragment/framebuffer.js';
import type { Report } from '../pipeline/report.js';
import { encodePng } from '../traces/png.js';
import { excerpt } from '../traces/rtrace/excerpt.js';
import { openTrace } from '../traces/rtrace/index.js';
import { recordTrace, type RecordOptions } from '../traces/rtrace/record.js';
import type { Simulation } from '../pipeline/options.js';
import type { Workload } from '../driver/workload.js';
import { embeddedViewer } from '../traces/pages/viewer.js';
import { type OutputFile, type OutputFiles } from './outputFiles.js';
import { pageBundle } from './pageBundle.js';
import { reportJson } from '../traces/reportJson.js';
import { traceFileSource } from './traceFile.js';

/** About the most of a trace that index.html holds. A browser must parse all of that before it shows anything. */
const PAGE_TRACE_BYTES = 2 ** 24;
const FRAME_NAME = /^frame-\d+\.png$/;
const ADVICE = 'Choose another --out, or add --replace.';

/** The files of a run, and how each can be told from a namesake by its first `HEAD_BYTES`. */
const SIGNATURES: Readonly<Record<string, RegExp>> = {
  'report.json': /^\{\s*"version": \d+,\s*"workload": ".*",\s*"framebuffer": /,
  'run.rtrace': /^\x89RTRACE\n/,
  'index.html': /^<!doctype html>[^]*<title>rastersim<\/title>[^]*<script type="text\/plain" id="data-traces">/,
};
const HEAD_BYTES = 2 ** 16;

function headOf(path: string): string {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    const descriptor = openSync(path, 'r');
    const length = readSync(descriptor, head);
    closeSync(descriptor);
    return head.toString('latin1', 0, length);
  } catch {
    return '';
  }
}

/** An empty file has nothing to lose, and may be the one that the shell has opened for our own output. */
function holdsData(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats !== undefined && stats.isFile() && stats.size > 0;
}

export class RunFolder {
  private readonly trace: OutputFile;
  private readonly page: OutputFile;
  private readonly report: OutputFile;
  /** Whether the frames that are there already are an earlier run's, or may go anyway. */
  private readonly ownsFrames: boolean;
  private readonly savedFrames: string[] = [];
  /** The frame whose file is also the one that `--png` names. */
  private sharedFrame: string | undefined = undefined;

  /** Refuses a folder in which it would replace anything but an earlier run's files, unless told to `replace`. */
  constructor(
    private readonly files: OutputFiles,
    private readonly path: string,
    private readonly options: { readonly replace: boolean; readonly png: string | undefined },
  ) {
    files.folder(path);
    const present = Object.keys(SIGNATURES).filter((name) => holdsData(join(path, name)));
    if (!options.replace) {
      if (existsSync(join(path, 'saved', 'study.json'))) throw new InputError(`${path}: it holds a sweep. ${ADVICE}`);
      const foreign = present.find((name) => !SIGNATURES[name].test(headOf(join(path, name))));
      if (foreign) throw this.inTheWay(foreign);
    }
    this.ownsFrames = options.replace || present.length > 0;
    [this.report, this.trace, this.page] = Object.keys(SIGNATURES).map((name) => files.create(join(path, name)));
  }

  saveFrame(index: number, image: Image): void {
    const name = `frame-${String(index).padStart(4, '0')}.png`;
    const file = join(this.path, name);
    const { png } = this.options;
    // `--png` gets the last frame that is saved, so it may share that frame's file, but no other's.
    if (this.sharedFrame) throw new InputError(`${png}: --out writes another frame to this file. Give --png another.`);
    this.savedFrames.push(name);
    if (this.files.has(file)) this.sharedFrame = name;
    else if (!this.ownsFrames && holdsData(file)) throw this.inTheWay(name);
    else this.files.write(file, encodePng(image));
  }

  /** Runs a workload, streams the trace as it goes, and then writes the page. The notes say what did not fit. */
  async record(
    workload: Workload,
    options: RecordOptions,
  ): Promise<{ simulation: Simulation; notes: readonly string[] }> {
    const simulation = await recordTrace(workload, (bytes) => this.trace.write(bytes), options);

    const bytes = await excerpt(traceFileSource(this.trace.temporaryPath), PAGE_TRACE_BYTES);
    const base64 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
    this.page.write(embeddedViewer(pageBundle('viewer'), { name: 'run.rtrace', sizeBytes: bytes.length }, base64));
    return { simulation, notes: (await openTrace(bytes)).omissions };
  }

  /** Writes the report. Returns a warning of any other frames, which are the user's to delete but are not this run's. */
  finish(report: Report): string[] {
    this.report.write(reportJson(report));
    const saved = new Set(this.savedFrames);
    const old = readdirSync(this.path).filter((name) => FRAME_NAME.test(name) && !saved.has(name));
    if (old.length === 0) return [];
    return [`${this.path} also holds ${counted(old.length, 'frame')} of an earlier run, such as ${old[0]}.`];
  }

  private inTheWay(name: string): InputError {
    return new InputError(`${this.path}: it holds a file ${name} that is not from an earlier run. ${ADVICE}`);
  }
}
