import type { ArchitectureKey } from './architecture.js';

/**
 * What a key can change:
 * - `picture`: pixels, and so everything else too;
 * - `walk`: which vertices and stamps are worked on, where and in what order, but no pixel;
 * - `timing`: only the cycles that the same stamps take;
 * - `cost`: only the area and the energy.
 */
export type KeyEffect = 'picture' | 'walk' | 'timing' | 'cost';

type Domain =
  | { readonly type: 'integer' | 'real'; readonly default: number; readonly min: number; readonly max: number }
  | { readonly type: 'boolean'; readonly default: boolean }
  | { readonly type: 'choice'; readonly default: string; readonly choices: readonly string[] };

export type KeySpec = Domain & {
  readonly effect: KeyEffect;
  readonly doc: string;
  /** Whether an architecture that a program stored may lack it. */ readonly isOptional?: true;
};

const MAX_CYCLES = 100_000;
/** Extra cycles are multiplied by up to 65,536 passes, and an occupancy has 31 bits. */
const MAX_EXTRA_CYCLES = 10_000;
const MAX_DEPTH = 65_536;
const MAX_SIZE = 4096;

const integer = (value: number, min: number, max: number): Domain => ({ type: 'integer', default: value, min, max });
const real = (value: number, min: number, max: number): Domain => ({ type: 'real', default: value, min, max });
const flag = (value: boolean): Domain => ({ type: 'boolean', default: value });
const choice = (...choices: string[]): Domain => ({ type: 'choice', default: choices[0], choices });

const picture = (domain: Domain, doc: string): KeySpec => ({ ...domain, effect: 'picture', doc });
const walk = (domain: Domain, doc: string): KeySpec => ({ ...domain, effect: 'walk', doc });
const timing = (domain: Domain, doc: string): KeySpec => ({ ...domain, effect: 'timing', doc });
const cost = (value: number, doc: string): KeySpec => ({ ...real(value, 0, 1e9), effect: 'cost', doc });

const latency = (cycles: number): KeySpec =>
  timing(integer(cycles, 1, MAX_CYCLES), "Cycles from a beat's last busy cycle to its result.");
const interval = (cycles: number): KeySpec =>
  timing(integer(cycles, 1, MAX_CYCLES), 'The fewest cycles from one beat to the next.');
const fifoDepth = (tokens: number): KeySpec =>
  timing(integer(tokens, 1, MAX_DEPTH), 'Entries in the FIFO behind the stage.');
const extra = (cycles: number, doc: string): KeySpec => timing(integer(cycles, 0, MAX_EXTRA_CYCLES), doc);
const busCycles = (cycles: number, doc: string): KeySpec => timing(real(cycles, 0, MAX_EXTRA_CYCLES), doc);

const optional = (spec: KeySpec): KeySpec => ({ ...spec, isOptional: true });

