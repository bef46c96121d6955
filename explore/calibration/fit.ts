/** Finds the design of a space whose cycles are nearest to the measured ones, and the keys that the data leaves open. */
import { neighbours, searchFront } from '../search.js';
import type { Space } from '../space.js';
import { dot, leastSquares } from './leastSquares.js';

/** For each design: the logarithm of each row's simulated cycles over its measured ones. Nothing if it is invalid. */
export type Residuals = (designs: readonly number[]) => Promise<(number[] | undefined)[]>;

/** How many of the search's best designs are refined. */
const STARTS = 4;
const DAMPINGS = [1e-9, 1e-4, 1e-2, 1];
/** A key is taken to act like some others when they can make up all but this share of its effect. */
const ALIKE = 0.01;

export class Fit {
  private readonly known = new Map<number, number[] | undefined>();

  constructor(
    private readonly space: Space,
    private readonly residuals: Residuals,
  ) {}

  get designsTried(): number {
    return this.known.size;
  }

  /** The sweep's search finds the valleys. Cycles are nearly linear within one, so Gauss-Newton steps go down it. */
  async best(start: number, budget: number, seed: number): Promise<number | undefined> {
    await searchFront(this.space, budget, seed, async (designs) => {
      await this.measure(designs);
      return designs.map((design) =>
        this.known.get(design) ? [this.loss(design) + 1e-12, this.loss(design) + 1e-12, 0] : undefined,
      );
    });
    const found = this.ranked([...this.known.keys()]).slice(0, STARTS);
    await this.measure([start]);
    const ends: number[] = [];
    for (const design of this.ranked([start, ...found])) {
      if (!ends.some((end) => this.loss(end) === 0)) ends.push(await this.descend(design));
    }
    return this.ranked(ends)[0];
  }

  /** Sets of axes. One alone can move with no effect on any row; several can make up for each other. */
  async undetermined(design: number): Promise<number[][]> {
    const slopes = await this.slopesAt(design, 1);
    const isSame = (other: number): boolean =>
      other !== design && !!this.known.get(other)?.every((value, row) => value === this.known.get(design)![row]);
    const here = this.space.positionsOf(design);
    const moved = (other: number): number[] =>
      this.space.positionsOf(other).flatMap((position, axis) => (position === here[axis] ? [] : axis));
    await this.measure(neighbours(this.space, design, 2));
    const ties = [...this.known.keys()].filter(isSame).map(moved);
    const idle = new Set(ties.filter((axes) => axes.length === 1).flat());
    const alike = slopes.flatMap((own, axis) => {
      const size = Math.hypot(...own);
      if (idle.has(axis) || size === 0) return [];
      const others = slopes.map((slope, other) => (other === axis || idle.has(other) ? slope.map(() => 0) : slope));
      const weights = leastSquares(others, own, DAMPINGS[0]);
      const rest = own.map(
        (value, row) =>
          value -
          dot(
            weights,
            others.map((slope) => slope[row]),
          ),
      );
      const parts = weights.flatMap((weight, other) =>
        Math.abs(weight) * Math.hypot(...others[other]) > 10 * ALIKE * size ? other : [],
      );
      return Math.hypot(...rest) < ALIKE * size ? [[axis, ...parts]] : [];
    });
    const tied = ties.map((axes) => axes.filter((axis) => !idle.has(axis))).filter((axes) => axes.length > 1);
    return [...[...idle].map((axis) => [axis]), ...joined([...alike, ...tied])].sort((a, b) => a[0] - b[0]);
  }

  private async measure(designs: readonly number[]): Promise<void> {
    const fresh = [...new Set(designs)].filter((design) => !this.known.has(design));
    if (fresh.length > 0) (await this.residuals(fresh)).forEach((rows, index) => this.known.set(fresh[index], rows));
  }

  private loss(design: number): number {
    const rows = this.known.get(design);
    return rows ? Math.sqrt(dot(rows, rows) / rows.length) : Infinity;
  }

  /** The valid ones, best first. A tie goes to the earlier. */
  private ranked(designs: readonly number[]): number[] {
    return [...new Set(designs)].filter((design) => this.known.get(design)).sort((a, b) => this.loss(a) - this.loss(b));
  }

  private moved(design: number, steps: readonly number[]): number {
    const { axes, strides } = this.space;
    const within = (position: number, axis: number): number =>
      Math.min(axes[axis].values.length - 1, Math.max(0, position + Math.round(steps[axis] ?? 0)));
    return dot(this.space.positionsOf(design).map(within), strides);
  }

  /** By axis: what a step along it adds to each row, from designs up to `reach` steps to either side. */
  private async slopesAt(design: number, reach: number): Promise<number[][]> {
    const { axes, strides } = this.space;
    const ends = axes.map((_, axis) =>
      [-reach, reach].map((by) =>
        this.moved(
          design,
          axes.map((__, other) => (other === axis ? by : 0)),
        ),
      ),
    );
    await this.measure(ends.flat());
    return ends.map((pair, axis) => {
      const [low, high] = pair.map((end) => (this.known.get(end) ? end : design));
      return this.known
        .get(high)!
        .map((value, row) => (value - this.known.get(low)![row]) / ((high - low) / strides[axis] || 1));
    });
  }

  private async newtonSteps(design: number, reach: number): Promise<number[]> {
    const slopes = await this.slopesAt(design, reach);
    const wanted = this.known.get(design)!.map((value) => -value);
    const steps = DAMPINGS.map((damping) => leastSquares(slopes, wanted, damping));
    return steps.flatMap((step) =>
      [1, 1 / 2, 1 / 4].map((share) =>
        this.moved(
          design,
          step.map((by) => by * share),
        ),
      ),
    );
  }

  /** Takes the cheapest kind of move that gains anything, until none does. */
  private async descend(start: number): Promise<number> {
    let design = start;
    const moves = [
      async (): Promise<number[]> => [...(await this.newtonSteps(design, 1)), ...neighbours(this.space, design, 1)],
      (): Promise<number[]> => this.newtonSteps(design, 8),
      (): number[] => neighbours(this.space, design, 2),
    ];
    for (let kind = 0; kind < moves.length && this.loss(design) > 0;) {
      const tried = await moves[kind]();
      await this.measure(tried);
      const [best] = this.ranked([design, ...tried]);
      kind = best === design ? kind + 1 : 0;
      design = best;
    }
    return design;
  }
}

/** Merges the sets that share a member. */
function joined(sets: readonly number[][]): number[][] {
  return sets.reduce<number[][]>((groups, set) => {
    const met = groups.filter((group) => group.some((member) => set.includes(member)));
    return [
      ...groups.filter((group) => !met.includes(group)),
      [...new Set([...met.flat(), ...set])].sort((a, b) => a - b),
    ];
  }, []);
}
