/** Tapes as plain objects, and a run's record of what the clock did with them. The clock's twins start from these. */
import type { Workload } from '../../driver/workload.js';
import type { Architecture } from '../../model/arch/architecture.js';
import { Miss, VertexFlag, type BulkCost } from '../../pipeline/beats.js';
import { clock } from '../../pipeline/clock.js';
import { hardware, type Hardware } from '../../pipeline/hardware.js';
import type { SimulateOptions } from '../../pipeline/options.js';
import { simulate } from '../../pipeline/simulate.js';
import type { ClockListener } from '../../pipeline/timing/beatLog.js';
import { Slicer } from '../../pipeline/timing/slicer.js';
import type { Tape } from '../../pipeline/timing/tape.js';
import { survey } from '../../driver/survey.js';

/** Occupancies, by the unit's name. */
type Costs = Record<string, number>;

export interface Stamp {
  unit: number;
  costs: Costs;
  /** The unit whose beat sends no token on, if any. */
  droppedBy?: string;
  hazard: number;
  misses: { occupancy: number; after: number; fills: boolean }[];
}

/** A vertex beat, after a drain of so many cycles. With `stamps` it emits a primitive. */
export type Step =
  { op: 'vertex'; drain: number; costs: Costs; bus?: Costs; stamps?: Stamp[] } | { op: 'bulk'; costs: BulkCost[] };

/** Frames, each a list of steps in program order. */
export type Program = Step[][];

const unitsOn = ({ units }: Hardware, ...kinds: string[]) => units.filter(({ beat }) => kinds.includes(beat));

function readProgram(tapes: Tape[], described: Hardware): Program {
  const frames: Program = [[]];
  let stamps: Stamp[] = [];
  for (const tape of tapes) {
    const steps = frames.at(-1)!;
    const costsOn = (kind: string, row: number) =>
      Object.fromEntries(unitsOn(described, kind).map(({ name }) => [name, tape.units.get(name)!.occupancy[row]]));
    let [beat, miss] = [tape.firstBeat, 0];
    const readVertices = (row: number) => {
      while (beat < tape.endBeat) {
        const step: Step = { op: 'vertex', drain: tape.drain[beat], costs: costsOn('vertex', beat), bus: {} };
        for (const { name } of unitsOn(described, 'vertex')) step.bus![name] = tape.units.get(name)!.bus?.[beat] ?? 0;
        steps.push(step);
        if ((tape.flags[beat++] & VertexFlag.Emits) === 0) continue;
        Object.assign(step.costs, costsOn('primitive', tape.primitive[row]));
        step.stamps = stamps = [];
        return;
      }
    };
    for (let row = 0; row < tape.stamps; row++) {
      if (tape.fork[row] !== 0) readVertices(row);
      const misses = Array.from({ length: tape.missCount[row] }, () => {
        const words = tape.misses.subarray(miss, (miss += Miss.Stride));
        return { occupancy: words[Miss.Occupancy], after: words[Miss.After], fills: words[Miss.Fills] > 0 };
      });
      const droppedBy = unitsOn(described, 'stamp').find(({ name }) => tape.units.get(name)!.sends?.[row] === 0)?.name;
      stamps.push({
        unit: tape.rasterUnit[row],
        costs: costsOn('stamp', row),
        droppedBy,
        hazard: tape.hazard[row],
        misses,
      });
    }
    readVertices(tape.stamps);
    if (tape.bulk.length > 0) steps.push({ op: 'bulk', costs: [...tape.bulk] });
    if (tape.endsFrame) frames.push([]);
  }
  return frames.slice(0, -1);
}

type VertexStep = Extract<Step, { op: 'vertex' }>;

