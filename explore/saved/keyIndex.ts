const FIRST_SLOTS = 1024;
const MAX_LOAD = 0.75;

/** Keys are digests, so their first 32 bits are a good hash as they are. 0 marks an empty slot. */
const tagOf = (key: string): number => Number.parseInt(key.slice(0, 8), 16) || 1;

/**
 * A hash table from keys to numbers at 12 bytes a slot, where a `Map` would take ten times that and stop at 2^24
 * entries. It keeps only 32 bits of a key, so the caller must check each candidate against the full key.
 */
export class KeyIndex {
  private tags = new Uint32Array(FIRST_SLOTS);
  private values = new Float64Array(FIRST_SLOTS);
  private count = 0;

  add(key: string, value: number): void {
    if (++this.count > MAX_LOAD * this.tags.length) this.grow();
    this.place(tagOf(key), value);
  }

  *candidates(key: string): Iterable<number> {
    const { tags, values } = this;
    const tag = tagOf(key);
    for (let slot = tag % tags.length; tags[slot] !== 0; slot = (slot + 1) % tags.length) {
      if (tags[slot] === tag) yield values[slot];
    }
  }

  private place(tag: number, value: number): void {
    const { tags } = this;
    let slot = tag % tags.length;
    while (tags[slot] !== 0) slot = (slot + 1) % tags.length;
    tags[slot] = tag;
    this.values[slot] = value;
  }

  private grow(): void {
    const { tags, values } = this;
    this.tags = new Uint32Array(2 * tags.length);
    this.values = new Float64Array(2 * tags.length);
    tags.forEach((tag, slot) => tag !== 0 && this.place(tag, values[slot]));
  }
}
