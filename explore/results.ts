/** Reads a finished study from the store, one design at a time and in the table's order. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { KeyValue } from '../model/arch/architecture.js';
import { InputError } from '../model/errors.js';
import type { Outcome } from './outcome.js';
import { objectivesOf, ParetoFront, type Objectives } from './pareto.js';
import type { Plan } from './plan.js';
import type { ResultStore } from './saved/store.js';
import { Schedule, selectionOf, type Selection, type Shard } from './schedule.js';
import { searchFront } from './search.js';

export interface DesignResult {
  readonly values: Readonly<Record<string, KeyValue>>;
  /** What follows a case's `command` to reproduce its row. */
  readonly options: string;
  /** By case. */
  readonly outcomes: readonly Outcome[];
  readonly objectives: Objectives | undefined;
  readonly onFront: boolean;
}

/** Some rows of the study are not saved. */
export class Unfinished extends InputError {}

const DESIGNS_PER_TURN = 1024;

export function outcomesOf(plan: Plan, store: ResultStore, design: number): Outcome[] {
  const arch = plan.archOf(design);
  return plan.cases.map((each) => {
    const outcome = store.get(plan.keyOf(arch, each));
    if (outcome) return outcome;
    throw new Unfinished(`the sweep is not finished: there is no result for ${each.command}${plan.optionsOf(design)}`);
  });
}

async function designsTried(plan: Plan, store: ResultStore): Promise<Selection> {
  const { strategy } = plan.study;
  if (strategy.kind !== 'search') return selectionOf(plan);
  return searchFront(plan.designs, strategy.count, strategy.seed, (designs) =>
    Promise.resolve(designs.map((design) => objectivesOf(outcomesOf(plan, store, design)))),
  );
}

/** Of `count` shards, the numbers of those with a row that is not saved. */
export async function unfinishedShards(plan: Plan, store: ResultStore, count: number): Promise<number[]> {
  let schedule: Schedule;
  try {
    schedule = new Schedule(plan, await designsTried(plan, store));
  } catch (error) {
    if (error instanceof Unfinished) return [1];
    throw error;
  }
  const isFinished = (shard: Shard): boolean => {
    for (const { key } of schedule.rowsOf(shard)) if (!store.get(key)) return false;
    return true;
  };
  const unfinished: number[] = [];
  for (let index = 1; index <= count; index++) {
    if (!isFinished({ index, count })) unfinished.push(index);
    await nextTurn();
  }
  return unfinished;
}

async function* numbersOf(plan: Plan, selection: Selection): AsyncIterable<number> {
  for (let index = 0; index < (selection?.length ?? plan.designs.size); index++) {
    if (index % DESIGNS_PER_TURN === 0) await nextTurn();
    yield selection?.[index] ?? index;
  }
}

/** Throws `Unfinished`, before the first design, if any row is missing. */
export async function* readResults(plan: Plan, store: ResultStore): AsyncIterable<DesignResult> {
  const selection = await designsTried(plan, store);
  const front = new ParetoFront();
  for await (const design of numbersOf(plan, selection)) {
    const objectives = objectivesOf(outcomesOf(plan, store, design));
    if (objectives) front.add(objectives);
  }
  for await (const design of numbersOf(plan, selection)) {
    const outcomes = outcomesOf(plan, store, design);
    const objectives = objectivesOf(outcomes);
    const onFront = objectives !== undefined && front.has(objectives);
    yield { values: plan.designs.valuesOf(design), options: plan.optionsOf(design), outcomes, objectives, onFront };
  }
}
