/** Turns a trace into the formats of other tools. docs/exports.md describes them. */
import { InputError } from '../../model/errors.js';
import { counted, grouped, scaled } from '../../model/format.js';
import { detailShare, type Trace } from '../rtrace/index.js';
import { describeFrames } from '../rtrace/omissions.js';
import type { FrameRange } from '../rtrace/record.js';
import type { Exporter } from './exporter.js';
import type { ExportFormat } from './formats.js';
import { KanataExporter } from './kanata.js';
import { PerfettoExporter } from './perfetto.js';
import { VcdExporter } from './vcd.js';
import { Dramsim3Exporter } from './dramsim3.js';
import { sliceFrame } from './slice.js';
import type { FrameDetail } from '../rtrace/contents.js';

const EXPORTERS: Readonly<Record<ExportFormat, new (trace: Trace) => Exporter>> = {
  perfetto: PerfettoExporter,
  vcd: VcdExporter,
  kanata: KanataExporter,
  dramsim3: Dramsim3Exporter,
};

/** An export that will be larger than this is warned about. The pages read their files whole, into a browser's memory. */
const COMFORTABLE_BYTES: Readonly<Record<ExportFormat, number>> = {
  perfetto: 200e6,
  kanata: 500e6,
  vcd: 2e9,
  dramsim3: Infinity,
};
const SAMPLE_BEATS = 500;

const CHUNK_CHARACTERS = 2 ** 16;

export interface FrameChoice {
  readonly frames: readonly number[];
  /** What a reader of the export might expect in it and will not find, as sentences. */
  readonly warnings: readonly string[];
}

/**
 * The frames of the run that are within `range`, or without one all that the trace has in detail. Throws an
 * `InputError` if that is none, or if the trace lacks a frame that was asked for.
 */
export function chooseFrames({ name, report, detailedFrames }: Trace, range?: FrameRange): FrameChoice {
  const count = report.frames.length;
  if (count === 0) throw new InputError(`${name}: the run drew no frame, so there is nothing to export.`);
  if (range && range.first >= count) {
    throw new InputError(
      `${name}: the run has ${counted(count, 'frame')}, counted from 0, so there is no frame ${range.first}.`,
    );
  }
  const [first, last] = [range?.first ?? 0, Math.min(range?.last ?? Infinity, count - 1)];
  const detailed = new Set(detailedFrames.map(({ index }) => index));
  const missing = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((index) => !detailed.has(index));
  const chosen = detailedFrames.filter(({ index }) => index >= first && index <= last);

  const warnings: string[] = [];
  if (missing.length > 0) {
    const held = detailed.size === 0 ? 'no frame' : `only ${describeFrames([...detailed])}`;
    const remedy = `To export others, repeat the run with --frames ${first === last ? first : `${first}-${last}`}.`;
    const message = `${name}: the trace has ${held} in detail, and not ${describeFrames(missing)}. ${remedy}`;
    if (range || chosen.length === 0) throw new InputError(message);
    warnings.push(message);
  }
  return { frames: chosen.map(({ index }) => index), warnings };
}

/** The frames in detail that have some of these cycles. Throws an `InputError` if there is none. */
export function framesOfCycles({ name, report, detailedFrames }: Trace, cycles: FrameRange): number[] {
  if (cycles.first >= report.cycles) throw new InputError(`${name}: the run ends at cycle ${grouped(report.cycles)}.`);
  const frames = detailedFrames.filter(
    ({ start, cycles: length }) => start <= cycles.last && start + length > cycles.first,
  );
  if (frames.length === 0) throw notInDetail(name, cycles);
  return frames.map(({ index }) => index);
}

function notInDetail(name: string, { first, last }: FrameRange): InputError {
  const range = `${first}-${last === Infinity ? '' : last}`;
  return new InputError(`${name}: those cycles are not in detail. Repeat the run with --detail-cycles ${range}.`);
}

/** Whether a frame that is only partly in detail has every beat of these cycles. */
function holdsAll({ selection, beats }: FrameDetail, { first, last }: FrameRange): boolean {
  return !selection?.region && first >= (selection?.cycles?.[0] ?? 0) && last <= (beats[0].issue.at(-1) ?? -1);
}

/** By exporting a stretch from the middle of the frame. */
function estimatedBytes(trace: Trace, format: ExportFormat, frame: FrameDetail): number {
  const beatsOf = ({ beats }: FrameDetail): number => beats.reduce((sum, { count }) => sum + count, 0);
  const { issue, count } = frame.beats.reduce((most, beats) => (beats.count > most.count ? beats : most));
  if (count < 4 * SAMPLE_BEATS || format === 'dramsim3') return 0;
  const sample = sliceFrame(frame, trace.report, issue[count >> 1], issue[(count >> 1) + SAMPLE_BEATS]);
  const exporter = new EXPORTERS[format](trace);
  const text = [...exporter.begin(), ...exporter.frame(sample, undefined)].join('');
  return (text.length * beatsOf(frame)) / beatsOf(sample);
}

/** The text of an export, in chunks. `frames` must ascend, and are read one at a time. `warn` hears of any that is
 * cut short and, before the first chunk, of a size that is too large for the format's reader. */
export async function* exportTrace(
  trace: Trace,
  format: ExportFormat,
  frames: readonly number[],
  warn: (message: string) => void = () => {},
  cycles: FrameRange = { first: 0, last: Infinity },
): AsyncIterable<string> {
  const exporter = new EXPORTERS[format](trace);
  const load = async (index: number): Promise<FrameDetail> => {
    const frame = await trace.frame(index);
    const part = !holdsAll(frame, cycles) && detailShare(frame, trace.report);
    const sliced = sliceFrame(frame, trace.report, cycles.first, Math.min(cycles.last, trace.report.cycles));
    if (!part) return sliced;
    const isEmpty = sliced !== frame && sliced.beats.every(({ count }) => count === 0);
    if (isEmpty && frames.length === 1 && !frame.selection?.region) throw notInDetail(trace.name, cycles);
    const holder = sliced === frame ? 'so the export has' : 'which has';
    warn(
      `${trace.name}: frame ${index} ${frame.selection ? 'is not all' : 'did not fit'} in the trace, ${holder} only ${part.words}.`,
    );
    return sliced;
  };
  const first = frames.length > 0 ? await load(frames[0]) : undefined;
  const bytes = first ? estimatedBytes(trace, format, first) * frames.length : 0;
  if (bytes > COMFORTABLE_BYTES[format]) {
    warn(
      `the export will have about ${scaled(bytes, 'B')}, and its reader may not cope with over ${scaled(COMFORTABLE_BYTES[format], 'B')}. Choose part of it with --cycles A-B.`,
    );
  }
  yield* gathered(exporter.begin());
  for (const index of frames) {
    const frame = index === frames[0] ? first! : await load(index);
    const part = detailShare(frame, trace.report);
    yield* gathered(exporter.frame(frame, part && `only ${part.words}`));
  }
  yield* gathered(exporter.end());
}

function* gathered(pieces: Iterable<string>): Iterable<string> {
  let chunk = '';
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = '';
  }
  if (chunk !== '') yield chunk;
}
