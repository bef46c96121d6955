import { InputError } from '../../model/errors.js';
import type { Image } from '../../model/fragment/framebuffer.js';
import type { Report } from '../../pipeline/report.js';
import { damaged, findIndex, readChunk, type ChunkRef, type TraceSource } from './container.js';
import {
  BEATS,
  CLEARS,
  COPIES,
  PASSES,
  REQUESTS,
  TRIANGLES,
  FIFO_BINS,
  FIFO_CHANGES,
  FRAGMENTS,
  PRIMITIVES,
  STAMPS,
  UNIT_BINS,
  type DetailedFrame,
  type FifoEnds,
  type FrameDetail,
  type Timeline,
  type TracedCall,
  type TraceIndex,
} from './contents.js';
import { describeFrames } from './omissions.js';
import { StoredTables } from './tables.js';
import { checkFrame, checkIndex } from './checks.js';
import type { Surface } from '../../model/surface.js';
import { heatMapsOf } from './heatRecorder.js';

/**
 * An open trace. Each method reads and checks only the chunks that it needs, keeps nothing, and rejects with an
 * `InputError` if they are damaged.
 *
 *     const trace = await openTrace(await readFile('results/run.rtrace'));
 *     const { beats } = await trace.frame(trace.detailedFrames[0].index);
 */
export interface Trace {
  /** The source's name. */
  readonly name: string;
  /** The whole run's report, as in report.json. */
  readonly report: Report;
  /** In the order of `report.fifos`. */
  readonly fifoEnds: readonly FifoEnds[];
  /** In order. */
  readonly detailedFrames: readonly DetailedFrame[];
  /** The frames that `picture` has: the detailed ones, the one before each, and the run's last. */
  readonly picturedFrames: readonly number[];
  /** What was asked for and did not fit in the budget, as sentences. */
  readonly omissions: readonly string[];
  /** The command that repeats the run, if that is known and some frame is not complete. */
  readonly command?: string;
  /** Everything about one of the `detailedFrames`, by its number in the run. */
  frame(index: number): Promise<FrameDetail>;
  /** The picture at the end of a frame, which is also the start of the next. */
  picture(index: number): Promise<Image | undefined>;
  /** One of a detailed frame's `targets`, as the frame starts and as it ends. */
  targetPictures(frame: number, target: number): Promise<readonly [start: Image | undefined, end: Image | undefined]>;
  /** The finest timeline with at most `maxBins` bins, or else the coarsest that there is. */
  timeline(maxBins?: number): Promise<Timeline>;
}

/** Reads a trace's index. Rejects with an `InputError` if the source is no trace, is damaged, or is of a later version. */
export async function openTrace(input: TraceSource | Uint8Array): Promise<Trace> {
  const source = input instanceof Uint8Array ? memorySource('trace', input) : input;
  const index = await readIndex(source);
  const { report, fifoEnds, omissions, command } = index;
  return {
    name: source.name,
    report,
    fifoEnds,
    detailedFrames: index.frames.map(({ index, start, cycles, complete, selection }) => ({
      index,
      start,
      cycles,
      complete,
      ...(selection && { selection }),
    })),
    picturedFrames: index.pictures.map(({ frame }) => frame),
    omissions,
    command,
    frame: (frame) => readFrame(source, index, frame),
    picture: (frame) => readPicture(source, index, frame),
    targetPictures: (frame, target) => readTargetPictures(source, index, frame, target),
    timeline: (maxBins = Infinity) => readTimeline(source, index, maxBins),
  };
}

export function memorySource(name: string, bytes: Uint8Array): TraceSource {
  return { name, sizeBytes: bytes.length, read: (offset, sizeBytes) => bytes.subarray(offset, offset + sizeBytes) };
}

/** Content that passes its checksum can still be malformed, if some other program wrote it. */
function decoding<T>(source: TraceSource, what: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw damaged(source.name, `${what} cannot be decoded (${(error as Error).message})`);
  }
}

export async function readIndex(source: TraceSource): Promise<TraceIndex> {
  const content = await readChunk(source, 'INDX', await findIndex(source));
  return decoding(source, 'its index', () => {
    const index = JSON.parse(new TextDecoder().decode(content)) as unknown;
    checkIndex(index);
    return index;
  });
}

