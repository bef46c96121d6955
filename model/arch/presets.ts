import type { Settings } from './architecture.js';

export interface Preset {
  readonly summary: string;
  /** How it differs from the defaults in `KEYS`. */
  readonly settings: Settings;
}

/** mm² and joules at 45 nm. docs/cost-model.md says which are published, and how the rest follow from those. */
const AT_45_NM = {
  units: 'physical',
  cacheKilobitArea: 1.243e-3,
  bufferKilobitArea: 6.124e-3,
  arithmeticArea: 11.884e-3,
  walkLaneArea: 11.033e-3,
  coverageLaneArea: 29.056e-3,
  resolveLaneArea: 1.313e-3,
  portByteArea: 0.383e-3,
  shaderLaneArea: 18.008e-3,
  vertexEnergy: 147.2e-12,
  primitiveEnergy: 73.6e-12,
  stampPixelEnergy: 9.7e-12,
  sampleEnergy: 12.9e-12,
  lookupEnergy: 92.1e-12,
  memoryByteEnergy: 160e-12,
  leakageEnergy: 0,
  shaderOperationEnergy: 4.6e-12,
  textureEnergy: 71.2e-12,
  rowEnergy: 0,
} as const;

/** Only `gplgpu` and `psx-mister` are fitted to real designs; docs/validation.md says how well. */
export const PRESETS = {
  default: { summary: 'A mid-range unit: 2×2 stamps, exact coverage, a 16 KiB cache.', settings: {} },
  scalar: {
    summary: 'The simplest hardware: one pixel a cycle, ideal memory, no extra costs.',
    settings: {
      vertex: { interval: 1, lightCycles: 0, clipPlaneCycles: 0 },
      clampRound: { attenuationCycles: 0 },
      fragmentGen: { stampWidth: 1, stampHeight: 1, setupCycles: 0 },
      coverage: { lanes: 1, smoothCycles: 0 },
      resolve: { lanes: 1, samplesPerCycle: 16, blendCycles: 0, hazards: false, textureCycles: 0 },
      memory: { ideal: true },
    },
  },
  embedded: {
    summary: 'A small unit: coarse coverage, a 2 KiB cache, narrow memory, draining state changes.',
    settings: {
      clockMHz: 200,
      subpixelBits: 4,
      vertex: { latency: 16, interval: 8, fifoDepth: 2, lightCycles: 8, clipPlaneCycles: 2 },
      clampRound: { fifoDepth: 2, attenuationCycles: 12 },
      fragmentGen: { fifoDepth: 2, stampHeight: 1, setupCycles: 6 },
      coverage: { fifoDepth: 2, lanes: 1, method: 'ramp', bits: 4 },
      resolve: { lanes: 1, samplesPerCycle: 1 },
      shader: { vertexLanes: 4, fragmentLanes: 8, fifoDepth: 2 },
      cache: { sizeBytes: 2048, ways: 2, fifoDepth: 8, fastClear: false },
      memory: { latency: 24, bytesPerCycle: 8, maxOutstanding: 4 },
      stateChange: { mode: 'drain' },
      limits: { aliasedPointMax: 64, smoothPointMax: 16, aliasedLineMax: 16, smoothLineMax: 8 },
    },
  },
  workstation: {
    summary: 'A wide unit: four raster units with 4×4 stamps, deep FIFOs, fast memory.',
    settings: {
      clockMHz: 1500,
      rasterUnits: 4,
      vertex: { latency: 20, interval: 1, fifoDepth: 32, lightCycles: 1 },
      clampRound: { latency: 6, fifoDepth: 64, attenuationCycles: 1 },
      fragmentGen: { latency: 6, fifoDepth: 16, stampWidth: 4, stampHeight: 4, setupCycles: 1 },
      coverage: { latency: 6, fifoDepth: 16, lanes: 16, smoothCycles: 0 },
      resolve: { lanes: 16, samplesPerCycle: 8, blendCycles: 0 },
      shader: { vertexLanes: 256, fragmentLanes: 512, latency: 40 },
      cache: { sizeBytes: 65536, ways: 8, latency: 2, fifoDepth: 192, fastClearTilesPerCycle: 256 },
      memory: { latency: 160, bytesPerCycle: 512, maxOutstanding: 128 },
    },
  },
  desktop: {
    summary: 'A modern immediate-mode unit: a wide front end, hierarchical depth, compression and shared DRAM.',
    settings: {
      clockMHz: 1200,
      rasterUnits: 4,
      vertex: { latency: 20, interval: 1, fifoDepth: 32, lightCycles: 1, width: 4, fetch: true, cacheEntries: 32 },
      clampRound: { latency: 6, fifoDepth: 32, attenuationCycles: 1 },
      fragmentGen: { latency: 6, stampWidth: 4, stampHeight: 4, setupCycles: 0 },
      depth: { early: 'hierarchical', lanes: 16 },
      coverage: { latency: 6, lanes: 16 },
      resolve: { lanes: 16, blendCycles: 0 },
      shader: { vertexLanes: 64, fragmentLanes: 256, latency: 40 },
      cache: { sizeBytes: 32768, ways: 8, latency: 2, fifoDepth: 192, fastClearTilesPerCycle: 256, compression: true },
      memory: {
        latency: 160,
        bytesPerCycle: 128,
        maxOutstanding: 128,
        shared: true,
        banks: 128,
        turnaroundCycles: 0.25,
      },
      cost: AT_45_NM,
    },
  },
  tiler: {
    summary: 'A modern mobile unit: 32×32 bins, early depth, and narrow shared DRAM.',
    settings: {
      clockMHz: 800,
      rasterUnits: 2,
      vertex: { interval: 1, lightCycles: 1, width: 2, fetch: true, cacheEntries: 32 },
      binning: { tileSize: 32, bufferBytes: 2 ** 22 },
      fragmentGen: { setupCycles: 1 },
      depth: { early: 'early' },
      shader: { vertexLanes: 32, fragmentLanes: 64 },
      cache: { sizeBytes: 32768, ways: 8, fifoDepth: 128, compression: true },
      memory: { latency: 100, bytesPerCycle: 32, maxOutstanding: 64, shared: true, banks: 32, turnaroundCycles: 0.5 },
      cost: AT_45_NM,
    },
  },
  gplgpu: {
    summary: "Fitted to the line engine of GPLGPU's RTL: no cache, and a word of four pixels at a time.",
    settings: {
      vertex: { latency: 11, interval: 1, fifoDepth: 1 },
      clampRound: { latency: 1, fifoDepth: 1 },
      fragmentGen: { latency: 1, fifoDepth: 1, stampWidth: 4, stampHeight: 1, setupCycles: 14 },
      coverage: { latency: 1, fifoDepth: 1, lanes: 1 },
      resolve: { latency: 1, blendCycles: 0, hazards: false },
      cache: { bypass: true, tileHeight: 1, fifoDepth: 1 },
      memory: {
        latency: 13,
        bytesPerCycle: 16,
        blockingReads: true,
        readCycles: 3,
        writeCycles: 6,
        turnaroundCycles: 2,
      },
    },
  },
  'psx-mister': {
    summary: "Fitted to the lines of PSX_MiSTer's RTL: a long setup, a pixel a cycle, and spans read for blending.",
    settings: {
      vertex: { latency: 3, interval: 1 },
      clampRound: { latency: 1 },
      fragmentGen: {
        latency: 1,
        stampWidth: 1,
        stampHeight: 1,
        setupCycles: 18,
        slopeCycles: 50,
        blendSetupCycles: 1,
        spanReadCycles: 19,
        spanReadPixels: 4,
      },
      coverage: { latency: 1, lanes: 1 },
      resolve: { latency: 1, lanes: 1, blendCycles: 0, hazards: false },
      memory: { ideal: true },
    },
  },
} as const satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;

export function isPreset(name: string): name is PresetName {
  return Object.hasOwn(PRESETS, name);
}
