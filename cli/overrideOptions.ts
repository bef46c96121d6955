/** The options of `run` that reproduce a sweep's row in which `pointSize`, `lineWidth` or `smooth` varied. */
import { InvalidArgumentError, type Command } from 'commander';
import { parseSwitch } from '../model/arch/schema.js';

function parsePixels(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number of pixels above 0.');
}

function parseSmooth(text: string): boolean {
  const on = parseSwitch(text);
  if (on !== undefined) return on;
  throw new InvalidArgumentError('Give true or false.');
}

/** The flags that these make are an `Overrides`, for `withOverrides`. */
export function addOverrideOptions(command: Command): Command {
  return command
    .option('--point-size <PIXELS>', 'draw every point at this size, whatever the workload sets', parsePixels)
    .option('--line-width <PIXELS>', 'draw every line at this width', parsePixels)
    .option('--smooth <true|false>', 'turn point and line smoothing on or off throughout', parseSmooth);
}
