/** The order in which rows are run, and which shard runs each. Neither has any bearing on the table's order. */
import type { Architecture, ArchitectureKey } from '../model/arch/architecture.js';
import { shapesStamps } from '../model/arch/keys.js';
import { TASK_ARCHS } from './evaluate.js';
import type { Case, Plan } from './plan.js';
import { Space } from './space.js';

/** The `index`th of `count` equal parts of a study, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Shard = { index: 1, count: 1 };

/** The numbers of some designs, in rising order. Nothing stands for every design, which needs no list. */
export type Selection = Float64Array | undefined;

export interface ScheduledRow {
  /** Rows that can share a rasterization come together, and have the same number here. */
  readonly group: number;
  readonly case: Case;
  readonly arch: Architecture;
  readonly key: string;
}

/** The designs of a grid or a random sample. */
export function selectionOf({ study: { strategy }, designs }: Plan): Selection {
  return strategy.kind === 'grid' ? undefined : designs.sample(strategy.count, strategy.seed);
}

export class Schedule {
  readonly rows: number;
  private readonly designCount: number;
  /** The design space with the keys that need a new rasterization changing slowest. */
  private readonly space: Space;
  private readonly order: Selection;
  private readonly designsPerGroup: number;

  constructor(
    private readonly plan: Plan,
    selection: Selection,
  ) {
    const { axes } = plan.designs;
    const retimed = axes.filter(({ key }) => !shapesStamps(key as ArchitectureKey));
    this.space = new Space([...axes.filter((axis) => !retimed.includes(axis)), ...retimed]);
    this.designsPerGroup = new Space(retimed).size;
    this.order = selection?.map(plan.designs.renumberingTo(this.space)).sort();
    this.designCount = selection?.length ?? this.space.size;
    this.rows = this.designCount * plan.cases.length;
  }

  rowsIn(shard: Shard): number {
    const block = this.blockRows(shard);
    const rest = (this.rows % (block * shard.count)) - (shard.index - 1) * block;
    return Math.floor(this.rows / (block * shard.count)) * block + Math.max(0, Math.min(block, rest));
  }

  *rowsOf(shard: Shard): Iterable<ScheduledRow> {
    const { plan, space, designCount } = this;
    const designOf = space.renumberingTo(plan.designs);
    const block = this.blockRows(shard);
    for (let first = (shard.index - 1) * block; first < this.rows; first += block * shard.count) {
      for (let row = first; row < Math.min(first + block, this.rows); row++) {
        const caseIndex = Math.floor(row / designCount);
        const position = this.order?.[row % designCount] ?? row % designCount;
        const arch = plan.archOf(designOf(position));
        yield {
          group: Math.floor((caseIndex * space.size + position) / this.designsPerGroup),
          case: plan.cases[caseIndex],
          arch,
          key: plan.keyOf(arch, plan.cases[caseIndex]),
        };
      }
    }
  }

  /** Shards take blocks of rows in turn, so each gets some of every workload and can still share rasterizations. */
  private blockRows({ count }: Shard): number {
    return Math.max(1, Math.min(TASK_ARCHS, Math.floor(this.rows / (4 * count))));
  }
}
