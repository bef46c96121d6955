/** Puts points or edges in another order. */
import { Random } from '../generate/random.js';
import { VERTEX_WORDS } from './model.js';

const SEED = 1;
const AXIS_BITS = 10;

/** The low 10 bits of a number, each followed by two zeros. */
function spread(value: number): number {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** On a grid of 1,024 cells along the model's longest side. */
function mortonCodes(
  count: number,
  vertexOf: (item: number) => number,
  vertices: Float32Array,
  reach: number,
): Uint32Array {
  const cells = 2 ** AXIS_BITS;
  const cell = (at: number): number =>
    spread(Math.min(cells - 1, Math.max(0, (vertices[at] / reach + 1) * (cells / 2))) | 0);
  return new Uint32Array(count).map((_, item) => {
    const at = VERTEX_WORDS * vertexOf(item);
    return cell(at) | (cell(at + 1) << 1) | (cell(at + 2) << 2);
  });
}

/** A stable radix sort of item numbers, in two passes. */
function sortedBy(codes: Uint32Array, items: Uint32Array): Uint32Array {
  const bits = (3 * AXIS_BITS) / 2;
  const mask = 2 ** bits - 1;
  let [from, to]: Uint32Array[] = [items, new Uint32Array(items.length)];
  for (const shift of [0, bits]) {
    const starts = new Uint32Array(mask + 2);
    for (const code of codes) starts[((code >>> shift) & mask) + 1]++;
    for (let digit = 0; digit <= mask; digit++) starts[digit + 1] += starts[digit];
    for (const item of from) to[starts[(codes[item] >>> shift) & mask]++] = item;
    [from, to] = [to, from];
  }
  return from;
}

/** The numbers of `count` items in their new order. An item is where its vertex is, and no vertex is further than `reach` along an axis. */
export function reordered(
  order: 'shuffled' | 'morton',
  count: number,
  vertexOf: (item: number) => number,
  vertices: Float32Array,
  reach: number,
): Uint32Array {
  const items = new Uint32Array(count).map((_, item) => item);
  if (order === 'morton') return sortedBy(mortonCodes(count, vertexOf, vertices, reach || 1), items);
  const random = new Random(SEED);
  for (let last = count - 1; last > 0; last--) {
    const other = Math.floor(random.between(0, last + 1));
    const item = items[other];
    items[other] = items[last];
    items[last] = item;
  }
  return items;
}
