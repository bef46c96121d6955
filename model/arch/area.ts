/**
 * The area model: counts of bits, lanes and arithmetic units, times the `cost.*` coefficients.
 * docs/cost-model.md gives the same formulas as a table.
 */
import { SAMPLE_BYTES, type Architecture, type ArchitectureKey, type StageName } from './architecture.js';

export type AreaParts = Readonly<
  Record<StageName | 'fifos' | 'cache' | 'memoryPort' | 'state', number> &
    Partial<
      Record<
        'shaders' | 'fetch' | 'vertexCache' | 'binning' | 'earlyDepth' | 'compression' | 'memoryController',
        number
      >
    >
>;

const KILOBIT = 1024;
const ADDRESS_BITS = 32;
/** Two window coordinates of 14 whole bits, then depth, colour and size. The fraction bits come on top. */
const VERTEX_BITS = 2 * 14 + 24 + 32 + 16;
/** Depth, colour and coverage. */
const PIXEL_BITS = 24 + 32 + 8;
const RASTER_STATE_BITS = 1024;
/** Pipelined state changes keep a copy of the state for each stage. */
const PIPELINED_STATE_COPIES = 5;

/** Hierarchical depth has room for a screen of 1920×1080. */
const SCREEN_PIXELS = 1920 * 1080;

const UNPRICED =
  /^(clockMHz|screenTileSize|limits\..*|.*\.latency|(coverage|resolve)\.interval|resolve\.(hazards|textureCycles)|memory\.(ideal|blockingReads|(burst|row)Bytes|\w+Cycles)|binning\.bufferBytes|fragmentGen\.(slope|scanline|blendSetup|spanRead)\w+|stateChange\.drainCycles)$/;

/** False where a better value has a real price that the model does not charge, so that it looks free. */
export function isPriced(key: ArchitectureKey): boolean {
  return !UNPRICED.test(key);
}

/** Work that may take extra cycles shares its hardware among them. */
const shared = (amount: number, extraCycles: number): number => amount / (1 + extraCycles);

/** A link behind the vertex shaders holds transformed vertices, and one behind the fragment shaders holds stamps. */
function shaderArea({ shader, vertex, rasterUnits, fragmentGen, cost }: Architecture): number {
  const stampBits = ADDRESS_BITS + fragmentGen.stampWidth * fragmentGen.stampHeight * PIXEL_BITS;
  const bits = (shader.latency + shader.fifoDepth) * (VERTEX_BITS + rasterUnits * stampBits);
  return (
    (vertex.width * shader.vertexLanes + rasterUnits * shader.fragmentLanes) * cost.shaderLaneArea +
    (bits * cost.bufferKilobitArea) / KILOBIT
  );
}

function fragmentGenArea({ fragmentGen, subpixelBits, cost }: Architecture): number {
  const { stampWidth, stampHeight, interval, setupCycles, traversal } = fragmentGen;
  const setup = shared(16, setupCycles) + (traversal === 'exact' ? 2 : 0);
  const walk = (stampWidth * stampHeight) / interval;
  // 1 at 8 subpixel bits.
  const precision = (14 + subpixelBits) / 22;
  return precision * (setup * cost.arithmeticArea + walk * cost.walkLaneArea);
}

function coverageArea({ coverage, cost }: Architecture): number {
  const method = { exact: 1, grid: coverage.gridSize ** 2 / 32, ramp: 1 / 4 }[coverage.method];
  // Coverage that is not rounded counts as 24 bits.
  const precision = (24 + (coverage.bits || 24)) / 48;
  return coverage.lanes * cost.coverageLaneArea * (1 / 4 + shared(method * precision, coverage.smoothCycles));
}

function resolveArea({ resolve, cost }: Architecture): number {
  const arithmetic = shared(4, resolve.blendCycles) + resolve.samplesPerCycle / 8;
  return resolve.lanes * (cost.resolveLaneArea + arithmetic * cost.arithmeticArea);
}

/** A link holds a token for each of its credits. */
function fifoBits(arch: Architecture): number {
  const { fragmentGen, subpixelBits, rasterUnits, memory } = arch;
  const credits = (stage: 'fragmentGen' | 'coverage' | 'cache'): number => arch[stage].latency + arch[stage].fifoDepth;
  const primitiveBits = 2 * (VERTEX_BITS + 2 * subpixelBits);
  const stampBits = ADDRESS_BITS + fragmentGen.stampWidth * fragmentGen.stampHeight * PIXEL_BITS;
  const stamps = credits('fragmentGen') + credits('coverage') + (memory.ideal ? 0 : credits('cache'));
  const wide = (stage: 'vertex' | 'clampRound'): number =>
    arch[stage].latency * arch.vertex.width + arch[stage].fifoDepth;
  return wide('vertex') * primitiveBits + rasterUnits * (wide('clampRound') * primitiveBits + stamps * stampBits);
}