async function readFrame(
  source: TraceSource,
  { frames, report, pictures }: TraceIndex,
  index: number,
): Promise<FrameDetail> {
  const entry = frames.find((frame) => frame.index === index);
  if (entry === undefined) {
    const held = frames.length === 0 ? 'none' : describeFrames(frames.map((frame) => frame.index));
    throw new InputError(
      `${source.name}: frame ${index} is not in detail (the trace has ${held}). Repeat the run with --frames ${index}.`,
    );
  }
  const { parts, targets, heat, ...frame } = entry;
  const shown = {
    name: 'window',
    ...(pictures.find((picture) => picture.frame === index)?.surface ?? report.framebuffer),
    isShown: true,
  };
  const contents = await Promise.all(parts.map((part) => readChunk(source, 'PART', part)));
  const maps = await Promise.all((heat ?? []).map(async (stored) => stored && readChunk(source, 'HEAT', stored.chunk)));
  return decoding(source, `frame ${index}`, () => {
    const tables = new StoredTables<{ calls: TracedCall[] }>(contents);
    const detail: FrameDetail = {
      ...frame,
      beats: report.units.map((_, unit) => tables.read(BEATS, unit)),
      fifos: report.fifos.map((_, fifo) => tables.read(FIFO_CHANGES, fifo)),
      calls: tables.headers.flatMap(({ calls }) => calls),
      primitives: tables.read(PRIMITIVES),
      stamps: tables.read(STAMPS),
      fragments: tables.read(FRAGMENTS),
      clears: tables.read(CLEARS),
      triangles: tables.read(TRIANGLES),
      copies: tables.read(COPIES),
      passes: tables.read(PASSES),
      requests: tables.read(REQUESTS),
      ...(heat && {
        heat: maps.map((bytes, target) =>
          bytes ? heatMapsOf(bytes, heat[target]!.totals, targets?.[target] ?? shown) : undefined,
        ),
      }),
      targets: targets?.map(({ name, width, height, samples, isShown }) => ({
        name,
        width,
        height,
        samples,
        isShown,
      })) ?? [shown],
    };
    checkFrame(detail, report);
    return detail;
  });
}

async function readPicture(source: TraceSource, index: TraceIndex, frame: number): Promise<Image | undefined> {
  const entry = index.pictures.find((picture) => picture.frame === frame);
  return entry && readImage(source, entry.chunk, entry.surface ?? index.report.framebuffer, frame);
}

async function readImage(
  source: TraceSource,
  chunk: ChunkRef,
  { width, height }: Surface,
  frame: number,
): Promise<Image> {
  const data = await readChunk(source, 'PICT', chunk);
  if (data.length !== width * height * 4)
    throw damaged(source.name, `the picture of frame ${frame} has the wrong size`);
  return { width, height, data };
}

async function readTargetPictures(
  source: TraceSource,
  index: TraceIndex,
  frame: number,
  target: number,
): ReturnType<Trace['targetPictures']> {
  const stored = index.frames.find((entry) => entry.index === frame)?.targets?.[target];
  const read = (side: number): Promise<Image> | undefined =>
    stored?.pictures && readImage(source, stored.pictures[side], stored, frame);
  if (stored) return Promise.all([read(0), read(1)]);
  // A window that has been resized starts afresh.
  const [start, end] = await Promise.all([readPicture(source, index, frame - 1), readPicture(source, index, frame)]);
  return [start?.width === end?.width && start?.height === end?.height ? start : undefined, end];
}

async function readTimeline(source: TraceSource, index: TraceIndex, maxBins: number): Promise<Timeline> {
  const { timelines, report } = index;
  const level = timelines.find(({ binCycles }) => report.cycles <= maxBins * binCycles) ?? timelines.at(-1)!;
  const content = await readChunk(source, 'TIME', level.chunk);
  return decoding(source, 'the timeline', () => {
    const tables = new StoredTables([content]);
    return {
      binCycles: level.binCycles,
      units: report.units.map((_, unit) => tables.read(UNIT_BINS, unit)),
      fifos: report.fifos.map((_, fifo) => tables.read(FIFO_BINS, fifo)),
    };
  });
}
