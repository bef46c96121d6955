/** Puts a study together from the command line and a study file. The command line wins. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { parseAxis, type Axis } from './axes.js';
import { changed, nearestPreset, type Changes } from './changes.js';
import { checkStudy, type Strategy, type Study } from './study.js';
import type { StudyFile } from './studyFile.js';
import type { Architecture } from '../model/arch/architecture.js';
import { isPreset, PRESETS } from '../model/arch/presets.js';
import { checkKey, checkValue, KeyError, parseValue } from '../model/arch/schema.js';
import { InputError, suggestion } from '../model/errors.js';
import { readSmallFile } from '../host/inputFile.js';
import { loadArchitecture, splitAssignment } from '../host/loadArchitecture.js';
import { framebufferOf } from '../cli/runOptions.js';
import { warn } from '../cli/terminal.js';
import type { SweepFlags } from '../cli/exploreOptions.js';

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

function parseSettings(assignments: readonly string[]): Changes {
  try {
    const entries = assignments.map((text) => splitAssignment(text, '--set'));
    return Object.fromEntries(entries.map(([key, value]) => [key, checkValue(checkKey(key), parseValue(value, key))]));
  } catch (error) {
    throw error instanceof KeyError ? new InputError(`--set: ${error.message}`) : error;
  }
}

/** The settings are not checked against each other here, because a varied key may be what makes them fit. */
async function loadBase(arch: string | undefined, settings: Changes): Promise<Architecture> {
  const set = Object.entries(settings).map((entry) => entry.join('='));
  return changed(await loadArchitecture({ arch }).catch(() => loadArchitecture({ arch, set })), settings);
}

function strategyOf(flags: SweepFlags, file: StudyFile): Strategy {
  const { random, search } = (flags.random ?? flags.search) === undefined ? file : flags;
  const seed = flags.seed ?? file.seed;
  const count = random ?? search;
  if (count !== undefined) return { kind: random ? 'random' : 'search', count, seed: seed ?? DEFAULT_SEED };
  if (seed !== undefined) warn('the seed has no effect without --random or --search.');
  return { kind: 'grid' };
}

export async function loadStudy(workloads: readonly string[], flags: SweepFlags): Promise<Study> {
  const misplaced = workloads.find((name) => /\.(ya?ml|json)$/i.test(name));
  if (misplaced) throw new InputError(`${misplaced}: this is not a workload. Give a study file with --study.`);
  const file = flags.study === undefined ? {} : await loadStudyFile(flags.study);
  const varied = (flags.vary ?? []).map(parseVary);
  const settings = parseSettings(flags.set ?? []);
  const fixed = [...Object.keys(settings), ...(flags.samples === undefined ? [] : ['samples'])];
  const both = varied.find(({ key }) => fixed.includes(key));
  if (both) warn(`${both.key} is both set and varied. The varied values are used.`);

  const overridden = [...fixed, ...varied.map(({ key }) => key)];
  const arch = await loadBase(flags.arch ?? file.arch, { ...file.set, ...settings });
  const study: Study = {
    workloads: workloads.length > 0 ? workloads : (file.workloads ?? []),
    framebuffer: framebufferOf({ size: flags.size ?? file.size, samples: flags.samples ?? file.samples }),
    arch,
    preset: nearestPreset(arch),
    axes: [...(file.vary ?? []).filter(({ key }) => !overridden.includes(key)), ...varied],
    strategy: strategyOf(flags, file),
  };
  checkStudy(study);
  return study;
}
