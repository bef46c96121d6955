/**
 * The changes that advice tries. None touches a key that can change the picture. Ideal memory and ignoring hazards are
 * left out too, because no hardware can be built that way.
 */
import { valueOf, type Architecture, type ArchitectureKey, type KeyValue } from '../../model/arch/architecture.js';
import { idleKeys } from '../../model/arch/build.js';
import { KEY_NAMES, KEYS } from '../../model/arch/keys.js';
import { entriesOf, type Changes } from '../changes.js';

/** More is never meant to be slower. */
const AMOUNTS =
  /\.(fifoDepth|lanes|\w+Lanes|sizeBytes|ways|maxOutstanding|width|cacheEntries|fetchBlocks|bufferBytes|banks)$|PerCycle$|^rasterUnits$/;
const DELAYS = /\.(latency|interval)$|Cycles$/;
/** Either way may be faster. */
const SHAPES = /\.(stamp|tile)(Width|Height)$|^screenTileSize$|\.(tileSize|fetchBytes)$/;
const SWITCHES: Changes = {
  'fragmentGen.traversal': 'exact',
  'cache.fastClear': true,
  'stateChange.mode': 'pipelined',
  'stateChange.filterRedundant': true,
  'memory.shared': true,
  'cache.compression': true,
  'cache.bypass': false,
};

/** Units that a design may lack, or may be better off without. */
function features({ vertex, binning, depth }: Architecture): Changes[] {
  return [
    ...(vertex.cacheEntries === 0 ? [{ 'vertex.cacheEntries': 32 }] : []),
    { 'binning.tileSize': binning.tileSize === 0 ? 32 : 0 },
    ...(depth.early === 'off' ? [{ 'depth.early': 'early' }] : []),
    { 'depth.early': 'hierarchical' },
  ];
}

function scaled(arch: Architecture, key: ArchitectureKey, factor: number): Changes {
  const spec = KEYS[key];
  if (spec.type !== 'integer' && spec.type !== 'real') throw new RangeError(`${key} is not a number`);
  const value = (valueOf(arch, key) as number) * factor;
  return { [key]: Math.min(spec.max, Math.max(spec.min, spec.type === 'integer' ? Math.floor(value) : value)) };
}

/** Without what changes nothing. */
function effective(arch: Architecture, changes: Changes): Changes {
  const matters = ([key, value]: [ArchitectureKey, KeyValue]): boolean =>
    value !== valueOf(arch, key) && idleKeys(arch, [key]).length === 0;
  return Object.fromEntries(entriesOf(changes).filter(matters));
}

function distinct(arch: Architecture, moves: readonly Changes[]): Changes[] {
  return moves.map((move) => effective(arch, move)).filter((move) => Object.keys(move).length > 0);
}

export const together = (moves: readonly Changes[]): Changes => Object.assign({}, ...moves) as Changes;

/** One key each: twice an amount, half a delay, or the better side of a switch. */
export function upgrades(arch: Architecture): Changes[] {
  return distinct(arch, [
    ...KEY_NAMES.filter((key) => AMOUNTS.test(key)).map((key) => scaled(arch, key, 2)),
    ...KEY_NAMES.filter((key) => DELAYS.test(key)).map((key) => scaled(arch, key, 1 / 2)),
    ...entriesOf(SWITCHES).map(([key, value]) => ({ [key]: value })),
  ]);
}

/** One key each: twice or half a side of a stamp or a tile, or a unit more or less. */
export function reshapings(arch: Architecture): Changes[] {
  const keys = KEY_NAMES.filter((key) => SHAPES.test(key));
  return distinct(arch, [
    ...keys.flatMap((key) => [scaled(arch, key, 2), scaled(arch, key, 1 / 2)]),
    ...features(arch),
  ]);
}

/** Keys that are known to depend on each other: a wider stamp needs lanes, and a deeper queue needs requests. */
export function bundles(arch: Architecture): Changes[] {
  const doubled = (...keys: ArchitectureKey[]): Changes => together(keys.map((key) => scaled(arch, key, 2)));
  const lanes = doubled('coverage.lanes', 'resolve.lanes');
  const sides = [doubled('fragmentGen.stampWidth'), doubled('fragmentGen.stampHeight')];
  return distinct(arch, [
    lanes,
    together(sides),
    ...sides.map((side) => ({ ...side, ...lanes })),
    together([...sides, scaled(arch, 'coverage.lanes', 4), scaled(arch, 'resolve.lanes', 4)]),
    doubled('cache.fifoDepth', 'memory.maxOutstanding'),
    doubled('rasterUnits', 'memory.bytesPerCycle'),
    doubled('rasterUnits', 'clampRound.fifoDepth'),
    doubled('rasterUnits', 'vertex.width'),
    { ...doubled('rasterUnits'), ...scaled(arch, 'vertex.interval', 1 / 2) },
  ]);
}
