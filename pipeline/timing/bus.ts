/**
 * A bus whose every cycle goes to the oldest request that is ready. Requests are booked oldest first, and a younger one
 * never delays an older one, so each takes the earliest cycles that are still free.
 */
export class Bus {
  busy = 0;
  /** The booked runs of cycles, in order, as pairs of a start and an end. No two touch. */
  private readonly runs: number[] = [];

  /** Books so many cycles from `from` on. Returns how long it is from then until the last of them is over. */
  book(from: number, cycles: number): number {
    const { runs } = this;
    this.busy += cycles;
    const first = this.firstReaching(from);
    // The runs from `first` up to `next` become one, with the gaps between them filled.
    let next = first;
    let end = from;
    for (let left = cycles; ; next += 2) {
      const gap = next < runs.length ? Math.max(0, runs[next] - end) : Infinity;
      if (gap >= left) {
        end += left;
        break;
      }
      left -= gap;
      end = runs[next + 1];
    }
    const start = Math.min(from, first < runs.length ? runs[first] : from);
    const joinsNext = runs[next] === end;
    const last = joinsNext ? runs[next + 1] : end;
    const replaced = next - first + (joinsNext ? 2 : 0);
    if (replaced === 2) [runs[first], runs[first + 1]] = [start, last];
    else runs.splice(first, replaced, start, last);
    return end - from;
  }

  /** No request will be ready before this cycle any more. */
  forget(cycle: number): void {
    this.runs.splice(0, this.firstReaching(cycle));
  }

  private firstReaching(cycle: number): number {
    const { runs } = this;
    let [low, high] = [0, runs.length / 2];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (runs[2 * middle + 1] < cycle) low = middle + 1;
      else high = middle;
    }
    return 2 * low;
  }
}
