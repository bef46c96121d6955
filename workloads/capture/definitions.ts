import { DataFault } from '../bytes/chunks.js';
import { MAX_DEFINITIONS } from '../limits.js';

/** Real ids stay below this, and an array finds them faster than a map. */
const DENSE_IDS = 8192;

/**
 * One of a capture's tables of things that are spelt out at their first use and are only an id afterwards.
 *
 * A record that runs out of bytes is read again from its start, definitions included. So each definition is entered in
 * `undo`, which the reader runs in that case and empties otherwise.
 */
export class Definitions<T> {
  private readonly dense = new Array<T | undefined>(DENSE_IDS).fill(undefined);
  private readonly sparse = new Map<number, T>();

  constructor(private readonly undo: (() => void)[]) {}

  get(id: number): T | undefined {
    return id < DENSE_IDS ? this.dense[id] : this.sparse.get(id);
  }

  define(id: number, definition: T): T {
    if (id < DENSE_IDS) {
      this.dense[id] = definition;
      this.undo.push(() => (this.dense[id] = undefined));
    } else {
      if (this.sparse.size >= MAX_DEFINITIONS) throw new DataFault(`it has over ${MAX_DEFINITIONS} definitions`);
      this.sparse.set(id, definition);
      this.undo.push(() => this.sparse.delete(id));
    }
    return definition;
  }
}
