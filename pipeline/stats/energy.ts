/** The cost of a run: the hardware's area, and energy from the counts of events. `cost.units` says what both are in. */
import type { Architecture } from '../../model/arch/architecture.js';
import { areaParts, type AreaParts } from '../../model/arch/area.js';
import type { Timing } from './timing.js';

export type EnergyParts = Readonly<
  Record<'vertices' | 'primitives' | 'stamps' | 'samples' | 'cache' | 'memory' | 'leakage', number> &
    Partial<Record<'shaders' | 'textures' | 'rows' | 'vertexCache' | 'binning' | 'earlyDepth' | 'compression', number>>
>;

export interface Cost {
  readonly area: number;
  readonly areaParts: AreaParts;
  readonly energy: number;
  readonly energyParts: EnergyParts;
}

/** The size of cache that `cost.lookupEnergy` is given for. */
const REFERENCE_CACHE_BYTES = 16384;

/** Without the last digits' noise, so that designs of equal cost compare as equal. */
function total(parts: Readonly<Record<string, number>>): number {
  const sum = Object.values(parts).reduce((sum, part) => sum + part);
  return Number(sum.toPrecision(12));
}

/** The parts that a design has only if it turns them on. Their bytes are in `memory`. */
function optionalParts(
  { cost, cache, depth }: Architecture,
  { memory, savings, stamps }: Timing,
): Partial<EnergyParts> {
  const parts = {
    rows: memory.rowMisses * cost.rowEnergy,
    vertexCache: (savings.reusedVertices * cost.lookupEnergy) / 4,
    binning: savings.binEntries * cost.primitiveEnergy,
    earlyDepth: depth.early !== 'off' && (stamps * cost.lookupEnergy) / 4,
    compression: cache.compression && memory.misses * cost.lookupEnergy,
  };
  return Object.fromEntries(Object.entries(parts).filter(([, energy]) => energy));
}

export function costOf(arch: Architecture, timing: Timing): Cost {
  const { cost, fragmentGen, cache } = arch;
  const { hits, misses, bytesMoved } = timing.memory;
  const { shading } = timing;
  const parts = areaParts(
    arch,
    timing.units.some(({ role }) => role === 'vertexShader'),
  );
  const area = total(parts);
  const energyParts: EnergyParts = {
    vertices: timing.vertices * cost.vertexEnergy,
    primitives: timing.primitives * cost.primitiveEnergy,
    stamps: timing.stamps * fragmentGen.stampWidth * fragmentGen.stampHeight * cost.stampPixelEnergy,
    samples: timing.samples * cost.sampleEnergy,
    cache: (hits + misses) * Math.sqrt(cache.sizeBytes / REFERENCE_CACHE_BYTES) * cost.lookupEnergy,
    memory: bytesMoved * cost.memoryByteEnergy,
    leakage: timing.cycles * area * cost.leakageEnergy,
    ...(shading && {
      shaders: (shading.vertexOperations + shading.fragmentOperations) * cost.shaderOperationEnergy,
      textures: shading.textureLookups * cost.textureEnergy,
    }),
    ...optionalParts(arch, timing),
  };
  return { area, areaParts: parts, energy: total(energyParts), energyParts };
}
