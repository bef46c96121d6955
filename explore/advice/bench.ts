import type { Architecture } from '../../model/arch/architecture.js';
import { rasterizationKey } from '../../pipeline/retime.js';
import { changed, type Changes } from '../changes.js';
import { TASK_ARCHS, type Evaluator, type RunSpec } from '../evaluate.js';
import { isMeasured, type Measures, type Outcome } from '../outcome.js';

/** Fewer designs than this are not worth a rasterization of their own, even on a free core. */
const MIN_TASK_ARCHS = 4;

/** Simulates variations of one design on one workload, each only once. */
export class Bench {
  private readonly outcomes = new Map<string, Outcome>();

  constructor(
    readonly arch: Architecture,
    private readonly run: RunSpec,
    private readonly evaluator: Evaluator,
    private readonly onTaskDone: () => void,
  ) {}

  /** How many designs have been simulated. */
  get simulated(): number {
    return [...this.outcomes.values()].filter(isMeasured).length;
  }

  async outcomesOf(variations: readonly Changes[]): Promise<Outcome[]> {
    const archs = variations.map((changes) => changed(this.arch, changes));
    const groups = new Map<string, Architecture[]>();
    for (const [identity, arch] of new Map(archs.map((each) => [JSON.stringify(each), each]))) {
      const key = rasterizationKey(arch);
      if (!this.outcomes.has(identity)) groups.set(key, [...(groups.get(key) ?? []), arch]);
    }
    await Promise.all([...groups.values()].flatMap((group) => this.tasksOf(group)).map((task) => this.simulate(task)));
    return archs.map((arch) => this.outcomes.get(JSON.stringify(arch))!);
  }

  /** Nothing for a variation that is not valid hardware. */
  async measure(variations: readonly Changes[]): Promise<(Measures | undefined)[]> {
    return (await this.outcomesOf(variations)).map((outcome) => (isMeasured(outcome) ? outcome : undefined));
  }

  private tasksOf(group: readonly Architecture[]): Architecture[][] {
    const size = Math.min(TASK_ARCHS, Math.max(MIN_TASK_ARCHS, Math.ceil(group.length / this.evaluator.jobs)));
    return Array.from({ length: Math.ceil(group.length / size) }, (_, i) => group.slice(i * size, (i + 1) * size));
  }

  private async simulate(archs: readonly Architecture[]): Promise<void> {
    const outcomes = await this.evaluator.evaluate({ run: this.run, archs });
    archs.forEach((arch, index) => this.outcomes.set(JSON.stringify(arch), outcomes[index]));
    this.onTaskDone();
  }
}
