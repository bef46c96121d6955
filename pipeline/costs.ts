/** Each unit's price for its work. For a stage that is its interval, or its passes if those are more, plus any extra cycles. */
import type { Architecture } from '../model/arch/architecture.js';
import type { CoveredBatch, PrimitiveBatch, ResolvedBatch, SizedBatch, StampBatch } from './batches.js';
import { Hidden, StampFlag, VertexFlag } from './beats.js';
import type { UnitName } from './hardware.js';
import { checkedCost, type InsertedUnit } from './insertedUnit.js';
import type { UnitColumns } from './timing/tape.js';
import { colorWords } from '../model/target.js';
import { isLine, isTriangle } from '../model/raster/kind.js';
import { readsColor as blends } from '../model/fragment/blend.js';
import { batchLoop, perBatch } from './perBatch.js';

export interface UnitCost {
  /** Prices the batch's work again, for other timing keys. The memory system does that for the lookup and the port. */
  price?(batch: ResolvedBatch, arch: Architecture): void;
  /** The groups of keys that `price` reads. */
  readonly keys?: readonly (keyof Architecture)[];
  /** What the clock reads: columns of the batch, or columns of the unit's own, in which case `last` may be used again. */
  columns?(batch: ResolvedBatch, last: UnitColumns | undefined, arch: Architecture): UnitColumns;
  /** Whether its own columns depend on timing keys, and so are made again for each architecture. */
  readonly varies?: boolean;
}

/** The cost of each unit in hardware.ts. */
export const COSTS: Readonly<Record<UnitName, UnitCost>> = {
  fetch: {
    varies: true,
    columns: ({ primitives, beats }, last) => ({
      occupancy: ownColumn(last, primitives.capacity).fill(1),
      bus: beats.busCycles.fetch,
    }),
  },
  vertexShader: {
    varies: true,
    columns: ({ primitives: { capacity, beats } }, last, { shader }) => ({
      occupancy: overLanes(beats.operations, beats.count, shader.vertexLanes, ownColumn(last, capacity)),
    }),
  },
  binning: {
    varies: true,
    columns: ({ primitives: { capacity, beats }, beats: { busCycles } }, last, { binning }) => {
      const occupancy = ownColumn(last, capacity);
      for (let i = 0; i < beats.count; i++) occupancy[i] = beats.bins[i] ? binning.interval : 1;
      return { occupancy, bus: busCycles.binning };
    },
  },
  vertex: {
    keys: ['vertex', 'stateChange'],
    price: ({ primitives }, arch) => priceVertex(primitives, arch),
    columns: ({ primitives }) => ({ occupancy: primitives.beats.occupancy }),
  },
  clampRound: {
    keys: ['clampRound'],
    price: ({ sized }, arch) => priceClampRound(sized, arch),
    columns: ({ sized }) => ({ occupancy: sized.beats.occupancy }),
  },
  fragmentGen: {
    keys: ['fragmentGen'],
    price: ({ stamps }, arch) => priceFragmentGen(stamps, arch),
    columns: ({ stamps }) => ({ occupancy: stamps.beats.occupancy, sends: walkedOf(stamps)() }),
  },
  earlyDepth: {
    varies: true,
    columns: ({ stamps: { count, capacity, first }, covered: { beats } }, last, { depth }) => {
      const occupancy = ownColumn(last, capacity);
      const sends = last?.sends?.length === capacity ? last.sends : new Uint8Array(capacity);
      for (let i = 0; i < count; i++) {
        sends[i] = Number(beats.hidden[i] !== Hidden.Hierarchical);
        occupancy[i] = passes(sends[i] * (first[i + 1] - first[i]), depth.lanes);
      }
      return { occupancy, sends };
    },
  },
  coverage: {
    keys: ['coverage'],
    price: ({ covered }, arch) => {
      priceCoverage(covered, arch);
      discountHidden(covered, covered.beats.occupancy);
    },
    columns: ({ covered: { beats } }) => ({ occupancy: beats.occupancy, sends: beats.live }),
  },
  fragmentShader: {
    varies: true,
    columns: ({ stamps: { count, capacity }, beats }, last, { shader }) => ({
      occupancy: overLanes(beats.operations, count, shader.fragmentLanes, ownColumn(last, capacity)),
    }),
  },
  lookup: { columns: (batch) => ({ occupancy: lookupCyclesOf(batch)() }) },
  port: {},
  resolve: {
    keys: ['resolve'],
    price: (batch, arch) => priceResolve(batch, arch),
    columns: ({ beats }) => ({ occupancy: beats.occupancy }),
  },
};

