/** Fits architecture keys to measured cycles. docs/calibration.md is the manual. */
import { splitAssignment } from '../../host/loadArchitecture.js';
import { valueOf, type Architecture, type ArchitectureKey, type KeyValue } from '../../model/arch/architecture.js';
import { architecture } from '../../model/arch/build.js';
import { KEYS } from '../../model/arch/keys.js';
import { checkKey } from '../../model/arch/schema.js';
import { InputError } from '../../model/errors.js';
import type { Calibration, CalibrationCase, CalibrationErrors } from '../../traces/pages/calibrationData.js';
import { Random } from '../../workloads/generate/random.js';
import { parseAxis, type Axis } from '../axes.js';
import { changed } from '../changes.js';
import { checkCounts } from '../checkOptions.js';
import { modelDigest, workloadDigest } from '../digests.js';
import { TASK_ARCHS, type Evaluator, type RunSpec } from '../evaluate.js';
import { architectureOf } from '../loadStudy.js';
import { framebufferOf, overridesOf, type ExploreOptions } from '../options.js';
import { isMeasured, type Outcome } from '../outcome.js';
import { WorkerPool } from '../pool.js';
import { Space } from '../space.js';
import { Fit } from './fit.js';
import { readMeasurements, type Measurement } from './measurements.js';
import { checkFolder, writeCalibration } from './write.js';

const CALIBRATION_VERSION = 1;
const DESIGNS_PER_KEY = 16;

export interface CalibrateOptions extends ExploreOptions {
  /** Each is `KEY`, `KEY,KEY…`, or `KEY=VALUES` as for a sweep. */
  readonly fit: readonly string[];
  /** The share of the cases to keep out of the fit. A quarter if not given. */
  readonly holdOut?: number;
  /** The designs to try before the best are refined. */
  readonly search?: number;
  readonly seed?: number;
  /** A folder for the architecture file, the errors and the page. */
  readonly out?: string;
  readonly replace?: boolean;
}

/** Every whole number of cycles or entries up to well past the present one; for a size, the powers of two around it. */
function usualValues(key: ArchitectureKey, present: KeyValue): KeyValue[] {
  const spec = KEYS[key];
  if (spec.type === 'boolean') return [false, true];
  if (spec.type === 'choice') return [...spec.choices];
  const now = present as number;
  const isCount = /(latency|interval|Cycles|fifoDepth|maxOutstanding|[lL]anes|width)$/.test(key);
  const top = Math.max(4 * now, key === 'memory.latency' ? 512 : 96);
  const values = isCount
    ? Array.from({ length: Math.min(top, 4096) + 1 }, (_, value) => value)
    : [
        0,
        ...Array.from({ length: 29 }, (_, power) => 2 ** power).filter(
          (value) => value <= 32 * (now || 8) && value >= now / 32,
        ),
      ];
  return [...new Set([...values, now])].filter((value) => value >= spec.min && value <= spec.max).sort((a, b) => a - b);
}

function spaceOf(fit: readonly string[], arch: Architecture, rows: readonly Measurement[]): Space {
  const axes = fit
    .flatMap((text) => (text.includes('=') ? text : text.split(',')))
    .map((text): Axis => {
      const [name, values] = text.includes('=') ? splitAssignment(text, '--fit') : [text.trim()];
      const key = checkKey(name);
      if (KEYS[key].effect === 'cost' || key === 'clockMHz')
        throw new InputError(`--fit: ${key} changes no cycles, so they cannot tell its value.`);
      if (rows.some(({ conditions }) => key in conditions))
        throw new InputError(`--fit: ${key} is also a column of the measurements. Fit it or give it, but not both.`);
      return values === undefined
        ? { key, values: usualValues(key, valueOf(arch, key)) }
        : parseAxis(key, values, '--fit');
    });
  const repeated = axes.find(({ key }, index) => axes.findIndex((axis) => axis.key === key) < index);
  if (repeated) throw new InputError(`--fit: ${repeated.key} is named twice.`);
  if (axes.length === 0)
    throw new InputError('there is nothing to fit. Name keys, as in --fit fragmentGen.setupCycles.');
  const space = new Space(axes);
  if (space.size > Number.MAX_SAFE_INTEGER)
    throw new InputError('--fit: the keys make over 2^53 designs. Give ranges, as in --fit vertex.latency=1..32.');
  return space;
}

/** The design that is nearest to an architecture. */
function placeOf(arch: Architecture, { axes, strides }: Space): number {
  return axes.reduce((sum, { key, values }, axis) => {
    const now = valueOf(arch, key as ArchitectureKey);
    const gaps = values.map((value) =>
      typeof value === 'number' ? Math.abs(value - (now as number)) : Number(value !== now),
    );
    return sum + gaps.indexOf(gaps.reduce((least, gap) => Math.min(least, gap))) * strides[axis];
  }, 0);
}

/** Rows that repeat one another go together, or the held-out error would be that of cases which the fit has seen. */
function heldOutOf(rows: readonly Measurement[], share: number, seed: number): boolean[] {
  if (!(share >= 0 && share < 1)) throw new InputError(`--hold-out must be at least 0 and below 1, not ${share}.`);
  const random = new Random(seed);
  const identities = rows.map(({ workload, framebuffer, conditions }) =>
    JSON.stringify([workload, framebuffer, conditions]),
  );
  const drawn = [...new Set(identities)]
    .map((identity) => ({ identity, rank: random.between(0, 1) }))
    .sort((a, b) => a.rank - b.rank);
  const held = new Set(
    drawn.slice(0, Math.min(drawn.length - 1, Math.ceil(share * drawn.length))).map(({ identity }) => identity),
  );
  return identities.map((identity) => held.has(identity));
}

