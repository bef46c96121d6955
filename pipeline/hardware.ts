/**
 * The hardware as data: its units, and the links between them. The scheduler, the report, the trace, the viewer, the
 * exports and the clock's twins all follow from it. Nothing else lists the units.
 */
import type { Architecture, StageName } from '../model/arch/architecture.js';
import { checkInserted, type InsertedUnit } from './insertedUnit.js';

/** What a unit spends one beat on. A unit of misses sits beside the chain, between the two that it is listed between. */
export type BeatKind = 'vertex' | 'primitive' | 'stamp' | 'miss';

/** What can hold back a beat whose token has arrived. docs/timing.md gives each rule. */
export type Wait = 'drain' | 'victim' | 'memory' | 'hazard';

/** What a unit is, on any architecture. */
export interface UnitTraits {
  /** Null for a unit that a user inserted. */
  readonly stage: StageName | null;
  /** Whether some of its beats send no token on. */
  readonly drops: boolean;
  /** `memory` comes first. */
  readonly waits: readonly Wait[];
}

export interface UnitSpec extends UnitTraits {
  readonly name: string;
  readonly beat: BeatKind;
  readonly perRasterUnit: boolean;
  readonly latency: number;
  /** Its beats' costs are in slots, of which a cycle has this many. */
  readonly width: number;
  /** Whether its beats compete for the cycles of a bus. */
  readonly usesBus: boolean;
}

export interface LinkSpec {
  readonly producer: string;
  /** Null for a port's slots, which hold a request from its issue until it completes. */
  readonly consumer: string | null;
  readonly credits: number;
  /** The architecture key that sizes it. */
  readonly key: string;
}

export interface Hardware {
  readonly rasterUnits: number;
  /** Raster unit n is on bus n mod this, and the other units take them in turn. 0 where nothing competes. */
  readonly buses: number;
  /** In the order that work flows. */
  readonly units: readonly UnitSpec[];
  readonly links: readonly LinkSpec[];
}

interface Sizes {
  readonly latency: number;
  readonly width?: number;
  /** Of each link that the unit feeds. */
  readonly credits: number;
  readonly key: string;
}

interface Entry extends Partial<UnitTraits> {
  readonly beat: BeatKind;
  readonly movesBytes?: true;
  /** Nothing where the architecture has no such unit. */
  readonly sizes: (arch: Architecture, hasShaders: boolean) => Sizes | false;
}

/** A link holds the tokens that are still in its producer's pipeline as well as those in its FIFO. */
function fifo(group: string, { latency, fifoDepth = 0 }: { latency: number; fifoDepth?: number }, width = 1): Sizes {
  return { latency, width, credits: latency * width + fifoDepth, key: `${group}.fifoDepth` };
}

/** Where a read holds the bus until its data is back, that time is in its occupancy. */
const portLatency = ({ memory }: Architecture): number => (memory.ideal || memory.blockingReads ? 1 : memory.latency);

/** A unit of the front end that reads memory. */
function reader(arch: Architecture): Sizes {
  return fifo(
    'vertex',
    { latency: Math.max(2, portLatency(arch)), fifoDepth: arch.vertex.fifoDepth },
    arch.vertex.width,
  );
}

export function busesOf({ memory, vertex, binning, rasterUnits }: Architecture): number {
  if (memory.ideal) return 0;
  if (memory.shared) return 1;
  return vertex.fetch || binning.tileSize > 0 ? rasterUnits : 0;
}