const walkedOf = perBatch((stamps: StampBatch) => {
  const kept = new Uint8Array(stamps.capacity);
  return (): Uint8Array => {
    const sends = kept;
    const { count, beats } = stamps;
    for (let i = 0; i < count; i++) sends[i] = ~beats.flags[i] & StampFlag.Idle;
    return sends;
  };
});

const lookupCyclesOf = perBatch((batch: ResolvedBatch) => {
  const kept = new Int32Array(batch.stamps.capacity);
  return (): Int32Array => {
    const occupancy = kept;
    const { lookups } = batch.beats;
    for (let i = 0, { count } = batch.stamps; i < count; i++) occupancy[i] = lookups[i] || 1;
    return occupancy;
  };
});

function ownColumn(last: UnitColumns | undefined, capacity: number): Int32Array {
  return last?.occupancy.length === capacity ? last.occupancy : new Int32Array(capacity);
}

function overLanes(operations: Int32Array, count: number, lanes: number, occupancy: Int32Array): Int32Array {
  for (let i = 0; i < count; i++) occupancy[i] = passes(operations[i], lanes);
  return occupancy;
}

/** A user's cost function is asked once about each beat that reaches its unit, in order. */
export function insertedCost(unit: InsertedUnit): UnitCost {
  const { after } = unit;
  const cost = unit.cost as number | ((batch: unknown, row: number) => number);
  return {
    columns: ({ primitives, sized, stamps, covered }, last) => {
      const batch = { vertex: primitives, clampRound: sized, fragmentGen: stamps, coverage: covered }[after];
      const { count, capacity } = after === 'vertex' || after === 'clampRound' ? primitives : stamps;
      const occupancy = ownColumn(last, capacity);
      if (typeof cost === 'number') return { occupancy: occupancy.fill(cost, 0, count) };
      for (let row = 0; row < count; row++) {
        if (after === 'fragmentGen' && stamps.beats.flags[row] & StampFlag.Idle) continue;
        if (
          after === 'coverage' &&
          (covered.beats.live[row] === 0 || covered.beats.hidden[row] === Hidden.Hierarchical)
        )
          continue;
        occupancy[row] = checkedCost(cost(batch, row), unit);
      }
      return { occupancy };
    },
  };
}

/** ⌈items / lanes⌉, and at least 1. */
function passes(items: number, lanes: number): number {
  return items <= lanes ? 1 : ((items + lanes - 1) / lanes) | 0;
}

export const priceVertex = batchLoop((batch: PrimitiveBatch) => ({ vertex, stateChange }: Architecture): void => {
  const { beats } = batch;
  const { interval, lightCycles, clipPlaneCycles } = vertex;
  const { count, flags, lights, clipPlanes, occupancy, drain } = beats;
  const cause = stateChange.filterRedundant ? VertexFlag.StateChanged : VertexFlag.StateWritten;
  const drainCycles = stateChange.mode === 'drain' ? stateChange.drainCycles : 0;
  for (let i = 0; i < count; i++) {
    occupancy[i] =
      flags[i] & VertexFlag.Light ? 1 : interval + lights[i] * lightCycles + clipPlanes[i] * clipPlaneCycles;
    drain[i] = flags[i] & cause ? drainCycles : 0;
  }
});

export const priceClampRound = batchLoop((batch: SizedBatch) => ({ clampRound }: Architecture): void => {
  const { primitives, beats } = batch;
  const { interval, attenuationCycles } = clampRound;
  const { attenuated, occupancy } = beats;
  for (let i = 0; i < primitives.count; i++) occupancy[i] = interval + attenuated[i] * attenuationCycles;
});

