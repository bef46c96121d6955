import { InvalidArgumentError } from 'commander';
import type { FrameRange } from '../traces/rtrace/record.js';

/** The argument of `--frames`. */
export function parseFrames(text: string): FrameRange {
  const match = /^(\d+)(?:(-)(\d*))?$/.exec(text);
  if (!match)
    throw new InvalidArgumentError('Give a frame, such as 3, or a range, such as 0-9 or 5-. Frames count from 0.');
  const first = Number(match[1]);
  const last = match[2] === undefined ? first : Number(match[3] || Infinity);
  if (last < first) throw new InvalidArgumentError('The range ends before it starts.');
  return { first, last };
}
