/**
 * A budgeted search for the Pareto front, by local search: designs on the front tend to be a step or two apart, so it
 * tries the neighbours of the best designs so far, and random designs in case the front has pieces elsewhere.
 *
 * What it tries depends only on the seed and the results. So an interrupted search retraces its steps from the saved
 * results, and so does whoever writes its table.
 */
import { Random } from '../workloads/generate/random.js';
import { ParetoFront, type Objectives } from './pareto.js';
import type { Space } from './space.js';

/** The objectives of some designs, in order. An invalid design has none. */
export type Judge = (designs: readonly number[]) => Promise<(Objectives | undefined)[]>;

const MIN_ROUND = 16;
const MAX_ROUNDS = 100;
/** The share of each round that is random. The first is all random. */
const RANDOM_SHARE = 1 / 8;
/** Invalid designs cost no budget, but a space that is nearly all invalid must not take for ever. */
const MAX_TRIES_PER_BUDGET = 20;

/** At reach 1, the designs one step along one axis. At 2, those a leap along one axis or a step along two. */
export function neighbours(space: Space, design: number, reach: 1 | 2): number[] {
  const positions = space.positionsOf(design);
  const moves = (distances: readonly number[]): number[][] =>
    space.axes.map(({ values }, axis) =>
      distances.filter((by) => values[positions[axis] + by] !== undefined).map((by) => by * space.strides[axis]),
    );
  const steps = moves([-1, 1]);
  if (reach === 1) return steps.flat().map((step) => design + step);
  const pairs = steps.flatMap((own, axis) => steps.slice(axis + 1).flatMap((other) => sums(own, other)));
  return [...moves([-2, 2, -4, 4, -16, 16, -64, 64]).flat(), ...pairs].map((move) => design + move);
}

const sums = (a: readonly number[], b: readonly number[]): number[] => a.flatMap((x) => b.map((y) => x + y));

/** 0 on the front; elsewhere the greatest share by which some design is better in both cycles and area. */
function gap([cycles, area, error]: Objectives, front: ParetoFront): number {
  if (front.has([cycles, area, error])) return 0;
  const leads = front.points.map((best) => (best[2] <= error ? Math.min(1 - best[0] / cycles, 1 - best[1] / area) : 0));
  return Math.max(Number.MIN_VALUE, ...leads.filter((lead) => lead > 0));
}

class Search {
  readonly tried = new Set<number>();
  readonly measured = new Map<number, Objectives>();
  readonly front = new ParetoFront();
  private readonly random: Random;

  constructor(
    private readonly space: Space,
    seed: number,
  ) {
    this.random = new Random(seed);
  }

  /** Up to `count` designs that have not been tried. */
  nextRound(count: number): number[] {
    const round: number[] = [];
    const take = (designs: Iterable<number>, until: number): void => {
      for (const design of designs) {
        if (round.length >= until) return;
        if (!this.tried.has(design)) round.push(design);
        this.tried.add(design);
      }
    };
    // Values usually rise, which makes these two the ends of the front or close to them.
    take([0, this.space.size - 1], count);
    take(this.promising(), count - Math.floor(count * RANDOM_SHARE));
    take(this.anywhere(), count);
    return round;
  }

  /** Best first: next to the front, then next to designs that are close to it or further from those on it. */
  private *promising(): Iterable<number> {
    const ranked = this.shuffled([...this.measured])
      .map(([design, objectives]) => ({ design, gap: gap(objectives, this.front) }))
      .sort((a, b) => a.gap - b.gap);
    const onFront = ranked.filter((entry) => entry.gap === 0);
    const others = ranked.slice(onFront.length);
    yield* this.shuffled(onFront.flatMap(({ design }) => neighbours(this.space, design, 1)));
    for (let i = 0; i < Math.max(onFront.length, others.length); i++) {
      if (i < onFront.length) yield* this.shuffled(neighbours(this.space, onFront[i].design, 2));
      if (i < others.length) yield* neighbours(this.space, others[i].design, 1);
    }
  }

  private *anywhere(): Iterable<number> {
    const { space, tried } = this;
    while (tried.size < space.size) {
      let design = space.draw(this.random);
      while (tried.has(design)) design = (design + 1) % space.size;
      yield design;
    }
  }

  private shuffled<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const other = Math.floor(this.random.between(0, i + 1));
      [items[i], items[other]] = [items[other], items[i]];
    }
    return items;
  }
}

/** Tries at most `budget` valid designs. Returns every design tried, in rising order. */
export async function searchFront(space: Space, budget: number, seed: number, judge: Judge): Promise<Float64Array> {
  const search = new Search(space, seed);
  const { tried, measured, front } = search;
  const roundSize = Math.max(MIN_ROUND, Math.ceil(budget / MAX_ROUNDS));
  while (measured.size < budget && tried.size < Math.min(space.size, MAX_TRIES_PER_BUDGET * budget)) {
    const round = search.nextRound(Math.min(roundSize, budget - measured.size));
    (await judge(round)).forEach((objectives, index) => {
      if (objectives === undefined) return;
      measured.set(round[index], objectives);
      front.add(objectives);
    });
  }
  return Float64Array.from(tried).sort();
}