/** One tape for some vertex beats and some stamps. A stamp that starts a primitive has its step. */
function tapeOf(described: Hardware, beats: VertexStep[], rows: [Stamp, VertexStep?][], rest: Partial<Tape>): Tape {
  const owners = rows.flatMap(([, step]) => step ?? []);
  const units = unitsOn(described, 'vertex', 'primitive', 'stamp').map(({ name, beat }) => {
    const items = { vertex: beats, primitive: owners, stamp: rows.map(([stamp]) => stamp) }[beat];
    const sends = Uint8Array.from(rows, ([{ droppedBy }]) => Number(droppedBy !== name));
    return [
      name,
      {
        occupancy: Int32Array.from(items, ({ costs }) => costs[name]),
        sends,
        bus: Int32Array.from(beats, ({ bus }) => bus?.[name] ?? 0),
      },
    ];
  });
  let owner = -1;
  return {
    units: new Map(units),
    firstBeat: 0,
    endBeat: beats.length,
    flags: Uint8Array.from(beats, ({ stamps }) => (stamps ? VertexFlag.Emits : 0)),
    drain: Int32Array.from(beats, ({ drain }) => drain),
    id: new Float64Array(owners.length),
    stamps: rows.length,
    fork: Int32Array.from(rows, ([, step]) => step?.stamps!.reduce((bits, { unit }) => bits | (1 << unit), 0) ?? 0),
    primitive: Int32Array.from(rows, ([, step]) => (step ? ++owner : owner)),
    rasterUnit: Uint8Array.from(rows, ([{ unit }]) => unit),
    hazard: Int32Array.from(rows, ([{ hazard }]) => hazard),
    missCount: Int32Array.from(rows, ([{ misses }]) => misses.length),
    misses: Int32Array.from(
      rows.flatMap(([{ misses }]) => misses.flatMap((m) => [m.occupancy, m.after, Number(m.fills)])),
    ),
    bulk: [],
    endsFrame: false,
    ...rest,
  };
}

/** A program as tapes of at most `length` stamps. */
export function writeProgram(program: Program, described: Hardware, length = Infinity): Tape[] {
  const tapes: Tape[] = [];
  let [beats, rows]: [VertexStep[], [Stamp, VertexStep?][]] = [[], []];
  const cut = (rest = {}) => {
    tapes.push(tapeOf(described, beats, rows, rest));
    [beats, rows] = [[], []];
  };
  for (const steps of program) {
    for (const step of steps) {
      if (step.op === 'bulk') {
        cut({ bulk: step.costs });
        continue;
      }
      beats.push(step);
      step.stamps?.forEach((stamp, index) => rows.push([stamp, index === 0 ? step : undefined]) === length && cut());
    }
    cut({ endsFrame: true });
  }
  return tapes;
}

/** Keeps, by unit index, each beat's issue cycle and the cycles for which it was stalled. */
export class IssueLog implements ClockListener {
  private readonly units: { issues: number[]; stalls: number[]; freeAt: number }[] = [];

  beat({ unit, issue, occupancy, readyAt }): void {
    const log = (this.units[unit] ??= { issues: [], stalls: [], freeAt: 0 });
    log.issues.push(issue);
    log.stalls.push(issue - Math.max(log.freeAt, readyAt));
    log.freeAt = issue + occupancy;
  }

  fifo(): void {}

  /** `units` are the report's. */
  byName(units: readonly { name: string }[], column: 'issues' | 'stalls' = 'issues'): Record<string, number[]> {
    return Object.fromEntries(units.map(({ name }, index) => [name, this.units[index]?.[column] ?? []]));
  }
}

/** Simulates a workload, and keeps all its tapes and the clock's choice for every beat. */
export async function recordRun(workload: Workload, arch: Architecture, { units, ...options }: SimulateOptions = {}) {
  const described = hardware(arch, units, (await survey(workload, options.framebuffer)).run.hasShaders);
  const kindOf = (wanted: string) => described.units.find(({ name }) => name === wanted)?.beat;
  const tapes: Tape[] = [];
  const onTape = (tape: Tape) => {
    const copy = new Slicer().slice(
      tape,
      { beat: tape.firstBeat, row: 0 },
      { beat: tape.endBeat, row: tape.stamps },
      kindOf,
    );
    tapes.push({ ...copy, bulk: tape.bulk, endsFrame: tape.endsFrame });
  };
  const log = new IssueLog();
  const stages = { ...options.stages, clock: clock(arch, { listener: log, onTape, units }) };
  const { report } = await simulate(workload, { ...options, arch, stages });
  return { report, tapes, log, described, program: readProgram(tapes, described) };
}

/** Names the earliest beat on which a twin and the clock differ, or gives nothing if they agree on all. */
export function firstDisagreement(
  twin: Record<string, ArrayLike<number>>,
  clocked: Record<string, ArrayLike<number>>,
): string | undefined {
  let earliest: { cycle: number; text: string } | undefined;
  for (const name of new Set([...Object.keys(twin), ...Object.keys(clocked)])) {
    const [ours, theirs] = [twin[name] ?? [], clocked[name] ?? []];
    const count = Math.max(ours.length, theirs.length);
    let beat = 0;
    while (beat < count && ours[beat] === theirs[beat]) beat++;
    const cycle = Math.min(ours[beat] ?? Infinity, theirs[beat] ?? Infinity);
    if (beat === count || (earliest && earliest.cycle <= cycle)) continue;
    earliest = { cycle, text: `${name}, beat ${beat}: the twin says ${ours[beat]} and the clock ${theirs[beat]}` };
  }
  return earliest?.text;
}
