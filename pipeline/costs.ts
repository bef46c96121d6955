/** Each stage's price for its work: the stage's interval, or its passes if those are more, plus any extra cycles. */
import type { Architecture } from '../model/arch/architecture.js';
import type { CoveredBatch, PrimitiveBatch, ResolvedBatch, SizedBatch, StampBatch } from './batches.js';
import { StampFlag, VertexFlag } from './beats.js';

/** ⌈items / lanes⌉, and at least 1. */
function passes(items: number, lanes: number): number {
  return items <= lanes ? 1 : ((items + lanes - 1) / lanes) | 0;
}

export function priceVertex({ beats }: PrimitiveBatch, { vertex, stateChange }: Architecture): void {
  const { interval, lightCycles, clipPlaneCycles } = vertex;
  const { count, flags, lights, clipPlanes, occupancy, drain } = beats;
  const cause = stateChange.filterRedundant ? VertexFlag.StateChanged : VertexFlag.StateWritten;
  const drainCycles = stateChange.mode === 'drain' ? stateChange.drainCycles : 0;
  for (let i = 0; i < count; i++) {
    occupancy[i] = interval + lights[i] * lightCycles + clipPlanes[i] * clipPlaneCycles;
    drain[i] = flags[i] & cause ? drainCycles : 0;
  }
}

export function priceClampRound({ primitives, beats }: SizedBatch, { clampRound }: Architecture): void {
  const { interval, attenuationCycles } = clampRound;
  const { attenuated, occupancy } = beats;
  for (let i = 0; i < primitives.count; i++) occupancy[i] = interval + attenuated[i] * attenuationCycles;
}

export function priceFragmentGen({ count, beats }: StampBatch, { fragmentGen }: Architecture): void {
  const { interval, setupCycles } = fragmentGen;
  const { flags, occupancy } = beats;
  for (let i = 0; i < count; i++) occupancy[i] = interval + (flags[i] & StampFlag.Setup) * setupCycles;
}

export function priceCoverage({ stamps, beats }: CoveredBatch, { coverage }: Architecture): void {
  const { interval, lanes, smoothCycles } = coverage;
  const { count, first } = stamps;
  const { smooth, occupancy } = beats;
  for (let i = 0; i < count; i++) {
    const needed = passes(first[i + 1] - first[i], lanes);
    occupancy[i] = Math.max(interval, needed) + needed * smooth[i] * smoothCycles;
  }
}

export function priceResolve({ covered, beats }: ResolvedBatch, { resolve }: Architecture): void {
  const { interval, lanes, blendCycles } = resolve;
  const { count, sized } = covered.stamps;
  const { live } = covered.beats;
  const { readsColor, occupancy } = beats;
  const samplePasses = passes(sized.primitives.surface.samples, resolve.samplesPerCycle);
  for (let i = 0; i < count; i++) {
    const needed = passes(live[i], lanes) * samplePasses;
    occupancy[i] = Math.max(interval, needed) + needed * readsColor[i] * blendCycles;
  }
}
