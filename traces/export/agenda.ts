interface Entry<Item> {
  readonly cycle: number;
  readonly order: number;
  readonly item: Item;
}

const precedes = (a: Entry<unknown>, b: Entry<unknown>): boolean =>
  a.cycle < b.cycle || (a.cycle === b.cycle && a.order < b.order);

/**
 * Puts what a trace keeps unit by unit into order of time: a binary heap. Items of one cycle come out in the order in
 * which they went in.
 */
export class Agenda<Item> {
  private readonly heap: Entry<Item>[] = [];
  private added = 0;

  add(cycle: number, item: Item): void {
    const { heap } = this;
    const entry = { cycle, order: this.added++, item };
    let at = heap.length;
    for (; at > 0 && precedes(entry, heap[(at - 1) >> 1]); at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = entry;
  }

  /** Takes items out, earliest first, until none is left. More may be added on the way. */
  *drain(): Iterable<{ readonly cycle: number; readonly item: Item }> {
    while (this.heap.length > 0) yield this.take();
  }

  private take(): Entry<Item> {
    const { heap } = this;
    const [first] = heap;
    const last = heap.pop()!;
    if (last === first) return first;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (precedes(last, heap[child])) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return first;
  }
}
