/** The `rastersim run` commands that reproduce results, for a POSIX shell. */
import type { PresetName } from '../model/arch/presets.js';
import { difference, entriesOf, nearestPreset, type Changes } from './changes.js';
import type { RunSpec } from './evaluate.js';
import { VIEW_NAMES } from '../driver/view.js';
import type { Architecture } from '../model/arch/architecture.js';
import { architecture } from '../model/arch/build.js';

/** One word for a shell, whatever the text holds. */
export function quoted(word: string): string {
  return /^[\w%+,./:-][\w@%+=,./:-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function shellWords(words: readonly string[]): string {
  return words.map(quoted).join(' ');
}

/** A file's name, in a form that no program takes for an option. */
function asOperand(name: string): string {
  return name.startsWith('-') ? `./${name}` : name;
}

/** The command up to the options that choose the hardware. */
export function runCommand({ workload, framebuffer, overrides, coverageError }: Omit<RunSpec, 'digest'>): string {
  const { width, height, samples } = framebuffer;
  const { pointSize, lineWidth, smooth, only } = overrides;
  const option = (name: string, value: number | string | undefined): string[] =>
    value === undefined ? [] : [name, String(value)];
  return shellWords([
    ...['rastersim', 'run', asOperand(workload)],
    ...option('--size', width && `${width}x${height}`),
    ...option('--samples', samples),
    ...option('--point-size', pointSize),
    ...option('--line-width', lineWidth),
    ...option('--smooth', smooth === undefined ? undefined : String(smooth)),
    ...option('--only', only?.join()),
    ...VIEW_NAMES.flatMap((name) => (overrides[name] === undefined ? [] : [`--${name}=${overrides[name]}`])),
    ...(coverageError ? ['--coverage-error'] : []),
  ]);
}

/** The rest of the command, with a space in front. It needs no architecture file, which might change. */
export function hardwareOptions(preset: PresetName, changes: Changes): string {
  const settings = entriesOf(changes).map(([key, value]) => ` --set ${quoted(`${key}=${value}`)}`);
  return (preset === 'default' ? '' : ` --arch ${preset}`) + settings.join('');
}

/** The whole command for one design. */
export function commandFor(run: Omit<RunSpec, 'digest'>, arch: Architecture): string {
  const preset = nearestPreset(arch);
  return runCommand(run) + hardwareOptions(preset, difference(architecture(preset), arch));
}
