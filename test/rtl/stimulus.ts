/** What the twin is told: the settings, and each unit's beats in order. sv/twin_pkg.sv has the layout. */
import { pipe, tap } from 'rxjs';
import type { Architecture } from '../../model/arch/architecture.js';
import { Access } from '../../pipeline/beats.js';
import { resolve } from '../../pipeline/stages/resolve.js';
import type { SimulateOptions } from '../../pipeline/simulate.js';
import type { Workload } from '../../driver/workload.js';
import { nameOfUnit, recordRun, type Program, type Stamp } from '../support/program.js';

/** In the order of `role_t`. */
export const ROLES = ['vertex', 'clampRound', 'fragmentGen', 'coverage', 'lookup', 'port', 'resolve'] as const;
export type Role = (typeof ROLES)[number];
const RASTER_ROLES = ROLES.slice(2);

const RAM_DEPTH = 1024;
const BEAT_WORDS = 6;

enum Flag {
  EndsToken = 1,
  TakesToken = 2,
  Reads = 4,
  Touches = 8,
}
const WHOLE_TOKEN = Flag.TakesToken | Flag.EndsToken;

/** `late` names the unit whose credits are to come back a cycle late. */
export function settingsOf(arch: Architecture, late?: Role): number[] {
  const producers = [arch.vertex, arch.clampRound, arch.fragmentGen, arch.coverage, arch.cache];
  const sizes = [
    ...[...producers, arch.memory, arch.resolve].map(({ latency }) => latency),
    ...producers.map(({ latency, fifoDepth }) => latency + fifoDepth),
    arch.memory.maxOutstanding,
  ];
  if (Math.max(...sizes) >= RAM_DEPTH)
    throw new RangeError(`the twin's latencies and credits must be below ${RAM_DEPTH}`);
  return [...sizes, Number(arch.memory.ideal), Number(arch.resolve.hazards), late ? 1 << ROLES.indexOf(late) : 0];
}

/** One unit's beats. */
export class Feed {
  readonly words: number[] = [];

  constructor(readonly name: string) {}

  get beats(): number {
    return this.words.length / BEAT_WORDS;
  }

  add(step: number, occupancy: number, { flags = 0, sends = 0, needs = 0, place = 0 }): void {
    this.words.push(occupancy, step, flags, sends, needs, place);
  }
}

/** Where a stamp is on the screen, and its `Access` bits. */
interface Address {
  place: number;
  access: number;
}

class RasterFeeds {
  readonly feeds: Feed[];

  constructor(
    private readonly arch: Architecture,
    index: number,
  ) {
    this.feeds = RASTER_ROLES.map((role) => new Feed(nameOfUnit(role, index, arch)));
  }

  /** The stamp's `hazard` is not passed on: the twin finds hazards from the addresses. */
  stamp(step: number, stamp: Stamp, isLast: boolean, { place, access }: Address): void {
    const [fragmentGen, coverage, lookup, port, resolver] = this.feeds;
    const onToken = (last: boolean) => (last ? WHOLE_TOKEN : Flag.TakesToken);
    fragmentGen.add(step, stamp.fragmentGen, { flags: onToken(isLast), sends: Number(stamp.coverage > 0) });
    if (stamp.coverage === 0) return;
    coverage.add(step, stamp.coverage, { flags: WHOLE_TOKEN, sends: Number(stamp.resolve > 0) });
    if (stamp.resolve === 0) return;

    const { misses } = stamp;
    if (!this.arch.memory.ideal)
      lookup.add(step, stamp.lookup, { flags: WHOLE_TOKEN, sends: misses.length ? 0b11 : 0b01 });
    misses.forEach(({ occupancy, after, fills }, index) => {
      const needs = after > 0 ? resolver.beats - after + 1 : 0;
      port.add(step, occupancy, { flags: onToken(index === misses.length - 1), sends: Number(fills), needs });
    });
    const reads = access & (Access.ReadColor | Access.ReadDepth);
    const flags = WHOLE_TOKEN | (reads ? Flag.Reads : 0) | (access ? Flag.Touches : 0);
    resolver.add(step, stamp.resolve, { flags, place, needs: misses.filter(({ fills }) => fills).length });
  }

  bulk(step: number, { lookupCycles, portCycles }): void {
    const [, , lookup, port] = this.feeds;
    lookup.add(step, lookupCycles, { sends: portCycles > 0 ? 0b10 : 0, needs: step });
    if (portCycles > 0) port.add(step, portCycles, { flags: WHOLE_TOKEN });
  }
}

/** Sorts a program's beats by unit. `addresses` has an entry for each of its stamps. */
function feedsOf(arch: Architecture, program: Program, addresses: Address[]): Feed[] {
  const [vertex, clampRound] = [new Feed('vertex'), new Feed('clampRound')];
  const rasterUnits = Array.from({ length: arch.rasterUnits }, (_, index) => new RasterFeeds(arch, index));
  let [index, nextStamp] = [0, 0];
  for (const steps of program) {
    // No vertex issues until the frames before its own have completed.
    const needs = index;
    for (const step of steps) {
      if (step.op === 'bulk') step.costs.forEach((cost, unit) => rasterUnits[unit].bulk(index, cost));
      else if (step.op !== 'primitive')
        vertex.add(index, step.occupancy, { needs: step.op === 'drain' ? index : needs });
      else {
        vertex.add(index, step.vertex, { sends: 1, needs });
        const sends = step.units.reduce((bits, unit) => bits | (1 << unit), 0);
        clampRound.add(index, step.clampRound, { flags: WHOLE_TOKEN, sends });
        const lastOfUnit = new Map(step.stamps.map((stamp) => [stamp.unit, stamp]));
        for (const stamp of step.stamps) {
          rasterUnits[stamp.unit].stamp(index, stamp, lastOfUnit.get(stamp.unit) === stamp, addresses[nextStamp++]);
        }
      }
      index++;
    }
  }
  return [vertex, clampRound, ...rasterUnits.flatMap(({ feeds }) => feeds)];
}

/** Simulates a workload. Gives the twin's feeds, and apart from them what the clock made of the same beats. */
export async function recordFeeds(workload: Workload, arch: Architecture, options: SimulateOptions = {}) {
  const addresses: Address[] = [];
  const watched = pipe(
    resolve(arch),
    tap(({ covered: { stamps }, beats }) => {
      for (let i = 0; i < stamps.count; i++) {
        addresses.push({ place: (stamps.row[i] << 16) | stamps.column[i], access: beats.access[i] });
      }
    }),
  );
  const { program, log, report, tape } = await recordRun(workload, arch, { ...options, stages: { resolve: watched } });
  return { feeds: feedsOf(arch, program, addresses), issues: log.byName(report.units), report, tape };
}

/** The stimulus file of harness.cpp. */
export function encodeStimulus(settings: number[], feeds: Feed[]): Buffer {
  const parts = [[...settings, feeds.length], ...feeds.flatMap(({ beats, words }) => [[beats], words])];
  return Buffer.concat(parts.map((words) => new Uint8Array(new Uint32Array(words).buffer)));
}