/** Our units, in the order that work flows. Each has its cost under the same name in costs.ts. */
const UNITS = {
  fetch: {
    stage: 'vertex',
    beat: 'vertex',
    movesBytes: true,
    sizes: (arch) => arch.vertex.fetch && !arch.memory.ideal && reader(arch),
  },
  vertexShader: {
    stage: 'vertex',
    beat: 'vertex',
    sizes: (arch, hasShaders) => hasShaders && fifo('shader', arch.shader, arch.vertex.width),
  },
  binning: {
    stage: 'clampRound',
    beat: 'vertex',
    movesBytes: true,
    sizes: (arch) => arch.binning.tileSize > 0 && reader(arch),
  },
  vertex: {
    stage: 'vertex',
    beat: 'vertex',
    drops: true,
    waits: ['drain'],
    sizes: (arch) => fifo('vertex', arch.vertex, arch.vertex.width),
  },
  clampRound: {
    stage: 'clampRound',
    beat: 'primitive',
    sizes: (arch) => fifo('clampRound', arch.clampRound, arch.vertex.width),
  },
  fragmentGen: {
    stage: 'fragmentGen',
    beat: 'stamp',
    drops: true,
    sizes: (arch) => fifo('fragmentGen', arch.fragmentGen),
  },
  earlyDepth: {
    stage: 'coverage',
    beat: 'stamp',
    drops: true,
    sizes: ({ depth }) => depth.early !== 'off' && fifo('depth', depth),
  },
  coverage: { stage: 'coverage', beat: 'stamp', drops: true, sizes: (arch) => fifo('coverage', arch.coverage) },
  fragmentShader: {
    stage: 'resolve',
    beat: 'stamp',
    sizes: (arch, hasShaders) => hasShaders && fifo('shader', arch.shader),
  },
  lookup: { stage: 'resolve', beat: 'stamp', sizes: ({ memory, cache }) => !memory.ideal && fifo('cache', cache) },
  port: {
    stage: 'resolve',
    beat: 'miss',
    waits: ['victim'],
    movesBytes: true,
    sizes: (arch) =>
      !arch.memory.ideal && {
        latency: portLatency(arch),
        credits: arch.memory.maxOutstanding,
        key: 'memory.maxOutstanding',
      },
  },
  resolve: {
    stage: 'resolve',
    beat: 'stamp',
    waits: ['memory', 'hazard'],
    sizes: (arch) => fifo('resolve', arch.resolve),
  },
} as const satisfies Record<string, Entry>;

export type UnitName = keyof typeof UNITS;
const UNIT_NAMES = Object.keys(UNITS) as readonly UnitName[];

export function isOurUnit(name: string): name is UnitName {
  return Object.hasOwn(UNITS, name);
}

/** By a unit's `role` in a report, which is its name here. So a trace needs to store no more than that. */
export function traitsOf(role: string): UnitTraits {
  const { stage = null, drops = false, waits = [] }: Partial<Entry> = isOurUnit(role) ? UNITS[role] : {};
  return { stage, drops, waits };
}

/** Whether a unit's beats are transfers, which go on behind the back of the stamp that caused them. */
export function isPort(role: string): boolean {
  return isOurUnit(role) && UNITS[role].beat === 'miss';
}

/** Describes an architecture's hardware, with any units of the caller's own. Only a workload with shaders has their cores. */
export function hardware(arch: Architecture, inserted: readonly InsertedUnit[] = [], hasShaders = false): Hardware {
  checkInserted(inserted, UNIT_NAMES);
  const chain = UNIT_NAMES.flatMap((name) => {
    const { beat, sizes } = UNITS[name] as Entry;
    const own = sizes(arch, hasShaders);
    const behind = inserted.filter(({ after }) => after === name);
    return [
      ...(own ? [{ name, beat, ...own }] : []),
      ...behind.map(
        (unit) =>
          ({ name: unit.name, beat: beat === 'vertex' ? 'primitive' : beat, ...fifo(unit.name, unit) }) as const,
      ),
    ];
  });
  const buses = busesOf(arch);
  const units = chain.map(({ name, beat, latency, width = 1 }): UnitSpec => {
    const usesBus = buses > 0 && isOurUnit(name) && 'movesBytes' in UNITS[name];
    return {
      name,
      beat,
      perRasterUnit: beat === 'stamp' || beat === 'miss',
      latency,
      width,
      usesBus,
      ...traitsOf(name),
    };
  });
  const links = chain.flatMap(({ name: producer, beat, credits, key }, index): LinkSpec[] => {
    const [next, nextButOne] = chain.slice(index + 1);
    if (beat === 'miss') return [{ producer, consumer: null, credits, key }];
    const consumers = next?.beat === 'miss' ? [nextButOne, next] : chain.slice(index + 1, index + 2);
    return consumers.map(({ name: consumer }) => ({ producer, consumer, credits, key }));
  });
  return { rasterUnits: arch.rasterUnits, buses, units, links };
}
