import type { Architecture } from '../model/arch/architecture.js';
import { isKey } from '../model/arch/keys.js';
import type { PresetName } from '../model/arch/presets.js';
import { InputError } from '../model/errors.js';
import { grouped } from '../model/format.js';
import type { Surface } from '../model/surface.js';
import { checkOptions } from '../workloads/generate/options.js';
import { parseGeneratorSpec } from '../workloads/generate/spec.js';
import { COMMON_OPTIONS, type Axis } from './axes.js';
import type { WorkKind } from '../model/commands.js';
import { isViewOption } from '../driver/view.js';

/** Which designs to try: all, `count` drawn at random, or at most `count` in a search for the Pareto front. */
export type Strategy =
  { readonly kind: 'grid' } | { readonly kind: 'random' | 'search'; readonly count: number; readonly seed: number };

/**
 * A question about a space of hardware. The architecture keys among the axes span the *designs*. The workloads and the
 * workload options span the *cases*. Each design that the strategy picks runs every case, which makes one *row*.
 */
export interface Study {
  /** File names and `gen:` specs. */
  readonly workloads: readonly string[];
  readonly framebuffer: Partial<Surface>;
  /** The kinds of work that are timed, if not all. */
  readonly only?: readonly WorkKind[];
  /** What every design starts from. It need not be valid until the axes' values are in. */
  readonly arch: Architecture;
  /** The preset that commands which reproduce a row start from. */
  readonly preset: PresetName;
  readonly axes: readonly Axis[];
  readonly strategy: Strategy;
}

const MAX_CASES = 10_000;
const MAX_PICKED = { random: 10_000_000, search: 100_000 };

const combinations = (axes: readonly Axis[]): number => axes.reduce((count, { values }) => count * values.length, 1);

function checkOptionFits({ key, values }: Axis, workload: string): void {
  if (COMMON_OPTIONS.includes(key)) return;
  const spec = parseGeneratorSpec(workload);
  if (isViewOption(key)) {
    if (!spec) return;
    throw new InputError(`${workload}: ${key} is an option of point clouds and meshes that are read from files.`);
  }
  if (spec) return void checkOptions(spec.kind, { [key]: values[0] }, workload);
  throw new InputError(
    `${workload}: ${key} is an option of gen: workloads. For a script or a capture, vary ${COMMON_OPTIONS.join(', ')}.`,
  );
}

function repeated(names: readonly string[]): string | undefined {
  const seen = new Set<string>();
  return names.find((name) => seen.has(name) || !seen.add(name));
}

/** Throws an `InputError` if the parts of a study do not fit together. */
export function checkStudy({ workloads, axes, strategy }: Study): void {
  if (workloads.length === 0) throw new InputError('there is no workload. Name one or more, or give --study FILE.');
  if (axes.length === 0) throw new InputError('nothing varies. Add an axis, such as --vary coverage.lanes=1,2,4.');
  const [key, workload] = [repeated(axes.map((axis) => axis.key)), repeated(workloads)];
  if (key) throw new InputError(`${key} is varied twice. Give all its values in one list.`);
  if (workload) throw new InputError(`${workload} is named twice. Name each workload once.`);

  const options = axes.filter((axis) => !isKey(axis.key));
  for (const axis of options) workloads.forEach((name) => checkOptionFits(axis, name));
  if (workloads.length * combinations(options) > MAX_CASES) {
    throw new InputError(`the workloads and their options make over ${grouped(MAX_CASES)} cases. Vary fewer values.`);
  }
  if (workloads.length * combinations(axes) > Number.MAX_SAFE_INTEGER) {
    throw new InputError('the space has over 2^53 rows. Vary fewer values, as with a range such as 1..64:x2.');
  }
  if (strategy.kind !== 'grid' && strategy.count > MAX_PICKED[strategy.kind]) {
    throw new InputError(`--${strategy.kind} takes at most ${grouped(MAX_PICKED[strategy.kind])} designs.`);
  }
}