export const priceFragmentGen = batchLoop((stamps: StampBatch) => ({ fragmentGen }: Architecture): void => {
  const { interval, setupCycles, slopeCycles, scanlineCycles, blendSetupCycles, spanReadCycles, spanReadPixels } =
    fragmentGen;
  const { count } = stamps;
  const { flags, occupancy } = stamps.beats;
  for (let i = 0; i < count; i++) occupancy[i] = interval + (flags[i] & StampFlag.Setup) * setupCycles;
  if (slopeCycles + scanlineCycles + blendSetupCycles + spanReadCycles + spanReadPixels > 0)
    priceWalk(stamps, fragmentGen);
});

function hasSlopes({ kind, x, y }: SizedBatch, primitive: number): boolean {
  const start = 2 * primitive;
  if (!isLine(kind[primitive])) return isTriangle(kind[primitive]);
  return Math.max(Math.abs(x[start + 1] - x[start]), Math.abs(y[start + 1] - y[start])) >= 1;
}

/** Adds the costs that depend on the primitive, and on the path of its walk. */
function priceWalk(
  { count, beats, sized, primitive, column, row }: StampBatch,
  keys: Architecture['fragmentGen'],
): void {
  const groupOf = (stampColumn: number): number => Math.floor((stampColumn * keys.stampWidth) / keys.spanReadPixels);
  for (let i = 0; i < count; i++) {
    const reads = blends(sized.primitives.stateOf(primitive[i])) && (beats.flags[i] & StampFlag.Idle) === 0;
    const steps = beats.fork[i] === 0 && row[i] !== (i > 0 ? row[i - 1] : beats.before.row);
    const entersRow = steps || beats.fork[i] !== 0;
    const entersGroup =
      keys.spanReadPixels > 0 &&
      (entersRow || groupOf(column[i]) !== groupOf(i > 0 ? column[i - 1] : beats.before.column));
    if (beats.flags[i] & StampFlag.Setup)
      beats.occupancy[i] +=
        (hasSlopes(sized, primitive[i]) ? keys.slopeCycles : 0) + (reads ? keys.blendSetupCycles : 0);
    if (steps) beats.occupancy[i] += keys.scanlineCycles;
    if (reads) beats.occupancy[i] += (entersRow ? keys.spanReadCycles : 0) + Number(entersGroup);
  }
}

/** A stamp that early depth has rejected passes through a unit in one cycle. */
function discountHidden({ stamps, beats: { hidden, hasHidden } }: CoveredBatch, occupancy: Int32Array): void {
  for (let i = 0; hasHidden && i < stamps.count; i++) if (hidden[i] !== Hidden.No) occupancy[i] = 1;
}

export const priceCoverage = batchLoop((covered: CoveredBatch) => ({ coverage }: Architecture): void => {
  const { stamps, beats } = covered;
  const { interval, lanes, smoothCycles } = coverage;
  const { count, first } = stamps;
  const { smooth, occupancy } = beats;
  for (let i = 0; i < count; i++) {
    const needed = passes(first[i + 1] - first[i], lanes);
    occupancy[i] = Math.max(interval, needed) + needed * smooth[i] * smoothCycles;
  }
});

export const priceResolve = batchLoop((batch: ResolvedBatch) => ({ resolve }: Architecture): void => {
  const { covered, stamps, primitives, beats } = batch;
  const { interval, lanes, blendCycles } = resolve;
  const { count } = stamps;
  const { live } = covered.beats;
  const { readsColor, occupancy } = beats;
  const samplePasses =
    passes(primitives.surface.samples, resolve.samplesPerCycle) * Math.max(1, colorWords(primitives.target));
  for (let i = 0; i < count; i++) {
    const needed = passes(live[i], lanes) * samplePasses;
    occupancy[i] = Math.max(interval, needed) + needed * readsColor[i] * blendCycles;
  }
  for (let i = 0; beats.isShaded && i < count; i++) {
    occupancy[i] = Math.min(
      2 ** 31 - 1,
      occupancy[i] + passes(live[i], lanes) * beats.textureLookups[i] * resolve.textureCycles,
    );
  }
  discountHidden(covered, occupancy);
});
