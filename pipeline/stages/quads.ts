/**
 * What a fragment shader's work comes to. Its cores run all four pixels of a 2×2 quad in step, covered or not, so a
 * quad costs four times its longest pixel. It is charged to the first stamp of its primitive that meets it.
 */
import type { Architecture } from '../../model/arch/architecture.js';
import { Shaded } from '../../model/shader/kernels.js';
import type { ResolvedBatch } from '../batches.js';
import { quadOf, type FragmentShading } from './fragmentShading.js';

export class QuadCounter {
  /** The quads of the current stamp, and the operations of the longest pixel of each. */
  private readonly quads: Int32Array;
  private readonly longest: Int32Array;
  /** Where a quad can span stamps: those that the current primitive has met. */
  private readonly met: Set<number> | undefined;
  private primitive = -1;

  constructor({ fragmentGen: { stampWidth, stampHeight } }: Architecture) {
    this.quads = new Int32Array(stampWidth * stampHeight);
    this.longest = new Int32Array(stampWidth * stampHeight);
    this.met = stampWidth % 2 === 0 && stampHeight % 2 === 0 ? undefined : new Set();
  }

  count(batch: ResolvedBatch, { shaded, stride, isByPrimitive }: FragmentShading, from: number, to: number): void {
    const { quads, longest, met } = this;
    const { stamps, covered, primitives, beats } = batch;
    const { first, fragments } = stamps;
    if (quads.length === 4 && met === undefined)
      return (isByPrimitive ? countPoints : countWhole)(batch, shaded, stride, from, to);
    for (let stamp = from; stamp < to; stamp++) {
      const id = primitives.id[stamps.primitive[stamp]];
      if (met && id !== this.primitive && met.size > 0) met.clear();
      this.primitive = id;
      let count = 0;
      for (let i = first[stamp]; i < first[stamp + 1]; i++) {
        const quad = quadOf(fragments.x[i], fragments.y[i]);
        if (covered.coverage[i] === 0 || met?.has(quad)) continue;
        let at = count - 1;
        while (at >= 0 && quads[at] !== quad) at--;
        if (at < 0) longest[(at = count++)] = 0;
        quads[at] = quad;
        const result = isByPrimitive ? stamps.primitive[stamp] : i;
        longest[at] = Math.max(longest[at], shaded[result * stride + Shaded.Operations]);
      }
      let operations = 0;
      for (let at = 0; at < count; at++) {
        operations += 4 * longest[at];
        met?.add(quads[at]);
      }
      beats.shadedFragments[stamp] = covered.beats.live[stamp];
      beats.quads[stamp] = count;
      beats.operations[stamp] = Math.min(operations, 2 ** 30);
    }
  }
}

/** The same where a stamp is a quad. */
function countWhole(
  { stamps: { first }, covered, beats }: ResolvedBatch,
  shaded: Float64Array,
  stride: number,
  from: number,
  to: number,
): void {
  const { coverage } = covered;
  const { live } = covered.beats;
  const { shadedFragments, quads, operations } = beats;
  for (let stamp = from, i = first[from]; stamp < to; stamp++) {
    let longest = 0;
    for (const end = first[stamp + 1]; i < end; i++) {
      const own = coverage[i] === 0 ? 0 : shaded[i * stride + Shaded.Operations];
      if (own > longest) longest = own;
    }
    shadedFragments[stamp] = live[stamp];
    quads[stamp] = live[stamp] === 0 ? 0 : 1;
    operations[stamp] = Math.min(4 * longest, 2 ** 30);
  }
}

/** The same for points that were shaded whole. */
function countPoints(
  { stamps: { primitive }, covered, beats }: ResolvedBatch,
  shaded: Float64Array,
  stride: number,
  from: number,
  to: number,
): void {
  const { live } = covered.beats;
  const { shadedFragments, quads, operations } = beats;
  for (let stamp = from; stamp < to; stamp++) {
    const count = (quads[stamp] = (shadedFragments[stamp] = live[stamp]) === 0 ? 0 : 1);
    operations[stamp] = Math.min(4 * count * (shaded[primitive[stamp] * stride + Shaded.Operations] | 0), 2 ** 30);
  }
}
