/** Turns a trace into the formats of other tools. docs/exports.md describes them. */
import { InputError } from '../../model/errors.js';
import { counted } from '../../model/format.js';
import { detailShare, type Trace } from '../rtrace/index.js';
import { describeFrames } from '../rtrace/omissions.js';
import type { FrameRange } from '../rtrace/record.js';
import type { Exporter } from './exporter.js';
import type { ExportFormat } from './formats.js';
import { KanataExporter } from './kanata.js';
import { PerfettoExporter } from './perfetto.js';
import { VcdExporter } from './vcd.js';
import { Dramsim3Exporter } from './dramsim3.js';

const EXPORTERS: Readonly<Record<ExportFormat, new (trace: Trace) => Exporter>> = {
  perfetto: PerfettoExporter,
  vcd: VcdExporter,
  kanata: KanataExporter,
  dramsim3: Dramsim3Exporter,
};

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

/** The text of an export, in chunks. `frames` must ascend, and are read one at a time. `warn` hears of any that is cut short. */
export async function* exportTrace(
  trace: Trace,
  format: ExportFormat,
  frames: readonly number[],
  warn: (message: string) => void = () => {},
): AsyncIterable<string> {
  const exporter = new EXPORTERS[format](trace);
  yield* gathered(exporter.begin());
  for (const index of frames) {
    const frame = await trace.frame(index);
    const part = detailShare(frame, trace.report);
    if (part) warn(`${trace.name}: frame ${index} did not fit in the trace, so the export has only ${part.words}.`);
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
