/** The options that change a workload. The flags that they make are an `Overrides`. */
import { InvalidArgumentError, type Command } from 'commander';
import { parseSwitch } from '../model/arch/schema.js';
import { workOf } from '../driver/overrides.js';
import { WORK_KINDS } from '../model/commands.js';
import { checkViewValue, VIEW_NAMES, VIEW_OPTIONS } from '../driver/view.js';

function parsePixels(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number of pixels above 0.');
}

function parseSmooth(text: string): boolean {
  const on = parseSwitch(text);
  if (on !== undefined) return on;
  throw new InvalidArgumentError('Give true or false.');
}

function addOnlyOption(command: Command): Command {
  const parse = (text: string): string[] => {
    const kinds = text.split(',').map((kind) => kind.trim().toLowerCase());
    workOf(kinds);
    return kinds;
  };
  return command.option(
    '--only <KINDS>',
    `time only these, of ${WORK_KINDS.join(',')}; the rest is drawn, and takes no beats`,
    parse,
  );
}

function addViewOptions(command: Command): Command {
  for (const name of VIEW_NAMES) {
    const option = VIEW_OPTIONS[name];
    const choices = 'choices' in option ? `: ${option.choices.join(', ')}` : '';
    command.option(`--${name} <${choices ? 'CHOICE' : 'N'}>`, `for a geometry file, ${option.doc}${choices}`, (text) =>
      checkViewValue(name, text),
    );
  }
  return command;
}

export function addOverrideOptions(command: Command): Command {
  return addDrawingOptions(addOnlyOption(command));
}

/** All but `--only`. */
export function addDrawingOptions(command: Command): Command {
  return addViewOptions(command)
    .option('--point-size <PIXELS>', 'draw every point at this size, whatever the workload sets', parsePixels)
    .option('--line-width <PIXELS>', 'draw every line at this width', parsePixels)
    .option('--smooth [true|false]', 'turn point and line smoothing on or off throughout', parseSmooth);
}
