/** The rules that tie one key to another. */
import { SAMPLE_BYTES, valueOf, type Architecture, type ArchitectureKey } from './architecture.js';
import { KeyError } from './schema.js';

function refuse(key: ArchitectureKey, problem: string): never {
  throw new KeyError(key, `${key} ${problem}.`);
}

/** GL 2.1 §3.3 and §3.4: size 1 must be supported, and aliased sizes must reach as far as smooth ones. */
function checkSizes({ limits }: Architecture, shape: 'Point' | 'Line'): void {
  const [min, max] = [limits[`smooth${shape}Min`], limits[`smooth${shape}Max`]];
  const granularity = limits[`smooth${shape}Granularity`];
  const stepsToOne = (1 - min) / granularity;
  if (Math.abs(stepsToOne - Math.round(stepsToOne)) > 1e-6) {
    refuse(
      `limits.smooth${shape}Granularity`,
      `is ${granularity}, and such steps from limits.smooth${shape}Min (${min}) miss size 1, which GL requires`,
    );
  }
  if (limits[`aliased${shape}Max`] < Math.round(max)) {
    refuse(`limits.aliased${shape}Max`, `must be at least limits.smooth${shape}Max rounded (${Math.round(max)})`);
  }
}

function checkCache({ cache }: Architecture): void {
  const setBytes = cache.ways * cache.tileWidth * cache.tileHeight * SAMPLE_BYTES;
  if (cache.sizeBytes % setBytes !== 0) {
    refuse(
      'cache.sizeBytes',
      `must be a multiple of one set, ${setBytes} bytes ` +
        `(cache.ways × cache.tileWidth × cache.tileHeight × ${SAMPLE_BYTES}), not ${cache.sizeBytes}`,
    );
  }
}

/** A stamp or a cache tile may belong to only one raster unit. */
function checkScreenTiles(arch: Architecture): void {
  const inside: ArchitectureKey[] = ['fragmentGen.stampWidth', 'fragmentGen.stampHeight'];
  if (!arch.memory.ideal) inside.push('cache.tileWidth', 'cache.tileHeight');
  for (const key of inside) {
    const side = valueOf(arch, key) as number;
    if (arch.screenTileSize % side !== 0) {
      refuse(
        'screenTileSize',
        `must be a multiple of ${key} (${side}) when rasterUnits is above 1, not ${arch.screenTileSize}`,
      );
    }
  }
}

/** Beats that share a cycle must not complete in it too. */
function checkWidth(arch: Architecture): void {
  for (const key of ['vertex.latency', 'clampRound.latency', 'shader.latency'] as const) {
    if (valueOf(arch, key) === 1) refuse(key, 'must be at least 2 when vertex.width is above 1');
  }
}

export function checkRules(arch: Architecture): void {
  if (arch.vertex.width > 1) checkWidth(arch);
  checkSizes(arch, 'Point');
  checkSizes(arch, 'Line');
  if (!arch.memory.ideal) checkCache(arch);
  if (arch.rasterUnits > 1) checkScreenTiles(arch);
}
