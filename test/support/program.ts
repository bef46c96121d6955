/** A tape as plain objects, and a run's record of what the clock did with it. The clock's twins start from these. */
import type { Architecture } from '../../model/arch/architecture.js';
import { Miss, type BulkCost } from '../../pipeline/beats.js';
import { clock } from '../../pipeline/clock.js';
import type { ClockListener } from '../../pipeline/timing/beatLog.js';
import { BulkWord, longAt, Op, PrimitiveWord, StampWord, Tape } from '../../pipeline/timing/tape.js';
import { simulate, type SimulateOptions } from '../../pipeline/simulate.js';
import type { Workload } from '../../driver/workload.js';

/** The numbers named after units are occupancies. `Tape` explains the rest. */
export interface Stamp {
  unit: number;
  fragmentGen: number;
  coverage: number;
  resolve: number;
  lookup: number;
  hazard: number;
  misses: { occupancy: number; after: number; fills: boolean }[];
}

export type Step =
  | { op: 'vertex' | 'drain'; occupancy: number }
  | { op: 'primitive'; vertex: number; clampRound: number; units: number[]; stamps: Stamp[] }
  | { op: 'bulk'; costs: BulkCost[] };

/** Frames, each a list of steps in program order. */
export type Program = Step[][];

function readProgram({ words, length }: Tape, rasterUnits: number): Program {
  const frames: Program = [];
  const everyUnit = Array.from({ length: rasterUnits }, (_, unit) => unit);
  let steps: Step[] = [];
  let stamps: Stamp[] = [];
  for (let at = 0; at < length;) {
    const word = (offset: number) => words[at + offset];
    if (word(0) === Op.Stamp) {
      const misses = Array.from({ length: word(StampWord.MissCount) }, (_, index) => {
        const start = StampWord.Length + index * Miss.Stride;
        const [occupancy, after] = [word(start + Miss.Occupancy), word(start + Miss.After)];
        return { occupancy, after, fills: word(start + Miss.Fills) > 0 };
      });
      stamps.push({
        unit: word(StampWord.Unit),
        fragmentGen: word(StampWord.FragmentGen),
        coverage: word(StampWord.Coverage),
        resolve: word(StampWord.Resolve),
        lookup: word(StampWord.Lookup),
        hazard: word(StampWord.Hazard),
        misses,
      });
      at += StampWord.Length + misses.length * Miss.Stride;
    } else if (word(0) === Op.Primitive) {
      const [vertex, clampRound] = [word(PrimitiveWord.Vertex), word(PrimitiveWord.ClampRound)];
      const units = everyUnit.filter((unit) => (word(PrimitiveWord.Units) >>> unit) & 1);
      steps.push({ op: 'primitive', vertex, clampRound, units, stamps: (stamps = []) });
      at += PrimitiveWord.Length;
    } else if (word(0) === Op.Bulk) {
      const costs = everyUnit.map((unit) => {
        const start = at + 1 + BulkWord.Length * unit;
        return { lookupCycles: words[start + BulkWord.Lookup], portCycles: longAt(words, start + BulkWord.Port) };
      });
      steps.push({ op: 'bulk', costs });
      at += 1 + BulkWord.Length * rasterUnits;
    } else if (word(0) === Op.FrameEnd) {
      frames.push(steps);
      steps = [];
      at += 1;
    } else {
      steps.push({ op: word(0) === Op.Drain ? 'drain' : 'vertex', occupancy: word(1) });
      at += 2;
    }
  }
  return frames;
}

/** Writes a program as a tape, and calls `between` after every record. */
export function writeProgram(program: Program, tape: Tape, between = () => {}): void {
  let id = 0;
  for (const steps of program) {
    for (const step of steps) {
      if (step.op === 'bulk') tape.bulk(step.costs);
      else if (step.op !== 'primitive') tape[step.op](step.occupancy);
      else {
        const mask = step.units.reduce((bits, unit) => bits | (1 << unit), 0);
        tape.primitive(step.vertex, step.clampRound, mask, id++);
        for (const { unit, fragmentGen, coverage, resolve, lookup, hazard, misses } of step.stamps) {
          between();
          const record = [Op.Stamp, unit, 0, fragmentGen, coverage, resolve, lookup, hazard, misses.length];
          record.push(...misses.flatMap(({ occupancy, after, fills }) => [occupancy, after, Number(fills)]));
          tape.roomFor(record.length).set(record, tape.length);
          tape.length += record.length;
        }
      }
      between();
    }
    tape.frameEnd();
    between();
  }
}

/** What a unit is called in a report. */
export function nameOfUnit(role: string, rasterUnit: number, { rasterUnits }: Architecture): string {
  return rasterUnits === 1 ? role : `${role}[${rasterUnit}]`;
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

/** Simulates a workload, and keeps the whole tape and the clock's choice for every beat. */
export async function recordRun(workload: Workload, arch: Architecture, options: SimulateOptions = {}) {
  const tape = new Tape();
  const log = new IssueLog();
  const stages = { ...options.stages, clock: clock(arch, { listener: log, onTape: (piece) => tape.append(piece) }) };
  const { report } = await simulate(workload, { ...options, arch, stages });
  return { report, tape, log, program: readProgram(tape, arch.rasterUnits) };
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
