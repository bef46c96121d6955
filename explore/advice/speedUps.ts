/** Finds the changes that make a design faster, alone and together. */
import type { ArchitectureKey } from '../../model/arch/architecture.js';
import { isPriced } from '../../model/arch/area.js';
import { shapesStamps } from '../../model/arch/keys.js';
import { entriesOf, type Changes } from '../changes.js';
import type { Measures } from '../outcome.js';
import type { Bench } from './bench.js';
import { bundles, reshapings, together, upgrades } from './moves.js';

export interface Trial {
  readonly changes: Changes;
  readonly measures: Measures;
}

/** A smaller speed-up is not worth a line. */
export const WORTHWHILE = 1.01;

const keysOf = (changes: Changes): ArchitectureKey[] => entriesOf(changes).map(([key]) => key);
const partsOf = (changes: Changes): Changes[] => entriesOf(changes).map(([key, value]) => ({ [key]: value }));

/** The valid ones, fastest first and then smallest first. */
async function ranked(bench: Bench, moves: readonly Changes[]): Promise<Trial[]> {
  return (await bench.measure(moves))
    .flatMap((measures, index) => (measures ? [{ changes: moves[index], measures }] : []))
    .sort((a, b) => a.measures.cycles - b.measures.cycles || a.measures.area - b.measures.area);
}

export async function singleChanges(bench: Bench, present: Measures): Promise<Trial[]> {
  const trials = await ranked(bench, [...upgrades(bench.arch), ...reshapings(bench.arch)]);
  return trials.filter(({ measures }) => present.cycles >= WORTHWHILE * measures.cycles && measures.cycles > 0);
}

/**
 * Makes all the moves at once, then takes back those that it can do without. What is left includes the moves that show
 * nothing alone, because another limit hides them.
 */
async function essentialMoves(bench: Bench, moves: readonly Changes[]): Promise<readonly Changes[]> {
  const [all] = await bench.measure([together(moves)]);
  if (!all) return [];
  const holds = (measures: Measures | undefined): boolean => !!measures && measures.cycles <= WORTHWHILE * all.cycles;
  const without = (from: readonly Changes[], dropped: readonly Changes[]): Changes[] =>
    from.filter((move) => !dropped.includes(move));

  for (let kept = moves; ;) {
    const missed = await bench.measure(kept.map((move) => together(without(kept, [move]))));
    const spare = kept
      .map((move, index) => ({ move, measures: missed[index] }))
      .filter(({ measures }) => holds(measures))
      .sort((a, b) => a.measures!.cycles - b.measures!.cycles)
      .map(({ move }) => move);
    if (spare.length === 0) return kept;
    // Two moves may each be spare only while the other stays, so take back as many as can go together.
    const rests = spare.map((_, last) => without(kept, spare.slice(0, last + 1)));
    kept = rests[(await bench.measure(rests.map(together))).findLastIndex(holds)];
  }
}

/** Sets of changes that give more than their parts' speed-ups multiplied, and in which every part is needed. */
export async function combinedChanges(bench: Bench, present: Measures): Promise<Trial[]> {
  const retimings = upgrades(bench.arch).filter((move) =>
    keysOf(move).every((key) => isPriced(key) && !shapesStamps(key)),
  );
  const essential = await essentialMoves(bench, retimings);
  const pairs = essential.flatMap((move, index) => essential.slice(index + 1).map((other) => together([move, other])));
  const candidates = [...bundles(bench.arch), ...pairs, together(essential)];
  const distinct = new Map(candidates.map((changes) => [entriesOf(changes).sort().join(), changes]));
  const speedUp = (measures: Measures | undefined): number => (measures ? present.cycles / measures.cycles : 1);
  const trials = (
    await ranked(
      bench,
      [...distinct.values()].filter((changes) => keysOf(changes).length > 1),
    )
  ).filter(({ measures }) => speedUp(measures) >= WORTHWHILE);

  const allBut = (changes: Changes): Changes[] =>
    partsOf(changes).map((_, index, parts) => together(parts.toSpliced(index, 1)));
  // One request for all, so that they share rasterizations. The loop then finds each measured.
  await bench.measure(trials.flatMap(({ changes }) => [...partsOf(changes), ...allBut(changes)]));
  const found: Trial[] = [];
  for (const trial of trials) {
    const alone = (await bench.measure(partsOf(trial.changes))).map((measures) => Math.max(1, speedUp(measures)));
    const lacking = (await bench.measure(allBut(trial.changes))).map(speedUp);
    const gain = speedUp(trial.measures);
    const beatsParts = gain >= WORTHWHILE * alone.reduce((product, each) => product * each);
    if (beatsParts && lacking.every((each) => gain > each)) found.push(trial);
  }
  return found;
}