/** Every architecture key. The schema, the `default` preset and the manual's table all come from here. */
export const KEYS: Readonly<Record<ArchitectureKey, KeySpec>> = {
  clockMHz: timing(real(1000, 0.001, 1e6), 'The clock. It turns cycles into seconds and changes no cycle count.'),
  subpixelBits: picture(integer(8, 0, 16), 'Fraction bits of window x and y.'),
  rasterUnits: walk(integer(1, 1, 32), 'Copies of fragmentGen, coverage and resolve, each with a cache and a port.'),
  screenTileSize: walk(integer(16, 1, 4096), 'The side, in pixels, of the tiles that raster units take in turn.'),

  'vertex.latency': latency(12),
  'vertex.interval': interval(2),
  'vertex.fifoDepth': fifoDepth(16),
  'vertex.lightCycles': extra(2, 'Extra cycles per lit vertex for each enabled light (at least one).'),
  'vertex.clipPlaneCycles': extra(1, 'Extra cycles per vertex for each enabled user clip plane.'),
  'vertex.width': optional(
    timing(integer(1, 1, 64), 'Beats that each unit ahead of the raster units can take in a cycle.'),
  ),
  'vertex.fetch': optional(walk(flag(false), 'Vertices and indices are read from memory.')),
  'vertex.fetchBytes': optional(walk(integer(64, 4, 4096), 'The aligned block that one such read brings.')),
  'vertex.fetchBlocks': optional(
    walk(integer(16, 1, 4096), 'The latest blocks, which need not be read again within a draw.'),
  ),
  'vertex.cacheEntries': optional(
    walk(integer(0, 0, MAX_DEPTH), 'Transformed vertices that an indexed draw can use again, first in, first out.'),
  ),

  'clampRound.latency': latency(4),
  'clampRound.interval': interval(1),
  'clampRound.fifoDepth': fifoDepth(16),
  'clampRound.attenuationCycles': extra(3, 'Extra cycles for a point with distance attenuation.'),

  'binning.tileSize': optional(
    walk(
      integer(0, 0, 4096),
      'The side, in pixels, of the tiles that primitives are sorted into. 0 is immediate mode.',
    ),
  ),
  'binning.bufferBytes': optional(
    walk(
      integer(2 ** 20, 64, 2 ** 26),
      'The memory for primitives and their lists. The bins are drawn when it is full.',
    ),
  ),
  'binning.interval': optional(
    timing(integer(1, 1, MAX_CYCLES), 'Cycles to put a primitive on one list, or to take it off.'),
  ),

  'fragmentGen.latency': latency(4),
  'fragmentGen.interval': interval(1),
  'fragmentGen.fifoDepth': fifoDepth(8),
  'fragmentGen.stampWidth': walk(integer(2, 1, 64), 'The width, in pixels, of the aligned block walked in one beat.'),
  'fragmentGen.stampHeight': walk(integer(2, 1, 64), 'Its height.'),
  'fragmentGen.setupCycles': extra(2, "Extra cycles on a primitive's first beat in each raster unit."),
  'fragmentGen.traversal': walk(
    choice('exact', 'boundingBox'),
    'Walk only the stamps that the primitive meets, or scan all in its bounding box.',
  ),
  'fragmentGen.slopeCycles': optional(
    extra(0, 'Further setup for a triangle, or a line that runs for a pixel or more.'),
  ),
  'fragmentGen.scanlineCycles': optional(extra(0, 'Extra cycles whenever the walk steps to another row of stamps.')),
  'fragmentGen.blendSetupCycles': optional(extra(0, 'Further setup with blending or a logic op, as for a drain.')),
  'fragmentGen.spanReadCycles': optional(
    extra(0, 'With those, cycles for which the walk stops to read each row that it enters.'),
  ),
  'fragmentGen.spanReadPixels': optional(
    timing(
      integer(0, 0, MAX_SIZE),
      'That read takes a further cycle for each aligned group of so many pixels. 0 for none.',
    ),
  ),

  'depth.early': optional(
    walk(
      choice('off', 'early', 'hierarchical'),
      'Test depth ahead of coverage; also reject stamps by the farthest depth of their tile, which is kept on chip.',
    ),
  ),
  'depth.tileSize': optional(walk(integer(8, 1, 256), 'The side, in pixels, of those tiles.')),
  'depth.lanes': optional(timing(integer(4, 1, 4096), 'Fragments of a stamp tested in one pass.')),
  'depth.latency': optional(latency(2)),
  'depth.fifoDepth': optional(fifoDepth(4)),

  'coverage.latency': latency(3),
  'coverage.interval': interval(1),
  'coverage.fifoDepth': fifoDepth(8),
  'coverage.lanes': timing(integer(4, 1, 4096), 'Fragments of a stamp handled in one pass.'),
  'coverage.smoothCycles': extra(1, 'Extra cycles per pass for a smooth primitive.'),
  'coverage.method': picture(
    choice('exact', 'grid', 'ramp'),
    'Smooth coverage as the true area, as a count of grid samples, or as a ramp on the distance to the edge.',
  ),
  'coverage.gridSize': picture(integer(4, 1, 32), 'N, for the N×N samples of the `grid` method.'),
  'coverage.bits': picture(integer(0, 0, 24), 'Round smooth coverage to steps of 1/(2^bits − 1). 0 does not round.'),

  'resolve.latency': latency(4),
  'resolve.interval': interval(1),
  'resolve.lanes': timing(integer(4, 1, 4096), 'Fragments of a stamp handled in one pass.'),
  'resolve.samplesPerCycle': timing(integer(4, 1, 16), 'Samples of a fragment handled in one pass.'),
  'resolve.blendCycles': extra(1, 'Extra cycles per pass with blending or a logic op.'),
  'resolve.hazards': timing(flag(true), 'A stamp that reads waits for an earlier stamp in flight at the same place.'),
  'resolve.textureCycles': optional(
    extra(1, 'Extra cycles per pass for each texture lookup. Texels cost no memory traffic.'),
  ),

  'shader.vertexLanes': optional(
    timing(integer(64, 1, 65536), 'Scalar operations a cycle for vertex and geometry shaders.'),
  ),
  'shader.fragmentLanes': optional(
    timing(integer(128, 1, 65536), 'The same for fragment shaders, in each raster unit.'),
  ),
  'shader.latency': optional(latency(24)),
  'shader.fifoDepth': optional(fifoDepth(16)),

  'cache.sizeBytes': timing(integer(16384, 4, 2 ** 28), "The size of each raster unit's colour and depth cache."),
  'cache.ways': timing(integer(4, 1, 1024), 'Lines per set. Replacement is least recently used.'),
  'cache.tileWidth': timing(integer(4, 1, 128), 'The width, in pixels, of the tile that one line holds.'),
  'cache.tileHeight': timing(integer(4, 1, 128), 'Its height.'),
  'cache.latency': timing(integer(1, 1, MAX_CYCLES), 'The latency of the tag lookup.'),
  'cache.fifoDepth': timing(integer(64, 1, MAX_DEPTH), 'Stamps that can wait behind the lookup for their tiles.'),
  'cache.fastClear': timing(flag(true), 'A clear marks whole tiles as cleared instead of writing them.'),
  'cache.fastClearTilesPerCycle': timing(integer(64, 1, 2 ** 20), 'Tiles that each raster unit marks in a cycle.'),
  'cache.compression': optional(
    walk(flag(false), 'A multisample line moves each value that the samples of a pixel share only once.'),
  ),
  'cache.bypass': optional(
    timing(flag(false), "No line is kept: each of a stamp's reads and writes goes to memory, and no clear is fast."),
  ),

  'memory.ideal': timing(flag(false), 'No cache and no memory: reads, writes, clears and flushes are free.'),
  'memory.latency': timing(integer(60, 1, MAX_CYCLES), "Cycles from a transfer's last cycle to its completion."),
  'memory.bytesPerCycle': timing(
    real(64, 0.125, 2 ** 20),
    'Total bandwidth. Unless it is shared, each raster unit has an equal part.',
  ),
  'memory.maxOutstanding': timing(integer(32, 1, MAX_DEPTH), 'Requests that each raster unit may have in flight.'),
  'memory.shared': optional(
    timing(flag(false), 'One memory for all units: each of its cycles goes to the oldest request.'),
  ),
  'memory.requestCycles': optional(busCycles(0, 'Extra cycles of the bus for each request.')),
  'memory.readCycles': optional(busCycles(0, 'Further ones for a read.')),
  'memory.writeCycles': optional(busCycles(0, 'Further ones for a write.')),
  'memory.turnaroundCycles': optional(busCycles(0, 'Further ones when a read follows a write, or a write a read.')),
  'memory.blockingReads': optional(
    timing(flag(false), 'A read holds the bus for `memory.latency`, and a write has no latency.'),
  ),
  'memory.banks': optional(timing(integer(0, 0, 1024), 'Banks, each with one open row. 0 has no bursts and no rows.')),
  'memory.burstBytes': optional(timing(integer(32, 1, 4096), 'With banks, a request moves whole bursts of this size.')),
  'memory.rowBytes': optional(timing(integer(2048, 16, 2 ** 20), 'The size of a row.')),
  'memory.rowMissCycles': optional(
    busCycles(24, 'Cycles for a bank to open another row. Transfers from other banks hide them.'),
  ),

  'stateChange.mode': timing(
    choice('pipelined', 'drain'),
    'New raster state travels with the primitives for free, or waits for the pipeline to empty.',
  ),
  'stateChange.drainCycles': timing(integer(8, 1, MAX_CYCLES), 'Cycles to load the new state after a drain.'),
  'stateChange.filterRedundant': timing(flag(false), 'No drain when the calls left every value as it was.'),

  'limits.aliasedPointMax': picture(integer(255, 1, MAX_SIZE), 'The largest aliased point.'),
  'limits.smoothPointMin': picture(real(0.5, 1 / 1024, 1), 'The smallest smooth or multisample point.'),
  'limits.smoothPointMax': picture(real(64, 1, MAX_SIZE), 'The largest one.'),
  'limits.smoothPointGranularity': picture(real(0.125, 1 / 65536, MAX_SIZE), 'The step between their sizes.'),
  'limits.aliasedLineMax': picture(integer(255, 1, MAX_SIZE), 'The widest aliased line.'),
  'limits.smoothLineMin': picture(real(0.5, 1 / 1024, 1), 'The thinnest smooth or multisample line.'),
  'limits.smoothLineMax': picture(real(64, 1, MAX_SIZE), 'The widest one.'),
  'limits.smoothLineGranularity': picture(real(0.125, 1 / 65536, MAX_SIZE), 'The step between their widths.'),

  'cost.units': optional({
    ...choice('relative', 'physical'),
    effect: 'cost',
    doc: 'Whether areas and energies only rank designs, or are in mm² and joules.',
  }),
  'cost.cacheKilobitArea': cost(1, 'The area of 1,024 bits of cache.'),
  'cost.bufferKilobitArea': cost(3, 'The area of 1,024 bits of FIFO or other registers.'),
  'cost.arithmeticArea': cost(6, 'The area of one multiply-add unit.'),
  'cost.walkLaneArea': cost(12, 'The area that tests and interpolates one pixel of a stamp.'),
  'cost.coverageLaneArea': cost(16, 'The area of one lane of exact coverage.'),
  'cost.resolveLaneArea': cost(8, 'The area of one resolve lane, without its blender and its sample tests.'),
  'cost.portByteArea': cost(1, 'The area of the memory interface, for each byte per cycle.'),
  'cost.vertexEnergy': cost(30, 'The energy of one vertex.'),
  'cost.primitiveEnergy': cost(15, 'The energy of assembling and setting up one primitive.'),
  'cost.stampPixelEnergy': cost(1, 'The energy of one pixel of a stamp, covered or not.'),
  'cost.sampleEnergy': cost(3, 'The energy of one sample of a fragment.'),
  'cost.lookupEnergy': cost(4, 'The energy of one access to a 16 KiB cache. It grows with the root of the size.'),
  'cost.memoryByteEnergy': cost(10, 'The energy of one byte to or from memory.'),
  'cost.leakageEnergy': cost(0.01, 'The energy that one unit of area leaks in a cycle.'),
  'cost.shaderLaneArea': optional(
    cost(8, 'The area of one shader lane. Only a workload with shaders is charged for them.'),
  ),
  'cost.shaderOperationEnergy': optional(cost(1, 'The energy of one scalar operation of a shader.')),
  'cost.textureEnergy': optional(cost(8, 'The energy of one texture lookup.')),
  'cost.rowEnergy': optional(cost(1000, 'The energy of opening a row of memory.')),
};

export const KEY_NAMES = Object.keys(KEYS) as readonly ArchitectureKey[];

/** Whether designs that differ in this key need a rasterization each. */
export function shapesStamps(key: ArchitectureKey): boolean {
  return KEYS[key].effect === 'picture' || KEYS[key].effect === 'walk';
}

export function isKey(name: string): name is ArchitectureKey {
  return Object.hasOwn(KEYS, name);
}
