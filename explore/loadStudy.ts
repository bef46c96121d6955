/** Puts a study together from its options and a study file. The options win. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { parseAxis, type Axis } from './axes.js';
import { changed, nearestPreset, type Changes } from './changes.js';
import { checkStudy, type Strategy, type Study } from './study.js';
import type { StudyFile } from './studyFile.js';
import type { Architecture } from '../model/arch/architecture.js';
import { architecture, flatten } from '../model/arch/build.js';
import { isPreset, PRESETS } from '../model/arch/presets.js';
import { checkKey, checkValue, KeyError, parseValue } from '../model/arch/schema.js';
import { InputError, suggestion } from '../model/errors.js';
import { readSmallFile } from '../host/inputFile.js';
import type { Listener } from '../host/listener.js';
import { loadArchitecture, splitAssignment } from '../host/loadArchitecture.js';
import { framebufferOf, overridesOf, type ExploreOptions, type StudyOptions } from './options.js';
import { workOf } from '../driver/overrides.js';

const DEFAULT_SEED = 1;

/** With its file names made relative to the working folder. */
async function loadStudyFile(path: string): Promise<StudyFile> {
  const { readStudyFile } = await import('./studyFile.js');
  const file = readStudyFile(readSmallFile(path), path);
  const beside = (name: string): string => (isAbsolute(name) ? name : join(dirname(path), name));
  if (file.arch !== undefined && !isPreset(file.arch) && !existsSync(beside(file.arch))) {
    const presets = Object.keys(PRESETS);
    const hint = suggestion(file.arch, presets) || ` The presets are ${presets.join(', ')}.`;
    throw new InputError(`${path}: arch: ${file.arch} is neither a preset nor a file beside the study.${hint}`);
  }
  return {
    ...file,
    workloads: file.workloads?.map((name) => (name.startsWith('gen:') ? name : beside(name))),
    arch: file.arch === undefined || isPreset(file.arch) ? file.arch : beside(file.arch),
  };
}

function parseVary(text: string): Axis {
  if (text.indexOf('=') < 1) {
    throw new InputError(`--vary ${text}: write it as KEY=VALUES, such as coverage.lanes=1,2,4.`);
  }
  return parseAxis(...splitAssignment(text, '--vary'), '--vary');
}

/** Settings or axes as the command line gives them, so that both are read and checked in one way. */
function assignmentsOf(given: object = []): readonly string[] {
  return Array.isArray(given) ? (given as string[]) : flatten(given).map(([key, value]) => `${key}=${String(value)}`);
}

function parseSettings(assignments: readonly string[]): Changes {
  try {
    const entries = assignments.map((text) => splitAssignment(text, '--set'));
    return Object.fromEntries(entries.map(([key, value]) => [key, checkValue(checkKey(key), parseValue(value, key))]));
  } catch (error) {
    throw error instanceof KeyError ? new InputError(`--set: ${error.message}`) : error;
  }
}

/** The settings are not checked against each other here, because a varied key may be what makes them fit. */
async function loadBase(arch: ExploreOptions['arch'], settings: Changes, listener: Listener): Promise<Architecture> {
  if (typeof arch === 'object') return changed(architecture(arch), settings);
  const set = Object.entries(settings).map((entry) => entry.join('='));
  return changed(
    await loadArchitecture({ arch }, listener).catch(() => loadArchitecture({ arch, set }, listener)),
    settings,
  );
}

function strategyOf(options: StudyOptions, file: StudyFile): Strategy {
  const { random, search } = (options.random ?? options.search) === undefined ? file : options;
  if (random !== undefined && search !== undefined) throw new InputError('give either random or search, not both.');
  const seed = options.seed ?? file.seed;
  const count = random ?? search;
  if (count !== undefined) return { kind: random ? 'random' : 'search', count, seed: seed ?? DEFAULT_SEED };
  if (seed !== undefined) options.onWarning?.('the seed has no effect without --random or --search.');
  return { kind: 'grid' };
}

export async function loadStudy(options: StudyOptions): Promise<Study> {
  const { workloads = [] } = options;
  const framebuffer = framebufferOf(options);
  const misplaced = workloads.find((name) => /\.(ya?ml|json)$/i.test(name));
  if (misplaced) throw new InputError(`${misplaced}: this is not a workload. Give a study file with --study.`);
  const file = options.study === undefined ? {} : await loadStudyFile(options.study);
  const given = assignmentsOf(options.vary).map(parseVary);
  // A workload option that is only set is an axis of one value, so that each row names it.
  const held = Object.entries(overridesOf(options)).filter(
    ([name]) => name !== 'only' && !given.some(({ key }) => key === name),
  );
  const varied = [...given, ...held.map(([key, value]) => parseAxis(key, String(value), key))];
  if (['camera', 'azimuth', 'elevation'].every((name) => varied.some(({ key }) => key === name)))
    options.onWarning?.('camera has no effect, since azimuth and elevation replace both of its angles.');
  const settings = parseSettings(assignmentsOf(options.set));
  const fixed = [...Object.keys(settings), ...(framebuffer.samples === undefined ? [] : ['samples'])];
  const both = varied.find(({ key }) => fixed.includes(key));
  if (both) options.onWarning?.(`${both.key} is both set and varied. The varied values are used.`);

  const overridden = [...fixed, ...varied.map(({ key }) => key)];
  const arch = await loadBase(options.arch ?? file.arch, { ...file.set, ...settings }, options);
  const only = options.only ?? file.only;
  if (only) workOf(only);
  const study: Study = {
    workloads: workloads.length > 0 ? workloads : (file.workloads ?? []),
    framebuffer: {
      width: framebuffer.width ?? file.size?.width,
      height: framebuffer.height ?? file.size?.height,
      samples: framebuffer.samples ?? file.samples,
    },
    ...(only && { only }),
    arch,
    preset: nearestPreset(arch),
    axes: [...(file.vary ?? []).filter(({ key }) => !overridden.includes(key)), ...varied],
    strategy: strategyOf(options, file),
  };
  checkStudy(study);
  return study;
}

/** The one design that `arch` and `set` describe. */
export async function architectureOf(options: ExploreOptions): Promise<Architecture> {
  const { arch = 'default' } = options;
  const set = assignmentsOf(options.set);
  return typeof arch === 'string' ? loadArchitecture({ arch, set }, options) : architecture(arch, parseSettings(set));
}
