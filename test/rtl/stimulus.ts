/** What the twin is told: the hardware's description, and each unit's beats in order. sv/twin_pkg.sv has the layout. */
import { pipe, tap } from 'rxjs';
import type { Workload } from '../../driver/workload.js';
import type { Architecture } from '../../model/arch/architecture.js';
import { Access } from '../../pipeline/beats.js';
import type { Hardware } from '../../pipeline/hardware.js';
import type { SimulateOptions } from '../../pipeline/options.js';
import { resolve } from '../../pipeline/stages/resolve.js';
import { BeatLists, type Beat } from '../support/beatLists.js';
import { recordRun } from '../support/program.js';

const RAM_DEPTH = 1024;

enum Needs {
  Nothing = 0,
  Steps = 1,
  Stamps = 2,
  Fills = 3,
}

export interface Size {
  units: number;
  links: number;
}

export interface Wiring {
  described: Hardware;
  /** Whether the twin looks for hazards. */
  hazards: boolean;
  /** The unit whose credits are to come back a cycle late. */
  late?: string;
}

/** The settings for a twin of some size. What the description does not use is wired to the last unit, and idles. */
export function settingsOf({ described, hazards, late }: Wiring, size: Size): number[] {
  const dealt = new BeatLists(described, []);
  const { units, links } = dealt.plan;
  if (units.length > size.units || links.length > size.links) throw new RangeError('this twin is too small');
  const ofUnits = units.map(({ spec }, unit) => {
    const input = links.findIndex(({ consumer }) => consumer === unit);
    const peer = dealt.peerOf(unit);
    const feedsPort = dealt.outputsOf(unit).some((link) => units[links[link].consumer]?.spec.beat === 'miss');
    const ofPeer = spec.beat === 'miss' ? Needs.Stamps : Needs.Fills;
    const ofSteps = input < 0 || spec.waits.includes('drain') || feedsPort ? Needs.Steps : Needs.Nothing;
    const looks = hazards && spec.waits.includes('hazard');
    return [
      spec.latency,
      Math.max(0, input),
      peer === undefined ? ofSteps : ofPeer,
      peer ?? unit,
      Number(looks),
      Number(spec.width > 1),
      Number(spec.usesBus),
    ];
  });
  const ofLinks = links.map(({ spec, producer, consumer }, link) => {
    const bit = dealt.outputsOf(producer).indexOf(link);
    return [producer, bit, consumer ?? producer, spec.credits, Number(spec.producer === late)];
  });
  while (ofUnits.length < size.units) ofUnits.push([1, 0, Needs.Nothing, 0, 0, 0, 0]);
  while (ofLinks.length < size.links) ofLinks.push([size.units - 1, 31, size.units - 1, 1, 0]);
  const settings = [...ofUnits, ...ofLinks].flat();
  if (Math.max(...settings) >= RAM_DEPTH)
    throw new RangeError(`the twin's latencies and credits must be below ${RAM_DEPTH}`);
  return settings;
}

/** One unit's beats. */
export interface Feed {
  name: string;
  beats: number;
  words: Uint32Array;
}

/** Where a stamp is on the screen, and its `Access` bits. */
interface Address {
  place: number;
  access: number;
}

function needsOf({ takes, barrier, step, frameStart, victimUser, fills }: Beat): number {
  if (!takes) return barrier ? step : frameStart;
  return fills?.length ?? (victimUser ?? -1) + 1;
}

/** A beat's `overlaps` is not passed on: the twin finds hazards from the addresses. */
function encodeBeat(beat: Beat, outputs: number[], { place, access }: Address = { place: 0, access: 0 }): number[] {
  const flags = [beat.ends, beat.takes, access & Access.Reads, access, beat.isFill];
  const bitsOf = (list: unknown[]) => list.reduce<number>((bits, isSet, bit) => (isSet ? bits | (1 << bit) : bits), 0);
  const sends = bitsOf(outputs.map((link) => beat.sends.includes(link)));
  const { index = 0, cycles = 0, order = 0 } = beat.bus ?? {};
  return [beat.occupancy, beat.step, bitsOf(flags) | (index << 5), sends, needsOf(beat), place, cycles, order];
}

/** Simulates a workload. Gives the twin's wiring and feeds, and apart from them what the clock made of the same beats. */
export async function recordFeeds(workload: Workload, arch: Architecture, options: SimulateOptions = {}) {
  const addresses: Address[] = [];
  const watched = pipe(
    resolve(arch),
    tap(({ stamps, beats }) => {
      for (let i = 0; i < stamps.count; i++) {
        addresses.push({ place: (stamps.row[i] << 16) | stamps.column[i], access: beats.access[i] });
      }
    }),
  );
  const { program, described, log, report, tapes } = await recordRun(workload, arch, {
    ...options,
    stages: { resolve: watched },
  });
  const stamps = program.flat().flatMap((step) => (step.op === 'vertex' && step.stamps) || []);
  const addressOf = new Map(stamps.map((stamp, index) => [stamp, addresses[index]]));
  const dealt = new BeatLists(described, program);
  const feeds = dealt.lists.map((beats, unit): Feed => {
    const words = beats.flatMap((beat) => encodeBeat(beat, dealt.outputsOf(unit), addressOf.get(beat.stamp)));
    return { name: dealt.plan.units[unit].name, beats: beats.length, words: Uint32Array.from(words) };
  });
  const wiring: Wiring = { described, hazards: arch.resolve.hazards };
  return { wiring, feeds, issues: log.byName(report.units), report, tapes };
}

/** The stimulus file of harness.cpp. */
export function encodeStimulus(settings: number[], feeds: Feed[]): Buffer {
  const parts = [
    [settings.length, ...settings, feeds.length],
    ...feeds.flatMap(({ beats, words }) => [[beats], words]),
  ];
  return Buffer.concat(parts.map((words) => new Uint8Array(new Uint32Array(words).buffer)));
}