function errorsOf(cases: readonly CalibrationCase[]): CalibrationErrors {
  const sizes = cases.map(({ error }) => Math.abs(error));
  return {
    cases: cases.length,
    mean: sizes.reduce((sum, size) => sum + size) / sizes.length,
    max: sizes.reduce((most, size) => Math.max(most, size)),
  };
}

function describeSet(keys: readonly string[]): string {
  if (keys.length === 1) return `The data does not settle ${keys[0]}: another value gives the same cycles.`;
  return `The data cannot tell ${keys.slice(0, -1).join(', ')} and ${keys.at(-1)} apart: a change in one can make up for a change in another.`;
}

/** Those that ended at a limit of their range which is not the key's own. */
function rangeCaveats(space: Space, design: number): string[] {
  return space.positionsOf(design).flatMap((position, axis) => {
    const { key, values } = space.axes[axis];
    const spec = KEYS[key as ArchitectureKey];
    const isAtEnd =
      'min' in spec &&
      values.length > 1 &&
      [0, values.length - 1].includes(position) &&
      ![spec.min, spec.max].includes(values[position] as number);
    return isAtEnd ? `${key} is at the end of the range that was tried, so a wider one may fit better.` : [];
  });
}

async function evaluateAll(evaluator: Evaluator, run: RunSpec, archs: readonly Architecture[]): Promise<Outcome[]> {
  const tasks = Array.from({ length: Math.ceil(archs.length / TASK_ARCHS) }, (_, i) =>
    archs.slice(i * TASK_ARCHS, (i + 1) * TASK_ARCHS),
  );
  return (await Promise.all(tasks.map((some) => evaluator.evaluate({ run, archs: some })))).flat();
}

async function inRow<T>({ at }: Measurement, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${at}: ${error.message}`) : error;
  }
}

/** `path` names a CSV file with the columns `workload` and `cycles`. */
export async function calibrate(path: string, options: CalibrateOptions): Promise<Calibration> {
  checkCounts(options);
  const { holdOut = 0.25, seed = 1, out, onProgress } = options;
  const arch = await architectureOf(options);
  const rows = readMeasurements(path, options.onWarning);
  const space = spaceOf(options.fit ?? [], arch, rows);
  const isHeld = heldOutOf(rows, holdOut, seed);
  if (out !== undefined && !options.replace) checkFolder(out);
  const digests = await Promise.all(rows.map((row) => inRow(row, () => workloadDigest(row.workload))));

  const pool = new WorkerPool(modelDigest(), options.jobs);
  const budget = options.search ?? DESIGNS_PER_KEY * space.axes.length;
  const outcomesOf = (index: number, designs: readonly number[]): Promise<Outcome[]> => {
    const { workload, framebuffer, conditions } = rows[index];
    const run = {
      workload,
      digest: digests[index],
      framebuffer: { ...framebufferOf(options), ...framebuffer },
      overrides: overridesOf(options),
      coverageError: false,
    };
    const archs = designs.map((design) => changed(arch, { ...conditions, ...space.valuesOf(design) }));
    return inRow(rows[index], () => evaluateAll(pool, run, archs));
  };
  const used = [...rows.keys()].filter((index) => !isHeld[index]);
  const fit: Fit = new Fit(space, async (designs) => {
    const byRow = await Promise.all(used.map((index) => outcomesOf(index, designs)));
    onProgress?.(fit.designsTried, Math.max(2 * budget, fit.designsTried + designs.length), 'designs');
    return designs.map((_, place) => {
      const outcomes = byRow.map((row) => row[place]);
      return outcomes.every(isMeasured)
        ? outcomes.map(({ cycles }, row) => Math.log(Math.max(1, cycles) / rows[used[row]].cycles))
        : undefined;
    });
  });

  try {
    const start = placeOf(arch, space);
    const best = (await fit.best(start, budget, seed)) ?? start;
    const measures = (await Promise.all(rows.map((_, index) => outcomesOf(index, [best])))).map(([outcome], index) => {
      if (isMeasured(outcome)) return outcome;
      throw new InputError(`${rows[index].at}: no design is valid. For one, ${outcome.problem}`);
    });
    const undetermined = (await fit.undetermined(best)).map((axes) => axes.map((axis) => space.axes[axis].key));
    const cases = rows.map(({ name, conditions, cycles }, index): CalibrationCase => {
      const simulated = measures[index].cycles;
      return {
        workload: name,
        conditions,
        measured: cycles,
        simulated,
        error: simulated / cycles - 1,
        isHeldOut: isHeld[index],
      };
    });
    const held = cases.filter(({ isHeldOut }) => isHeldOut);
    const result: Calibration = {
      version: CALIBRATION_VERSION,
      measurements: path,
      arch: architecture(arch, space.valuesOf(best)),
      keys: Object.entries(space.valuesOf(best)).map(([key, to]) => ({
        key,
        from: valueOf(arch, key as ArchitectureKey),
        to,
      })),
      fitted: errorsOf(cases.filter(({ isHeldOut }) => !isHeldOut)),
      heldOut: held.length > 0 ? errorsOf(held) : null,
      undetermined,
      caveats: [
        ...undetermined.map(describeSet),
        ...rangeCaveats(space, best),
        ...new Set(
          measures.flatMap(({ caveats = [] }, index) => caveats.map((caveat) => `${rows[index].name}: ${caveat}.`)),
        ),
      ],
      cases,
      designsSimulated: fit.designsTried,
    };
    if (out !== undefined) await writeCalibration(result, out, [path, ...rows.map(({ workload }) => workload)]);
    return result;
  } finally {
    await pool.close();
  }
}
