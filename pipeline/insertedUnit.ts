/** A unit of a user's own, between two stages. docs/library.md has an example. */
import { InputError, suggestion } from '../model/errors.js';
import type { CoveredBatch, PrimitiveBatch, SizedBatch, StampBatch } from './batches.js';

interface After<Stage, Batch> {
  /** What reports, traces and the viewer call it. */
  readonly name: string;
  /** The stage whose tokens it takes. Units after the same stage follow one another in the order given. */
  readonly after: Stage;
  readonly latency: number;
  /** Entries in the FIFO behind it. */
  readonly fifoDepth: number;
  /** The cycles for which a beat occupies it: always the same, or by the row of the batch that the stage emitted. */
  readonly cost: number | ((batch: Batch, row: number) => number);
}

/** After the first two stages a beat is a primitive. After the next two it is a stamp, and each raster unit has a copy. */
export type InsertedUnit =
  | After<'vertex', PrimitiveBatch>
  | After<'clampRound', SizedBatch>
  | After<'fragmentGen', StampBatch>
  | After<'coverage', CoveredBatch>;

const PLACES = ['vertex', 'clampRound', 'fragmentGen', 'coverage'];
const FIELDS = ['name', 'after', 'latency', 'fifoDepth', 'cost'];
const MAX_UNITS = 32;
const MAX_LATENCY = 100_000;
const MAX_DEPTH = 65_536;
const MAX_OCCUPANCY = 2 ** 31 - 1;
/** Brackets would read as a raster unit's number, and a dot as a key. */
const NAME = /^[^\p{C}\p{Zl}\p{Zp}[\].]{1,64}$/u;
/** What else a report's `bottleneck` can say, or a FIFO's key begin with. */
const RESERVED = [
  'none',
  'unknown',
  'imbalance',
  'stateChange',
  'pipelineLatency',
  'memory',
  'cache',
  'shader',
  'depth',
];

function checkCount(value: unknown, most: number, what: string): void {
  if (Number.isInteger(value) && (value as number) >= 1 && (value as number) <= most) return;
  throw new InputError(`${what} must be a whole number from 1 to ${most}, not ${String(value)}.`);
}

/** Returns what a user's cost function gave, if a unit can be occupied for so long. */
export function checkedCost(cycles: number, { name }: InsertedUnit): number {
  if (cycles < 1 || (cycles | 0) !== cycles) checkCount(cycles, MAX_OCCUPANCY, `the cost of a beat of ${name}`);
  return cycles;
}

export function checkInserted(units: readonly InsertedUnit[], ours: readonly string[]): void {
  const given: unknown = units;
  if (!Array.isArray(given) || units.length > MAX_UNITS) {
    throw new InputError(`units must be a list of at most ${MAX_UNITS} units.`);
  }
  const taken = new Set([...ours, ...RESERVED]);
  units.forEach((unit, index) => {
    const field = (name: string): string => `units[${index}].${name}`;
    if (typeof unit?.name !== 'string' || !NAME.test(unit.name)) {
      throw new InputError(`${field('name')} must be 1 to 64 printable characters, with no dot and no square bracket.`);
    }
    if (taken.has(unit.name)) throw new InputError(`${field('name')}: the name ${unit.name} is taken.`);
    taken.add(unit.name);
    const unknown = Object.keys(unit).find((name) => !FIELDS.includes(name));
    if (unknown) throw new InputError(`${field(unknown)} is not a field of a unit.${suggestion(unknown, FIELDS)}`);
    if (!PLACES.includes(unit.after)) throw new InputError(`${field('after')} must be one of ${PLACES.join(', ')}.`);
    checkCount(unit.latency, MAX_LATENCY, field('latency'));
    checkCount(unit.fifoDepth, MAX_DEPTH, field('fifoDepth'));
    if (typeof unit.cost !== 'function') checkCount(unit.cost, MAX_OCCUPANCY, field('cost'));
  });
}
