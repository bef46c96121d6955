/** Where a vertex comes from: the cache of transformed vertices, or blocks of memory. Both start each draw empty. */
import type { Architecture } from '../../model/arch/architecture.js';
import type { ArrayAddress, Draw } from '../../model/commands.js';
import type { Requests } from '../beats.js';

/** A vertex that is given by calls has three floats of position and four bytes of colour. */
const PLAIN_BYTES = 16;
const NORMAL_BYTES = 12;
const EXTRA_BYTES = 16;
/** Where those vertices are, and where the first buffer is. The driver spaces buffers further apart than memory does. */
const STREAM_ADDRESS = 2 ** 31;
const [DRIVER_SPACING, MEMORY_SPACING] = [2 ** 32, 2 ** 27];

/** The latest so many keys that were not there already. */
class FifoCache {
  private readonly held = new Set<number>();
  private readonly order: Float64Array;
  private next = 0;

  constructor(private readonly entries: number) {
    this.order = new Float64Array(entries);
  }

  /** Returns whether the key was there. */
  take(key: number): boolean {
    const { held, order } = this;
    if (held.has(key)) return true;
    if (this.entries === 0) return false;
    if (held.size === this.entries) held.delete(order[this.next]);
    held.add((order[this.next] = key));
    this.next = (this.next + 1) % this.entries;
    return false;
  }

  clear(): void {
    if (this.held.size > 0) this.held.clear();
  }
}

export class VertexSupply {
  private readonly transformed: FifoCache;
  private readonly blocks: FifoCache;
  /** The bytes so far of vertices that are in no array. They are read as one stream. */
  private streamed = 0;
  private streamedBytes = 0;

  constructor(private readonly keys: Architecture['vertex']) {
    this.transformed = new FifoCache(keys.cacheEntries);
    this.blocks = new FifoCache(keys.fetchBlocks);
  }

  start({ begins, geometry, vertices }: Draw): void {
    const extras = vertices.extras?.filter(Boolean).length ?? 0;
    this.streamedBytes = PLAIN_BYTES + (geometry.lighting ? NORMAL_BYTES : 0) + extras * EXTRA_BYTES;
    if (!begins) return;
    this.transformed.clear();
    this.blocks.clear();
  }

  /** Whether the run's vertex `i` is still transformed. */
  isKept({ vertices: { origin } }: Draw, i: number): boolean {
    return origin?.indices !== undefined && this.transformed.take(origin.indices[origin.first + i]);
  }

  /** Asks for the blocks that a vertex's index and, unless it is kept, its attributes lie in. */
  fetch({ vertices: { origin } }: Draw, i: number, isKept: boolean, requests: Requests, beat: number): void {
    const { fetch, fetchBytes } = this.keys;
    if (!fetch) return;
    if (origin === undefined) {
      const from = Math.ceil(this.streamed / fetchBytes);
      const to = Math.ceil((this.streamed += this.streamedBytes) / fetchBytes);
      for (let block = from; block < to; block++)
        requests.add(beat, STREAM_ADDRESS + ((block * fetchBytes) % MEMORY_SPACING), fetchBytes, false);
      return;
    }
    const place = origin.first + i;
    if (origin.indexArray) this.read(origin.indexArray, place, requests, beat);
    if (!isKept) for (const array of origin.arrays) this.read(array, origin.indices?.[place] ?? place, requests, beat);
  }

  private read(
    { address, strideBytes, elementBytes }: ArrayAddress,
    element: number,
    requests: Requests,
    beat: number,
  ): void {
    const { fetchBytes } = this.keys;
    const start = address + element * strideBytes;
    for (let block = Math.floor(start / fetchBytes); block * fetchBytes < start + elementBytes; block++) {
      if (this.blocks.take(block)) continue;
      const at = block * fetchBytes;
      requests.add(
        beat,
        STREAM_ADDRESS + (1 + Math.floor(at / DRIVER_SPACING)) * MEMORY_SPACING + (at % DRIVER_SPACING),
        fetchBytes,
        false,
      );
    }
  }
}
