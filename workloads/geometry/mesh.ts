/** A mesh's edges and triangles, as indices. */
import { VERTEX_WORDS } from './model.js';
import type { Structure } from './points.js';

/** Finds the first of some items that is the same as another, by open addressing. */
class FirstSeen {
  /** An item's number plus 1, or 0. */
  private readonly slots: Uint32Array;

  constructor(
    most: number,
    private readonly isSame: (a: number, b: number) => boolean,
  ) {
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(1.5 * most + 2)));
  }

  firstLike(item: number, a: number, b: number, c = 0): number {
    const { slots } = this;
    let hash = Math.imul(a, 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ b, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13) ^ c, 0xc2b2ae35);
    for (let at = hash ^ (hash >>> 16); ; at++) {
      const slot = at & (slots.length - 1);
      if (slots[slot] === 0) slots[slot] = item + 1;
      if (this.isSame(slots[slot] - 1, item)) return slots[slot] - 1;
    }
  }
}

/** By vertex: the first at the same place. Files split vertices where normals or texture coordinates differ. */
function welded(vertices: Float32Array): Uint32Array {
  const count = vertices.length / VERTEX_WORDS;
  // Adding 0 makes one number of 0 and −0.
  const words = new Int32Array(vertices.map((value) => value + 0).buffer);
  const at = (vertex: number, axis: number): number => words[VERTEX_WORDS * vertex + axis];
  const seen = new FirstSeen(count, (a, b) => at(a, 0) === at(b, 0) && at(a, 1) === at(b, 1) && at(a, 2) === at(b, 2));
  return new Uint32Array(count).map((_, vertex) => seen.firstLike(vertex, at(vertex, 0), at(vertex, 1), at(vertex, 2)));
}

/** Pairs of vertices, each edge once, in the order in which they first come. */
export function edgesOf({ faces, lines }: Structure, vertices: Float32Array): Uint32Array {
  const first = welded(vertices);
  const edges = new Uint32Array(2 * (faces.length + lines.length));
  const low = (edge: number): number => Math.min(edges[2 * edge], edges[2 * edge + 1]);
  const high = (edge: number): number => Math.max(edges[2 * edge], edges[2 * edge + 1]);
  const seen = new FirstSeen(edges.length / 2, (a, b) => low(a) === low(b) && high(a) === high(b));
  let count = 0;
  const add = (from: number, to: number): void => {
    edges[2 * count] = first[from];
    edges[2 * count + 1] = first[to];
    if (first[from] !== first[to] && seen.firstLike(count, low(count), high(count)) === count) count++;
  };
  faces.each((points) => points.forEach((point, corner) => add(point, points[(corner + 1) % points.length])));
  lines.each((points) => points.subarray(1).forEach((point, before) => add(points[before], point)));
  return edges.slice(0, 2 * count);
}

/** Each face as a fan. */
export function trianglesOf({ faces }: Structure): Uint32Array {
  const triangles = new Uint32Array(3 * faces.length);
  let end = 0;
  faces.each((points) => {
    for (let corner = 2; corner < points.length; corner++, end += 3)
      triangles.set([points[0], points[corner - 1], points[corner]], end);
  });
  return triangles.slice(0, end);
}
