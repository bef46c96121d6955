import { InvalidArgumentError } from 'commander';
import type { FrameRange } from '../traces/rtrace/record.js';

function parseRange(text: string, help: string): FrameRange {
  const match = /^(\d+)(?:(-)(\d*))?$/.exec(text);
  if (!match) throw new InvalidArgumentError(help);
  const first = Number(match[1]);
  const last = match[2] === undefined ? first : Number(match[3] || Infinity);
  if (last < first) throw new InvalidArgumentError('The range ends before it starts.');
  return { first, last };
}

/** The argument of `--frames`. */
export const parseFrames = (text: string): FrameRange =>
  parseRange(text, 'Give a frame, such as 3, or a range, such as 0-9 or 5-. Frames count from 0.');

/** Cycles may be written as the summary has them, with commas. */
export const parseCycles = (text: string): FrameRange =>
  parseRange(
    text.replace(/,(?=\d{3})/g, ''),
    'Give a range, such as 5000-9000 or 5000-. Cycles count from the start of the run.',
  );

export function parseRegion(text: string): [x: number, y: number, width: number, height: number] {
  const [x, y, width, height] = /^(\d+),(\d+),(\d+)[x×,](\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if (width > 0 && height > 0 && x + y + width + height < 2 ** 31) return [x, y, width, height];
  throw new InvalidArgumentError('Give the bottom left pixel and a size, such as 100,200,64x64.');
}