function cacheArea({ cache, cost }: Architecture): number {
  const lines = cache.sizeBytes / (cache.tileWidth * cache.tileHeight * SAMPLE_BYTES);
  const arrayBits = 8 * cache.sizeBytes + lines * ADDRESS_BITS;
  const registerBits = cache.ways * ADDRESS_BITS + (cache.fastClear ? 8 * cache.fastClearTilesPerCycle : 0);
  return (arrayBits * cost.cacheKilobitArea + registerBits * cost.bufferKilobitArea) / KILOBIT;
}

/** The parts that a design has only if it turns them on. */
function optionalParts(arch: Architecture): Partial<AreaParts> {
  const { vertex, binning, depth, cache, memory, fragmentGen, rasterUnits, cost } = arch;
  const registers = (bits: number): number => (bits * cost.bufferKilobitArea) / KILOBIT;
  const array = (bits: number): number => (bits * cost.cacheKilobitArea) / KILOBIT;
  const underWay = memory.ideal ? 0 : array((memory.latency * vertex.width + vertex.fifoDepth) * VERTEX_BITS);
  const stampBits = ADDRESS_BITS + fragmentGen.stampWidth * fragmentGen.stampHeight * PIXEL_BITS;
  const depthTests =
    rasterUnits * ((depth.lanes * cost.arithmeticArea) / 8 + registers((depth.latency + depth.fifoDepth) * stampBits));
  const controllerBits = (memory.shared ? 1 : rasterUnits) * memory.banks * 2 * ADDRESS_BITS;
  const crossbar = memory.shared ? (rasterUnits * memory.bytesPerCycle * cost.portByteArea) / 8 : 0;
  const parts = {
    fetch:
      vertex.fetch && !memory.ideal && underWay + array(vertex.fetchBlocks * (8 * vertex.fetchBytes + ADDRESS_BITS)),
    vertexCache: array(vertex.cacheEntries * VERTEX_BITS) + registers(vertex.cacheEntries * ADDRESS_BITS),
    binning:
      binning.tileSize > 0 &&
      underWay +
        (4 * vertex.width * cost.arithmeticArea) / binning.interval +
        array((ADDRESS_BITS * SCREEN_PIXELS) / binning.tileSize ** 2),
    earlyDepth:
      depth.early !== 'off' &&
      depthTests + (depth.early === 'hierarchical' ? array((16 * SCREEN_PIXELS) / depth.tileSize ** 2) : 0),
    compression:
      cache.compression &&
      !memory.ideal &&
      (rasterUnits * cache.tileWidth * cache.tileHeight * cost.arithmeticArea) / 4,
    memoryController: !memory.ideal && registers(controllerBits) + crossbar,
  };
  return Object.fromEntries(Object.entries(parts).filter(([, area]) => area));
}

/** Ideal memory has no cache and no port, so its area compares only with that of other ideal designs. */
export function areaParts(arch: Architecture, hasShaders = false): AreaParts {
  const { vertex, clampRound, memory, stateChange, rasterUnits, cost } = arch;
  const registers = (bits: number): number => (bits * cost.bufferKilobitArea) / KILOBIT;
  const drainedCopies = stateChange.filterRedundant ? 2 : 1;
  const stateCopies = stateChange.mode === 'pipelined' ? PIPELINED_STATE_COPIES : drainedCopies;
  const requestBits = rasterUnits * memory.maxOutstanding * 2 * ADDRESS_BITS;
  return {
    vertex:
      vertex.width *
      cost.arithmeticArea *
      (32 / vertex.interval + shared(16, vertex.lightCycles) + shared(4, vertex.clipPlaneCycles)),
    clampRound:
      vertex.width * cost.arithmeticArea * (2 / clampRound.interval + shared(8, clampRound.attenuationCycles)),
    fragmentGen: rasterUnits * fragmentGenArea(arch),
    coverage: rasterUnits * coverageArea(arch),
    resolve: rasterUnits * resolveArea(arch),
    fifos: registers(fifoBits(arch)),
    cache: memory.ideal || arch.cache.bypass ? 0 : rasterUnits * cacheArea(arch),
    memoryPort: memory.ideal ? 0 : memory.bytesPerCycle * cost.portByteArea + registers(requestBits),
    state: registers(rasterUnits * stateCopies * RASTER_STATE_BITS),
    ...(hasShaders && { shaders: shaderArea(arch) }),
    ...optionalParts(arch),
  };
}
