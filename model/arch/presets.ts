import type { Settings } from './architecture.js';

export interface Preset {
  readonly summary: string;
  /** How it differs from the defaults in `KEYS`. */
  readonly settings: Settings;
}

/** The presets are illustrative: none claims to match any silicon. */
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
} as const satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;

export function isPreset(name: string): name is PresetName {
  return Object.hasOwn(PRESETS, name);
}
