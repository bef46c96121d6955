/** Counts of a run's work by target, and of its shading. None of them depends on a timing key. */
import { colorWords } from '../../model/target.js';
import type { ResolvedBatch } from '../batches.js';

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

/** Past this many, targets of further names are counted together. */
const MAX_TARGETS = 200;

export class Tally {
  /** Words of colour, or samples where there is none, summed over all fragments. */
  samples = 0;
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
    this.samples += fragments * surface.samples * Math.max(1, colorWords(target));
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

  /** Nothing for a run with no shader and no texture. */
  shading(): Shading | undefined {
    const { counts } = this;
    const { shadedFragments, helperPixels } = counts;
    return Object.values(counts).some(Boolean)
      ? { ...counts, helperShare: helperPixels / (shadedFragments + helperPixels || 1) }
      : undefined;
  }
}
