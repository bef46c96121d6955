import type { Limits } from '../limits.js';

/** The timing that every stage has. */
export interface StageTiming {
  readonly latency: number;
  readonly interval: number;
}

/** The timing of a stage that feeds another. */
export interface ProducerTiming extends StageTiming {
  readonly fifoDepth: number;
}

/** What each part and each event costs. */
export interface CostCoefficients {
  readonly units: 'relative' | 'physical';
  readonly cacheKilobitArea: number;
  readonly bufferKilobitArea: number;
  readonly arithmeticArea: number;
  readonly walkLaneArea: number;
  readonly coverageLaneArea: number;
  readonly resolveLaneArea: number;
  readonly portByteArea: number;
  readonly vertexEnergy: number;
  readonly primitiveEnergy: number;
  readonly stampPixelEnergy: number;
  readonly sampleEnergy: number;
  readonly lookupEnergy: number;
  readonly memoryByteEnergy: number;
  readonly leakageEnergy: number;
  readonly shaderLaneArea: number;
  readonly shaderOperationEnergy: number;
  readonly textureEnergy: number;
  readonly rowEnergy: number;
}

/** A complete description of the hardware. `KEYS` gives each key's meaning, range and default. */
export interface Architecture {
  readonly clockMHz: number;
  readonly subpixelBits: number;
  readonly rasterUnits: number;
  readonly screenTileSize: number;
  readonly vertex: ProducerTiming & {
    readonly lightCycles: number;
    readonly clipPlaneCycles: number;
    readonly width: number;
    readonly fetch: boolean;
    readonly fetchBytes: number;
    readonly fetchBlocks: number;
    readonly cacheEntries: number;
  };
  readonly clampRound: ProducerTiming & { readonly attenuationCycles: number };
  readonly binning: { readonly tileSize: number; readonly bufferBytes: number; readonly interval: number };
  readonly fragmentGen: ProducerTiming & {
    readonly stampWidth: number;
    readonly stampHeight: number;
    readonly setupCycles: number;
    readonly traversal: 'exact' | 'boundingBox';
    readonly slopeCycles: number;
    readonly scanlineCycles: number;
    readonly blendSetupCycles: number;
    readonly spanReadCycles: number;
    readonly spanReadPixels: number;
  };
  readonly depth: {
    readonly early: 'off' | 'early' | 'hierarchical';
    readonly tileSize: number;
    readonly lanes: number;
    readonly latency: number;
    readonly fifoDepth: number;
  };
  readonly coverage: ProducerTiming & {
    readonly lanes: number;
    readonly smoothCycles: number;
    readonly method: 'exact' | 'grid' | 'ramp';
    readonly gridSize: number;
    readonly bits: number;
  };
  readonly resolve: StageTiming & {
    readonly lanes: number;
    readonly samplesPerCycle: number;
    readonly blendCycles: number;
    readonly hazards: boolean;
    readonly textureCycles: number;
  };
  readonly shader: {
    readonly vertexLanes: number;
    readonly fragmentLanes: number;
    readonly latency: number;
    readonly fifoDepth: number;
  };
  readonly cache: {
    readonly sizeBytes: number;
    readonly ways: number;
    readonly tileWidth: number;
    readonly tileHeight: number;
    readonly latency: number;
    readonly fifoDepth: number;
    readonly fastClear: boolean;
    readonly fastClearTilesPerCycle: number;
    readonly compression: boolean;
    readonly bypass: boolean;
  };
  readonly memory: {
    readonly ideal: boolean;
    readonly latency: number;
    readonly bytesPerCycle: number;
    readonly maxOutstanding: number;
    readonly shared: boolean;
    readonly requestCycles: number;
    readonly readCycles: number;
    readonly writeCycles: number;
    readonly turnaroundCycles: number;
    readonly blockingReads: boolean;
    readonly banks: number;
    readonly burstBytes: number;
    readonly rowBytes: number;
    readonly rowMissCycles: number;
  };
  readonly stateChange: {
    readonly mode: 'pipelined' | 'drain';
    readonly drainCycles: number;
    readonly filterRedundant: boolean;
  };
  readonly limits: Limits;
  readonly cost: CostCoefficients;
}

export type KeyValue = number | boolean | string;

/** A dotted path into an architecture, such as `fragmentGen.latency`. */
export type ArchitectureKey = {
  [Group in keyof Architecture]: Architecture[Group] extends KeyValue
    ? Group
    : `${Group}.${keyof Architecture[Group] & string}`;
}[keyof Architecture];

/** Changes to an architecture, as dotted keys, as nested groups, or both. */
export type Settings = { readonly [Key in ArchitectureKey]?: KeyValue } & {
  readonly [Group in keyof Architecture as Architecture[Group] extends KeyValue ? never : Group]?: Partial<
    Architecture[Group]
  >;
};

export const STAGE_NAMES = ['vertex', 'clampRound', 'fragmentGen', 'coverage', 'resolve'] as const;
export type StageName = (typeof STAGE_NAMES)[number];

/** The size of one sample of colour (RGBA8), and of one of depth with stencil (24 + 8 bits). */
export const SAMPLE_BYTES = 4;

const parts = new Map<ArchitectureKey, readonly string[]>();

/** A dotted key's group and member. A sweep asks for these a million times. */
export function partsOf(key: ArchitectureKey): readonly string[] {
  return parts.get(key) ?? parts.set(key, key.split('.')).get(key)!;
}

/** The value of a dotted key. */
export function valueOf(arch: Architecture, key: ArchitectureKey): KeyValue {
  const { 0: group, 1: member } = partsOf(key);
  const value = arch[group as keyof Architecture];
  return typeof value === 'object' ? (value as unknown as Record<string, KeyValue>)[member] : value;
}
