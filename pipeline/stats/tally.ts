/** Counts of a run's work by target, and of its shading. None of them depends on a timing key. */
import { colorWords } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';
import { Hidden } from '../beats.js';

export interface TargetUse {
  readonly name: string;
  /** Its latest size. */
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly fragments: number;
}

export interface Shading {
  /** Scalar operations. Those of fragments include the helper pixels'. */
  readonly vertexOperations: number;
  readonly fragmentOperations: number;
  /** The fragments that a shader ran for, and the other pixels of their quads, for which it ran too. */
  readonly shadedFragments: number;
  readonly helperPixels: number;
  /** Helper pixels over all pixels shaded. */
  readonly helperShare: number;
  readonly textureLookups: number;
}

/** What the vertex cache, binning and early depth did. */
export class Savings {
  reusedVertices = 0;
  /** A primitive has an entry for each tile that it meets. */
  binEntries = 0;
  binFlushes = 0;
  /** Stamps that were rejected by their own depths, and by their tiles'. */
  earlyStamps = 0;
  hierarchicalStamps = 0;
  hiddenFragments = 0;
}

/** Past this many, targets of further names are counted together. */
const MAX_TARGETS = 200;

export class Tally {
  /** Words of colour, or samples where there is none, summed over all fragments. */
  samples = 0;
  readonly savings = new Savings();
  readonly targets = new Map<string, TargetUse>();
  private readonly counts = {
    vertexOperations: 0,
    fragmentOperations: 0,
    shadedFragments: 0,
    helperPixels: 0,
    textureLookups: 0,
  };

  add(batch: ResolvedBatch, fragments: number): void {
    const { stamps, primitives, beats } = batch;
    const { target, surface } = primitives;
    const name = this.targets.size < MAX_TARGETS || this.targets.has(target.name) ? target.name : 'other targets';
    this.samples += (fragments - this.addSavings(batch)) * surface.samples * Math.max(1, colorWords(target));
    this.targets.set(name, { name, ...surface, fragments: fragments + (this.targets.get(name)?.fragments ?? 0) });

    const { counts } = this;
    const { live } = batch.covered.beats;
    for (let i = 0; primitives.run.hasShaders && stamps.isLast && i < primitives.beats.count; i++)
      counts.vertexOperations += primitives.beats.operations[i];
    for (let i = 0; beats.isShaded && i < stamps.count; i++) {
      counts.textureLookups += live[i] * beats.textureLookups[i];
      counts.fragmentOperations += beats.operations[i];
      counts.shadedFragments += beats.shadedFragments[i];
      counts.helperPixels += 4 * beats.quads[i] - beats.shadedFragments[i];
    }
  }

  /** Returns the fragments that early depth kept from resolve. */
  private addSavings({ stamps, sized, primitives, covered }: ResolvedBatch): number {
    const { savings } = this;
    if (stamps.isLast) {
      savings.reusedVertices += primitives.beats.reused;
      savings.binFlushes += primitives.beats.binFlushes;
      if (sized.bins) savings.binEntries += primitives.count;
    }
    const { hidden, live, hasHidden } = covered.beats;
    let fragments = 0;
    for (let i = 0; hasHidden && i < stamps.count; i++) {
      if (hidden[i] === Hidden.No) continue;
      savings[hidden[i] === Hidden.Early ? 'earlyStamps' : 'hierarchicalStamps']++;
      fragments += live[i];
    }
    savings.hiddenFragments += fragments;
    return fragments;
  }

  /** Nothing for a run with no shader and no texture. */
  shading(): Shading | undefined {
    const { counts } = this;
    const { shadedFragments, helperPixels } = counts;
    return Object.values(counts).some(Boolean)
      ? { ...counts, helperShare: helperPixels / (shadedFragments + helperPixels || 1) }
      : undefined;
  }
}
