/** Runs the rows of a study that are not saved yet. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { TASK_ARCHS, type Evaluator } from './evaluate.js';
import { isMeasured } from './outcome.js';
import { objectivesOf } from './pareto.js';
import type { Plan } from './plan.js';
import { outcomesOf } from './results.js';
import type { ResultStore } from './saved/store.js';
import { Schedule, selectionOf, WHOLE, type ScheduledRow, type Shard } from './schedule.js';
import { searchFront } from './search.js';

/** Counts of rows. */
export interface Tally {
  /** What this run has to account for. A search may end with fewer, or with more that are invalid. */
  total: number;
  simulated: number;
  /** Found to be invalid by this run. */
  skipped: number;
  reused: number;
}

/** How many saved rows are passed over before timers and signals get a turn. */
const ROWS_PER_TURN = 4096;

/** Starting a pipeline costs the compiler's time. So while tasks are over within this long, they get more rows. */
const QUICK_TASK_MS = 2500;
const LARGE_TASK_ARCHS = 8 * TASK_ARCHS;

export class Sweeper {
  readonly tally: Tally = { total: 0, simulated: 0, skipped: 0, reused: 0 };
  /** The group of rows whose latest task was quick for its size. */
  private quickGroup: number | undefined = undefined;

  constructor(
    private readonly plan: Plan,
    private readonly store: ResultStore,
    private readonly evaluator: Evaluator,
    private readonly onProgress: (tally: Readonly<Tally>) => void = () => {},
  ) {}

  /** When this resolves, every row of the shard is in the store. A search has only one shard. */
  async run(shard: Shard = WHOLE): Promise<void> {
    const { plan, store, tally } = this;
    const { strategy } = plan.study;
    if (strategy.kind !== 'search') {
      const schedule = new Schedule(plan, selectionOf(plan));
      tally.total = schedule.rowsIn(shard);
      return this.fill(schedule, shard);
    }
    if (shard.count > 1) throw new RangeError('a search cannot be split into shards');
    tally.total = plan.designCount * plan.cases.length;
    await searchFront(plan.designs, strategy.count, strategy.seed, async (designs) => {
      await this.fill(new Schedule(plan, Float64Array.from(designs)), WHOLE);
      return designs.map((design) => objectivesOf(outcomesOf(plan, store, design)));
    });
  }

  /** Each job takes the next task when it is free, so only the tasks in hand exist at any time. */
  private async fill(schedule: Schedule, shard: Shard): Promise<void> {
    const { evaluator, store, tally } = this;
    const tasks = this.tasksOf(schedule.rowsOf(shard), schedule.rowsIn(shard));
    const job = async (): Promise<void> => {
      for await (const rows of tasks) {
        const start = performance.now();
        const outcomes = await evaluator.evaluate({ run: rows[0].case.run, archs: rows.map(({ arch }) => arch) });
        const isQuick = (performance.now() - start) / rows.length < QUICK_TASK_MS / TASK_ARCHS;
        this.quickGroup = isQuick ? rows[0].group : undefined;
        const keys = rows.map(({ key }) => key);
        store.add(keys, outcomes);
        for (const outcome of outcomes) tally[isMeasured(outcome) ? 'simulated' : 'skipped']++;
        this.onProgress(tally);
      }
    };
    await Promise.all(Array.from({ length: evaluator.jobs }, job));
  }

  private async *tasksOf(rows: Iterable<ScheduledRow>, count: number): AsyncIterable<ScheduledRow[]> {
    const { evaluator, store, tally } = this;
    let [left, most, size] = [count, 0, 0];
    let task: ScheduledRow[] = [];
    for (const row of rows) {
      left--;
      if (store.get(row.key)) {
        if (++tally.reused % ROWS_PER_TURN === 0) await nextTurn();
        continue;
      }
      if (task.length > 0 && (task.length >= size || task[0].group !== row.group)) {
        yield task;
        task = [];
      }
      const wanted = row.group === this.quickGroup ? LARGE_TASK_ARCHS : TASK_ARCHS;
      if (task.length === 0 && wanted !== most) {
        most = wanted;
        // Equal tasks, as few as keep every job busy to the end.
        size = Math.ceil((left + 1) / (evaluator.jobs * Math.ceil((left + 1) / (evaluator.jobs * most))));
      }
      task.push(row);
    }
    if (task.length > 0) yield task;
  }
}
